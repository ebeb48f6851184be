import json

import pytest
from bartiq import compile_routine
from bartiq.compilation.derived_resources import calculate_highwater
from qref import SchemaV1
from qref.verification import verify_topology

import ge_export as ge

HIGHWATER = [{"name": "qubit_highwater", "type": "qubits", "calculate": calculate_highwater}]


def compiled(document):
    program = SchemaV1.model_validate_json(json.dumps(document))
    assert verify_topology(program)
    resources = compile_routine(program, derived_resources=HIGHWATER).routine.resources
    return tuple(resources[name].value for name in ("toffoli", "cnot", "nots", "qubit_highwater"))


@pytest.mark.parametrize(
    "spec", [ge.Spec(2, "1x1"), ge.Spec(9, "2x3", flag=True), ge.Spec(preset="mceliece348864")], ids=str
)
def test_bartiq_compiles_our_counts(spec):
    costs = ge.count(spec, depth="bound")
    assert compiled(ge.to_qref(spec)) == (costs.toffoli, costs.cnot, costs.nots, costs.qubits)


def test_as_a_child_of_a_users_routine():
    spec = ge.Spec(5, "3x3")
    parent = {
        "name": "attack",
        "ports": [
            {"name": "start", "direction": "input", "size": spec.matrix_qubits},
            {"name": "end", "direction": "output", "size": None},
        ],
        "children": [ge.to_qref(spec)["program"] | {"name": name} for name in ("first", "second")],
        "connections": ["start -> first.matrix", "first.matrix -> second.matrix", "second.matrix -> end"],
    }
    costs = ge.count(spec)
    twice = (2 * costs.toffoli, 2 * costs.cnot, 2 * costs.nots, costs.qubits)
    assert compiled({"version": "v1", "program": parent}) == twice
