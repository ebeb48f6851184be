import numpy as np
from hypothesis import strategies as st

from ge_export import Spec
from ge_export.constructions import build
from ge_export.engine import run
from ge_export.engine.depth.timing import timings
from ge_export.engine.depth.unrolling import unrolled_depths
from ge_export.jobs.verification.comparison import check_circuit
from ge_export.spec.choices import CONSTRUCTION_INFO
from ge_export.spec.layout import from_bits, to_bits

ELIMINATIONS = tuple(name for name, info in CONSTRUCTION_INFO.items() if not info.skips_columns)
"""The constructions whose pivot j lies in column j. They take every option."""


def counterexample(spec, samples=None):
    return check_circuit(spec, build(spec), samples)


def apply(spec, matrices):
    """The circuit's outputs and flags for these matrices. Its work qubits must end as zero."""
    bits, size = run(build(spec), to_bits(spec.field, np.array(matrices))), spec.matrix_qubits
    assert not bits[:, size + spec.flag :].any()
    return from_bits(spec.field, bits[:, :size], spec.columns), bits[:, size : size + spec.flag].any(axis=1)


@st.composite
def specs(draw, fields=(2, 2, 3, 4, 5), largest=9, constructions=ELIMINATIONS):
    rows, columns = draw(st.integers(1, largest)), draw(st.integers(1, largest))
    construction, window = draw(st.sampled_from(constructions)), st.integers(1, rows + 1)
    return Spec(
        draw(st.sampled_from(fields)),
        (rows, columns),
        construction=construction,
        pivots=draw(st.none() | st.integers(1, min(rows, columns))),
        window=draw(window if construction == "blocked" else st.none() | window),
        **{switch: draw(st.booleans()) for switch in ("reduce", "flag", "inverse")},
    )


def plain_spec(field, shape, construction, **options):
    """Gives `blocked` the window it needs."""
    return Spec(
        field,
        shape,
        construction=construction,
        **{"window": 3 if construction == "blocked" else None, **options},
    )


def toffoli_depth(circuit):
    return unrolled_depths(circuit, [timings("toffoli")])[0]
