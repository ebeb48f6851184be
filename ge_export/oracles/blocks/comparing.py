"""Testing a run of qubits: whether all are 1, and how the integer in them compares with a constant."""

from ge_export.arithmetic.bits import and_tree, xor_constant
from ge_export.ir import Builder, Qubit, kept, routine, updated
from ge_export.oracles.blocks.operands import check_qubits, checked_size, computed
from ge_export.support.checks import whole_number


def flip_if_all(
    b: Builder, run: Qubit, count: int, target: Qubit, *, stride: int = 1, garbage: Qubit | None = None
) -> None:
    """Flip the target if `count` qubits, `stride` apart, are all 1, at a depth logarithmic in their number.

    With `garbage`, which has max(count - 2, 0) qubits, the target must start at zero too.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.flip_if_all(b, Qubit("run"), 3, Qubit("flag"))
    >>> ge.run(b.circuit(run=3, flag=1), [[1, 1, 1], [1, 0, 1]])[:, 3].tolist()
    [1, 0]
    """
    check_qubits(b, run=run, target=target)
    count, stride = checked_size("count", count), checked_size("stride", stride)
    _flip_if_all(b, run, target, garbage=garbage, count=count, stride=stride)


@routine()
def _flip_if_all(
    b: Builder, run: Qubit, target: Qubit, *, garbage: Qubit | None, count: int, stride: int
) -> None:
    """Flips the target if every qubit of the run is 1."""
    size = max(count - 2, 0)
    b.declare(
        kept(run, (count - 1) * stride + 1), updated(target), *([updated(garbage, size)] if garbage else [])
    )
    with computed(b, garbage, size, lambda spare: _and_of_run(b, run, count, stride, spare)) as factors:
        if count == 1:
            b.cx(run, target)
        else:
            (b.logical_and if garbage else b.ccx)(factors[0], factors[1], target)


def sign_if_all(b: Builder, run: Qubit, count: int) -> None:
    """The multi-controlled Z: the sign -1 if `count` consecutive qubits are all 1.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.sign_if_all(b, Qubit("run"), 3)
    >>> ge.run(b.circuit(run=3), [[1, 1, 1], [1, 0, 1]], phases=True)[1].tolist()  # in eighths of a turn
    [4, 0]
    """
    check_qubits(b, run=run)
    count = checked_size("count", count)
    with computed(b, None, max(count - 2, 0), lambda spare: _and_of_run(b, run, count, 1, spare)) as factors:
        if count > 1:
            b.cz(*factors)
        else:
            b.z(run)


def _and_of_run(b: Builder, run: Qubit, count: int, stride: int, spare: Qubit) -> list[Qubit]:
    """At most two qubits whose AND is that of the run. The tree below them is left in count - 2 spares."""
    unpaired: list[Qubit] = []
    while count > 1 and count + len(unpaired) > 2:
        if count % 2:
            unpaired.append(run + (count - 1) * stride)
        with b.loop("pair", 0, count // 2) as pair:
            b.logical_and(run + 2 * pair * stride, run + (2 * pair + 1) * stride, spare + pair)
        run, count, stride, spare = spare, count // 2, 1, spare + count // 2
    return and_tree(b, [*unpaired, *(run + at * stride for at in range(count))], spare)


def flip_if_equal(b: Builder, number: Qubit, bits: int, constant: int, target: Qubit) -> None:
    """Flip the target if the unsigned integer in `bits` qubits, lowest bit first, equals the constant.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.flip_if_equal(b, Qubit("number"), 2, 1, Qubit("flag"))
    >>> ge.run(b.circuit(number=2, flag=1), [[1, 0], [0, 1]])[:, 2].tolist()
    [1, 0]
    """
    check_qubits(b, number=number, target=target)
    largest = (1 << checked_size("bits", bits)) - 1
    with b.within():
        xor_constant(b, largest - whole_number("constant", constant, 0, largest), number)
    with b.apply():
        flip_if_all(b, number, bits, target)


def flip_if_less(b: Builder, number: Qubit, bits: int, limit: int, target: Qubit) -> None:
    """Flip the target if the unsigned integer in `bits` qubits, lowest bit first, is less than the limit.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.flip_if_less(b, Qubit("number"), 2, 2, Qubit("flag"))
    >>> ge.run(b.circuit(number=2, flag=1), [[1, 0], [0, 1]])[:, 2].tolist()
    [1, 0]
    """
    check_qubits(b, number=number, target=target)
    bits = checked_size("bits", bits)
    if limit := whole_number("limit", limit, 0, 1 << bits):
        _flip_if_less(b, number, target, bits=bits, limit=limit)


@routine("flip_if_less_than_{limit}")
def _flip_if_less(b: Builder, number: Qubit, target: Qubit, *, bits: int, limit: int) -> None:
    """Compares from the lowest 1 of the limit upwards, with one AND for each bit."""
    b.declare(kept(number, bits), updated(target))
    lowest = (limit & -limit).bit_length() - 1

    def at_least(spare: Qubit) -> Qubit:
        """A qubit that says whether the number is at least the limit, in the bits seen so far."""
        so_far = number + lowest
        for position in range(lowest + 1, bits):
            b.logical_and(so_far, number + position, spare)
            if not limit >> position & 1:  # The AND becomes an OR.
                b.cx(so_far, spare)
                b.cx(number + position, spare)
            so_far, spare = spare, spare + 1
        return so_far

    b.x(target)
    if lowest < bits:
        with computed(b, None, bits - lowest - 1, at_least) as result:
            b.cx(result, target)
