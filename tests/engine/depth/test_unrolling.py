import subprocess
import sys

import pytest
from hypothesis import given, settings

import ge_export as ge
from ge_export.engine.depth import DEPTH_KINDS, Depth, depths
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
