"""Small patterns of gates on runs of qubits."""

from collections.abc import Sequence

from ge_export.arithmetic.masks import ones
from ge_export.ir import Builder, Int, Qubit


def qubits(first: Qubit, count: int) -> list[Qubit]:
    return [first + at for at in range(count)]


def flip(b: Builder, target: Qubit, control: Qubit | None) -> None:
    if control:
        b.cx(control, target)
    else:
        b.x(target)


def flip_all(b: Builder, target: Qubit, width: Int, control: Qubit | None = None) -> None:
    with b.loop("position", 0, width, lag=None if control else 0) as bit:
        flip(b, target + bit, control)


def xor_constant(b: Builder, constant: int, target: Qubit, control: Qubit | None = None) -> None:
    for bit in ones(constant):
        flip(b, target + bit, control)


def xor_into(b: Builder, value: Qubit, target: Qubit, width: int) -> None:
    with b.loop("position", 0, width, lag=0) as bit:
        b.cx(value + bit, target + bit)


def move(b: Builder, source: Qubit, empty: Qubit) -> None:
    """Swap two qubits of which the second is zero."""
    b.cx(source, empty)
    b.cx(empty, source)


def flip_if_all_scratch(controls: int) -> int:
    return int(controls > 2)


def flip_if_all(b: Builder, controls: Sequence[Qubit], target: Qubit, scratch: Qubit) -> None:
    """A NOT with n controls, in 2n - 3 Toffolis and one scratch qubit.

    The AND of a pair of controls matters only if the pair before it is all ones, so it can be stored in
    that pair: Khattar and Gidney's conditionally clean ancillas.
    """
    if len(controls) == 1:
        b.cx(controls[0], target)
        return
    if len(controls) == 2:
        b.ccx(controls[0], controls[1], target)
        return

    def store_and(first: Qubit, second: Qubit, known_one: Qubit) -> Qubit:
        b.x(known_one)
        b.ccx(first, second, known_one)
        return known_one

    with b.within():
        b.ccx(controls[0], controls[1], scratch)
        partial = [
            store_and(controls[at], controls[at + 1], controls[at - 1])
            for at in range(2, len(controls) - 1, 2)
        ]
        if len(controls) % 2:
            partial.append(controls[-1])
        rest = partial.pop()
        for at in reversed(range(len(partial))):
            rest = store_and(partial[at], rest, controls[2 * at])
    with b.apply():
        b.ccx(scratch, rest, target)
