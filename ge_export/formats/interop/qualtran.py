"""The way to our bloqs, whose own modules cannot be imported without Qualtran."""

from typing import Any

from ge_export.formats.interop.arguments import Source
from ge_export.ir import Circuit
from ge_export.spec import Spec
from ge_export.support.packages import import_extra


def to_qualtran(
    spec: Spec | Circuit, *, name: str | None = None, gates: str | None = None, uncompute: str | None = None
) -> Any:
    """A bloq, shown as `name`, on the circuit's registers. It allocates its own work qubits.

    A `Spec` gives registers of field elements. Those of a `Circuit` are `QBit`s, in our order.

    >>> bloq = ge.to_qualtran(ge.Spec(2, "2x2", flag=True))
    >>> matrix, ok = bloq.call_classically(matrix=[[1, 0], [0, 1]], ok=0)
    >>> matrix.tolist(), ok
    ([[1, 0], [0, 1]], 1)
    """
    import_extra("qualtran", "qualtran")
    from ge_export.formats.interop.bloq import GaussianElimination, UserCircuit
    from ge_export.formats.interop.bloq_gates import check_measurements

    source = Source.of(spec, name, gates, uncompute)
    if source.spec is not None:
        return GaussianElimination(source.spec, source.name)
    check_measurements(source.circuit)
    return UserCircuit(source.circuit, source.title)
