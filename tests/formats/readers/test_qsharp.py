import pytest

from ge_export.engine import gate_array
from ge_export.formats.export import dumps, export
from ge_export.formats.readers import read_file
from ge_export.spec.options import Spec
from ge_export.support.packages import import_qdk

HEAD = """import Std.Diagnostics.Fact; import Std.Math.*;
operation Pair(a : Qubit, b : Qubit) : Unit is Adj + Ctl { X(a); CNOT(a, b); }
operation EliminateWithWork(q : Qubit[], ok : Qubit) : Unit is Adj + Ctl {
    Fact(Length(q) == 4, $"not {Length(q)}; // X(q[0]);");
"""
SPEC = Spec.from_options({"field": "2", "shape": "3x3", "flag": True})
EXPORT = dumps(SPEC, "qsharp", style="flat", input=[[1, 0, 0], [0, 0, 1], [0, 1, 0]])
UNDOING = ["h 4", "measure 4", "cz_if 4 0 1", "reset 4"]
CALL = "EliminateWithWork(matrix, ok, work);"


@pytest.mark.parametrize(
    ("text", "gates"),
    [
        ("let flag = [ok];\nX(q[1]);\nSWAP(flag[0], q[3]);\nX(ok)", ["x 1", "swap 4 3", "x 4"]),
        (
            "Controlled X([q[0], ok], q[1]); Controlled SWAP([ok], (q[0], q[2]));",
            ["ccx 0 4 1", "cswap 4 0 2"],
        ),
        ("Adjoint Pair(q[2], q[0]); Adjoint Adjoint Pair(ok, q[0]);", ["cx 2 0", "x 2", "x 4", "cx 4 0"]),
        ("Controlled Adjoint Pair([ok], (q[0], q[1]));", ["ccx 4 0 1", "cx 4 0"]),
        (
            "H(ok);\nAdjoint T(q[0]);\nCZ(q[1], q[2]);\nAdjoint Adjoint S(ok);",
            ["h 4", "tdg 0", "cz 1 2", "s 4"],
        ),
        ("Controlled X(q[0..1] + [ok], q[3]);", ["ccx 0 1 5", "ccx 4 5 3", "ccx 0 1 5"]),
        (
            "Controlled Z(q, ok);",
            ["h 4", "ccx 0 1 5", "ccx 2 3 6", "ccx 5 6 4", "ccx 2 3 6", "ccx 0 1 5", "h 4"],
        ),
        ("within { AND(q[0], q[1], ok); } apply { Z(ok); }", ["ccx 0 1 4", "z 4", *UNDOING]),
        ("H(ok); if MResetZ(ok) == One { CZ(q[0], q[1]); }", UNDOING),
        ("H(ok); let m = M(ok); if Zero != m { CZ(q[0], q[1]); } Reset(ok);" * 2, UNDOING * 2),
        ("H(ok); if M(ok) == One { X(ok); CZ(q[0], q[1]); }", UNDOING),
        ("within { Pair(q[0], q[1]); } apply { X(ok); }", ["x 0", "cx 0 1", "x 4", "cx 0 1", "x 0"]),
        ("for i in 1 + 1..-1..MaxI(0, 1) {\nX(q[i]);\n}", ["x 2", "x 1"]),
        (
            "for i in 0..2 { if i == 0 { X(q[3]); } elif i < 2 { X(ok); } else { X(q[i]); } }",
            ["x 3", "x 4", "x 2"],
        ),
    ],
)
def test_statements_give_these_gates(files, text, gates):
    assert files.gates(HEAD + text + "\n}") == gates


@pytest.mark.parametrize(
    "expression",
    [
        "1 <<< i + 8",
        "i / 2 + 9",
        "i % 4 + 3",
        "20 - i - 3 * 2",
        "9 + -2 ^ 2 - i",
        "2 ^ 2 ^ (i + 7)",
        "100 / 5 / 2 * 3 % 7",
        "i < 0 ? 3 | i < 1 ? 4 | 5",
        "i > 0 and i > 1 or not (i == 2) ? 1 + 1 | 2 + 3",
        "MinI(1_0, 0x0b) + 007",
    ],
)
def test_integers_mean_what_they_do_in_qdk(files, expression):
    qsharp = import_qdk("qdk.qsharp")
    wanted = qsharp.eval(f"{{ import Std.Math.*; let i = -7; {expression} }}")
    text = HEAD.replace("== 4", "== 99") + f"for i in -7..-7 {{ X(q[{expression}]); }} }}"
    assert files.gates(text) == [f"x {wanted}"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Rz(1, q[0]);", "cannot simulate 'Rz'"),
        ("X(q[4]);", "lies outside"),
        ("X(q);", "single qubits"),
        ("CNOT(ok, ok);", "same qubit twice"),
        ("Pair(q, ok);", "wrong kind of argument"),
        ("Controlled X(q[0], ok);", "List them"),
        ("Controlled AND([q[3]], (q[0], q[1], ok));", "cannot be controlled"),
        ("within { Reset(ok); } apply { }", "cannot be undone"),
        ("Adjoint F(ok); } operation F(a : Qubit) : Unit { Reset(a);", "no inverse"),
        ("let m = M(ok); X(ok); if m == One { Z(q[0]); }", "directly follow"),
        ("if M(ok) == One { H(q[0]); }", "may not depend"),
        ("use extra = Qubit();", "inside a block"),
        ("return ();", "inside a block"),
        ("mutable i = 0;", "not supported"),
        ("let q = [ok];", "defined twice"),
        ("let X = 3;", "redefines"),
        ("let a = [q[0]];", "lone qubit"),
        ("within { X(ok); } X(ok);", "without 'apply'"),
        ("for i in 0..0..3 { X(q[i]); }", "step 0"),
        ("for i in [0, 1] { X(q[i]); }", "inside a block"),
        ("/* X(ok); */", "not supported"),
        ('Fact(Length(q) == 3, "again");', "another Fact"),
        ('Fact(Length(q) == 4, $"{X(ok)}");', "not supported"),
        ("operation X(a : Qubit) : Unit { }", "redefines"),
        ("EliminateWithWork(q, ok);", "recursion"),
        ("} operation Unused(a : Qubit) : Unit { G(a);", "cannot simulate 'G'"),
        ("Again(ok); } operation Again(a : Qubit) : Unit { Again(a);", "calls itself"),
        ("} operation Pair() : Unit {", "defined twice"),
        ("} import Std.Intrinsic.Y as X; operation F() : Unit {", "without 'as'"),
    ],
)
def test_anything_else_is_refused_with_its_line(files, text, reason):
    message = files.refusal(HEAD + text + "\n}")
    assert message.startswith("5: ")
    assert reason in message


@pytest.mark.parametrize("operation", ["Eliminate", "ApplyToZero", "Main"])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        (CALL, ""),
        (CALL, CALL + " X(matrix[0]);"),
        (CALL, "CNOT(matrix[0], ok); " + CALL),
        (CALL, CALL + CALL),
        (CALL, "Adjoint " + CALL),
        (CALL, f"if false {{ {CALL} }}"),
        (CALL, "EliminateWithWork(work, ok, matrix);"),
        (CALL, "EliminateWithWork(matrix, ok, matrix);"),
        ("use work = Qubit[2];", "use work = Qubit[3];"),
        ("use work = Qubit[2];", "use work = Qubit[2]; use ok = Qubit();"),
    ],
)
def test_an_edited_wrapper_is_refused(files, operation, old, new):
    before, opening, after = EXPORT.partition(f"operation {operation}(")
    assert f"{operation} does something else" in files.refusal(before + opening + after.replace(old, new, 1))


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("X(matrix[index]);", "X(matrix[index]); X(ok);", "Main does something else"),
        ("X(matrix[index]);", "X(matrix[0]);", "Main does something else"),
        ("0, 5, 7", "0, 5, 9", "outside 'matrix'"),
        ("EachZ(matrix + [ok]", "EachZ(matrix + matrix", "Main does something else"),
        ("MResetEachZ", "MeasureEachZ", "Main does not reset 'matrix'"),
        ("EachZ(matrix + [ok]", "EachZ(matrix", "Main does not reset 'ok'"),
        ("PSSPCLayout(), []);", "PSSPCLayout(), []); X(ok);", "Estimate does something else"),
        ("Eliminate(matrix : Qubit[], ok : Qubit)", "Eliminate(ok : Qubit, matrix : Qubit[])", "in order"),
        (
            ", ok : Qubit) : Unit is Adj + Ctl {",
            ") : Unit { use ok = Qubit();",
            "Eliminate does something else",
        ),
    ],
)
def test_other_edits_around_the_circuit_are_refused(files, old, new, reason):
    assert reason in files.refusal(EXPORT.replace(old, new, 1))


def test_what_main_loads_and_measures_is_reported(files):
    edited = EXPORT.replace("0, 5, 7", "1, 2").replace("matrix + [ok]", "[ok] + matrix")
    assert files.gates(edited) == ["x 1", "x 2", *files.gates(EXPORT)[3:]]
    imported = files.read(edited)
    assert (imported.measured, imported.loaded) == ((9, *range(9)), (1, 2))
    assert gate_array(imported.without_loading).tolist() == gate_array(imported.circuit).tolist()[2:]


@pytest.mark.parametrize(
    ("specialisations", "gates"),
    [
        ("", ["s 0", "sdg 0", "t 4", "t 0", "cx 4 0", "tdg 0", "cx 4 0"]),
        ("adjoint self; controlled (c, ...) { Controlled X(c, a); }", ["s 0", "s 0", "cx 4 0", "cx 4 0"]),
        ("adjoint ... { H(a); } controlled (c, ...) { T(a); }", ["s 0", "h 0", "t 0", "tdg 0"]),
        (
            "adjoint ... { X(a); } controlled (c, ...) { T(a); } controlled adjoint distribute;",
            ["s 0", "x 0", "t 0", "cx 4 0"],
        ),
        (
            "controlled (c, ...) { T(a); } controlled adjoint (d, ...) { Controlled Z(d, a); }",
            ["s 0", "sdg 0", "t 0", "cz 4 0"],
        ),
    ],
)
def test_each_functor_runs_its_own_specialisation(files, specialisations, gates):
    calls = "F(q[0]); Adjoint F(q[0]); Controlled F([ok], q[0]); Controlled Adjoint F([ok], q[0]); }"
    definition = f"operation F(a : Qubit) : Unit is Adj + Ctl {{ body ... {{ S(a); }} {specialisations} }}"
    assert files.gates(HEAD + calls + definition)[: len(gates)] == gates


def test_controls_skip_the_first_block_of_a_conjugation(files):
    definition = "operation F(a : Qubit) : Unit is Adj + Ctl { within { H(a); } apply { X(a); } }"
    assert files.gates(HEAD + "Controlled F([ok], q[0]); }" + definition) == ["h 0", "cx 4 0", "h 0"]


def test_the_interface_is_reported(files):
    interface = files.read(EXPORT.replace(" is Adj + Ctl", " is Adj", 1)).interface
    assert (interface.name, interface.lone_qubits, interface.project) == ("Eliminate", {"ok"}, None)
    assert interface.operations["Eliminate"] == {"Adj"}
    assert interface.operations["EliminateWithWork"] == {"Adj", "Ctl"}


@pytest.mark.parametrize(
    ("old", "new", "rule"),
    [
        ("import Std.Diagnostics.Fact;", "", "line 4: Fact is used, but not imported"),
        ("Qubit) : Unit is Adj + Ctl { X", "Qubit) : Unit is Adj { X", "line 5: Pair is used as Ctl"),
        ("{ X(a);", "{ Reset(a);", "line 2: a measurement or reset cannot be Adj + Ctl"),
        ("{ X(a);", "{ AND(a, b, a);", "line 2: AND is used as Ctl"),
    ],
)
def test_what_would_not_compile_is_reported(files, old, new, rule):
    text = HEAD + "Pair(q[0], q[1]); }"
    assert files.read(text).violations == ()
    [violation] = files.read(text.replace(old, new, 1)).violations
    assert violation.startswith(rule)


def test_a_project_needs_its_manifest(tmp_path):
    export(SPEC, tmp_path, format="qsharp-project")
    imported = read_file(tmp_path / "src" / "Main.qs")
    assert (imported.interface.project, imported.violations) == (tmp_path, ())
    assert {"Eliminate", "EliminateWithWork"} <= imported.interface.exports
    (tmp_path / "qsharp.json").write_text("{")
    assert "not valid JSON" in read_file(tmp_path).violations[0]
    (tmp_path / "qsharp.json").unlink()
    assert "cannot be read" in read_file(tmp_path).violations[0]


def test_registers_can_be_renamed(files):
    renamed = EXPORT.replace("matrix", "cells").replace("work", "spare")
    assert [register.name for register in files.read(renamed).circuit.registers] == ["cells", "ok", "spare"]
    assert files.gates(renamed) == files.gates(EXPORT)
