"""Integer expressions in loop variables and routine parameters.

An expression is a constant plus a weighted sum of atoms. Whatever has no variable folds to a plain `int`,
so the same formula serves for a symbolic column and for a known one.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal, TypeAlias

Operator = Literal["mul", "div", "mod", "min", "max", "less", "shift"]


@dataclass(frozen=True, slots=True)
class Apply:
    """An operation that is not linear."""

    operator: Operator
    left: Int
    right: Int


Atom: TypeAlias = str | Apply
"""A variable, by name, or an operation."""


@dataclass(frozen=True, slots=True)
class Expr:
    """`constant + sum(weight * atom)`. Make one with `variable` and Python's operators.

    `//` and `%` round towards zero, as in Q#, OpenQASM and LLVM. Python rounds down when both operands
    are plain integers, so keep dividends non-negative.
    """

    terms: tuple[tuple[Atom, int], ...]
    constant: int = 0

    def __add__(self, other: Int) -> Int:
        if isinstance(other, int):
            return Expr(self.terms, self.constant + other)
        weights = dict(self.terms)
        for atom, weight in other.terms:
            weights[atom] = weights.get(atom, 0) + weight
        terms = tuple(term for term in weights.items() if term[1])
        constant = self.constant + other.constant
        return Expr(terms, constant) if terms else constant

    def __radd__(self, other: int) -> Int:
        return self + other

    def __neg__(self) -> Int:
        return self * -1

    def __sub__(self, other: Int) -> Int:
        return self + -other

    def __rsub__(self, other: int) -> Int:
        return -self + other

    def __mul__(self, other: Int) -> Int:
        if not isinstance(other, int):
            return _atom(Apply("mul", self, other))
        if other == 0:
            return 0
        return Expr(tuple((atom, weight * other) for atom, weight in self.terms), self.constant * other)

    def __rmul__(self, other: int) -> Int:
        return self * other

    def __floordiv__(self, other: Int) -> Int:
        return apply("div", self, other)

    def __rfloordiv__(self, other: int) -> Int:
        return apply("div", other, self)

    def __mod__(self, other: Int) -> Int:
        return apply("mod", self, other)

    def __rmod__(self, other: int) -> Int:
        return apply("mod", other, self)

    def __bool__(self) -> bool:
        raise TypeError("an expression has no value while the circuit is built; use Builder.when")


Int: TypeAlias = int | Expr

MAX_SHIFT = 62


def _divide(left: int, right: int) -> int:
    return left // right if (left < 0) == (right < 0) else -(-left // right)


def _shift(left: int, right: int) -> int:
    if not 0 <= right <= MAX_SHIFT:
        raise OverflowError(f"2 is raised to the power {right}; allowed are 0 to {MAX_SHIFT}")
    return left << right


OPERATIONS: Mapping[Operator, Callable[[int, int], int]] = {
    "mul": operator.mul,
    "div": _divide,
    "mod": lambda left, right: left - right * _divide(left, right),
    "min": min,
    "max": max,
    "less": lambda left, right: int(left < right),
    "shift": _shift,
}


def _atom(atom: Atom) -> Expr:
    return Expr(((atom, 1),))


def variable(name: str) -> Expr:
    return _atom(name)


def apply(name: Operator, left: Int, right: Int) -> Int:
    """Apply an operator, folding what is known. Folding may raise an `ArithmeticError`."""
    if isinstance(left, int) and isinstance(right, int):
        return OPERATIONS[name](left, right)
    if name == "mul":
        return left * right
    if name in ("div", "mod") and right == 1:
        return left if name == "div" else 0
    return _atom(Apply(name, left, right))


def minimum(left: Int, right: Int) -> Int:
    return apply("min", left, right)


def maximum(left: Int, right: Int) -> Int:
    return apply("max", left, right)


def less(left: Int, right: Int) -> Int:
    """1 if left < right, else 0."""
    return apply("less", left, right)


def power_of_two(exponent: Int) -> Int:
    return apply("shift", 1, exponent)


def ceil_divide(dividend: Int, divisor: Int) -> Int:
    return (dividend + divisor - 1) // divisor


def free_variables(value: Int) -> set[str]:
    names: set[str] = set()
    for atom, _ in () if isinstance(value, int) else value.terms:
        names |= {atom} if isinstance(atom, str) else free_variables(atom.left) | free_variables(atom.right)
    return names


def substitute(value: Int, bindings: Mapping[str, Int]) -> Int:
    """Replace variables. The result is an `int` once all of them have integer values."""
    if isinstance(value, int):
        return value
    total: Int = value.constant
    for atom, weight in value.terms:
        if isinstance(atom, str):
            part = bindings[atom] if atom in bindings else _atom(atom)
        else:
            part = apply(atom.operator, substitute(atom.left, bindings), substitute(atom.right, bindings))
        total = total + part * weight
    return total


def evaluate(value: Int, bindings: Mapping[str, int]) -> int:
    result = substitute(value, bindings)
    if not isinstance(result, int):
        raise KeyError(f"no value for {', '.join(sorted(free_variables(result)))}")
    return result
