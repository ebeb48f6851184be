import hashlib
import json

from ge_export.constructions.count import count
from ge_export.formats.export import dumps
from ge_export.jobs.estimation.estimate import estimate
from ge_export.jobs.sweeps import batch as batch_job
from ge_export.jobs.sweeps.results import _COLUMNS
from ge_export.jobs.verification.verify import Verdict
from ge_export.spec import OPTION_NAMES, Spec


def test_one_row_for_each_circuit(sweep):
    sweep.write(
        'field = [2, 3]; shape = ["2x2", "2x3"]; format = ["qasm3", "qir"]',
        'field = "GF(2)"; shape = "2x2"; format = "qasm3,qasm2"; verify = true',
    )
    assert sweep.run()[:2] == (0, "")
    rows = sweep.rows()
    assert [(row["field"], row["shape"]) for row in rows] == [(q, s) for q in "23" for s in ("2x2", "2x3")]
    assert [(len(row["files"].split()), row["verified"]) for row in rows] == [(3, "true"), *[(2, "")] * 3]
    for row in rows:
        spec, files = Spec(row["field"], row["shape"]), row["files"].split()
        costs = count(spec).as_dict()
        assert all(
            int(row[key]) == costs[key] for key in ("qubits", "toffoli", "cnot", "not", "toffoli_depth")
        )
        assert (sweep.out / files[0]).read_text() == dumps(spec)
        hashes = [hashlib.sha256((sweep.out / name).read_bytes()).hexdigest() for name in files]
        assert row["sha256"].split() == hashes


def test_styles_pointers_and_inputs_get_their_own_files(sweep):
    (sweep.path.parent / "My Matrix.csv").write_text("1,1\n0,1\n")
    sweep.write(
        'field = 2; shape = "2x2"; format = "qasm3,qir"; style = ["flat", "compact"]; '
        'pointers = ["opaque", "typed"]',
        'field = 2; shape = "2x2"; format = "qasm3"; input = ["My Matrix.csv", [[0, 1], [1, 0]], "1 0;0 1"]',
    )
    assert sweep.run()[0] == 0
    names = [name.removeprefix("paper-serial_gf2_2x2") for name in sweep.rows()[0]["files"].split()]
    assert names[:6] == [
        "_flat.qasm",
        "_compact.qasm",
        ".ll",
        "_typed.ll",
        "_compact.ll",
        "_compact_typed.ll",
    ]
    assert names[6].startswith("_run-my-matrix-")
    assert len(set(sweep.contents().values())) == len(names) + 1 == 10


def test_failures_get_their_rows_and_the_rest_go_on(sweep):
    sweep.write(
        'field = [6, 2]; shape = "2x2"; construction = ["blocked", "lean"]; counts-only = true',
        'field = 2; shape = "3x3"; format = "qasm3"; max-size = 10',
        'field = 2; shape = "4x4"; input = "absent.csv"',
        'field = 2; shape = "5x5"; format = "qasm2"; style = "compact"',
    )
    assert sweep.run()[0] == 2
    reasons = [
        "prime power",
        "prime power",
        "needs a window",
        "",
        "max-size",
        "no such file",
        "only the flat",
    ]
    for row, reason in zip(sweep.rows(), reasons, strict=True):
        assert (row["status"], reason in row["error"]) == ("failed" if reason else "ok", True)
    assert int(sweep.rows()[4]["toffoli"]) == count(Spec(2, "3x3")).toffoli
    assert list(sweep.contents()) == ["results.csv"]


def test_a_failed_verification_fails_its_row_until_it_passes(sweep, monkeypatch):
    sweep.write('field = 2; shape = "2x2"; format = "qasm3"; verify = true')
    with monkeypatch.context() as patch:
        patch.setattr(batch_job, "verify", lambda path: Verdict(None, False, "entry (0, 1) is wrong"))
        assert sweep.run()[0] == 1
    assert (sweep.rows()[0]["verified"], "(0, 1) is wrong" in sweep.rows()[0]["error"]) == ("false", True)
    assert (sweep.run()[0], sweep.rows()[0]["verified"]) == (0, "true")


def test_estimates(sweep):
    sweep.write('field = 2; shape = "4x4"; counts_only = true; estimate = true; error-budget = [0.1, 1e-4]')
    assert sweep.run()[0] == 0
    (row,) = sweep.rows()
    for suffix, budget in (("", 0.1), ("_2", 1e-4)):
        expected = estimate(Spec(2, "4x4"), error_budget=budget)
        cells = [float(row[name + suffix]) for name in ("error_budget", "physical_qubits", "runtime_ns")]
        assert cells == [budget, expected.physical_qubits, expected.runtime_ns]
    assert "1 already" in sweep.run()[2]


def test_a_parallel_estimate_carries_its_label(sweep):
    table = 'field = 2; shape = "4x4"; counts_only = true; estimate = true; repeat = "2^70"'
    assert sweep.write(table + '; schedule = ["serial", "parallel"]').run()[0] == 0
    (row,) = sweep.rows()
    assert int(row["runtime_ns_2"]) == estimate(Spec(2, "4x4"), schedule="parallel", repeat=2**70).runtime_ns
    assert (row["estimate_note"], "own optimistic model" in row["estimate_note_2"]) == ("", True)


def test_gate_sets_outputs_and_losses_have_their_columns(sweep):
    sweep.write(
        'field = 3; shape = "2x2"; gates = ["toffoli", "clifford+t"]; uncompute = "measure"; '
        "counts-only = true",
        'field = 2; shape = "3x3"; rank = true; kernel = true; determinant = true; counts-only = true',
        'field = 2; shape = "9x3"; construction = "blocked"; max-loss = [0.1, "2^-2"]; counts-only = true',
    )
    assert sweep.run()[0] == 0
    specs = [Spec(3, "2x2", gates=gates, uncompute="measure") for gates in ("toffoli", "clifford+t")]
    specs.append(Spec(2, "3x3", rank=True, kernel=True, determinant=True))
    specs += [Spec(2, "9x3", construction="blocked", window=window) for window in (5, 4)]
    for row, spec in zip(sweep.rows(), specs, strict=True):
        costs = count(spec)
        assert (row["circuit"], row["gate_set"], row["rank"]) == (
            spec.name,
            spec.gates,
            str(spec.rank).lower(),
        )
        for name in ("gates", "depth", "measurements", "t_count", "t_depth"):
            assert (int(row[name]) if row[name] else None) == getattr(costs, name)
    assert [(row["max_loss"], row["window_loss_bound"]) for row in sweep.rows()[3:]] == [
        ("0.1", "0.09375"),
        ("2^-2", "0.1875"),
    ]


def test_every_option_is_a_key_with_a_column_of_its_own(sweep):
    usual = Spec(4, "2x2", window=1).options() | {"preset": "uov-ip"}
    sweep.write(
        "; ".join(f"{name} = {json.dumps(value)}" for name, value in usual.items()) + "; counts-only = true"
    )
    assert sweep.run()[0] == 0
    header = (sweep.out / "results.csv").read_text().splitlines()[0].split(",")
    assert len(set(header)) == len(header) == len(_COLUMNS)
    assert set(OPTION_NAMES) <= set(header)


def test_a_bound_is_kept_apart_from_the_exact_depth(sweep, monkeypatch):
    monkeypatch.setattr("ge_export.engine.depth.methods.QUICK_DEPTH_STEPS", 0)
    table = 'field = 2; shape = "6x6"; counts-only = true'
    sweep.write(table).run()
    (bounded,) = sweep.rows()
    sweep.write(table + "; exact-depth = true").run()
    (exact,) = sweep.rows()
    assert bounded["toffoli_depth"] == exact["toffoli_depth_upper_bound"] == ""
    assert int(bounded["toffoli_depth_upper_bound"]) >= int(exact["toffoli_depth"])


def test_no_cell_is_a_formula(sweep):
    sweep.write('field = ["=1+1", "\\t@A1", "x;-2"]; shape = "+2x2\\n=3"').run()
    assert [row["field"] for row in sweep.rows()] == ["'=1+1", "'@A1", "x;'-2"]
    assert sweep.rows()[0]["shape"] == "'+2x2 =3"


def test_dry_run_writes_nothing(sweep):
    status, out, _ = sweep.write('field = 2; shape = "2x2"').run("--dry-run")
    assert (status, out, sweep.out.exists()) == (0, "pending paper-serial_gf2_2x2\n", False)
    sweep.run()
    before = sweep.stamps()
    status, out, _ = sweep.write('field = 2; shape = ["2x2", "3x3", "0x1"]').run("--dry-run")
    assert (status, [line.split()[0] for line in out.splitlines()]) == (2, ["ok", "pending", "failed"])
    assert sweep.stamps() == before
