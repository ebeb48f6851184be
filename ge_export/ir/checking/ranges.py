"""Bounds on an expression over all iterations of the loops around it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from ge_export.ir.expr import MAX_SHIFT, OPERATIONS, Apply, Expr, Int, variable, variables_in


@dataclass(frozen=True, eq=False)
class Region:
    """The values that some loop variables can take together. They are named "0", "1", ... from outside in.

    Bounds are safe, but may be loose. An `ArithmeticError` says that none was found.
    """

    spend: Callable[[], None]
    """Called for each step of work. It may raise to end the search."""
    loops: tuple[tuple[Int, Int], ...] = ()
    """The first and last value of each variable, in terms of those before it."""
    facts: tuple[Expr, ...] = ()
    """Expressions that are known not to be negative."""

    def with_loop(self, first: Int, last: Int) -> tuple[Region, Expr]:
        """The region inside one more loop, and that loop's variable."""
        inner = Region(self.spend, (*self.loops, (first, last)), self.facts)
        return inner.assuming(last - first), variable(str(len(self.loops)))

    def assuming(self, *facts: Int) -> Region:
        """The part of the region in which these expressions are not negative."""
        return Region(self.spend, self.loops, (*self.facts, *(f for f in facts if isinstance(f, Expr))))

    def never_negative(self, value: Int) -> bool:
        """Whether value >= 0 is proved throughout the region."""
        if self.lower(value) >= 0:
            return True
        if isinstance(value, int):
            return False
        # value = (value - k fact) + k fact, where k > 0 is chosen to cancel a term that both have.
        weights = dict(value.terms)
        for fact in reversed(self.facts):
            shared = [(weights[atom], own) for atom, own in fact.terms if weights.get(atom, 0) * own > 0]
            if shared and self.lower(value * abs(shared[-1][1]) - fact * abs(shared[-1][0])) >= 0:
                return True
        return False

    def lower(self, value: Int) -> int:
        """A lower bound on the value."""
        return -self.upper(-value)

    def upper(self, value: Int) -> int:
        """An upper bound: each variable, innermost first, is set to the end where the value is largest."""
        if isinstance(value, int):
            return value
        self.spend()
        innermost = max(variables_in(value), key=int)
        for atom, weight in value.terms:
            if isinstance(atom, Apply) and innermost in (*variables_in(atom.left), *variables_in(atom.right)):
                return self._upper_with(atom, weight, value - Expr(((atom, weight),)))
        slope = dict(value.terms)[innermost]
        first, last = self.loops[int(innermost)]
        return self.upper(value + slope * ((last if slope > 0 else first) - variable(innermost)))

    def _upper_with(self, atom: Apply, weight: int, rest: Int) -> int:
        """A bound on rest + weight * atom."""
        left, right = atom.left, atom.right
        if atom.operator in ("min", "max"):
            both = self.upper(rest + weight * left), self.upper(rest + weight * right)
            return min(both) if (atom.operator == "min") == (weight > 0) else max(both)
        if atom.operator == "div" and isinstance(right, int) and right > 0:
            # right * quotient is within right - 1 of the dividend, and not above one that is not negative.
            slack = 0 if weight > 0 and self.lower(left) >= 0 else abs(weight) * (right - 1)
            return (self.upper(rest * right + left * weight) + slack) // right
        return self.upper(rest) + max(weight * end for end in self._ends(atom))

    def _ends(self, atom: Apply) -> list[int]:
        """Values between which the atom lies."""
        if atom.operator == "less":
            gap = atom.right - atom.left
            return [int(self.lower(gap) > 0), int(self.upper(gap) > 0)]
        lefts, rights = ((self.lower(side), self.upper(side)) for side in (atom.left, atom.right))
        if atom.operator in ("div", "mod") and rights[0] <= 0 <= rights[1]:
            raise ZeroDivisionError
        if atom.operator == "shift" and not 0 <= rights[0] <= rights[1] <= MAX_SHIFT:
            raise OverflowError
        corners = [OPERATIONS[atom.operator](left, right) for left in lefts for right in rights]
        if atom.operator != "mod":
            return corners
        quotients = {OPERATIONS["div"](left, right) for left in lefts for right in rights}
        if len(quotients) == 1:  # Then left - quotient * right is linear, and is extreme at the corners.
            return corners
        largest = max(map(abs, rights)) - 1
        return [max(-largest, min(lefts[0], 0)), min(largest, max(lefts[1], 0))]


def can_be_zero(value: Expr, offset: int) -> bool:
    """The GCD test: value + offset is never zero if all weights share a factor that the constant lacks."""
    return (value.constant + offset) % math.gcd(*(weight for _, weight in value.terms)) == 0


def facts_if(condition: Int, holds: bool) -> list[Int]:
    """Expressions that are not negative where a comparison holds, or where it does not."""
    if isinstance(condition, int):
        return []
    gaps = [a.right - a.left for a, _ in condition.terms if isinstance(a, Apply) and a.operator == "less"]
    weights = {weight for _, weight in condition.terms}
    if len(gaps) < len(condition.terms) or (condition.constant, weights) not in ((0, {1}), (1, {-1})):
        return []
    if condition.constant == 1 and len(gaps) > 1 and not _exclusive(gaps):
        return []
    # The condition is a sum of comparisons `gap > 0`, or one minus such a sum that is at most 1.
    if holds == bool(condition.constant):
        return [-gap for gap in gaps]
    return [gaps[0] - 1] if len(gaps) == 1 else []


def _exclusive(gaps: list[Int]) -> bool:
    total = sum(gaps)
    return len(gaps) == 2 and isinstance(total, int) and total <= 1
