"""Any two circuits held equal, phases included."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import qasm2, transpile
from qiskit.quantum_info import Operator
from qiskit.transpiler import CouplingMap

import ge_export as ge
from ge_export.ir import Builder, Circuit, Gate, GateKind, Qubit, Register, Role
from ge_export.oracles import Search

pytestmark = pytest.mark.filterwarnings("ignore::ge_export.ConsumerWarning")
Q = Qubit("q")
BASIS = ["x", "cx", "h", "s", "sdg", "t", "tdg"]


def marking(size=5, sign=True):
    """Gives -1 to the value of all ones. Its zero register stands first, and is not named work."""
    b = Builder()
    with b.within():
        b.mcx([Q + at for at in range(size)], Qubit("flag"))
    with b.apply():
        (b.z if sign else b.s)(Qubit("flag"))
    return b.circuit(flag=(1, Role.ZERO), q=size)


def written(folder, circuit, name="a.qasm", **options):
    return ge.export(circuit, folder / name, **options)[0].path


@pytest.mark.parametrize("name", ["a.qasm", "a.ll", "a.qs"])
def test_a_file_equals_its_circuit_in_any_gate_set(name, tmp_path):
    path = written(tmp_path, marking(), name, gates="clifford+t", uncompute="measure", style="compact")
    assert "equal on all 32 values of q" in ge.verify(path, against=marking()).summary
    wrong = ge.verify(path, against=marking(sign=False)).counterexample
    assert wrong.input == wrong.got == {"q": "11111"} and "should differ by 2 pi/4" in wrong.faults[0]


def test_samples_reach_a_gate_with_many_controls(tmp_path):
    path = written(tmp_path, marking(60))
    assert "sampled" in ge.verify(path, against=marking(60)).summary
    assert not ge.verify(path, against=marking(60, sign=False), samples=1)


KINDS = [kind for kind in GateKind if kind.info.inverse is not None]
GATES = st.builds(
    lambda kind, order: Gate(kind, tuple(Q + at for at in order[: kind.arity])),
    st.sampled_from(KINDS),
    st.permutations(range(3)),
)


@settings(max_examples=40)
@given(st.lists(GATES, max_size=6), st.lists(GATES, max_size=2), st.booleans())
def test_circuits_are_equal_just_when_qiskit_says_so(tmp_path_factory, shared, extra, twice):
    first, second = (
        Circuit((Register("q", 3),), tuple(gates)) for gates in (shared, shared + extra * (1 + twice))
    )
    expected = Operator(ge.to_qiskit(first)).equiv(Operator(ge.to_qiskit(second)))
    assert ge.verify(written(tmp_path_factory.mktemp("against"), first), against=second).ok == expected


def test_iterations_that_measure_are_compared_as_superpositions(tmp_path):
    b = Builder()
    b.cz(Q, Q + 3)
    iteration = Search(b.circuit(q=4), log2_success=-2).iteration
    first = written(tmp_path, iteration, uncompute="measure")
    assert ge.verify(
        first, against=written(tmp_path, iteration, "b.ll", uncompute="measure", gates="clifford+t")
    )
    first.write_text(first.read_text().replace("cz q[0], q[3];", "cz q[0], q[2];", 1))
    assert "another superposition" in ge.verify(first, against=iteration).summary


def test_a_global_phase_is_reported_and_allowed(tmp_path):
    b = Builder()
    for gate in (b.x, b.t, b.x, b.t):
        gate(Q)
    verdict = ge.verify(written(tmp_path, b.circuit(q=1)), against=Circuit((Register("q", 1),), ()))
    assert verdict and "global 1 pi/4" in verdict.summary


def test_a_record_keeps_the_inputs_inside_the_field(tmp_path):
    spec, matrix = ge.Spec(5, "2x2", construction="lean"), [[4, 3], [1, 2]]
    path = written(tmp_path, spec, "a.ll", input=matrix)
    other = written(tmp_path, spec.replace(construction="borrowed", uncompute="measure"), input=matrix)
    assert "all 625 matrices" in ge.verify(path, against=other).summary
    assert "entry" in ge.verify(written(tmp_path, spec), against=spec.replace(construction="panels")).summary


def test_two_qir_files_need_to_be_told_their_inputs(tmp_path, cli):
    b = Builder()
    b.mcx([Q, Q + 1, Q + 2], Q + 3)
    paths = [
        written(tmp_path, b.circuit(q=4), f"{each}.ll", uncompute=each) for each in ("unitary", "measure")
    ]
    status, out, _ = cli("verify", paths[0], "--against", paths[1])
    assert status == 1 and "--input-qubits" in out
    assert out == f"{ge.verify(paths[0], against=paths[1])}\n"
    status, out, _ = cli("verify", paths[0], "--against", paths[1], "--input-qubits", 4, "--json")
    assert status == 0 and json.loads(out)["options"] is None


def test_an_optimised_file_passes_and_a_routed_one_gets_a_hint(tmp_path):
    spec, path = ge.Spec(2, "2x3"), tmp_path / "theirs.qasm"
    loaded = qasm2.loads(ge.dumps(spec, "qasm2"))
    path.write_text(qasm2.dumps(transpile(loaded, basis_gates=BASIS, optimization_level=1)))
    assert ge.verify(path, against=ge.build(spec))
    line = CouplingMap.from_line(loaded.num_qubits)
    path.write_text(qasm2.dumps(transpile(loaded, basis_gates=BASIS, coupling_map=line, seed_transpiler=1)))
    for verdict in (ge.verify(path, spec), ge.verify(path, against=ge.build(spec))):
        assert not verdict and "routed" in str(verdict) and "routed" in verdict._repr_html_()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"against": np.eye(2)}, "must be a file"),
        ({"against": "absent.qasm"}, "absent.qasm"),
        ({"against": marking(), "input_qubits": 9}, "share only 5"),
        ({"against": marking(), "input": [[1]]}, "Leave out the input"),
        ({"input_qubits": 2}, "--against"),
    ],
)
def test_misuse_is_refused(options, message, tmp_path):
    with pytest.raises(ge.InputError, match=message):
        ge.verify(written(tmp_path, marking()), **options)
