"""How each engine is given a problem, and where its figures are read."""

from __future__ import annotations

import hashlib
import json
import re
import shutil
import subprocess
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Iterator

from answers import digests, with_original_names
from problems import Problem, expressions_of
from process import UNTIMED, Finished, Limit, Loading, NoResult, run
from results import SETJIT, Measurement

UNTRANSLATABLE = 4
"""An exit status of setjit_translate."""


@dataclass(frozen=True)
class Settings:
    build: Path
    time_limit: Limit
    load_limit: Limit
    reuse_programs: bool
    strategy: str


def _measured(finished: Finished, results: Iterable[bytes], load: float, rewrite: float,
              steps: int | None = None) -> Measurement:
    digest = digests(results)
    return Measurement(load_seconds=load, rewrite_seconds=rewrite, steps=steps,
                       peak_bytes=finished.peak_bytes, result_bytes=finished.output.stat().st_size,
                       digest=digest.exact, loose_digest=digest.loose)


def _figure(pattern: str, finished: Finished) -> float:
    found = re.search(pattern, finished.errors)
    if found is None:
        raise NoResult("failed", finished.errors)
    return float(found[1])


class Engine(ABC):
    def __init__(self, program: str | Path, settings: Settings) -> None:
        self.program = program
        self.settings = settings

    def version(self) -> str | None:
        """None where the engine is not installed."""
        if shutil.which(self.program) is None:
            return None
        answer = subprocess.run([self.program, "--version"], capture_output=True, text=True)
        number = re.search(r"\d+\.\d\S*", answer.stdout)
        return number[0] if number else "unknown"

    @abstractmethod
    def measure(self, problem: Problem, folder: Path) -> Measurement:
        """Runs once in `folder`, which repeats of one measurement share. May raise NoResult."""

    def translate(self, language: str, problem: Problem, folder: Path) -> None:
        translator = self.settings.build / "setjit_translate"
        finished = run([translator, language, problem.rules, folder], folder, UNTIMED)
        if finished.status == UNTRANSLATABLE:
            raise NoResult("cannot run", finished.errors)
        finished.checked()


class Setjit(Engine):
    def version(self) -> str | None:
        number = super().version()
        if number is None or self.settings.strategy == "outermost":
            return number
        return f"{number}, {self.settings.strategy}"

    def measure(self, problem: Problem, folder: Path) -> Measurement:
        found = self._measure(self.settings.strategy, problem, folder)
        found.process_seconds = self._run(self.settings.strategy, problem, folder,
                                          "--quiet").seconds
        if "own" in problem.suites and self.settings.strategy == "outermost":
            with suppress(NoResult):
                lazy = self._measure("lazy", problem, folder)
                found.lazy_seconds = lazy.rewrite_seconds if lazy.digest == found.digest else None
        return found

    def _run(self, strategy: str, problem: Problem, folder: Path, *options: str) -> Finished:
        command = [self.program, "run", problem.rules, "--stats", "stats.json",
                   "--strategy", strategy, *options]
        if problem.is_mcrl2:
            command += ["--terms", expressions_of(problem.rules)]
        return run(command, folder, self.settings.time_limit).checked()

    def _measure(self, strategy: str, problem: Problem, folder: Path) -> Measurement:
        finished = self._run(strategy, problem, folder)
        stats = json.loads((folder / "stats.json").read_text())
        with finished.output.open("rb") as lines:
            return _measured(finished, lines, stats["load_seconds"], stats["rewrite_seconds"],
                             stats["steps"])


class Maude(Engine):
    """Rewriting is the sum of its `rewrites:` lines; load is a whole run on the module alone."""

    def measure(self, problem: Problem, folder: Path) -> Measurement:
        self.translate("maude", problem, folder)
        command = [self.program, "-no-banner", "-no-advise", "-no-wrap", "-batch",
                   folder / "rules.maude"]
        load = run(command, folder, self.settings.load_limit, deep_stack=True).checked().seconds
        finished = run(command + [folder / "terms.maude"], folder, self.settings.time_limit,
                       deep_stack=True).checked()
        if finished.errors.strip():
            raise NoResult("failed", finished.errors)
        steps = milliseconds = 0
        results = []
        with finished.output.open("rb") as lines:
            for line in lines:
                if counts := re.match(rb"rewrites: (\d+) in \d+ms cpu \((\d+)ms real", line):
                    steps += int(counts[1])
                    milliseconds += int(counts[2])
                elif line.startswith(b"result "):
                    results.append(line.partition(b": ")[2])
        found = _measured(finished, with_original_names(results), load, milliseconds / 1000, steps)
        found.process_seconds = finished.seconds
        return found


class Jittyc(Engine):
    """Rewriting is its `rewriting:` line; load is the time until it parses the terms.

    Its compiled rules hold addresses of the running process, so they cannot be kept.
    """

    MOST_PRINTED = 8 * 2**20
    """Bytes. It prints under a megabyte a second, and gives its timings only afterwards."""

    def measure(self, problem: Problem, folder: Path) -> Measurement:
        rules, terms = folder / "rules.dataspec", folder / "terms.expressions"
        source = problem.rules if problem.is_mcrl2 else problem.twin
        if source is None:
            self.translate("mcrl2", problem, folder)
        else:
            rules.write_bytes(b"".join(self._data_sections(source.read_bytes())))
            terms.write_bytes(expressions_of(source).read_bytes())
        silent = problem.result_bytes > self.MOST_PRINTED
        if silent:
            # It rewrites a `whr` clause to normal form, needed or not.
            terms.write_bytes(re.sub(rb".+", rb"true whr result = \g<0> end", terms.read_bytes()))
        # Without -Q0, it gives up on a quantifier after ten cases.
        finished = run([self.program, "--timings", "-rjittyc", "-Q0", rules, terms], folder,
                       self.settings.time_limit, deep_stack=True,
                       loading=Loading(b"parsing:", self.settings.load_limit)).checked()
        rewrite = _figure(r"rewriting: (\d+)", finished) / 1000
        load = finished.seconds_to_ready - _figure(r"parsing: (\d+)", finished) / 1000
        with finished.output.open("rb") as lines:
            measurement = _measured(finished, lines if source else with_original_names(lines),
                                    load, rewrite)
        measurement.on_twin = problem.twin is not None
        if silent:
            measurement.digest = measurement.loose_digest = ""
        if not problem.is_mcrl2:
            measurement.ignores_order = self._order_matters(problem, folder)
        return measurement

    def _order_matters(self, problem: Problem, folder: Path) -> bool:
        try:
            self.translate("order", problem, folder)
        except NoResult:
            return False
        return bool((folder / "disagreements.txt").read_text())

    @staticmethod
    def _data_sections(model: bytes) -> Iterator[bytes]:
        """mcrl2rewrite refuses a model's processes."""
        keyword = rb"(?<![\w'])(sort|cons|map|var|eqn|act|proc|init|glob)(?![\w'])"
        parts = re.split(keyword, re.sub(rb"%.*", b"", model))
        for word, section in zip(parts[1::2], parts[2::2]):
            if word not in (b"act", b"proc", b"init", b"glob"):
                yield word + section


class Ghc(Engine):
    """Rewriting is the time to force the results, with the better nursery; load is `ghc -O2`."""

    NURSERIES = ("-A64m", "-A1m")

    def measure(self, problem: Problem, folder: Path) -> Measurement:
        try:
            return self._measure("haskell", problem, folder)
        except NoResult as failure:
            if "stuck term" not in failure.detail:
                raise
        return self._measure("haskell-stuck", problem, folder)

    def compile(self, language: str, problem: Problem, folder: Path) -> tuple[Path, float, bool]:
        """The program, the seconds that compiling it took, and whether that was in another run."""
        self.translate(language, problem, folder)
        key = hashlib.sha256(f"{self.version()}".encode() + (folder / "Main.hs").read_bytes())
        program = self.settings.build / "ghc-programs" / key.hexdigest()[:24]
        seconds, compiled_here = program.with_suffix(".seconds"), folder / program.name
        if not (compiled_here.exists() or (self.settings.reuse_programs and seconds.exists())):
            program.parent.mkdir(exist_ok=True)
            finished = run([self.program, "-O2", "-v0", "-w", "-rtsopts", "Main.hs", "-o",
                            compiled_here], folder, self.settings.load_limit).checked()
            shutil.copy(compiled_here, program)
            seconds.write_text(str(finished.seconds))
        return program, float(seconds.read_text()), not compiled_here.exists()

    def _measure(self, language: str, problem: Problem, folder: Path) -> Measurement:
        program, load, earlier = self.compile(language, problem, folder)
        limit = self.settings.time_limit
        terms = folder / "terms.txt"
        tries: list[tuple[float, str, Finished]] = []
        for nursery in self.NURSERIES:
            try:
                finished = run([program, "time", "+RTS", nursery], folder, limit,
                               stdin=terms).checked()
            except NoResult as failure:
                if not tries and (failure.status == "failed" or nursery == self.NURSERIES[-1]):
                    raise
                continue
            # A slower try is of no use.
            limit = Limit(min(limit.seconds, finished.seconds * 1.2 + 1))
            tries.append((_figure(r"rewriting: (\S+)", finished), nursery, finished))

        seconds, nursery, timed = min(tries, key=lambda attempt: attempt[0])
        printed = run([program, "+RTS", nursery], folder, UNTIMED, stdin=terms).checked()
        with printed.output.open("rb") as lines:
            measurement = _measured(timed, with_original_names(lines), load, seconds)
        measurement.detail = f"+RTS {nursery}"
        measurement.load_measured_earlier = earlier
        return measurement


def all_engines(settings: Settings) -> dict[str, Engine]:
    return {SETJIT: Setjit(settings.build / "setjit", settings),
            "jittyc": Jittyc("mcrl2rewrite", settings),
            "maude": Maude("maude", settings),
            "ghc": Ghc("ghc", settings)}
