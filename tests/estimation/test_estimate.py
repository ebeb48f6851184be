import json
import pickle

import pytest

import ge_export as ge
from ge_export.estimation import EstimatorSettings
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
    assert (record["settings"], record["estimator"], record["format_version"]) == (settings, "qdk.qre", 1)


def test_the_table_names_the_estimator_and_gives_our_depth(cli):
    _, out, _ = cli("estimate", *SMALL)
    result = ge.estimate(SPEC)
    for point in result.frontier:
        assert f"{point.physical_qubits:,}" in out and f"{point.runtime_ns:,}" in out
    for words in ("ignores depth", "readout", f"qdk.qre {result.estimator_version}", "error budget 0.01"):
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
        ((*SMALL, "--max-distance", 8), "odd number from 3 to 75"),
        ((*SMALL, "--max-distance", 3, "--error-budget", 1e-9), "--max-distance"),
        ((*SMALL, "--plot", "frontier.jpg"), "Allowed: .png, .svg, .pdf"),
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
