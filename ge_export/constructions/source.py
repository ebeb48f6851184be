"""The circuit to work on, for functions that take a `Spec` or a `Circuit`."""

from ge_export.constructions import build
from ge_export.engine import count_gates, gate_chunks
from ge_export.ir import Circuit
from ge_export.ir.circuit import FULL_EFFORT, QUICK_EFFORT
from ge_export.ir.gates import MAX_QUBITS
from ge_export.ir.lowering import lower
from ge_export.ir.nodes import not_a_circuit
from ge_export.spec import Spec

_UNROLL_UP_TO = 10**9


def resolve(
    source: object, *, gates: str | None = None, uncompute: str | None = None
) -> tuple[Spec | None, Circuit]:
    """The options, if there are any, and the circuit in the gates asked for. These win over a `Spec`."""
    changes = {
        name: value for name, value in (("gates", gates), ("uncompute", uncompute)) if value is not None
    }
    if isinstance(source, Spec):
        spec = source.replace(**changes) if changes else source
        return spec, build(spec)
    if not isinstance(source, Circuit):
        raise not_a_circuit(source, "a Spec or a Circuit")
    _check_indices(source)
    return None, lower(source, **changes)


def _check_indices(circuit: Circuit) -> None:
    """Where the loops are too involved for a quick proof, unrolling the gates decides, if that is quick."""
    if circuit.index_check.advance(QUICK_EFFORT):
        return
    if circuit.qubits <= MAX_QUBITS and count_gates(circuit).steps <= _UNROLL_UP_TO:
        for _ in gate_chunks(circuit, "Checking indices"):
            pass
        circuit.index_check.settle()
    else:
        circuit.index_check.advance(FULL_EFFORT)
