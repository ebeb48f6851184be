"""The oracle command's lists, tables, plots and estimates."""

import csv
import io
import json
import math
from pathlib import Path

import pytest

import ge_export as ge
from ge_export.jobs.attacks.plot import draw_attacks
from ge_export.jobs.attacks.pricing import Priced
from ge_export.jobs.attacks.request import OracleRequest
from ge_export.oracles import minrank_oracle, prange_oracle
from ge_export.spec.oracles import ORACLES

FILES = Path(__file__).parents[2] / "formats/matrices/files"
CODE = ("oracle", "prange", "--length", 120, "--dimension", 80, "--weight", 8)
PRESETS = ("oracle", "minrank", "--preset", "mirith-1a,mirath-1a", "--maxdepth", "2^20", "--maxdepth", "2^40")


def test_each_limit_has_its_own_circuit_and_the_first_stands_at_the_top(cli):
    record = json.loads(cli(*CODE, "--maxdepth", "2^10,none", "--json")[1])
    for entry, limit in zip(record["attacks"], ("2^10", None), strict=True):
        oracle = prange_oracle(length=120, dimension=80, weight=8, maxdepth=limit)
        assert entry.items() >= (oracle.attack(limit).as_dict() | oracle.picked).items()
        assert entry["iteration"]["gates"] == oracle.costs.gates
    first, second = record["attacks"]
    assert first["unknowns"] < second["unknowns"]
    assert [record[key] for key in ("log2_gates", "success_probability", "iteration")] == [
        first[key] for key in ("log2_gates", "success_probability", "iteration")
    ]
    limits = [each["log2_maxdepth"] for each in json.loads(cli(*CODE, "--json")[1])["attacks"]]
    assert limits == [None, 40, 64, 96]


def test_an_estimate_says_what_it_is_of_and_prices_a_whole_run(cli):
    options = (*CODE, "--maxdepth", "2^12", "--estimate")
    record = json.loads(cli(*options, "--json")[1])
    (entry,) = record["attacks"]
    costs = prange_oracle(length=120, dimension=80, weight=8, maxdepth="2^12").costs
    iterations = round(2 ** entry["log2_iterations"])
    assert iterations > 1 and entry["log2_machines"] == entry["log2_runs"]
    assert record["estimate"]["runtime_ns"] == ge.estimate(costs).runtime_ns
    assert entry["estimate"]["runtime_ns"] == ge.estimate(costs, repeat=iterations).runtime_ns
    text = cli(*options)[1]
    assert text.index("one Grover iteration, not of the whole attack") < text.index("side by side")


def test_a_run_that_no_machine_can_make_is_a_result(cli):
    options = ("--maxdepth", "2^64", "--estimate", "--max-distance", 15)
    status, out, _ = cli("oracle", "minrank", "--preset", "mirith-1a", *options)
    assert status == 0 and "no machine meets error budget" in out


def test_tables_have_a_row_for_each_preset_and_limit(cli, tmp_path):
    records = json.loads(cli(*PRESETS, "--json", "--table", tmp_path / "t.csv")[1])["oracles"]
    rows = list(csv.DictReader(io.StringIO((tmp_path / "t.csv").read_text())))
    entries = [(record["preset"], entry) for record in records for entry in record["attacks"]]
    assert len(rows) == 4
    for row, (preset, entry) in zip(rows, entries, strict=True):
        assert (row["preset"], int(row["qubits"])) == (preset, entry["iteration"]["qubits"])
        assert float(row["log2_gates"]) == entry["log2_gates"]
    assert entries[3][1]["published"] == {"Mirath's specification": 144, "NIST 2016": 130, "NIST 2022": 117}
    for suffix, bar in ((".md", " | "), (".tex", " & ")):
        assert cli(*PRESETS[:3], "mirath-1a", *PRESETS[-2:], "--table", tmp_path / f"t{suffix}")[0] == 0
        text = (tmp_path / f"t{suffix}").read_text()
        assert f"{bar}{entries[3][1]['log2_gates']:.2f}{bar}" in text and f"{bar}144.00{bar}130.00" in text
        assert "a cost model" in text and "not a scheme's security" in text and "every loading gate" in text


def test_a_bound_stays_labelled_in_every_form(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(
        OracleRequest, "build", lambda self, _: minrank_oracle(**dict(self.given), depth="bound")
    )
    command = ("oracle", "minrank", "--field", 2, "--shape", "12x12", "--matrices", 60, "--at-most", 4)
    marks = {"t.txt": "<=", "t.md": "≤ ", "t.tex": "$\\le$\\,", "t.svg": "upper bound"}
    for name, mark in marks.items():
        option = "--plot" if name == "t.svg" else "--table"
        record = json.loads(cli(*command, "--maxdepth", "2^16", "--json", option, tmp_path / name)[1])
        figure = "" if option == "--plot" else f"{record['log2_gates']:.2f}"
        assert record["gates_are_upper_bound"] and mark + figure in (tmp_path / name).read_text()


def test_the_plot_has_our_figures_the_published_ones_and_nists():
    requests = [
        OracleRequest.of("minrank", {"preset": "mirath-1a", "maxdepth": 2**bits}) for bits in (40, 20)
    ]
    limits = [Priced(request, request.build()) for request in requests]
    (axes,) = draw_attacks([limits]).axes
    lines = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
    assert lines["ge-export, MinRank"] == [
        [20, limits[1].attack.log2_gates],
        [40, limits[0].attack.log2_gates],
    ]
    assert lines["Mirath's specification"] == [[40, 144], [64, 120]]
    assert {math.fsum(point) for point in lines["NIST's threshold, 2022"]} == {157}


def test_rank_oracles_share_a_table(cli, tmp_path):
    command = (
        "oracle",
        "rank",
        "--preset",
        "mirith-1a,mirath-1b",
        "--at-most",
        4,
        "--table",
        tmp_path / "t.md",
    )
    records = json.loads(cli(*command, "--json")[1])["oracles"]
    lines = (tmp_path / "t.md").read_text()
    assert (
        all(f"| {each['qubits']:,} | {each['toffoli']:,} |" in lines for each in records)
        and len(records) == 2
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--format", "csv", "-o", "m.csv"), "'csv' is unknown"),
        (("-o", "table.tex"), "table.tex"),
        (("--table", "t.xlsx"), ".tex"),
        (("--plot", "p.jpg"), ".pdf"),
        (("--maxdepth", "0"), "from 1 to 2^999"),
        (("--maxdepth", "2^40,2^64", "-o", "a.qs"), "takes one circuit"),
        (("--preset", "hqc-1", "-o", "a.qs"), "takes one circuit"),
        (("--estimate", "--qubit-model", "gate"), "qubit model"),
        (("--table", "t.csv", "--solve"), "does not take --table"),
        (("--solve",), "needs an instance"),
        (("--table", "t.md", "-o", "t.md"), "t.md"),
    ],
)
def test_options_are_refused_before_any_work(cli, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(OracleRequest, "build", None)
    status, out, err = cli("oracle", "prange", "--preset", "bike-1", *options)
    assert (status, out, err.count("\n"), message in err, list(tmp_path.iterdir())) == (2, "", 1, True, [])


def test_standard_input_serves_every_limit_and_its_notes_are_printed(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO((FILES / "checks_only.mtx").read_text()))
    status, out, _ = cli("oracle", "prange", "--input", "-", "--weight", 1)
    assert status == 0 and "was taken as the syndrome" in out and "2^96" in out
    assert "low-weight" in cli("oracle", "prange", "--input", FILES / "low_weight.txt")[2]


def test_a_copy_of_an_oracle_under_a_new_name_needs_only_its_row(cli, monkeypatch):
    monkeypatch.setitem(ORACLES, "copy", ORACLES["prange"])
    ours, copied = (json.loads(cli("oracle", name, *CODE[2:], "--json")[1]) for name in ("prange", "copy"))
    assert copied == ours | {"oracle": "copy"}
