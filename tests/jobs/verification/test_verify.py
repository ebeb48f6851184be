import json
import random
import re
from itertools import takewhile

import numpy as np
import pyqir
import pytest

from ge_export import CONSTRUCTIONS, InputError, LimitError, Spec, build, dumps, export, simulate, verify
from ge_export.engine import count_gates, gate_array
from ge_export.ir import Builder, Circuit, GateKind, Qubit, Tape
from ge_export.ir.tape import GateStore
from ge_export.jobs.verification.binding import Binding
from ge_export.jobs.verification.cases import MatrixCases
from ge_export.jobs.verification.comparison import Comparison, Phases
from ge_export.jobs.verification.reference import eliminate, pivots_found
from ge_export.jobs.verification.samplers import PivotSampler
from ge_export.jobs.verification.subject import Subject
from tests.constructions.checks import plain_spec

TOFFOLI = re.compile(r"\s*(ccx |cswap |CCNOT\(|Controlled SWAP|call void @__quantum__qis__ccx)")
STYLES = [
    ("qasm3", "flat"),
    ("qasm3", "compact"),
    ("qasm2", None),
    ("qir", None),
    ("qir-bc", None),
    ("qsharp", "flat"),
    ("qsharp", "compact"),
    ("qir", "compact"),
]


def find_counterexample(spec, batch, circuit):
    return Comparison(Subject(spec, circuit, Binding.in_order(circuit.qubits)), Phases.ONE).check(batch)


@pytest.mark.parametrize("construction", [name for name in CONSTRUCTIONS if name != "hermite"])
def test_every_construction_passes_in_several_formats(construction, tmp_path):
    spec = plain_spec(
        3, "3x4", construction, flag=True, reduce=True, inverse=construction in ("lean", "systolic")
    )
    for name, style in STYLES[CONSTRUCTIONS.index(construction) % 2 :: 2]:
        assert verify(export(spec, tmp_path, format=name, style=style)[0].path, samples=24)


def test_coverage_is_reported(tmp_path):
    export(Spec(2, "2x2"), tmp_path / "project", format="qsharp-project")
    assert "16 of them also in qdk" in verify(tmp_path / "project").summary
    assert "all 65,536 matrices" in verify(export(Spec(2, "4x4"), tmp_path / "a.ll")[0].path).summary
    summary = verify(export(Spec(2, "70x9"), tmp_path / "a.qasm", style="compact")[0].path).summary
    assert "every step's pivot in every row" in summary and "lack a pivot" in summary
    assert "of 594 pivot positions" in verify(tmp_path / "a.qasm", samples=10).summary
    assert (
        "all 81 matrices, 81 of them also in qdk"
        in verify(export(Spec(3, "2x2"), tmp_path / "a.qs")[0].path).summary
    )


@pytest.mark.parametrize(("name", "style"), STYLES)
def test_deleting_a_toffoli_fails(name, style, tmp_path):
    # Every Toffoli of this circuit changes some output, and it has too many inputs to try them all.
    spec = Spec(2, "9x10", construction="lean", reduce=True)
    lines = dumps(spec, "qir" if name == "qir-bc" else name, style=style).splitlines(keepends=True)
    running = takewhile(lambda line: "operation EstimateFromGates" not in line, lines)
    toffolis = [at for at, line in enumerate(running) if TOFFOLI.match(line)]
    path = export(spec, tmp_path, format=name, style=style)[0].path
    for at in random.Random(1).sample(toffolis, 3 if name == "qir-bc" else 5):
        text = "".join(lines[:at] + lines[at + 1 :])
        path.write_bytes(
            pyqir.Module.from_ir(pyqir.Context(), text).bitcode if name == "qir-bc" else text.encode()
        )
        verdict = verify(path, samples=256)
        assert not verdict.ok and verdict.counterexample, lines[at]


@pytest.mark.parametrize(
    "spec", [Spec(2, "16x16", flag=True), Spec(2, "40x12", construction="lean"), Spec(4, "8x9")], ids=str
)
def test_samples_notice_any_one_missing_toffoli(spec):
    circuit = build(spec)
    gates = gate_array(circuit)
    batch = next(MatrixCases(spec, circuit.qubits, count_gates(circuit).steps).batches())
    toffolis = [at for at, kind in enumerate(gates[:, 0].tolist()) if GateKind(kind).toffolis]
    for at in random.Random(0).sample(toffolis, 120):
        store = GateStore()
        store.append(np.delete(gates, at, axis=0))
        assert find_counterexample(spec, batch, Circuit(circuit.registers, (Tape(store),))), at


@pytest.mark.parametrize("spec", [Spec(2, "12x9", window=5), Spec(5, "7x8", construction="panels")], ids=str)
def test_samples_cover_what_their_description_says(spec):
    sampler = PivotSampler(spec)
    solved = sampler.draw(np.arange(6, 9), np.random.default_rng(0))
    outputs = eliminate(spec, solved.inputs)
    windows = [outputs[:, j : j + spec.search_rows, j] != 0 for j in range(spec.pivots)]
    positions = sum(len({row.argmax() for row in window if row.any()}) for window in windows)
    assert sampler.coverage().startswith(
        f"{(~pivots_found(spec, outputs)).sum()} lack a pivot; {positions} of"
    )


@pytest.mark.parametrize("value", [65520, 1 << 15])
def test_a_fault_on_one_extreme_value_is_found(value):
    # These many uniformly random elements would hold that value three times in a hundred.
    spec = Spec(65521, "2x1", construction="lean")
    circuit, bits = build(spec), value >> np.arange(16) & 1
    batch = next(MatrixCases(spec, circuit.qubits, 1, samples=2048).batches())

    b, matrix = Builder(), Qubit("matrix")
    b.call(circuit, matrix=matrix)
    with b.within():
        for at in np.flatnonzero(bits == 0):
            b.x(matrix + 16 + at)
    with b.apply():
        b.mcx([matrix + at for at in range(16, 32)], matrix)
    assert find_counterexample(spec, batch, b.circuit(matrix=32)).input[1] == [value]


def test_patterns_are_expanded_without_a_shell(tmp_path, cli):
    for name in ("a.qasm", "\ud589\ub82c.qasm"):
        export(Spec(2, "2x2"), tmp_path / name)
    status, out, _ = cli("verify", tmp_path / "*.qasm")
    assert status == 0 and [line[:3] for line in out.splitlines()] == ["ok ", "ok "]
    status, out, error = cli("verify", tmp_path / "*.ll", tmp_path / "a.*")
    assert status == 2 and "no file matches" in error and out.startswith("ok ")


def edited(tmp_path, spec, old, new, name="qasm3", **options):
    path = export(spec, tmp_path, format=name, **options)[0].path
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))
    return path


def test_a_dirty_work_qubit_fails_with_a_counterexample(tmp_path, cli):
    path = edited(tmp_path, Spec(2, "3x3"), "// end", "ccx matrix[0], matrix[8], work[1];\n// end")
    status, out, _ = cli("verify", path)
    assert status == 1 and "work[1] does not return to zero" in out and "input:" in out
    wrong = json.loads(cli("verify", path, "--json")[1])["counterexample"]
    assert not simulate(path, wrong["input"]).work_clean
    with pytest.raises(InputError, match="cannot be traced"):
        simulate(path, wrong["input"], trace=True)


def test_a_flag_that_is_set_instead_of_flipped_fails(tmp_path):
    path = edited(tmp_path, Spec(2, "2x2", flag=True), "// end", "x ok[0];\n// end")
    assert "ok starts as" in verify(path).summary
    path = edited(
        tmp_path, Spec(2, "2x2", flag=True), "qubit[1] work;", "qubit[1] work;\ncx ok[0], matrix[0];"
    )
    assert not verify(path)


def test_the_wrong_modulus_fails(tmp_path):
    assert not verify(edited(tmp_path, Spec(8, "2x2"), '"x^3+x+1"', '"x^3+x^2+1"'))


def test_runnable_programs_are_checked_whole(tmp_path):
    spec, options = Spec(3, "2x2", flag=True), {"input": [[0, 1], [2, 2]]}
    for file in export(spec, tmp_path, **options):
        assert verify(file.path)
        assert (simulate(file.path).matrix, simulate(file.path, [[1, 1], [1, 1]]).ok) == (
            [[0, 1], [2, 1]],
            False,
        )
    assert not verify(edited(tmp_path, spec, "[[0, 1], [2, 2]]", "[[1, 1], [2, 2]]", **options))
    assert (
        "measure"
        in verify(
            edited(
                tmp_path,
                spec,
                "bit[8] matrix_bits;\nbit[1] ok_bits;",
                "bit[1] ok_bits;\nbit[8] matrix_bits;",
                **options,
            )
        ).summary
    )
    assert "Estimate" in verify(edited(tmp_path, spec, "CczCount(", "CczCount(1", "qsharp")).summary


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("// end", "for int i in [0:999999999999999] { x work[0]; }\n// end"),
        ("// end", "for int i in [0:999999999999999] { for int k in [0:i] { x work[0]; } }\n// end"),
        ("// end", "for int i in [0:999999999999999] { if (i < 0) { x work[0]; } }\n// end"),
        ("qubit[2] work;", "qubit[2000000000] work;"),
    ],
)
def test_files_that_would_exhaust_time_or_memory_are_refused(old, new, tmp_path):
    with pytest.raises(LimitError, match="limit"):
        verify(edited(tmp_path, Spec(2, "3x3"), old, new))


def test_the_step_limit_can_be_changed(tmp_path):
    path = export(Spec(2, "3x3"), tmp_path / "a.qasm")[0].path
    with pytest.raises(LimitError, match="--max-steps"):
        verify(path, max_steps=10)
    assert verify(path, max_steps=1000)


@pytest.mark.parametrize("suffix", [".qasm", ".ll", ".qs"])
def test_the_papers_binary_example_stage_by_stage(suffix, tmp_path):
    path = export(Spec(2, "4x4"), tmp_path / f"a{suffix}")[0].path
    result = simulate(path, [[0, 0, 1, 1], [0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 1, 0]], trace=True)
    assert [(shot.stage, shot.matrix, shot.work) for shot in result.trace[1:5]] == [
        ("labeling, column 0", [[0, 0, 1, 1], [0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 1, 0]], [0, 1, 0]),
        ("pivoting, column 0", [[1, 0, 1, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 1, 1, 0]], [0, 1, 0]),
        ("reduction, column 0", [[1, 0, 1, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 1, 0, 0]], [0, 1, 0]),
        ("deletion, column 0", [[0, 0, 1, 0], [0, 1, 1, 0], [1, 0, 1, 1], [1, 1, 0, 0]], [0, 0, 0]),
    ]
    assert result.matrix == [[0, 0, 1, 0], [0, 1, 1, 0], [1, 0, 1, 1], [1, 1, 1, 1]]


def test_simulation_with_elements_past_64_bits(tmp_path):
    prime = 2**89 - 1
    path = export(Spec(prime, "1x2", construction="lean"), tmp_path / "a.qs")[0].path
    assert simulate(path, [[prime - 2, 3]]).matrix == [[prime - 2, 3 * pow(-2, -1, prime) % prime]]


@pytest.mark.parametrize("trace", [False, True])
def test_results_print_as_their_commands_do(trace, tmp_path, cli):
    path = tmp_path / "<b>.ll"
    _, _, said = cli("export", "--field", 2, "--shape", "2x2", "--flag", "--style", "compact", "-o", path)
    (file,) = export(Spec(2, "2x2", flag=True), path, style="compact")
    result, verdict = simulate(path, [[0, 1], [1, 1]], trace=trace), verify(path)
    assert cli("simulate", path, "--input", "0 1; 1 1", *["--trace"] * trace)[1] == f"{result}\n"
    assert str(result).startswith("# input\n0 1\n1 1\n# ok = 0\n" if trace else "0 1\n1 1\n# ok = 1")
    assert (said, cli("verify", path)[1]) == (f"{file}\n", f"{verdict}\n")
    assert all("&lt;b&gt;.ll" in each._repr_html_() for each in (file, verdict))
    assert "<td" in result._repr_html_()
