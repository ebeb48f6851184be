"""Ancillas, `within`, ANDs and controls in every nesting: built and lowered, against a plain model."""

import random
from collections import defaultdict

import pytest

import ge_export as ge
from ge_export.ir import Builder, GateKind, Qubit
from tests.ir.nestings import DATA, emit, model, random_block, simulate

LOWERINGS = [{}, {"gates": "clifford+t"}, {"uncompute": "measure"}]
LOWERINGS += [{"gates": "clifford+t", "uncompute": "measure"}]


def steps_of(circuit):
    rows = [row for chunk in ge.gate_chunks(circuit) for row in chunk.tolist()]
    return [(GateKind(kind).name.lower(), qubits[: GateKind(kind).arity], ()) for kind, *qubits in rows]


def check(program, rng, inputs=range(2**DATA)):
    """Runs a superposition of the valid inputs, so that their phases count. Returns how many there are."""
    steps, start, expected = model(program), {}, defaultdict(complex)
    for bits in inputs:
        weight = complex(rng.uniform(1, 2), rng.uniform(1, 2))
        if end := simulate(steps, {bits: weight}):
            start[bits] = weight
            for outcome, amplitude in end.items():
                expected[outcome] += amplitude
    if start:
        b = Builder()
        emit(b, program, [Qubit("q", at) for at in range(DATA)])
        circuit = b.circuit(q=DATA)
        for options in LOWERINGS:
            got = simulate(steps_of(ge.lower(circuit, **options)), start, rng)
            assert got == pytest.approx(dict(expected)), (options, program)
    return len(start)


def gate(name, *qubits):
    return "gate", name, list(qubits)


@pytest.mark.parametrize("seed", range(4))
def test_random_nestings_are_built_and_lowered_as_meant(seed):
    rng, checked = random.Random(seed), 0
    while checked < 25:
        program = [("within", random_block(rng, depth=2), random_block(rng, depth=1)), *random_block(rng)]
        program = program[rng.randrange(2) :][: rng.randint(1, 2)]
        if len(model(program)) < 80:
            checked += bool(check(program, rng, rng.sample(range(2**DATA), 8)))


AND, TOFFOLI = gate("logical_and", 0, 1, 2), gate("ccx", 0, 1, 2)
ALL = list(range(DATA))
WRAPPERS = {
    "plain": lambda block: block,
    "routine": lambda block: [("routine", block, False)],
    "declared": lambda block: [("routine", block, True)],
    "placed": lambda block: [("place", block, ALL, False, None)],
    "inverted twice": lambda block: [("inverted", [("inverted", block)])],
}
CASES = {
    "a control changes": ([AND], [gate("x", 0)]),
    "the target changes": ([AND], [gate("cx", 3, 2)]),
    "an undoing's target changes": ([TOFFOLI, gate("undo_and", 0, 1, 2)], [gate("x", 2)]),
    "a change spreads": ([AND, gate("cx", 3, 0)], [gate("x", 3)]),
    "a Hadamard turns a sign into a change": ([AND, gate("h", 0)], [gate("z", 0)]),
    "a Hadamard after a Toffoli": ([TOFFOLI, gate("h", 0)], [gate("z", 0)]),
    "a nested AND": ([("within", [AND], [gate("cx", 2, 3)])], [gate("x", 2)]),
    "a nested within changes a control": ([TOFFOLI], [("within", [gate("cx", 3, 0)], [gate("x", 3)])]),
    "an AND under a control": ([("place", [AND], ALL[:4], False, 4)], [gate("x", 0)]),
}


@pytest.mark.parametrize("wrapper", WRAPPERS)
@pytest.mark.parametrize("case", CASES)
def test_an_action_that_disturbs_the_undoing(case, wrapper):
    (compute, action), wrap = CASES[case], WRAPPERS[wrapper]
    for program in [("within", wrap(compute), wrap(action))], wrap([("within", compute, action)]):
        assert check(program, random.Random(0), range(0, 2**DATA, 3))


@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_an_ancilla_between_within_and_apply_is_not_the_scratch_of_the_undoing(wrapper):
    compute = WRAPPERS[wrapper]([gate("mcx", 0, 1, 2, 3)])
    program = [("between", compute, [gate("cx", 3, DATA)], [gate("cx", 3, DATA), gate("mcx", 0, 1, 2, DATA)])]
    assert check(program, random.Random(0)) == 2**DATA


def test_a_control_of_zero_leaves_the_ands_of_a_within_unprepared():
    circuit = [gate("x", 2), ("within", [AND], [gate("z", 2)])]
    assert check([("place", circuit, ALL[:4], False, 4)], random.Random(0)) == 2**DATA // 2
