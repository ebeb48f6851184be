"""Starts and times the processes of benchmark.py, and keeps the score of its targets."""

import json
import os
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

JOBS = Path(__file__).resolve().with_name("benchmark_jobs.py")
LONGEST_RUN_SECONDS = 120

T = TypeVar("T")


class RunError(Exception):
    """A process failed or took too long."""


class Run(NamedTuple):
    seconds: float
    megabytes: int
    refused: bool = False
    """Whether it ended with status 2, as our commands do for input past a limit."""
    output: str = ""

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,} MB"

    def json(self) -> Any:
        return json.loads(self.output)


def rate(gates: float, seconds: float) -> str:
    per_second = gates / seconds
    if per_second < 1e5:
        return f"{per_second:,.0f} gates/s"
    return f"{per_second / 1e6:{',.0f' if per_second >= 1e8 else '.3g'}} M gates/s"


@dataclass
class Bench:
    """A quick bench makes each job small and runs it once, to test the script."""

    quick: bool
    verdicts: list[tuple[bool, str]] = field(default_factory=list)

    def size(self, full: T, quick: T) -> T:
        return quick if self.quick else full

    def target(self, text: str, met: bool, measured: object) -> None:
        self.verdicts.append((met, f"{text}: {measured}"))

    def command(self, *arguments: object, **options: Any) -> Run:
        return self._median(["-m", "ge_export", *arguments], **options)

    def job(self, *arguments: object, **options: Any) -> Run:
        return self._median([JOBS, *arguments], **options)

    def _median(
        self, arguments: list[object], runs: int = 1, keep: bool = False, may_refuse: bool = False
    ) -> Run:
        """Output goes to a pipe that `cat` empties, into a file if it is to be kept."""
        results = sorted(_run(arguments, keep, may_refuse) for _ in range(self.size(runs, 1)))
        return results[len(results) // 2]


def _run(arguments: list[object], keep: bool, may_refuse: bool) -> Run:
    words, output = list(map(str, arguments)), Path("output.txt" if keep else os.devnull)
    # A child starts with its parent's peak memory, so a small process launches it.
    launcher = [sys.executable, str(JOBS), "measure", str(output), *words]
    pipe, began = subprocess.PIPE, time.perf_counter()
    with subprocess.Popen(launcher, stdout=pipe, stderr=pipe, text=True, start_new_session=True) as child:
        try:
            figures, errors = child.communicate(timeout=LONGEST_RUN_SECONDS)
        except BaseException as error:
            os.killpg(child.pid, signal.SIGKILL)
            if isinstance(error, subprocess.TimeoutExpired):
                raise RunError(f"{' '.join(words)} took more than {LONGEST_RUN_SECONDS} s.") from None
            raise
    print(
        f"{time.perf_counter() - began:6.1f} s  {' '.join(words[2 if words[0] == '-m' else 1 :])}",
        file=sys.stderr,
    )
    if child.returncode and not (may_refuse and child.returncode == 2):
        raise RunError(f"{' '.join(words)} failed:\n{errors}")
    seconds, megabytes = figures.split()
    return Run(float(seconds), int(megabytes), bool(child.returncode), output.read_text("utf-8"))
