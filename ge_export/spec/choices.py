"""The fixed lists of names that options take. Importing them costs nothing, which keeps --help quick."""

from typing import Literal, NamedTuple

Form = Literal["paper", "lean", "systolic", "addition", "hermite"]


class ConstructionInfo(NamedTuple):
    """The traits of a construction. Its circuit is the module of its name in `ge_export.constructions`."""

    form: Form
    """Constructions of one form give the same output, and are checked against the same reference."""
    needs_window: bool = False
    """It cannot be built without a window, so it is never exact on every matrix."""
    wavefront: bool = False
    """All its steps run at once, in plain loops over a grid, so that its depth is linear in the shape."""
    method_depends_on_size: bool = False
    """Some of its loops repeat only in large steps, so its depth bound also samples one large step."""
    superseded: bool = False
    """It is kept as the paper gives it. An oracle that picks a construction does not try it."""

    @property
    def skips_columns(self) -> bool:
        """Then it gives the rank, kernel and determinant, but takes no window and solves no system."""
        return self.form == "hermite"


CONSTRUCTION_INFO = {
    "paper-serial": ConstructionInfo("paper", superseded=True),
    "paper-parallel": ConstructionInfo("paper", superseded=True, method_depends_on_size=True),
    "lean": ConstructionInfo("lean"),
    "borrowed": ConstructionInfo("lean", method_depends_on_size=True),
    "systolic": ConstructionInfo("systolic", wavefront=True),
    "blocked": ConstructionInfo("lean", needs_window=True),
    "panels": ConstructionInfo("addition"),
    "systolic-add": ConstructionInfo("addition", wavefront=True),
    "hermite": ConstructionInfo("hermite"),
}
CONSTRUCTIONS: tuple[str, ...] = tuple(CONSTRUCTION_INFO)
"""The names that the option `construction` takes."""
DEFAULT_CONSTRUCTION = "paper-serial"
RANK_CONSTRUCTION = "hermite"
"""The default when the rank, the kernel or the determinant is asked for."""
SUGGESTED_CONSTRUCTION = "panels"
"""Messages suggest it for the options that the rank construction refuses."""
SHALLOWEST_CONSTRUCTION = "systolic-add"
"""The attacks solve their linear systems with it, since they run under a limit on depth."""
GATE_SETS = ("toffoli", "clifford+t")
UNCOMPUTATIONS = ("unitary", "measure")
FORMAT_NAMES = ("qasm3", "qasm2", "qir", "qir-bc", "qsharp", "qsharp-project")
STYLES = ("flat", "compact")
POINTERS = ("opaque", "typed")
