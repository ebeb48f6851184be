"""The fast path must agree with the full parsers, on the gates and on whether the file is valid."""

import openqasm3
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ge_export.errors import InputError
from ge_export.formats.export import dumps
from ge_export.formats.readers import limits, scanner
from ge_export.formats.readers.qir import lifting
from ge_export.spec.options import Spec

INDICES = st.sampled_from([*"012345678" * 6, "007", "00", "9", "-1", str(2**32), str(2**64 + 1), "1 + 1"])
BLANKS = st.sampled_from(["", "", " ", "\t", "  "])


def gate_lines(templates, operands, comment):
    def line(template, chosen, indent, gap, ending):
        return indent + template.format(*chosen).replace(", ", "," + gap) + ending

    three = st.lists(operands, min_size=3, max_size=3)
    endings = st.sampled_from(["", "", " ", f" {comment} note", f"{comment} a-b"])
    return st.builds(line, st.sampled_from(templates), three, BLANKS, BLANKS, endings)


def programs(gates, surroundings):
    """Runs of gate lines, some of them between two other pieces of text."""
    run = st.lists(gates, min_size=1, max_size=3).map("\n".join)
    part = st.builds(lambda around, text: around.replace("...", text), st.sampled_from(surroundings), run)
    return st.lists(run | part, min_size=1, max_size=3).map("\n".join)


def outcome(files, text):
    try:
        return files.gates(text)
    except InputError:
        return "refused"


def check_agreement(files, text):
    fast = outcome(files, text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scanner.Scanner, "scan", lambda _self, _block, start: scanner.Scan(start, 0, [], []))
        assert fast == outcome(files, text)
    return fast


REGISTER_OPERANDS = st.builds("{}[{}]".format, st.sampled_from(["q", "qq", "x1"]), INDICES)
QASM_HEAD = 'include "stdgates.inc";\nqubit[9] q;\nqubit[9] qq;\nqubit[9] x1;\n'
QASM_GATES = gate_lines(
    [
        *("x {};", "cx {}, {};", "CX {}, {};", "ccx {}, {}, {};", "swap {}, {};", "cswap {}, {}, {};"),
        *("h {};", "z {};", "cz {}, {};", "s {};", "sdg {};", "t {};", "tdg {};"),
    ],
    REGISTER_OPERANDS,
    "//",
)


@settings(max_examples=30)
@given(
    programs(
        QASM_GATES,
        [
            "/*\n...\n*/",
            "// /*\n...",
            'include "\n...\n";',
            "for int i in [0:1] {\n...\n}",
            "for int i in [0:1]\n...",
            "if (0)\n...",
            "if (1) x q[0];\nelse\n...",
            "inv @\n...",
            "ctrl @\n...",
            "c\n...",
            "def f(qubit[9] qq, qubit[9] q, qubit[9] x1) {\n...\n}\nf(q, qq, x1);",
            "bit[9] b;\nb = measure q;\n...",
        ],
    )
)
def test_qasm_paths_agree(files, body):
    check_agreement(files, QASM_HEAD + body)


@settings(max_examples=25)
@given(programs(QASM_GATES.filter(lambda line: "+" not in line), ["/*\n...\n*/", "// /*\n..."]))
def test_flat_qasm_agrees_with_the_openqasm3_package_on_the_whole_file(files, body):
    wanted = []
    for gate in openqasm3.parse(QASM_HEAD + body).statements[4:]:
        operands = [(qubit.name.name, getattr(qubit.indices[0][0], "value", -1)) for qubit in gate.qubits]
        if len(set(operands)) < len(operands) or not all(0 <= index < 9 for _, index in operands):
            wanted = "refused"
            break
        numbers = [9 * ["q", "qq", "x1"].index(name) + index for name, index in operands]
        wanted.append(" ".join([gate.name.name.lower(), *map(str, numbers)]))
    assert outcome(files, QASM_HEAD + body) == wanted


@settings(max_examples=30)
@given(
    programs(
        gate_lines(
            [
                "X({});",
                "CNOT({}, {});",
                "CCNOT({}, {}, {});",
                "SWAP({}, {});",
                "Controlled SWAP([{}], ({}, {}));",
                *("H({});", "Z({});", "CZ({}, {});", "S({});", "T({});", "Adjoint S({});", "Adjoint T({});"),
            ],
            REGISTER_OPERANDS,
            "//",
        ),
        [
            "/*\n...\n*/",
            'Message("\n...\n");',
            "for i in 0..1 {\n...\n}",
            "if false {\n...\n}",
            "within {\n...\n} apply { X(q[0]); }",
            "Adjoint\n...",
            "Controlled\n...",
            "}\noperation Unused(q : Qubit[], qq : Qubit[], x1 : Qubit[]) : Unit {\n...",
        ],
    )
)
def test_qsharp_paths_agree(files, body):
    facts = "".join(f'Fact(Length({name}) == 9, "");\n' for name in ("x1", "q", "qq"))
    head = "operation EliminateWithWork(q : Qubit[], qq : Qubit[], x1 : Qubit[]) : Unit {\n"
    check_agreement(files, f"{head}{facts}X(q[0]);\n{body}\n}}")


QIR_NOT = "call void @__quantum__qis__x__body(ptr null)"
QIR_GATES = {"x": 1, "cx": 2, "ccx": 3, "swap": 2, "h": 1, "cz": 2, "t": 1}


@settings(max_examples=10)
@given(
    programs(
        gate_lines(
            [
                f"call void @__quantum__qis__{name}__body({', '.join(['{}'] * n)})"
                for name, n in QIR_GATES.items()
            ],
            st.builds("{0} inttoptr (i64 {1} to {0})".format, st.sampled_from(["ptr", "%Qubit*"]), INDICES)
            | st.just("ptr null"),
            ";",
        ),
        [
            "/*\n...\n*/",
            '; "\n...',
            "tail\n...",
            "br label %next\n...\nbr label %next\nnext:",
            f"br label %b\na:\n...\nbr label %c\nb:\n{QIR_NOT}\nbr label %a\nc:",
            "ret void\n}\ndefine void @other() {\n...",
            'br label %"\n...\n"\n"\n...\n":',
        ],
    )
)
def test_qir_paths_agree(files, body):
    declarations = "".join(
        f"declare void @__quantum__qis__{name}__body({', '.join(['ptr'] * n)})\n"
        for name, n in QIR_GATES.items()
    )
    attributes = 'attributes #0 = { "entry_point" "required_num_qubits"="9" }'
    head = "%Qubit = type opaque\ndefine void @main() #0 {\n"
    check_agreement(files, f"{head}{body}\nret void\n}}\n{declarations}{attributes}")


@pytest.mark.parametrize("format", ["qasm3", "qir", "qsharp"])
def test_one_edited_line_leaves_the_rest_to_the_compiled_fast_path(files, monkeypatch, format):
    text = dumps(Spec.from_options({"field": "2", "shape": "24x24"}), format, style="flat")
    monkeypatch.setattr(scanner, "_BYTES_PER_UNIT_OF_WORK", 1)
    wanted = files.gates(text)
    middle = text.index(",", len(text) // 2)
    edited = text[:middle] + "\n" + text[middle:]
    monkeypatch.setattr(limits, "STATEMENTS", 40)
    monkeypatch.setattr(limits, "LLVM_CHARACTERS", 3000)
    assert files.gates(edited.replace("\n", " \r\n").encode("utf-16")) == wanted
    assert len(wanted) > 10_000


@pytest.mark.parametrize("format", ["qasm3", "qasm2", "qir"])
def test_undoing_by_measurement_stays_on_the_fast_path(files, monkeypatch, format):
    spec = Spec("2", "6x6", construction="lean", gates="clifford+t", uncompute="measure")
    text = dumps(spec, format, style="flat")
    parsed = files.gates(text.replace("cz ", "cz  ").replace("br i1", "br  i1"))
    monkeypatch.setattr(limits, "STATEMENTS", 20)
    monkeypatch.setattr(limits, "LLVM_CHARACTERS", 3000)
    monkeypatch.setattr(lifting, "_UNLIFTED_LINES", 0)
    assert files.gates(text) == parsed
    assert sum(gate.startswith("cz_if") for gate in parsed) > 10
