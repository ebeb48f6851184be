import subprocess
import sys
import warnings
from unittest.mock import Mock

import pytest
from hypothesis import given, settings

import ge_export as ge
from ge_export.engine.depth import DEPTH_KINDS, Depth, depths, resources
from ge_export.ir import Builder, Circuit, Qubit
from tests.engine.depth.plain_depth import plain_depth
from tests.engine.plain import circuits


@settings(max_examples=40)
@given(circuits())
def test_unrolled_depths_are_those_of_the_plain_scheduler(circuit):
    assert depths(circuit) == {kind: Depth(plain_depth(circuit, kind)) for kind in DEPTH_KINDS}


def test_compiled_scheduler_agrees_with_the_plain_one():
    circuit = ge.build(ge.Spec(2, (36, 40), construction="lean"))
    assert depths(circuit) == {kind: Depth(plain_depth(circuit, kind)) for kind in DEPTH_KINDS}


def test_control_of_a_swap_is_free_during_its_cnots():
    b, q = Builder(), Qubit("q")
    b.cswap(q, q + 1, q + 2)
    b.cswap(q, q + 3, q + 4)
    assert depths(b.circuit(q=5)) == {"toffoli": Depth(2), "all": Depth(4), "t": Depth(0)}


def test_empty_circuit_has_no_depth():
    assert set(depths(Circuit((), ())).values()) == {Depth(0)}


@pytest.mark.parametrize("arguments", [{"kinds": ["cnot"]}, {"kinds": "toffoli"}, {"mode": "fast"}])
def test_unknown_kinds_and_modes_are_refused(arguments):
    with pytest.raises(ge.InputError):
        depths(Circuit((), ()), **arguments)


def test_small_job_does_not_load_numba():
    script = (
        "import sys, ge_export as ge; from ge_export.engine.depth import depths;"
        "depths(ge.build(ge.Spec(2, '8x8'))); sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


HUGE = ge.Spec(2, (12000, 12000), construction="lean")


def test_a_huge_exact_depth_is_announced_before_any_gate_is_unrolled(monkeypatch):
    monkeypatch.setattr(resources, "_MEMORY_LIMITS", ())
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        with pytest.raises(RuntimeWarning, match=r"2\.3 GB of memory and roughly \d+ hours"):
            ge.count(HUGE, depth="exact")


def test_an_exact_depth_that_cannot_fit_is_refused(monkeypatch, tmp_path):
    limit = tmp_path / "memory.max"
    limit.write_text("1500000000\n")
    monkeypatch.setattr(resources, "_MEMORY_LIMITS", [(limit, r"(\d+)", 1), (tmp_path / "absent", "", 1)])
    with pytest.raises(ge.LimitError, match=r"2\.3 GB of memory, but only 1\.5 GB is free\. Without --exact"):
        ge.count(HUGE, depth="exact")
    limit.write_text("max\n")
    monkeypatch.setattr(
        resources, "np", Mock(wraps=resources.np, int64="int64", zeros=Mock(side_effect=MemoryError))
    )
    with pytest.raises(ge.LimitError, match=r"cannot get\. Without --exact-depth"):
        ge.count(HUGE, depth="exact")
    with pytest.raises(ge.LimitError, match=r"limited to 2,147,483,647 qubits\. Without --exact-depth"):
        ge.count(HUGE.replace(shape=(50000, 50000)), depth="exact")
