"""The baselines' costs, against figures measured on their authors' code or on independent rebuilds."""

import pytest

from ge_export.constructions.baselines import BASELINES
from ge_export.engine import count_gates
from ge_export.engine.depth import depths
from ge_export.errors import InputError, LimitError
from ge_export.ir.lowering import lower
from tests.constructions.checks import toffoli_depth
from tests.engine.depth.declared_lags import false_lags

SHAPES = [(4, 4), (8, 8), (16, 16), (32, 32), (64, 64), (32, 16)]
# Qubits, Toffolis and Toffoli depth for each of the shapes.
KNOWN = {
    "esser": [
        (19, 78, 55),
        (71, 1204, 623),
        (271, 18120, 6903),
        (1055, 277264, 73047),
        (4159, 4320288, 739377),
        (543, 94280, 23243),
    ],
    "perriello": [(22, 38, 18), (92, 364, 70), (376, 3160, 270), (1520, 26288, 1054), (6112, 214368, 4158)],
    "perriello-forward": [
        (22, 34, 17),
        (92, 308, 55),
        (376, 2600, 179),
        (1520, 21328, 619),
        (6112, 172704, 2267),
        (888, 6696, 421),
    ],
    "bonnetain-jaques": [
        (42, 80, 20),
        (164, 576, 44),
        (648, 4352, 92),
        (2576, 33792, 188),
        (10272, 266240, 380),
        (920, 8704, 124),
    ],
}
CELLS = [(name, *cell) for name, cells in KNOWN.items() for cell in zip(SHAPES, cells, strict=False)]
CELLS += [("perriello", (16, 32), (632, 8920, 302)), ("bonnetain-jaques", (134, 48), (9998, 315168, 456))]


@pytest.mark.parametrize(("name", "shape", "expected"), CELLS)
def test_known_figures(name, shape, expected):
    circuit = BASELINES[name](*shape).circuit()
    assert (circuit.qubits, count_gates(circuit).toffoli, toffoli_depth(circuit)) == expected


@pytest.mark.parametrize("name", BASELINES)
@pytest.mark.parametrize("shape", [(1, 1), (1, 3), (2, 2), (3, 9), (9, 9), (9, 2), (17, 20), (19, 14)])
def test_depth_bounds_are_never_below_the_depths(name, shape):
    if name == "perriello" and shape[0] > shape[1]:
        shape = shape[::-1]
    baseline = BASELINES[name](*shape)
    circuit = baseline.circuit()
    assert false_lags(circuit) == false_lags(circuit.inverse()) == []
    for lowered in (circuit, lower(circuit.inverse(), gates="clifford+t", uncompute="measure")):
        bounds = baseline.depth_bounds(lowered)
        assert all(bounds[kind] >= depth.exact for kind, depth in depths(lowered).items())


def test_only_essers_trees_are_ands():
    t_counts = {}
    for name, baseline in BASELINES.items():
        circuit = baseline(6, 6).circuit()
        t_counts[name] = (
            count_gates(lower(circuit, gates="clifford+t")).t_count / count_gates(circuit).toffoli
        )
    assert 4 < t_counts.pop("esser") < 5.5
    assert set(t_counts.values()) == {7}


@pytest.mark.parametrize(
    ("name", "size", "slack"),
    [
        ("esser", 48, 1.3),
        ("perriello", 200, 1.3),
        ("perriello-forward", 200, 1.4),
        ("bonnetain-jaques", 64, 1),
    ],
)
def test_depth_bound_is_fair(name, size, slack):
    baseline = BASELINES[name](size, size + 1)
    circuit = baseline.circuit()
    assert 1 <= baseline.depth_bounds(circuit)["toffoli"] / toffoli_depth(circuit) <= slack


@pytest.mark.parametrize(("m", "s"), [(768, 1), (12323, 12323)])
def test_cryptographic_shapes_match_the_closed_forms(m, s):
    counts = count_gates(BASELINES["perriello"](m, m + s).circuit())
    assert (counts.toffoli, counts.cnot) == (m * (m - 1) * (5 * m - 1 + 9 * s) // 6, m * (m - 1) // 2)
    assert count_gates(BASELINES["bonnetain-jaques"](m, m + s).circuit()).toffoli == (m + s) * m * (m + 1)


def test_unsupported_shapes_are_refused():
    with pytest.raises(InputError, match="32x16"):
        BASELINES["perriello"](32, 16).circuit()
    with pytest.raises(LimitError, match="pairs of rows"):
        BASELINES["esser"](12323, 24646).circuit()
