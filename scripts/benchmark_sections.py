"""The timed sections of benchmark.py. Each gives one table, and holds its figures to our targets."""

import compileall
import contextlib
import json
import os
import platform
import re
import statistics
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from benchmark_runs import Bench, Run, RunError, rate
from pages import markdown_table

import ge_export as ge
from ge_export.engine import count_gates, gate_array
from ge_export.ir import GateKind
from ge_export.spec.choices import CONSTRUCTION_INFO

Options = dict[str, Any]
"""Keywords of `Spec`."""

PACKAGES = ("numba", "llvmlite", "qiskit", "pyqir", "qdk", "openqasm3", "qualtran")
WINDOW = 20
DIVIDING = ("paper-parallel", "borrowed")
"""Their indices are not linear, so they are held to no target for unrolling."""
T_GATES = {"gates": "clifford+t"}
MEASURED = {"gates": "clifford+t", "uncompute": "measure"}


def circuit_options(construction: str, field: int | str = 2, **more: Any) -> Options:
    window = {"window": WINDOW} if CONSTRUCTION_INFO[construction].needs_window else {}
    return {"field": field, "construction": construction, **window, **more}


def flags(options: Options) -> list[object]:
    words: list[object] = []
    for name, value in options.items():
        words += [f"--{name}"] if value is True else [f"--{name}", value]
    return words


def title(options: Options) -> str:
    rest = flags({name: value for name, value in options.items() if name not in ("field", "construction")})
    return f"`{' '.join(map(str, [options['construction'], *rest]))}`, GF({options['field']})"


def gates(field: int, shape: str) -> int:
    return count_gates(ge.build(ge.Spec(field, shape))).total


def exported(bench: Bench, shape: str, name: str, *options: object) -> str:
    bench.command("export", "--field", 2, "--shape", shape, "-o", name, *options)
    return name


def fill_caches(bench: Bench) -> None:
    compileall.compile_dir(Path(ge.__file__).parent, quiet=1)  # As pip does when it installs.
    with contextlib.suppress(RunError):  # The section that needs the command reports its failure.
        bench.command("count", "--field", 2, "--shape", "60x60", *flags(T_GATES))
        bench.job("simulate_64", 2, "60x60")
        bench.command("verify", exported(bench, "60x60", "warm.qasm", "--style", "flat"))


def machine(_bench: Bench) -> str:
    described = Path("/proc/cpuinfo").read_text() if platform.system() == "Linux" else ""
    model = re.search(r"model name\s*: (.*)", described)
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"The machine has {os.cpu_count()} cores ({model[1] if model else platform.machine()}) and "
        f"{memory:.0f} GiB, with {platform.system()} and Python {platform.python_version()}.\n"
        f"Packages: {', '.join(f'{name} {version(name)}' for name in PACKAGES)}."
    )


def unrolling(bench: Bench) -> str:
    cases = [
        *map(circuit_options, ge.CONSTRUCTIONS),
        circuit_options("paper-serial", 256),
        circuit_options("panels", 256),
        circuit_options("lean", 3),
        circuit_options("lean", 251),
        circuit_options("lean", "3^5"),
        circuit_options("panels", **T_GATES),
        circuit_options("lean", 127, **MEASURED),
    ]
    uses = {"unroll": "Unrolling alone", "depth": "Exact depths", "simulate": "Simulating 64 matrices"}
    results = [
        bench.job("unroll", json.dumps(case), bench.size(5 * 10**8, 2 * 10**7), keep=True).json()
        for case in cases
    ]
    rows = []
    for case, result in zip(cases, results, strict=True):
        cells = [rate(result["gates"], result[use]) if use in result else "" for use in uses]
        size = f"{result['shape']}, {result['gates'] / 1e6:,.0f} M gates"
        rows.append([title(case), size, *cells])
    for use, name in uses.items():
        seconds_per_gate = {
            title(case): each[use] / each["gates"]
            for case, each in zip(cases, results, strict=True)
            if use in each and case["construction"] not in DIVIDING
        }
        slowest = max(seconds_per_gate, key=seconds_per_gate.__getitem__)
        ratio = seconds_per_gate[slowest] / seconds_per_gate[title(cases[0])]
        bench.target(f"{name}: within 2 times of paper-serial", ratio <= 2, f"{ratio:.2f}, {slowest}")
    return markdown_table(["Circuit", "Size", *uses.values()], rows)


def writing(bench: Bench) -> str:
    shape, larger, small = bench.size(("400x400", "862x862", "114x114"), ("80x80", "100x100", "20x20"))
    np.save("gates.npy", gate_array(ge.build(ge.Spec(2, small))))
    rows, our_gates, their_gates = [], gates(2, shape), gates(2, small)

    def flat(name: str, shape: str, *options: object) -> Run:
        to_pipe = ("--style", "flat", "-o", "-", "--max-size", "200GB")
        return bench.command("export", "--field", 2, "--shape", shape, "--format", name, *to_pipe, *options)

    for name, peer, runs, factor in (("qasm3", "Qiskit", bench.size(3, 1), 100), ("qir", "pyqir", 1, 25)):
        pairs = [(flat(name, shape), bench.job(f"{peer.lower()}_export", "gates.npy")) for _ in range(runs)]
        ratio = statistics.median(our_gates / x.seconds / (their_gates / y.seconds) for x, y in pairs)
        ours, theirs = (sorted(each)[runs // 2] for each in zip(*pairs, strict=True))
        bench.target(f"Flat {name}: {factor} times as fast as {peer}", ratio >= factor, f"{ratio:.0f}")
        rows.append(
            [
                f"Flat {name} to a pipe, {shape}" + (f", median of {runs}" if runs > 1 else ""),
                f"{rate(our_gates, ours.seconds)}, **{ratio:.0f} times** the peer's; {ours}",
                f"{peer}, {small}: {rate(their_gates, theirs.seconds)}; {theirs}",
            ]
        )
    run = flat("qasm3", larger)
    bench.target("Flat export of ten times the gates: under 500 MB", run.megabytes < 500, run)
    rows.append([f"Flat qasm3 to a pipe, {larger}", f"{rate(gates(2, larger), run.seconds)}; {run}", ""])
    options, shape = circuit_options("panels", **T_GATES), bench.size("200x200", "40x40")
    run, total = (
        flat("qasm3", shape, *flags(options)),
        count_gates(ge.build(ge.Spec(shape=shape, **options))).total,
    )
    rows.append([f"Flat qasm3 to a pipe, {title(options)} {shape}", f"{rate(total, run.seconds)}; {run}", ""])
    for suffix in ("qasm", "qs"):
        huge = bench.size("40973x81946", "400x800")
        file = exported(bench, huge, f"compact.{suffix}", "--style", "compact", "--flag", "--reduce")
        size, run = Path(file).stat().st_size, bench.job("qdk_load", file)
        bench.target(f"Compact .{suffix}: 50 kB", size <= 50_000, f"{size:,} B")
        measured = f"{size / 1000:.1f} kB; qdk compiles it in {run.seconds:.2f} s"
        rows.append([f"Compact .{suffix}, {huge} with flag and solutions", measured, ""])
    for name, limit, arguments in (
        ("`--help`", 0.3, ["--help"]),
        ("Export of 8x8 in three formats", 1, ["export", "--field", 2, "--shape", "8x8"]),
    ):
        run = bench.command(*arguments, runs=3)
        bench.target(f"{name}: {limit} s", run.seconds <= limit, run)
        rows.append([f"{name}, median of 3", str(run), ""])
    return markdown_table(["Job", "Measured", "Peer"], rows)


def running(bench: Bench) -> str:
    rows, small = [], bench.size("114x114", "20x20")
    qdk = bench.job("qdk_load", exported(bench, small, "small.qs"), "ApplyToZero()")
    for field, shape, least, peer in (
        (
            2,
            bench.size("1145x1145", "200x200"),
            100,
            f"qdk, one {small} matrix: {rate(gates(2, small), qdk.seconds)}",
        ),
        (256, bench.size("184x184", "40x40"), 150, ""),
    ):
        run, total = bench.job("simulate_64", field, shape), gates(field, shape)
        measured = f"{rate(total, run.seconds)}; {run}"
        bench.target(
            f"Simulating over GF({field}): {least} M gates/s", total / run.seconds >= least * 1e6, measured
        )
        rows.append([f"Simulating 64 matrices, GF({field}) {shape}", measured, peer])
    shape = bench.size("768x769", "70x71")
    for suffix in ("qasm", "qs"):
        run = bench.command("verify", exported(bench, shape, f"large.{suffix}", "--style", "compact"), runs=3)
        bench.target(f"verify of .{suffix}: 10 s, 500 MB", run.seconds <= 10 and run.megabytes <= 500, run)
        rows.append([f"`verify` of compact .{suffix}, {shape}, median of 3", str(run), ""])
    shape = bench.size("200x200", "40x40")
    for suffix, peer, small in (("qasm", "openqasm3", bench.size("10x10", "4x4")), ("ll", "pyqir", "24x24")):
        theirs = bench.job(f"{peer}_parse", exported(bench, small, f"small.{suffix}", "--style", "flat"))
        file = exported(bench, shape, f"flat.{suffix}", "--style", "flat")
        run, total = bench.job("reimport", file), _gate_lines(shape, suffix)
        Path(file).unlink()
        measured = f"{rate(total, run.seconds)}; {run}"
        bench.target(f"Re-import of .{suffix}: 1 M gates/s", total / run.seconds >= 1e6, measured)
        peers = f"{peer}, {small}: {rate(_gate_lines(small, suffix), theirs.seconds)}"
        rows.append([f"Re-import of flat .{suffix}, {total / 1e6:.2g} M gates", measured, peers])
    run = bench.job("qdk_load", exported(bench, "768x3488", "mceliece.qs"), "Estimate()")
    bench.target("qdk counts Estimate(): 60 s", run.seconds <= 60, run)
    rows.append(["qdk counts `Estimate()` of a Q# export, 768x3488", str(run), ""])
    return markdown_table(["Job", "Measured", "Peer"], rows)


def _gate_lines(shape: str, suffix: str) -> int:
    counts = count_gates(ge.build(ge.Spec(2, shape)))
    return counts.total + (2 * counts.gates[GateKind.CSWAP] if suffix == "ll" else 0)


def _depth_status(costs: dict[str, Any]) -> str:
    exact = all(costs[name] is not None for name in ("toffoli_depth", "depth"))
    return "exact" if exact else "upper bounds"


def counting(bench: Bench) -> str:
    rows, shape = [], bench.size("250000x250000", "2000x2000")
    cases = [
        *map(circuit_options, ge.CONSTRUCTIONS),
        circuit_options("panels", **MEASURED),
        circuit_options("blocked", 256),
        circuit_options("paper-parallel", 3329),
    ]
    for case in cases:
        run = bench.command("count", "--shape", shape, *flags(case), "--json", keep=True)
        bench.target(f"count of {title(case)}: 10 s, 1 GB", run.seconds <= 10 and run.megabytes <= 1000, run)
        rows.append([title(case), str(run), _depth_status(run.json())])
    return markdown_table([f"`count` at {shape}", "Measured", "Depths"], rows)


def fields(bench: Bench) -> str:
    rows, runs = [], {}
    large = ("251^16", "4093^16", "8191^12", "65521^16", "2^64-2^32+1", "2^256")
    for field in ("5", "16", *bench.size(large, ("251^2",))):
        run = bench.command("count", "--field", field, "--shape", "2x2", runs=3, may_refuse=True)
        met = run.seconds <= (2 if run.refused else 10)
        runs[field], measured = run, f"refused in {run.seconds:.2f} s" if run.refused else str(run)
        bench.target(f"count over GF({field}): 10 s, or a refusal in 2 s", met, measured)
        rows.append([f"GF({field})", measured])
    ratio = runs["16"].seconds / runs["5"].seconds
    bench.target(
        "count over GF(16): as quick as over GF(5), within a fifth", ratio <= 1.2, f"{ratio:.2f} times"
    )
    return markdown_table(["`count` at 2x2", "Median of 3"], rows)


def presets(bench: Bench) -> str:
    """The preset with the most entries stands for its field."""
    specs = sorted(
        (ge.Spec(preset=each.name).rows * ge.Spec(preset=each.name).columns, each.name) for each in ge.PRESETS
    )
    largest = {ge.Spec(preset=name).field.order: name for _, name in specs}
    binary = bench.size(["mceliece348864", "bike-1", largest[2]], ["simon-134x48"])
    others = [name for order, name in sorted(largest.items()) if order in bench.size((3, 127, 256), (16,))]
    rows = []
    for verb, limit in (("count", 5), ("estimate", 60)):
        for name in (binary[-1], *others):
            run = bench.command(verb, "--preset", name, "--json", keep=True)
            bench.target(f"{verb} of {name}: {limit} s", run.seconds <= limit, run)
            rows.append(
                [f"`{verb} --preset {name}`", str(run), _depth_status(run.json()) if verb == "count" else ""]
            )
    for construction in ("systolic", "systolic-add"):
        jobs: list[Options] = [{"preset": name} for name in binary]
        jobs += [{"preset": binary[-1], "reduce": True, "flag": True, **MEASURED}, {"preset": others[-1]}]
        for options in jobs:
            words = flags({**options, "construction": construction})
            run, text = bench.command("count", *words, "--json", keep=True), " ".join(map(str, words))
            status = _depth_status(run.json())
            if options["preset"] in binary:
                met = run.seconds <= 10 and status == "exact"
                bench.target(f"Exact depths of {text}: 10 s", met, f"{status}, {run}")
            rows.append([f"`count {text}`", str(run), status])
    return markdown_table(["Command", "Measured", "Depths"], rows)


def oracles(bench: Bench) -> str:
    small = ["prange --length 60 --dimension 30 --weight 4"]
    jobs = bench.size([f"prange --preset {name}" for name in ("mceliece348864", "bike-1", "hqc-256")], small)
    jobs += bench.size(
        ["minrank --preset mirath-1a"], ["minrank --field 4 --shape 4x4 --matrices 3 --at-most 1"]
    )
    rows = []
    for text in (*jobs, "rank --preset simon-134x48", "rank --preset mirath-1a --at-most 4"):
        run = bench.command("oracle", *text.split())
        bench.target(f"oracle {text}: 60 s", run.seconds <= 60, run)
        rows.append([f"`oracle {text}`", str(run)])
    return markdown_table(["Command", "Measured"], rows)


def outside(bench: Bench) -> str:
    """benchmark_outside.py has one size only, so a quick bench leaves it out."""
    if bench.quick:
        return "Not measured."
    script = Path(__file__).resolve().with_name("benchmark_outside.py")
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=False)
    if "|" not in done.stdout:
        raise RunError(f"{script.name} failed:\n{done.stderr}")
    bench.target("Other tools count the same gates: 60 s each", done.returncode == 0, "see the table")
    return done.stdout[done.stdout.index("|") :]
