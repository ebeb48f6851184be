"""From the choice bits to one qubit for each column of H, set if that column is chosen."""

from itertools import groupby

from ge_export.ir import Builder, Qubit, kept, routine, updated
from ge_export.oracles.prange.plan import Groups, Plan


def spare_qubits(plan: Plan) -> int:
    """What `decode_choice` needs besides its output."""
    return sum(_spare_for_one(groups) * groups.number for groups in plan.column_groups + plan.row_groups)


@routine(stage="choosing")
def decode_choice(b: Builder, choice: Qubit, chosen: Qubit, spare: Qubit, *, plan: Plan) -> None:
    """Sets one qubit of `chosen` in each group. It and `spare` start at zero."""
    for groups in plan.column_groups + plan.row_groups:
        bits, spares = groups.choice_bits, _spare_for_one(groups)
        with b.loop("group", 0, groups.number, lag=0) as group:
            _decode_one(
                b,
                choice + group * bits,
                chosen + group * groups.size,
                spare + group * spares,
                size=groups.size,
            )
        choice += groups.number * bits
        chosen += groups.number * groups.size
        spare += groups.number * spares


@routine("pick_one_of_{size}")
def _decode_one(b: Builder, value: Qubit, chosen: Qubit, spare: Qubit, *, size: int) -> None:
    """Walks down a binary tree of the value's bits, and stops where a whole branch picks one member."""
    groups = Groups(size, 1)
    b.declare(kept(value, groups.choice_bits), updated(chosen, size), updated(spare, _spare_for_one(groups)))
    # The first branch of each member ends in that member's qubit. Its others are added to it afterwards.
    homes: dict[int, Qubit] = {}
    extra: list[tuple[Qubit, Qubit]] = []
    for member, starts in groupby(_branch_starts(groups, 0, groups.choice_bits), groups.member):
        first, *others = starts
        homes[first] = chosen + member
        for start in others:
            homes[start] = spare + len(extra)
            extra.append((homes[start], chosen + member))

    def split(start: int, bits: int) -> None:
        """homes[start] says that the value lies among the 2^bits from `start`."""
        if groups.member(start) == groups.member(start + (1 << bits) - 1):
            return
        upper = start + (1 << bits - 1)
        if bits == groups.choice_bits:
            b.cx(value + (bits - 1), homes[upper])
        else:
            b.logical_and(homes[start], value + (bits - 1), homes[upper])
        b.cx(homes[upper], homes[start])
        split(start, bits - 1)
        split(upper, bits - 1)

    b.x(homes[0])
    split(0, groups.choice_bits)
    for branch, member_qubit in extra:
        b.cx(branch, member_qubit)


def _branch_starts(groups: Groups, start: int, bits: int) -> list[int]:
    """The first values of the largest aligned runs of values that each pick a single member."""
    if groups.member(start) == groups.member(start + (1 << bits) - 1):
        return [start]
    return _branch_starts(groups, start, bits - 1) + _branch_starts(groups, start + (1 << bits - 1), bits - 1)


def _spare_for_one(groups: Groups) -> int:
    return len(_branch_starts(groups, 0, groups.choice_bits)) - groups.size
