"""Random sentences of a grammar, from its plain BNF. None holds skimmed text."""

import math
import random
import re
from collections.abc import Mapping, Sequence

from .engine import Failure

Rules = dict[str, list[list[str]]]

# The rules that the packs mark as `[<Skim>]` are named so.
SKIMMED = "skimmed_"


def read_rules(bnf: str) -> Rules:
    lines = [line.split(": ", 1) for line in bnf.splitlines()]
    # The name of an instance or a group is its text, which may hold spaces.
    spaced = sorted({head for head, _ in lines if " " in head}, key=len, reverse=True)
    symbols = re.compile("|".join([*map(re.escape, spaced), r"\S+"]))
    rules: Rules = {}
    for head, body in lines:
        alternatives = rules.setdefault(head, [])
        for symbol in ["|", *symbols.findall(body)]:
            if symbol == "|":
                alternatives.append([])
            elif symbol not in ("{}", "%prefer"):
                alternatives[-1].append(symbol)
    return rules


class Generator:
    """Shares a budget of tokens among the symbols of each alternative that it takes."""

    def __init__(self, bnf: str, lexemes: Mapping[str, Sequence[str]], seed: int):
        self.rules = read_rules(bnf)
        self.lexemes = lexemes
        self.chance = random.Random(seed)
        # The fewest tokens of each rule, and a little for each step, so that cycles cost.
        self.sizes = dict.fromkeys(self.rules, math.inf)
        changed = True
        while changed:
            changed = False
            for name, alternatives in self.rules.items():
                size = min(map(self.row_size, alternatives))
                if size < self.sizes[name] and not name.startswith(SKIMMED):
                    self.sizes[name], changed = size, True
        # The rules that can hold a named token.
        self.open: set[str] = set()
        while more := [
            name
            for name, alternatives in self.rules.items()
            if name not in self.open and max(map(self.weight, alternatives)) > 1
        ]:
            self.open.update(more)
        self.choices = {
            name: [(self.row_size(row), row) for row in alternatives]
            for name, alternatives in self.rules.items()
        }

    def size(self, symbol: str) -> float:
        is_token = symbol[0] in "'\"" or symbol in self.lexemes
        return self.sizes.get(symbol, 1 if is_token else math.inf)

    def row_size(self, row: Sequence[str]) -> float:
        return sum(map(self.size, row)) + 1 / 64

    def weight(self, row: Sequence[str]) -> int:
        """Favours alternatives that hold more than keywords, so most names are plain."""
        return 5 if any(it in self.lexemes or it in self.open for it in row) else 1

    def sentence(self, rule: str) -> str:
        if self.sizes.get(rule, math.inf) == math.inf:
            raise Failure(f"the grammar has no sentences of a rule `{rule}`")
        words: list[str] = []
        pending = [(rule, self.sizes[rule] + self.chance.uniform(2, 40))]
        while pending:
            symbol, budget = pending.pop()
            if symbol in self.rules:
                pending.extend(reversed(self.expand(symbol, budget)))
            elif symbol in self.lexemes:
                words.append(self.chance.choice(self.lexemes[symbol]))
            else:
                words.append(re.sub(r"\\(.)", r"\1", symbol[1:-1]))
        return " ".join(words)

    def expand(self, rule: str, budget: float) -> list[tuple[str, float]]:
        fitting = [choice for choice in self.choices[rule] if choice[0] <= budget]
        weights = [self.weight(row) for _, row in fitting]
        [(size, row)] = self.chance.choices(fitting, weights)
        shares = [self.chance.random() ** 3 * (it in self.rules) for it in row]
        unit = (budget - size) / (sum(shares) or 1)
        return [(it, self.size(it) + unit * share) for it, share in zip(row, shares)]
