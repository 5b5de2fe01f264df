"""Runs ysc. Whatever program is not named is built from this checkout."""

import json
import re
import subprocess
import tempfile
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .engine import ROOT, Failure

ESCAPED = re.compile(r'["\\\x00-\x1f]')


@dataclass(frozen=True)
class Verdict:
    word: str
    message: str
    ambiguous: bool


def verdict(line: str) -> Verdict:
    result = json.loads(line)
    message = result["errors"][0]["message"] if result["errors"] else ""
    return Verdict(result["verdict"], message, result["tree_count"] not in ("0", "1"))


def literal(text: str) -> str:
    """The abstract string, on one line, whose only value is the text."""
    return '"' + ESCAPED.sub(lambda it: f"\\u{{{ord(it[0]):x}}}", text) + '"'


def run(command: Sequence[str | Path], statuses: Sequence[int] = (0,)) -> str:
    try:
        done = subprocess.run(command, capture_output=True, check=False)
    except OSError as error:
        raise Failure(f"cannot run {command[0]}: {error.strerror}") from error
    if done.returncode not in statuses:
        raise Failure(f"{command[0]} failed:\n{done.stderr.decode(errors='replace')}")
    return done.stdout.decode()


def cargo_run(*target: str) -> list[str | Path]:
    manifest = ROOT / "Cargo.toml"
    return ["cargo", "run", "-q", "--release", "--manifest-path", manifest, *target]


class Product:
    def __init__(self, pack: str, ysc: Path | None, bnf: Path | None) -> None:
        self.folder = ROOT / "ysc-languages" / "packs" / pack
        self.ysc = [ysc] if ysc else cargo_run("-p", "ysc-cli", "--")
        example = cargo_run("-p", "ysc-grammar", "--example", "bnf", "--")
        self.bnf_printer = [bnf] if bnf else example

    def bnf(self) -> str:
        manifest = tomllib.loads((self.folder / "pack.toml").read_text("utf-8"))
        return run([*self.bnf_printer, self.folder / manifest["grammar"]])

    def verdicts(self, texts: Sequence[str]) -> dict[str, Verdict]:
        flags = ["--abstract", "--each-line", "--format", "json", "--encoding", "utf-8"]
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "texts")
            file.write_bytes("".join(f"{literal(it)}\n" for it in texts).encode())
            command = [*self.ysc, "parse", "--lang", self.folder, *flags, file]
            results = run(command, (0, 1)).split("\n")[:-1]
        return dict(zip(texts, map(verdict, results), strict=True))
