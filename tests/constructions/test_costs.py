import pytest

from ge_export import Spec, count, dumps, paper_bounds
from ge_export.constructions import build
from ge_export.constructions.bounds import formulas
from ge_export.engine import count_gates
from ge_export.engine.stages import stages
from tests.constructions.checks import toffoli_depth

SHAPES = [(1, 1), (1, 5), (5, 1), (2, 2), (7, 7), (9, 4), (4, 9), (16, 16)]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("construction", ["paper-serial", "paper-parallel", "lean", "borrowed"])
@pytest.mark.parametrize("flag", [False, True])
def test_binary_circuits_use_m_minus_1_work_qubits(construction, shape, flag):
    assert (
        count(Spec(2, shape, construction=construction, flag=flag), depth="bound").work_qubits == shape[0] - 1
    )


@pytest.mark.parametrize("shape", [*SHAPES, (768, 3488), (17669, 35338)])
def test_serial_toffolis_equal_the_sum_over_steps(shape):
    m, n = shape
    # Each row below the pivot: 3 for the label, a swap for each column, an update for each later one.
    expected = sum((m - j - 1) * (3 + (n - j) + (n - j - 1)) for j in range(min(m, n)))
    assert count_gates(build(Spec(2, shape))).toffoli == expected


@pytest.mark.parametrize(
    ("construction", "qubits", "toffolis", "depth"),
    [("borrowed", 4159, 470_000, 3200), ("systolic", 6112, 175_000, 320)],
)
def test_shallow_constructions_at_64x64(construction, qubits, toffolis, depth):
    costs = count(Spec(2, "64x64", construction=construction))
    assert (costs.qubits <= qubits, costs.toffoli <= toffolis, costs.toffoli_depth <= depth) == (True,) * 3


def test_borrowed_beats_the_papers_parallel_circuit():
    ours, theirs = (count(Spec(2, "64x64", construction=name)) for name in ("borrowed", "paper-parallel"))
    assert ours.toffoli < theirs.toffoli and ours.toffoli_depth < theirs.toffoli_depth


def test_lean_halves_the_toffolis_over_gf256():
    lean, paper = (
        count(Spec(256, "44x44", construction=name), depth="bound").toffoli
        for name in ("lean", "paper-serial")
    )
    assert lean <= min(paper / 2, 1_100_000)


@pytest.mark.parametrize(
    ("field", "shape", "window", "most"), [(2, "1024x1024", 20, 138_000_000), (256, "44x44", 3, 525_000)]
)
def test_toffolis_of_blocked(field, shape, window, most):
    assert count_gates(build(Spec(field, shape, construction="blocked", window=window))).toffoli <= most


@pytest.mark.parametrize(
    ("construction", "flag", "ands"),
    [
        ("lean", False, 28),  # A chain of 7, 6, ..., 1 labels.
        ("paper-serial", False, 28),
        ("systolic", False, 28),
        ("panels", False, 21),  # The first label of each step takes no Toffoli.
        ("lean", True, 28 + 21 + 28),  # The trees of the flag are undone twice, and their roots once.
    ],
)
def test_each_and_is_undone_by_measuring(construction, flag, ands):
    spec = Spec(2, "8x8", construction=construction, flag=flag, uncompute="measure")
    assert count_gates(build(spec)).measurements == ands


@pytest.mark.parametrize(
    ("construction", "field"), [*(("systolic", field) for field in (2, 3, 16, 9, 31)), ("systolic-add", 5)]
)
def test_systolic_depth_is_linear(construction, field):
    options = {"construction": construction, "flag": True, "reduce": True}
    small, medium, large = (count(Spec(field, (n, 2 * n), **options)).toffoli_depth for n in (6, 12, 24))
    assert large - medium <= 2.1 * (medium - small)


@pytest.mark.parametrize("construction", ["paper-serial", "lean"])
@pytest.mark.parametrize("name", ["qasm3", "qsharp"])
def test_compact_files_stay_small(construction, name):
    spec = Spec(
        2, "4000x250000", construction=construction, flag=True, reduce=True, window=3999, inverse=True
    )
    assert len(dumps(spec, name, style="compact")) <= 50_000


@pytest.mark.parametrize("field", [2, 3, 4, 9])
@pytest.mark.parametrize("shape", [(2, 2), (3, 2), (4, 3), (5, 5), (8, 4), (17, 3), (12, 12)])
def test_parallel_circuit_keeps_to_the_papers_bounds(field, shape):
    rows = paper_bounds(Spec(field, shape, construction="paper-parallel"))
    assert len(rows) == (2 if field == 2 else 10)
    assert [row for row in rows if row.measured > min(row.closed_form, row.summed_steps)] == []


def test_closed_forms_that_fail():
    single_column = paper_bounds(Spec(3, "4x1", construction="paper-parallel"))
    failing = [
        (row.kind, row.metric, row.measured) for row in single_column if row.measured > row.closed_form
    ]
    assert failing == [(kind, "depth", 0) for kind in ("multiply_add", "controlled_add", "controlled_negate")]
    assert formulas.closed_forms(3, 2, 2)["controlled_add"].depth == 2
    assert formulas.summed_steps(3, 2, 2)["controlled_add"].depth == 6


def test_operations_are_measured_as_the_paper_counts_them():
    # With nothing to borrow, step 0 costs exactly what the paper's remark says.
    rows = paper_bounds(Spec(5, "6x4", construction="paper-parallel", pivots=1))
    measured = {
        kind: tuple(row.measured for row in rows if row.kind == kind)
        for kind in formulas.row_reduction(6, 4, 0)
    }
    assert measured == {
        "multiply_add": (36, 6),
        "invert": (12, 2),
        "controlled_add": (15, 5),
        "controlled_negate": (0, 0),
    }
    assert measured == formulas.row_reduction(6, 4, 0)


@pytest.mark.parametrize(("field", "m", "n"), [(2, 33, 33), (2, 70, 9), (5, 12, 12)])
def test_each_stage_keeps_to_its_proposition(field, m, n):
    spec, checked = Spec(field, (m, n), construction="paper-parallel"), 0
    for stage in stages(build(spec)):
        if stage.name == "pivoting":
            bound = formulas.pivoting(m, n, spec.field.bits, stage.column)
        elif stage.name == "labeling" and field == 2:
            bound = formulas.labeling(m - stage.column)
        elif stage.name == "reduction" and field == 2:
            bound = formulas.row_reduction(m, n, stage.column)["controlled_add"]
        else:
            continue
        assert count_gates(stage.circuit).toffoli <= bound.gates
        assert toffoli_depth(stage.circuit) <= bound.depth
        checked += 1
    assert checked >= n
