"""Which measurements are final, and where a condition on an outcome ends up."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

HEAD = 'include "stdgates.inc";\nqubit[6] q;\nbit[1] m;\nbit[2] c;\n'
MEASURE = "m[0] = measure q[2];\n"
UNDOING = ["measure 2", "cz_if 2 0 1", "reset 2"]


@pytest.mark.parametrize(
    ("text", "gates", "output"),
    [
        ("c[1] = measure q[0];\nx q[1];\n", ["x 1"], {"c[1]": 0}),
        ("c[1] = measure q[0];\ncx q[0], q[1];\n", ["measure 0", "cx 0 1"], {}),
        ("c[0] = measure q[0]; c[0] = measure q[1];", ["measure 0"], {"c[0]": 1}),
        ("c[0] = measure q[0]; c[1] = measure q[0];", [], {"c[0]": 0, "c[1]": 0}),
        (MEASURE * 2 + "h q[2];", ["measure 2", "measure 2", "h 2"], {}),
        (MEASURE + "reset q[2];\n" + MEASURE, ["measure 2", "reset 2"], {"m[0]": 2}),
        (MEASURE + "reset q[2];", ["measure 2", "reset 2"], {}),
        ("gate g a { x a; }\n" + MEASURE + "g q[1];", ["x 1"], {"m[0]": 2}),
        (MEASURE + "for int i in [2:2] x q[i];", ["measure 2", "x 2"], {}),
        (MEASURE + "for int i in [1:1] m[0] = measure q[i];", ["measure 2", "measure 1"], {}),
        ("reset q[0];\nx q[0];\nreset q[1]; reset q[0];", ["x 0", "reset 0"], {}),
        (MEASURE + "if (m[0]) { cz q[0], q[1]; }\nreset q[2];", UNDOING, {}),
        (MEASURE + "if (m == 1) cz q[0], q[1];\nif (m == 1) x q[2];", UNDOING, {}),
        (MEASURE + "reset q[2];\nif (m[0] != false) cz q[0], q[1];", UNDOING, {}),
        (MEASURE + "if (m) { h q[1]; cx q[0], q[1]; } x q[3]; if (m) h q[1];", [*UNDOING[:2], "x 3"], {}),
        (MEASURE + "if (!m) z q[0]; else x q[1];", ["measure 2", "z 0", "cz 2 0", "cx 2 1"], {}),
        (MEASURE + "if (m) cx q[0], q[1];", ["measure 2", "h 1", "cz_if 2 0 1", "h 1"], {}),
        (
            "def f(qubit a, qubit b, qubit d) { bit k; k = measure d; reset d; if (k) cz a, b; }\n"
            "f(q[0], q[1], q[2]);",
            UNDOING,
            {},
        ),
    ],
)
def test_these_gates_and_this_output(files, text, gates, output):
    imported = files.read(HEAD + text)
    assert files.gates(HEAD + text) == gates
    assert dict(zip(imported.labels, imported.measured, strict=True)) == output


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("if (m) z q[0];", "holds no measurement"),
        ("c[0] = measure q[0]; if (c == 1) z q[1];", "'c' has 2 bits"),
        (MEASURE + "if (m == 2) z q[0];", "other than 0 or 1"),
        (MEASURE + "if (m) t q[0];", "may not depend"),
        (MEASURE + "if (m) ccx q[0], q[1], q[3];", "may not depend"),
        (MEASURE + "if (m) h q[0]; x q[0]; if (m) h q[0];", "may not depend"),
        (MEASURE + "if (m) h q[0]; if (!m) h q[0];", "may not depend"),
        (MEASURE + "if (!m) x q[2];", "may not depend"),
        (MEASURE + "reset q[2]; cx q[2], q[0]; if (m) cz q[0], q[1];", "too long after"),
        (MEASURE + "reset q[2]; if (m) x q[2];", "too long after"),
        (MEASURE + "h q[2]; c[0] = measure q[2]; h q[2]; if (m) z q[0];", "too long after"),
    ],
)
def test_a_condition_that_the_qubit_cannot_stand_for_is_refused(files, text, reason):
    assert reason in files.refusal(HEAD + text)


def history(gates, qubit):
    return [gate for gate in gates if str(qubit) in gate.split()[1:]]


@settings(max_examples=25)
@given(st.lists(st.permutations(range(6)), min_size=1, max_size=4), st.randoms())
def test_any_order_that_a_tool_may_choose_gives_the_same_circuit(files, choices, chance):
    statements = []  # Each with the qubits and bits that it must keep its order on.
    for a, b, t, d, *_ in choices:
        statements += [
            (f"ccx q[{a}], q[{b}], q[{t}];", {a, b, t}),
            (f"cx q[{d}], q[{a}];", {d, a}),
            (f"m[0] = measure q[{t}];", {t, "m"}),
            (f"if (m == 1) cz q[{a}], q[{b}];", {a, b, "m"}),
            (f"reset q[{t}];", {t}),
        ]
    wanted = files.gates(HEAD + "".join(f"{text}\n" for text, _ in statements))
    shuffled = []
    while statements:
        free = [
            at
            for at, (_, uses) in enumerate(statements)
            if not any(uses & each[1] for each in statements[:at])
        ]
        shuffled.append(statements.pop(free[-1] if chance.random() < 0.7 else chance.choice(free))[0])
    actual = files.gates(HEAD + "\n".join(shuffled))
    assert all(history(actual, qubit) == history(wanted, qubit) for qubit in range(6))
