"""The results as Markdown."""

from __future__ import annotations

import re
from statistics import geometric_mean
from typing import Callable, Iterable, Iterator, Sequence

from results import PEERS, SETJIT, TITLES, Measurement, Results, Row
from targets import (MIB, against_fastest, better_strategy_against_fastest, figures, load_ratio,
                     process_against_fastest, process_against_maude, targets)


def number(value: float | None) -> str:
    """Three significant digits, and no exponent."""
    if value is None:
        return ""
    return f"{value:.{next((d for d in range(4) if value >= 10 ** (2 - d)), 4)}f}"


def literal(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&])", r"\\\1", " ".join(text.split()))


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [head, ["---"] + ["--:"] * (len(head) - 1), *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def _cells(results: Results, row: Row, show: Callable[[Measurement], str],
           at_load_counts: bool = True) -> list[str]:
    find = row.loaded if at_load_counts else row.counted
    return [show(found) if (found := find(engine)) else row.verdict(engine)
            for engine in results.engines]


def _comparisons(results: Results) -> Iterator[str]:
    head = ["Problem", *(TITLES[engine] for engine in results.engines)]
    rows = [(literal(name), row) for name, row in results.rows.items()]
    yield "## Rewriting, seconds\n"
    yield table(head + ["setjit / fastest peer"], (
        [name, *_cells(results, row, lambda m: number(m.rewrite_seconds), at_load_counts=False),
         number(against_fastest(row))] for name, row in rows))
    yield "## setjit's whole process, seconds\n"
    yield table(["Problem", "setjit", "Over the fastest peer's rewriting"], (
        [name, number(ours.process_seconds), number(process_against_fastest(row))]
        for name, row in rows if (ours := row.counted(SETJIT))))
    if lazy := [[name, number(ours.rewrite_seconds), number(ours.lazy_seconds),
                 number(better_strategy_against_fastest(row))]
                for name, row in rows if (ours := row.counted(SETJIT)) and ours.lazy_seconds]:
        yield "## setjit's rewriting by strategy, seconds\n"
        yield table(["Problem", "outermost", "lazy", "The better / fastest peer"], lazy)
    if many := [[name, *(number(found.process_seconds) if (found := row.counted(engine))
                         else row.verdict(engine) for engine in (SETJIT, "maude")),
                 number(process_against_maude(row))]
                for name, row in rows if "many rules" in row.suites]:
        yield "## Many rules: whole process, seconds\n"
        yield table(["Problem", "setjit", "Maude", "setjit / Maude"], many)
    shown: dict[str, Callable[[Measurement], str]] = {
        "Load, seconds": lambda m: number(m.load_seconds),
        "Peak memory, MiB": lambda m: f"{m.peak_bytes / MIB:.0f}",
        "Steps, where an engine counts them": lambda m: "" if m.steps is None else f"{m.steps:,}"}
    for title, show in shown.items():
        yield f"## {title}\n"
        yield table(head, ([name, *_cells(results, row, show)] for name, row in rows))


def _means(results: Results) -> str:
    def cells(values: dict[str, float]) -> list[str]:
        return [number(geometric_mean(values.values())) if values else "", str(len(values))]

    lines = [[TITLES[peer], *cells(figures(results.rows, lambda row: row.ratio(peer))),
              *cells(figures(results.rows, lambda row: load_ratio(row, peer)))]
             for peer in results.engines if peer in PEERS]
    lines.append(["the fastest peer", *cells(figures(results.rows, against_fastest)), "", ""])
    return table(["setjit's time over that of", "Rewriting", "Problems", "Load", "Problems"], lines)


def _totals(results: Results) -> Iterator[list[str]]:
    for suite, title in (("paper", "Those in the paper"), ("competition", "All")):
        rows = results.suite(suite).values()
        for engine in results.engines:
            solved = [found for row in rows if (found := row.counted(engine))]
            yield [title, TITLES[engine], f"{len(solved)} of {len(rows)}",
                   number(sum(found.rewrite_seconds for found in solved)),
                   number(sum(found.load_seconds for found in solved))]


def _notes(results: Results) -> Iterator[str]:
    everything = [found for row in results.rows.values() for found in row.engines.values()]
    runs = sorted({found.run for found in everything})
    if len(runs) > 1:
        yield f"Put together from {len(runs)} runs, begun at {', '.join(runs)}."
    if any(found.load_measured_earlier for found in everything):
        yield "GHC compiled some programs before the run; their load was measured then."
    if any(found.on_twin for found in everything):
        yield ("jittyc ran twins in mCRL2's language where there are any; their results are "
               "checked up to renamed symbols.")
    for name, row in results.rows.items():
        for engine, found in row.engines.items():
            if found.status != "ok" and found.detail:
                yield literal(f"{name}, {TITLES[engine]}: {found.detail}")
            elif found.status == "ok" and not found.digest:
                yield literal(f"{name}, {TITLES[engine]}: too large to print, so not checked.")
        if row.expected is None and sum(map(bool, map(row.loaded, row.engines))) == 1:
            yield literal(f"{name}: there was nothing to check the result against.")


def markdown(results: Results) -> str:
    versions = ", ".join(f"{TITLES[name]} {version}" for name, version in results.versions.items())
    repeats = max((row.engines[SETJIT].repeats for row in results.rows.values()
                   if SETJIT in row.engines), default=1)
    parts = ["# setjit and its peers\n",
             f"{results.machine}. {versions}."
             + (f" The best of up to {repeats} tries.\n" if repeats > 1 else " One try each.\n"),
             *_comparisons(results), "## Geometric means\n", _means(results), "## Targets\n",
             table(["What", "At most", "Measured", "From", "Outcome"],
                   ([target.what, f"{target.bound:g}", number(target.value),
                     literal(target.basis), target.outcome] for target in targets(results)))]
    if len(results.suite("competition")) > len(results.suite("heavy")):
        parts += ["## Totals on the competition's benchmarks, seconds\n",
                  table(["Benchmarks", "Engine", "Solved", "Rewriting", "Load"], _totals(results))]
    if notes := "".join(f"- {note}\n" for note in _notes(results)):
        parts += ["## Notes\n", notes]
    return "\n".join(parts)
