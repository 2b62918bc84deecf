"""Runs one program to its end or to a time limit, and measures it from outside."""

from __future__ import annotations

import os
import resource
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

MACHINE_BYTES = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


class NoResult(Exception):
    """An engine gave no result. `status` is short enough for a table's cell."""

    def __init__(self, status: str, detail: str = "") -> None:
        super().__init__(status)
        self.status = status
        self.detail = " ".join(detail.split())[:300]


@dataclass(frozen=True)
class Limit:
    seconds: float
    cell: str = "over"

    def reached(self) -> NoResult:
        return NoResult(f"{self.cell} {self.seconds:g}")


UNTIMED = Limit(1200)
"""For a run that gives no figure, such as a translation."""


@dataclass(frozen=True)
class Loading:
    """The first part of a run, which lasts until standard error shows `ends_with`."""

    ends_with: bytes
    limit: Limit


@dataclass
class Finished:
    status: int
    output: Path
    errors: str
    seconds: float
    seconds_to_ready: float
    peak_bytes: int

    def checked(self) -> Finished:
        if self.status != 0:
            raise NoResult("failed", f"status {self.status}: {self.errors}")
        return self


def _lift_stack_limit() -> None:
    """Lets the stack grow freely, but not to where it would take the machine down."""
    _, hard = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (hard, hard))
    _, hard = resource.getrlimit(resource.RLIMIT_AS)
    if hard == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_AS, (MACHINE_BYTES * 3 // 4, hard))


def run(command: Sequence[str | Path], folder: Path, limit: Limit, *,
        stdin: Path = Path(os.devnull), deep_stack: bool = False,
        loading: Loading | None = None) -> Finished:
    """Runs `command` in `folder`. `limit` counts from the end of `loading`."""
    output, errors, peak = folder / "stdout", folder / "stderr", folder / "peak"
    # A child of Python would inherit Python's peak memory; a child of time does not.
    measured = ["time", "--quiet", "--format=%M", f"--output={peak}", *command]
    with stdin.open("rb") as source, output.open("wb") as out, errors.open("wb") as err:
        start = time.monotonic()
        child = subprocess.Popen(measured, cwd=folder, stdin=source, stdout=out, stderr=err,
                                 start_new_session=True,
                                 preexec_fn=_lift_stack_limit if deep_stack else None)
    try:
        while loading and loading.ends_with not in errors.read_bytes() and child.poll() is None:
            if time.monotonic() - start > loading.limit.seconds:
                raise loading.limit.reached()
            time.sleep(0.02)
        seconds_to_ready = time.monotonic() - start
        _wait(child, limit)
    finally:
        if child.poll() is None:
            os.killpg(child.pid, signal.SIGKILL)
            child.wait()
    seconds = time.monotonic() - start
    return Finished(child.returncode, output, errors.read_text(errors="replace"), seconds,
                    seconds_to_ready, int(peak.read_text().split()[-1]) * 1024)


def _wait(child: subprocess.Popen[bytes], limit: Limit) -> None:
    """Popen's own timeout polls, which would round a short run up by as much again."""
    def expire(*_: object) -> None:
        raise limit.reached()

    signal.signal(signal.SIGALRM, expire)
    signal.setitimer(signal.ITIMER_REAL, limit.seconds)
    try:
        child.wait()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
