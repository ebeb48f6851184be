import csv
import io
import shutil
from pathlib import Path

import pytest

from ge_export.jobs.sweeps.folder import STATE, Folder

STORED = Path(__file__).parents[2] / "stored"
TABLE = 'field = 2; shape = ["2x2", "3x3"]; format = ["qasm3", "qir", "qsharp-project"]'


def rewritten(sweep):
    before = sweep.stamps()
    assert sweep.run()[0] == 0
    return {name for name, stamp in sweep.stamps().items() if before.get(name) != stamp and name[0] != "."}


def test_a_finished_sweep_touches_nothing(sweep):
    sweep.write('field = 2; shape = "2x2"; format = "qasm3"; verify = true').run()
    before = sweep.stamps()
    assert "1 already" in sweep.run()[2]
    assert sweep.stamps() == before


def test_only_what_is_missing_or_damaged_is_redone(sweep):
    sweep.write(TABLE).run()
    good, name = sweep.contents(), "paper-serial_gf2_"
    (sweep.out / f"{name}2x2.ll").unlink()
    (sweep.out / f"{name}3x3.qasm").write_bytes(good[f"{name}3x3.qasm"].replace(b"ccx", b"cxx", 1))
    (sweep.out / f"{name}2x2_qsharp/src/Main.qs").write_text("")
    (sweep.out / "results.csv").write_bytes(good["results.csv"][:20])
    damaged = ("2x2.ll", "3x3.qasm", "2x2_qsharp/src/Main.qs", "2x2_qsharp/qsharp.json")
    assert rewritten(sweep) == {"results.csv", *(name + each for each in damaged)}
    assert sweep.contents() == good


@pytest.mark.parametrize(
    "damage", [lambda text: text[:30], lambda text: text.replace('"qubits": ', '"qubits": 9')]
)
def test_a_damaged_record_is_not_believed(sweep, damage):
    sweep.write(TABLE).run()
    good = sweep.contents()
    for record in (sweep.out / STATE).glob("*.json"):
        record.write_text(damage(record.read_text()))
    assert "2 computed" in sweep.run()[2]
    assert sweep.contents() == good


def test_changes_are_noticed(sweep, monkeypatch):
    matrix, table = sweep.path.parent / "m.txt", 'field = 2; shape = "2x2"; format = "qasm3"; input = "m.txt"'
    matrix.write_text("1 0\n0 1\n")
    sweep.write(table).run()
    sweep.write(table + '; verify = true; max-size = "1GB"')
    assert rewritten(sweep) == {"results.csv"}
    matrix.write_text("1 1\n0 1\n")
    assert rewritten(sweep) == {"results.csv", sweep.rows()[0]["files"]}
    monkeypatch.setattr("ge_export.jobs.sweeps.tasks.source_hash", lambda: "an upgrade")
    assert sweep.rows()[0]["files"] in rewritten(sweep)


def test_results_that_are_not_ours_are_kept(sweep):
    sweep.write(TABLE).run()
    results = sweep.out / "results.csv"
    ours = results.read_text()
    for text in ("name,score\nada,3\n", ours.replace("\n", ",my notes\n")):
        results.write_text(text)
        status, _, err = sweep.run()
        assert (status, "Move it away" in err, results.read_text()) == (2, True, text)
    results.write_text(ours.replace(",", ";"), encoding="utf-8-sig", newline="\r\n")
    assert (sweep.run()[0], results.read_text()) == (0, ours)


def test_one_run_at_a_time(sweep):
    with Folder(sweep.out).claimed():
        status, _, err = sweep.write(TABLE).run()
    assert (status, "another batch" in err, sweep.contents()) == (2, True, {})
    assert sweep.run()[0] == 0


def as_excel_saves(text):
    saved = io.StringIO()
    csv.writer(saved, delimiter=";").writerows(csv.reader(io.StringIO(text)))
    return "\ufeffsep=;\r\n" + saved.getvalue()


@pytest.mark.parametrize("save", [str, as_excel_saves])
@pytest.mark.parametrize("version", [1, 2])
def test_a_folder_of_each_release_resumes(sweep, version, save):
    """Never regenerate these folders: they stand for those that users have stored."""
    shutil.copytree(STORED / f"sweep_version_{version}", sweep.path.parent, dirs_exist_ok=True)
    before, results = sweep.rows(), sweep.out / "results.csv"
    results.write_bytes(save(results.read_text()).encode())
    assert "2 computed, 1 failed" in sweep.run()[2]
    for old, new in zip(before, sweep.rows(), strict=True):
        assert old.keys() <= new.keys()
        same = ("circuit", "status", "field", "window", "files", "verified", "error_budget_2")
        assert [new[name] for name in same] == [old[name] for name in same]
    assert "2 already" in sweep.run()[2]


def test_another_qdk_redoes_the_estimates_and_nothing_else(sweep, monkeypatch):
    sweep.write('field = 2; shape = "2x2"; format = "qasm3"; estimate = true').run()
    before = sweep.stamps()
    monkeypatch.setattr("ge_export.jobs.sweeps.tasks.qdk_version", lambda: "an upgrade")
    assert "1 computed" in sweep.run()[2]
    (added,) = sweep.stamps().keys() - before.keys()
    assert "physical_qubits" in (sweep.out / added).read_text()


def test_results_that_cannot_be_replaced_lose_no_work(sweep, monkeypatch):
    sweep.write('field = 2; shape = "2x2"; counts-only = true').run()
    before, replace = sweep.contents(), Path.replace

    def open_in_excel(partial, target):
        if target.name == "results.csv":
            raise PermissionError(13, "Access is denied")
        return replace(partial, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", open_in_excel)
        status, _, err = sweep.write('field = 2; shape = ["2x2", "3x3"]; counts-only = true').run()
    assert (status, sweep.contents()) == (2, before)
    assert "close it. The work is kept" in err.splitlines()[-1]
    assert ("2 already" in sweep.run()[2], len(sweep.rows())) == (True, 2)


def test_an_input_is_never_overwritten(sweep):
    sweep.out.mkdir()
    sweep.path = sweep.out / "paper-serial_gf2_2x2.qasm"
    status, _, err = sweep.write('field = 2; shape = "2x2"').run()
    assert (status, "would overwrite the input" in err, "[[sweep]]" in sweep.path.read_text()) == (
        2,
        True,
        True,
    )
