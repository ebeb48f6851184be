import json
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ge_export as ge
from ge_export.engine import run
from ge_export.jobs.verification import rank_samples
from ge_export.jobs.verification.elements import random_elements
from ge_export.jobs.verification.reference import hermite as reference
from ge_export.jobs.verification.samplers import numbered_matrices
from ge_export.jobs.verification.values import encode
from ge_export.spec.layout import from_bits, to_bits

MANUAL = Path(__file__).parents[2] / "docs" / "guide/rank.md"


def all_outputs(field, shape, **options):
    square = shape[0] == shape[1]
    return ge.Spec(field, shape, flag=True, rank=True, kernel=True, determinant=square, **options)


def samples(spec, seed=0):
    entries = spec.rows * spec.columns
    if spec.field.order**entries <= 4096:
        return numbered_matrices(spec, np.arange(spec.field.order**entries))
    numbers = np.arange(max(64, rank_samples.needed(spec)))
    return rank_samples.sample_inputs(spec, numbers, np.random.default_rng(seed))


def check(spec, matrices):
    """Holds all registers to the reference, from random starting values, and the phases to zero."""
    random, field = np.random.default_rng(1), spec.field.galois()
    before, after = {"matrix": matrices}, {"matrix": reference.eliminate(spec, matrices)}
    for name, gain in reference.outputs(spec, matrices).items():
        if name in ("ok", "rank"):
            modulus = 1 << spec.registers()[name]
            before[name] = random.integers(0, modulus, len(gain))
            after[name] = (before[name] + gain) % modulus
        else:
            before[name] = random_elements(spec.field, gain.shape, random)
            after[name] = np.asarray(field(before[name]) + field(gain))
    start, expected = (encode(spec, side) for side in ((after, before) if spec.inverse else (before, after)))
    bits, phases = run(ge.build(spec), start, phases=True, outcome=1)
    assert np.array_equal(bits[:, : start.shape[1]], expected)
    assert not bits[:, start.shape[1] :].any()
    assert not phases.any()


@st.composite
def specs(draw):
    rows = draw(st.integers(1, 6))
    columns = draw(st.just(rows) | st.integers(1, 8))
    return ge.Spec(
        draw(st.sampled_from([2, 2, 3, 4, 5])),
        (rows, columns),
        construction="hermite",
        determinant=rows == columns and draw(st.booleans()),
        **{switch: draw(st.booleans()) for switch in ("flag", "rank", "kernel", "inverse")},
    )


@settings(max_examples=20)
@given(specs())
def test_any_options_match_the_reference(spec):
    check(spec, samples(spec))


@pytest.mark.parametrize(
    ("field", "shape"),
    [
        (2, (1, 1)),
        (2, (1, 4)),
        (2, (4, 3)),
        (2, (3, 4)),
        (2, (2, 6)),
        (2, (9, 9)),
        (3, (1, 1)),
        (3, (2, 2)),
        (5, (3, 3)),
        (4, (5, 5)),
        (3, (3, 6)),
    ],
)
def test_every_and_is_one(field, shape):
    spec = all_outputs(field, shape, gates="clifford+t", uncompute="measure")
    check(spec, samples(spec))


@pytest.mark.parametrize(
    ("field", "shape"), [(2, (6, 6)), (5, (4, 4)), (4, (5, 3)), (3, (3, 4)), (5, (3, 6))]
)
def test_results_equal_those_of_galois(field, shape):
    spec = all_outputs(field, shape)
    matrices, circuit = samples(spec)[:32], ge.build(spec)
    bits, at = run(circuit, to_bits(spec.field, matrices)), circuit.positions()
    for matrix, state in zip(spec.field.galois()(matrices), bits, strict=True):
        rank = np.linalg.matrix_rank
        assert state[at["rank"]] @ (1 << np.arange(len(at["rank"]))) == rank(matrix)
        assert state[at["ok"]] == (rank(matrix[:, : spec.rows]) == min(shape))
        expected = np.zeros(spec.columns, int)
        for width in range(1, spec.columns + 1):
            if len(basis := matrix[:, :width].null_space()):
                expected[:width] = basis[0] / basis[0, -1]
                break
        assert from_bits(spec.field, state[None, at["kernel"]], spec.columns).ravel().tolist() == list(
            expected
        )
        if spec.determinant:
            assert from_bits(spec.field, state[None, at["determinant"]], 1).item() == np.linalg.det(matrix)


@pytest.mark.parametrize(("field", "shape"), [(2, (9, 9)), (5, (7, 3)), (4, (3, 8)), (3, (1, 1))])
def test_samples_have_every_rank_and_every_missing_pivot(field, shape):
    spec, most = all_outputs(field, shape), min(shape)
    numbers = np.arange(rank_samples.needed(spec))
    matrices = rank_samples.sample_inputs(spec, numbers, np.random.default_rng(0))
    is_pivot = reference.pivot_columns(spec, matrices)
    assert set(is_pivot.sum(axis=1)) == set(range(most + 1))
    assert is_pivot.any(axis=0).all()
    first_missing = is_pivot[~is_pivot.all(axis=1)].argmin(axis=1)
    assert set(first_missing) == set(range(min(spec.columns, spec.rows + 1)))


def test_costs_of_the_rank():
    costs = ge.count(ge.Spec(2, "64x64", rank=True))
    assert costs.toffoli <= 310_000
    assert costs.qubits <= 4_500
    assert costs.toffoli_depth <= 3 * 8_322


def test_a_wide_matrix_costs_what_its_transpose_does():
    wide, tall = (ge.count(ge.Spec(2, shape, rank=True)) for shape in ("8x30", "30x8"))
    assert (wide.qubits, wide.toffoli) == (tall.qubits, tall.toffoli)


def reduced_form_by_the_manual():
    (code,) = re.findall(
        r"```python\n(import numpy.*?def reduced_form.*?)```", MANUAL.read_text("utf-8"), re.S
    )
    exec(code, names := {})
    return names["reduced_form"]


@pytest.mark.parametrize(("field", "shape"), [(2, (6, 6)), (5, (5, 3)), (4, (3, 4)), (3, (3, 6))])
def test_the_manual_reads_the_reduced_echelon_form(field, shape):
    spec, reduced_form = ge.Spec(field, shape, construction="hermite"), reduced_form_by_the_manual()
    matrices = samples(spec)[:40]
    bits = run(ge.build(spec), to_bits(spec.field, matrices))
    finals = from_bits(spec.field, bits[:, : spec.matrix_qubits], spec.columns)
    for matrix, final in zip(spec.field.galois()(matrices), finals, strict=True):
        pivots = np.linalg.matrix_rank(matrix[:, : spec.rows]), np.linalg.matrix_rank(matrix)
        if spec.columns <= spec.rows + 1 or pivots[0] == pivots[1]:
            assert reduced_form(final).tolist() == matrix.row_reduce().tolist()
        else:
            with pytest.raises(ValueError, match="unfinished"):
                reduced_form(final)


def test_the_manual_shows_fresh_counts(cli):
    rows = re.findall(r"^\| `(--field .*)` \| (.*) \|$", MANUAL.read_text("utf-8"), re.M)
    assert rows
    for options, shown in rows:
        costs = json.loads(cli("count", *options.split(), "--json")[1])
        assert shown == " | ".join(f"{costs[key]:,}" for key in ("qubits", "toffoli", "toffoli_depth"))
