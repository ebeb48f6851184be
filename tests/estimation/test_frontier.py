"""Our route through qdk.qre against its own route from LogicalCounts."""

import functools
from dataclasses import replace

import pytest

from ge_export.errors import InputError, LimitError
from ge_export.estimation import EstimatorSettings, find_frontier
from ge_export.estimation.hardware import hardware
from ge_export.estimation.settings import CODES, QUBIT_MODELS
from ge_export.support.packages import import_qdk

PAIRS = [(name, code) for name, model in QUBIT_MODELS.items() for code in model.codes]


@pytest.fixture(scope="module")
def plain_qre(tmp_path_factory):
    qre, models = import_qdk("qdk.qre"), import_qdk("qdk.qre.models")
    application = import_qdk("qdk.qre.application").QSharpApplication
    logical_counts = import_qdk("qdk.estimator").LogicalCounts
    factory = functools.partial(models.RoundBasedFactory.q, cache_dir=tmp_path_factory.mktemp("factories"))

    def run(qubits, toffolis, settings):
        code = getattr(models, CODES[settings.code]).q()
        table = qre.estimate(
            application(logical_counts({"numQubits": qubits, "cczCount": toffolis})),
            getattr(models, settings.model.architecture)(**settings.model.parameters),
            code * factory(code_query=code),
            qre.PSSPC.q(num_ts_per_rotation=20, ccx_magic_states=False) * qre.LatticeSurgery.q(),
            max_error=settings.error_budget,
            use_graph=False,
        )
        return sorted(table, key=lambda row: row.qubits)

    return run


def assert_same(frontier, rows):
    assert [(p.physical_qubits, p.runtime_ns) for p in frontier] == [(r.qubits, r.runtime) for r in rows]
    assert [p.error for p in frontier] == pytest.approx([r.error for r in rows], rel=1e-12)
    assert [p.factories for p in frontier] == [f.copies for r in rows for f in r.factories.values()]


@pytest.mark.parametrize(("model", "code"), PAIRS)
def test_every_model_agrees_with_plain_qre(plain_qre, model, code):
    settings = EstimatorSettings(model, code)
    assert_same(find_frontier(39, 513, settings)[0], plain_qre(39, 513, settings))


@pytest.mark.parametrize(
    ("qubits", "toffolis", "budget"),
    [
        (3, 1, 0.01),
        (8, 7, 0.5),
        (50, 10**5, 1e-6),
        (300, 10**4, 1e-3),
        (4159, 10**9, 0.01),
        (999, 10**14, 0.1),
    ],
)
def test_sizes_and_budgets_agree_with_plain_qre(plain_qre, qubits, toffolis, budget):
    settings = EstimatorSettings(error_budget=budget)
    frontier, used = find_frontier(qubits, toffolis, settings)
    assert used.max_distance == 25
    assert_same(frontier, plain_qre(qubits, toffolis, settings))


def test_runtime_past_64_bits_is_exact(plain_qre):
    slow, toffolis = EstimatorSettings("gate-us-e4"), 10**13
    frontier, _ = find_frontier(100, toffolis, slow)
    for point in frontier:
        assert point.runtime_ns == 3 * toffolis * point.code_distance * 600_000 > 2**64
    assert all(row.runtime < 2**64 for row in plain_qre(100, toffolis, slow))


def test_frontier_past_64_bits_is_that_of_a_faster_clock(plain_qre, monkeypatch):
    slow = QUBIT_MODELS["gate-us-e4"]
    parameters = {**slow.parameters, "gate_time": 1, "measurement_time": 1}
    monkeypatch.setitem(QUBIT_MODELS, "fast", replace(slow, parameters=parameters))
    rows = [
        replace(r, runtime=r.runtime * 100_000) for r in plain_qre(100, 10**13, EstimatorSettings("fast"))
    ]
    assert_same(find_frontier(100, 10**13, EstimatorSettings("gate-us-e4"))[0], rows)


def test_billions_of_qubits_follow_the_surface_code_formulas():
    qubits, toffolis = 8 * 10**10, 10**15
    (point, *_), used = find_frontier(qubits, toffolis, EstimatorSettings())
    tiles, distance = 2 * qubits + 800_000 + 1, point.code_distance
    assert 25 < distance <= used.max_distance
    assert point.physical_qubits - point.factory_qubits == tiles * (2 * distance**2 - 1)
    assert point.runtime_ns == 3 * toffolis * 350 * distance > 2**64
    assert 3 * toffolis * tiles * 0.03 * 0.01 ** ((distance + 1) // 2) <= point.error * (1 + 1e-9) <= 0.01


@pytest.mark.parametrize(
    ("qubits", "toffolis", "what"),
    [(10, 2**61, "Toffolis"), (10, 2**62, "Toffolis"), (10, 2**64, "Toffolis"), (2**50, 10, "qubits")],
)
def test_what_would_overflow_is_refused(qubits, toffolis, what):
    with pytest.raises(LimitError, match=f"too many {what}"):
        find_frontier(qubits, toffolis, EstimatorSettings())


def test_no_toffolis_is_refused():
    with pytest.raises(InputError, match="no Toffoli gates"):
        find_frontier(5, 0, EstimatorSettings())


def test_an_empty_result_names_a_budget_that_works(capsys):
    with pytest.raises(InputError, match=r"--error-budget to .*--max-distance.*--qubit-model") as caught:
        find_frontier(39, 513, EstimatorSettings(error_budget=1e-6, max_distance=5))
    budget = float(str(caught.value).split("--error-budget to ")[1].split(",")[0])
    assert find_frontier(39, 513, EstimatorSettings(error_budget=budget, max_distance=5))[0]
    assert capsys.readouterr().out == ""


def test_factories_use_the_chosen_distances():
    best = [
        min(f.expect_error_rate() for f in hardware("gate-ns-e4", "surface", d).factories) for d in (5, 25)
    ]
    assert best[1] < best[0]
