"""The options that choose a circuit. The command line, sweep files, names and records follow this table."""

from typing import Literal, NamedTuple

from ge_export.spec.choices import (
    CONSTRUCTIONS,
    DEFAULT_CONSTRUCTION,
    GATE_SETS,
    RANK_CONSTRUCTION,
    UNCOMPUTATIONS,
)


class Option(NamedTuple):
    name: str
    kind: Literal["text", "integer", "switch", "choice"]
    help: str
    metavar: str | None = None
    default: str | bool | None = None
    """None if there is none, or if it depends on other options."""
    choices: tuple[str, ...] = ()
    recorded: bool = True
    """If not, it only sets other options, which `Spec.options` then lists in its place."""
    phrase: str = ""
    """How a title words the option, with {} for its value. Without one, an integer follows its name."""

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")


def _switch(name: str, help: str) -> Option:
    return Option(name, "switch", help, default=False)


OPTIONS = (
    Option("field", "text", "order of the field: 5, 256, 2^8, 2**8 or GF(2^8)", "Q"),
    Option("modulus", "text", "x^8+x^4+x^3+x+1 or 0x11b (default: a preset's own, or galois's)", "POLY"),
    Option("shape", "text", "rows by columns of the whole matrix, right-hand sides included", "MxN"),
    Option(
        "construction",
        "choice",
        f"{', '.join(CONSTRUCTIONS)} (default: {DEFAULT_CONSTRUCTION}; {RANK_CONSTRUCTION} for --rank, "
        "--kernel and --determinant)",
        "NAME",
        choices=CONSTRUCTIONS,
    ),
    Option(
        "pivots",
        "integer",
        "eliminate P columns and carry the rest (default: min(M, N))",
        "P",
        phrase="{} pivots",
    ),
    _switch("reduce", "also back-substitute: [A | B] leaves X with A X = B"),
    _switch("flag", "flip the qubit ok exactly when all P pivots were found"),
    Option("window", "integer", "look for each pivot in T rows only (default: all rows)", "T"),
    _switch("inverse", "the inverse circuit"),
    Option(
        "preset",
        "text",
        "field and shape of a cryptographic scheme; see the presets command",
        "NAME",
        recorded=False,
    ),
    Option(
        "max_loss",
        "text",
        "pick the smallest window that loses at most this share of random matrices: 1e-6 or 2^-80",
        "SHARE",
        recorded=False,
    ),
    _switch("rank", "add the rank of the matrix to the register rank"),
    _switch("kernel", "add a vector x with A x = 0 to the register kernel, if there is one besides 0"),
    _switch("determinant", "add the determinant of a square matrix to the register determinant"),
    Option(
        "gates",
        "choice",
        "toffoli (default), or clifford+t to write each Toffoli in 7 or 4 T gates",
        "SET",
        "toffoli",
        GATE_SETS,
    ),
    Option(
        "uncompute",
        "choice",
        "unitary (default), or measure to undo each AND by a measurement",
        "WAY",
        "unitary",
        UNCOMPUTATIONS,
    ),
)
OPTION_NAMES = tuple(option.name for option in OPTIONS)
GATE_OPTION_NAMES = ("gates", "uncompute")
"""The options that choose how a circuit is written, and not what it computes."""
OUTPUT_NAMES = ("rank", "kernel", "determinant")
"""The switches that each add a register of the same name."""
