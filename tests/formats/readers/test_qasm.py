import pytest

from ge_export.engine.expander import gate_array
from ge_export.errors import InputError
from ge_export.formats.export import dumps
from ge_export.ir import Register
from ge_export.spec.options import Spec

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
        ("for int[64] i in [1:2] { const int k = 3; for int i in [0:0] cx q[k], q[i]; }", ["cx 3 0"] * 2),
        ("h q[0];\nz q[1];\ncz q[0], r[0];\ns q[0];\ntdg r[1];", ["h 0", "z 1", "cz 0 4", "s 0", "tdg 5"]),
        (
            "inv @ t q[0]; inv @ sdg q[1]; inv @ inv @ s q[2]; ctrl @ z q[0], q[1];",
            ["tdg 0", "s 1", "s 2", "cz 0 1"],
        ),
        ("gate g a { s a; t a; }\ninv @ g q[1];", ["tdg 1", "sdg 1"]),
        (
            "gate g(a) b { p(a / 2) b; }\ng(pi) q[0]; g(-0.5 * π) q[1]; g(5e-1 * pi) q[1];",
            ["s 0", "tdg 1", "t 1"],
        ),
        ("gate unused a { rz(0.1) a; }\ngphase(0.3);", []),
        ("ctrl(3) @ x q[0], q[1], q[2], q[3];", ["ccx 0 1 8", "ccx 2 8 3", "ccx 0 1 8"]),
        ("const int n = 2 ** 1;\nqubit[n] a;\nx a[n - 1];", ["x 9"]),
        ("for int i in [-7:-7] { x q[i / 2 + 4]; x q[i % 4 + 3]; }\nx q[-7 / 2 + 4];", ["x 1", "x 0", "x 1"]),
        ("def f(int a, int b) -> int { return a - b; }\nx q[f(f(5, 1), int(1 < 2))];", ["x 3"]),
        ("for uint i in [0:2:3] x q[i]; for int[8] i in [3:-3:-1] x r[i];", ["x 0", "x 2", "x 7", "x 4"]),
        ("for int i in [1:2:0] x q[i]; for int i in [0:-2:1] x q[i]; for int i in [3:2:0] x q[i];", []),
        ("uint[4] n = 6; for uint i in [0:3] if (bool(n[i])) x q[i];", ["x 1", "x 2"]),
        ("let a = r[1:2]; cx q[2:3], a; x a[1]; let b = a[0]; x b;", ["cx 2 5", "cx 3 6", "x 6", "x 5"]),
        (
            "const float a = pi / 4; p(a) q[0]; p(0.785398) q[1]; p(-4.712389e+00) q[2];",
            ["t 0", "t 1", "s 2"],
        ),
        ("x q; for int i in [1:1] reset q[i:i + 1];", ["x 0", "x 1", "x 2", "x 3", "reset 1", "reset 2"]),
        (
            "measure q[0]; def f(qubit a, qubit b) { bit m = measure a; if (m) z b; } f(r[0], r[1]);",
            ["measure 4", "cz 4 5", "measure 0"],
        ),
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
        ("cnot q[0], q[1];", "cannot simulate 'cnot'"),
        ("rz(0.5) q[0];", "'rz(0.5)' is a rotation"),
        ("p(pi / 8) q[0];", "'p(0.392699)' is a rotation"),
        ("p(1e300) q[0];", "is a rotation"),
        ("p(1e300 * 1e300) q[0];", "no finite value"),
        ("p(1 / 2 * pi) q[0];", "rounded"),
        ("p q[0];", "given 0 angles"),
        ("h(pi) q[0];", "given 1 angles"),
        ("ctrl @ rz(pi) q[0], q[1];", "global phase"),
        ("x $0;", "both registers and physical"),
        ("x(q[0]);", "like a subroutine"),
        ("x[5ns] q[0];", "not supported"),
        ("pragma something\nx q[0];", "not supported"),
        ("@note\nx q[0];", "not supported"),
        ("while (true) { x q[0]; }", "not supported"),
        ("{ x q[0]; }", "not supported"),
        ("int n = 1; n = 2;", "not supported"),
        ("let a = q[0:1]; x a[2];", "index 2 lies outside 'a'"),
        ("end;", "not supported"),
        ("return 1;", "not supported"),
        ("pow(2) @ x q[0];", "modifiers"),
        ("ctrl(9) @ x q[0], q[1];", "modifiers"),
        ("x q[0:2:3];", "a[i:j]"),
        ("x q[2:4];", "index 4 lies outside"),
        ("p(0.7853984) q[0];", "is a rotation"),
        ("p(1e-6) q[0];", "is a rotation"),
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
        ("qubit t;", "redefines the standard gate"),
        ("for int t in [0:1] t q[0];", "no gate or subroutine"),
        ("gate unused a { g a; }", "cannot simulate 'g'"),
        ("gate unused a { cx a; }", "given 1 arguments"),
        ("gate unused a { x b; }", "'b' is no qubit"),
        ("gate unused a { reset a; }", "not allowed in a gate"),
        ("def f(qubit[4] a) { x a[n]; } const int n = 1; f(q);", "'n' is no qubit"),
        ("def f(qubit[n] a) { x a[0]; } const int n = 4; f(q);", "'n' is no qubit"),
        ("def f(qubit[4] a) { x a[g(0)]; } def g(int i) -> int { return i; } f(q);", "'g' is no qubit"),
        ("def f(qubit a) { g(a); } def g(qubit a) { x a; } f(q[0]);", "cannot simulate 'g'"),
        ("for int i in [0:1] { const int k = i; }", "depends on a variable"),
        ("def f(qubit[4] a, qubit[4] b) { cx a[0], b[1]; } for int i in [0:1] f(q, q);", "same qubit twice"),
        ("def f(qubit[4] a, qubit b) { x b; } for int i in [0:1] f(q, q[i]);", "same qubit twice"),
        ("gate g a, b { x b; } for int i in [0:1] g q[i], q[i];", "same qubit twice"),
        ('include "stdgates.inc";', "Include it once"),
        ("def f(qubit a) { f(a); }", "recursion"),
        ("def f(int a) -> int { return f(a); }", "no earlier integer function"),
        ("def f(int a) -> int { x q[0]; return a; }", "single return"),
        ("def f(qubit[3] a) { x a[0]; } f(q);", "register of 3 qubits"),
        ("def f() { x q[0]; } f();", "'q' is no qubit"),
        ("for int i in [0:0:3] x q[i];", "step 0"),
        ("for int[2] i in [0:3] x q[i];", "may not fit"),
        ("uint n = -1;", "may not fit"),
        ("for int i in [0:1] { break; }", "not supported"),
        ("bit[4] b; if (1) b = measure q;", "one bit"),
        ("bit[5] b; b = measure q;", "must agree"),
        ("bit[2] b = measure q;", "must agree"),
        ("bit[4] b; b[2:5] = measure q;", "index 5 lies outside"),
        ('include "other.inc";', "cannot include"),
        ("OPENQASM 3.0;", "stated first"),
    ],
)
def test_anything_else_is_refused_with_its_line(files, capfd, text, reason):
    message = files.refusal(HEAD + text)
    assert message.startswith("5: ")
    assert reason in message
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    "text", ["qubit[2] q;\nx q[1];\ncx q[0], q[1];\n", "OPENQASM 2.0;\nqreg q[1];\nx q[0];\n"]
)
def test_gates_need_their_library(files, text):
    assert files.refusal(text).startswith("3: the gates are not defined")


def test_output_follows_the_bit_registers_not_the_statements(files):
    text = "bit[2] a; bit[4] b; b = measure q; measure r[0] -> a[1]; a[0] = measure r[3];"
    assert files.read(HEAD + text).measured == (7, 4, 0, 1, 2, 3)


def test_bits_are_declared_by_measuring_and_filled_in_slices(files):
    text = "bit a = measure r[3]; output bit[4] b; b[2:3] = measure q[0:1];"
    text += 'bit[2] c = "01"; c[1] = measure r[0];'
    imported = files.read(HEAD + text)
    assert (imported.labels, imported.measured) == (("a[0]", "b[2]", "b[3]", "c[1]"), (7, 0, 1, 4))


def test_version_2_with_its_own_names(files):
    text = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg b[1];\nqreg ab[2];\ncreg c[2];\ncx b[0],ab[1];\n'
    imported = files.read(text + "measure ab -> c;")
    assert (imported.format, imported.header, imported.measured) == ("qasm2", None, (1, 2))
    assert imported.circuit.registers == (Register("b", 1), Register("ab", 2))
    assert files.gates(text) == ["cx 0 2"]
    assert "OpenQASM 2" in files.refusal(text + "for int i in [0:1] x ab[i];")


VERSION_2 = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\ncreg c[1];\n'


@pytest.mark.parametrize(
    "text",
    [
        "qubit[2] r;",
        "c[0] = measure q[0];",
        "x q[1 + 1];",
        "inv @ t q[0];",
        "x $0;",
        "/* no */ x q[0];",
        "measure q[0] -> c[0]; if (c == 1) { x q[1]; }",
        "measure q[0] -> c[0]; if (c[0] == 1) x q[1];",
    ],
)
def test_version_2_has_none_of_the_later_syntax(files, text):
    assert "is not OpenQASM 2" in files.refusal(VERSION_2 + text)


def test_version_2_has_its_own_names_and_division(files):
    text = VERSION_2 + "qreg input[2];\ngate box(lambda) in { u1(lambda) in; }\nbox(1 / 4 * pi) input[1];"
    assert files.gates(text) == ["t 4"]
    assert files.read(text).circuit.registers[1].name == "input"
    assert "small letter" in files.read(VERSION_2 + "qreg Work[1];").violations[0]


def test_qelib1_stands_for_a_missing_version_line(files):
    imported = files.read(VERSION_2.partition("\n")[2])
    assert (imported.format, imported.violations) == (
        "qasm2",
        ("line 1: 'OPENQASM 2.0;' must come before this",),
    )


def test_a_definition_of_swap_is_its_meaning(files):
    swap = "swap q[0], q[1];\n"
    assert files.gates(VERSION_2 + "gate swap a, b { cx b, a; }\n" + swap * 2) == ["cx 1 0"] * 2
    assert "after its use in line 5" in files.refusal(VERSION_2 + swap + "gate swap a, b { cx b, a; }")


def test_an_export_may_not_use_what_its_library_lacks(files):
    export = dumps(Spec("2", "2x2"), "qasm2")
    line = export.count("\n") + 1
    swap = "swap matrix[0], matrix[1];\n"
    assert files.read(export + swap).violations == (
        f"line {line}: the gate swap is used, but qelib1.inc does not define it",
    )
    assert not files.read(export + "gate swap a, b { cx a, b; cx b, a; cx a, b; }\n" + swap).violations
    assert not files.read(VERSION_2 + "swap q[0], q[1];").violations  # As Qiskit, Cirq and pytket write it.
    assert files.read(HEAD + "sxdg q[0];").violations


def test_physical_qubits_make_one_register(files):
    text = 'include "stdgates.inc";\nbit b;\nx $1;\ncx $1,  $12;\nccx $0,$1,$2; t $3;\nb = measure $12;'
    assert files.gates(text) == ["x 1", "cx 1 12", "ccx 0 1 2", "t 3"]
    assert (files.read(text).circuit.qubits, files.read(text).measured) == (13, (12,))


def test_a_barrier_may_list_thousands_of_qubits(files):
    barrier = "barrier " + ",".join(f"r[{index}]" for index in range(4000))
    assert files.gates(f"{VERSION_2}qreg r[4000];\n{barrier};\nx r[0];") == ["x 3"]


def test_a_bad_index_in_a_loop_is_located_when_the_gates_are_listed(files):
    circuit = files.read(HEAD + "for int i in [0:4] {\nx r[0];\nx r[0];\nx q[i];\n}").circuit
    with pytest.raises(InputError, match="line 8"):
        gate_array(circuit)


def test_nested_minimums_stay_small(files):
    text = "def least(int m, int n) -> int { return n + (m - n) * int(m < n); }\n"
    index = "least(" * 25 + "i" + ", 2)" * 25
    assert files.gates(HEAD + text + f"for int i in [1:3] x q[{index}];") == ["x 1", "x 2", "x 2"]


def test_operands_that_recur_in_other_gates_and_scopes_keep_their_meaning(files):
    first = "for int i in [0:0] {\ncx q[i + 1], q[i];\ncx q[i], q[i + 1];\n}"
    second = "for int i in [2:2] {\nswap q[i + 1], q[i];\nx q[i + 1];\n}"
    assert files.gates(HEAD + first + second) == ["cx 1 0", "cx 0 1", "swap 3 2", "x 3"]
