"""The functions that a QIR program may call, and the form in which we hold its instructions."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ge_export.formats.readers.gates.library import PLAIN
from ge_export.formats.readers.gates.rows import Rows


def _instruction(name: str) -> str:
    return f"__quantum__qis__{name}__body"


GATES = {
    **{_instruction(name): name for name in "x y z h s t sx cx cy cz ccx swap rx ry rz rxx rzz".split()},  # noqa: SIM905
    _instruction("cnot"): "cx",
    "__quantum__qis__s__adj": "sdg",
    "__quantum__qis__t__adj": "tdg",
}
"""The name that each gate has in our library."""
PLAIN_GATES = {
    callee: PLAIN[name] for callee, name in GATES.items() if name in PLAIN and callee != _instruction("cnot")
}
M, MZ, MRESETZ, RESET, CZ = map(_instruction, ("m", "mz", "mresetz", "reset", "cz"))
MEASUREMENTS = (M, MZ, MRESETZ)
READ_RESULT = ("__quantum__rt__read_result", _instruction("read_result"))
INITIALIZE = "__quantum__rt__initialize"
RECORD = "__quantum__rt__result_record_output"
CONTAINERS = ("__quantum__rt__array_record_output", "__quantum__rt__tuple_record_output")
SUPPORTED = (
    "Supported: calls of Clifford and T gates, ccx, measurements, reset, initialize and output recording, "
    "and branches on read_result around Clifford corrections."
)


class Step(NamedTuple):
    """An instruction. An operand is a qubit's or result's number, an angle, or the child's text."""

    opcode: str
    callee: str
    operands: Sequence[Any]
    line: int


@dataclass(slots=True)
class Gates:
    """Plain gates, and whole groups of lines that undo an AND by measuring it."""

    line: int
    rows: Rows = field(default_factory=Rows)
    highest: tuple[int, int] = (-1, 0)
    """The highest qubit, and its line."""
    results: dict[int, int] = field(default_factory=dict)
    """The qubit that those groups measured last into each result."""
    callees: set[tuple[str, int]] = field(default_factory=set)
    """The functions that those groups call, each with its number of arguments."""
