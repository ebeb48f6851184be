import re

import pyqir
import pytest

from ge_export.errors import LimitError
from ge_export.formats.export import dumps
from ge_export.formats.readers import limits
from ge_export.formats.readers.qir import lifting
from ge_export.spec.options import Spec


def qubit(number):
    return f"ptr inttoptr (i64 {number} to ptr)"


X = f"call void @__quantum__qis__x__body({qubit(1)})"
MEASURE = f"call void @__quantum__qis__mz__body({qubit(2)}, ptr null)"
RECORD = "call void @__quantum__rt__result_record_output(ptr null, ptr null)"


def module(body, more=""):
    """The body starts in line 3."""
    return f"""define i64 @main() #0 {{
entry:
{body}
ret i64 0
}}
{more}
declare void @__quantum__qis__x__body(ptr)
declare void @__quantum__qis__hh__body(ptr)
declare void @__quantum__qis__rz__body(double, ptr)
declare void @__quantum__qis__cx__body(ptr, ptr)
declare void @__quantum__qis__cnot__body(ptr, ptr)
declare void @__quantum__qis__mz__body(ptr, ptr)
declare ptr @__quantum__qis__m__body(ptr)
declare void @__quantum__rt__initialize(ptr)
declare void @__quantum__rt__result_record_output(ptr, ptr)
declare void @__quantum__rt__array_record_output(i64, ptr)
attributes #0 = {{ "entry_point" "required_num_qubits"="3" "required_num_results"="1" }}
"""


def test_blocks_run_in_the_order_of_their_branches(files):
    cnot = f"tail call void @__quantum__qis__cnot__body(ptr null, {qubit(2)})"
    body = f"br label %b\na:\n{X}\nbr label %c\nb:\n{cnot}\nbr label %a\nc:"
    assert files.gates(module(body)) == ["cx 0 2", "x 1"]


def test_output_is_in_recording_order(files):
    value = f"%r = call ptr @__quantum__qis__m__body({qubit(1)})"
    record_value = RECORD.replace("(ptr null", "(ptr %r")
    imported = files.read(module("\n".join([MEASURE, value, record_value, RECORD])))
    assert (imported.measured, imported.header, imported.circuit.qubits) == ((1, 2), None, 3)


@pytest.mark.parametrize(
    ("body", "more", "start"),
    [
        (
            f"{X}\n{X}\n{X.replace('__x__', '__hh__')}",
            "",
            "5: cannot simulate a call of '__quantum__qis__hh__body'",
        ),
        (f"{X}\n{X.replace('64 1', '64 3')}\n{X}", "", "4: qubit 3 does not exist"),
        (X.replace("64 1", "64 -1"), "", "3: qubit -1 does not exist"),
        (X.replace("i64 1", "i8 1"), "", "3: found 'inttoptr (i8 1 to ptr)' as a qubit"),
        (
            "call void @__quantum__qis__cx__body(ptr null, ptr null)",
            "",
            "3: a gate or call is given the same",
        ),
        ("call void @__quantum__qis__swap__body(ptr null, " + qubit(1) + ")", "", "3: the file is damaged"),
        (f"{X}\n%half = frem double 1.0, 2.0", "", "4: found the instruction frem"),
        ("call void @__quantum__qis__x__body(i64 1)", "", "3: '__quantum__qis__x__body' is declared with"),
        (f"{X}\n{X}\nnonsense", "", "5: the file is damaged"),
        (f"br label %again\nagain:\n{X}\nbr label %again\nend:", "", "8: this block is never reached"),
        (f"br i1 undef, label %a, label %b\na:\n{X}\nbr label %b\nb:", "", "3: gates depend here on"),
        (f"br label %end\ndead:\n{X}\nbr label %end\nend:", "", "5: this block is never reached"),
        (X, f"define void @other() {{\n{X}\nret void\n}}", "6: found the function 'other'"),
        (X, f'@text = constant [0 x i8] c"\n{X}\n"', "6: the file is damaged"),
        ("call void @__quantum__qis__rz__body(double 0.5, ptr null)", "", "3: 'rz(0.5)' is a rotation"),
        (f"{X}\ncall void @__quantum__rt__initialize(ptr null)", "", "4: initialize is called after"),
        (X + "\0", "", "3: found a NUL byte"),
        (RECORD, "", "3: result 0 is recorded or read, but not measured"),
        (
            f"{MEASURE}\ncall void @__quantum__rt__array_record_output(i64 2, ptr null)\n{RECORD}",
            "",
            "4: fewer",
        ),
    ],
)
def test_anything_else_is_refused_with_its_line(files, capfd, body, more, start):
    assert files.refusal(module(body, more)).startswith(start)
    assert capfd.readouterr() == ("", "")


def test_bitcode_from_pyqir_is_read_and_checked(files):
    def bitcode(body):
        return pyqir.Module.from_ir(pyqir.Context(), module(body), "test").bitcode

    assert files.gates(bitcode(X)) == ["x 1"]
    assert files.refusal(bitcode(X.replace("__x__", "__hh__"))).startswith(" cannot simulate")
    assert "damaged" in files.refusal(bitcode(X)[:-40])


SPEC = Spec("2", "2x2", construction="lean", flag=True)
EXPORT = dumps(SPEC, "qir", input=[[1, 0], [1, 1]])


def test_labels_are_reported_as_they_stand(files):
    exchanged = (
        EXPORT.replace('c"matrix_0', "?").replace('c"matrix_1', 'c"matrix_0').replace("?", 'c"matrix_1')
    )
    imported = files.read(exchanged)
    assert imported.labels == ("matrix_1", "matrix_0", "matrix_2", "matrix_3", "ok_0")
    assert (imported.measured, imported.violations) == ((0, 1, 2, 3, 4), ())


@pytest.mark.parametrize(
    ("edits", "rules"),
    [
        (
            {'c"matrix_1': 'c"matrix_0', "ptr @ok_0)": "ptr null)", ' "required_num_results"="5"': ""},
            ["lacks the attribute required_num_results", "no constant string", "same label"],
        ),
        (
            {'"dynamic_qubit_management", i1 false': '"dynamic_qubit_management", i1 true', "!0, !1": "!0"},
            ["lacks the flag qir_minor_version", "dynamic_qubit_management is i1 true"],
        ),
        (
            {'"irreversible"': '"other"', "(ptr, ptr writeonly)": "(ptr, ptr)", "base_profile": "custom"},
            ["irreversible", "qir_profiles is 'custom'", "not writeonly"],
        ),
        (
            {"  ret i64 0": f"{X}\nret void", "define i64": "define void", "  br label %gates\ngates:\n": ""},
            [
                "follows the recording",
                "used again",
                "no gate after a measurement",
                "i64 exit code",
                "four blocks",
            ],
        ),
    ],
)
def test_breaches_of_the_profile_are_reported(files, edits, rules):
    text = EXPORT
    for old, new in edits.items():
        text = text.replace(old, new)
    violations = files.read(text).violations
    assert len(violations) == len(rules)
    assert all(rule in violation for rule, violation in zip(rules, violations, strict=True))


MEASURING = dumps(SPEC.replace(uncompute="measure"), "qir")


def test_the_base_profile_cannot_branch(files):
    assert "cannot read a result" in files.read(MEASURING.replace("adaptive_", "base_")).violations[0]


def test_a_branch_is_read_by_where_it_leads(files):
    wanted = files.gates(MEASURING)
    at = next(at for at, gate in enumerate(wanted) if gate.startswith("cz_if"))
    without = re.sub(r".*call void @__quantum__qis__cz__body.*\n", "", MEASURING, count=1)
    assert files.gates(without) == wanted[:at] + wanted[at + 1 :]
    on_zero = re.sub(r"(br i1 %\w+), (label %\w+), (label %\w+)", r"\1, \3, \2", MEASURING, count=1)
    assert files.gates(on_zero) == [*wanted[:at], "cz " + wanted[at].split(" ", 2)[2], *wanted[at:]]


def test_blocks_that_the_fast_path_reads_still_need_names_of_their_own(files, monkeypatch):
    monkeypatch.setattr(lifting, "_UNLIFTED_LINES", 0)
    assert "same name" in files.refusal(MEASURING.replace("next1", "next0"))


def test_llvm_is_stopped_when_it_takes_too_long(files, monkeypatch):
    monkeypatch.setattr(limits, "LLVM_SECONDS", 0)
    assert "limit of 0 seconds" in files.refusal(module(X), LimitError)
