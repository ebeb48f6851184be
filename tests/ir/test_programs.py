"""The builder, its check of indices, and `call`, against a plain interpreter."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import ge_export as ge
from ge_export.ir import Builder, GateKind, Qubit, evaluate, maximum, minimum, variable
from tests.ir.programs import SIZES, emit, integers, interpret, is_faulty, statements, undone, value


def listed(circuit):
    owners = [(name, at) for name, span in circuit.positions().items() for at in range(len(span))]
    rows = [row for chunk in ge.gate_chunks(circuit) for row in chunk.tolist()]
    return [
        (GateKind(kind).name.lower(), [owners[number] for number in qubits[: GateKind(kind).arity]])
        for kind, *qubits in rows
    ]


def built(program):
    b = Builder()
    emit(b, program, {})
    circuit = b.circuit(**SIZES)
    assert circuit.unchecked is None
    return circuit


@settings(max_examples=300)
@given(statements())
def test_a_program_is_built_as_meant_or_refused(program):
    expected = interpret(program, {})
    if is_faulty(expected):
        with pytest.raises(ge.InputError, match=r"twice|outside"):
            built(program)
    else:
        assert listed(built(program)) == expected


@settings(max_examples=300)
@given(st.lists(integers(("i", "j")), min_size=4, max_size=4), st.integers(3, 12))
def test_loops_are_proved_right_only_if_they_are(formulas, passes):
    start, condition, first, second = formulas
    gate = ("gate", "cx", [("a", ("min", ("max", first, 0), 9)), ("a", ("add", ("wrap", second, 0), 6))])
    inner = ("loop", "j", ("wrap", start if "j" not in str(start) else "i", 0), ("add", "i", 2))
    program = [("loop", "i", 0, passes, [(*inner, [("when", condition, [gate])])])]
    if is_faulty(interpret(program, {})):
        with pytest.raises(ge.InputError):
            built(program)
    else:
        built(program)


@settings(max_examples=60)
@given(statements(), st.integers(0, 3), st.booleans())
def test_a_placed_circuit_acts_on_its_new_qubits(program, gap, inverse):
    gates = interpret(program, {})
    assume(not is_faulty(gates))
    b, expected = Builder(), []
    with b.loop("i", 0, 2) as i:
        b.call(built(program), inverse, a=Qubit("b", 5 + gap + i), b=Qubit("b"))
    for i in range(2):
        moved = [
            (name, [("b", index + (5 + gap + i if register == "a" else 0)) for register, index in qubits])
            for name, qubits in gates
        ]
        expected += undone(moved) if inverse else moved
    assert listed(b.circuit(unused=2, b=20)) == expected


@given(integers(("i", "j")), st.integers(-3, 5), st.integers(-3, 5))
def test_expressions_have_the_values_of_python(formula, i, j):
    symbolic = value(formula, {"i": variable("i"), "j": variable("j")}, minimum, maximum)
    assert evaluate(symbolic, {"i": i, "j": j}) == value(formula, {"i": i, "j": j})
