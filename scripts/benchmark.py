"""Time ge-export beside its peers, each as a whole process, and rewrite the tables of docs/performance.md.

Needs the test extra, a POSIX system, 3 GB of temporary space and about twenty minutes.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from benchmark_arithmetic import arithmetic_table
from pages import markdown_table, replace_table

import ge_export as ge
from ge_export.engine import count_gates, gate_array
from ge_export.ir import GateKind

JOBS = Path(__file__).resolve().with_name("benchmark_jobs.py")

Row = tuple[str, str, str, str]


class Run(NamedTuple):
    seconds: float
    megabytes: int

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,} MB"

    def rate(self, gates: int) -> str:
        rate = gates / self.seconds
        return f"{rate / 1e6:.3g} M gates/s" if rate >= 1e5 else f"{rate:,.0f} gates/s"


def timed(*arguments: object, runs: int = 3) -> Run:
    """The median of some runs of Python with these arguments, writing to a pipe that `cat` empties."""
    results = []
    for _ in range(runs):
        # A child starts with its parent's peak memory, so a small process launches it.
        done = subprocess.run(
            [sys.executable, JOBS, "measure", *map(str, arguments)], capture_output=True, text=True
        )
        if done.returncode:
            sys.exit(f"{arguments} failed:\n{done.stderr}")
        seconds, megabytes = done.stdout.split()
        results.append(Run(float(seconds), int(megabytes)))
    return sorted(results)[runs // 2]


def command(*arguments: object, runs: int = 3) -> Run:
    return timed("-m", "ge_export", *arguments, runs=runs)


def job(*arguments: object, runs: int = 3) -> Run:
    return timed(JOBS, *arguments, runs=runs)


def gates(shape: str, field: int = 2, construction: str = "paper-serial") -> int:
    return count_gates(ge.build(ge.Spec(field, shape, construction=construction))).total


def gate_lines(shape: str, suffix: str) -> int:
    counts = count_gates(ge.build(ge.Spec(2, shape)))
    return counts.total + 2 * counts.gates[GateKind.CSWAP] * (suffix == "ll")


def exported(shape: str, name: str, *options: str) -> str:
    command("export", "--field", 2, "--shape", shape, "-o", name, *options, runs=1)
    return name


def writing() -> Iterator[Row]:
    np.save("gates.npy", gate_array(ge.build(ge.Spec(2, "114x114"))))
    for name, peer, title, factor in (
        ("qasm3", "qiskit_export", "Qiskit", 100),
        ("qir", "pyqir_export", "pyqir", 25),
    ):
        flat = ("export", "--field", 2, "--format", name, "--style", "flat", "-o", "-", "--shape")
        ours, theirs = command(*flat, "400x400"), job(peer, "gates.npy")
        ratio = gates("400x400") / ours.seconds / (gates("114x114") / theirs.seconds)
        measured = f"{ours.rate(gates('400x400'))}, **{ratio:.0f}x**; {ours}"
        yield (
            f"Flat {name} to a pipe, 400x400",
            f"{factor}x {title}",
            measured,
            f"{title}: {theirs.rate(gates('114x114'))}; {theirs}",
        )
        larger = command(*flat, "862x862", "--max-size", "200GB", runs=1)
        yield (
            "The same with ten times the gates",
            "under 500 MB",
            f"{larger.rate(gates('862x862'))}; {larger}",
            "",
        )
    for suffix in ("qasm", "qs"):
        options = ("--style", "compact", "--flag", "--reduce", "--construction")
        files = [
            exported("40973x81946", f"{name}.{suffix}", *options, name) for name in ("paper-serial", "lean")
        ]
        size, seconds = (
            max(Path(file).stat().st_size for file in files),
            max(job("qdk_load", file).seconds for file in files),
        )
        measured = f"{size / 1000:.1f} kB; qdk compiles it in {seconds:.2f} s"
        yield f"Compact .{suffix}, 40973x81946 with flag and solutions", "50 kB", measured, ""
    yield "`--help`", "0.3 s", str(command("--help")), ""
    yield "Export of 8x8 in three formats", "1 s", str(command("export", "--field", 2, "--shape", "8x8")), ""


def running() -> Iterator[Row]:
    for field, shape, name in (
        (2, "1145x1145", "paper-serial"),
        (256, "184x184", "paper-serial"),
        (2, "576x576", "borrowed"),
    ):
        run, total = (
            command(
                "count", "--field", field, "--shape", shape, "--construction", name, "--exact-depth", runs=1
            ),
            gates(shape, field, name),
        )
        yield (
            f"Exact depth, `{name}`, GF({field}) {shape}, {total / 1e6:,.0f} M gates",
            "10^9 gates in 30 s",
            f"{run.rate(total)}; {run}",
            "",
        )
    theirs = job("qdk_load", exported("114x114", "small.qs"), "ApplyToZero()").rate(gates("114x114"))
    for field, shape, peer in ((2, "1145x1145", f"qdk, one matrix: {theirs}"), (256, "184x184", "")):
        run = job("simulate_64", field, shape, runs=1)
        yield (
            f"Simulating 64 matrices, GF({field}) {shape}",
            "100 M gates/s",
            f"{run.rate(gates(shape, field))}; {run}",
            peer,
        )
    for suffix in ("qasm", "qs"):
        run = command("verify", exported("768x769", f"large.{suffix}", "--style", "compact"), runs=1)
        yield f"`verify` of compact .{suffix}, 768x769", "60 s", str(run), ""
    for suffix, peer, title, small in (
        ("qasm", "openqasm3_parse", "openqasm3", "12x12"),
        ("ll", "pyqir_parse", "pyqir", "24x24"),
    ):
        theirs = job(peer, exported(small, f"small.{suffix}"), runs=1).rate(gate_lines(small, suffix))
        for shape in ("200x200", "250x250"):
            run = job("reimport", exported(shape, f"flat.{suffix}", "--style", "flat"), runs=1)
            total = gate_lines(shape, suffix)
            measured = f"{run.rate(total)}; {run}"
            yield (
                f"Re-import of flat .{suffix}, {total / 1e6:.0f} M gates",
                "1 M gates/s",
                measured,
                f"{title}: {theirs}",
            )
        Path(f"flat.{suffix}").unlink()
    run = job("qdk_load", exported("768x3488", "mceliece.qs"), "Estimate()")
    yield "qdk counts `Estimate()` of a Q# export, 768x3488", "60 s", str(run), ""


def presets() -> Iterator[Row]:
    for verb, name in (*(("count", name) for name in ge.CONSTRUCTIONS), ("estimate", "paper-serial")):
        options = ("--construction", name, *(("--window", 20) if name == "blocked" else ()))
        runs = {
            preset.name: command(verb, "--preset", preset.name, *options, runs=1) for preset in ge.PRESETS
        }
        slowest = max(runs, key=runs.__getitem__)
        target = "5 s" if (verb, name) == ("count", "paper-serial") else "60 s"
        yield f"`{verb}`, `{name}`", target, str(runs[slowest]), f"`{slowest}`"


def table_of(rows: Callable[[], Iterator[Row]], last: str) -> Callable[[], str]:
    return lambda: markdown_table(["Job", "Target", "Measured", last], rows())


TABLES = {
    "writing": table_of(writing, "Peer"),
    "running": table_of(running, "Peer"),
    "presets": table_of(presets, "Slowest preset"),
    "arithmetic": arithmetic_table,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=TABLES, nargs="+", default=TABLES, help="the tables to measure")
    names = parser.parse_args().only
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        command("verify", exported("60x60", "warm.ll"), runs=1)  # Fills numba's cache.
        for name in names:
            replace_table("performance.md", name, TABLES[name]())


if __name__ == "__main__":
    main()
