"""Circuits that went through Qiskit, Cirq or pytket, which drop the record and reorder or rename."""

import json
import re

import numpy as np
import pytest

from ge_export import InputError, Spec, dumps, export, simulate, verify

SPEC = Spec(2, "2x3", construction="lean", flag=True)
INPUT = [[0, 1, 1], [1, 0, 1]]


def through_qiskit(text):
    from qiskit import qasm2, qasm3, transpile

    basis = ["x", "cx", "h", "s", "sdg", "t", "tdg", "z", "cz", "measure", "reset", "if_else"]
    circuit = transpile(qasm2.loads(text), basis_gates=basis, optimization_level=2, seed_transpiler=0)
    return qasm3.dumps(circuit)


def through_cirq(text):
    from cirq.contrib.qasm_import import circuit_from_qasm

    return circuit_from_qasm(text).to_qasm()


def through_pytket(text):
    from pytket.passes import RemoveRedundancies
    from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str

    circuit = circuit_from_qasm_str(text)
    RemoveRedundancies().apply(circuit)
    return circuit_to_qasm_str(circuit)


TOOLS = pytest.mark.parametrize("tool", [through_qiskit, through_cirq, through_pytket])


def written(folder, text):
    path = folder / "other.qasm"
    path.write_text(text)
    return path


def without_record(text):
    return re.sub(r"//.*", "", text)


@TOOLS
@pytest.mark.parametrize(
    "options", [{}, {"gates": "clifford+t"}, {"gates": "clifford+t", "uncompute": "measure"}]
)
@pytest.mark.parametrize("rows", [None, INPUT])
def test_a_circuit_survives_the_tool(tool, options, rows, tmp_path):
    text = dumps(SPEC.replace(**options), "qasm2", input=rows)
    path = written(tmp_path, tool(text))
    verdict = verify(path, SPEC)
    assert verdict.ok and (rows is None or f"it loads {rows}" in verdict.summary)
    result = simulate(path, None if rows else INPUT, spec=SPEC)
    assert (result.matrix, result.ok, result.work_clean) == ([[0, 0, 1], [1, 1, 1]], True, True)

    head, _, rest = text.rpartition("\ncx ")
    assert not verify(written(tmp_path, tool(head + rest[rest.index("\n") :])), SPEC)


@TOOLS
def test_registers_that_the_tool_sorts_by_name_are_found(tool, tmp_path):
    spec = Spec(2, "2x2", flag=True, rank=True, kernel=True, determinant=True)
    for rows in (None, [[1, 1], [1, 1]]):
        assert verify(written(tmp_path, tool(dumps(spec, "qasm2", input=rows))), spec)


def test_qubits_that_cirq_drops_are_idle(tmp_path):
    spec = Spec(2, "1x3", construction="lean", flag=True)
    text = through_cirq(dumps(spec, "qasm2"))
    assert "qreg q[2];" in text
    assert verify(written(tmp_path, text), spec)
    assert simulate(tmp_path / "other.qasm", [[1, 0, 1]], spec=spec).matrix == [[1, 0, 1]]


def test_a_program_without_its_record_loads_what_the_user_says(tmp_path):
    text = without_record(dumps(SPEC, "qasm3", input=INPUT))
    path = written(tmp_path, text)
    assert verify(path, SPEC, input=INPUT) and not verify(path, SPEC, input=[[1, 1, 1], [1, 0, 1]])
    assert simulate(path, [[0, 0, 0], [0, 0, 0]], spec=SPEC).ok is False
    assert not verify(written(tmp_path, text.replace("ok_bits = measure ok;", "")), SPEC)
    # An optimiser that drops a last swap measures the other qubit instead.
    text = without_record(dumps(SPEC, "qasm3", input=INPUT)).replace("ok_bits = measure ok;", "")
    text = text.replace(
        "matrix_bits = ", "swap ok[0], work[0];\nok_bits[0] = measure work[0];\nmatrix_bits = "
    )
    assert verify(written(tmp_path, text), SPEC)


def test_other_names_are_bound_by_position(tmp_path):
    text = without_record(dumps(SPEC, "qasm3"))
    renamed = text.replace("matrix", "a").replace("ok", "b").replace("work", "c")
    assert verify(written(tmp_path, renamed), SPEC)
    moved = (
        text.replace("work", "anc")
        .replace("qubit[1] anc;", "")
        .replace("qubit[6]", "qubit[1] anc;\nqubit[6]")
    )
    assert verify(written(tmp_path, moved), SPEC)
    assert not verify(written(tmp_path, moved.replace("matrix", "a").replace("ok", "b")), SPEC)


def test_options_stand_in_for_the_record_on_the_command_line(tmp_path, cli):
    path = written(tmp_path, without_record(dumps(SPEC, "qasm3")))
    options = ["--field", 2, "--shape", "2x3", "--construction", "lean"]
    status, _, error = cli("verify", path)
    assert status == 2 and "--field" in error
    status, _, error = cli("verify", path, *options)
    assert status == 2 and "--flag" in error
    assert cli("verify", path, *options, "--flag")[0] == 0
    assert cli("verify", path, *options, "--flag", "--reduce")[0] == 1
    output = cli("simulate", path, *options, "--flag", "--input", "0 1 1; 1 0 1", "--json")[1]
    assert json.loads(output)["ok"] is True


def test_options_may_repeat_a_record_but_not_contradict_it(tmp_path):
    spec = Spec(8, "1x2", modulus="x^3+x^2+1", flag=True)
    path = export(spec, tmp_path / "a.qasm")[0].path
    assert verify(path, spec) and verify(path, field=8, shape="1x2", samples=np.int64(3), seed=np.int8(1))
    for options in ({"field": 4}, {"shape": "2x2"}, {"flag": False}, {"spec": Spec(8, "1x2", flag=True)}):
        with pytest.raises(InputError, match="contradict its record"):
            verify(path, **options)
    with pytest.raises(InputError, match="contradicts its record"):
        verify(path, input=[[1, 2]])
    for options in ({"sample": 3}, {"spec": 64}, {"samples": True}):
        with pytest.raises(InputError):
            verify(path, **options)
