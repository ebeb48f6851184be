import json
import os
import pickle
from dataclasses import replace

import pytest

import ge_export as ge
from ge_export.jobs.estimation import EstimatorSettings
from ge_export.jobs.estimation.plot import draw_frontier
from ge_export.support.packages import import_qdk

SMALL = ("--field", 2, "--shape", "4x5", "--flag")
SPEC = ge.Spec(2, "4x5", flag=True)


def test_json_holds_the_figures_and_all_that_is_needed_to_cite_them(cli):
    status, out, _ = cli("estimate", *SMALL, "--json", "--qubit-model", "gate-us-e4", "--error-budget", 1e-3)
    record, costs = json.loads(out), ge.count(SPEC)
    assert status == 0
    assert record == ge.estimate(SPEC, qubit_model="gate-us-e4", error_budget=1e-3).as_dict()
    assert record["physical_qubits"] == min(point["physical_qubits"] for point in record["frontier"])
    assert record["runtime_ns"] == max(point["runtime_ns"] for point in record["frontier"])
    assert all(point["error"] <= 1e-3 for point in record["frontier"])
    assert (record["toffoli_depth"], record["options"]) == (costs.toffoli_depth, SPEC.options())
    settings = {"qubit_model": "gate-us-e4", "code": "surface", "error_budget": 1e-3, "max_distance": 25}
    settings |= {"factory": "round-based", "layout": "compute", "schedule": "serial", "repeat": 1}
    assert (record["settings"], record["estimator"], record["format_version"]) == (settings, "qdk.qre", 1)


def test_the_table_names_the_estimator_and_gives_our_depth(cli):
    _, out, _ = cli("estimate", *SMALL)
    result = ge.estimate(SPEC)
    for point in result.frontier:
        assert f"{point.physical_qubits:,}" in out and f"{point.runtime_ns:,}" in out
    for words in (
        "depth gains nothing",
        "readout",
        f"qdk.qre {result.estimator_version}",
        "error budget 0.01",
    ):
        assert words in out
    assert ["Toffoli", "depth", str(result.toffoli_depth)] in [line.split() for line in out.splitlines()]
    assert pickle.loads(pickle.dumps(result)) == result


def test_the_largest_preset_is_answered_and_its_depth_is_labelled_a_bound(cli):
    status, out, _ = cli("estimate", "--preset", "hqc-256")
    assert status == 0 and "Toffoli depth, upper bound" in out and "years" in out
    assert f"{ge.build(ge.Spec(preset='hqc-256')).qubits:,}" in out


def test_qdk_loads_the_logical_counts(cli, tmp_path):
    cli("estimate", *SMALL, "--logical-counts", tmp_path / "counts.json")
    record, costs = json.loads((tmp_path / "counts.json").read_text()), ge.count(SPEC)
    loaded = import_qdk("qdk.estimator").LogicalCounts(record)
    assert {key: n for key, n in loaded.items() if n} == {
        "numQubits": costs.qubits,
        "cczCount": costs.toffoli,
    }
    assert record.keys() - loaded.keys() == {"format_version", "version", "options"}


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_plots(cli, tmp_path, suffix, start):
    assert cli("estimate", *SMALL, "--plot", tmp_path / f"plot.{suffix}")[0] == 0
    assert (tmp_path / f"plot.{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("format", "style"),
    [
        ("qasm3", "flat"),
        ("qasm3", "compact"),
        ("qasm2", None),
        ("qir", None),
        ("qir-bc", None),
        ("qsharp", None),
    ],
)
def test_a_runnable_file_gets_the_estimate_of_its_options(tmp_path, format, style):
    (file,) = ge.export(SPEC, tmp_path, format=format, style=style, input=[[1, 0, 1, 1, 0]] * 4)
    assert ge.estimate(file.path) == ge.estimate(SPEC)


def test_a_files_own_gates_count_and_not_its_record(cli, tmp_path):
    lines = ge.dumps(SPEC, style="flat").splitlines(keepends=True)
    lines.remove(next(line for line in lines if line.startswith("ccx")))
    (tmp_path / "edited.qasm").write_text("".join(lines))
    record = json.loads(cli("estimate", tmp_path / "edited.qasm", "--json")[1])
    assert record["logical_counts"]["cczCount"] == ge.count(SPEC).toffoli - 1


def test_loops_that_cannot_be_counted_are_refused(cli, tmp_path):
    (tmp_path / "loops.qasm").write_text(
        'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[3] q;\n'
        "for int i in [0:1000000000000] { for int j in [0:i] { ccx q[0], q[1], q[2]; } }\n"
    )
    status, _, err = cli("estimate", tmp_path / "loops.qasm")
    assert status == 2 and "loops.qasm" in err and "limit" in err


def test_the_input_is_never_overwritten(cli, tmp_path):
    ge.export(SPEC, file := tmp_path / "f.qasm")
    ge.export(SPEC, project := tmp_path / "project", format="qsharp-project")
    for source, output in ((file, file), (tmp_path / "*.qasm", file), (project, project / "qsharp.json")):
        before = output.read_bytes()
        status, _, err = cli("estimate", source, "--logical-counts", output)
        assert (status, "would overwrite the input" in err, output.read_bytes()) == (2, True, before)


def test_the_parallel_schedule_trades_qubits_for_time_and_says_whose_it_is(cli):
    spec = ge.Spec(2, "8x8", construction="systolic")
    serial, parallel = ge.estimate(spec), ge.estimate(spec, schedule="parallel")
    for point in parallel.frontier:
        assert point.runtime_ns == 3 * (5 * 8 - 6) * 350 * point.code_distance < serial.runtime_ns
        assert point.factory_qubits > serial.frontier[0].factory_qubits
    options = ("estimate", "--field", 2, "--shape", "8x8", "--schedule")
    for more in ((), ("--json",)):
        assert "own optimistic model" in cli(*options, "parallel", *more)[1]
        assert "optimistic" not in cli(*options, "serial", *more)[1]
    assert "own optimistic model" in draw_frontier(parallel).get_supxlabel()


def test_a_parallel_estimate_from_a_bound_says_so():
    costs = replace(ge.count(SPEC), toffoli_depth=None, toffoli_depth_upper_bound=40)
    result = ge.estimate(costs, schedule="parallel")
    assert result.runtime_ns == 3 * 40 * 350 * result.frontier[0].code_distance
    assert "upper bound" in result.own_model


def test_repeats_reach_the_output(cli):
    record = json.loads(cli("estimate", *SMALL, "--repeat", "2^70", "--json")[1])
    toffolis = 2**70 * ge.count(SPEC).toffoli
    assert (record["settings"]["repeat"], record["logical_counts"]["cczCount"]) == (2**70, toffolis)
    assert record["runtime_ns"] == 3 * toffolis * 350 * record["frontier"][0]["code_distance"]
    assert "2^70 runs" in cli("estimate", *SMALL, "--repeat", "2**70")[1]


@pytest.mark.filterwarnings("ignore::ge_export.ConsumerWarning")
@pytest.mark.parametrize(("gates", "schedule"), [("toffoli", "serial"), ("clifford+t", "parallel")])
def test_costs_circuits_specs_and_files_agree(tmp_path, gates, schedule):
    plain, options = ge.Spec(5, "2x2"), {"gates": gates, "uncompute": "measure"}
    spec = plain.replace(**options)
    costs, expected = ge.count(spec), ge.estimate(spec, schedule=schedule)
    sent = [expected.logical_counts[key] for key in ("cczCount", "tCount", "measurementCount")]
    assert sent == [costs.toffoli, costs.t_count or 0, costs.measurements] and costs.measurements
    assert ge.estimate(plain, schedule=schedule, **options) == expected
    (file,) = ge.export(spec, tmp_path / "f.qasm")
    for source in (costs, ge.build(spec), file.path):
        found = ge.estimate(source, schedule=schedule, name="mine")
        assert (found.frontier, found.title) == (expected.frontier, "mine")


@pytest.mark.parametrize("change", [{"toffoli": -1}, {"qubits": 0}, {"toffoli": 1.5}])
def test_impossible_costs_are_refused(change):
    with pytest.raises(ge.InputError, match="whole number"):
        ge.estimate(replace(ge.count(SPEC), **change))


def test_somebody_elses_clifford_t_file(cli, tmp_path):
    (path := tmp_path / "theirs.qasm").write_text(
        'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg a[3];\ncreg c[3];\n'
        + "h a[0]; t a[0]; cx a[0],a[1]; tdg a[1]; s a[2]; ccx a[0],a[1],a[2]; t a;\n" * 20
        + "measure a -> c;\n"
    )
    for options, expected in (((), [20, 100, 0]), (("--gates", "clifford+t"), [0, 240, 0])):
        record = json.loads(cli("estimate", path, "--json", *options)[1])
        assert [
            record["logical_counts"][key] for key in ("cczCount", "tCount", "measurementCount")
        ] == expected
        assert record["name"].startswith("theirs.qasm")


def test_a_frontier_of_one_point_is_drawn_as_its_parts():
    result = ge.estimate(SPEC, repeat=10**9)
    result = replace(result, frontier=result.frontier[:1])
    assert sum(bar.get_width() for bar in draw_frontier(result).axes[0].patches) == result.physical_qubits


def test_a_composed_circuit_is_estimated():
    once = ge.build(SPEC)
    twice = ge.estimate(type(once)(once.registers, once.body + once.inverse().body))
    assert (twice.spec, twice.toffoli) == (None, 2 * ge.count(SPEC).toffoli)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((), "no field was given"),
        (("missing.qasm",), "missing.qasm"),
        (("a.qasm", "--field", 2), "both a file and --field"),
        (("--field", 2, "--shape", "1x1"), "no Toffoli gates"),
        ((*SMALL, "--qubit-model", "gate-ns-e5"), "Did you mean"),
        ((*SMALL, "--code", "steane"), "Allowed: surface, three-aux"),
        ((*SMALL, "--code", "three-aux"), "does not run on qubit model 'gate-ns-e4'"),
        *(((*SMALL, "--error-budget", budget), "above 0 and below 1") for budget in (0, 1, "nan")),
        ((*SMALL, "--max-distance", 8), "odd number from 3 to 125"),
        ((*SMALL, "--max-distance", 3, "--error-budget", 1e-9), "--max-distance"),
        *(((*SMALL, "--repeat", n), "whole number from 1") for n in (0, 1.5, "2^999", "2^-1", "9" * 5000)),
        ((*SMALL, "--repeat", "2^500", "--max-distance", 25), "lower --repeat"),
        ((*SMALL, "--repeat", "2^70", "--logical-counts", os.devnull), "64-bit"),
        ((*SMALL, "--repeat", "2^70", "--factory", "gsj24"), "--factory round-based"),
        ((*SMALL, "--schedule", "paralel"), "Did you mean 'parallel'"),
        ((*SMALL, "--factory", "litinski19", "--qubit-model", "majorana-e6"), "qre has no factory"),
        ((*SMALL, "--layout", "memory", "--schedule", "parallel"), "no parallel schedule"),
        (("--preset", "bike-1", "--layout", "memory"), "at most 1,000,000 gates"),
        ((*SMALL, "--plot", "a.svg", "--logical-counts", "a.svg"), "two outputs"),
        ((*SMALL, "--plot", "frontier.jpg"), "Allowed: .pdf, .svg, .png"),
    ],
)
def test_bad_input_gets_one_line(cli, arguments, words):
    status, out, err = cli("estimate", *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1) and words in err


@pytest.mark.parametrize(
    "options",
    [
        {"error_budgets": 0.1},
        {"error_budget": "0.1"},
        {"error_budget": True},
        {"qubit_model": []},
        {"code": []},
    ],
)
def test_settings_from_a_sweep_file_are_checked(options):
    with pytest.raises(ge.InputError):
        EstimatorSettings.from_options(options)


def test_the_parallel_headline_does_not_depend_on_the_limit_on_distance():
    costs = ge.count(ge.Spec(2, "32x32", construction="systolic-add"))
    results = [ge.estimate(costs, schedule="parallel", repeat="2^30", max_distance=d) for d in (None, 25, 55)]
    assert len({result.frontier[0] for result in results}) == 1
    assert "mean layer" in str(results[0])


def test_a_serial_headline_at_the_limit_on_distance_moves_on_or_says_so():
    costs = ge.count(ge.Spec(2, "2x2"))
    usual, low, high = (ge.estimate(costs, repeat="2^40", max_distance=d) for d in (None, 25, 55))
    assert usual.physical_qubits == high.physical_qubits < low.physical_qubits
    assert ["largest distance tried" in str(each) for each in (usual, low)] == [False, True]


@pytest.mark.parametrize("gates", ["toffoli", "clifford+t"])
def test_a_parallel_machine_makes_the_states_of_every_run(gates):
    costs = ge.count(ge.Spec(2, "8x8", construction="systolic", gates=gates))
    factor = 1000
    figures = {name: getattr(costs, name) for name in ("toffoli", "toffoli_depth", "t_count", "t_depth")}
    longer = replace(costs, **{name: value and factor * value for name, value in figures.items()})
    repeated = ge.estimate(costs, schedule="parallel", repeat=factor)
    assert repeated.frontier == ge.estimate(longer, schedule="parallel").frontier


@pytest.mark.parametrize(
    ("options", "warns"),
    [
        (("2^30",), False),
        (("2^40",), True),
        (("2^40", "--schedule", "parallel"), True),
        (("2^20.67",), False),
    ],
)
def test_counts_on_which_qre_would_wrap_come_with_a_warning(cli, tmp_path, options, warns):
    circuit = ("--field", 2, "--shape", "32x32", "--construction", "systolic-add")
    status, _, err = cli("estimate", *circuit, "--logical-counts", tmp_path / "f.json", "--repeat", *options)
    assert (status, "2^64 ns" in err) == (0, warns)


def test_an_estimate_prints_as_its_command_and_escapes_its_name(cli):
    assert cli("estimate", *SMALL)[1] == f"{ge.estimate(SPEC)}\n"
    page = ge.estimate(SPEC, name="<b>mine")._repr_html_()
    assert "&lt;b&gt;mine" in page and "<table>" in page
