"""The paper's bounds at points where they are easy to work out, so that none can be loosened unnoticed."""

from math import log2

import pytest

import ge_export as ge
from ge_export.constructions.bounds import formulas

COUNT, DEPTH = 2.185, 3.121  # The paper's kappas.


def close(bounds):
    return {kind: pytest.approx(bound) for kind, bound in bounds.items()}


def test_tables():
    labeling = 192 * DEPTH * log2(5)
    assert formulas.closed_forms(4, 4, 1) == close({"toffoli": (1128 * COUNT + 66, labeling + 57)})
    assert formulas.closed_forms(4, 4, 4) == close(
        {
            "toffoli": (1288 * COUNT + 157, labeling + 32 * DEPTH + 78),
            "multiply_add": (56, 22),
            "invert": (20, 8),
            "controlled_add": (29, 19),
            "controlled_negate": (10, 8),
        }
    )


def test_propositions():
    assert formulas.multi_controlled_not(4) == pytest.approx((16 * COUNT, 8 * DEPTH))
    assert formulas.labeling(4) == pytest.approx((240 * COUNT, 24 * DEPTH * log2(5)))
    assert formulas.pivoting(8, 4, 2, 0) == (63, 27)
    assert formulas.pivoting(9, 4, 2, 1) == (98, 15)
    assert formulas.row_reduction(9, 5, 1) == {
        "multiply_add": (96, 8),
        "invert": (16, 2),
        "controlled_add": (84, 16),
        "controlled_negate": (42, 4),
    }


def test_sum_over_steps():
    # One step: labeling and testing 4 entries for zero, each done and undone; pivoting, and its undoing.
    toffoli = 2 * (240 + 4 * 2) * COUNT + 9 + 9, 2 * (24 * log2(5) + 1) * DEPTH + 6 + 6
    assert formulas.summed_steps(4, 1, 2)["toffoli"] == pytest.approx(toffoli)
    assert formulas.summed_steps(4, 3, 2)["multiply_add"] == (16 + 12, 4 + 4)


def test_rows_show_these_bounds_in_any_gate_set():
    spec = ge.Spec(5, "4x4", construction="paper-parallel")
    rows = ge.paper_bounds(spec)
    closed, summed = formulas.closed_forms(4, 4, 3), formulas.summed_steps(4, 4, 3)
    assert [row.closed_form for row in rows] == [value for bound in closed.values() for value in bound]
    assert [row.summed_steps for row in rows] == [value for kind in closed for value in summed[kind]]
    assert ge.paper_bounds(spec.replace(gates="clifford+t", uncompute="measure")) == rows


@pytest.mark.parametrize("arguments", [{"spec": "4x4"}, {"spec": ge.Spec(2, "4x4"), "depth": "fast"}])
def test_misuse_is_refused(arguments):
    with pytest.raises(ge.InputError):
        ge.paper_bounds(**arguments)
