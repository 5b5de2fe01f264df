"""Compares a SQL pack with the real engine: python3 -m tools.compare ENGINE FOLDER"""

import argparse
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from . import engines, report
from .engine import Answer, Engine, Failure
from .mutations import mutants
from .product import Product
from .report import Group
from .sentences import Generator

QUERY = re.compile(
    r"[\s(]*(SELECT|INSERT|UPDATE|DELETE|WITH|MERGE|REPLACE)\b", re.IGNORECASE
)


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m tools.compare",
        description="Compares a SQL pack with the real engine. "
        "Exits with 1 if ysc refuses a statement that the engine accepts.",
    )
    add = parser.add_argument
    add("engine", choices=engines.names())
    add("suites", nargs="*", type=Path, metavar="FOLDER", help="SQL files, or folders")
    add("--mutants", type=int, default=3, metavar="N", help="for each statement (3)")
    add("--sentences", type=int, default=0, metavar="N", help="to generate (0)")
    add("--rule", default="statement", help="what to generate (statement)")
    add("--seed", type=int, default=1, metavar="N", help="of both (1)")
    add("--show", type=int, default=5, metavar="N", help="texts of each kind (5)")
    add("--ysc", type=Path, metavar="PROGRAM", help="use this one, and build none")
    add("--bnf", type=Path, metavar="PROGRAM", help="likewise for the example `bnf`")
    chosen = parser.parse_intermixed_args()
    if not chosen.suites and chosen.sentences <= 0:
        parser.error("name a folder of SQL, or ask for --sentences")
    return chosen


def read_suite(engine: Engine, suite: Path) -> Iterator[str]:
    found = {file for it in engine.patterns for file in suite.rglob(it)}
    files = [suite] if suite.is_file() else sorted(filter(Path.is_file, found))
    if not files:
        raise Failure(f"there is no {' or '.join(engine.patterns)} in {suite}")
    for file in files:
        yield from engine.statements(file.read_text("utf-8-sig", errors="replace"))


def judged(engine: Engine, title: str, texts: Iterable[str]) -> list[Group]:
    """The accepted texts and the rejected ones, each text once."""
    rulings = {text: engine.judge(text) for text in dict.fromkeys(texts)}
    return [
        Group(
            f"{title}, {answer.name.lower()}",
            answer,
            {text: it for text, it in rulings.items() if it.answer is answer},
        )
        for answer in (Answer.ACCEPTED, Answer.REJECTED)
    ]


def with_mutants(
    engine: Engine, title: str, texts: Sequence[str], chosen: argparse.Namespace
) -> list[Group]:
    accepted, rejected = judged(engine, title, texts)
    changed = (
        engine.respaced(mutant)
        for text in accepted.rulings
        for mutant in mutants(engine.tokens(text), chosen.mutants, chosen.seed)
    )
    return [accepted, rejected, *judged(engine, f"mutants of {title}", changed)]


def compare(engine: Engine, chosen: argparse.Namespace) -> bool:
    """Prints the report, and says whether there was no false alarm."""
    product = Product(engine.pack, chosen.ysc, chosen.bnf)
    statements = [text for it in chosen.suites for text in read_suite(engine, it)]
    sets = {
        "queries": [text for text in statements if QUERY.match(text)],
        "others": [text for text in statements if not QUERY.match(text)],
    }
    if chosen.sentences > 0:
        generator = Generator(product.bnf(), engine.lexemes, chosen.seed)
        count = range(chosen.sentences)
        sets["sentences"] = [
            engine.respaced(generator.sentence(chosen.rule)) for _ in count
        ]
    groups = [
        group
        for title, texts in sets.items()
        for group in with_mutants(engine, title, texts, chosen)
        if group.rulings
    ]
    verdicts = product.verdicts([text for group in groups for text in group.rulings])
    print(f"The pack `{engine.pack}` against {engine.title}\n")
    print(*report.table(groups, verdicts), sep="\n")
    for group in groups:
        for line in report.disagreements(group, verdicts, chosen.show):
            print(line)
    accepted = (it for it in groups if it.answer is Answer.ACCEPTED)
    return all(
        verdicts[text].word != "invalid" for it in accepted for text in it.rulings
    )


def main() -> int:
    chosen = options()
    try:
        with engines.start(chosen.engine) as engine:
            return 0 if compare(engine, chosen) else 1
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    except (Failure, OSError) as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
