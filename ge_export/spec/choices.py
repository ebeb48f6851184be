"""The fixed lists of names that options take. Importing them costs nothing, which keeps --help quick."""

from typing import Literal, NamedTuple

Form = Literal["paper", "lean", "systolic", "addition", "hermite"]


class ConstructionInfo(NamedTuple):
    """What the options need to know about a construction. Its circuit is in `ge_export.constructions`."""

    form: Form
    """Constructions of one form give the same output, and are checked against the same reference."""
    needs_window: bool = False

    @property
    def skips_columns(self) -> bool:
        """Then it gives the rank, kernel and determinant, but takes no window and solves no system."""
        return self.form == "hermite"


CONSTRUCTION_INFO = {
    "paper-serial": ConstructionInfo("paper"),
    "paper-parallel": ConstructionInfo("paper"),
    "lean": ConstructionInfo("lean"),
    "borrowed": ConstructionInfo("lean"),
    "systolic": ConstructionInfo("systolic"),
    "blocked": ConstructionInfo("lean", needs_window=True),
    "panels": ConstructionInfo("addition"),
    "systolic-add": ConstructionInfo("addition"),
    "hermite": ConstructionInfo("hermite"),
}
CONSTRUCTIONS = tuple(CONSTRUCTION_INFO)
GATE_SETS = ("toffoli", "clifford+t")
UNCOMPUTATIONS = ("unitary", "measure")
FORMAT_NAMES = ("qasm3", "qasm2", "qir", "qir-bc", "qsharp", "qsharp-project")
STYLES = ("flat", "compact")
POINTERS = ("opaque", "typed")
