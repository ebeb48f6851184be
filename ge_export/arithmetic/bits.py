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


def move_all(b: Builder, source: Qubit, empty: Qubit, width: int) -> None:
    with b.loop("position", 0, width, lag=0) as bit:
        move(b, source + bit, empty + bit)


def flip_if_all_scratch(controls: int, measured: bool) -> int:
    if controls <= 2:
        return 0
    return controls - 2 if measured else 1


def flip_if_all(b: Builder, controls: Sequence[Qubit], target: Qubit, scratch: Qubit, measured: bool) -> None:
    """A NOT with n controls, in 2n - 3 Toffolis. If `measured`, n - 2 of them only undo an AND."""
    if len(controls) == 1:
        b.cx(controls[0], target)
        return
    with b.within():
        last_two = (and_tree if measured or len(controls) == 2 else _and_in_controls)(b, controls, scratch)
    with b.apply():
        b.ccx(last_two[0], last_two[1], target)


def and_tree(b: Builder, controls: Sequence[Qubit], scratch: Qubit) -> list[Qubit]:
    """At most two qubits whose AND is that of all controls, with a scratch qubit for each other AND."""
    nodes = [*controls, *qubits(scratch, len(controls) - 2)]
    for at in range(len(controls) - 2):
        b.logical_and(nodes[2 * at], nodes[2 * at + 1], scratch + at)
    return nodes[-2:]


def _and_in_controls(b: Builder, controls: Sequence[Qubit], scratch: Qubit) -> list[Qubit]:
    """Like `and_tree` with one scratch qubit, by Khattar and Gidney's conditionally clean ancillas.

    The AND of a pair of controls matters only if the pair before it is all ones. So a NOT turns a qubit of
    that earlier pair into a zero, in the only case that matters, and it can store the AND.
    """

    def store_and(first: Qubit, second: Qubit, presumed_one: Qubit) -> Qubit:
        b.x(presumed_one)
        b.ccx(first, second, presumed_one)  # Not marked as an AND: on other inputs its target is not zero.
        return presumed_one

    b.logical_and(controls[0], controls[1], scratch)
    partial = [
        store_and(controls[at], controls[at + 1], controls[at - 1]) for at in range(2, len(controls) - 1, 2)
    ]
    if len(controls) % 2:
        partial.append(controls[-1])
    rest = partial.pop()
    for at in reversed(range(len(partial))):
        rest = store_and(partial[at], rest, controls[2 * at])
    return [scratch, rest]
