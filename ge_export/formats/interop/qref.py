"""QREF, the format that Bartiq compiles."""

import keyword
from typing import Any

from ge_export.engine import count_gates
from ge_export.formats.interop.arguments import Source
from ge_export.formats.writers.names import Names
from ge_export.ir import Circuit, Role
from ge_export.spec import Spec
from ge_export.version import VERSION


def to_qref(
    spec: Spec | Circuit, *, name: str | None = None, gates: str | None = None, uncompute: str | None = None
) -> dict[str, Any]:
    """A QREF program, ready for `json.dump`: one routine with exact counts, called `name`.

    Each register is a port, except the work qubits, which are `local_ancillae`.

    >>> program = ge.to_qref(ge.Spec(2, "3x3", flag=True), name="step")["program"]
    >>> program["name"], [(port["name"], port["size"]) for port in program["ports"]]
    ('step', [('matrix', 9), ('ok', 1)])
    """
    source = Source.of(spec, name, gates, uncompute)
    counts = count_gates(source.circuit)
    # Bartiq's expressions reserve "not", like Python's other keywords.
    additive = {"toffoli": counts.toffoli, "cnot": counts.cnot, "nots": counts.nots}
    if others := counts.elementary - sum(additive.values()):
        additive |= {
            "t_count": counts.t_count,
            "measurements": counts.measurements,
            "other_gates": others - counts.t_count - counts.measurements,
        }
    resources = [{"name": key, "type": "additive", "value": value} for key, value in additive.items()]
    names = Names(keyword.kwlist)
    ports = {
        names.get(register.name, register.name): register.size
        for register in source.circuit.registers
        if register.size and register.role is not Role.ZERO
    }
    work = counts.qubits - sum(ports.values())
    meta: dict[str, Any] = {"ge_export": VERSION}
    if source.spec is not None:
        meta["options"] = source.spec.options()
    program = {
        "name": Names(keyword.kwlist).get("routine", source.title),
        "ports": [{"name": port, "direction": "through", "size": size} for port, size in ports.items()],
        "resources": [*resources, {"name": "local_ancillae", "type": "qubits", "value": work}],
        "meta": meta,
    }
    return {"version": "v1", "program": program}
