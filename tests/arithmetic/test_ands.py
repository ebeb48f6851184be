"""Every Toffoli that is marked as an AND is one. A false mark would give wrong phases, and no error."""

import numpy as np
import pytest

from ge_export import lower
from ge_export.arithmetic import arithmetic_for
from ge_export.engine import gate_array, run
from ge_export.ir import Builder, GateKind, Qubit
from ge_export.spec import Field
from tests.arithmetic.harness import OPERANDS, all_inputs, build, sampled_inputs, to_qubits

SMALL_ORDERS = [4, 8, 16, 32, 64, 128, 256, 3, 5, 7, 11, 13, 17, 31, 127, 9, 25, 27, 49]
LARGE_ORDERS = ["2^9", "2^12", 3329, 65537, 131071, "3^10", "7^5", "251^2"]


def false_marks(circuit, states):
    """How many marks fail on some state. Each is an undoing either on the way forth or on the way back.

    Lowering shows an undoing as a CZ_IF. Each qubit is one integer here, with a bit for each state.
    """
    wires = [int.from_bytes(np.packbits(column).tobytes()) for column in states.T]
    wires += [0] * (circuit.qubits - len(wires))
    ones, start, false = int.from_bytes(np.packbits(np.ones(len(states), bool)).tobytes()), list(wires), 0
    x, cx, ccx, cswap, cz_if = (int(GateKind[name]) for name in ("X", "CX", "CCX", "CSWAP", "CZ_IF"))
    for each in circuit, circuit.inverse():
        for kind, a, b, c in gate_array(lower(each, uncompute="measure")).tolist():
            if kind == cx:
                wires[b] ^= wires[a]
            elif kind == x:
                wires[a] ^= ones
            elif kind == ccx:
                wires[c] ^= wires[a] & wires[b]
            elif kind == cswap:
                difference = wires[a] & (wires[b] ^ wires[c])
                wires[b] ^= difference
                wires[c] ^= difference
            elif kind == cz_if:
                wires[a] ^= wires[b] & wires[c]
                false += wires[a] != 0
    assert wires == start
    return false


@pytest.mark.parametrize("measured", [False, True])
@pytest.mark.parametrize("order", SMALL_ORDERS + LARGE_ORDERS)
def test_every_marked_target_is_zero(order, measured):
    field = Field.parse(order)
    inputs = all_inputs if order in SMALL_ORDERS else sampled_inputs
    for kind in OPERANDS:
        assert false_marks(build(field, kind, measured), to_qubits(field, kind, inputs(field, kind))) == 0


@pytest.mark.parametrize("order", [3, 5, 16, 127])
def test_the_marks_of_a_recorded_zero_test(order):
    field, b = Field.parse(order), Builder()
    arithmetic_for(field).record_nonzero(b, Qubit("value"), Qubit("record"))
    states = to_qubits(field, "negate", all_inputs(field, "negate"))
    assert false_marks(b.circuit(value=field.bits, record=field.bits - 1), states) == 0


@pytest.mark.parametrize("gate", ["logical_and", "undo_and"])
def test_a_false_mark_is_noticed(gate):
    b = Builder()
    getattr(b, gate)(*(Qubit("bits", at) for at in range(3)))
    assert false_marks(b.circuit(bits=3), np.array([[0, 0, 0], [0, 0, 1]], np.uint8)) == 1


@pytest.mark.parametrize("order", [5, 13])
@pytest.mark.parametrize("outcome", [0, 1])
def test_a_measured_product_in_t_gates_leaves_no_phase(order, outcome):
    field = Field.parse(order)
    circuit = build(field, "multiply_add", measured=True)
    states = to_qubits(field, "multiply_add", sampled_inputs(field, "multiply_add"))
    lowered = lower(circuit, gates="clifford+t", uncompute="measure")
    bits, phases = run(lowered, states, phases=True, outcome=outcome)
    assert (bits == run(circuit, states)).all()
    assert not phases.any()
