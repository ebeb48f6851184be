"""Whatever a file holds, reading and counting it give a result or one of our errors."""

import random
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ge_export.engine import count_gates
from ge_export.engine.expander import gate_array
from ge_export.errors import InputError
from ge_export.formats.export import export
from ge_export.spec.options import Spec

pytestmark = pytest.mark.filterwarnings("ignore::ge_export.errors.ConsumerWarning")

WORDS = [
    *"{}()[];,:@\"'-*/%<|?\n\0\xe9",
    "0",
    "-1",
    "..",
    "**",
    "/*",
    "//",
    "else",
    "9" * 19,
    "2" * 18,
    "[]",
    "()",
]


def mutate(data, chance):
    if data.startswith(b"BC"):
        at = chance.randrange(4, len(data))
        return data[:at] + bytes([chance.randrange(256)]) + data[at + 1 :]
    by_line = chance.random() < 0.3
    parts = data.splitlines(keepends=True) if by_line else re.findall(rb"\w+\s*|[^\w]\s*", data)
    at = chance.randrange(len(parts))
    alike = [part for part in parts if part[:1].isalnum() == parts[at][:1].isalnum()]
    new = chance.choice([b"", chance.choice(alike), chance.choice(alike), chance.choice(WORDS).encode()])
    parts[at : at + chance.randrange(2)] = [new]
    return b"".join(parts)


def is_read(files, content):
    try:
        circuit = files.read(content).circuit
    except InputError as error:
        assert str(error).startswith(f"{files.path}:")
        assert "\n" not in str(error)
        return False
    with suppress(InputError):
        counts = count_gates(circuit, effort=10**6)
        if counts.steps < 10**4:
            assert len(gate_array(circuit)) == counts.total
    return True


@pytest.mark.parametrize(
    ("format", "style", "rounds"),
    [
        ("qasm3", "compact", 10),
        ("qasm2", "flat", 50),
        ("qsharp", "compact", 40),
        ("qsharp", "flat", 70),
        ("qir", "flat", 6),
        ("qir", "compact", 6),
        ("qir-bc", "flat", 6),
    ],
)
def test_mutated_exports(files, tmp_path, format, style, rounds):
    spec = Spec.from_options({"field": "2", "shape": "2x2", "construction": "lean", "flag": True})
    spec = spec.replace(gates="clifford+t", uncompute="measure") if style == "flat" else spec
    [file] = export(spec, tmp_path, format=format, style=style, input=[[1, 0], [1, 1]])
    data, chance = file.path.read_bytes(), random.Random(1)
    assert is_read(files, data)
    assert sum(is_read(files, mutate(data, chance)) for _ in range(rounds)) < rounds


@settings(max_examples=80)
@given(
    st.sampled_from([b"", b"\xff\xfe", b"qubit q;", b"operation EliminateWithWork(q : Qubit) : Unit {"]),
    st.binary()
    | st.text().map(str.encode)
    | st.lists(st.sampled_from([*WORDS, " q ", "X"])).map("".join).map(str.encode),
)
def test_arbitrary_text(files, opening, rest):
    is_read(files, opening + rest)
