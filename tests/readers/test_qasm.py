import pytest

from ge_export.engine.expander import gate_array
from ge_export.errors import InputError
from ge_export.ir import Register

HEAD = 'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[4] q;\nqubit[4] r;\n'


@pytest.mark.parametrize(
    ("text", "gates"),
    [
        ("x q[0]; CX q[1],r[0];\ncswap q[0],\n  q[1], r[3] ;", ["x 0", "cx 1 4", "cswap 0 1 7"]),
        ("cx q, r;", ["cx 0 4", "cx 1 5", "cx 2 6", "cx 3 7"]),
        ("qubit a;\nswap a, r;", ["swap 8 4", "swap 8 5", "swap 8 6", "swap 8 7"]),
        ("barrier; barrier q, r[0]; id q[1];", []),
        ("ctrl(2) @ x q[0], q[1], q[2]; inv @ ctrl @ swap q[3], q[1], q[2];", ["ccx 0 1 2", "cswap 3 1 2"]),
        ("ctrl @ negctrl @ x q[0], q[1], q[2];", ["x 1", "ccx 0 1 2", "x 1"]),
        ("gate g a, b { x a; cx a, b; }\ng q[2], q[0];", ["x 2", "cx 2 0"]),
        (
            "gate g a, b { x a; cx a, b; }\ninv @ g q[2], q[0]; g r[0], q[1];",
            ["cx 2 0", "x 2", "x 4", "cx 4 1"],
        ),
        (
            "gate g a, b { x a; cx a, b; }\nnegctrl @ g r[0], q[0], q[1];",
            ["x 4", "cx 4 0", "ccx 4 0 1", "x 4"],
        ),
        (
            "def f(qubit[4] r, qubit[4] q, int i) { cx r[i], q[0]; }\nf(q, r, 1); f(r, q, 2);",
            ["cx 1 4", "cx 6 0"],
        ),
        ("def f(qubit a, qubit b) { cx b, a; }\nf(q[3], q[1]);", ["cx 1 3"]),
        ("for int i in [2:-1:1] x q[i];\nfor int i in [3:2] { x q[i]; }", ["x 2", "x 1"]),
        ("for int i in [1:2] { const int k = i; for int i in [0:0] cx q[k], q[i]; }", ["cx 1 0", "cx 2 0"]),
        ("const int n = 2 ** 1;\nqubit[n] a;\nx a[n - 1];", ["x 9"]),
        ("for int i in [-7:-7] { x q[i / 2 + 4]; x q[i % 4 + 3]; }\nx q[-7 / 2 + 4];", ["x 1", "x 0", "x 1"]),
        ("def f(int a, int b) -> int { return a - b; }\nx q[f(f(5, 1), int(1 < 2))];", ["x 3"]),
        ("if (0)\nx q[0];\nx q[1];", ["x 1"]),
        ("if (1) if (0) x q[0]; else x q[1]; else x q[2];", ["x 1"]),
        (
            "if (0) { if (0) x q[0]; }\nelse if (1 == 2 || !1) { x q[1]; }\nelse\nx q[2];\nx q[3];",
            ["x 2", "x 3"],
        ),
        ("if (0) for int i in [0:1] if (1) x q[0]; else x q[1];", []),
        ("/*\nx q[0];\n*/ x q[1]; // x q[2]; /*\nx/**/q[0x3];\nx q[002];", ["x 1", "x 3", "x 2"]),
    ],
)
def test_statements_give_these_gates(files, text, gates):
    assert files.gates(HEAD + text) == gates


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("h q[0];", "cannot simulate 'h'"),
        ("rz(0.5) q[0];", "without angles"),
        ("x(q[0]);", "like a subroutine"),
        ("x[5ns] q[0];", "not supported"),
        ("reset q[0];", "not supported"),
        ("pragma something\nx q[0];", "not supported"),
        ("@note\nx q[0];", "not supported"),
        ("while (true) { x q[0]; }", "not supported"),
        ("{ x q[0]; }", "not supported"),
        ("int n = 1;", "not supported"),
        ("let a = q[0:1];", "not supported"),
        ("end;", "not supported"),
        ("return 1;", "not supported"),
        ("pow(2) @ x q[0];", "modifiers"),
        ("ctrl @ ccx q[0], q[1], q[2], q[3];", "too many controls"),
        ("x q[0:1];", "single indices"),
        ("x q[4];", "index 4 lies outside 'q'"),
        ("x q[-1];", "index -1 lies outside"),
        ("x q[1 / 0];", "divides by zero"),
        ("x q[3 ** 0];", "powers of 2"),
        ("cx q[1], q[1];", "same qubit twice"),
        ("cx q[1], q;", "same qubit twice"),
        ("cx q[1];", "given 1 arguments"),
        ("x a[0];", "'a' is no qubit"),
        ("x q[0] `;", "not valid OpenQASM"),
        ("x q[0]\nx q[1];", "not valid OpenQASM"),
        ("x q[0]", "ends inside"),
        ("/* x q[0];", "never closed"),
        ("if (1) {", "never closed"),
        ("}", "closes no block"),
        ("x q[0]; else x q[1];", "without 'if'"),
        ("qubit[2] a; cx a, q;", "different sizes"),
        ("qubit[2] q;", "defined twice"),
        ("qubit[0] a;", "at least 1"),
        ("gate cx a, b { x a; }", "redefines the standard gate"),
        ("def h(qubit a) { x a; }", "redefines the standard gate"),
        ("gate unused a { h a; }", "cannot simulate 'h'"),
        ("def f(qubit a) { f(a); }", "recursion"),
        ("def f(int a) -> int { return f(a); }", "no earlier integer function"),
        ("def f(int a) -> int { x q[0]; return a; }", "single return"),
        ("def f(qubit[3] a) { x a[0]; } f(q);", "register of 3 qubits"),
        ("def f() { x q[0]; } f();", "'q' is no qubit"),
        ("for int i in [0:2:3] x q[i];", "step 2"),
        ("for int[2] i in [0:3] x q[i];", "int and int[64]"),
        ("for int i in [0:1] { break; }", "not supported"),
        ("bit b; if (1) b = measure q[0];", "inside a block"),
        ("bit[4] b; b = measure q; x r[0];", "after a measurement"),
        ("bit[4] b; b = measure q; b = measure r;", "overwrites"),
        ("bit[5] b; b = measure q;", "must agree"),
        ("bit[2] b; b[1] = measure q[0];", "bit 0 of 'b' is never set"),
        ("measure q;", "not supported"),
        ('include "other.inc";', "cannot include"),
        ("OPENQASM 3.0;", "stated first"),
    ],
)
def test_anything_else_is_refused_with_its_line(files, capfd, text, reason):
    message = files.refusal(HEAD + text)
    assert message.startswith("5: ")
    assert reason in message
    assert capfd.readouterr() == ("", "")


def test_plain_gates_after_a_measurement_are_refused(files):
    assert files.refusal(HEAD + "bit[4] b;\nb = measure q;\nx q[0];\n").startswith("7: found a gate after")


def test_gates_need_their_library(files):
    assert files.refusal("qubit[1] q;\nx q[0];\n").startswith("2: the gates are not defined")


def test_output_follows_the_bit_registers_not_the_statements(files):
    text = "bit[2] a; bit[4] b; b = measure q; measure r[0] -> a[1]; a[0] = measure r[3];"
    assert files.read(HEAD + text).measured == (7, 4, 0, 1, 2, 3)


def test_version_2_with_its_own_names(files):
    text = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg b[1];\nqreg ab[2];\ncreg c[2];\ncx b[0],ab[1];\n'
    imported = files.read(text + "measure ab -> c;")
    assert (imported.format, imported.header, imported.measured) == ("qasm2", None, (1, 2))
    assert imported.circuit.registers == (Register("b", 1), Register("ab", 2))
    assert files.gates(text) == ["cx 0 2"]
    assert "OpenQASM 2" in files.refusal(text + "for int i in [0:1] x ab[i];")


def test_a_bad_index_in_a_loop_is_located_when_the_gates_are_listed(files):
    circuit = files.read(HEAD + "for int i in [0:4] {\nx r[0];\nx r[0];\nx q[i];\n}").circuit
    with pytest.raises(InputError, match="line 8"):
        gate_array(circuit)


def test_nested_minimums_stay_small(files):
    text = "def least(int m, int n) -> int { return n + (m - n) * int(m < n); }\n"
    index = "least(" * 25 + "i" + ", 2)" * 25
    assert files.gates(HEAD + text + f"for int i in [1:3] x q[{index}];") == ["x 1", "x 2", "x 2"]
