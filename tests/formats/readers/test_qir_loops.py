"""Loops, functions and classical values in QIR."""

import pytest
import qirrunner
from hypothesis import given, settings
from hypothesis import strategies as st

import ge_export as ge
from ge_export.engine import count_gates, gate_array
from ge_export.errors import LimitError
from ge_export.formats.readers import limits
from ge_export.ir import Loop, routines

pytestmark = pytest.mark.filterwarnings("ignore::ge_export.errors.ConsumerWarning")

DECLARATIONS = """
declare void @__quantum__qis__x__body(ptr)
declare void @__quantum__qis__z__body(ptr)
declare void @__quantum__qis__mz__body(ptr, ptr)
declare i1 @__quantum__rt__read_result(ptr)
declare void @__quantum__rt__result_record_output(ptr, ptr)
declare void @__quantum__rt__int_record_output(i64, ptr)
attributes #0 = { "entry_point" "required_num_qubits"="64" "required_num_results"="4" }
"""
MEASURE = "call void @__quantum__qis__mz__body(ptr null, ptr null)"
READ = f"{MEASURE}\n%r = call i1 @__quantum__rt__read_result(ptr null)"


def module(body, more=""):
    return f"define i64 @main() #0 {{\nentry:\n{body}\nret i64 0\n}}\n{more}{DECLARATIONS}"


def x(value):
    name = f"%q.{value.strip('%')}"
    return f"{name} = inttoptr i64 {value} to ptr\ncall void @__quantum__qis__x__body(ptr {name})"


def loop(body, first=0, test="slt i64 %i, 3", step="add i64 %i, 1", before="entry"):
    return f"""br label %head
head:
%i = phi i64 [ {first}, %{before} ], [ %next, %latch ]
%more = icmp {test}
br i1 %more, label %body, label %done
body:
{body}
br label %latch
latch:
%next = {step}
br label %head
done:"""


@pytest.mark.parametrize(
    ("form", "qubits", "is_kept"),
    [
        ({}, [0, 1, 2, 3], True),
        ({"test": "sge i64 2, %i"}, [0, 1, 2, 3], True),
        ({"first": 5}, [5], True),
        ({"first": 4, "test": "sgt i64 %i, 2", "step": "sub i64 %i, 1"}, [4, 3, 2], True),
        ({"first": 1, "test": "sge i64 %i, 2", "step": "add i64 %i, -1"}, [1], True),
        ({"step": "add i64 %i, 2"}, [0, 2, 4], False),
        ({"first": 1, "step": "mul i64 %i, 2"}, [1, 2, 4], False),
        ({"test": "ult i64 %i, 2"}, [0, 1, 2], False),
        ({"test": "ne i64 %i, 2"}, [0, 1, 2], False),
    ],
)
def test_a_loop_is_kept_if_it_counts_and_else_unrolled(files, form, qubits, is_kept):
    """The last NOT shows the counter after the loop."""
    text = module(loop(x("%i"), **form) + "\n%after = add i64 %i, 0\n" + x("%after"))
    circuit = files.read(text).circuit
    assert gate_array(circuit)[:, 1].tolist() == qubits
    assert isinstance(circuit.body[0], Loop) == is_kept


def test_a_loop_that_is_left_early_is_unrolled(files):
    body = f"%stop = icmp eq i64 %i, 2\nbr i1 %stop, label %done, label %on\non:\n{x('%i')}"
    assert files.gates(module(loop(body, test="slt i64 %i, 9"))) == ["x 0", "x 1"]


def test_a_readout_in_a_loop_is_the_output(files):
    body = """%q = inttoptr i64 %i to ptr
call void @__quantum__qis__mz__body(ptr %q, ptr %q)
call void @__quantum__rt__result_record_output(ptr %q, ptr null)"""
    assert files.read(module(loop(body))).measured == (0, 1, 2)


def test_unrolling_stops_at_its_limit_and_says_why(files, monkeypatch):
    monkeypatch.setattr(limits, "STATEMENTS", 100)
    text = module(loop(x("0"), test=f"slt i64 %i, {10**12}", step="add i64 %i, 2"))
    assert files.refusal(text, LimitError).startswith("5: the number of unrolled")


@pytest.mark.parametrize(
    ("body", "more", "reason"),
    [
        (
            f"br label %again\nagain:\n{READ}\nbr i1 %r, label %again, label %end\nend:",
            "",
            "a loop or a return",
        ),
        (f"{READ}\n%n = zext i1 %r to i64\n{x('%n')}", "", "as a qubit"),
        (
            "call void @f(i64 1)",
            "define void @f(i64 %n) {\ncall void @f(i64 %n)\nret void\n}",
            "nested calls",
        ),
        (
            f"{READ}\nbr i1 %r, label %a, label %b\na:\n"
            f"call void @__quantum__qis__mz__body(ptr inttoptr (i64 1 to ptr), ptr null)\n"
            f"br label %b\nb:\n{x('1')}",
            "",
            "used again later",
        ),
        (  # The function overwrites the result, so the branch is not on the first measurement.
            f"call void @f(i64 1)\n{MEASURE}\ncall void @f(i64 1)\n"
            "%r = call i1 @__quantum__rt__read_result(ptr null)\n"
            f"br i1 %r, label %a, label %b\na:\n{x('2')}\nbr label %b\nb:",
            "define void @f(i64 %n) {\n%q = inttoptr i64 %n to ptr\n"
            "call void @__quantum__qis__mz__body(ptr %q, ptr null)\nret void\n}",
            "too long after",
        ),
    ],
)
def test_what_depends_on_a_measurement_is_refused(files, body, more, reason):
    assert reason in files.refusal(module(body, more))


def test_a_condition_is_followed_through_arithmetic_and_memory(files):
    body = f"""%cell = alloca i64
store i64 7, ptr %cell
{READ}
br i1 %r, label %a, label %b
a:
store i64 3, ptr %cell
br label %b
b:
%n = load i64, ptr %cell
%large = icmp sgt i64 %n, 5
br i1 %large, label %c, label %d
c:
call void @__quantum__qis__z__body(ptr inttoptr (i64 1 to ptr))
br label %d
d:"""
    assert files.gates(module(body)) == ["measure 0", "z 1", "cz 0 1"]


OPERATIONS = ["add", "sub", "mul", "sdiv", "srem", "udiv", "urem", "and", "or", "xor", "shl", "ashr", "lshr"]


@settings(max_examples=4)
@given(st.lists(st.tuples(st.integers(-(2**63), 2**63 - 1), st.integers(1, 62)), min_size=13, max_size=13))
def test_integers_mean_what_they_do_in_qirrunner(files, operands):
    lines = [
        f"%v{at} = {opcode} i64 {a}, {b}\n%w{at} = urem i64 %v{at}, 61"
        for at, (opcode, (a, b)) in enumerate(zip(OPERATIONS, operands, strict=True))
    ]
    records = [f"call void @__quantum__rt__int_record_output(i64 %w{at}, ptr null)" for at in range(13)]
    output = []
    qirrunner.run_bytes(
        module("\n".join(lines + records)).encode(), output_fn=lambda each: output.append(str(each))
    )
    wanted = [
        f"x {line.split()[2]}" for line in "".join(output).splitlines() if line.startswith("OUTPUT\tINT")
    ]
    assert files.gates(module("\n".join(lines + [x(f"%w{at}") for at in range(13)]))) == wanted


def test_a_compact_export_of_10_to_the_12_gates_stays_small_and_needs_its_flags(files):
    spec = ge.Spec(2, "9000x25000", construction="lean", gates="clifford+t", uncompute="measure")
    text = ge.dumps(spec, "qir", style="compact")
    imported = files.read(text)
    counts = count_gates(imported.circuit)
    assert counts.gates == count_gates(ge.build(spec)).gates
    assert (counts.total > 10**12, imported.violations) == (True, ())
    assert len(routines(imported.circuit.body)) == text.count("\ndefine void")
    for flag in ("ir_functions", "backwards_branching", "int_computations"):
        text = text.replace(flag, flag.upper())
    assert [each.split()[-1] for each in files.read(text).violations] == [
        "ir_functions",
        "backwards_branching",
        "int_computations",
    ]
