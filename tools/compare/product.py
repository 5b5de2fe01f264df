"""Runs ysc. Whatever program is not named is built from this checkout."""

import json
import subprocess
import tempfile
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .engine import ROOT, Failure

FILES_PER_RUN = 300


@dataclass(frozen=True)
class Verdict:
    word: str
    message: str
    ambiguous: bool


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
        """Texts of one line share a file, and each of the others has its own."""
        lines = [text for text in texts if text.splitlines() == [text]]
        others = [text for text in texts if text.splitlines() != [text]]
        with tempfile.TemporaryDirectory() as folder:
            shared = Path(folder, "lines")
            shared.write_bytes("".join(f"{line}\n" for line in lines).encode())
            found = self.parse(["--each-line", shared]) if lines else []
            for first in range(0, len(others), FILES_PER_RUN):
                batch = others[first : first + FILES_PER_RUN]
                files = [Path(folder, str(number)) for number in range(len(batch))]
                for file, text in zip(files, batch):
                    file.write_bytes(text.encode())
                found += self.parse(files)
        return dict(zip(lines + others, found, strict=True))

    def parse(self, inputs: Sequence[str | Path]) -> list[Verdict]:
        flags = ["--format", "json", "--encoding", "utf-8"]
        output = run(
            [*self.ysc, "parse", "--lang", self.folder, *flags, *inputs], (0, 1)
        )
        return [
            Verdict(
                result["verdict"],
                "".join(error["message"] for error in result["errors"][:1]),
                result["tree_count"] not in ("0", "1"),
            )
            for result in map(json.loads, output.split("\n")[:-1])
        ]
