import re
from pathlib import Path

import pytest

from ge_export.errors import LimitError
from ge_export.formats.export import dumps
from ge_export.formats.readers import limits
from ge_export.spec.options import Spec

QASM = 'include "stdgates.inc";\nqubit[4] q;\n'
QSHARP = "operation EliminateWithWork(q : Qubit) : Unit {\n"


def chain(template, length):
    return "".join(template.format(at + 1, at) for at in range(length))


HOSTILE = {
    "nested blocks": QASM + "if (1) {" * 10_000,
    "nested blocks without braces": QASM + "if (1) " * 500 + "x q[0];",
    "brackets": QASM + "x q[" + "(" * 5000 + "0" + ")" * 5000 + "];",
    "long sum": QASM + "x q[" + "0 + " * 500 + "0];",
    "signs": QASM + "x q[" + "- " * 5000 + "0];",
    "long statement": QASM + "barrier " + "q, " * 100_000 + "q;",
    "large integer": QASM + f"for int i in [0:{2**61 + 1}] x q[0];",
    "enormous integer": QASM + f"x q[{'9' * 5000}];",
    "large power": QASM + "x q[2 ** 2 ** 60];",
    "large register": QASM + f"qubit[{2**60}] r;",
    "many bits": QASM + f"bit[{2**40}] b;",
    "squared constants": QASM + "const int c0 = 3;" + chain("const int c{0} = c{1} * c{1};", 100),
    "squared variables": QSHARP + "for c0 in 0..1 {" + chain("let c{0} = c{1} * c{1};", 100) + "} }",
    "doubling functions": QASM
    + "def f0(int a) -> int { return a; }"
    + chain("def f{0}(int a) -> int {{ return f{1}(a) + f{1}(a); }}", 100),
    "deep calls": QASM + "gate g0 a { x a; }" + chain("gate g{0} a {{ g{1} a; }}", 90) + "g90 q[0];",
    "deep calls, one by one": QASM + "gate g0 a { x a; }" + chain("gate g{0} a {{ g{1} a; }} g{0} q[0];", 90),
    "many resets": QASM + f"qubit[{2**40}] r; reset r;",
    "many controls": QSHARP.replace("Qubit", "Qubit, r : Qubit[]")
    + f'Fact(Length(r) == {2**40}, ""); Controlled X(r, q); }}',
    "Q# brackets": QSHARP + "if " + "(" * 5000 + "{",
    "Q# sum": QSHARP + "if " + "1 + " * 3000 + "1 {",
    "Q# conditionals": QSHARP + "if " + "1 < 2 ? 1 | " * 1000 + "1 {",
    "doubling conjugations": QSHARP + "within { " * 28 + "X(q);" + "} apply { X(q); }" * 28 + "}",
}


@pytest.mark.parametrize("name", HOSTILE)
def test_hostile_files_are_past_a_limit(files, monkeypatch, name):
    monkeypatch.setattr(limits, "EXPANSION_STEPS", 30_000)
    assert re.match(r"\d+: .*limit", files.refusal(HOSTILE[name], LimitError))


@pytest.mark.parametrize(
    ("limit", "format", "style"),
    [
        ("LINE_BYTES", "qasm3", "flat"),
        ("RECORD_BYTES", "qsharp", "flat"),
        ("REGISTERS", "qasm3", "flat"),
        ("STATEMENTS", "qsharp", "compact"),
        ("STRUCTURED_CHARACTERS", "qasm3", "compact"),
        ("OPENQASM3_CHARACTERS", "qasm3", "compact"),
        ("LLVM_CHARACTERS", "qir", "flat"),
    ],
)
def test_size_limits_are_applied(files, monkeypatch, limit, format, style):
    text = dumps(Spec.from_options({"field": "2", "shape": "3x3"}), format, style=style)
    monkeypatch.setattr(limits, limit, 1)
    assert "past the limit of 1." in files.refusal(text, LimitError)


def test_long_bitcode_is_refused_unread(files, monkeypatch):
    monkeypatch.setattr(limits, "BITCODE_BYTES", 100)
    assert "limit of 100" in files.refusal(b"BC\xc0\xde" + bytes(100), LimitError)


def test_the_manual_states_every_limit():
    page = (Path(__file__).parents[3] / "docs" / "reference/reading-files.md").read_text(encoding="utf-8")
    for name, value in vars(limits).items():
        if name.isupper():
            spellings = [f"{value:,}", f"2^{value.bit_length() - 1}", f"{value // 10**6:,} MB"]
            assert any(spelling in page for spelling in spellings), name


def test_calls_as_deep_as_the_limit_are_read(files):
    last = limits.CALL_DEPTH - 1
    text = QASM + "gate g0 a { x a; }" + chain("gate g{0} a {{ g{1} a; }}", last) + f"g{last} q[2];"
    assert files.gates(text) == ["x 2"]
