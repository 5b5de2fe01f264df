"""One-token mistakes. A seed and a statement always give the same ones."""

import random
from collections.abc import Iterator, Sequence


def mutants(tokens: Sequence[str], count: int, seed: int) -> Iterator[str]:
    """Texts in which, by turns, a token is dropped, doubled, or swapped with the next."""
    if len(tokens) < 2:
        return
    chance = random.Random(f"{seed} {tokens}")
    first = chance.randrange(3)
    for turn in range(first, first + count):
        changed = list(tokens)
        if turn % 3 == 0:
            del changed[chance.randrange(len(tokens))]
        elif turn % 3 == 1:
            at = chance.randrange(len(tokens))
            changed.insert(at, tokens[at])
        else:
            at = chance.randrange(len(tokens) - 1)
            changed[at : at + 2] = tokens[at + 1], tokens[at]
        yield " ".join(changed)
