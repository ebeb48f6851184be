"""Choices that a search ranges over: a member of a group, or an element of a field.

A choice is a run of qubits, each of whose values is equally likely. Where the number of outcomes is no power
of two, two more qubits than needed keep each outcome's probability within a quarter of the uniform one.
"""

from itertools import groupby
from typing import NamedTuple

from ge_export.arithmetic import arithmetic_for
from ge_export.arithmetic.bits import xor_constant, xor_into
from ge_export.errors import InputError, shown
from ge_export.ir import Builder, Qubit, kept, routine, updated
from ge_export.oracles.blocks.operands import arithmetic_of, check_qubits, checked_size, computed
from ge_export.spec import Field
from ge_export.spec.polynomial import from_digits
from ge_export.support.checks import whole_number

_MAX_GROUP = 1 << 16
"""The routine for one group has gates of its own for each member."""


class Groups(NamedTuple):
    """Groups of one size, from each of which `pick_one` picks a member.

    >>> from ge_export.oracles import blocks
    >>> groups = blocks.Groups(size=3, number=10)
    >>> groups.choice_bits, [groups.member(value) for value in range(16)]
    (4, [0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2])
    """

    size: int
    """The members of each group."""
    number: int
    """How many groups there are."""

    @property
    def choice_bits(self) -> int:
        """The qubits of one group's choice: log2 of its size, rounded up and plus 2 if that is not whole."""
        bits = (self.size - 1).bit_length()
        return bits if self.size == 1 << bits else bits + 2

    @property
    def garbage(self) -> int:
        """The qubits of `garbage` that `pick_one` takes for all the groups."""
        return (len(_branch_starts(self, 0, self.choice_bits)) - self.size) * self.number

    def member(self, value: int) -> int:
        """The member, from 0, that a value of one group's choice picks."""
        return value * self.size >> self.choice_bits


def superpose(b: Builder, run: Qubit, count: int) -> None:
    """A Hadamard on each of `count` qubits. From zero it makes every value of a choice equally likely.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.superpose(b, Qubit("choice"), 3)
    >>> len(ge.amplitudes(b.circuit(choice=3)))
    8
    """
    check_qubits(b, run=run)
    with b.loop("at", 0, checked_size("count", count, 0)) as at:
        b.h(run + at)


def pick_one(
    b: Builder, groups: Groups, choice: Qubit, chosen: Qubit, *, garbage: Qubit | None = None
) -> None:
    """In each group, set the qubit of the member that its choice picks.

    For each group in turn, `choice` has `groups.choice_bits` qubits and `chosen` has `groups.size` zeros.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.pick_one(b, blocks.Groups(size=4, number=1), Qubit("choice"), Qubit("chosen"))
    >>> ge.run(b.circuit(choice=2, chosen=4), [[0, 1]])[0, 2:].tolist()
    [0, 0, 1, 0]
    """
    check_qubits(b, choice=choice, chosen=chosen)
    if not isinstance(groups, Groups):
        raise InputError(f"groups is {shown(groups)}, but must be a Groups(size, number).")
    size = whole_number("a group's size", groups.size, 1, _MAX_GROUP)
    groups = Groups(size, checked_size("the number of groups", groups.number, 0))
    members, own_garbage = size * groups.number, Groups(size, 1).garbage

    def pick(picked: Qubit, spare: Qubit) -> Qubit:
        with b.loop("group", 0, groups.number) as group:
            value = choice + group * groups.choice_bits
            _pick(b, value, picked + group * size, spare + group * own_garbage, size=size)
        return picked

    if garbage is not None:
        check_qubits(b, garbage=garbage)
    if garbage is not None or not own_garbage:
        pick(chosen, garbage or chosen)
        return
    with computed(b, None, members + groups.garbage, lambda spare: pick(spare, spare + members)) as picked:
        _copy(b, picked, chosen, choice, count=members, choice_bits=groups.choice_bits * groups.number)


@routine("copy_picks")
def _copy(b: Builder, picked: Qubit, chosen: Qubit, choice: Qubit, *, count: int, choice_bits: int) -> None:
    """Copies the picks, which can be undone only if the choice stays as it is."""
    b.declare(kept(choice, choice_bits), updated(chosen, count))
    xor_into(b, picked, chosen, count)


@routine("pick_one_of_{size}")
def _pick(b: Builder, value: Qubit, chosen: Qubit, spare: Qubit, *, size: int) -> None:
    """Walks down a binary tree of the value's bits, and stops where a whole branch picks one member."""
    group = Groups(size, 1)
    b.declare(kept(value, group.choice_bits), updated(chosen, size), updated(spare, group.garbage))
    # The first branch of each member ends in that member's qubit. Its others are added to it afterwards.
    homes: dict[int, Qubit] = {}
    extra: list[tuple[Qubit, Qubit]] = []
    for member, starts in groupby(_branch_starts(group, 0, group.choice_bits), group.member):
        first, *others = starts
        homes[first] = chosen + member
        for start in others:
            homes[start] = spare + len(extra)
            extra.append((homes[start], chosen + member))

    def split(start: int, bits: int) -> None:
        """homes[start] says that the value lies among the 2^bits from `start`."""
        if group.member(start) == group.member(start + (1 << bits) - 1):
            return
        upper = start + (1 << bits - 1)
        if bits == group.choice_bits:
            b.cx(value + (bits - 1), homes[upper])
        else:
            b.logical_and(homes[start], value + (bits - 1), homes[upper])
        b.cx(homes[upper], homes[start])
        split(start, bits - 1)
        split(upper, bits - 1)

    b.x(homes[0])
    split(0, group.choice_bits)
    for branch, member_qubit in extra:
        b.cx(branch, member_qubit)


def _branch_starts(groups: Groups, start: int, bits: int) -> list[int]:
    """The first values of the largest aligned runs of values that each pick a single member."""
    if groups.member(start) == groups.member(start + (1 << bits) - 1):
        return [start]
    return _branch_starts(groups, start, bits - 1) + _branch_starts(groups, start + (1 << bits - 1), bits - 1)


def element_choice_bits(field: object) -> int:
    """The qubits of the choice from which `pick_elements` makes one element.

    >>> from ge_export.oracles import blocks
    >>> blocks.element_choice_bits(16), blocks.element_choice_bits(9)
    (4, 8)
    """
    known = arithmetic_of(field).field
    return known.degree * Groups(known.prime, 1).choice_bits


def picked_element(field: object, value: int) -> int:
    """The element that a value of its choice picks. Each coefficient is its own bits of the value, mod p.

    >>> from ge_export.oracles import blocks
    >>> [blocks.picked_element(3, value) for value in range(7)]
    [0, 1, 2, 0, 1, 2, 0]
    """
    known = arithmetic_of(field).field
    prime, bits = known.prime, Groups(known.prime, 1).choice_bits
    value = whole_number("value", value, 0, (1 << bits * known.degree) - 1)
    digits = [(value >> power * bits) % (1 << bits) % prime for power in range(known.degree)]
    return int(from_digits(digits, prime))


def pick_elements(b: Builder, field: object, choice: Qubit, target: Qubit, count: int = 1) -> None:
    """Write the `count` elements that a choice picks into a zero target. See `picked_element`.

    After `superpose` on the choice they are uniform in characteristic 2, where this only copies the choice,
    and nearly uniform in other fields.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.pick_elements(b, 3, Qubit("choice"), Qubit("element"))
    >>> blocks.from_bits(3, ge.run(b.circuit(choice=4, element=2), [[1, 1, 0, 1]])[0, 4:6]).tolist()  # 11
    [2]
    """
    check_qubits(b, choice=choice, target=target)
    arithmetic = arithmetic_of(field)
    count = checked_size("count", count) * arithmetic.field.degree
    _reduce(b, choice, target, prime=arithmetic.field.prime, measured=arithmetic.measured, count=count)


@routine("pick_elements")
def _reduce(b: Builder, choice: Qubit, target: Qubit, *, prime: int, measured: bool, count: int) -> None:
    """Writes each integer of the choice modulo p."""
    residues, choice_bits = arithmetic_for(Field(prime), measured), Groups(prime, 1).choice_bits
    bits, copied = residues.bits, prime.bit_length() - 1  # An integer of that many bits is less than p.
    b.declare(kept(choice, count * choice_bits), updated(target, count * bits))
    lane_size = 0 if copied == choice_bits else bits + residues.scratch_size("add")
    with b.lanes(lane_size, count) as lanes, b.loop("digit", 0, count) as digit:
        value, result, addend = choice + digit * choice_bits, target + digit * bits, lanes[digit]
        xor_into(b, value, result, copied)
        for position in range(copied, choice_bits):
            with b.within():
                xor_constant(b, pow(2, position, prime), addend, value + position)
            with b.apply():
                residues.add(b, addend, result, addend + bits)
