"""Adds a cost over a circuit without listing its gates.

A loop whose cost does not depend on its variable becomes a product, and a routine is evaluated once for
each value of the parameters that steer it. The rest runs millions of times at cryptographic sizes, so it
is compiled to Python. That source holds numbers and numbered variables only, never a name from a file.
"""

import functools
from dataclasses import dataclass
from typing import Any, Protocol

from ge_export.errors import InputError, LimitError
from ge_export.ir import Block, Call, Gate, GateKind, If, Int, Loop, Node, Routine, Tape, Within, routines
from ge_export.ir.expr import OPERATIONS, Apply, free_variables

_MAX_VALUE = 1 << 63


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
class _Formula:
    source: str
    variables: frozenset[str] = frozenset()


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
        self._weight = 0  # The size of the routine being compiled, as the price of evaluating it.
        self._names: dict[str, str] = {}
        self._called: dict[Routine, int | tuple[str, list[int]]] = {}
        self._scope: dict[str, Any] = {
            "__builtins__": {"sum": sum, "enumerate": enumerate},
            "passes": self._passes,
            "spend": self._spend,
            **{str(name): function for name, function in OPERATIONS.items()},
        }

    def total(self, block: Block) -> int:
        for routine in routines(block):
            self._define(routine)
        cost = self._block(block)
        return cost if isinstance(cost, int) else self._run(cost.source)

    def _run(self, source: str) -> Any:
        return eval(source, self._scope)

    def _spend(self, amount: int, *arguments: int) -> int:
        self._spent += amount
        if self._effort is not None and self._spent > self._effort:
            raise LimitError(f"its loops take more than the limit of {self._effort:,} steps to count.")
        if any(abs(argument) > _MAX_VALUE for argument in arguments):
            raise OverflowError("an argument does not fit in 64 bits")
        return 0

    def _passes(self, start: int, stop: int, weight: int) -> range:
        if self._effort is not None:
            self._spend(max(stop - start, 0) * weight)
        return range(start, stop)

    def _define(self, routine: Routine) -> None:
        self._weight = 1
        body = self._block(routine.body)
        mask, extra = self._measure.call(routine)
        if isinstance(body, int):
            self._called[routine] = (body & mask) + extra
            return
        steering = [at for at, name in enumerate(routine.parameters) if name in body.variables]
        parameters = ",".join(self._name(routine.parameters[at]) for at in steering)
        price = "" if self._effort is None else f"spend({self._weight},{parameters})+"
        function = self._run(f"lambda {parameters}: {price}(({body.source})&{mask:#x})+{extra:#x}")
        name = f"f{len(self._called)}"
        self._scope[name] = functools.cache(function)
        self._called[routine] = (name, steering) if steering else function()

    def _block(self, block: Block) -> int | _Formula:
        costs = [self._node(node) for node in block]
        fixed = sum(cost for cost in costs if isinstance(cost, int))
        formulas = [cost for cost in costs if isinstance(cost, _Formula)]
        if not formulas:
            return fixed
        self._weight += len(formulas)
        parts = [formula.source for formula in formulas] + [hex(fixed)] * bool(fixed)
        source = "+".join(parts) if len(parts) < 20 else f"sum(({','.join(parts)}))"
        return _Formula(f"({source})", frozenset().union(*(formula.variables for formula in formulas)))

    def _node(self, node: Node) -> int | _Formula:
        match node:
            case Gate():
                return self._measure.gate(node.kind)
            case Tape():
                return sum(self._measure.gate(kind) * node.store.counts[kind] for kind in GateKind)
            case Call():
                called = self._called[node.routine]
                if isinstance(called, int):
                    return called
                arguments = [self._integer(node.arguments[at]) for at in called[1]]
                return _combine(f"{called[0]}({','.join(['{}'] * len(arguments))})", *arguments)
            case Within():
                return _combine("2*{}+{}", self._block(node.compute), self._block(node.action))
            case If():
                branches = self._block(node.body), self._integer(node.condition), self._block(node.otherwise)
                return self._stepped(_combine("{} if {} else {}", *branches))
            case Loop():
                return self._loop(node)

    def _loop(self, loop: Loop) -> int | _Formula:
        before = self._weight
        body = self._stepped(self._block(loop.body))
        lag = loop.lag if self._measure.overlaps else None
        if loop.variable not in body.variables:
            count = self._integer(loop.stop - loop.start)
            n = self._name(f"passes of loop {id(loop)}")
            repeated = f"{n}*{{1}}" if lag is None else f"({n}-1)*{lag}+{{1}}"
            cost = _combine(f"{repeated} if ({n}:={{0}})>0 else 0", count, body)
        else:
            name = self._name(loop.variable)
            bounds = self._integer(loop.start), self._integer(loop.stop)
            passes = _combine(f"passes({{}},{{}},{self._weight - before + 1})", *bounds)
            if lag is None:
                source = f"sum({body.source} for {name} in {passes.source})"
            else:
                source = f"max((t*{lag}+{body.source} for t,{name} in enumerate({passes.source})),default=0)"
            cost = _Formula(source, (body.variables - {loop.variable}) | passes.variables)
        return self._stepped(cost)

    def _stepped(self, cost: int | _Formula) -> _Formula:
        step = self._measure.step
        if isinstance(cost, int):
            return _Formula(hex(cost + step))
        return _combine("{}+{}", cost, step) if step else cost

    def _name(self, variable: str) -> str:
        return self._names.setdefault(variable, f"v{len(self._names)}")

    def _integer(self, value: Int) -> _Formula:
        return _Formula(self._source(value), frozenset(free_variables(value)))

    def _source(self, value: Int) -> str:
        if isinstance(value, int):
            return f"({value:#x})"
        self._weight += len(value.terms) // 4
        parts = [f"{value.constant:#x}"] if value.constant else []
        for atom, weight in value.terms:
            text = self._name(atom) if isinstance(atom, str) else self._operation(atom)
            parts.append(text if weight == 1 else f"{weight:#x}*{text}")
        return f"({'+'.join(parts)})"

    def _operation(self, atom: Apply) -> str:
        left, right = self._source(atom.left), self._source(atom.right)
        if atom.operator in ("mul", "less"):
            return f"({left}{'*' if atom.operator == 'mul' else '<'}{right})"
        if atom.operator == "shift" and self._effort is None:
            return f"({left}<<{right})"
        return f"{atom.operator}({left},{right})"


def _combine(template: str, *parts: int | _Formula) -> _Formula:
    formulas = [_Formula(hex(part)) if isinstance(part, int) else part for part in parts]
    source = template.format(*(formula.source for formula in formulas))
    return _Formula(f"({source})", frozenset().union(*(formula.variables for formula in formulas)))
