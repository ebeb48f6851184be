"""Evaluates the IR's integer expressions at many points at once, exactly and with the IR's rounding."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ge_export.ir import Expr, Int
from ge_export.ir.expr import MAX_SHIFT, OPERATIONS, Atom, Operator

Integers: TypeAlias = Any
"""An `int`, or an array of int64 or, where that could overflow, of Python's integers."""

INT64_LIMIT = 2**62
"""Numbers below this are kept in int64, where the sum of two cannot overflow."""


class _Known(NamedTuple):
    values: Integers
    low: int
    high: int

    @property
    def magnitude(self) -> int:
        return max(-self.low, self.high)


_IN_INT64: Mapping[Operator, Callable[[Any, Any], Any]] = {
    "mul": np.multiply,
    "div": lambda left, right: (left - np.fmod(left, right)) // right,
    "mod": np.fmod,
    "min": np.minimum,
    "max": np.maximum,
    "less": lambda left, right: np.less(left, right).astype(np.int64),
    "shift": np.left_shift,
}


class Points:
    """Values of some variables, each an `int` or an array. The arrays must broadcast together.

    >>> import numpy as np
    >>> from ge_export.engine.points import Points
    >>> from ge_export.ir import variable
    >>> Points({"i": np.arange(-3, 4)}).evaluate(variable("i") // 2).tolist()
    [-1, -1, 0, 0, 0, 1, 1]
    """

    def __init__(self, variables: Mapping[str, Integers]) -> None:
        self._variables = variables
        self._known: dict[Atom | Expr, _Known] = {}

    def evaluate(self, value: Int) -> Integers:
        """An `int` if no array enters. Raises an `ArithmeticError` if the value is undefined at any point."""
        return self._sum(value).values

    def _sum(self, value: Int) -> _Known:
        if isinstance(value, int):
            return _Known(value, value, value)
        if (known := self._known.get(value)) is None:
            terms = [(self._atom(atom), weight) for atom, weight in value.terms]
            total = low = high = value.constant
            largest = abs(total) + sum(max(part.magnitude, 1) * abs(weight) for part, weight in terms)
            for part, weight in terms:
                values = part.values if largest < INT64_LIMIT else _unlimited(part.values)
                term = values if weight == 1 else values * weight
                total = term if isinstance(total, int) and not total else total + term
                low += weight * (part.low if weight > 0 else part.high)
                high += weight * (part.high if weight > 0 else part.low)
            known = self._known[value] = _Known(total, low, high)
        return known

    def _atom(self, atom: Atom) -> _Known:
        if (known := self._known.get(atom)) is None:
            if isinstance(atom, str):
                values = self._variables[atom]
            else:
                values = _apply(atom.operator, self._sum(atom.left), self._sum(atom.right))
            known = self._known[atom] = _with_range(values)
        return known


def _with_range(values: Integers) -> _Known:
    if not np.ndim(values):
        return _Known(int(values), int(values), int(values))
    low, high = (int(values.min()), int(values.max())) if values.size else (0, 0)
    return _Known(values.astype(np.int64, copy=False) if max(-low, high) < INT64_LIMIT else values, low, high)


def _unlimited(values: Integers) -> Integers:
    return values if isinstance(values, int) else values.astype(object, copy=False)


def _apply(operator: Operator, left: _Known, right: _Known) -> Integers:
    if isinstance(left.values, int) and isinstance(right.values, int):
        return OPERATIONS[operator](left.values, right.values)
    largest, defined = max(left.magnitude, right.magnitude), True
    if operator == "mul":
        largest = max(largest, left.magnitude * right.magnitude)
    elif operator == "shift":
        right = _with_range(right.values)
        defined = right.low >= 0 and right.high <= MAX_SHIFT
        largest = max(largest, left.magnitude << right.high) if defined else largest
    elif operator in ("div", "mod"):
        defined = right.low > 0 or bool(np.all(right.values))
    if largest >= INT64_LIMIT or not defined:
        return np.frompyfunc(OPERATIONS[operator], 2, 1)(_unlimited(left.values), _unlimited(right.values))
    if operator == "div" and left.low >= 0 and right.low >= 0:
        return left.values // right.values
    return _IN_INT64[operator](left.values, right.values)
