"""Reduces a block to a formula for its cost, in which no gate or address is left.

A loop whose cost does not depend on its variable becomes a product, and a routine becomes a function of only
those parameters on which its loop bounds and conditions depend.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from ge_export.ir import Block, Call, Gate, GateKind, If, Int, Loop, Routine, Tape, Within, variable
from ge_export.ir.expr import free_variables

Cost: TypeAlias = tuple[int, ...]
"""A vector of counts or durations, none of them negative, which are added component by component."""


class Measure:
    """What gates, routines and loops cost. Every cost is zero unless a subclass overrides its method."""

    size: int = 0
    """The number of components."""

    def gate(self, kind: GateKind) -> Cost:
        """The cost of one gate."""
        return (0,) * self.size

    def step(self) -> Cost:
        """The cost of entering a loop, an iteration or an `If`."""
        return (0,) * self.size

    def entry(self, routine: Routine) -> Cost:
        """The cost of a call, besides that of its block."""
        return (0,) * self.size

    def hidden(self, routine: Routine) -> frozenset[int]:
        """The components in which the routine's block counts for nothing."""
        return frozenset()

    def known(self, routine: Routine, inverse: bool) -> Cost | None:
        """The cost of a whole call, or None to add it up."""
        return None

    def lag(self, loop: Loop, routine: Routine | None) -> Cost | None:
        """None if the iterations follow one another. Otherwise iteration k begins k * lag after the first.

        `loop` is the node as it is written in the routine, or in the block itself if `routine` is None.
        """
        return None


@dataclass(frozen=True)
class Sum:
    """`fixed`, plus each term times its multiplicity. The terms depend on `variables` alone."""

    fixed: Cost
    terms: tuple[tuple[Term, int], ...] = ()
    variables: frozenset[str] = field(default=frozenset(), compare=False)


@dataclass(frozen=True, eq=False)
class Function:
    """The value of `body`, with zeros for the `hidden` components."""

    parameters: tuple[str, ...]
    body: Sum
    hidden: frozenset[int] = frozenset()


@dataclass(frozen=True)
class FunctionCall:
    """The value of a function, with an argument for each of its parameters."""

    function: Function
    arguments: tuple[Int, ...]


@dataclass(frozen=True)
class Branch:
    """`body` if the condition is not 0, or else `otherwise`."""

    condition: Int
    body: Sum
    otherwise: Sum


@dataclass(frozen=True)
class Iterations:
    """A loop. `variable` is None if all iterations cost the same."""

    variable: str | None
    start: Int
    stop: Int
    body: Sum
    lag: Cost | None


Term: TypeAlias = FunctionCall | Branch | Iterations


def formula(block: Block, measure: Measure) -> list[Function]:
    """Functions, each after all those it uses. The last takes no arguments and gives the block's cost."""
    reducer = _Reducer(measure)
    total = reducer.block(block, None, False)
    return [*reducer.functions.values(), Function((), total)]


def equal_cost_test() -> Callable[[Loop], bool]:
    """A test of whether no loop bound or condition inside a loop depends on that loop's variable.

    All iterations then have the same gate counts. The test remembers the blocks that it has seen.
    """
    reducer = _Reducer(Measure())
    return lambda loop: loop.variable not in reducer.block(loop.body, None, False).variables


def terms_in(total: Sum) -> Iterator[Term]:
    """Every term, nested ones included, without entering functions."""
    for term, _ in total.terms:
        yield term
        for part in parts_of(term):
            yield from terms_in(part)


def parts_of(term: Term) -> tuple[Sum, ...]:
    """The sums that are nested directly in a term."""
    match term:
        case FunctionCall():
            return ()
        case Branch():
            return term.body, term.otherwise
        case Iterations():
            return (term.body,)


def constants_in(functions: list[Function]) -> Iterator[Cost]:
    """Every fixed cost and lag in the functions."""
    for function in functions:
        yield function.body.fixed
        for term in terms_in(function.body):
            yield from (part.fixed for part in parts_of(term))
            if isinstance(term, Iterations) and term.lag is not None:
                yield term.lag


class _Total:
    """A `Sum` that is being added up."""

    def __init__(self, size: int) -> None:
        self._size = size
        self.fixed: Counter[Cost] = Counter()
        self._terms: Counter[Term] = Counter()
        self._variables: set[str] = set()

    def add(self, part: Sum) -> None:
        self.fixed[part.fixed] += 1
        self._terms.update(dict(part.terms))
        self._variables |= part.variables

    def add_term(self, term: Term, *integers: Int, variables: frozenset[str] = frozenset()) -> None:
        self._terms[term] += 1
        self._variables.update(variables, *map(free_variables, integers))

    def finish(self) -> Sum:
        fixed = [0] * self._size
        for cost, times in self.fixed.items():
            fixed = [before + times * each for before, each in zip(fixed, cost, strict=True)]
        return Sum(tuple(fixed), tuple(self._terms.items()), frozenset(self._variables))


class _Reducer:
    """Reads each block as it is written. With `backwards` it gives the cost of the block's inverse."""

    def __init__(self, measure: Measure) -> None:
        self.functions: dict[tuple[tuple[str, ...], Sum, frozenset[int]], Function] = {}
        self._measure = measure
        self._calls: dict[tuple[Routine, bool], tuple[Cost, Function | None]] = {}
        self._round_trips: dict[tuple[int, Routine | None], tuple[Sum, Block]] = {}

    def block(self, block: Block, routine: Routine | None, backwards: bool, iterations: int = 0) -> Sum:
        """The block's cost, plus that of entering so many iterations of a loop."""
        total, steps = _Total(self._measure.size), iterations
        kinds = Counter([node.kind for node in block if type(node) is Gate])
        for node in [node for node in block if type(node) is not Gate]:
            match node:
                case Call():
                    self._call(node, backwards, total)
                case Within():
                    total.add(self._round_trip(node.compute, routine))
                    total.add(self.block(node.action, routine, backwards))
                case If():
                    steps += 1
                    body, otherwise = (
                        self.block(each, routine, backwards) for each in (node.body, node.otherwise)
                    )
                    variables = body.variables | otherwise.variables
                    total.add_term(
                        Branch(node.condition, body, otherwise), node.condition, variables=variables
                    )
                case Loop():
                    steps += 1
                    self._loop(node, routine, backwards, total)
                case Tape():
                    kinds.update(node.store.kind_counts(node.reverse))
        for kind, count in kinds.items():
            total.fixed[self._measure.gate(kind.inverse if backwards else kind)] += count
        total.fixed[self._measure.step()] += steps
        return total.finish()

    def _call(self, call: Call, backwards: bool, total: _Total) -> None:
        routine = call.routine
        key = (routine, call.inverse != backwards)
        if key not in self._calls:
            self._calls[key] = self._routine(*key)
        fixed, function = self._calls[key]
        total.fixed[fixed] += 1
        if function:
            given = dict(zip(routine.parameters, call.arguments, strict=True))
            arguments = tuple(given[name] for name in function.parameters)
            total.add_term(FunctionCall(function, arguments), *arguments)

    def _routine(self, routine: Routine, inverse: bool) -> tuple[Cost, Function | None]:
        """What every call costs, and the function that gives the rest."""
        known = self._measure.known(routine, inverse)
        if known is not None:
            return known, None
        if inverse and routine.undo is not None:
            body = self.block(routine.undo, routine, False)
        else:
            body = self.block(routine.body, routine, inverse)
        entry, hidden = self._measure.entry(routine), self._measure.hidden(routine)
        if body.terms:
            return entry, self._function(body, hidden)
        return tuple(own + (0 if at in hidden else body.fixed[at]) for at, own in enumerate(entry)), None

    def _function(self, body: Sum, hidden: frozenset[int] = frozenset()) -> Function:
        """Equal formulas, as those of a routine's two directions often are, share one function."""
        key = (tuple(sorted(body.variables)), body, hidden)
        return self.functions.setdefault(key, Function(*key))

    def _round_trip(self, compute: Block, routine: Routine | None) -> Sum:
        """The cost of a block and its inverse. It is cached, since nested `Within`s double the uses."""
        key = (id(compute), routine)
        if key not in self._round_trips:
            total = _Total(self._measure.size)
            for backwards in (False, True):
                total.add(self.block(compute, routine, backwards))
            both = total.finish()
            if not all(isinstance(term, FunctionCall) for term, _ in both.terms):
                function = self._function(both)
                use = FunctionCall(function, tuple(map(variable, function.parameters)))
                both = Sum((0,) * self._measure.size, ((use, 1),), both.variables)
            self._round_trips[key] = both, compute  # Holding the block keeps its id from being reused.
        return self._round_trips[key][0]

    def _loop(self, loop: Loop, routine: Routine | None, backwards: bool, total: _Total) -> None:
        length = loop.stop - loop.start
        if isinstance(length, int) and length <= 0:
            return
        body, lag = self.block(loop.body, routine, backwards, iterations=1), self._measure.lag(loop, routine)
        if loop.variable in body.variables:
            term = Iterations(loop.variable, loop.start, loop.stop, body, lag)
            total.add_term(term, loop.start, loop.stop, variables=body.variables - {loop.variable})
        elif body.terms or not isinstance(length, int):
            total.add_term(Iterations(None, 0, length, body, lag), length, variables=body.variables)
        else:
            total.fixed[body.fixed] += 1
            total.fixed[body.fixed if lag is None else lag] += length - 1
