"""What the comparison needs from a database engine."""

import enum
import importlib
import subprocess
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).resolve().parents[2]

# Where engines keep what they install.
WORKSHOP = ROOT / "target" / "compare"


class Failure(Exception):
    """The comparison cannot be made. The message says why."""


class Answer(enum.Enum):
    ACCEPTED = enum.auto()
    # Only a syntax error is a rejection.
    REJECTED = enum.auto()
    # The engine stopped for another reason before it had read the whole statement.
    UNDECIDED = enum.auto()


@dataclass(frozen=True)
class Ruling:
    answer: Answer
    message: str = ""


class Engine(ABC):
    """A running engine, and the lexical facts of its dialect."""

    # The name and version, for the report.
    title: str
    # The folder in `ysc-languages/packs` that is judged.
    pack: str
    # Texts for the pack's named tokens. Generated sentences hold no other named token.
    lexemes: Mapping[str, Sequence[str]]
    # The files of a suite.
    patterns: Sequence[str] = ("*.sql",)

    @abstractmethod
    def statements(self, script: str) -> Iterable[str]:
        """The statements of a file, without separators or commands of the client."""

    @abstractmethod
    def tokens(self, statement: str) -> list[str]:
        """The tokens of a statement, without its comments."""

    def respaced(self, text: str) -> str:
        """Takes from tokens that were joined with spaces those that change a meaning."""
        return text

    @abstractmethod
    def judge(self, statement: str) -> Ruling:
        """Parses a statement without running it."""


def install(requirement: str, module: str) -> ModuleType:
    """Imports a module, after installing its package in the workshop if need be."""
    folder = WORKSHOP / f"{requirement}-{sys.implementation.cache_tag}"
    if not folder.is_dir():
        partial = folder.with_name(f"{folder.name}.partial")
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--upgrade"]
        done = subprocess.run([*pip, "--target", partial, requirement], check=False)
        if done.returncode != 0:
            raise Failure(f"pip could not install {requirement}")
        partial.rename(folder)
    sys.path.insert(0, str(folder))
    return importlib.import_module(module)
