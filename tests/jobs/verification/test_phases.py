"""Clifford+T and measuring files."""

import random
import re

import numpy as np
import pytest

from ge_export import LimitError, Spec, dumps, export, read_file, verify
from ge_export.engine import amplitudes, gate_array
from ge_export.ir import GateKind
from ge_export.jobs.verification import cases, comparison
from tests.formats.writers.consumers import in_qdk_qsharp, in_qirrunner
from tests.jobs.verification.test_other_tools import without_record, written
from tests.jobs.verification.test_simulator import (
    TOFFOLI,
    UNDO_AND,
    all_states,
    circuit_of,
    dense,
    in_qiskit,
    parse,
)
from tests.jobs.verification.test_verify import STYLES

pytestmark = pytest.mark.filterwarnings("ignore::ge_export.ConsumerWarning")

LOWERED = Spec(2, "3x3", construction="lean", gates="clifford+t")
MEASURING = LOWERED.replace(uncompute="measure")


def inverted(line):
    for pair in (("tdg ", "t "), ("Adjoint T(", "T("), ("__t__adj", "__t__body")):
        for old, new in (pair, pair[::-1]):
            if re.match(rf"\s*(call void @__quantum__qis)?{re.escape(old)}", line):
                return line.replace(old, new, 1)
    return None


def is_correction(line):
    return re.match(r"\s*(if .*(cz |CZ\()|call void @__quantum__qis__cz)", line)


@pytest.mark.parametrize(("name", "style"), STYLES)
def test_right_files_pass_and_one_changed_gate_fails(name, style, tmp_path):
    path = export(MEASURING, tmp_path, format=name, style=style)[0].path
    assert "for both outcomes of each of" in verify(path).summary
    if name == "qir-bc":
        return
    lines, chooser = path.read_text().split("\n"), random.Random(0)
    t_gates = [(at, inverted(line)) for at, line in enumerate(lines) if inverted(line)]
    corrections = [(at, "") for at, line in enumerate(lines) if is_correction(line)]
    for at, new in chooser.sample(t_gates, 3) + chooser.sample(corrections, 1):
        path.write_text("\n".join([*lines[:at], new, *lines[at + 1 :]]))
        assert verify(path).counterexample, lines[at]


@pytest.mark.parametrize("spec", [LOWERED.replace(shape="2x3"), MEASURING.replace(shape="2x3")], ids=str)
def test_verdicts_on_all_inverted_t_gates_are_those_of_qiskits_state_vectors(spec, tmp_path):
    from qiskit.quantum_info import Operator

    def action(text):
        """What the file does where work starts at zero. A measurement is deferred: its outcome is 1."""
        circuit = read_file(written(tmp_path, text)).circuit
        matrix = np.eye(2**circuit.qubits, 64, dtype=complex)
        unitary, bits = [], all_states(circuit.qubits)
        for kind, *qubits in [*gate_array(circuit).tolist(), [GateKind.MEASURE, None]]:
            if kind == GateKind.MEASURE:
                matrix = Operator(in_qiskit(unitary, circuit.qubits)).data @ matrix
                unitary, matrix = [], matrix if qubits == [None] else matrix * bits[:, qubits[:1]] * 2**0.5
            else:
                kind = GateKind.X if kind == GateKind.RESET else GateKind(kind)
                unitary.append((kind, qubits[: kind.arity]))
        return matrix

    lines = dumps(spec, "qasm2").split("\n")
    right = action("\n".join(lines))
    changes = [
        (at, inverted(line) or "") for at, line in enumerate(lines) if inverted(line) or is_correction(line)
    ]
    for at, new in changes[::2]:
        same = abs(np.vdot(right, action("\n".join([*lines[:at], new, *lines[at + 1 :]])))) > 63.999
        assert verify(tmp_path / "other.qasm").ok == same, lines[at]


def test_two_missing_corrections_cannot_hide_each_other(tmp_path):
    gadget = (
        "ccx matrix[0], matrix[1], work[0];\nh work[0];\noutcome[0] = measure work[0];\n{}reset work[0];\n"
    )
    text = dumps(MEASURING.replace(gates="toffoli"), "qasm3").replace("// end", "bit[1] outcome;\n// end")
    right = gadget.format("if (outcome == 1) cz matrix[0], matrix[1];\n")
    assert verify(written(tmp_path, text.replace("// end", 2 * right + "// end")))
    assert not verify(written(tmp_path, text.replace("// end", 2 * gadget.format("") + "// end")))


@pytest.mark.parametrize("deleted", ["h ", "reset ", "s ", "cx "])
def test_a_superposition_or_a_leftover_outcome_is_a_mismatch(deleted, tmp_path, cli):
    head, _, rest = dumps(MEASURING, "qasm3").rpartition("\n" + deleted)
    assert cli("verify", written(tmp_path, head + rest[rest.index("\n") :]))[0] == 1


def test_a_program_without_its_record_may_lose_last_phase_gates_but_no_correction(tmp_path):
    text = without_record(dumps(MEASURING, "qasm3", input=np.eye(3, dtype=int)))
    with_phase = text.replace("matrix_bits = ", "t matrix[0];\nmatrix_bits = ")
    assert "final measurements hide" in verify(written(tmp_path, with_phase), MEASURING).summary
    assert not verify(written(tmp_path, re.sub(r"if .* cz .*", "", text, count=1)), MEASURING)


def test_simulate_names_a_superposition(tmp_path, cli):
    path = written(tmp_path, dumps(LOWERED, "qasm3").replace("// end", "h matrix[0];\n// end"))
    status, out, error = cli("simulate", path, "--input", "1 0 0; 0 1 0; 0 0 1")
    assert (status, out) == (1, "") and "superposition" in error


def test_a_phase_that_all_inputs_share_matters_only_under_a_control(tmp_path):
    shared = "z matrix[0];\nx matrix[0];\n" * 2
    assert verify(written(tmp_path, dumps(LOWERED, "qasm3").replace("// end", shared + "// end")))
    head, fact, rest = dumps(LOWERED, "qsharp").rpartition('.");\n')
    (tmp_path / "a.qs").write_text(head + fact + "Z(matrix[0]);\nX(matrix[0]);\n" * 2 + rest)
    assert "under a control" in verify(tmp_path / "a.qs").summary


def test_phases_are_compared_between_batches(tmp_path, monkeypatch):
    monkeypatch.setattr(cases, "_BATCH_CASES", 256)
    text = dumps(LOWERED, "qasm3")
    assert verify(written(tmp_path, text))
    # This entry is 1 in exactly the matrices that come after the first batch.
    wrong = text.replace("qubit[9] matrix;", "qubit[9] matrix;\nz matrix[8];")
    assert "phase differs by 4 pi/4" in verify(written(tmp_path, wrong)).summary


def test_a_superposition_past_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(comparison, "MAX_TERMS_OF_A_CASE", 8)
    lines = dumps(LOWERED.replace(shape="6x6"), "qasm3").split("\n")
    text = "\n".join((at % 37 == 0 and inverted(line)) or line for at, line in enumerate(lines))
    assert "Hadamards" in verify(written(tmp_path, text)).summary
    # Without a record, it could be an optimiser's way to the right result.
    with pytest.raises(LimitError, match="spreads over"):
        verify(written(tmp_path, without_record(text)), LOWERED.replace(shape="6x6"))


def test_a_right_detour_through_superpositions_passes(tmp_path):
    there = ["h matrix[0];", "h matrix[1];", "ccx matrix[0], matrix[1], matrix[2];", "cx matrix[2], work[0];"]
    detour = "\n".join([*there, *reversed(there), ""]) * 4
    text = dumps(LOWERED.replace(gates="toffoli"), "qasm3")
    assert verify(written(tmp_path, text.replace("// end", detour + "// end")))


@pytest.mark.parametrize("declaration", ["TCount(", "MeasurementCount(", "AuxQubitCount("])
def test_declared_counts_are_checked(declaration, tmp_path):
    (tmp_path / "a.qs").write_text(dumps(MEASURING, "qsharp").replace(declaration, declaration + "1"))
    assert f"Estimate declares {declaration}1" in verify(tmp_path / "a.qs").summary


@pytest.mark.parametrize(("name", "runner"), [("qsharp", in_qdk_qsharp), ("qir", in_qirrunner)])
def test_interference_is_as_in_other_simulators(name, runner, tmp_path):
    """Between the Hadamards, every phase and the measured undoing of an AND shape the distribution."""
    middle = f"T 0; S 1; {TOFFOLI}; T 2; SDG 2; CZ 0 1; {UNDO_AND}; TDG 1; Z 0"
    circuit = circuit_of(parse(f"H 0; H 1; {middle}; H 0; H 1"), 3)
    shots = np.array(runner(export(circuit, tmp_path, format=name, measure=["q"])[0].path, 1000))
    shares = np.bincount(shots @ [1, 2, 4], minlength=8) / 1000
    for outcome in (0, 1):
        assert np.allclose(shares, abs(dense(amplitudes(circuit, outcome=outcome), 3)) ** 2, atol=0.04)
