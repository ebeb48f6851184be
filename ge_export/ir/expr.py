"""Integer expressions in loop variables and routine parameters.

An expression is a constant plus a weighted sum of atoms. Whatever has no variable folds to a plain `int`,
so the same formula serves for a symbolic column and for a known one.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from numbers import Integral, Number
from typing import Literal, TypeAlias, cast

from ge_export.errors import InputError, shown

Operator = Literal["mul", "div", "mod", "min", "max", "less", "shift"]


class Variable(str):
    """The name of a loop variable or parameter that a builder handed out.

    While it is in scope it differs from every other variable of the same name, so no inner loop captures it.
    """

    in_scope = True

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Variable) and (self.in_scope or other.in_scope):
            return self is other
        return str.__eq__(self, other) is True

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


@dataclass(frozen=True, slots=True, eq=False)
class Apply:
    """An operation that is not linear."""

    operator: Operator
    left: Int
    right: Int

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Apply)
            and self.operator == other.operator
            and same(self.left, other.left)
            and same(self.right, other.right)
        )

    def __hash__(self) -> int:
        return hash((self.operator, _hashable(self.left), _hashable(self.right)))


Atom: TypeAlias = str | Apply
"""A variable, by name, or an operation."""


@dataclass(frozen=True, slots=True, eq=False)
class Expr:
    """An integer that is known only when the circuit runs: `constant + sum(weight * atom)`.

    Loops and routines hand these out, and Python's operators combine them. A comparison gives an expression
    that is 1 or 0, for `Builder.when`. `//` and `%` round towards zero, as in Q#, OpenQASM and LLVM. Python
    rounds down when both operands are plain integers, so keep dividends non-negative.

    >>> from ge_export.ir import evaluate, variable
    >>> i = variable("i")
    >>> [evaluate(2 * i + 1 == 5, {"i": value}) for value in range(4)]
    [0, 0, 1, 0]
    """

    terms: tuple[tuple[Atom, int], ...]
    """Pairs of an atom, which is a variable's name or a non-linear operation, and its weight."""
    constant: int = 0
    """The term that holds no variable."""
    _hash: int | None = field(default=None, init=False, repr=False)

    __array_ufunc__ = None  # NumPy then leaves `numpy_integer + expression` to us.

    def __add__(self, other: Int) -> Int:
        if type(other) is int:
            return Expr(self.terms, self.constant + other)
        if not isinstance(other, Expr):
            if not isinstance(other, int | Number):
                return NotImplemented  # A qubit knows how to add an offset.
            return Expr(self.terms, self.constant + as_integer(other, "a term of an expression"))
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
        return self + -as_expression(other, "a term of an expression")

    def __rsub__(self, other: int) -> Int:
        return -self + other

    def __mul__(self, other: Int) -> Int:
        if isinstance(other, Expr):
            return _atom(Apply("mul", self, other))
        factor = as_integer(other, "a factor of an expression")
        if factor == 0:
            return 0
        return Expr(tuple((atom, weight * factor) for atom, weight in self.terms), self.constant * factor)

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

    def __lt__(self, other: Int) -> Int:
        return less(self, other)

    def __gt__(self, other: Int) -> Int:
        return less(other, self)

    def __le__(self, other: Int) -> Int:
        return 1 - less(other, self)

    def __ge__(self, other: Int) -> Int:
        return 1 - less(self, other)

    def __eq__(self, other: object) -> Int:  # type: ignore[override]
        if not isinstance(other, Expr | Number):
            return NotImplemented
        right = as_expression(other, "one side of a comparison")
        difference = self - right
        return difference == 0 if isinstance(difference, int) else 1 - less(self, right) - less(right, self)

    def __ne__(self, other: object) -> Int:  # type: ignore[override]
        equal = self.__eq__(other)
        return NotImplemented if equal is NotImplemented else 1 - equal

    def __hash__(self) -> int:
        if self._hash is None:
            terms = frozenset((atom, _hashable(weight)) for atom, weight in self.terms)
            object.__setattr__(self, "_hash", hash((terms, _hashable(self.constant))))
        return cast(int, self._hash)

    def __reduce__(self) -> tuple[object, ...]:
        return Expr, (self.terms, self.constant)  # Another process hashes names differently.

    def __bool__(self) -> bool:
        raise UnknownValueError(
            f"{self} has no value while the circuit is built, so Python cannot test it. Use b.when(...)."
        )

    def __str__(self) -> str:
        parts = [_show_term(atom, weight) for atom, weight in self.terms]
        if self.constant:
            parts.append(str(self.constant))
        return " + ".join(parts).replace("+ -", "- ")


Int: TypeAlias = int | Expr
"""A plain integer, or an expression that gives one."""


class UnknownValueError(InputError, TypeError):
    """Something other than an integer stands where one is needed."""


def _show_term(atom: Atom, weight: int) -> str:
    text = atom if isinstance(atom, str) else f"{atom.operator}({atom.left}, {atom.right})"
    return {1: text, -1: f"-{text}"}.get(weight, f"{weight} * {text}")


def _hashable(value: Int) -> object:
    """Python gives -1 and -2 the same hash. A dictionary would then compare two expressions, and raise."""
    return hex(value) if isinstance(value, int) else value


def same(left: Int, right: Int) -> bool:
    """Whether two expressions are the same formula. `left == right` is a formula itself.

    >>> from ge_export.ir import same, variable
    >>> same(variable("i") + 1, 1 + variable("i")), same(variable("i"), 1)
    (True, False)
    """
    if isinstance(left, Expr) and isinstance(right, Expr):
        return left.constant == right.constant and (
            left.terms == right.terms or dict(left.terms) == dict(right.terms)
        )
    return isinstance(left, int) and isinstance(right, int) and left == right


def as_integer(value: object, what: str, least: int | None = None) -> int:
    """A plain `int` from any kind of integer, such as NumPy's."""
    if type(value) is not int:
        if not isinstance(value, Integral):
            given = f"the expression {value}" if isinstance(value, Expr) else shown(value)
            raise UnknownValueError(f"{what} is {given}, but must be an integer.")
        value = int(value)
    if least is not None and value < least:
        raise InputError(f"{what} is {shown(value)}, but must be at least {least}.")
    return value


def as_expression(value: object, what: str) -> Int:
    """An expression as it is, or else as `as_integer`."""
    return value if isinstance(value, Expr) else as_integer(value, what)


MAX_SHIFT = 62
"""The largest exponent of `power_of_two`."""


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
"""What each operator means. Every other evaluator, on arrays or in compiled code, gives the same values."""


def _atom(atom: Atom) -> Expr:
    return Expr(((atom, 1),))


def variable(name: str) -> Expr:
    """The loop variable or parameter of this name, for nodes that are made without a `Builder`."""
    if not isinstance(name, str) or not name:
        raise InputError(f"a variable's name is {shown(name)}, but must be a string that is not empty.")
    return _atom(name)


def apply(name: Operator, left: Int, right: Int) -> Int:
    """Apply an operator, folding what is known. Folding may raise an `ArithmeticError`."""
    left, right = as_expression(left, "an operand"), as_expression(right, "an operand")
    if isinstance(left, int) and isinstance(right, int):
        return OPERATIONS[name](left, right)
    if name == "mul":
        return left * right
    if name in ("div", "mod") and same(right, 1):
        return left if name == "div" else 0
    return _atom(Apply(name, left, right))


def minimum(left: Int, right: Int) -> Int:
    """The smaller of two integers or expressions."""
    return apply("min", left, right)


def maximum(left: Int, right: Int) -> Int:
    """The larger of two integers or expressions."""
    return apply("max", left, right)


def less(left: Int, right: Int) -> Int:
    """1 if left < right, else 0."""
    return apply("less", left, right)


def power_of_two(exponent: Int) -> Int:
    """2 to a power from 0 to 62."""
    return apply("shift", 1, exponent)


def ceil_divide(dividend: Int, divisor: Int) -> Int:
    """The quotient rounded up, for a dividend that is not negative and a positive divisor."""
    return (dividend + divisor - 1) // divisor


def variables_in(value: Int) -> Iterator[str]:
    """Every variable as often as it stands in the expression."""
    for atom, _ in () if isinstance(value, int) else value.terms:
        if isinstance(atom, str):
            yield atom
        else:
            yield from variables_in(atom.left)
            yield from variables_in(atom.right)


def free_variables(value: Int) -> set[str]:
    """The names of the variables in an expression."""
    return set(variables_in(value))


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
    """The value of an expression, given those of its variables."""
    integers = {name: as_integer(number, name) for name, number in bindings.items()}
    result = substitute(as_expression(value, "the value"), integers)
    if not isinstance(result, int):
        raise KeyError(f"no value for {', '.join(sorted(free_variables(result)))}")
    return result
