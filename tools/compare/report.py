"""The figures, and the statements on which ysc and the engine disagree."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from .engine import Answer, Ruling
from .product import Verdict

VERDICTS = ("valid", "unproved", "invalid")


@dataclass(frozen=True)
class Group:
    """Texts that the engine gave one answer to: a row of the table."""

    title: str
    answer: Answer
    rulings: Mapping[str, Ruling]


def table(groups: Sequence[Group], verdicts: Mapping[str, Verdict]) -> Iterator[str]:
    yield f"{'':36}{'texts':>8}" + "".join(f"{word:>17}" for word in VERDICTS)
    for group in groups:
        total = len(group.rulings)
        counts = Counter(verdicts[text].word for text in group.rulings)
        cells = (f"{counts[it]:9}{counts[it] / total:8.2%}" for it in VERDICTS)
        yield f"{group.title:36}{total:8}" + "".join(cells)


def disagreement(answer: Answer, verdict: Verdict) -> str | None:
    if answer is Answer.ACCEPTED and verdict.word == "invalid":
        return "false alarm"
    if answer is Answer.REJECTED and verdict.word == "valid":
        return "missed"
    if verdict.word == "unproved":
        return "unproved"
    return "ambiguous" if verdict.ambiguous else None


def printable(text: str) -> str:
    return "".join(it if it.isprintable() else repr(it)[1:-1] for it in text)


def disagreements(
    group: Group, verdicts: Mapping[str, Verdict], most: int
) -> Iterator[str]:
    """The shortest texts of each kind of disagreement."""
    kinds: dict[str, list[str]] = {}
    for text in sorted(group.rulings, key=len):
        if kind := disagreement(group.answer, verdicts[text]):
            kinds.setdefault(kind, []).append(text)
    for kind, texts in sorted(kinds.items()):
        yield f"\n{group.title}: {len(texts)} {kind}"
        for text in texts[:most]:
            yield f"  {printable(text)}"
            if message := group.rulings[text].message or verdicts[text].message:
                yield f"    = {printable(message)}"
