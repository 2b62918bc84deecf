"""Runs setjit and its peers on the same problems, checks the results, and compares the figures."""

from __future__ import annotations

import argparse
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import chart
import generated
import many_rules
import problems
import tables
from engines import Engine, Ghc, Settings, all_engines
from problems import BENCH, HEAVY, Problem
from process import Limit, NoResult, run
from results import PEERS, SETJIT, TITLES, Measurement, Results, Row
from scaling import show_scaling
from state_spaces import PEER_OPTIONS, compare_state_spaces

LONG_TRY = 10
"""Seconds. A try this long is steady enough, and is not repeated."""


def engine_list(text: str) -> list[str]:
    names = [name for name in text.lower().split(",") if name not in ("", "none")]
    if unknown := set(names) - set(TITLES):
        raise argparse.ArgumentTypeError(f"no engine is called {', '.join(sorted(unknown))}")
    return names


def option_list(text: str) -> list[str]:
    names = [name for name in text.split(",") if name not in ("", "none")]
    if unknown := set(names) - set(PEER_OPTIONS):
        raise argparse.ArgumentTypeError(f"no way to run it is called {', '.join(sorted(unknown))}")
    return list(dict.fromkeys(names))


def positive(text: str) -> float:
    if not 0 < float(text) < 1e8:
        raise ValueError(text)
    return float(text)


def command_line() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="./dev bench", description=__doc__,
        epilog="The status is 1 where setjit failed or an engine gave another result, unless "
               "that engine ignores a rule order that matters.")
    add = parser.add_argument
    add("paths", metavar="PATH", type=Path, nargs="*",
        help="a REC file, an mCRL2 file beside its .expressions, or a folder of them "
             "(default: our own, in bench/)")
    add("--heavy", action="store_true",
        help="of the competition's benchmarks, take only the sixteen heavy ones")
    add("--many-rules", action="store_true",
        help="of our own problems, take only the generated table of integrals")
    add("--peers", type=engine_list, default=list(PEERS), metavar="LIST",
        help="some of jittyc,maude,ghc, or none (default: all)")
    add("--strategy", choices=["outermost", "lazy", "innermost"], default="outermost",
        help="the strategy of setjit (default: outermost)")
    add("--twins", type=Path, metavar="FOLDER",
        help="give jittyc FOLDER/X.dataspec, where there is one, and not a translation of X.rec")
    add("--time-limit", type=positive, default=150, metavar="SECONDS",
        help="for one try, after compiling (default: 150)")
    add("--load-limit", type=positive, default=300, metavar="SECONDS",
        help="for a peer to read and compile the rules (default: 300)")
    add("--repeats", type=int, default=1, metavar="N",
        help=f"keep the best of N tries; one of over {LONG_TRY} s, load included, is not repeated")
    add("--output", type=Path, metavar="FOLDER",
        help="for results.json, results.md and results.svg (default: build/results)")
    add("--resume", action="store_true", help="keep what results.json holds, and measure the rest")
    add("--again", type=engine_list, default=[], metavar="LIST",
        help="resume, but measure these engines anew, as in --again setjit")
    add("--merge", type=Path, nargs="+", metavar="JSON",
        help="measure nothing, and report on these results together")
    add("--compile-only", action="store_true", help="measure nothing, and compile GHC's programs")
    add("--reuse-programs", action="store_true",
        help="take GHC's programs, and the time that compiling took, from an earlier run")
    add("--scaling", action="store_true",
        help="show setjit at two sizes of depth, live heap and number of rules")
    add("--explore", action="store_true",
        help="compare state-space generation alone; each PATH is then a linear process or a folder")
    add("--lps2lts", type=option_list, default=list(PEER_OPTIONS), metavar="LIST",
        help="how to run lps2lts: some of cached,project,plain, or none (default: all)")
    add("--build", type=Path, default=BENCH.parent / "build", metavar="FOLDER",
        help="holds setjit and setjit_translate (default: build)")
    return parser


def best_of(repeats: int, name: str, engine: Engine, problem: Problem) -> Measurement:
    print(f"{problem.name}, {TITLES[name]}: ", end="", file=sys.stderr, flush=True)
    tries: list[Measurement] = []
    with tempfile.TemporaryDirectory(prefix="setjit-bench-") as folder:
        try:
            if engine.version() is None:
                raise NoResult("missing")
            while not tries or (len(tries) < repeats and
                                tries[0].load_seconds + tries[0].rewrite_seconds < LONG_TRY):
                tries.append(engine.measure(problem, Path(folder)))
            if len({found.digest for found in tries}) > 1:
                raise NoResult("failed", "two tries gave different results")
        except NoResult as failure:
            print(failure.status, failure.detail, file=sys.stderr)
            return Measurement(failure.status, failure.detail)
    best = min(tries, key=lambda found: found.rewrite_seconds)
    best.load_seconds = min(found.load_seconds for found in tries)
    best.process_seconds = min(found.process_seconds for found in tries)
    best.lazy_seconds = min((found.lazy_seconds for found in tries if found.lazy_seconds),
                            default=None)
    best.repeats = len(tries)
    print(f"{best.rewrite_seconds:.3f} s, load {best.load_seconds:.3f} s", file=sys.stderr)
    return best


def small_process_seconds(setjit: Engine) -> float | None:
    if setjit.version() is None:
        return None
    with tempfile.TemporaryDirectory(prefix="setjit-bench-") as folder:
        rules = Path(folder, "twenty.rec")
        rules.write_text(generated.chain(20))
        tries = [run([setjit.program, "run", rules], rules.parent, Limit(60)) for _ in range(11)]
    failed = any(finished.status for finished in tries)
    return None if failed else statistics.median(finished.seconds for finished in tries)


def chosen_problems(options: argparse.Namespace, output: Path) -> list[Problem]:
    own = [folder for folder in (BENCH / "rules", BENCH / "mcrl2")
           if folder.is_dir() and not options.many_rules]
    for path in options.paths + [options.twins] * bool(options.twins):
        if not path.exists():
            raise ValueError(f"{path} does not exist")
    found = [problem for problem in problems.find(options.paths or own, options.twins)
             if not options.heavy or problem.name in HEAVY or "competition" not in problem.suites]
    if options.many_rules or not options.paths:
        found += many_rules.write(output)
    if not found:
        raise ValueError("there is no file with terms to rewrite")
    if len({problem.name for problem in found}) < len(found):
        raise ValueError("two of the files have the same name")
    return found


def compile_programs(ghc: Engine, chosen: list[Problem]) -> None:
    assert isinstance(ghc, Ghc)
    for problem in chosen:
        with tempfile.TemporaryDirectory(prefix="setjit-bench-") as folder:
            try:
                outcome = f"{ghc.compile('haskell', problem, Path(folder))[1]:.1f} s"
            except NoResult as failure:
                outcome = f"{failure.status} {failure.detail}"
        print(f"{problem.name}, GHC: {outcome}", file=sys.stderr)


def measure_all(options: argparse.Namespace, engines: dict[str, Engine], saved: Path) -> Results:
    chosen = chosen_problems(options, saved.parent)
    results = Results()
    if (options.resume or options.again) and saved.exists():
        results.merge(saved)
    began = time.strftime("%Y-%m-%d %H:%M:%S")
    names = [name for name in engines if name == SETJIT or name in options.peers]
    results.versions.update({name: engines[name].version() or "missing" for name in names})
    results.small_process_seconds = small_process_seconds(engines[SETJIT])
    for problem in chosen:
        row = results.rows.setdefault(problem.name, Row(problem.suites, problem.expected))
        for name in names:
            # A C++ compiler takes many minutes over so many rules.
            if problem.has_many_rules and name == "jittyc":
                continue
            if name in options.again or row.verdict(name) in ("not run", "missing"):
                row.engines[name] = best_of(options.repeats, name, engines[name], problem)
                row.engines[name].run = began
                results.save(saved)
            problem = replace(problem, result_bytes=row.engines[SETJIT].result_bytes)
    return results


def report(results: Results, saved: Path) -> bool:
    """Says whether all went well."""
    text = tables.markdown(results)
    results.save(saved)
    saved.with_suffix(".md").write_text(text)
    saved.with_suffix(".svg").write_text(chart.svg(results))
    print(text, end="")
    print(f"Written to {saved.with_suffix('')}.json, .md and .svg", file=sys.stderr)
    return all(row.counted(SETJIT) and row.verdict(name) not in ("wrong result", "result differs")
               for row in results.rows.values() for name in row.engines)


def main(options: argparse.Namespace) -> bool:
    build = options.build.resolve()
    output = (options.output or build / "results").resolve()
    output.mkdir(parents=True, exist_ok=True)
    settings = Settings(build, Limit(options.time_limit), Limit(options.load_limit, "load over"),
                        options.reuse_programs, options.strategy)
    engines = all_engines(settings)

    def explore() -> bool:
        return compare_state_spaces(options.paths or [BENCH / "processes"],
                                    options.lps2lts if "jittyc" in options.peers else [],
                                    settings, output)

    if options.explore:
        return explore()
    if options.scaling:
        return show_scaling(
            lambda problem: best_of(options.repeats, SETJIT, engines[SETJIT], problem), output)
    if options.compile_only:
        compile_programs(engines["ghc"], chosen_problems(options, output))
        return True
    if options.merge:
        results = Results()
        for file in options.merge:
            results.merge(file)
    else:
        results = measure_all(options, engines, output / "results.json")
    went_well = report(results, output / "results.json")
    is_whole_run = not (options.paths or options.many_rules or options.merge or options.resume
                        or options.again)
    return (explore() and went_well) if is_whole_run else went_well


if __name__ == "__main__":
    try:
        sys.exit(0 if main(command_line().parse_intermixed_args()) else 1)
    except (OSError, ValueError) as error:
        sys.exit(f"bench: error: {error}")
    except KeyboardInterrupt:
        print("\nbench: interrupted; --resume goes on from here", file=sys.stderr)
        sys.exit(130)
