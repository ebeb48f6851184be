import numpy as np
import pytest
import qdk
from qdk import openqasm

from ge_export import Spec, count, dumps, export
from ge_export.constructions.parts.multi_controlled import multi_controlled_not
from ge_export.ir import Builder, Qubit
from ge_export.jobs.verification.reference import eliminate, pivots_found
from ge_export.spec.layout import to_bits
from tests.constructions.checks import ELIMINATIONS, plain_spec
from tests.formats.writers.consumers import ROUTES


def check_route(route, spec, matrix, folder):
    options, consumer = ROUTES[route]
    output = eliminate(spec, np.array([matrix]))
    expected = to_bits(spec.field, output)[0].tolist() + [int(pivots_found(spec, output)[0])] * spec.flag
    assert consumer(export(spec, folder, input=matrix, **options)[0].path) == [expected]


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("spec", "matrix"),
    [
        (Spec(5, "3x3"), [[0, 3, 1], [2, 1, 0], [2, 4, 3]]),
        (Spec(2, "1x1"), [[0]]),
        (
            Spec(2, "4x2", construction="lean"),
            [[0, 1], [0, 0], [0, 0], [1, 0]],
        ),  # Rows move in a cycle of three.
        (
            Spec(4, "2x8", construction="lean", flag=True, reduce=True),
            [[0, 1, 2, 3, 0, 0, 0, 1], [3, 1, 0, 0, 2, 0, 0, 0]],
        ),
        (Spec(2, "2x32", flag=True), np.eye(2, 32, dtype=int)[::-1]),
        (Spec(2, "2x150", construction="systolic"), np.tri(2, 150, 70, dtype=int)),
    ],
    ids=lambda value: value.name if isinstance(value, Spec) else "",
)
def test_programs_run_in_other_tools(route, spec, matrix, tmp_path):
    check_route(route, spec, matrix, tmp_path)


@pytest.mark.parametrize("route", ["compact qasm3", "compact qsharp"])
@pytest.mark.parametrize("construction", ELIMINATIONS)
@pytest.mark.parametrize(("field", "shape"), [(2, (32, 34)), (3, (5, 7))])
def test_every_construction_runs_in_qdk(route, construction, field, shape, tmp_path):
    spec = plain_spec(field, shape, construction, flag=True, reduce=True, pivots=min(shape[0], 17))
    check_route(route, spec, np.random.default_rng(3).integers(0, field, shape), tmp_path)


@pytest.mark.parametrize("construction", ["paper-serial", "lean"])
def test_qdk_compiles_cryptographic_sizes(construction):
    spec, context = Spec(2, "768x3488", construction=construction), qdk.Context()
    context.eval(dumps(spec, "qsharp"))
    context.import_openqasm(dumps(spec, "qasm3"), name="FromOpenQasm")
    assert callable(context.code.FromOpenQasm)
    counts, costs = context.logical_counts("Estimate()"), count(spec, depth="bound")
    assert (counts["numQubits"], counts["cczCount"]) == (costs.qubits, costs.toffoli)


@pytest.mark.parametrize(
    "spec", [Spec(5, "3x3"), Spec(4, "4x5", construction="borrowed", flag=True, reduce=True)], ids=str
)
def test_the_estimator_counts_what_we_count(spec):
    from qdk.qre import instruction_ids
    from qdk.qre.application import QIRApplication

    costs = count(spec)
    expected = {"numQubits": costs.qubits, "cczCount": costs.toffoli}
    for style in ("flat", "compact"):
        context = qdk.Context()
        context.eval(dumps(spec, "qsharp", style=style))
        context.import_openqasm(dumps(spec, style=style), name="Qasm", program_type=openqasm.ProgramType.File)
        for entry in ("ApplyToZero()", "Estimate()", context.code.qasm_import.Qasm):
            assert {
                key: number for key, number in context.logical_counts(entry).items() if number
            } == expected
    trace = QIRApplication(dumps(spec, "qir")).get_trace()
    assert (trace.compute_qubits, trace.gate_counts[instruction_ids.CCX]) == (costs.qubits, costs.toffoli)


def test_qiskit_applies_the_circuit_to_a_superposition():
    import qiskit_qasm3_import
    from qiskit.quantum_info import Statevector

    spec = Spec(2, "3x3", flag=True)
    circuit = qiskit_qasm3_import.parse(dumps(spec))
    assert [(register.name, register.size) for register in circuit.qregs] == [
        ("matrix", 9),
        ("ok", 1),
        ("work", 2),
    ]
    amplitudes = np.random.default_rng(0).normal(size=(512, 2)) @ [1, 1j]
    amplitudes /= np.linalg.norm(amplitudes)
    outputs = eliminate(spec, (np.arange(512)[:, None] >> np.arange(9) & 1).reshape(-1, 3, 3))
    before, after = np.zeros((2, 2**12), complex)
    before[:512] = amplitudes
    after[outputs.reshape(-1, 9) @ (1 << np.arange(9)) + 512 * pivots_found(spec, outputs)] = amplitudes
    assert np.allclose(Statevector(before).evolve(circuit).data, after)


def test_cirq_pytket_and_qiskit_load_flat_files():
    from cirq.contrib.qasm_import import circuit_from_qasm
    from pytket import OpType
    from pytket.qasm import circuit_from_qasm_str
    from qiskit import qasm2, qasm3

    spec, matrix = Spec(3, "3x3", flag=True), np.eye(3, dtype=int)
    costs, version_2, version_3 = count(spec), dumps(spec, "qasm2", input=matrix), dumps(spec, input=matrix)
    assert (
        sum(len(gate.qubits) == 3 for gate in circuit_from_qasm(version_3).all_operations()) == costs.toffoli
    )
    assert circuit_from_qasm_str(version_2).n_gates_of_type(OpType.CCX) == costs.toffoli
    for circuit in (qasm2.loads(version_2), qasm3.loads_experimental(version_3)):
        assert circuit.num_qubits == costs.qubits
        assert circuit.depth(lambda instruction: len(instruction.qubits) == 3) == costs.toffoli_depth
    gates = qasm2.loads(dumps(spec, "qasm2")).count_ops()
    assert gates == {"x": costs.nots, "cx": costs.cnot, "ccx": costs.toffoli}


@pytest.mark.parametrize("controls", [1, 2, 3, 8])
def test_multi_controlled_not_in_qdk(controls):
    b, q = Builder(), Qubit("q")
    multi_controlled_not(b, q, q + 1, controls - 1, q + controls, q + controls + 1, stride=1, most=controls)
    context = qdk.Context()
    context.eval(dumps(b.circuit(q=2 * controls), "qsharp"))
    flips = context.eval(f"""{{
        mutable flips = [];
        for value in 0..{2**controls - 1} {{
            use q = Qubit[{2 * controls}];
            ApplyXorInPlace(value, q[...{controls - 1}]);
            Eliminate(q);
            flips += [MResetEachZ(q)[{controls}] == One];
        }}
        flips
    }}""")
    assert flips == [False] * (2**controls - 1) + [True]
