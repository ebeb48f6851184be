import numpy as np
from hypothesis import strategies as st

from ge_export import CONSTRUCTIONS, Spec
from ge_export.constructions import build
from ge_export.engine import count_gates, run
from ge_export.engine.simulator import run_sliced
from ge_export.spec.layout import from_bits, to_bits
from ge_export.verification.cases import Cases
from ge_export.verification.comparison import find_counterexample


def counterexample(spec, samples=None):
    circuit = build(spec)
    for batch in Cases(spec, circuit.qubits, count_gates(circuit).steps, samples).batches():
        if wrong := find_counterexample(
            spec, batch, circuit.qubits, lambda state: run_sliced(circuit, state)
        ):
            return wrong
    return None


def apply(spec, matrices):
    """The circuit's outputs and flags for these matrices. Its work qubits must end as zero."""
    bits, size = run(build(spec), to_bits(spec.field, np.array(matrices))), spec.matrix_qubits
    assert not bits[:, size + spec.flag :].any()
    return from_bits(spec.field, bits[:, :size], spec.columns), bits[:, size : size + spec.flag].any(axis=1)


@st.composite
def specs(draw, fields=(2, 2, 3, 4, 5), largest=9, constructions=CONSTRUCTIONS):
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
