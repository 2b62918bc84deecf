"""What a run measured, as it is kept in results.json."""

from __future__ import annotations

import json
import os
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path

from process import MACHINE_BYTES

SETJIT = "setjit"
PEERS = {"jittyc": "jittyc", "maude": "Maude", "ghc": "GHC"}
TITLES = {SETJIT: SETJIT, **PEERS}


@dataclass
class Attempt:
    """What every run of an engine gives."""

    status: str = "ok"
    """Or why there are no figures."""
    detail: str = ""
    load_seconds: float = 0
    peak_bytes: int = 0


@dataclass
class Measurement(Attempt):
    rewrite_seconds: float = 0
    process_seconds: float = 0
    """From its start to its end. Only setjit, which then prints nothing, and Maude have it."""
    lazy_seconds: float | None = None
    """setjit's rewriting under `lazy`, on our own rule sets, where that gives the same result."""
    steps: int | None = None
    result_bytes: int = 0
    digest: str = ""
    """Empty where the engine was spared printing."""
    loose_digest: str = ""
    on_twin: bool = False
    ignores_order: bool = False
    """Some of the rules disagree, and this engine does not try them in order."""
    load_measured_earlier: bool = False
    repeats: int = 1
    run: str = ""
    """When the run began that took this measurement."""


@dataclass
class Row:
    suites: list[str]
    expected: str | None
    engines: dict[str, Measurement] = field(default_factory=dict)

    def verdict(self, engine: str) -> str:
        """`ok` where the engine's figures count, and otherwise why they do not."""
        mine = self.engines.get(engine)
        if mine is None or mine.status != "ok":
            return mine.status if mine else "not run"
        others = [other for name, other in self.engines.items()
                  if name != engine and other.status == "ok"]
        if fault := self._fault(mine, others):
            return "ignores rule order" if mine.ignores_order else fault
        # jittyc rewrites closed right-hand sides as it compiles, and then has nothing left to time.
        if (engine == "jittyc" and mine.rewrite_seconds < 0.002
                and min((other.rewrite_seconds for other in others), default=0) > 0.02):
            return "at load"
        return "ok"

    def _fault(self, mine: Measurement, others: list[Measurement]) -> str | None:
        if not mine.digest:
            return None
        if self.expected is not None and not mine.on_twin:
            return None if mine.digest == self.expected else "wrong result"
        witnesses = [other for other in others if other.digest]
        if any(other.loose_digest == mine.loose_digest if mine.on_twin or other.on_twin
               else other.digest == mine.digest for other in witnesses):
            return None
        return None if all(other.ignores_order for other in witnesses) else "result differs"

    def counted(self, engine: str) -> Measurement | None:
        return self.engines[engine] if self.verdict(engine) == "ok" else None

    def loaded(self, engine: str) -> Measurement | None:
        """Like `counted`, where only the load has to count."""
        return self.engines[engine] if self.verdict(engine) in ("ok", "at load") else None

    def ratio(self, *peers: str) -> float | None:
        """setjit's rewriting time over that of the fastest of `peers`."""
        ours = self.counted(SETJIT)
        times = [theirs.rewrite_seconds for theirs in map(self.counted, peers) if theirs]
        return ours.rewrite_seconds / min(times) if ours and times and min(times) > 0 else None


def _describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"{model[1] if model else 'x86-64'}, {os.cpu_count()} cores, "
            f"{MACHINE_BYTES / 2**30:.0f} GiB")


@dataclass
class Results:
    machine: str = field(default_factory=_describe_machine)
    versions: dict[str, str] = field(default_factory=dict)
    small_process_seconds: float | None = None
    rows: dict[str, Row] = field(default_factory=dict)

    @property
    def engines(self) -> list[str]:
        return [name for name in TITLES if any(name in row.engines for row in self.rows.values())]

    def suite(self, name: str) -> dict[str, Row]:
        return {problem: row for problem, row in self.rows.items() if name in row.suites}

    def merge(self, file: Path) -> None:
        """Takes in the measurements in `file`, in place of any that are here already."""
        saved = json.loads(file.read_text())
        if self.rows and saved["machine"] != self.machine:
            raise ValueError(f"{file} is from another machine: {saved['machine']}")
        self.machine = saved["machine"]
        self.versions.update(saved["versions"])
        self.small_process_seconds = saved["small_process_seconds"] or self.small_process_seconds
        for problem, row in saved["rows"].items():
            self.rows.setdefault(problem, Row(row["suites"], row["expected"])).engines.update(
                {engine: Measurement(**fields) for engine, fields in row["engines"].items()})

    def save(self, file: Path) -> None:
        data = asdict(self)
        for problem, row in self.rows.items():
            data["rows"][problem]["verdicts"] = {name: row.verdict(name) for name in row.engines}
        draft = file.with_suffix(".new")
        draft.write_text(json.dumps(data, indent=1) + "\n")
        draft.replace(file)
