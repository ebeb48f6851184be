"""What constructions and writers rely on: marks, spans, the gate set, nesting and determinism."""

import functools
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from ge_export.arithmetic import arithmetic_for
from ge_export.engine import count_gates, gate_array
from ge_export.errors import InputError
from ge_export.ir import Builder, Call, GateKind, Loop, Qubit, Role, Within, evaluate, routines
from ge_export.spec import Field
from tests.arithmetic.harness import OPERANDS, build, widths

ORDERS = [4, 8, 32, 256, "2^9", 3, 5, 7, 11, 127, 3329, 65537, 131071, 9, 49, 125, 169, "3^10", "251^2"]
FIELDS = [*map(Field.parse, ORDERS), Field.parse("65537^2", "x^2+3")]
CASES = [(field, kind) for field in FIELDS for kind in OPERANDS if field.prime > 2 or "negate" not in kind]


def in_one_register(field, kind):
    """The operands and the scratch in reverse order, with gaps. Also gives their qubit numbers."""
    arithmetic, b = arithmetic_for(field), Builder()
    runs, start = [], 3
    for size in [arithmetic.scratch_size(kind), *reversed(widths(field, kind).values())]:
        runs.insert(0, range(start, start + size))
        start += size + 2
    getattr(arithmetic, kind)(b, *(Qubit("all", run.start) for run in runs))
    return b.circuit(all=start), [qubit for run in runs for qubit in run]


@pytest.mark.parametrize(("field", "kind"), CASES, ids=str)
def test_an_operation_is_one_marked_call_on_exactly_its_spans(field, kind):
    circuit, qubits = in_one_register(field, kind)
    (call,) = circuit.body
    assert count_gates(circuit).operations == {kind: 1}
    bindings = dict(zip(call.routine.parameters, call.arguments, strict=True))
    spans = call.routine.operation.spans
    declared = [evaluate(first.index, bindings) + at for first, size in spans for at in range(size)]
    assert sorted(declared) == sorted(qubits)

    gates, apart = gate_array(circuit), gate_array(build(field, kind))
    assert np.unique(gates[:, 1:]).tolist() == sorted(qubits)
    assert (gates[:, 0] == apart[:, 0]).all()
    assert (gates[:, 1:] == np.array(qubits)[apart[:, 1:]]).all()

    assert GateKind.SWAP not in gates[:, 0]
    distinct = 1 + (np.diff(np.sort(gates[:, 1:]), axis=1) != 0).sum(axis=1)
    assert (distinct == np.array([gate.arity for gate in GateKind])[gates[:, 0]]).all()
    assert all(routine.summary.endswith(".") for routine in routines(circuit.body))


@pytest.mark.parametrize("kind", ["negate", "controlled_negate"])
def test_negation_adds_nothing_in_characteristic_two(kind):
    assert build(Field.parse(16), kind).body == ()


@pytest.mark.parametrize(("order", "modulus"), [("2^16", None), ("65537", None), ("65537^3", "x^3+x+4")])
def test_nesting_stays_shallow(order, modulus):
    inside = functools.cache(lambda routine: depths(routine.body))

    def depths(block):
        """Of calls and of loops, the latter counted through calls."""
        found = [np.zeros(2, int)]
        for node in block:
            match node:
                case Call():
                    found.append(np.add(inside(node.routine), (1, 0)))
                case Loop():
                    found.append(np.add(depths(node.body), (0, 1)))
                case Within():
                    found.append(depths(node.compute + node.action))
        return np.max(found, axis=0)

    calls, loops = depths(build(Field.parse(order, modulus), "invert").body)
    assert 0 < calls < 12
    assert loops < 6


def test_circuits_need_no_galois_and_no_hash_order():
    script = """
import hashlib, sys
from ge_export.arithmetic import arithmetic_for
from ge_export.errors import InputError
from ge_export.ir import Builder, Qubit, routines
from ge_export.spec import Field
fields = Field(5), Field(251), Field(2, 4), Field(2, 8, (1, 1, 0, 1, 1, 0, 0, 0, 1)), Field(251, 2, (1, 0, 1))
b = Builder()
for field in fields:
    arithmetic_for(field).multiply_add(b, *map(Qubit, "abcd"))
    arithmetic_for(field).invert(b, *map(Qubit, "abc"))
assert not {"galois", "numba"} & sys.modules.keys()
body = b.circuit(a=16, b=16, c=999, d=999).body
print(hashlib.sha256(repr([routine.body for routine in routines(body)]).encode()).hexdigest())
"""
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script],
            cwd=Path(__file__).parents[2],
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "12"
    )
    assert first == second != b""


@pytest.mark.parametrize("order", [16, 127, 9])
def test_a_product_declares_its_operands(order):
    field = Field.parse(order)
    (call,) = build(field, "multiply_add").body
    scratch = arithmetic_for(field).scratch_size("multiply_add")
    expected = [("left", Role.KEPT), ("right", Role.KEPT), ("target", Role.UPDATED), ("work", Role.ZERO)]
    assert [(each.start.register, each.role) for each in call.routine.signature] == expected[
        : 4 if scratch else 3
    ]


def test_operands_that_overlap_are_refused():
    b = Builder()
    arithmetic_for(Field(2, 4)).add(b, Qubit("all"), Qubit("all", 2), Qubit("none"))
    with pytest.raises(InputError, match="overlap"):
        b.circuit(all=6)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda: arithmetic_for(16), "takes a Field"),
        (lambda: arithmetic_for([2, 4]), "takes a Field"),
        (lambda: arithmetic_for(Field(5), "measure"), "True or False"),
        (lambda: arithmetic_for(Field(5)).scratch_size("multiply"), "multiply_add"),
        (lambda: arithmetic_for(Field(2)).record_nonzero(Builder(), Qubit("a"), Qubit("b")), "not for GF"),
    ],
)
def test_misuse_is_refused(misuse, message):
    with pytest.raises(InputError, match=message):
        misuse()


def test_a_subtraction_has_the_scratch_of_its_addition():
    arithmetic = arithmetic_for(Field(127))
    assert arithmetic.scratch_size("multiply_subtract") == arithmetic.scratch_size("multiply_add") > 60


@pytest.mark.parametrize("order", [2, 4, 5])
@pytest.mark.parametrize(("operation", "operands"), [("multiply_add", 4), ("subtract", 3), ("invert", 3)])
def test_a_constant_in_place_of_qubits_is_told_what_to_use(order, operation, operands):
    qubits = [Qubit(f"register_{at}") for at in range(1, operands)]
    with pytest.raises(InputError, match=r"is 2, but must be a Qubit.*add_multiple"):
        getattr(arithmetic_for(Field.parse(order)), operation)(Builder(), 2, *qubits)
