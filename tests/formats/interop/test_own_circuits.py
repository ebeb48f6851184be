"""The adapters on circuits that users built or read, and on every gate set."""

import numpy as np
import pytest
import qdk
from qiskit.quantum_info import Operator
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value
from qualtran.simulation.classical_sim import do_phased_classical_simulation
from qualtran.testing import assert_valid_bloq_decomposition

import ge_export as ge
from ge_export.ir import Builder, Circuit, Gate, GateKind, Qubit, Register
from tests.formats.interop.test_qref import compiled

Q = Qubit("q")
MEASURED = {"gates": "clifford+t", "uncompute": "measure"}


def oracle(name="q"):
    """Flips the sign of the invertible 2x2 matrices."""
    b = Builder()
    with b.ancilla(1) as ok:
        with b.within():
            b.call(ge.build(ge.Spec(2, "2x2", construction="lean", flag=True)), matrix=Qubit(name), ok=ok)
        with b.apply():
            b.z(ok)
    return b.circuit(**{name: 4})


def multi_controlled():
    b = Builder()
    b.mcx([Q, Q + 1, Q + 2], Qubit("target"))
    return b.circuit(q=3, target=1)


def test_qualtran_and_qiskit_agree_on_every_unitary_gate():
    kinds = [kind for kind in GateKind if kind.info.inverse is not None]
    gates = (Gate(kind, tuple(Q + (kind + at) % 3 for at in range(kind.arity))) for kind in kinds)
    circuit = Circuit((Register("q", 3),), tuple(gates))
    expected = Operator(ge.to_qiskit(circuit)).reverse_qargs().data
    bloq = ge.to_qualtran(circuit, name="All")
    for each, unitary in ((bloq, expected), (bloq.adjoint(), expected.conj().T)):
        assert np.allclose(each.decompose_bloq().to_cirq_circuit().unitary(), unitary)
    assert (str(bloq), str(bloq.adjoint()), bloq.adjoint().adjoint()) == ("All", "All†", bloq)


def test_a_bloq_carries_the_phase_of_an_oracle():
    bloq = ge.to_qualtran(oracle("bb"))
    for bits, sign in (([1, 0, 1, 1], -1), ([1, 1, 1, 1], 1)):
        values, phase = do_phased_classical_simulation(bloq, {"bb_2": np.array(bits)})
        assert values["bb_2"].tolist() == bits and np.isclose(phase, sign)


@pytest.mark.parametrize(
    "source", [multi_controlled(), ge.Spec(2, "3x3", construction="lean")], ids=["own", "spec"]
)
def test_qualtran_counts_our_t_gates_and_measurements(source):
    bloq, costs = ge.to_qualtran(source, **MEASURED), ge.count(source, **MEASURED)
    counted = get_cost_value(bloq, QECGatesCost())
    assert (counted.t, counted.measurement, counted.toffoli) == (costs.t_count, costs.measurements, 0)
    assert counted.clifford == costs.gates - costs.t_count - 3 * costs.measurements
    assert get_cost_value(assert_valid_bloq_decomposition(bloq), QECGatesCost()) == counted
    assert get_cost_value(bloq, QubitCount()) == costs.qubits and costs.measurements


def test_a_measuring_file_becomes_a_bloq_with_the_same_action(tmp_path):
    (tmp_path / "file.qasm").write_text(ge.dumps(multi_controlled(), uncompute="measure"))
    read = ge.read_file(tmp_path / "file.qasm").circuit
    gates = ge.to_qualtran(read).decompose_bloq()
    for bits in ([1, 1, 1], [1, 1, 0]):
        assert gates.call_classically(q=np.array(bits), target=0)[1] == bits[2]


def test_qualtran_is_refused_any_other_measurement():
    with pytest.raises(ge.InputError, match="only where they undo an AND"):
        ge.to_qualtran(Circuit((Register("q", 1),), (Gate(GateKind.MEASURE, (Q,)),)))


def test_qref_has_every_gate_under_names_that_bartiq_takes():
    document, costs = ge.to_qref(oracle("in"), name="my oracle", **MEASURED), ge.count(oracle(), **MEASURED)
    program = document["program"]
    values = {each["name"]: each["value"] for each in program["resources"] if each["type"] == "additive"}
    assert compiled(document) == (0, costs.cnot, costs.nots, costs.qubits)
    assert (values["t_count"], values["measurements"]) == (costs.t_count, costs.measurements)
    assert sum(values.values()) == costs.gates and program["name"] == "my_oracle"


def test_two_circuits_under_one_name_stay_apart_in_qsharp():
    context = qdk.Context()
    context.eval("operation Run(op : Qubit[] => Unit) : Result[] { use q = Qubit[2]; op(q); MResetEachZ(q) }")
    flips = [Circuit((Register("q", 2),), (Gate(GateKind.X, (Q + at,)),)) for at in (0, 1, 0)]
    for name in ("Flip", None, "use"):
        callables = [ge.to_qsharp(circuit, context=context, name=name) for circuit in flips]
        results = [str(context.code.Run(each)) for each in callables]
        assert results == ["[One, Zero]", "[Zero, One]", "[One, Zero]"]
    assert str(context.eval("Run(GeExport.Flip_2.Flip)")) == "[Zero, One]"
    assert not hasattr(context.code.GeExport, "Flip_3")


def test_drawings_of_a_users_circuit():
    text = ge.draw(oracle(), name="Invertible?")
    assert text.startswith("Invertible?\n") and "q[3]: " in text and "work: " in text
    assert " Z " in text and "undo flag" in text
    gates = ge.draw(multi_controlled(), level="gate", **MEASURED)
    assert "Tdg" in gates and "┤M├" in gates
    assert "$\\frac$" in ge.draw(oracle("$\\x$"), format="svg", name="$\\frac$")


def test_a_drawing_of_endless_loose_gates_is_refused():
    b = Builder()
    with b.loop("i", 0, 10**8):
        b.x(Q)
    with pytest.raises(ge.LimitError, match="outside stages"):
        ge.draw(b.circuit(q=1))
