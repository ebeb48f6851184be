"""The part of Q#'s standard library that a file may use."""

from ge_export.errors import shown
from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.library import LIBRARY, PLAIN, Standard
from ge_export.formats.readers.scanner import gate_templates
from ge_export.formats.readers.source.scope import Definition
from ge_export.formats.readers.source.syntax import (
    Define,
    Invoke,
    Measure,
    Parameter,
    Specialisation,
    Statement,
    When,
)
from ge_export.ir import maximum, minimum

_SPELT = {kind.info.qsharp: name for name, kind in PLAIN.items() if kind.info.qsharp}
_GATES = {spelling: name for spelling, name in _SPELT.items() if spelling.isidentifier()}
_GATES |= {"Y": "y", "SX": "sx", "CX": "cx", "CY": "cy", "I": "id"}
TEMPLATES = gate_templates("{}({});", {key: PLAIN[name] for key, name in (_SPELT | {"CX": "cx"}).items()})
TEMPLATES["Controlled SWAP([{}],~({},~{}));"] = PLAIN["cswap"]
FUNCTIONS = {"MinI": minimum, "MaxI": maximum}
COUNTS = ("AuxQubitCount", "CczCount", "TCount", "MeasurementCount")
NAMESPACES = {
    "Fact": "Std.Diagnostics",
    **dict.fromkeys(FUNCTIONS, "Std.Math"),
    **dict.fromkeys((*COUNTS, "AccountForEstimates", "PSSPCLayout"), "Std.ResourceEstimation"),
}
"""Where to import a name from. All others need no import."""
MEASUREMENTS = {"M": False, "MResetZ": True}
"""The measuring operations, and whether each also resets its qubit."""
NAMES = {*_GATES, *NAMESPACES, *MEASUREMENTS, "AND", "MResetEachZ", "Reset", "ResetAll", "Length", "Qubit"}

_CORRECTION = Statement(
    0,
    When("outcome", Measure("target", "outcome", declares=True, resets=True)),
    [Statement(0, Invoke("CZ", ("a", "b")))],
)
AND = Definition(
    Define(
        "AND", tuple(Parameter(name, "qubit") for name in ("a", "b", "target")), functors=frozenset(["Adj"])
    ),
    [
        Statement(0, Specialisation("body"), [Statement(0, Invoke("CCNOT", ("a", "b", "target")))]),
        Statement(0, Specialisation("adjoint"), [Statement(0, Invoke("H", ("target",))), _CORRECTION]),
    ],
)
"""AND as qdk runs and counts it outside the base profile: a Toffoli, undone by a measurement."""


def find_gate(name: str) -> Standard:
    if name not in _GATES:
        raise Fault(
            f"cannot simulate {shown(name)}. Supported: {', '.join(_GATES)}, AND, "
            "and what the file defines from them without recursion."
        )
    return LIBRARY[_GATES[name]]
