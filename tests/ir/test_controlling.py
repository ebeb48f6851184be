"""`b.call` under a control. Nestings of it are in test_nestings.py."""

import random

import numpy as np
import pytest

import ge_export as ge
from ge_export.ir import Builder, Circuit, Gate, GateKind, Qubit, Register
from tests.ir.nestings import simulate
from tests.ir.test_nestings import steps_of

Q, CONTROL = Qubit("q"), Qubit("control")


def under_control(circuit, **options):
    b, sizes = Builder(), {each.name: each.size for each in circuit.registers if each.name != "work"}
    b.call(circuit, controlled_by=Qubit("switch"), **{name: Qubit(name) for name in sizes}, **options)
    return b.circuit(**sizes, switch=1)


@pytest.mark.parametrize("kind", GateKind)
def test_every_gate_is_controlled_exactly_or_refused(kind):
    circuit = Circuit((Register("q", 3),), (Gate(kind, tuple(Q + at for at in range(kind.arity))),))
    if kind.info.inverse is None:
        with pytest.raises(ge.InputError, match=f"{kind.name} gate, which cannot be controlled"):
            under_control(circuit)
        return
    rng = random.Random(0)
    start = {bits: complex(rng.random(), rng.random()) for bits in range(16)}
    expected = simulate([(kind.name.lower(), range(kind.arity), (3,))], start)
    lowered = ge.lower(under_control(circuit), gates="clifford+t", uncompute="measure")
    assert simulate(steps_of(lowered), start, rng) == pytest.approx(expected)


@pytest.mark.parametrize("inverse", [False, True])
@pytest.mark.parametrize("source", ["built", "measured", "flat"])
def test_an_elimination_under_a_control(source, inverse, tmp_path):
    spec = ge.Spec(4, "2x2", construction="lean", uncompute="measure" if source == "measured" else "unitary")
    inner = ge.build(spec)
    if source == "flat":
        inner = ge.read_file(ge.export(spec, tmp_path / "flat.qasm", style="flat")[0].path).circuit
    states = np.arange(512)[:, None] >> np.arange(9) & 1
    expected = states.copy()
    expected[256:, :8] = ge.run(
        ge.build(spec.replace(inverse=inverse, uncompute="unitary")), states[256:, :8]
    )[:, :8]
    lowered = ge.lower(under_control(inner, inverse=inverse), gates="clifford+t", uncompute="measure")
    bits, eighths = ge.run(lowered, states, phases=True)
    assert (bits[:, :9] == expected).all() and not bits[:, 9:].any() and not eighths.any()


def test_only_the_action_of_an_oracle_is_controlled_and_loops_stay():
    b = Builder()
    with b.ancilla() as ok:
        with b.within():
            b.call(ge.build(ge.Spec(2, "200x200", construction="lean", flag=True)), matrix=Q, ok=ok)
        with b.apply():
            b.z(ok)
    oracle = b.circuit(q=200 * 200)
    alone, controlled = (
        ge.count(each, uncompute="measure", depth="bound") for each in (oracle, under_control(oracle))
    )
    assert (controlled.gates, controlled.measurements) == (alone.gates, alone.measurements)
    assert controlled.qubits == alone.qubits + 1
    assert len(ge.dumps(under_control(oracle), "qsharp")) < 2 * len(ge.dumps(oracle, "qsharp"))


def test_a_register_may_be_named_control_but_not_hold_the_control():
    inner = Circuit((Register("control", 2),), (Gate(GateKind.X, (CONTROL,)),))
    assert ge.run(under_control(inner), [[0, 0, 1]]).tolist() == [[1, 0, 1]]
    b = Builder()
    b.call(inner, control=Q, controlled_by=Q + 1)
    with pytest.raises(ge.InputError, match="overlap"):
        b.circuit(q=2)
