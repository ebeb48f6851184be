"""Counts, stages and simulation against a plain interpreter, and the loading of numba."""

import errno
import importlib.util
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings

from ge_export import InputError, LimitError, count
from ge_export.engine import amplitudes, count_gates, gate_array, run
from ge_export.engine.stages import stages
from ge_export.ir import Builder, Call, Circuit, Gate, GateKind, Qubit, Routine, routine
from ge_export.oracles import rank_oracle
from tests.engine.plain import UNITARY, apply_gates, circuits, list_gates

Q = Qubit("q")


@settings(max_examples=60)
@given(circuits(UNITARY, undo=True))
def test_counts_and_stages_agree_with_a_plain_interpreter(circuit):
    for inverse in (False, True):
        directed = circuit.inverse() if inverse else circuit
        gates, counts = list_gates(circuit, inverse), count_gates(directed)
        tally = Counter(name for name, _ in gates)
        assert {kind.name: count for kind, count in counts.gates.items() if count} == tally
        assert counts.toffoli == tally["CCX"] + tally["CSWAP"]
        assert counts.cnot == tally["CX"] + 2 * tally["CSWAP"] + 3 * tally["SWAP"]
        assert (counts.nots, counts.measurements) == (tally["X"], tally["MEASURE"])
        assert counts.t_count == tally["T"] + tally["TDG"]
        assert (counts.total, counts.elementary) == (
            len(gates),
            len(gates) + 2 * tally["SWAP"] + 2 * tally["CSWAP"],
        )
        assert [gate for stage in stages(directed) for gate in list_gates(stage.circuit)] == gates


@settings(max_examples=25)
@given(circuits())
def test_simulation_agrees_with_a_plain_interpreter(circuit):
    gates = list_gates(circuit)
    states = np.random.default_rng(0).integers(0, 2, (67, circuit.qubits), np.uint8)
    results = run(circuit, states)
    assert (run(circuit, states[:64]) == results[:64]).all()
    for case in (0, 9, 66):
        assert results[case].tolist() == apply_gates(gates, states[case].tolist())


def test_counts_do_not_overflow():
    b = Builder()
    with b.loop("i", 0, 10**18), b.loop("j", 0, 10**18), b.loop("k", 0, 10**18):
        with b.loop("l", 0, 1000) as length, b.loop("m", 0, length):
            b.cswap(Q, Q + 1, Q + 2)
            b.x(Q)
    counts, passes = count_gates(b.circuit(q=3)), 10**54 * 499_500
    assert (counts.toffoli, counts.cnot, counts.nots) == (passes, 2 * passes, passes)


def test_only_outermost_operations_are_counted():
    @routine()
    def inner(b, q):
        b.mark_operation("inner", (q, 1))
        b.x(q)

    @routine()
    def outer(b, q, times):
        b.mark_operation("outer", (q, 1))
        with b.loop("i", 0, times):
            inner(b, q)

    @routine()
    def fixed(b, q):
        b.mark_operation("fixed", (q, 1))
        inner(b, q)

    b = Builder()
    outer(b, Q, 5)
    inner(b, Q)
    fixed(b, Q)
    counts = count_gates(b.circuit(q=1))
    assert (counts.operations, counts.nots) == ({"inner": 1, "outer": 1, "fixed": 1}, 7)


def test_counting_effort_can_be_limited():
    b = Builder()
    with b.loop("i", 0, 10**15) as i, b.loop("j", 0, i):
        b.x(Q)
    with pytest.raises(LimitError, match="limit of 1,000 steps"):
        count_gates(b.circuit(q=1), effort=1000)


def test_a_measurement_cannot_be_counted_backwards():
    measuring = Routine("measuring", (), (Gate(GateKind.MEASURE, (Q,)),))
    registers = Builder().circuit(q=1).registers
    with pytest.raises(ValueError, match="MEASURE gate, which has no inverse"):
        count_gates(Circuit(registers, (Call(measuring, inverse=True),)))


@pytest.fixture
def load_kernel(tmp_path, monkeypatch):
    """Loads a kernel afresh, from a file whose numba cache lies in `tmp_path`."""
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    source = tmp_path / "increment.py"
    source.write_text("from ge_export.engine.kernel import Kernel\n@Kernel\ndef add_one(a):\n a[0] += 1\n")

    def load():
        module = importlib.util.module_from_spec(importlib.util.spec_from_file_location("increment", source))
        monkeypatch.setitem(sys.modules, "increment", module)
        module.__spec__.loader.exec_module(module)
        return module.add_one

    return load


def run_twice(kernel):
    counter = np.zeros(1, np.int64)
    kernel.compiled(counter)
    kernel.compiled(counter)
    return counter[0]


@pytest.mark.parametrize("error", [errno.ENOSPC, errno.EROFS])
def test_a_kernel_runs_although_its_cache_cannot_be_written(load_kernel, monkeypatch, error):
    attempts = []

    def refuse(_cache, path):
        attempts.append(path)
        raise OSError(error, "cannot write")

    monkeypatch.setattr("numba.core.caching.IndexDataCacheFile._open_for_write", refuse)
    assert run_twice(load_kernel()) == 2
    assert len(attempts) == 1


def test_a_kernel_runs_although_its_cache_was_cut_short(load_kernel, tmp_path):
    assert run_twice(load_kernel()) == 2
    (index,) = tmp_path.glob("__pycache__/*.nbi")
    index.write_bytes(index.read_bytes()[:40])
    assert run_twice(load_kernel()) == 2


def test_small_jobs_load_no_compiler(tmp_path):
    script = """
import sys
from ge_export.cli.main import main
open("m.txt", "w").write("1 0 1\\n0 1 1\\n")
for field in ("2", "5", "16"):
    circuit = ["--field", field, "--shape", "2x3"]
    for job in (["count", *circuit], ["export", *circuit, "--style", "flat", "-o", field + ".qasm"],
                ["simulate", field + ".qasm", "--input", "m.txt"]):
        assert main(job) == 0
        assert not {"numba", "llvmlite"} & set(sys.modules), job
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_loading_numba_leaves_scipy_and_the_garbage_collector_working():
    script = """
import gc, sys
from ge_export.engine.kernel import _import_numba
_import_numba()
assert "scipy.linalg" not in sys.modules and gc.isenabled()
import scipy.linalg
assert scipy.linalg.det([[2, 0], [0, 3]]) == 6
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("use", [count, lambda given: run(given, [[0]]), amplitudes, gate_array])
def test_an_oracle_in_place_of_its_circuit_gets_a_hint(use):
    with pytest.raises(InputError, match=r"Give its \.circuit\.$"):
        use(rank_oracle(2, "2x2", at_most=1))
