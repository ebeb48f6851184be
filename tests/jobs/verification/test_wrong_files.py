"""Files whose gates may be right, but which their users could not use as the manual says."""

import sys
from dataclasses import replace

import pytest

from ge_export import InputError, Spec, build, export, verify
from ge_export.jobs.verification import loading, qdk_budget, qdk_run
from ge_export.jobs.verification.qdk_compile import without_repeats

SPEC = Spec(2, "2x3", construction="lean", reduce=True, flag=True)
INPUT = [[1, 0, 1], [1, 1, 0]]


def edited(folder, name, *changes, spec=SPEC, **options):
    """An export in which each pair of texts has been replaced once."""
    path = export(spec, folder, format=name, **options)[0].path
    text = path.read_text()
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    path.write_text(text)
    return path.parents[1] if name == "qsharp-project" else path


def complaint(path, **options):
    try:
        verdict = verify(path, **options)
    except InputError as error:
        return str(error)
    assert not verdict.ok
    return verdict.summary


def exchanged(first, second):
    return (first, "\0"), (second, first), ("\0", second)


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [
        ("qsharp", [("MResetEachZ", "MeasureEachZ")], "Main"),
        ("qsharp", [("import Std.Diagnostics.Fact;", "")], "Fact"),
        ("qsharp", [("ok : Qubit) : Unit is Adj + Ctl", "ok : Qubit) : Unit")], "Eliminate is not Adj"),
        (
            "qsharp",
            [("ok : Qubit) : Unit is Adj + Ctl", "ok : Qubit) : Unit is Adj")],
            "Eliminate is not Adj",
        ),
        ("qsharp", [("[[1, 0, 1]", "[[0, 0, 1]")], "Main does not load"),
        ("qsharp", [("matrix + [ok])\n", "[ok] + matrix)\n")], "measure"),
        ("qsharp", [(', "input": [[1, 0, 1], [1, 1, 0]]', "")], "bare circuit"),
        ("qsharp-project", [("export Eliminate, ", "export ")], "does not export Eliminate"),
        ("qsharp-project", [("export ", "// ")], "does not export"),
        ("qir", exchanged('c"matrix_0', 'c"matrix_1'), "matrix_1 is another qubit"),
        ("qir", [('c"matrix_0', 'c"matrix_1')], "matrix_1"),
        ("qir", [('c"matrix_0', 'c"matrix_9')], "label"),
        ("qir", [("ptr @matrix_0)", "ptr null)")], "label"),
        ("qir", [(' "required_num_results"="7"', "")], "required_num_results"),
        ("qir", [('qubit_management", i1 false', 'qubit_management", i1 true')], "dynamic_qubit_management"),
        ("qasm3", [("ok_bits = measure ok;", "")], "measure"),
        ("qasm2", [("measure ok", "measure work")], "ok_bits"),
    ],
)
def test_a_wrong_program_does_not_pass(name, changes, message, tmp_path):
    assert message in complaint(edited(tmp_path, name, *changes, input=INPUT))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ([("// end", "bit[1] c;\nc[0] = measure work[0];\n// end")], "bare circuit"),
        ([("// end", "bit[1] c;\nc[0] = measure work[0];\nreset work[0];\n// end")], "unitary"),
        ([("qubit[1] ok;", "qubit[1] ok;\nreset matrix[0];")], "resetting"),
        ([("qubit[6] matrix", "qubit[7] matrix")], "matrix has 7 qubits"),
        ([("qubit[1] ok", "qubit[2] ok")], "ok has 2 qubits"),
        ([("qubit[1] ok;", "qubit[1] ok;\nqubit[2] rank;")], "register rank"),
        ([('"gates": "toffoli"', '"gates": "clifford+t"')], "Toffolis"),
    ],
)
def test_a_bare_circuit_is_the_unitary_on_the_documented_registers(changes, message, tmp_path):
    verdict = verify(edited(tmp_path, "qasm3", *changes))
    assert not verdict.ok and message in verdict.summary


@pytest.mark.parametrize("name", ["Eliminate", "ApplyToZero", "Estimate"])
def test_each_documented_operation_is_needed(name, tmp_path):
    path = edited(tmp_path, "qsharp")
    text = path.read_text()
    start = text.index(f"operation {name}(")
    path.write_text(text[:start] + text[text.index("\n}\n", start) + 3 :])
    assert f"no operation {name}" in complaint(path)


def test_in_qir_the_labels_and_not_their_order_name_the_outputs(tmp_path):
    path = edited(tmp_path, "qir", input=INPUT)
    lines = path.read_text().splitlines()
    first, second = [at for at, line in enumerate(lines) if "call void @__quantum__rt__result_rec" in line][
        :2
    ]
    lines[first], lines[second] = lines[second], lines[first]
    path.write_text("\n".join(lines))
    assert verify(path)


@pytest.mark.parametrize(
    ("file", "text", "message"),
    [
        ("qsharp.json", "{", "qsharp.json"),
        ("src/Other.qs", "operation F() : Int {}", "qdk cannot compile"),
        ("qsharp.json", '{"dependencies": {"A": {"path": "absent"}}}', "dependencies"),
    ],
)
def test_the_whole_project_must_compile(file, text, message, tmp_path):
    project = edited(tmp_path, "qsharp-project", input=INPUT)
    assert "as was Main" in verify(project).summary
    (project / file).write_text(text)
    assert message in complaint(project)


@pytest.mark.parametrize("name", ["qsharp", "qsharp-project"])
def test_a_file_too_large_to_run_in_qdk_is_still_compiled_and_judged(name, tmp_path, monkeypatch):
    monkeypatch.setattr(qdk_budget, "_MAX_QUBITS", 0)
    assert "compiles in qdk, but is too large to run" in verify(edited(tmp_path, name, input=INPUT)).summary
    # The NOT that loads the first entry moves from Main to the start of the circuit.
    path = edited(tmp_path, name, ("        0, ", "        "), input=INPUT)
    main = path / "src" / "Main.qs" if path.is_dir() else path
    head, fact, rest = main.read_text().rpartition('.");\n')
    main.write_text(head + fact + "    X(matrix[0]);\n" + rest)
    assert verify(path).counterexample
    monkeypatch.setattr(qdk_run, "MAX_LINES", 10)
    assert "too large to compile in qdk" in verify(edited(tmp_path, name)).summary


def test_an_adjoint_that_is_spelt_out_is_checked_too(tmp_path):
    idle = (
        "operation Idle(q : Qubit) : Unit is Adj + Ctl { body ... { X(q); X(q); } adjoint ... { Z(q); } }\n"
    )
    path = edited(tmp_path, "qsharp", ("    Flag(", "    Idle(ok);\n    Flag("), ("// end", idle + "// end"))
    assert verify(path).summary.startswith("in the adjoint, its phase differs")


def test_qdk_is_not_given_lowered_toffolis_that_would_exhaust_its_memory():
    runs = [qdk_budget.affordable_runs(build(Spec(2, (n, n), gates="clifford+t"))) for n in (3, 6, 16)]
    assert runs[0] > 100 and runs[1:] == [0, 0]


def test_only_calls_that_repeat_up_to_numbers_are_left_out():
    lines = [
        "{",
        "X(q[1]);",
        "Mul2(q[1]);",
        "X(q[22]);",
        "Mul3(q[1]);",
        "}",
        "X(q[1]);",
        "1, 2,",
        "3, 4,",
        "5",
    ]
    assert without_repeats("\n".join(lines)).split("\n") == lines[:3] + lines[4:8] + lines[9:]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    Flag(", "    X(matrix[0]);\n    Flag(", "Eliminate gives wrong"),
        ("import Std.Diagnostics.Fact;", "", "qdk cannot compile"),
        ("MResetEachZ", "MeasureEachZ", "qdk cannot run Main"),
        ("        0, ", "        ", "Main does not return"),
        ("    EliminateWithWork(", "    X(ok);\n    EliminateWithWork(", "Eliminate gives wrong"),
        (
            "    EliminateWithWork(",
            "    R(PauliI, 2. * 3.1415926, ok);\n    EliminateWithWork(",
            "Controlled",
        ),
    ],
)
def test_qdk_has_the_last_word(old, new, message, tmp_path, monkeypatch):
    """Here qdk sees a fault that our own reader does not."""
    path = edited(tmp_path, "qsharp", input=INPUT)
    file = loading.read_file(path)
    assert old in file.source
    monkeypatch.setattr(
        loading, "read_file", lambda _: replace(file, source=file.source.replace(old, new, 1))
    )
    verdict = verify(path)
    assert not verdict.ok and message in verdict.summary


def test_estimate_from_gates_must_count_the_circuit(tmp_path):
    path = edited(
        tmp_path,
        "qsharp",
        ("RepeatEstimates(iterations)", "RepeatEstimates(iterations + 1)"),
        spec=Spec(2, "4x5"),
    )
    path.write_text(
        path.read_text().replace("RepeatEstimates(iterations)", "RepeatEstimates(iterations + 1)")
    )
    assert "EstimateFromGates gives cczCount" in complaint(path, samples=8)


@pytest.mark.parametrize("name", ["qasm3", "qir-bc", "qsharp", "qsharp-project"])
def test_without_qdk_our_own_reader_still_checks_the_file(name, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "qdk", None)
    verdict = verify(edited(tmp_path, name) if name != "qir-bc" else export(SPEC, tmp_path / "a.bc")[0].path)
    assert verdict and ("qdk is not installed" in verdict.summary) == name.startswith("qsharp")
