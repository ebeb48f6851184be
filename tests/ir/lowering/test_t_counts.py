"""Where a Toffoli keeps its 4 T gates and an AND its measured undoing, and what `count` says elsewhere."""

import numpy as np
import pytest

import ge_export as ge
from ge_export.arithmetic import arithmetic_for
from ge_export.cli.main import main
from ge_export.ir import Builder, Qubit, kept, routine, updated
from ge_export.oracles import blocks

Q = Qubit("q")


def within(b, compute, action):
    with b.within():
        compute()
    with b.apply():
        action()


def costs(circuit, **options):
    return ge.count(circuit, gates="clifford+t", depth="bound", **options)


@pytest.mark.parametrize("order", [2, 3, 4, 9])
@pytest.mark.parametrize("form", ["nested", "placed", "routine", "loop"])
def test_an_elimination_in_ancillas_keeps_four_t_gates(order, form):
    spec = ge.Spec(order, "2x2", construction="lean", flag=True)
    arithmetic = arithmetic_for(spec.field)
    bits = arithmetic.bits

    def load(b, matrix):
        with b.ancilla(arithmetic.scratch_size("multiply_add")) as scratch, b.loop("i", 0, 4) as i:
            arithmetic.multiply_add(b, Q, Q + bits, matrix + (i + 1) % 4 * bits, scratch)

    def flip_if_regular(b, matrix, flag):
        with b.ancilla() as ok:
            within(b, lambda: b.call(ge.build(spec), matrix=matrix, ok=ok), lambda: b.cx(ok, flag))

    def mark(b, matrix, flag):
        within(b, lambda: load(b, matrix), lambda: flip_if_regular(b, matrix, flag))

    @routine()
    def declared(b, matrix, flag):
        b.declare(updated(matrix, 4 * bits), updated(flag))
        mark(b, matrix, flag)

    b, test = Builder(), Builder()
    with b.ancilla(4 * bits) as matrix, b.ancilla(2) as flags:
        if form == "placed":
            flip_if_regular(test, Qubit("matrix"), Qubit("flag"))
            oracle = test.circuit(matrix=4 * bits, flag=1)
            within(b, lambda: load(b, matrix), lambda: b.call(oracle, matrix=matrix, flag=flags))
        else:
            with b.loop("k", 0, 2 if form == "loop" else 1) as k:
                (declared if form == "routine" else mark)(b, matrix, flags + k)
    found = costs(b.circuit(q=2 * bits))
    assert found.t_count == 4 * ge.count(b.circuit(q=2 * bits), depth="bound").toffoli
    assert (found.seven_t_toffolis, found.seven_t_note) == (0, None)


@pytest.mark.parametrize("order", [3, 4, 9])
def test_the_blocks_keep_four_t_gates_beside_a_flag_in_the_next_ancilla(order):
    b, bits = Builder(), ge.Spec(order, "1x1").field.bits
    with b.ancilla(9 * bits) as matrix, b.ancilla() as flag:
        with b.within():
            blocks.add_combination(b, order, np.ones((2, 3, 3), int), Q, matrix)
        with b.apply():
            blocks.flip_if_rank_at_most(b, order, "3x3", matrix, 1, flag)
    assert costs(b.circuit(q=2 * bits)).seven_t_toffolis == 0


def test_a_circuit_placed_on_ancillas_keeps_its_t_count():
    inner = Builder()
    within(inner, lambda: inner.ccx(Q, Q + 1, Q + 2), lambda: inner.cx(Q + 2, Qubit("out")))
    b = Builder()
    with b.ancilla(4) as first:
        b.call(inner.circuit(q=3, out=1), q=first + 1, out=first)
    assert costs(b.circuit()).t_count == 8


def test_scratch_and_kept_operands_of_the_action_do_not_count_as_changed():
    @routine()
    def copy_product(b, pair, target):
        b.declare(kept(pair, 2), updated(target))
        with b.ancilla() as both:
            for gate in (b.x, pair), (b.ccx, pair, pair + 1, both), (b.cx, both, target):
                gate[0](*gate[1:])
            b.ccx(pair, pair + 1, both)
            b.x(pair)

    b = Builder()
    within(b, lambda: b.mcx([Q, Q + 1, Q + 2], Q + 3), lambda: copy_product(b, Q + 2, Q + 4))
    assert costs(b.circuit(q=5)).seven_t_toffolis == 0


def test_only_the_ands_that_the_action_can_reach_become_toffolis():
    def compute():
        b.h(Q)
        b.logical_and(Q, Q + 1, Q + 2)
        b.logical_and(Q + 3, Q + 4, Q + 5)
        b.mcx([Q + 3, Q + 4, Q + 6], Q + 7)  # Its AND is on scratch of its own.

    b = Builder()
    within(b, compute, lambda: b.x(Q + 3))
    found = costs(b.circuit(q=8), uncompute="measure")
    assert (found.measurements, found.seven_t_toffolis) == (1 + 2, 2 + 2)


@pytest.mark.parametrize("trusted", [False, True])
def test_an_and_is_kept_on_trust(trusted):
    b = Builder()
    if trusted:
        b.trust_ands()
    part = routine("part")(lambda b, a, c: within(b, lambda: b.logical_and(a, a + 1, a + 2), lambda: b.x(c)))
    part(b, Q, Q + 3)
    assert costs(b.circuit(q=4), uncompute="measure").measurements == trusted


def named_work(b):
    within(b, lambda: b.ccx(Q, Q + 1, Qubit("work")), lambda: b.x(Qubit("work")))


def unknown_index(b):
    def action(b, step):
        with b.loop("i", 0, step) as i:
            b.x(Q + i * i)

    within(b, lambda: b.ccx(Q, Q + 1, Q + 2), lambda: routine()(action)(b, 2))


def modular_index(b):
    with b.within():
        b.ccx(Q + 2, Qubit("work"), Qubit("work", 1))
    with b.apply(), b.loop("i", 0, 2) as i:
        b.x(Q + (i + 2) % 3)


def one_iteration(b):
    with b.loop("i", 0, 3) as i:
        within(b, lambda: b.ccx(Q + 2, Qubit("work"), Qubit("work", 1)), lambda: b.x(Q + i))


def same_qubit_kept_twice(b):
    def part(b, first, second):
        b.declare(kept(first), kept(second))
        for _ in range(2):
            within(b, lambda: b.ccx(first, Qubit("work"), Qubit("work", 1)), lambda: b.x(second))
            b.z(Qubit("work", 1))

    routine()(part)(b, Q, Q)


def measured_and(b):
    inner = Builder()
    inner.logical_and(Q, Q + 1, Q + 2)
    within(b, lambda: b.call(ge.lower(inner.circuit(q=3), uncompute="measure"), q=Q), lambda: b.x(Q))


@pytest.mark.parametrize(
    "write", [named_work, unknown_index, modular_index, one_iteration, same_qubit_kept_twice, measured_and]
)
def test_what_may_overlap_is_not_taken_to_be_apart(write):
    b = Builder()
    write(b)
    circuit, states = b.circuit(q=3, work=2), np.arange(32)[:, None] >> np.arange(5) & 1
    found = costs(circuit, uncompute="measure")
    assert found.t_count == 7 * found.seven_t_toffolis and not found.measurements
    bits, eighths = ge.run(ge.lower(circuit, gates="clifford+t"), states, phases=True)
    assert [bits.tolist(), eighths.tolist()] == [
        each.tolist() for each in ge.run(circuit, states, phases=True)
    ]


def toffoli_in_t_gates():
    b = Builder()
    b.ccx(Q, Q + 1, Q + 2)
    return ge.lower(b.circuit(q=3), gates="clifford+t")


@pytest.mark.parametrize(
    ("write", "number", "reason"),
    [
        (lambda b: b.cswap(Q, Q + 1, Q + 2), 1, "outside every within"),
        (lambda b: within(b, lambda: b.ccx(Q, Q + 1, Q + 2), lambda: b.x(Q)), 2, "not proved to keep"),
        (
            lambda b: within(b, lambda: (b.ccx(Q, Q + 1, Q + 2), b.h(Q)), lambda: b.z(Q)),
            2,
            "Hadamard (in mine)",
        ),
        (lambda b: within(b, lambda: b.call(toffoli_in_t_gates(), q=Q), lambda: b.z(Q)), 2, "lowered before"),
    ],
)
def test_count_says_how_many_took_seven_and_why(write, number, reason):
    b = Builder()
    routine("mine")(write)(b)
    found = costs(b.circuit(q=3))
    assert found.as_dict()["seven_t_toffolis"] == number and reason in found.as_dict()["seven_t_note"]
    assert f"Toffolis at 7 T {number}" in " ".join(str(found).split()) and reason in str(found)


def test_costs_print_as_the_command_does(capsys):

    main(["count", "--field", "2", "--shape", "4x3", "--window", "2", "--gates", "clifford+t"])
    found = ge.count(ge.Spec(2, "4x3", window=2, gates="clifford+t"))
    assert capsys.readouterr().out == f"{found}\n" and "window 2:" in found._repr_html_()


def test_a_users_text_is_escaped_in_a_notebook():
    b = Builder()
    routine("part")(lambda b: (b.mark_operation("<b>", (Q, 1)), b.x(Q)))(b)
    assert "&lt;b&gt;" in ge.count(b.circuit(q=1))._repr_html_()
