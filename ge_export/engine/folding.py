"""Adds a cost over a circuit without listing its gates.

A loop whose cost does not depend on its variable becomes a product, and a routine is evaluated once for
each value of the parameters that steer it. The rest runs millions of times at cryptographic sizes, so it
is compiled to Python. That source holds numbers and numbered variables only, never a name from a file.
"""

import functools
import itertools
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, Protocol

from ge_export.errors import InputError, LimitError
from ge_export.ir import Block, Call, Gate, GateKind, If, Int, Loop, Node, Routine, Tape, Within, invert
from ge_export.ir.expr import MAX_SHIFT, OPERATIONS, Atom

_MAX_VALUE = 1 << 63
_LONGEST_SUM = 20

# The usual cases in line; `OPERATIONS` has the rest.
_INLINE = {
    "mul": "{a}*{b}",
    "div": "{a}//{b} if {a}>=0 and {b}>0 else div({a},{b})",
    "mod": "{a}%{b} if {a}>=0 and {b}>0 else mod({a},{b})",
    "min": "{a} if {a}<{b} else {b}",
    "max": "{b} if {a}<{b} else {a}",
    "less": "1 if {a}<{b} else 0",
    "shift": f"{{a}}<<{{b}} if 0<={{b}}<={MAX_SHIFT} else shift({{a}},{{b}})",
}


class Measure(Protocol):
    """What gates, routines and loops cost."""

    overlaps: bool
    """Whether the passes of a loop overlap as its `lag` promises."""
    step: int
    """The cost of entering a loop, one of its passes or a choice."""

    def gate(self, kind: GateKind) -> int: ...

    def call(self, routine: Routine) -> tuple[int, int]:
        """A mask for the cost of the routine's body, and a cost to add to it."""


@dataclass(frozen=True)
class _Value:
    """A Python expression, and the parameters and loop variables on which it depends."""

    source: str
    variables: frozenset[str] = frozenset()


@dataclass
class _Scope:
    """The statements of one suite, and the values that they and the enclosing ones have computed."""

    names: dict[str, str]
    computed: dict[str, str] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)

    def nested(self) -> "_Scope":
        return _Scope(dict(self.names), dict(self.computed))

    def add_suite(self, head: str, suite: "_Scope", last: str) -> None:
        self.lines += [head, *(" " + line for line in (*suite.lines, last))]


def fold(block: Block, measure: Measure, effort: int | None = None) -> int:
    """The cost of a block. `effort` limits the work done, for circuits from files."""
    try:
        return _Folder(measure, effort).total(block)
    except ArithmeticError as error:
        raise InputError(f"a loop bound or condition cannot be evaluated: {error}.") from error
    except (RecursionError, MemoryError, SyntaxError) as error:
        raise LimitError("the circuit is nested too deeply to be counted.") from error


class _Folder:
    def __init__(self, measure: Measure, effort: int | None) -> None:
        self._measure = measure
        self._effort = effort
        self._spent = 0
        self._numbers = itertools.count()
        self._called: dict[tuple[Routine, bool], int | tuple[str, list[int]]] = {}
        self._globals: dict[str, Any] = {"__builtins__": {"range": range}, "spend": self._spend}
        self._globals.update((name, OPERATIONS[name]) for name in OPERATIONS)

    def total(self, block: Block) -> int:
        cost = self._define((), block, -1, 0)
        assert isinstance(cost, int)
        return cost

    def _spend(self, amount: int, *arguments: int) -> None:
        self._spent += max(amount, 0)
        if self._effort is not None and self._spent > self._effort:
            raise LimitError(f"its loops take more than the limit of {self._effort:,} steps to count.")
        if any(abs(argument) > _MAX_VALUE for argument in arguments):
            raise OverflowError("an argument does not fit in 64 bits")

    def _fresh(self) -> str:
        return f"v{next(self._numbers)}"

    def _define(
        self, parameters: tuple[str, ...], body: Block, mask: int, extra: int
    ) -> int | tuple[str, list[int]]:
        """A fixed cost, or the name of a function and the positions of the parameters that it takes."""
        names = [self._fresh() for _ in parameters]
        scope = _Scope(dict(zip(parameters, names, strict=True)))
        cost = self._block(body, scope)
        if isinstance(cost, int):
            return (cost & mask) + extra
        steering = [at for at, name in enumerate(names) if name in cost.variables]
        function, arguments = self._fresh(), ",".join(names[at] for at in steering)
        if self._effort is not None:
            scope.lines.insert(0, f"spend({_price(scope)},{arguments})")
        module = _Scope({})
        masked = cost.source if mask == -1 else f"({cost.source}&{mask:#x})"
        module.add_suite(f"def {function}({arguments}):", scope, f"return {masked}+{extra:#x}")
        exec("\n".join(module.lines), self._globals)
        self._globals[function] = functools.cache(self._globals[function])
        return (function, steering) if steering else self._globals[function]()

    def _block(self, block: Block, scope: _Scope, fixed: int = 0) -> int | _Value:
        repeats: Counter[_Value] = Counter()
        for node in block:
            cost = self._node(node, scope)
            fixed += self._measure.step * isinstance(node, Loop | If)
            if isinstance(cost, int):
                fixed += cost
            else:
                repeats[cost] += 1
        if not repeats:
            return fixed
        parts = [cost.source if times == 1 else f"{times}*{cost.source}" for cost, times in repeats.items()]
        variables = frozenset().union(*(cost.variables for cost in repeats))
        return _Value(self._sum([*parts, *[hex(fixed)] * bool(fixed)], scope), variables)

    def _sum(self, parts: list[str], scope: _Scope) -> str:
        while len(parts) > _LONGEST_SUM:  # Python's compiler recurses once for each term.
            parts[-_LONGEST_SUM:] = [self._store("+".join(parts[-_LONGEST_SUM:]), scope)]
        return parts[0] if len(parts) == 1 and parts[0].isalnum() else f"({'+'.join(parts)})"

    def _store(self, source: str, scope: _Scope) -> str:
        """A name or a literal with this value."""
        if source.isalnum():
            return source
        if source not in scope.computed:
            scope.computed[source] = self._fresh()
            scope.lines.append(f"{scope.computed[source]}={source}")
        return scope.computed[source]

    def _node(self, node: Node, scope: _Scope) -> int | _Value:
        match node:
            case Gate():
                return self._measure.gate(node.kind)
            case Tape():
                counts = node.store.kind_counts(node.reverse)
                return sum(self._measure.gate(kind) * counts[kind] for kind in GateKind)
            case Call():
                routine, key = node.routine, (node.routine, node.inverse)
                if key not in self._called:
                    self._called[key] = self._define(
                        routine.parameters, node.block(), *self._measure.call(routine)
                    )
                called = self._called[key]
                if isinstance(called, int):
                    return called
                arguments = [self._integer(node.arguments[at], scope) for at in called[1]]
                source = f"{called[0]}({','.join(argument.source for argument in arguments)})"
                return _depending(self._store(source, scope), *arguments)
            case Within():
                return self._block(node.compute + node.action + invert(node.compute), scope)
            case If():
                return self._choice(node, scope)
            case Loop():
                return self._loop(node, scope)

    def _choice(self, choice: If, scope: _Scope) -> _Value:
        condition, result, costs = self._integer(choice.condition, scope), self._fresh(), []
        for head, branch in ((f"if {condition.source}:", choice.body), ("else:", choice.otherwise)):
            suite = scope.nested()
            costs.append(_value(self._block(branch, suite)))
            scope.add_suite(head, suite, f"{result}={costs[-1].source}")
        return _depending(result, condition, *costs)

    def _loop(self, loop: Loop, scope: _Scope) -> int | _Value:
        count = self._integer(length := loop.stop - loop.start, scope)
        passes, counter, result = self._store(count.source, scope), self._fresh(), self._fresh()
        suite = scope.nested()
        suite.names[loop.variable] = counter
        body = _value(each := self._block(loop.body, suite, self._measure.step))
        lag = loop.lag if self._measure.overlaps else None
        if isinstance(each, int) and isinstance(length, int) and length > 0:
            return length * each if lag is None else (length - 1) * lag + each
        scope.lines.append(f"{result}=0")
        if counter not in body.variables:
            repeats = f"{passes}*" if lag is None else f"({passes}-1)*{lag}+" * bool(lag)
            scope.add_suite(f"if {passes}>0:", suite, f"{result}={repeats}{body.source}")
            return _depending(result, count, body)
        start = self._integer(loop.start, scope)
        first = self._store(start.source, scope)
        if self._effort is not None:
            scope.lines.append(f"spend({passes}*{_price(suite)})")
        if lag is None:
            last = f"{result}+={body.source}"
        else:
            end = self._store(f"({counter}-{first})*{lag}+" * bool(lag) + body.source, suite)
            last = f"if {end}>{result}: {result}={end}"
        scope.add_suite(f"for {counter} in range({first},{first}+{passes}):", suite, last)
        return _Value(result, (body.variables - {counter}) | count.variables | start.variables)

    def _integer(self, value: Int, scope: _Scope) -> _Value:
        if isinstance(value, int):
            return _Value(hex(value) if value >= 0 else f"({value:#x})")
        atoms = [self._atom(atom, scope) for atom, _ in value.terms]
        parts = [
            f"{weight:#x}*" * (weight != 1) + atom.source
            for atom, (_, weight) in zip(atoms, value.terms, strict=True)
        ]
        return _depending(self._sum([*parts, *[hex(value.constant)] * bool(value.constant)], scope), *atoms)

    def _atom(self, atom: Atom, scope: _Scope) -> _Value:
        if isinstance(atom, str):
            return _Value(scope.names[atom], frozenset([scope.names[atom]]))
        operands = self._integer(atom.left, scope), self._integer(atom.right, scope)
        left, right = (self._store(operand.source, scope) for operand in operands)
        return _depending(self._store(_INLINE[atom.operator].format(a=left, b=right), scope), *operands)


def _value(cost: int | _Value) -> _Value:
    return _Value(hex(cost)) if isinstance(cost, int) else cost


def _depending(source: str, *parts: _Value) -> _Value:
    return _Value(source, frozenset().union(*(part.variables for part in parts)))


def _price(scope: _Scope) -> int:
    """The effort of running these statements once."""
    return 1 + sum(map(len, scope.lines)) // 250
