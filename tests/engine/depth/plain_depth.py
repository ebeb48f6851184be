"""A slow and obvious scheduler, as the oracle for every method of finding a depth."""

from ge_export.engine import gate_array
from ge_export.ir import GateKind

TIMED = {"toffoli": {"CCX"}, "t": {"T", "TDG"}, "all": {kind.name for kind in GateKind}}


def elementary_gates(circuit):
    for kind, a, b, c in gate_array(circuit).tolist():
        name = GateKind(kind).name
        if name == "CSWAP":
            yield from [("CX", (c, b)), ("CCX", (a, b, c)), ("CX", (c, b))]
        elif name == "SWAP":
            yield from [("CX", (a, b))] * 3
        else:
            yield name, (a, b, c)


def plain_depth(circuit, kind):
    free = {}
    for name, qubits in elementary_gates(circuit):
        end = max(free.get(qubit, 0) for qubit in qubits) + (name in TIMED[kind])
        free.update(dict.fromkeys(qubits, end))
    return max(free.values(), default=0)
