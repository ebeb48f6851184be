"""QREF, the format that Bartiq compiles."""

from typing import Any

from ge_export.constructions import build
from ge_export.engine import count_gates
from ge_export.interop.arguments import checked, identifier
from ge_export.spec import Spec
from ge_export.version import VERSION


def to_qref(spec: Spec) -> dict[str, Any]:
    """A QREF program, ready for `json.dump`: one routine with exact counts and ports `matrix` and `ok`."""
    circuit = build(checked(spec))
    counts = count_gates(circuit)
    sizes = {register.name: register.size for register in circuit.registers}
    resources = [
        ("toffoli", "additive", counts.toffoli),
        ("cnot", "additive", counts.cnot),
        ("nots", "additive", counts.nots),  # Bartiq's expressions reserve "not".
        ("local_ancillae", "qubits", sizes.pop("work", 0)),
    ]
    program = {
        "name": identifier(spec),
        "ports": [{"name": name, "direction": "through", "size": size} for name, size in sizes.items()],
        "resources": [{"name": name, "type": kind, "value": value} for name, kind, value in resources],
        "meta": {"ge_export": VERSION, "options": spec.options()},
    }
    return {"version": "v1", "program": program}
