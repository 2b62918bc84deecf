"""Finds the problems among files and folders, with what is known of their results."""

from __future__ import annotations

import csv
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable

from answers import digests

BENCH = Path(__file__).resolve().parent.parent
MCRL2_ENDINGS = (".mcrl2", ".dataspec")

HEAVY = ("benchexpr22", "benchsym22", "benchtree22", "binarysearch", "bubblesort1000", "evalexpr",
         "evalsym", "evaltree", "fib32", "hanoi20", "langton7", "maa", "quicksort1000",
         "revnat10000", "sieve2000", "tak36")
"""The sixteen heavy benchmarks of the Rewrite Engines Competition."""


@dataclass(frozen=True)
class Problem:
    rules: Path
    expected: str | None
    twin: Path | None
    """The same problem, written in mCRL2's language."""
    result_bytes: int = 0
    """How much setjit printed, once it has run."""
    has_many_rules: bool = False

    @property
    def is_mcrl2(self) -> bool:
        return self.rules.suffix in MCRL2_ENDINGS

    @property
    def name(self) -> str:
        return self.rules.name if self.is_mcrl2 else self.rules.stem

    @property
    def suites(self) -> list[str]:
        """The sets of problems, this one among them, that have a target or a total."""
        if self.has_many_rules:
            return ["many rules"]
        if BENCH in self.rules.parents:
            return ["own mcrl2" if self.is_mcrl2 else "own"]
        if self.name not in _competition_digests(self.rules):
            return []
        # The paper leaves out what needs META blocks or rule order.
        in_paper = not (self.name.startswith("langton")
                        or re.search(rb"(?m)^\s*META\b", self.rules.read_bytes()))
        return ["competition"] + ["paper"] * in_paper + ["heavy"] * (self.name in HEAVY)


def expressions_of(rules: Path) -> Path:
    return rules.with_suffix(".expressions")


def _competition_digests(rules: Path) -> dict[str, str]:
    table = rules.parent.parent / "expected.tsv"
    if not table.is_file():
        return {}
    with table.open(newline="") as rows:
        return {row["name"]: row["sha256"] for row in csv.DictReader(rows, delimiter="\t")}


def _expected(rules: Path) -> str | None:
    beside = rules.with_suffix(".expected")
    if not beside.is_file():
        return _competition_digests(rules).get(rules.stem)
    with beside.open("rb") as lines:
        return digests(lines).exact


def _has_terms(file: Path) -> bool:
    """Tells a problem from a module that others import."""
    if file.suffix in MCRL2_ENDINGS:
        return expressions_of(file).is_file()
    if file.suffix != ".rec":
        return False
    text = re.sub(rb"[#%].*", b"", file.read_bytes())
    return re.search(rb"\bEVAL\s+(?!END-SPEC)\S", text) is not None


def find(paths: Iterable[Path], twins: Path | None) -> list[Problem]:
    files: dict[Path, None] = {}
    for path in paths:
        found = filter(_has_terms, sorted(path.iterdir())) if path.is_dir() else [path]
        files.update(dict.fromkeys(file.resolve() for file in found))

    def twin(file: Path) -> Path | None:
        if twins is None or file.suffix in MCRL2_ENDINGS:
            return None
        candidate = twins.resolve() / f"{file.stem}.dataspec"
        return candidate if candidate.is_file() else None

    return [Problem(file, _expected(file), twin(file)) for file in files]
