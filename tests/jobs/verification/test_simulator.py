"""The simulator with phases, against Qiskit's state vectors and plain linear algebra."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator, Statevector

from ge_export import InputError, LimitError
from ge_export.engine import phases
from ge_export.engine.phases import PhasedState
from ge_export.engine.simulator import SuperpositionError, amplitudes, run, run_sliced
from ge_export.engine.slicing import slice_states, unslice_states
from ge_export.ir import Circuit, Gate, GateKind, Qubit, Register
from tests.engine.plain import apply_gates, list_gates

UNITARY = [kind for kind in GateKind if kind.name not in ("MEASURE", "RESET", "CZ_IF")]
TOFFOLI = "H 2; CX 1 2; TDG 2; CX 0 2; T 2; CX 1 2; TDG 2; CX 0 2; T 1; T 2; H 2; CX 0 1; T 0; TDG 1; CX 0 1"
UNDO_AND = "H 2; MEASURE 2; CZ_IF 2 0 1; RESET 2"


def parse(text, qubits=range(99)):
    steps = [step.split() for step in text.split(";")]
    return [(GateKind[name], [qubits[int(at)] for at in places]) for name, *places in steps]


def circuit_of(gates, qubits):
    body = tuple(Gate(kind, tuple(Qubit("q", at) for at in places)) for kind, places in gates)
    return Circuit((Register("q", qubits),), body)


def in_qiskit(gates, qubits):
    circuit = QuantumCircuit(qubits)
    for kind, places in gates:
        getattr(circuit, "ccz" if kind is GateKind.CZ_IF else kind.name.lower())(*places)
    return circuit


def all_states(qubits):
    return (np.arange(2**qubits)[:, None] >> np.arange(qubits)).astype(np.uint8) & 1


def dense(terms, qubits):
    vector = np.zeros(2**qubits, complex)
    for bits, value in terms.items():
        vector[sum(bit << at for at, bit in enumerate(bits))] = value
    return vector


def gate_lists(kinds, qubits, most):
    gate = st.tuples(st.sampled_from([*kinds, *[GateKind.H] * 3]), st.permutations(range(qubits)))
    return st.lists(
        gate.map(lambda pair: (pair[0], pair[1][: pair[0].arity])), min_size=most // 3, max_size=most
    )


@settings(max_examples=50)
@given(gate_lists(UNITARY, 4, 40), st.sampled_from(["compiled", "interpreted"]))
def test_superpositions_equal_qiskits(gates, form):
    state = PhasedState(slice_states(all_states(4), 4), 16)
    with patch.object(phases.apply_with_phases, "pick", lambda _: getattr(phases.apply_with_phases, form)):
        state.apply(circuit_of(gates, 4))
    terms, matrix = state.terms(), np.zeros((16, 16), complex)
    matrix[terms.bits @ 2 ** np.arange(4), terms.inputs] = terms.amplitudes
    assert np.allclose(matrix, Operator(in_qiskit(gates, 4)).data)


@settings(max_examples=80)
@given(gate_lists(list(GateKind), 3, 30), st.integers(0, 7), st.integers(0, 1))
def test_measurements_leave_the_state_of_some_possible_outcomes(gates, start, outcome):
    branches = [Statevector.from_int(start, 8)]
    for kind, places in gates:
        if kind in (GateKind.MEASURE, GateKind.RESET):
            lower = np.array([[0, 1], [0, 0]] if kind is GateKind.RESET else [[0, 0], [0, 1]])
            parts = [
                each.evolve(Operator(part), places) for each in branches for part in (np.diag([1, 0]), lower)
            ]
            branches = [part / norm for part in parts if (norm := np.linalg.norm(part.data)) > 1e-9]
        else:
            branches = [each.evolve(in_qiskit([(kind, places)], 3)) for each in branches]
    ours = dense(amplitudes(circuit_of(gates, 3), all_states(3)[start], outcome=outcome), 3)
    assert any(np.allclose(ours, branch.data) for branch in branches)


@settings(max_examples=30)
@given(gate_lists(UNITARY, 4, 15), gate_lists([GateKind.T], 4, 4), st.integers(0, 3))
def test_phases_after_a_detour_through_superpositions(detour, ending, qubit):
    back = [(kind.inverse, places) for kind, places in reversed(detour)]
    gates = [*detour, *back, *parse(TOFFOLI), *[gate for gate in ending if gate[0] is GateKind.T]]
    gates.append((GateKind.SDG, [qubit]))
    bits, eighths = run(circuit_of(gates, 4), all_states(4), phases=True)
    expected = Operator(in_qiskit(gates, 4)).data[bits @ 2 ** np.arange(4), np.arange(16)]
    assert np.allclose(expected, np.exp(0.25j * np.pi * eighths))


# The second is how a Hadamard comes back from the gates rz and sx.
@pytest.mark.parametrize("toffoli", [TOFFOLI, TOFFOLI.replace("H 2", "S 2; H 2; S 2; H 2; S 2")])
def test_any_number_of_toffolis_may_be_open_at_once(toffoli):
    side_by_side = zip(*(parse(toffoli, range(at, at + 3)) for at in range(0, 300, 3)), strict=True)
    states = np.random.default_rng(0).integers(0, 2, (70, 300))
    bits, eighths = run(
        circuit_of([gate for step in side_by_side for gate in step], 300), states, phases=True
    )
    states[:, 2::3] ^= states[:, 0::3] & states[:, 1::3]
    assert (bits == states).all() and not eighths.any()


@pytest.mark.parametrize("words", [1, 2, 9])
def test_classical_gates_are_applied_in_place_at_any_width(words):
    random = np.random.default_rng(words)
    kinds = [GateKind[name] for name in ("X", "CX", "CCX", "SWAP", "CSWAP")] * 20
    gates = [(kind, random.permutation(6)[: kind.arity].tolist()) for kind in kinds]
    states = random.integers(0, 2, (64 * words, 6), np.uint8)
    state = slice_states(states, 6)
    run_sliced(circuit_of(gates, 6), state)
    expected = [apply_gates(list_gates(circuit_of(gates, 6)), bits) for bits in states[::9].tolist()]
    assert unslice_states(state, len(states))[::9].tolist() == expected


def test_a_grover_search_finds_its_mark():
    spread, flip = parse("H 0; H 1; H 2"), parse("X 0; X 1; X 2")
    sign = parse("H 2; " + TOFFOLI + "; H 2")
    gates = spread + (parse("X 1") + sign + parse("X 1") + spread + flip + sign + flip + spread) * 2
    assert abs(amplitudes(circuit_of(gates, 3))[1, 0, 1]) ** 2 == pytest.approx(121 / 128)


def ending(text):
    states = all_states(3)[:4]
    states[:, 2] = states[:, 0] & states[:, 1]
    state = PhasedState(slice_states(states, 3), 4)
    state.apply(circuit_of(parse(text), 3))
    return state.finish()[1]


def test_one_run_follows_both_outcomes():
    assert not ending(UNDO_AND).revealed.any() and not ending(UNDO_AND).chose_outcome
    assert not ending("H 2; MEASURE 2; CZ_IF 2 0 1; Z 2; RESET 2").revealed.any()
    for faulty in ("H 2; MEASURE 2; RESET 2", "MEASURE 2; RESET 2", "RESET 2", "H 2; RESET 2; CZ 0 1"):
        assert ending(faulty).revealed.tolist() == [False, False, False, True]


def test_a_measurement_whose_chances_depend_on_the_input_reveals_it():
    """Qubit 2 is left in a sum of two terms, whose amplitudes differ where qubit 0 is 1."""
    skewed = "H 2; T 2; {} H 2; MEASURE 2"
    assert ending(skewed.format("CZ 0 2;")).revealed.tolist() == [False, True, False, False]
    assert ending(skewed.format("")).revealed.tolist() == [False, False, False, True]


@pytest.mark.parametrize("outcome", [0, 1])
def test_the_caller_chooses_the_outcome(outcome):
    assert (
        run(circuit_of(parse("H 0; MEASURE 0"), 1), [[0], [1]], outcome=outcome).tolist() == [[outcome]] * 2
    )
    uncorrected = circuit_of(parse("H 2; MEASURE 2; RESET 2"), 3)
    assert run(uncorrected, [[0, 0, 0], [1, 1, 1]], phases=True, outcome=outcome)[1].tolist() == [
        0,
        4 * outcome,
    ]


def test_a_result_that_is_no_basis_state_is_refused():
    with pytest.raises(SuperpositionError, match="state 1 to a superposition"):
        run(circuit_of(parse("H 1; T 1; CX 0 1; TDG 1; H 1"), 2), [[0, 0], [1, 0]])
    with pytest.raises(LimitError, match="spreads over more than"):
        state = PhasedState(slice_states(all_states(9)[:1], 9), 1, max_terms=100)
        state.apply(circuit_of([(GateKind.H, [at]) for at in range(9)], 9))
        state.terms()


@pytest.mark.parametrize(
    "arguments",
    [{"states": [[0], [0, 1]]}, {"states": [[2]]}, {"outcome": 2}, {"phases": "yes"}, {"circuit": "x"}],
)
def test_misuse_is_refused(arguments):
    with pytest.raises(InputError):
        run(**{"circuit": circuit_of(parse("T 0"), 2), "states": [[0]]} | arguments)
