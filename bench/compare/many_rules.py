"""A table of integrals: thousands of deep, overlapping, conditional rules under one symbol.

Each rule is for a product of two factors, and the factors come from a few families, some of which
are special cases of others. So most products fit several rules, and rule order picks one. The
table is asked for one integral, which gives the time to the first answer, and for a million
different ones, which gives the steady state.
"""

from __future__ import annotations

import random
import re
from pathlib import Path
from typing import Sequence, TypeVar

from problems import Problem

T = TypeVar("T")

RULES = 2000
SHAPES = 200
FACTORS = 1000
"""On each side, so their products are a million."""
MARKS = 7
ARITIES = {"add": 2, "mul": 2, "pow": 2, "sin": 1, "exp": 1, "log": 1}
NUMBERS = ["one", "two", "half"]

DIGESTS = {
    "integrals_one": "44d33eea056b81145e5574f0f0f88a887a35a47dd44690f89290676530abd201",
    "integrals_million": "5e67eec61d83638e92e78cbc56f49c822e94a752aa52cc5289f2975744b73e6e"}
"""Of the results that Maude 3.2 gives."""


class Table:
    def __init__(self, rule_count: int) -> None:
        self.dice = random.Random(rule_count)
        self.shapes = [self.shape() for _ in range(SHAPES)]
        self.rules = [self.rule() for _ in range(rule_count)]

    def pick(self, choices: Sequence[T]) -> T:
        """Of the module's methods, only `random` gives the same numbers in every Python."""
        return choices[int(self.dice.random() * len(choices))]

    def tree(self, depth: int, leaves: Sequence[str], stops: float = 0) -> str:
        if depth == 0 or self.dice.random() < stops:
            return self.pick(leaves)
        name = self.pick(list(ARITIES))
        arguments = (self.tree(depth - 1, leaves, 0.3) for _ in range(ARITIES[name]))
        return f"{name}({', '.join(arguments)})"

    def shape(self) -> str:
        """`?` stands for any coefficient, and `V` for the variable of integration."""
        while "?" not in (shape := self.tree(3, ["?"] * 8 + ["V", *NUMBERS])):
            pass
        return shape

    def rule(self) -> str:
        names = (f"X{index}" for index in range(16))
        product = re.sub(r"\?", lambda _: next(names),
                         f"mul({self.pick(self.shapes)}, {self.pick(self.shapes)})")
        used = re.findall(r"X\d+", product)
        conditions = [f"free({self.pick(used)}, V) = yes",
                      f"{self.pick(used)} <> {self.pick(NUMBERS)}"][:self.pick([1, 1, 2])]
        return (f"int({product}, V) -> by(m{self.pick(range(1, MARKS))}, "
                f"{self.tree(2, [*used, 'V'])}) if {' and-if '.join(conditions)}")

    def factor(self) -> str:
        """An instance of a shape."""
        leaves = [*NUMBERS, "k", "t"]
        return re.sub(r"\?", lambda _: self.tree(self.pick([0, 0, 1, 2]), leaves),
                      self.pick(self.shapes)).replace("V", "t")

    def factors(self, count: int) -> str:
        found: dict[str, None] = {}
        while len(found) < count:
            found[self.factor()] = None
        return "".join(f"cons({factor}, " for factor in found) + "nil" + ")" * count

    def text(self, term: str) -> str:
        """`rows` gives a checksum for each left factor, of the rules that its products meet."""
        marks = range(MARKS)
        free = ["free(V, V) -> no"]
        for name, arity in ARITIES.items():
            free.append(f"free({name}(X0), V) -> free(X0, V)" if arity == 1 else
                        f"free({name}(X0, X1), V) -> both(free(X0, V), free(X1, V))")
        return "\n".join([
            "REC-SPEC integrals", "SORTS", "Expr Bool Mark Answer List Sums", "CONS",
            *(f"{name} : {'Expr ' * arity}-> Expr" for name, arity in ARITIES.items()),
            *(f"{name} : -> Expr" for name in [*NUMBERS, "k", "t"]),
            *(f"m{mark} : -> Mark" for mark in marks),
            "yes : -> Bool", "no : -> Bool", "by : Mark Expr -> Answer", "nil : -> List",
            "cons : Expr List -> List", "done : -> Sums", "sum : Mark Sums -> Sums",
            "OPNS", "int : Expr Expr -> Answer", "free : Expr Expr -> Bool",
            "both : Bool Bool -> Bool", "mark : Answer -> Mark", "mix : Mark Mark -> Mark",
            "row : Expr List -> Mark", "rows : List List -> Sums",
            "VARS", f"V {' '.join(f'X{index}' for index in range(16))} : Expr", "B : Bool",
            "M : Mark", "L R : List",
            "RULES", *self.rules, "int(X0, V) -> by(m0, X0)",
            *free, "free(X0, V) -> yes", "both(yes, B) -> B", "both(no, B) -> no",
            "mark(by(M, X0)) -> M",
            *(f"mix(m{a}, m{b}) -> m{(a + 3 * b) % MARKS}" for a in marks for b in marks),
            "row(X0, nil) -> m0",
            "row(X0, cons(X1, R)) -> mix(mark(int(mul(X0, X1), t)), row(X0, R))",
            "rows(nil, R) -> done", "rows(cons(X0, L), R) -> sum(row(X0, R), rows(L, R))",
            "EVAL", term, "END-SPEC", ""])


def products(rule_count: int, factor_count: int) -> str:
    table = Table(rule_count)
    return table.text(f"rows({table.factors(factor_count)}, {table.factors(factor_count)})")


def one_integral(rule_count: int) -> str:
    """The product for which the last rule was made."""
    table = Table(rule_count)
    return table.text(re.sub(r"X\d+", "k", table.rules[-1].split(" -> ")[0]).replace("V", "t"))


def write(folder: Path) -> list[Problem]:
    texts = {"integrals_one": one_integral(RULES), "integrals_million": products(RULES, FACTORS)}
    for name, text in texts.items():
        (folder / f"{name}.rec").write_text(text)
    return [Problem(folder / f"{name}.rec", DIGESTS[name], None, has_many_rules=True)
            for name in texts]
