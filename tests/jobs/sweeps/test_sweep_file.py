import numpy as np
import pytest

import ge_export as ge
from ge_export.jobs.sweeps.sweep_file import read_sweep

BASE = '[[sweep]]\nfield = 2\nshape = "2x2"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            BASE + BASE + 'constrution = "lean"',
            "sweep 2: key 'constrution' is unknown. Did you mean 'construction'?",
        ),
        (BASE + 'construction = ["lean", "sistolic"]', "Did you mean 'systolic'?"),
        (BASE + 'format = "qasm3,qirr"', "Did you mean 'qir'?"),
        (BASE + 'preset = "mayo1"', "Did you mean 'mayo-1'?"),
        (BASE + 'estimate = true\nqubit-model = "gate-ns"', "qubit-model 'gate-ns' is unknown"),
        (BASE + "estimate = true\nerror_budget = nan", "above 0 and below 1"),
        (BASE + "error-budget = 0.1", "Add estimate = true"),
        (BASE + 'flag = "true"', "true or false"),
        (BASE + "window = true", "whole number"),
        (BASE + "window = 0x" + "f" * 9000, "enormous"),
        (BASE + "verify = [true, false]", "true or false"),
        (BASE + "input = [1, 2]", "a matrix like"),
        (BASE + 'max-size = "big"', "500MB"),
        (BASE + "format = []", "counts-only"),
        (BASE + "counts-only = true\nverify = true", "verify cannot apply"),
        (BASE + "exact-depth = true\nexact_depth = true", "twice"),
        (BASE + f"window = {list(range(1, 200))}\npivots = {list(range(1, 200))}", "limit of 20,000"),
        ("[[sweep]]\nfield = 2\nshape = [2, 2]", '"8x9"'),
        ("[[sweep]]\nfield = 2\nshape = 2x2", "line 3"),
        ("[[sweep]]\nfield = 2", "no shape"),
        ("[[sweeps]]\nfield = 2", "Did you mean 'sweep'?"),
        ("field = 2\n" + BASE, "outside any sweep"),
        ("format_version = 2\n" + BASE, "the number 1 only"),
        ("", "there is no sweep"),
        ("sweep = " + "[" * 5000, "not TOML"),
    ],
    ids=lambda text: text[-30:],
)
def test_mistakes_are_refused_before_any_work(sweep, text, message):
    sweep.path.write_text(text)
    status, out, err = sweep.run()
    assert (status, out, err.count("\n"), sweep.out.exists()) == (2, "", 1, False)
    assert message in err
    assert "sweep.toml" in err


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_windows_editors(sweep, encoding):
    sweep.path.write_bytes(
        f"# Größe\nformat-version = 1\n{BASE}exact-depth = true".replace("\n", "\r\n").encode(encoding)
    )
    assert read_sweep(sweep.path) == [{"field": [2], "shape": ["2x2"], "exact_depth": [True]}]


def test_no_break_spaces(sweep):
    sweep.path.write_text(BASE.replace(" ", "\u00a0"), encoding="utf-8")
    assert read_sweep(sweep.path) == [{"field": [2], "shape": ["2x2"]}]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--jobs", 0), "from 1 to"),
        (("--scheduler", ""), "not an address"),
        (("--scheduler", "nonsense://"), "cannot reach"),
        (("--scheduler", "nonsense://", "--jobs", 2), "one of them"),
    ],
)
def test_bad_options(sweep, options, message):
    status, _, err = sweep.write('field = 2; shape = "2x2"').run(*options)
    assert (status, err.count("\n"), message in err) == (2, 1, True)


@pytest.mark.parametrize("wrong", [{"sweep_path": 3}, {"folder": None}, {"jobs": True}, {"dry_run": "no"}])
def test_python_arguments_are_checked(sweep, wrong):
    path = sweep.write('field = 2; shape = "2x2"').path
    right = {"sweep_path": path, "folder": sweep.out, "jobs": np.int64(2), "dry_run": True}
    assert ge.batch(**right).ok
    with pytest.raises(ge.InputError):
        ge.batch(**right | wrong)
