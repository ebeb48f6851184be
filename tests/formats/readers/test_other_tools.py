"""Our circuits after a trip through Qiskit, Cirq or pytket, and files that other tools wrote."""

import re
from pathlib import Path

import pytest
from cirq.contrib.qasm_import import circuit_from_qasm
from pytket.passes import SynthesiseTket
from pytket.qasm import circuit_from_qasm_str, circuit_to_qasm_str
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.quantum_info import Operator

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


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("seven_digit_angles.qasm", (2, 0, 1)),
        ("plain_qasm3.qasm", (3, 1, 0)),
        ("required_qubits.ll", (2, 0, 2)),
        ("invoke_toffoli.ll", (3, 1, 0)),
        ("barrier.ll", (3, 1, 1)),
    ],
)
def test_qubits_toffolis_and_t_gates_of_public_forms(name, wanted):
    counts = count_gates(ge.read_file(INPUTS / name).circuit)
    assert (counts.qubits, counts.toffoli, counts.t_count) == wanted


@pytest.mark.parametrize("name", ["cudaq_full.ll", "cudaq_adaptive.ll"])
def test_cuda_qs_qir_has_the_unitary_of_its_kernel(files, name):
    """Both files are what `cudaq.translate` of CUDA-Q 0.16 made of these gates."""
    kernel = """OPENQASM 2.0; include "qelib1.inc"; qreg q[4]; qreg a[1];
    h q[0]; cx q[0], q[1]; ccx q[0], q[1], q[2]; t q[2]; tdg q[1]; sdg q[0]; u1(pi/4) q[3]; rz(pi/4) a[0];
    cz q[0], q[1]; swap q[0], q[3]; cswap a[0], q[1], q[2]; c3x q[0], q[1], q[2], a[0]; cy q[0], a[0];"""
    text, circuit = (INPUTS / name).read_text(), QuantumCircuit(6)
    for gate, *qubits in map(str.split, files.gates(text)):
        getattr(circuit, gate)(*map(int, qubits))
    assert Operator(Operator(circuit).data[:32, :32]).equiv(QuantumCircuit.from_qasm_str(kernel))
    imported = files.read(text)
    assert (imported.measured, imported.added_qubits) == ((0, 1, 2, 3), 1)


def test_cuda_qs_conditions_and_arrays_are_read(files):
    text = (INPUTS / "cudaq_feedback.ll").read_text()
    wanted = ["ccx 0 1 2", "h 2", "measure 2", "cz_if 2 0 1", "reset 2"]
    assert files.gates(text) == wanted
    from_array = """%array = call ptr @__quantum__rt__qubit_allocate_array(i64 3)
    %cell = call ptr @__quantum__rt__array_get_element_ptr_1d(ptr %array, i64 2)
    %3 = load ptr, ptr %cell, align 8"""
    text = text.replace("%3 = call ptr @__quantum__rt__qubit_allocate()", from_array)
    text += "declare ptr @__quantum__rt__qubit_allocate_array(i64)\n"
    text += "declare ptr @__quantum__rt__array_get_element_ptr_1d(ptr, i64)\n"
    assert files.gates(text) == [gate.replace("2", "4") for gate in wanted]


@pytest.mark.parametrize("gates", ["toffoli", "clifford_t"])
def test_an_export_that_went_through_braket_verifies(tmp_path, gates):
    """Braket 1.127.5 wrote these files, after it loaded ours by the route in the manual."""
    spec, path = ge.Spec(2, "2x3", reduce=True), tmp_path / "braket.qasm"
    text = re.sub(r".*measure.*\n", "", (INPUTS / f"braket_{gates}.qasm").read_text())
    path.write_text(text)
    assert ge.verify(path, spec).ok
    path.write_text(text[: text.rindex("cnot")].removesuffix("c"))
    assert not ge.verify(path, spec).ok


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ((INPUTS / "toffoli_chain.qc").read_text(), ".qc format"),
        ("# A comment\n\n.v a,b\nBEGIN\nt2 a,b\nEND", ".tfc format"),
        ("# Function: 3_17\n.version 1.0\n.numvars 3", "RevLib's .real"),
        ('Inputs: 0:Qbit\nQGate["H"](0)', "Quipper"),
    ],
)
def test_benchmark_formats_are_refused_by_name(files, text, name):
    assert re.search(f"{name}.*Convert it to OpenQASM", files.refusal(text))


RETURNS_INT = (INPUTS / "returns_int.qs").read_text()
RETURNS_BOOL = RETURNS_INT.replace("Int {", "Bool {").replace(
    "MeasureInteger(q)", "MResetZ(q[0]) == One and not (MResetZ(q[1]) == One or MResetZ(q[2]) == Zero)"
)


@pytest.mark.parametrize("source", [RETURNS_INT, RETURNS_BOOL], ids=["Int", "Bool"])
def test_other_q_sharp_is_read_by_the_route_that_its_refusal_names(files, source):
    qdk = import_qdk("qdk")
    for profile in (re.search(r"TargetProfile\.(\w+)", files.refusal(source))[1], "Adaptive"):
        context = qdk.Context(target_profile=getattr(qdk.TargetProfile, profile))
        context.eval(source)
        imported = files.read(str(context.compile("Main()")))
        counts = count_gates(imported.circuit)
        assert (counts.qubits, counts.toffoli, counts.measurements, imported.measured) == (3, 1, 0, (0, 1, 2))
        assert "is computed from the measurements" in imported.violations[0]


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
