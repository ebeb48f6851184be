import json
import shutil
from pathlib import Path

import pytest

from ge_export.jobs.attacks.pricing import Priced
from ge_export.jobs.attacks.request import OracleRequest
from ge_export.jobs.sweeps.results import is_column

FILES = Path(__file__).parents[2] / "formats/matrices/files"
TABLES = (
    'oracle = "prange"; input = "code.txt"; maxdepth = ["none", 512]; lee-brickell = true; format = "qasm3"',
    'oracle = "minrank"; field = 3; shape = "3x3"; matrices = 2; at-most = 1; estimate = true',
    'oracle = "rank"; field = [2, 6]; shape = "3x3"; at-most = 1; gates = "clifford+t"; format = "qasm3"',
    'field = 2; shape = "2x2"; format = "qasm3"',
)


def test_oracles_are_rows_like_any_other(sweep, cli):
    shutil.copy(FILES / "qc_vector_label.txt", instance := sweep.path.parent / "code.txt")
    sweep.write(*(f"{table}; verify = true" for table in TABLES))
    assert sweep.run()[0] == 2
    rows = sweep.rows()
    assert [(row["oracle"], row["status"], row["verified"]) for row in rows] == [
        *((name, "ok", "true") for name in ("prange", "prange", "minrank", "rank")),
        ("rank", "failed", ""),
        ("", "ok", "true"),
    ]
    assert len({row["files"] for row in rows}) == 6 and rows[3]["gate_set"] == "clifford+t"
    command = ("oracle", "prange", "--input", instance, "--maxdepth", "2^9", "--lee-brickell", "--json")
    record = json.loads(cli(*command)[1])
    assert all(
        float(rows[1][key]) == record[key] for key in ("log2_gates", "success_probability", "unknowns")
    )
    assert int(rows[1]["gates"]) == record["iteration"]["gates"]
    assert int(rows[2]["repeat"]) == round(2 ** float(rows[2]["log2_iterations"]))
    assert "one whole run" in rows[2]["estimate_note"]

    stamps, contents = sweep.stamps(), sweep.contents()
    assert "5 already in" in sweep.run()[2] and sweep.contents() == contents
    # The failed row is tried again, so results.csv is written again.
    assert {name for name, stamp in sweep.stamps().items() if stamp != stamps[name]} == {"results.csv"}
    shutil.copy(FILES / "other_labels.txt", instance)
    assert "3 already in" in sweep.run()[2] and sweep.rows()[0]["length"] == "6"


def test_oracles_run_in_other_processes(sweep):
    sweep.write('oracle = "prange"; length = 60; dimension = 42; weight = [2, 3]; counts-only = true')
    assert sweep.run("--jobs", 2)[0] == 0
    assert [row["circuit"][-8:] for row in sweep.rows()] == ["weight-2", "weight-3"]


@pytest.mark.parametrize(
    ("oracle", "options"),
    [
        ("prange", {"length": 60, "dimension": 42, "weight": 3}),
        ("minrank", {"field": 2, "shape": "4x4", "matrices": 5, "at_most": 1}),
        ("rank", {"field": 2, "shape": "2x2"}),
    ],
)
def test_every_figure_of_the_json_has_its_column(oracle, options):
    request = OracleRequest.of(oracle, options)
    row = Priced(request, request.build()).row
    assert [key for key in row if not is_column(key) and not key.endswith("_note")] == []


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ('oracle = "prang"', "Did you mean 'prange'"),
        ('oracle = "prange"; preset = "bike-1"; reduce = true', "prange does not take reduce"),
        ('preset = "bike-1"; maxdepth = "2^64"', "without the key oracle does not take maxdepth"),
        ('oracle = "prange"; preset = "bike-1"; maxdepth = 0', "maxdepth is 0"),
    ],
)
def test_mistakes_stop_the_sweep_before_any_work(sweep, table, message):
    status, _, err = sweep.write(table).run()
    assert status == 2 and message in err and not sweep.out.exists()
