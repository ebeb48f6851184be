"""Proves a block's demands for all passes of its loops at once. Failing to do so does not show a fault."""

from collections.abc import Callable, Iterator, Mapping
from itertools import combinations, islice

from ge_export.ir.checking.demands import Demands, Distinct, Inside
from ge_export.ir.checking.ranges import Region, can_be_zero, facts_if
from ge_export.ir.expr import Int, substitute, variables_in
from ge_export.ir.nodes import Call, Loop, Routine
from ge_export.ir.qubits import Operand, Role

Values = Mapping[str, Int]

_MOST_VARIABLES = 200
_UNROLL_UP_TO = 40
"""A loop over the levels of a tree has few passes, and each has linear indices."""


def exclusive_operands(routine: Routine) -> Iterator[tuple[Operand, Operand]]:
    """The pairs that must not overlap. A routine may read one run as two of its operands."""
    for first, second in combinations(routine.signature, 2):
        only_read = first.role is second.role is Role.KEPT and routine.places is None
        if first.start.register == second.start.register and not only_read:
            yield first, second


def is_enormous(value: Int) -> bool:
    """Arguments that are squared from call to call would soon fill the memory."""
    if isinstance(value, int):
        return value.bit_length() > 63
    return (
        is_enormous(value.constant)
        or next(islice(variables_in(value), _MOST_VARIABLES, None), None) is not None
    )


class Prover:
    def __init__(self, sizes: Mapping[str, int], demands: Callable[[Routine], Demands]) -> None:
        self._sizes = sizes
        self._demands = demands

    def loop(self, loop: Loop, body: Demands, first: Int, last: Int, values: Values, region: Region) -> bool:
        try:
            if region.upper(last - first) < 0:
                return True
            inner, counter = region.with_loop(first, last)
            if self._block(body, {**values, loop.variable: counter}, inner):
                return True
        except ArithmeticError:
            pass
        if not (region.loops and isinstance(first, int) and isinstance(last, int)):
            return False
        return last - first < _UNROLL_UP_TO and all(
            self._block(body, {**values, loop.variable: value}, region) for value in range(first, last + 1)
        )

    def _block(self, block: Demands, values: Values, region: Region) -> bool:
        region.spend()
        return (
            all(self._inside(each, values, region) for each in block.inside)
            and all(self._distinct(each, values, region) for each in block.distinct)
            and all(self._choice(*each, values, region) for each in block.choices)
            and all(self._call(each, values, region) for each in block.calls)
            and all(
                self.loop(
                    loop,
                    body,
                    substitute(loop.start, values),
                    substitute(loop.stop, values) - 1,
                    values,
                    region,
                )
                for loop, body in block.loops
            )
        )

    def _inside(self, demand: Inside, values: Values, region: Region) -> bool:
        low, high = (substitute(qubit.index, values) for qubit in (demand.lowest, demand.highest))
        if (loan := demand.lowest.loan) and loan.size is not None:
            start = substitute(loan.start, values)
            if not _within(low - start, high - start, loan.size, region):
                return False
        return _within(low, high, self._sizes[demand.lowest.register], region)

    def _distinct(self, demand: Distinct, values: Values, region: Region) -> bool:
        difference = substitute(demand.difference, values)
        if isinstance(difference, int):
            return -difference not in demand.pairs

        def one_sign(least: int, most: int) -> bool:
            return region.never_negative(difference + least - 1) or region.never_negative(
                -difference - most - 1
            )

        return one_sign(min(demand.pairs), max(demand.pairs)) or all(
            not can_be_zero(difference, constant) or (len(demand.pairs) > 1 and one_sign(constant, constant))
            for constant in demand.pairs
        )

    def _choice(self, test: Int, body: Demands, otherwise: Demands, values: Values, region: Region) -> bool:
        condition = substitute(test, values)
        low, high = region.lower(condition), region.upper(condition)
        for block, holds, possible in (
            (body, True, low < 0 or high > 0),
            (otherwise, False, low <= 0 <= high),
        ):
            if possible and not self._block(block, values, region.assuming(*facts_if(condition, holds))):
                return False
        return True

    def _call(self, call: Call, values: Values, region: Region) -> bool:
        routine = call.routine
        inner = dict(
            zip(routine.parameters, (substitute(each, values) for each in call.arguments), strict=True)
        )
        if any(map(is_enormous, inner.values())):
            return False

        def ends(operand: Operand) -> tuple[Int, Int]:
            start = substitute(operand.start.index, inner)
            return start, start + substitute(operand.size, inner) - 1

        def is_empty(operand: Operand) -> bool:
            return region.upper(substitute(operand.size, inner)) <= 0

        for operand in routine.signature:
            size = self._sizes.get(operand.start.register, 0)
            if not (is_empty(operand) or _within(*ends(operand), size, region)):
                return False
        for first, second in exclusive_operands(routine):
            (low, high), (other_low, other_high) = ends(first), ends(second)
            gaps = other_low - high - 1, low - other_high - 1
            if not (any(map(region.never_negative, gaps)) or is_empty(first) or is_empty(second)):
                return False
        return routine.places is not None or self._block(self._demands(routine), inner, region)


def _within(low: Int, high: Int, size: int, region: Region) -> bool:
    return region.never_negative(low) and region.never_negative(size - 1 - high)
