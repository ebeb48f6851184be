"""Our oracles. The command, its tables and the sweeps follow this table, which loads none of them."""

from typing import NamedTuple

from ge_export.spec.table import GATE_OPTION_NAMES, OPTIONS, Option


class OracleInfo(NamedTuple):
    title: str
    """The name of the operation in an exported file."""
    summary: str
    description: str
    options: tuple[Option, ...]
    """The keyword arguments of `build`, besides `depth`."""
    build: str
    """The function of `ge_export.oracles` that makes the oracle."""
    solve: str | None = None
    """The function that solves a small input. An oracle that has one is a `SearchOracle`."""
    columns: tuple[str, ...] = ()
    """The JSON keys of its own that a sweep's results take as columns, besides the options."""
    read: str | None = None
    """A function of `formats.matrices` whose result `build` takes as its input, to spare reading it again."""

    @property
    def is_search(self) -> bool:
        return self.solve is not None


def _shared(*names: str) -> tuple[Option, ...]:
    return tuple(option for option in OPTIONS if option.name in names)


USUAL_MAXDEPTHS = "none,2^40,2^64,2^96"
_SEARCH_OPTIONS = (
    Option("maxdepth", "text", f"depth limits, like 2^64 or none,2^40 (default: {USUAL_MAXDEPTHS})", "D"),
    Option("seed", "integer", "for the classical random choices of a run on an input (default: 0)"),
    *_shared(*GATE_OPTION_NAMES),
)

ORACLES = {
    "prange": OracleInfo(
        "Prange",
        "information-set decoding",
        "One Grover iteration of Prange's information-set decoding over GF(2), and the cost of the whole "
        "search. Without --input the circuit has every loading gate, so its costs bound those for any matrix "
        "of that size.",
        (
            Option("preset", "text", "Classic McEliece, BIKE or HQC presets; see the presets command"),
            Option("length", "integer", "length of the code", "N"),
            Option("dimension", "integer", "dimension of the code", "K"),
            Option("weight", "integer", "weight of the error (default: the preset's or the file's)", "T"),
            Option("input", "text", "a decodingchallenge file, or any matrix [H | s]", "FILE"),
            Option("syndromes", "integer", "rotated syndromes attacked at once (default: the best)", "M"),
            Option(
                "lee_brickell",
                "switch",
                "also try one further column, as Lee and Brickell do",
                phrase="with Lee-Brickell",
            ),
            Option(
                "max_qubits",
                "text",
                "the most qubits that one machine may have",
                "Q",
                phrase="within {} qubits",
            ),
            *_SEARCH_OPTIONS,
        ),
        "prange_oracle",
        "solve_prange",
        ("unknowns", "slack", "window", "further_columns", "any_matrix", "log2_good_grouping"),
        "read_decoding_instance",
    ),
    "minrank": OracleInfo(
        "MinRank",
        "a combination of matrices with a low rank",
        "One Grover iteration of the kernel search for x with rank(M0 + x1 M1 + ... + xK MK) <= R, and the "
        "cost of the whole search. Without --input the circuit has every loading gate, so its costs bound "
        "those for any matrices of that size.",
        (
            Option("preset", "text", "MinRank presets; see the presets command"),
            *_shared("field", "modulus"),
            Option("shape", "text", "rows by columns of each matrix", "MxN"),
            Option("matrices", "integer", "the number of unknowns: matrices besides M0", "K"),
            Option("input", "text", "M0 to MK: an array (K + 1, M, N), or stacked, with --shape", "FILE"),
            Option("at_most", "integer", "the largest rank of a solution (default: the preset's)", "R"),
            *_SEARCH_OPTIONS,
        ),
        "minrank_oracle",
        "solve_minrank",
        ("classical_columns", "guessed_columns", "unknowns", "slack", "any_matrix", "log2_solutions"),
    ),
    "rank": OracleInfo(
        "RankOracle",
        "is the rank at most R?",
        "Flip the qubit ok if the rank of the matrix is at most R, and restore the matrix. It is exact over "
        "any field, and takes the construction with the fewest Toffolis unless you name one.",
        (
            Option("preset", "text", "fields and shapes of schemes; see the presets command"),
            *_shared("field", "modulus", "shape"),
            Option("construction", "text", "any that needs no window (default: the fewest Toffolis)", "NAME"),
            Option("at_most", "integer", "the largest rank that flips ok (default: min(M, N) - 1)", "R"),
            *_shared(*GATE_OPTION_NAMES),
            # These are parsed without being listed, so that the oracle can say why it refuses them.
            *(option._replace(help="") for option in _shared("window", "max_loss")),
        ),
        "rank_oracle",
    ),
}
