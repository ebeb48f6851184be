"""Every gate, Clifford+T and measured uncomputation, in tools that we did not write."""

import re

import numpy as np
import pytest
import qdk
from qdk import openqasm
from qiskit import qasm2
from qiskit.quantum_info import Operator
from qiskit_qasm3_import import parse

import ge_export as ge
from ge_export.formats.writers.spelling import templates
from ge_export.ir import Builder, Circuit, Gate, GateKind, Qubit, Register, invert
from tests.formats.writers.consumers import ROUTES, flatten, in_qiskit

pytestmark = pytest.mark.filterwarnings("ignore::ge_export.ConsumerWarning")

CHOICES = [
    {"gates": "clifford+t"},
    {"uncompute": "measure"},
    {"gates": "clifford+t", "uncompute": "measure"},
]
each_choice = pytest.mark.parametrize("choice", CHOICES, ids=lambda choice: ", ".join(choice.values()))
Q = Qubit("q")
MEASURING = ge.Spec(2, "3x3", construction="lean", flag=True, gates="clifford+t", uncompute="measure")


def small_circuit():
    """Has ANDs, a plain Toffoli, a relative-phase one and both swaps, in a loop and on several registers."""
    b = Builder()
    with b.loop("i", 0, 2) as i:
        b.mcx([Q + i, Q + i + 1, Q + i + 2], Qubit("r", i))
        b.cswap(Qubit("r", i), Q + i, Q + 3)
    b.swap(Q, Q + 2)
    with b.within():
        b.ccx(Q, Q + 1, Q + 2)
    with b.apply():
        b.cx(Q + 2, Qubit("r"))
    return b.circuit(q=4, r=2)


def on_all(kind, circuit):
    return tuple(
        Gate(kind, (Qubit(register.name, at),))
        for register in circuit.registers
        if register.name != "work"
        for at in range(register.size)
    )


def every_gate():
    b = Builder()
    for at, phases in enumerate(["t t s", "t tdg", "t t sdg", "tdg tdg sdg", "z"]):
        b.h(Q + at)
        for name in phases.split():
            getattr(b, name)(Q + at)
        b.h(Q + at)
    b.h(Q + 5)
    b.cz(Q, Q + 5)
    b.h(Q + 5)  # 1 0 0 1 1 1
    b.swap(Q, Q + 1)
    b.cswap(Q + 1, Q + 2, Q + 3)
    b.ccx(Q + 1, Q + 2, Q + 4)
    b.cx(Q + 5, Q)
    b.x(Q + 1)
    return b.circuit(q=6)


@pytest.mark.parametrize("route", ROUTES)
def test_every_gate_acts_as_its_name_says(route, tmp_path):
    options, consumer = ROUTES[route]
    (file,) = ge.export(every_gate(), tmp_path, measure="q", **options)
    assert consumer(file.path, 4) == [[1, 0, 1, 0, 0, 1]] * 4


@pytest.mark.parametrize(("kind", "eighths"), [("S", 2), ("SDG", -2), ("T", 1), ("TDG", -1)])
def test_phase_gates_turn_the_right_way(kind, eighths):
    circuit = Circuit((Register("q", 1),), (Gate(GateKind[kind], (Q,)),))
    expected = np.diag([1, np.exp(1j * np.pi * eighths / 4)])
    for loaded in (ge.to_qiskit(circuit), qasm2.loads(ge.dumps(circuit, "qasm2"))):
        assert np.allclose(Operator(loaded).data, expected)
    context = qdk.Context(target_profile=qdk.TargetProfile.Base)
    context.eval(ge.dumps(circuit, "qsharp", measure="q"))
    function = f"__quantum__qis__{kind[0].lower()}__{'adj' if eighths < 0 else 'body'}"
    assert function in str(context.compile("Main()")) and function in ge.dumps(circuit, "qir")


def test_a_gate_without_a_spelling_is_not_written_as_another():
    with pytest.raises(NotImplementedError, match="MEASURE"):
        templates(lambda kind, _: kind.info.qasm, {})


@each_choice
@pytest.mark.parametrize("route", ROUTES)
def test_no_phase_is_left_on_a_superposition(route, choice, tmp_path):
    """Any phase that depends on the input keeps the closing Hadamards from giving zeros."""
    plain, (options, consumer) = small_circuit(), ROUTES[route]
    spread = on_all(GateKind.H, plain)
    body = spread + ge.lower(plain, **choice).body + invert(plain.body) + spread
    (file,) = ge.export(Circuit(plain.registers, body), tmp_path, measure=["q", "r"], **options)
    assert consumer(file.path, 30) == [[0] * 6] * 30


@each_choice
def test_state_vectors_in_qiskit(choice):
    plain, rng = small_circuit(), np.random.default_rng(0)
    before, after = np.zeros((2, 2**plain.qubits), complex)
    before[:64] = rng.normal(size=(64, 2)) @ [1, 1j]
    before /= np.linalg.norm(before)
    images = ge.run(plain, np.arange(64)[:, None] >> np.arange(6) & 1) @ (1 << np.arange(plain.qubits))
    after[images] = before[:64]
    texts = ge.dumps(plain, "qasm2", **choice), ge.dumps(plain, style="flat", **choice)
    for loaded in (qasm2.loads(texts[0]), parse(texts[1]), ge.to_qiskit(plain, **choice)):
        assert ("measure" in loaded.count_ops()) == ("uncompute" in choice)
        for _ in range(3 if "uncompute" in choice else 1):
            assert np.allclose(in_qiskit(loaded, before, rng), after)


def test_clifford_t_files_hold_no_other_gate():
    spec = ge.Spec(2, "3x3", gates="clifford+t")
    named = re.findall(r"^(\w+) \w+\[", ge.dumps(spec, style="flat"), re.M)
    assert {"t", "tdg", "h"} <= set(named) <= {"x", "cx", "h", "s", "sdg", "t", "tdg"}
    assert not re.search("ccx|swap|adaptive", ge.dumps(spec, "qir"))


def their_counts(context, entry):
    return {key: number for key, number in context.logical_counts(entry).items() if number}


def our_counts(spec):
    costs = ge.count(spec, depth="bound")
    counts = {
        "numQubits": costs.qubits,
        "cczCount": costs.toffoli,
        "tCount": costs.t_count,
        "measurementCount": costs.measurements,
    }
    return {key: number for key, number in counts.items() if number}


@each_choice
@pytest.mark.parametrize("style", ["flat", "compact"])
def test_the_estimator_counts_our_t_gates_and_measurements(style, choice):
    spec, context = ge.Spec(2, "3x3", construction="lean", flag=True, **choice), qdk.Context()
    expected = our_counts(spec)
    assert ("measurementCount" in expected, "tCount" in expected) == (
        "uncompute" in choice,
        "gates" in choice,
    )
    context.eval(ge.dumps(spec, "qsharp", style=style))
    context.import_openqasm(ge.dumps(spec, style=style), name="Qasm", program_type=openqasm.ProgramType.File)
    for entry in ("ApplyToZero()", "Estimate()", context.code.qasm_import.Qasm):
        assert their_counts(context, entry) == expected
    backwards = "{ use (matrix, ok) = (Qubit[9], Qubit()); Adjoint Eliminate(matrix, ok); }"
    assert their_counts(context, backwards) == our_counts(spec.replace(inverse=True))


def test_qdk_counts_from_the_gates_what_we_count():
    context = qdk.Context()
    for number, construction in enumerate(ge.CONSTRUCTIONS):
        field, shape = (2, "17x19") if number % 3 else (3, "4x5")
        choice = [*CHOICES, {}][number % 4]
        window = 5 if construction == "blocked" else None
        spec = ge.Spec(field, shape, construction=construction, window=window, flag=True, **choice)
        text = ge.dumps(spec, "qsharp")
        running, estimating = text.split("operation EstimateFromGates")
        assert not re.search("RepeatEstimates|ForEstimate\\(", running)
        assert "RepeatEstimates" in estimating and "AccountForEstimates" not in estimating
        context.eval(f"namespace N{number} {{\n{text}}}")
        assert their_counts(context, f"N{number}.EstimateFromGates()") == our_counts(spec), spec


def test_qdk_counts_more_gates_than_it_could_run():
    b = Builder()
    with b.loop("i", 0, 5) as i, b.loop("j", 0, i - 2), b.loop("k", 0, 10**12 * (i - 3)):
        b.ccx(Q, Q + 1, Q + 2)  # For i = 0 and 1, two negative lengths must not make a positive count.
    with b.loop("short", 0, 3) as short, b.loop("each", 0, 4 * short):
        b.t(Q)
    context = qdk.Context()
    context.eval(ge.dumps(b.circuit(q=10_000), "qsharp"))
    expected = {"numQubits": 10_000, "cczCount": 2 * 10**12, "tCount": 12}
    assert their_counts(context, "EstimateFromGates()") == expected


@pytest.mark.parametrize("load", [qasm2.loads, parse], ids=["qasm2", "qasm3"])
def test_measurements_do_not_wait_for_one_another_in_qiskit(load):
    spec = ge.Spec(2, "4x4", construction="paper-parallel", uncompute="measure")
    circuit = load(ge.dumps(spec, "qasm3" if load is parse else "qasm2"))
    measured = {(step.qubits, step.clbits) for step in circuit.data if step.name == "measure"}
    assert len(measured) == len(dict(measured)) == circuit.num_clbits > 1
    assert circuit.depth(lambda step: step.name in ("ccx", "cswap")) == ge.count(spec).toffoli_depth


def test_the_bits_of_outcomes_keep_clear_of_a_users_names():
    b = Builder()
    b.mcx([Q, Q + 1, Q + 2], Qubit("outcome_4"))
    text = ge.dumps(b.circuit(q=3, outcome_4=1), "qasm2", uncompute="measure")
    assert [register.name for register in qasm2.loads(text).cregs] == ["outcome__4"]


def test_the_estimator_counts_clifford_t_in_qir_and_refuses_a_branch():
    from qdk.qre import instruction_ids as ids
    from qdk.qre.application import QIRApplication

    spec = MEASURING.replace(uncompute="unitary")
    counts = QIRApplication(ge.dumps(spec, "qir")).get_trace().gate_counts
    assert counts[ids.T] + counts[ids.T_DAG] == ge.count(spec).t_count
    with pytest.raises(ValueError):
        QIRApplication(ge.dumps(MEASURING, "qir")).get_trace()


@pytest.mark.parametrize("style", ["flat", "compact"])
@pytest.mark.parametrize("gates", ["toffoli", "clifford+t"])
def test_a_measuring_operation_can_be_controlled(style, gates):
    """With the control off the AND is skipped, so the `within` block must not measure it away."""
    b = Builder()
    with b.ancilla(1) as both:
        b.logical_and(Q, Q + 1, both)
        with b.within():
            b.undo_and(Q, Q + 1, both)
        with b.apply():
            b.x(Q + 2)
        b.cx(both, Q + 3)
        b.undo_and(Q, Q + 1, both)
    context = qdk.Context()
    context.eval(ge.dumps(b.circuit(q=4), "qsharp", style=style, gates=gates, uncompute="measure"))
    for call in ("Controlled Eliminate", "Controlled Adjoint Eliminate"):
        program = f"""{{
            use (c, q) = (Qubit(), Qubit[4]);
            within {{ ApplyToEachA(H, [c] + q[0..1]); }} apply {{
                {call}([c], q);
                CNOT(c, q[2]);
                Controlled X([c] + q[0..1], q[3]);
            }}
            MResetEachZ([c] + q)
        }}"""
        assert [flatten(shot) for shot in context.run(program, 40, seed=1)] == [[0] * 5] * 40


@pytest.mark.parametrize(
    ("format", "definition"), [("qsharp", "operation LogicalAnd"), ("qasm3", "def logical_and")]
)
def test_a_gadget_is_defined_once_for_all_registers(format, definition):
    assert ge.dumps(MEASURING, format, style="compact").count(definition) == 1


def test_qir_is_adaptive_only_if_it_measures_and_qdk_runs_it(tmp_path):
    from qdk.simulation import run_qir

    text = ge.dumps(small_circuit(), "qir", uncompute="measure", measure="r")
    assert '"qir_profiles"="adaptive_profile"' in text and '"required_num_results"="3"' in text
    assert '"qir_profiles"="base_profile"' in ge.dumps(
        small_circuit(), "qir", gates="clifford+t", measure="r"
    )
    assert [flatten(shot) for shot in run_qir(text, 2, type="cpu")] == [[0, 0]] * 2


def test_cirq_and_pytket_load_a_measuring_file():
    from cirq import is_measurement
    from cirq.contrib.qasm_import import circuit_from_qasm
    from pytket import OpType
    from pytket.qasm import circuit_from_qasm_str

    spec = MEASURING.replace(gates="toffoli")
    expected = ge.count(spec).measurements
    assert circuit_from_qasm_str(ge.dumps(spec, "qasm2")).n_gates_of_type(OpType.Measure) == expected > 0
    assert sum(map(is_measurement, circuit_from_qasm(ge.dumps(spec)).all_operations())) == expected


def test_the_export_says_who_cannot_take_a_measuring_file(cli, tmp_path):
    options = ("export", "--field", 2, "--shape", "3x3", "--construction", "lean", "-o", tmp_path)
    status, _, err = cli(*options, "--uncompute", "measure")
    assert status == 0 and err.count("--uncompute unitary") == 3
    assert all(words in err for words in ("Qiskit can neither", "qdk's estimator", "Base profile"))
    assert "warning" not in cli(*options, "--gates", "clifford+t")[2]


@pytest.mark.parametrize("route", ROUTES)
def test_a_condition_on_an_older_outcome_is_refused(route, tmp_path):
    body = (Gate(GateKind.MEASURE, (Q,)), Gate(GateKind.MEASURE, (Q + 1,)))
    circuit = Circuit((Register("q", 4),), (*body, Gate(GateKind.CZ_IF, (Q, Q + 2, Q + 3))))
    with pytest.raises(ge.InputError, match="measured last"):
        ge.export(circuit, tmp_path, **ROUTES[route][0])
    assert not list(tmp_path.iterdir())
