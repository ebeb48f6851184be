"""The functions that a QIR program may call without defining them."""

from ge_export.formats.readers.gates.library import PLAIN

QIS, RUNTIME = "__quantum__qis__", "__quantum__rt__"

PLAIN_GATES = {QIS + kind.info.qir: kind for kind in PLAIN.values() if kind.info.qir}
_FOREIGN = {"cnot": "cx", "r1": "p"} | {name: name for name in "y sx cy rx ry rz rxx rzz u3".split()}  # noqa: SIM905
GATES = {callee: str(kind.info.qasm) for callee, kind in PLAIN_GATES.items()}
"""The name that each gate has in our library."""
GATES |= {f"{QIS}{name}__body": gate for name, gate in _FOREIGN.items()}
GATES |= {callee.removesuffix("__body"): gate for callee, gate in GATES.items()}  # As CUDA-Q writes them.

MEASUREMENTS = tuple(f"{QIS}{name}__body" for name in ("m", "mz", "mresetz"))
INITIALIZE = f"{RUNTIME}initialize"
SUPPORTED = (
    "Supported: calls of Clifford and T gates, ccx, measurements, reset, initialize and output recording, "
    "integer arithmetic, loops, and branches on read_result around Clifford corrections."
)
