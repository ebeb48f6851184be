"""Proves a block's constraints for all iterations of its loops at once. A failed proof shows no fault."""

from collections.abc import Callable, Iterator, Mapping
from itertools import combinations, islice

from ge_export.ir.checking.constraints import Constraints, Distinct, Inside
from ge_export.ir.checking.ranges import Region, can_be_zero, facts_if
from ge_export.ir.expr import Int, substitute, variables_in
from ge_export.ir.nodes import Call, Loop, Routine
from ge_export.ir.qubits import Operand, Role

Values = Mapping[str, Int]

_MOST_VARIABLES = 200
_UNROLL_UP_TO = 40
"""An inner loop this short is proved one iteration at a time, which makes indices such as 2^level linear."""


def exclusive_operands(routine: Routine) -> Iterator[tuple[Operand, Operand]]:
    """The pairs that must not overlap. A routine may read one run as two of its operands."""
    for first, second in combinations(routine.signature, 2):
        only_read = first.role is second.role is Role.KEPT and routine.places is None
        if first.start.register == second.start.register and not only_read:
            yield first, second


def is_enormous(value: Int) -> bool:
    """Whether a value is too large to follow: arguments that are squared in each call fill the memory."""
    if isinstance(value, int):
        return value.bit_length() > 63
    return (
        is_enormous(value.constant)
        or next(islice(variables_in(value), _MOST_VARIABLES, None), None) is not None
    )


class Prover:
    """Bounds indices by interval arithmetic over a `Region`."""

    def __init__(self, sizes: Mapping[str, int], constraints: Callable[[Routine], Constraints]) -> None:
        self._sizes = sizes
        self._constraints = constraints

    def loop(
        self, loop: Loop, body: Constraints, first: Int, last: Int, values: Values, region: Region
    ) -> bool:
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

    def _block(self, block: Constraints, values: Values, region: Region) -> bool:
        region.spend()
        return (
            all(self._inside(each, values, region) for each in block.inside)
            and all(self._distinct(each, values, region) for each in block.distinct)
            and all(self._branch(*each, values, region) for each in block.branches)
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

    def _inside(self, constraint: Inside, values: Values, region: Region) -> bool:
        low, high = (substitute(qubit.index, values) for qubit in (constraint.lowest, constraint.highest))
        if (loan := constraint.lowest.loan) and loan.size is not None:
            start = substitute(loan.start, values)
            if not _within(low - start, high - start, loan.size, region):
                return False
        return _within(low, high, self._sizes[constraint.lowest.register], region)

    def _distinct(self, constraint: Distinct, values: Values, region: Region) -> bool:
        difference = substitute(constraint.difference, values)
        if isinstance(difference, int):
            return -difference not in constraint.pairs

        def one_sign(least: int, most: int) -> bool:
            return region.never_negative(difference + least - 1) or region.never_negative(
                -difference - most - 1
            )

        return one_sign(min(constraint.pairs), max(constraint.pairs)) or all(
            not can_be_zero(difference, constant)
            or (len(constraint.pairs) > 1 and one_sign(constant, constant))
            for constant in constraint.pairs
        )

    def _branch(
        self, test: Int, body: Constraints, otherwise: Constraints, values: Values, region: Region
    ) -> bool:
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
        return routine.places is not None or self._block(self._constraints(routine), inner, region)


def _within(low: Int, high: Int, size: int, region: Region) -> bool:
    return region.never_negative(low) and region.never_negative(size - 1 - high)
