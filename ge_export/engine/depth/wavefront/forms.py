"""Affine forms c + a*t0 + b*t1 + ..., where t0, t1, ... >= 0 count the skipped iterations of nested loops.

A form is packed in one integer, with c on top and 96 bits for each slope. So Python's + and - work on forms,
and so does * with a plain number. Forms compare as they do at t = 0, and by their slopes if they tie there.
"""

from typing import TypeAlias

Form: TypeAlias = int

LEVELS = 4
_BITS = 96
_TOP = LEVELS * _BITS
_HALF = 1 << (_BITS - 1)
_SIGNS = sum(_HALF << (_BITS * level) for level in range(LEVELS))

MOST_GATES = 1 << (_BITS - 8)
"""No slope exceeds the number of gates, so with fewer than this every slope fits."""

ONE: Form = 1 << _TOP


def iteration_variable(level: int) -> Form:
    """The variable t of this level."""
    return 1 << (_BITS * (LEVELS - 1 - level))


def at_zero(form: Form) -> int:
    return (form + _SIGNS) >> _TOP


def slope(form: Form, level: int) -> int:
    return ((form + _SIGNS) >> (_BITS * (LEVELS - 1 - level))) % (1 << _BITS) - _HALF


def is_constant(form: Form) -> bool:
    return not form & (ONE - 1)


class Conditions:
    """Compares forms at t = 0, and records what must stay >= 0 for the answers to hold at other t."""

    def __init__(self) -> None:
        self.forms: set[Form] = set()

    def keep(self, form: Form) -> None:
        if form & _SIGNS:  # A form without a negative slope never falls below 0.
            self.forms.add(form)

    def less(self, left: Form, right: Form) -> bool:
        holds = at_zero(right - left) > 0
        self.keep(right - left - ONE if holds else left - right)
        return holds

    def greatest(self, forms: list[Form]) -> Form:
        top = max(forms)
        for form in forms:
            if (top - form) & _SIGNS:
                self.forms.add(top - form)
        return top

    def least(self, forms: list[Form]) -> Form:
        return -self.greatest([-form for form in forms])

    def iterations_allowed(self, inner: set[Form], level: int, most: Form) -> Form:
        """A number n from 1 to `most` such that the `inner` conditions hold for 0 <= t < n at this level.

        A linear condition holds throughout if it holds at both ends. Those two are recorded here.
        """
        split = [
            (form - slope(form, level) * iteration_variable(level), slope(form, level)) for form in inner
        ]
        count = min([most, *(_quotient(first, -rate) + ONE for first, rate in split if rate < 0)])
        self.keep(count - ONE)
        self.keep(most - count)
        for first, rate in split:
            self.keep(first if rate >= 0 else first + rate * (count - ONE))
        return count


def _quotient(form: Form, divisor: int) -> Form:
    """form / divisor, with the constant and each slope rounded down."""
    slopes = sum(slope(form, level) // divisor * iteration_variable(level) for level in range(LEVELS))
    return at_zero(form) // divisor * ONE + slopes
