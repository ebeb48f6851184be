"""Our route through qdk.qre against its own route from LogicalCounts."""

import functools
from dataclasses import replace

import pytest

import ge_export as ge
from ge_export.errors import InputError, LimitError
from ge_export.jobs.estimation import EstimatorSettings
from ge_export.jobs.estimation.frontier import search
from ge_export.jobs.estimation.hardware import hardware
from ge_export.jobs.estimation.layout import Workload
from ge_export.jobs.estimation.settings import CODES, FACTORIES, QUBIT_MODELS
from ge_export.support.packages import import_qdk

PAIRS = [(name, code) for name, model in QUBIT_MODELS.items() for code in model.codes]


def find_frontier(qubits, toffolis, settings):
    return search([Workload(qubits, toffolis, toffoli_depth=toffolis)], settings)


@pytest.fixture(scope="module")
def plain_qre(tmp_path_factory):
    qre, models = import_qdk("qdk.qre"), import_qdk("qdk.qre.models")
    application = import_qdk("qdk.qre.application").QSharpApplication
    logical_counts = import_qdk("qdk.estimator").LogicalCounts
    factory = functools.partial(models.RoundBasedFactory.q, cache_dir=tmp_path_factory.mktemp("factories"))

    def run(qubits, toffolis, settings, **counts):
        code = getattr(models, CODES[settings.code]).q(
            distance=[*range(3, (settings.max_distance or 25) + 1, 2)]
        )
        cultivation = models.GSJ24Factory.q()
        factories = {
            "round-based": factory(code_query=code),
            "litinski19": models.Litinski19Factory.q(),
            "gsj24": cultivation,
            "gsj24-ccx": models.GSJ24CCXFactory.q(source=code * cultivation) if toffolis else cultivation,
        }[settings.factory]
        ccx_states = settings.factory == "gsj24-ccx"
        if ccx_states and toffolis and counts.get("tCount"):
            factories = factories * cultivation
        table = qre.estimate(
            application(logical_counts({"numQubits": qubits, "cczCount": toffolis, **counts})),
            getattr(models, settings.model.architecture)(**settings.model.parameters),
            code * factories,
            qre.PSSPC.q(num_ts_per_rotation=20, ccx_magic_states=ccx_states) * qre.LatticeSurgery.q(),
            max_error=settings.error_budget,
            use_graph=False,
        )
        return sorted(table, key=lambda row: row.qubits)

    return run


def assert_same(frontier, rows, ties=False):
    """With `ties`, machines of one size and runtime differ in error, and qre keeps any one of them."""
    assert [(p.physical_qubits, p.runtime_ns) for p in frontier] == [(r.qubits, r.runtime) for r in rows]
    assert all(p.error <= r.error * (1 + 1e-12) for p, r in zip(frontier, rows, strict=True))
    assert ties or [p.error for p in frontier] == pytest.approx([r.error for r in rows], rel=1e-12)
    assert [p.factories for p in frontier] == [sum(f.copies for f in r.factories.values()) for r in rows]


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


@pytest.mark.parametrize(("toffolis", "repeat"), [(2**61, 1), (2**62, 1), (2**64, 1), (10**8, 2**70)])
def test_counts_past_64_bits_follow_the_surface_code_formulas(toffolis, repeat):
    (point, *_), _ = find_frontier(50, toffolis, EstimatorSettings(repeat=repeat))
    cycles, distance = 3 * toffolis * repeat, point.code_distance
    assert point.runtime_ns == cycles * 350 * distance
    assert point.physical_qubits - point.factory_qubits == 121 * (2 * distance**2 - 1)
    assert cycles * 121 * 0.03 * 0.01 ** ((distance + 1) // 2) <= point.error * (1 + 1e-9) <= 0.01


def test_repeating_is_a_longer_circuit(plain_qre):
    frontier, _ = find_frontier(39, 513, EstimatorSettings(repeat="10^6"))
    assert_same(frontier, plain_qre(39, 513 * 10**6, EstimatorSettings()))


def test_too_many_qubits_are_refused():
    with pytest.raises(LimitError, match="too many qubits"):
        find_frontier(2**50, 10, EstimatorSettings())


@pytest.mark.parametrize("factory", FACTORIES)
@pytest.mark.parametrize(("toffolis", "t_gates", "measurements"), [(500, 0, 0), (0, 3000, 70), (500, 41, 7)])
def test_factories_t_gates_and_measurements_agree_with_plain_qre(
    plain_qre, factory, toffolis, t_gates, measurements
):
    settings = EstimatorSettings(factory=factory, max_distance=11)
    frontier, _ = search([Workload(39, toffolis, t_gates, measurements)], settings)
    rows = plain_qre(39, toffolis, settings, tCount=t_gates, measurementCount=measurements)
    assert_same(frontier, rows, ties=factory.startswith("gsj24"))


def test_the_memory_layout_agrees_with_plain_qre():
    qre, models = import_qdk("qdk.qre"), import_qdk("qdk.qre.models")
    ids = import_qdk("qdk.qre.instruction_ids")
    spec = ge.Spec(2, "12x12", construction="lean")
    trace = qre.Trace(ge.build(spec).qubits)
    operations = [(ids.PAULI_X, 1), (ids.CX, 2), (ids.CCX, 3), (ids.SWAP, 2), (ids.CSWAP, 3)]
    for chunk in ge.gate_chunks(ge.build(spec)):
        for kind, *qubits in chunk.tolist():
            trace.add_operation(operations[kind][0], qubits[: operations[kind][1]])

    class Listed(qre.Application[None]):
        def get_trace(self, parameters: None = None):
            return trace

    code = models.SurfaceCode.q(distance=[3, 5, 7, 9, 11])
    table = qre.estimate(
        Listed(),
        models.GateBased(gate_time=50, measurement_time=100),
        code * models.Litinski19Factory.q() * models.TwoDimensionalYokedSurfaceCode.q(source=code),
        qre.DynamicMemoryCompute.q()
        * qre.PSSPC.q(num_ts_per_rotation=20, ccx_magic_states=False)
        * qre.LatticeSurgery.q(),
        max_error=0.01,
        use_graph=False,
    )
    frontier = ge.estimate(spec, layout="memory", factory="litinski19", max_distance=11).frontier
    assert_same(frontier, sorted(table, key=lambda row: row.qubits))
    assert frontier[0].stored_qubits > 0 == frontier[-1].stored_qubits


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("layout._tiles", lambda qubits: 2 * qubits),
        ("layout._CYCLES_PER_TOFFOLI", 2),
        ("layout._T_STATES_PER_TOFFOLI", 7),
        ("machine._divide_up", lambda a, b: a // b + 2),
    ],
)
@pytest.mark.parametrize(("qubits", "repeat"), [(39, 1), (10**9, 2**70)])
def test_formulas_that_differ_from_qres_are_noticed(monkeypatch, name, wrong, qubits, repeat):
    monkeypatch.setattr(f"ge_export.jobs.estimation.{name}", wrong)
    with pytest.raises(InputError, match="otherwise than this ge-export expects"):
        find_frontier(qubits, 513, EstimatorSettings(repeat=repeat))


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
