"""Deciding whether the error of some syndrome is a solution: its spare rows are zero and its weight is t."""

from collections import deque
from collections.abc import Iterable

from ge_export.ir import Builder, Int, Qubit, routine, updated
from ge_export.oracles.prange.plan import Plan


def spare_qubits(plan: Plan) -> int:
    """What `weigh` needs besides its output."""
    return plan.syndromes * _spare_for_one(plan)


def _spare_for_one(plan: Plan) -> int:
    carries = plan.rows - plan.rows.bit_count()
    tests = plan.slack + plan.rows.bit_length()
    return plan.slack + carries + tests - 2


@routine(stage="weighing")
def weigh(b: Builder, errors: Qubit, wrong: Qubit, spare: Qubit, *, plan: Plan) -> None:
    """Sets a qubit of `wrong` for each column of `errors` that is no solution. It scrambles the columns."""
    with b.loop("syndrome", 0, plan.syndromes, lag=0) as at:
        _weigh_one(b, errors + at, wrong + at, spare + at * _spare_for_one(plan), plan=plan)


@routine()
def _weigh_one(b: Builder, error: Qubit, wrong: Qubit, spare: Qubit, *, plan: Plan) -> None:
    """Sets `wrong` unless the spare rows of this column are zero and its weight is right."""
    tests = []  # Qubits that are all 1 for a solution.
    for row in range(plan.unknowns, plan.equations):
        b.cx(error + row * plan.width, spare)
        b.x(spare)
        tests.append(spare)
        spare += 1
    # Adders reduce the bits of one weight to a single bit. Their carries are the bits of twice that weight.
    bits, stride, count = error, plan.width, plan.rows
    for position in range(plan.rows.bit_length()):
        _add_up(b, bits, stride, count, spare)
        if not plan.weight >> position & 1:
            b.x(bits)
        tests.append(bits)
        bits, stride, count = spare, 1, count // 2
        spare += count
    _write_and(b, tests, spare, wrong)
    b.x(wrong)


def _add_up(b: Builder, bits: Qubit, stride: int, count: int, carries: Qubit) -> None:
    """Leaves the parity in the first bit, and count // 2 carries, at a depth logarithmic in the count."""

    def bit(at: Int) -> Qubit:
        return bits + at * stride

    while count > 2:
        adders, left_over = divmod(count, 3)
        with b.loop("adder", 0, adders, lag=0) as at:
            first = left_over + at
            _full_adder(b, bit(first), bit(first + adders), bit(first + 2 * adders), carries + at)
        count, carries = left_over + adders, carries + adders
    if count == 2:
        b.logical_and(bit(0), bit(1), carries)
        b.cx(bit(1), bit(0))


@routine()
def _full_adder(b: Builder, first: Qubit, second: Qubit, third: Qubit, carry: Qubit) -> None:
    """Leaves the sum of three bits in the first, and their majority a ^ (a ^ b)(a ^ c) in the carry."""
    b.declare(updated(first), updated(second), updated(third), updated(carry))
    b.cx(first, second)
    b.cx(first, third)
    b.logical_and(second, third, carry)
    b.cx(first, carry)
    b.cx(second, first)
    b.cx(third, first)


def _write_and(b: Builder, inputs: Iterable[Qubit], spare: Qubit, result: Qubit) -> None:
    """The AND of two or more qubits, by a tree that is left standing in `spare`."""
    waiting = deque(inputs)
    while len(waiting) > 2:
        b.logical_and(waiting.popleft(), waiting.popleft(), spare)
        waiting.append(spare)
        spare += 1
    b.logical_and(waiting[0], waiting[1], result)


def and_of_run(b: Builder, run: Qubit, count: int, spare: Qubit) -> Qubit:
    """Where the AND of `count` consecutive qubits ends up. The tree is left in count - 1 spare qubits."""
    unpaired = []
    while count > 1:
        if count % 2:
            unpaired.append(run + (count - 1))
        with b.loop("pair", 0, count // 2, lag=0) as pair:
            b.logical_and(run + 2 * pair, run + 2 * pair + 1, spare + pair)
        run, count, spare = spare, count // 2, spare + count // 2
    if not unpaired:
        return run
    result = spare + (len(unpaired) - 1)
    _write_and(b, [*unpaired, run], spare, result)
    return result
