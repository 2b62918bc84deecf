"""Compares `setjit explore` with mCRL2's `lps2lts -rjittyc`, each on one thread."""

from __future__ import annotations

import csv
import json
import re
import shutil
import sys
import tempfile
from dataclasses import asdict, dataclass, field, replace
from math import ceil
from pathlib import Path
from statistics import geometric_mean
from typing import Callable, Iterator, Sequence

from engines import Settings
from process import UNTIMED, Limit, Loading, NoResult, run
from results import Attempt, Results
from tables import literal, number, table
from targets import MIB

PEER_OPTIONS: dict[str, list[str]] = {"cached": ["--cached"], "project": ["--project"], "plain": []}
"""The ways to run lps2lts. Which is the fastest depends on the model."""


@dataclass
class Exploration(Attempt):
    explore_seconds: float = 0
    states: int = 0


@dataclass
class Model:
    name: str
    expected_states: int | None
    setjit: Exploration
    peer: dict[str, Exploration] = field(default_factory=dict)

    def fastest_peer(self) -> Exploration | None:
        finished = [found for found in self.peer.values() if found.status == "ok"]
        return min(finished, key=lambda found: found.explore_seconds) if finished else None

    def verdict(self) -> str:
        """lps2lts counts a transition once for each summand, so only the states are compared."""
        if self.setjit.status != "ok":
            return self.setjit.status
        if self.expected_states is not None:
            return "ok" if self.setjit.states == self.expected_states else "wrong result"
        theirs = {found.states for found in self.peer.values() if found.status == "ok"}
        return "ok" if theirs <= {self.setjit.states} else "result differs"

    def ratio(self, figure: Callable[[Exploration], float]) -> float | None:
        theirs = self.fastest_peer()
        if theirs is None or self.verdict() != "ok" or figure(theirs) <= 0:
            return None
        return figure(self.setjit) / figure(theirs)


def _setjit(settings: Settings, model: Path, folder: Path) -> Exploration:
    finished = run([settings.build / "setjit", "explore", model, "--stats", "stats.json"], folder,
                   settings.time_limit).checked()
    figures = json.loads((folder / "stats.json").read_text())
    return Exploration(load_seconds=figures["load_seconds"], states=figures["states"],
                       explore_seconds=figures["explore_seconds"], peak_bytes=finished.peak_bytes)


def _lps2lts(settings: Settings, model: Path, option: str, folder: Path) -> Exploration:
    if not all(map(shutil.which, ("txt2lps", "lps2lts"))):
        raise NoResult("missing")
    run(["txt2lps", model, "model.lps"], folder, UNTIMED).checked()
    command = ["lps2lts", "-rjittyc", "--verbose", "--suppress", *PEER_OPTIONS[option], "model.lps"]
    finished = run(command, folder, settings.time_limit, deep_stack=True,
                   loading=Loading(b"loading rewriter", settings.load_limit)).checked()
    states = re.search(r"Done with state space generation .*?(\d+) state", finished.errors)
    if states is None:
        raise NoResult("failed", finished.errors)
    return Exploration(load_seconds=finished.seconds_to_ready, states=int(states[1]),
                       explore_seconds=finished.seconds - finished.seconds_to_ready,
                       peak_bytes=finished.peak_bytes)


def _measure(title: str, explore: Callable[[Path], Exploration]) -> Exploration:
    print(f"{title}: ", end="", file=sys.stderr, flush=True)
    with tempfile.TemporaryDirectory(prefix="setjit-bench-") as folder:
        try:
            found = explore(Path(folder))
        except NoResult as failure:
            print(failure.status, failure.detail, file=sys.stderr)
            return Exploration(failure.status, failure.detail)
    print(f"{found.explore_seconds:.3f} s, load {found.load_seconds:.3f} s", file=sys.stderr)
    return found


def _expected_states(model: Path) -> int | None:
    listing = model.parent.parent / "expected.tsv"
    if not listing.is_file():
        return None
    with listing.open(newline="") as lines:
        return next((int(row["states"]) for row in csv.DictReader(lines, delimiter="\t")
                     if row.get("model") == model.stem), None)


def _compare(settings: Settings, file: Path, options: Sequence[str]) -> Model:
    ours = _measure(f"{file.stem}, setjit", lambda folder: _setjit(settings, file, folder))
    model = Model(file.stem, _expected_states(file), ours)
    for option in options:
        model.peer[option] = _measure(f"{file.stem}, lps2lts {option}",
                                      lambda folder: _lps2lts(settings, file, option, folder))
        if fastest := model.fastest_peer():
            # Only the fastest run counts, so a later one may stop once it has lost.
            settings = replace(settings, time_limit=Limit(ceil(fastest.explore_seconds)))
    return model


def _markdown(models: list[Model], options: Sequence[str]) -> Iterator[str]:
    figures: dict[str, Callable[[Exploration], float]] = {
        "Generation, seconds": lambda found: found.explore_seconds,
        "Load, seconds": lambda found: found.load_seconds,
        "Peak memory, MiB": lambda found: found.peak_bytes / MIB}
    yield f"# State spaces\n\n{Results().machine}.\n"
    for title, figure in figures.items():
        yield f"## {title}\n"
        yield table(
            ["Model", "States", "setjit", *(f"lps2lts, {option}" for option in options),
             "setjit / fastest lps2lts"],
            ([literal(model.name), f"{model.setjit.states:,}",
              number(figure(model.setjit)) if model.verdict() == "ok" else model.verdict(),
              *(number(figure(found)) if found.status == "ok" else found.status
                for found in model.peer.values()),
              number(model.ratio(figure))] for model in models))
        if ratios := [ratio for model in models if (ratio := model.ratio(figure))]:
            yield (f"Over {len(ratios)} of {len(models)} models, the geometric mean of the ratios "
                   f"is {number(geometric_mean(ratios))} and the largest {number(max(ratios))}.\n")


def compare_state_spaces(paths: Sequence[Path], options: Sequence[str], settings: Settings,
                         output: Path) -> bool:
    """Says whether setjit explored each model, with the expected number of states."""
    files = [file.resolve() for path in paths
             for file in (sorted(path.glob("*.mcrl2")) if path.is_dir() else [path])]
    if not files or not all(file.is_file() for file in files):
        raise ValueError("each path must be a linear process, or a folder of them")
    models: list[Model] = []
    for file in files:
        models.append(_compare(settings, file, options))
        (output / "state-spaces.json").write_text(
            json.dumps([asdict(model) for model in models], indent=1) + "\n")
    text = "\n".join(_markdown(models, options))
    (output / "state-spaces.md").write_text(text)
    print(text, end="")
    print(f"Written to {output / 'state-spaces'}.json and .md", file=sys.stderr)
    return all(model.verdict() == "ok" for model in models)
