"""The project's targets for speed and memory, held against the results."""

from __future__ import annotations

from dataclasses import dataclass
from statistics import geometric_mean
from typing import Callable, Iterator

from problems import HEAVY
from results import PEERS, SETJIT, Results, Row

MIB = 2**20
Figure = Callable[[Row], "float | None"]


@dataclass
class Target:
    what: str
    bound: float
    value: float | None
    basis: str
    complete: bool
    """setjit solved every problem of the suite, and each peer that matters was tried on it."""

    @property
    def outcome(self) -> str:
        if self.value is None:
            return "not measured"
        if self.value > self.bound:
            return "**missed**"
        return "met" if self.complete else "met on a part"


def figures(rows: dict[str, Row], figure: Figure) -> dict[str, float]:
    return {name: value for name, row in rows.items() if (value := figure(row))}


def against_fastest(row: Row) -> float | None:
    return row.ratio(*PEERS)


def process_against_fastest(row: Row) -> float | None:
    """Charges setjit with all that it does, and the peers with their rewriting alone."""
    ours, rewriting = row.counted(SETJIT), against_fastest(row)
    return rewriting * ours.process_seconds / ours.rewrite_seconds if ours and rewriting else None


def better_strategy_against_fastest(row: Row) -> float | None:
    ours, rewriting = row.counted(SETJIT), against_fastest(row)
    if ours and rewriting and ours.lazy_seconds:
        return rewriting * min(1, ours.lazy_seconds / ours.rewrite_seconds)
    return rewriting


def process_against_maude(row: Row) -> float | None:
    ours, theirs = row.counted(SETJIT), row.counted("maude")
    if ours and theirs and theirs.process_seconds:
        return ours.process_seconds / theirs.process_seconds
    return None


def load_ratio(row: Row, peer: str = "jittyc") -> float | None:
    ours, theirs = row.loaded(SETJIT), row.loaded(peer)
    return ours.load_seconds / theirs.load_seconds if ours and theirs else None


def share_of_memory_allowance(row: Row) -> float | None:
    ours = row.counted(SETJIT)
    peaks = [theirs.peak_bytes for theirs in map(row.counted, ("maude", "ghc")) if theirs]
    return ours.peak_bytes / (2 * min(peaks) + 150 * MIB) if ours and peaks else None


def targets(results: Results) -> Iterator[Target]:
    def held(what: str, bound: float, suite: str, figure: Figure, *, mean: bool,
             peers: tuple[str, ...] = tuple(PEERS)) -> Target:
        rows = results.suite(suite)
        values = figures(rows, figure)
        complete = (suite != "heavy" or len(rows) == len(HEAVY)) and all(
            row.counted(SETJIT) and row.verdict(peer) not in ("not run", "missing")
            for row in rows.values() for peer in peers)
        if not values:
            return Target(what, bound, None, "", complete)
        if mean:
            return Target(what, bound, geometric_mean(values.values()),
                          f"geometric mean of {len(values)}", complete)
        worst = max(values, key=values.__getitem__)
        return Target(what, bound, values[worst], f"{worst}, the worst of {len(values)}", complete)

    jittyc = ("jittyc",)
    heavy = results.suite("heavy")
    if heavy:
        whole = "Heavy: whole process / fastest peer's rewriting"
        yield held(whole, 0.24, "heavy", process_against_fastest, mean=True)
        yield held(whole, 1, "heavy", process_against_fastest, mean=False)
        yield held("Heavy: rewriting / jittyc", 0.038, "heavy", lambda row: row.ratio("jittyc"),
                   mean=True, peers=jittyc)
        yield held("Heavy: load / jittyc", 0.01, "heavy", load_ratio, mean=True, peers=jittyc)
        maa = heavy["maa"].counted(SETJIT) if "maa" in heavy else None
        yield Target("Load of maa, seconds", 2, maa.load_seconds if maa else None, "", True)
        yield held("Heavy: peak memory / (2 × the lesser of Maude's and GHC's + 150 MiB)", 1,
                   "heavy", share_of_memory_allowance, mean=False, peers=("maude", "ghc"))
    yield Target("Whole process on twenty rules, seconds", 0.06, results.small_process_seconds,
                 "median", True)
    if results.suite("own"):
        yield held("Own rule sets: rewriting, the better of outermost and lazy / fastest peer", 0.6,
                   "own", better_strategy_against_fastest, mean=False)
    if results.suite("own mcrl2"):
        yield held("Own mCRL2 workloads: rewriting / jittyc", 0.1, "own mcrl2",
                   lambda row: row.ratio("jittyc"), mean=False, peers=jittyc)
    if results.suite("many rules"):
        yield held("Many rules: rewriting / Maude", 1, "many rules",
                   lambda row: row.ratio("maude"), mean=False, peers=("maude",))
        yield held("Many rules: whole process / Maude's", 1, "many rules", process_against_maude,
                   mean=False, peers=("maude",))
