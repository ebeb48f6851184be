import itertools
from contextlib import ExitStack

import numpy as np
import pytest

import ge_export as ge
from ge_export.ir import (
    Builder,
    Call,
    Circuit,
    Gate,
    GateKind,
    Loop,
    Qubit,
    Register,
    Role,
    Routine,
    kept,
    routine,
    updated,
    variable,
)

Q = Qubit("q")


def all_states(width):
    return np.array(list(itertools.product((0, 1), repeat=width)), np.uint8)


@routine()
def add_row(b, source, target, length):
    b.declare(kept(source, length), updated(target, length))
    with b.loop("i", 0, length) as i:
        b.cx(source + i, target + i)


@routine()
def flip_if_three(b, controls, target):
    b.mcx([controls + at for at in range(3)], target)


@pytest.mark.parametrize("controls", range(7))
def test_multi_controlled_not(controls):
    b = Builder()
    b.mcx([Q + at for at in range(controls)], Q + controls)
    circuit, states = b.circuit(q=controls + 1), all_states(controls + 1)
    expected = np.pad(states, ((0, 0), (0, max(controls - 2, 0))))
    expected[:, controls] ^= states[:, :controls].all(axis=1)
    assert (ge.run(circuit, states) == expected).all()
    assert ge.count(circuit).toffoli == max(2 * controls - 3, 0)


def test_ancillas_are_reused_and_routines_get_free_ones():
    b = Builder()
    for _ in range(2):
        with b.ancilla(1) as held:
            with b.within():
                flip_if_three(b, Q, held)
            with b.apply():
                b.cx(held, Q + 3)
                flip_if_three(b, Q + 1, Q + 4)
        b.x(Q)
    circuit = b.circuit(q=5)
    assert circuit.registers == (Register("q", 5), Register("work", 2, Role.ZERO))
    for before, after in zip(all_states(5).tolist(), ge.run(circuit, all_states(5)).tolist(), strict=True):
        for _ in range(2):
            before[3] ^= all(before[:3])
            before[4] ^= all(before[1:4])
            before[0] ^= 1
        assert after == [*before, 0, 0]


def test_lanes_run_side_by_side():
    b = Builder()
    with b.lanes(1, 4) as lanes, b.loop("i", 0, 4) as i:
        with b.within():
            b.ccx(Q + 2 * i, Q + 2 * i + 1, lanes[i])
        with b.apply():
            b.z(lanes[i])
    assert ge.count(b.circuit(q=8)).toffoli_depth == 2


@pytest.mark.parametrize("source", ["built", "flat", "compact"])
def test_an_elimination_as_a_phase_oracle(source, tmp_path):
    spec = ge.Spec(2, "2x2", construction="lean", flag=True)
    inner = ge.build(spec)
    if source != "built":
        inner = ge.read_file(ge.export(spec, tmp_path / "inner.qasm", style=source)[0].path).circuit
    b = Builder()
    with b.ancilla(1) as ok:
        with b.within():
            b.call(inner, matrix=Qubit("mine", 1), ok=ok)
        with b.apply():
            b.z(ok)
    states = all_states(5)
    bits, eighths = ge.run(b.circuit(mine=5), states, phases=True)
    assert (bits[:, :5] == states).all() and not bits[:, 5:].any()
    assert (eighths == 4 * (states[:, 1] & states[:, 4] ^ states[:, 2] & states[:, 3])).all()


def test_numpy_integers_are_integers():
    two, b = np.int64(2), Builder()
    with b.loop("i", np.uint8(0), two, lag=np.int32(0)) as i, b.when(two > 1), b.ancilla(two):
        add_row(b, two * i + Q, Qubit("q", np.int16(1)) + i * two, np.int8(1))
    assert ge.run(b.circuit(q=np.int64(4)), [[1, 0, 1, 1]])[0, :4].tolist() == [1, 1, 1, 0]


def test_equal_formulas_are_equal_nodes():
    def loop(stop):
        b = Builder()
        with b.loop("j", 0, 3) as j, b.loop("i", 0, j + stop) as i:
            b.x(Q + i)
        return b.block()

    assert loop(-1) == loop(-1) != loop(-2)
    assert len({variable("i") - 1, variable("i") - 2, variable("i") * -1, variable("i") * -2}) == 4


def python_if(b):
    with b.loop("i", 0, 3) as i:
        if i == 2:
            b.x(Q)


def ended_loop(b):
    with b.loop("i", 0, 3) as old:
        b.x(Q + old)
    with b.loop("i", 0, 3) as new:
        b.x(Q + (new - old))


def closure(b):
    with b.loop("i", 0, 3) as outer:
        routine("inner")(lambda b, i: b.cx(Q + outer, Q + 3 + i))(b, 1)


def returned_ancilla(b):
    with b.ancilla(1) as spare:
        pass
    b.x(spare)


def past_ancillas(b):
    with b.ancilla(2) as spare, b.ancilla(5), b.loop("i", 0, 3) as i:
        b.x(spare + i)


def own_work_register(b):
    b.x(Qubit("work"))
    b.mcx([Q, Q + 1, Q + 2], Q + 3)


def within_alone(b):
    with b.inverted(), b.within():
        b.x(Q)


def ancilla_outlives_within(b):
    with ExitStack() as stack, b.within():
        stack.enter_context(b.ancilla(1))


def clash_in_one_pass(b):
    with b.loop("i", 0, 10**12) as i:
        b.cx(Qubit("huge", i), Qubit("huge", 123_456_789))


def last_pass_outside(b):
    with b.loop("i", 0, 10**6) as i, b.loop("k", 0, i + 2) as k:
        b.x(Qubit("huge", 10**6 * i + k))


def false_lag(b):
    with b.loop("i", 0, 3, lag=-1):
        b.x(Q)


@routine()
def recursive(b, at):
    recursive(b, at)


def flagged():
    return ge.build(ge.Spec(2, "2x2", flag=True))


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (python_if, "b.when"),
        (ended_loop, "variable i .* loop that has ended"),
        (closure, "in routine inner: the variable i"),
        (returned_ancilla, "used after"),
        (past_ancillas, "i = 2: index 2 is used in a block of 2 ancillas"),
        (own_work_register, "another name"),
        (within_alone, "followed directly"),
        (ancilla_outlives_within, "opened inside it"),
        (clash_in_one_pass, r"CX is given huge\[123456789\] twice"),
        (last_pass_outside, r"huge\[1000000000000\] lies outside"),
        (false_lag, "lag of loop i is -1"),
        (lambda b: recursive(b, 0), "calls itself"),
        (lambda b: b.ccx(Q, Q, Q + 99), r"q\[0\] twice"),
        (lambda b: b.x(Q - 1), r"q\[-1\] lies outside"),
        (lambda b: b.x(Qubit("other")), "register 'other'"),
        (lambda b: b.x(3), "must be a Qubit"),
        (lambda b: b.x(Q + 1.0), "must be an integer"),
        (lambda b: b.when(Q).__enter__(), "must be an integer"),
        (lambda b: b.mcx([Q, Q + 1, Q + 2], Q + 1), "twice"),
        (lambda b: b.circuit(z=-2), "at least 0"),
        (lambda b: b.circuit(z=(2, "kept")), "role"),
        (lambda b: add_row(b, Q, Q + 2, 3), "routine add_row.* overlap"),
        (lambda b: add_row(b, Q, Q + 4, 3), r"routine add_row.*q\[6\] lies outside"),
        (lambda b: b.call(flagged(), matrix=Q), "no place for the 1 qubits of ok"),
        (lambda b: b.call(flagged(), matrix=Q, ok=Q + 3), "overlap"),
        (lambda b: b.call(flagged(), matrix=Q + 3, ok=Q), r"q\[6\] lies outside"),
        (lambda b: b.call(flagged(), matirx=Q), "Did you mean 'matrix'"),
        (lambda b: b.call(ge.Spec(2, "2x2"), matrix=Q), "not a Circuit"),
        (lambda b: b.add(Gate(99, (Q,))), "kind 99 is unknown"),
        (lambda b: b.add(Gate(GateKind.CX, (Q,))), "takes 2"),
        (lambda b: b.add("x q[0]"), "holds a str"),
        (lambda b: b.add(Gate(GateKind.X, (Q + variable("k"),))), "k is neither"),
        (lambda b: b.add(Call(Routine("r", ("p",), ()))), "with 0 arguments"),
    ],
)
def test_misuse_is_refused(misuse, message):
    with pytest.raises(ge.InputError, match=message):
        b = Builder()
        misuse(b)
        b.circuit(q=6, huge=10**12)


def test_too_few_qubits_for_a_large_body():
    b = Builder()
    b.add(*ge.build(ge.Spec(2, "2000x2000", construction="lean")).body)
    with pytest.raises(ge.InputError, match=r"in routine \w+.* lies outside register"):
        b.circuit(matrix=2000, work=1)


@pytest.mark.parametrize("job", [lambda c: ge.count(c, depth="bound"), lambda c: ge.dumps(c, "qsharp")])
def test_nodes_made_without_a_builder_are_checked_by_the_jobs(job):
    body = Loop("i", 0, 10**10, (Gate(GateKind.X, (Q + variable("i"),)),))
    with pytest.raises(ge.InputError, match="outside"):
        job(Circuit((Register("q", 10**10 - 1),), (body,)))


def squares(passes):
    """Right, because 2 is no square modulo 1,000,003; but no bound on ranges shows that."""
    b = Builder()
    with b.loop("i", 0, passes) as i:
        b.cx(Q + i * i % 1_000_003, Q + 2)
    return b.circuit(q=1_000_003)


def test_what_is_not_decided_is_said():
    assert "not proved" in ge.count(squares(10**11), depth="bound").as_dict()["unchecked"]
    assert ge.count(squares(10**6), depth="bound").unchecked is None
