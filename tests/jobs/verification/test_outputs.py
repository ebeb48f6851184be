"""Verifying and simulating the registers rank, kernel and determinant."""

import json

import pytest

from ge_export import InputError, Spec, dumps, export, simulate, verify
from tests.jobs.verification.test_other_tools import written
from tests.jobs.verification.test_verify import STYLES

ALL = Spec(3, "2x2", flag=True, rank=True, kernel=True, determinant=True)


@pytest.mark.parametrize(("name", "style"), STYLES)
def test_every_format_passes(name, style, tmp_path):
    spec = ALL.replace(field=2, inverse=style == "compact")
    verdict = verify(export(spec, tmp_path, format=name, style=style, input=[[1, 1], [1, 1]])[0].path)
    assert verdict.ok and "rank, kernel, determinant right from zero and other" in verdict.summary


@pytest.mark.parametrize("shape", ["9x6", "5x8"])
def test_samples_have_every_rank(shape, tmp_path):
    path = export(Spec(2, shape, rank=True, kernel=True), tmp_path / "a.qasm")[0].path
    assert "every rank from 0 to" in verify(path).summary and "in every position" in verify(path).summary
    assert "1 of " in verify(path, samples=1).summary


@pytest.mark.parametrize("register", ["rank", "kernel", "determinant"])
@pytest.mark.parametrize("shape", ["1x1", "4x4"])
def test_a_circuit_that_is_right_only_from_zero_fails(register, shape, tmp_path):
    text = dumps(ALL.replace(shape=shape), "qasm3", style="flat")
    head, declaration, rest = text.rpartition("\nqubit[")
    last, _, gates = rest.partition("\n")
    path = written(tmp_path, f"{head}{declaration}{last}\ncx {register}[0], ok[0];\n{gates}")
    assert "ok starts as" in verify(path, samples=64).summary


def test_a_wrong_register_is_named(tmp_path):
    wrong = verify(
        written(tmp_path, dumps(ALL, "qasm3").replace("// end", "x rank[1];\n// end"))
    ).counterexample
    assert wrong.faults == ("rank starts as 0 and should end as 0, but ends as 2",)
    assert wrong.start == {"ok": 0, "rank": 0, "kernel": [0, 0], "determinant": 0}


def test_simulate_gives_each_register(tmp_path, cli):
    path = export(ALL, tmp_path / "a.qasm")[0].path
    result = json.loads(cli("simulate", path, "--input", "1 2; 2 1", "--json", "--trace")[1])
    assert [result[name] for name in ("ok", "rank", "kernel", "determinant")] == [False, 1, [1, 1], 0]
    assert result["trace"][-1]["rank"] == 1
    starts = ["--start", "rank=3", "--start", "kernel=2,0", "--start", "determinant=2", "--start", "ok=1"]
    out = cli("simulate", path, "--input", "1 2; 0 2", *starts)[1]
    assert out.endswith("# ok = 0\n# rank = 1\n# kernel = [2, 0]\n# determinant = 1\n")


@pytest.mark.parametrize(
    "start",
    [
        {"rank": 4},
        {"kernel": [1]},
        {"kernel": [3, 0]},
        {"kernel": [[1], [1, 2]]},
        {"determinant": 1.0},
        {"work": 1},
        [1],
    ],
)
def test_bad_starting_values_are_refused(start, tmp_path):
    with pytest.raises(InputError):
        simulate(export(ALL, tmp_path / "a.qasm")[0].path, [[1, 0], [0, 1]], start=start)
