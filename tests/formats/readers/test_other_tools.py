"""Our circuits after a trip through Qiskit, Cirq or pytket, and files that other tools wrote."""

import re
from pathlib import Path

import pytest
from cirq.contrib.qasm_import import circuit_from_qasm
from pytket.passes import SynthesiseTket
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str
from qiskit import qasm2, qasm3, transpile

import ge_export as ge
from ge_export.engine import count_gates
from ge_export.support.packages import import_qdk

pytestmark = pytest.mark.filterwarnings("ignore::ge_export.errors.ConsumerWarning")

INPUTS = Path(__file__).parent / "inputs"
SPEC = ge.Spec("2", "2x3", construction="lean", flag=True, reduce=True)
MEASURING = SPEC.replace(gates="clifford+t", uncompute="measure")
MATRIX = [[0, 1, 1], [1, 0, 1]]


def transpiled(text):
    basis = ["rz", "sx", "x", "cx", "reset", "if_else"]
    return qasm3.dumps(transpile(qasm2.loads(text), basis_gates=basis, optimization_level=1))


def synthesised(text):
    circuit = circuit_from_qasm_str(text)
    SynthesiseTket().apply(circuit)
    return circuit_to_qasm_str(circuit)


TRIPS = {
    "Qiskit": lambda text: qasm2.dumps(qasm2.loads(text)),
    "Qiskit, transpiled": transpiled,
    "Cirq": lambda text: circuit_from_qasm(text).to_qasm(),
    "pytket, optimised": synthesised,
}


@pytest.mark.parametrize("trip", TRIPS)
@pytest.mark.parametrize(("spec", "matrix"), [(SPEC, MATRIX), (MEASURING, None)])
def test_a_circuit_still_verifies_and_a_damaged_one_does_not(tmp_path, trip, spec, matrix):
    text, path = ge.dumps(spec, "qasm2", input=matrix), tmp_path / "trip.qasm"
    path.write_text(TRIPS[trip](text))
    assert ge.verify(path, spec).ok
    path.write_text(TRIPS[trip](re.sub(r"\n(ccx|if) .*", "", text, count=1)))
    assert not ge.verify(path, spec).ok


def test_cirqs_names_are_reported(files):
    imported = files.read(TRIPS["Cirq"](ge.dumps(SPEC, "qasm2", input=MATRIX)))
    outputs = {
        label: imported.qubit_names[qubit]
        for label, qubit in zip(imported.labels, imported.measured, strict=True)
    }
    assert outputs == {f"matrix_bits[{at}]": ("matrix", at) for at in range(6)} | {"ok_bits[0]": ("ok", 0)}


@pytest.mark.parametrize(
    ("name", "gates", "measured", "reset"),
    [
        ("braket_dialect", ["cx 0 1", "ccx 0 1 2"], (), ()),
        ("early_measure", ["ccx 0 1 2", "cx 2 3"], (0, 3), ()),
        ("unused_creg", ["ccx 0 1 2"], (0, 1, 2, 3), ()),
        ("leading_reset", ["ccx 0 1 2"], (), (0, 1, 2, 3)),
    ],
)
def test_public_forms_are_read(files, name, gates, measured, reset):
    text = (INPUTS / f"{name}.qasm").read_text()
    imported = files.read(text)
    assert (files.gates(text), imported.measured, imported.reset_first) == (gates, measured, reset)
    assert not imported.violations


PROGRAM = """operation Main() : Result[] {
    use (q, t) = (Qubit[3], Qubit());
    H(q[0]); Y(q[1]); SX(q[1]); Adjoint S(q[0]); Adjoint T(q[0]); Rz(Std.Math.PI() / 4.0, q[0]);
    within { AND(q[0], q[1], t); } apply { CNOT(t, q[2]); }
    CY(q[0], q[1]);
    MResetEachZ(q)
}"""


@pytest.mark.parametrize(
    ("profile", "wanted"), [("Base", (0, 10, 0)), ("Adaptive_RIF", (1, 2, 1)), ("Adaptive", (1, 2, 1))]
)
def test_qdks_qir_is_counted(files, profile, wanted):
    qdk = import_qdk("qdk")
    context = qdk.Context(target_profile=getattr(qdk.TargetProfile, profile))
    context.eval(PROGRAM)
    imported = files.read(str(context.compile("Main()")))
    counts = count_gates(imported.circuit)
    assert (counts.toffoli, counts.t_count, counts.measurements) == wanted
    assert (len(imported.measured), imported.violations) == (3, ())
