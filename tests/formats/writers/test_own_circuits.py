"""Exports of circuits that users built or read, with their own names and notes."""

import re

import numpy as np
import pytest
import qdk
from qiskit import qasm2
from qiskit_qasm3_import import parse

import ge_export as ge
from ge_export.formats.writers.names import QASM_RESERVED, QSHARP_RESERVED
from ge_export.ir import (
    Builder,
    Call,
    Circuit,
    Gate,
    GateKind,
    Loop,
    Qubit,
    Register,
    Role,
    Routine,
    variable,
)
from tests.formats.writers.consumers import ROUTES, in_qdk_qsharp, qirrunner_lines

pytestmark = pytest.mark.filterwarnings("ignore:the .* file measures")


def marked():
    """Leaves first = 10, ok = 1, other = 1 and last = 011. Its scratch register is not the last."""
    b = Builder()
    for qubit in (Qubit("first"), Qubit("other"), Qubit("last", 1), Qubit("last", 2)):
        b.x(qubit)
    with b.within():
        b.cx(Qubit("first"), Qubit("scratch"))
    with b.apply():
        b.cx(Qubit("scratch"), Qubit("ok"))
    return b.circuit(first=2, scratch=(1, Role.ZERO), ok=1, other=1, last=3)


@pytest.mark.parametrize("route", ROUTES)
def test_the_chosen_registers_are_measured_in_the_order_given(route, tmp_path):
    options, consumer = ROUTES[route]
    (file,) = ge.export(marked(), tmp_path, measure=["last", "ok", "first"], name="Mark", **options)
    assert file.path.name.startswith("Mark") and consumer(file.path) == [[0, 1, 1, 1, 1, 0]]


def test_the_qsharp_operation_has_the_name_and_allocates_every_zero_register(tmp_path):
    for _ in range(2):  # The second export replaces the first.
        ge.export(marked(), tmp_path, format="qsharp-project", name="Mark")
    context = qdk.Context(project_root=str(tmp_path))
    call = "use q = Qubit[7]; Controlled Adjoint Main.Mark([], (q[0..1], q[2], q[3..3], q[4..6]));"
    assert str(context.eval(f"{{ {call} MResetEachZ(q) }}")).count("One") == 4
    assert "export Mark, MarkWithWork, ApplyToZero" in (tmp_path / "src/Main.qs").read_text()


@pytest.mark.parametrize("route", ROUTES)
def test_a_circuit_read_from_a_flat_file_is_written_again(route, tmp_path):
    source = tmp_path / "theirs.qasm"
    source.write_text(
        'OPENQASM 2.0; include "qelib1.inc"; qreg a[2]; qreg b[1]; creg m[1];\n'
        "h a[0];\nh a[1];\nccx a[0], a[1], b[0];\n"
        "h b[0];\nmeasure b[0] -> m[0];\nif (m == 1) cz a[0], a[1];\nreset b[0];\n"
        "t a[1];\nt a[1];\ns a[1];\nh a[0];\nh a[1];\n"
    )
    options, consumer = ROUTES[route]
    (file,) = ge.export(ge.read_file(source).circuit, tmp_path / "out", measure=["a", "b"], **options)
    assert consumer(file.path, 20) == [[0, 1, 0]] * 20


def clashing(words):
    """Each word names a register, a routine, a parameter and a loop variable. It flips every qubit 1."""
    calls = []
    for word in words:
        flip = Gate(GateKind.X, (Qubit(word, variable(word) + variable(f"{word}_2")),))
        calls.append(Call(Routine(word, (word,), (Loop(f"{word}_2", 0, 1, (flip,)),), summary=word), (1,)))
    return Circuit(tuple(Register(word, 2, Role.UPDATED) for word in words), tuple(calls))


def words_of_our_files():
    spec = ge.Spec(2, "3x3", construction="lean", flag=True, gates="clifford+t", uncompute="measure")
    files = [
        ge.dumps(spec, each, style="compact", input=np.eye(3, dtype=int)) for each in ("qasm3", "qsharp")
    ]
    code = re.sub(r"//.*|\d+\w*", "", "".join(files))
    return set(re.findall(r"[A-Z]\w+|\b[a-z]+\b", code))


ODD_WORDS = [
    "ccz_count",
    "t_count",
    "x_2",
    "3a",
    "_",
    "a b",
    "a_b",
    "ü",
    "$a{0}",
    "flag",
    "results",
    "q_bits",
]
ODD_WORDS += ["eliminate_with_work", "ge-export: {}", "end of ge-export file", "one\ntwo", "Outcome", "q"]


@pytest.mark.parametrize("route", ROUTES)
def test_no_name_clashes(route, tmp_path):
    words = sorted({*ODD_WORDS, *words_of_our_files(), *QSHARP_RESERVED, *QASM_RESERVED} - {"ok"})
    measured = [*ODD_WORDS, "x", "use", "Length", "outcome"]  # qdk cannot return hundreds of registers.
    options, consumer = ROUTES[route]
    (file,) = ge.export(clashing(words), tmp_path, measure=measured, **options)
    assert consumer(file.path) == [[0, 1] * len(measured)]


def test_names_that_only_qdk_reserves():
    context, circuit = qdk.Context(), clashing(["parallel", "r", "cs", "ecr", "ccz", "postselectz"])
    context.eval(ge.dumps(circuit, "qsharp"))
    context.import_openqasm(ge.dumps(circuit, style="compact"), name="Imported")
    assert callable(context.code.Imported) and context.logical_counts("ApplyToZero()")["numQubits"] == 12


def test_qiskit_and_our_reader_take_the_odd_names(tmp_path):
    circuit = clashing([*ODD_WORDS, "x", "s", "p", "H", "pi", "input", "sqrt"])
    assert parse(ge.dumps(circuit)).num_qubits == qasm2.loads(ge.dumps(circuit, "qasm2")).num_qubits == 50
    for file in ge.export(circuit, tmp_path, style="compact"):
        assert ge.run(ge.read_file(file.path).circuit, [[0]]).tolist() == [[0, 1] * 25]


@pytest.mark.parametrize("style", ["flat", "compact"])
@pytest.mark.parametrize(
    "name", ["Main", "X", "use", "ok", "CczCount", "FooWithWork", "../a b", '"); fail "']
)
def test_any_name_stays_text(name, style, tmp_path):
    (file,) = ge.export(marked(), tmp_path, format="qsharp", style=style, name=name, measure="ok")
    assert file.path.parent == tmp_path and f"// Circuit: {name}\n" in file.path.read_text()
    assert in_qdk_qsharp(file.path) == [[1]]


def test_notes_are_comments(tmp_path):
    notes = ["weight ≤ 3\nx first[1];", "*/ \\"]
    for route, prefix in (("flat qasm3", "//"), ("compact qsharp", "//"), ("opaque qir", ";")):
        options, consumer = ROUTES[route]
        (file,) = ge.export(marked(), tmp_path, notes=notes, measure="first", **options)
        assert f"{prefix} weight ≤ 3\n{prefix} x first[1];\n{prefix} */ \\\n" in file.path.read_text("utf-8")
        assert consumer(file.path) == [[1, 0]]


def test_a_named_export_of_a_spec_still_verifies(tmp_path):
    files = ge.export(ge.Spec(2, "2x2", flag=True), tmp_path, name="Step", notes="Ours.")
    assert [ge.verify(file.path).ok for file in files] == [True] * 3


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"name": ""}, "one line"),
        ({"name": "a\nb"}, "one line"),
        ({"name": 3}, "one line"),
        ({"measure": "frist"}, "Did you mean 'first'"),
        ({"measure": ["ok", "ok"]}, "only once"),
        ({"measure": {"ok", "first"}}, "a list"),
        ({"measure": True}, "a list"),
        ({"notes": ["ge-export: {}"]}, "our own marker"),
        ({"notes": "a\0"}, "control character"),
        ({"input": [[1]]}, "needs a Spec"),
        ({"gates": "clifford"}, "Allowed: toffoli"),
        ({"format": 3}, "unknown"),
        ({"spec": ge.Spec(2, "2x2"), "measure": "matrix"}, "is for a Circuit"),
        ({"spec": "2x2"}, "not a Spec or a Circuit"),
        ({"spec": Circuit((Register("q", 10**9),), ()), "measure": "q"}, "reading out 4,000,000"),
        ({"path": 3}, "not a path"),
    ],
)
def test_misuse_is_refused(options, words, tmp_path):
    with pytest.raises(ge.InputError, match=words):
        ge.export(**{"spec": marked(), "path": tmp_path, **options})
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("format", ["qasm3", "qsharp"])
def test_a_compact_file_says_when_its_indices_are_unproved(format, tmp_path, monkeypatch, recwarn):
    monkeypatch.setattr(Circuit, "unchecked", "q[i * i] may lie outside q.")
    assert "Not checked" not in ge.dumps(marked(), format, style="flat") and not recwarn
    with pytest.warns(ge.ConsumerWarning, match=r"q\[i \* i\] may lie outside q"):
        (file,) = ge.export(marked(), tmp_path, format=format, style="compact")
    with pytest.warns(ge.ConsumerWarning, match="bad index"):
        assert ge.dumps(marked(), format, style="compact") == file.path.read_text()
    assert "// Not checked: q[i * i] may lie outside q.\n" in file.path.read_text()


def test_the_input_file_is_never_overwritten(cli, tmp_path):
    matrix = tmp_path / "matrix.txt"
    matrix.write_text("0 1\n1 1\n")
    (tmp_path / "paper-serial_gf2_2x2_run.ll").symlink_to(matrix)
    for output in (("-o", matrix, "--format", "qasm3"), ("-o", tmp_path)):
        status, _, err = cli("export", "--field", 2, "--shape", "2x2", "--input", matrix, *output)
        assert status == 2 and "overwrite the input" in err
    assert matrix.read_text() == "0 1\n1 1\n" and len(list(tmp_path.iterdir())) == 2


def test_what_a_qir_runner_echoes_fits_its_grammar(tmp_path):
    (file,) = ge.export(ge.Spec(4, "1x2"), tmp_path, format="qir", input=[[1, 2]])
    echoed = [line for line in qirrunner_lines(file.path) if line[0] == "METADATA"]
    assert any(line[1] == "ge_export" for line in echoed)
    assert all(re.fullmatch(r"[ !#-~]*", field) for line in echoed for field in line)


def test_compact_openqasm_has_only_64_bit_integers():
    text = re.sub("//.*", "", ge.dumps(ge.Spec(preset="bike-5", construction="systolic"), style="compact"))
    assert set(re.findall(r"\bint\b\S{0,4}", text)) == {"int[64]"}
