"""Evaluates a cost formula in Python, whose integers have no limit.

The formula is turned into source text, which holds numbers and numbered variables only, never a name from a
file. All components lie side by side in one integer, so that one addition updates them all.
"""

import functools
import itertools
from dataclasses import dataclass, field
from typing import Any

from ge_export.engine.formulas import Branch, Cost, Function, FunctionCall, Iterations, Sum, Term
from ge_export.errors import LimitError
from ge_export.ir import Int
from ge_export.ir.expr import MAX_SHIFT, OPERATIONS, Atom

_MAX_ARGUMENT = 1 << 63
_LONGEST_SUM = 20
_REMEMBERED_CALLS = 1 << 14

# Python's operators agree with the IR's on operands that are not negative. `OPERATIONS` takes all others.
_INLINE = {
    "mul": "{a}*{b}",
    "div": "{a}//{b} if {a}>=0 and {b}>0 else div({a},{b})",
    "mod": "{a}%{b} if {a}>=0 and {b}>0 else mod({a},{b})",
    "min": "{a} if {a}<{b} else {b}",
    "max": "{b} if {a}<{b} else {a}",
    "less": "1 if {a}<{b} else 0",
    "shift": f"{{a}}<<{{b}} if 0<={{b}}<={MAX_SHIFT} else shift({{a}},{{b}})",
}


class EffortError(LimitError):
    """The evaluation would take more steps than it was allowed."""


def evaluate_formula(functions: list[Function], effort: int | None) -> Cost:
    """The value of the last function. One step of `effort` is about a microsecond."""
    packing = _Packing(len(functions[-1].body.fixed), 128)
    while True:
        packed = _Evaluator(packing, effort).total(functions)
        if packing.bits_needed(packed) <= packing.width:
            return packing.unpack(packed)
        packing = _Packing(packing.size, packing.bits_needed(packed))


class _Packing:
    """`size` fields of `width` bits, and above them a bound on every field, which has no limit.

    If that bound ends below 2^(width - 1), no field has ever reached its top bit, let alone overflowed.
    """

    def __init__(self, size: int, width: int) -> None:
        self.size, self.width = size, width
        self._bound_at = size * width
        self._ones = sum(1 << (at * width) for at in range(size))

    def pack(self, cost: Cost) -> int:
        return sum(value << (at * self.width) for at, value in enumerate((*cost, max(cost, default=0))))

    def unpack(self, packed: int) -> Cost:
        return tuple((packed >> (at * self.width)) % (1 << self.width) for at in range(self.size))

    def bits_needed(self, packed: int) -> int:
        return (packed >> self._bound_at).bit_length() + 1

    def mask_without(self, hidden: frozenset[int]) -> int:
        return ~sum(((1 << self.width) - 1) << (at * self.width) for at in hidden)

    def larger(self, x: int, y: int) -> int:
        """The larger value in each field, and the larger bound."""
        fields, top_bits = (1 << self._bound_at) - 1, self._ones << (self.width - 1)
        # With its top bit set, a field of x keeps that bit after subtracting y's unless y's is larger.
        x_wins = (((x & fields | top_bits) - (y & fields)) & top_bits) >> (self.width - 1)
        from_x = (x_wins << self.width) - x_wins
        return max(x, y) & ~fields | x & from_x | y & fields & ~from_x


@dataclass
class _Suite:
    """An indented block of Python, with names for the values that it or an enclosing block has computed."""

    names: dict[str, str]
    computed: dict[str, str] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)

    def nested(self) -> "_Suite":
        return _Suite(dict(self.names), dict(self.computed))

    def add_suite(self, head: str, suite: "_Suite", last: str) -> None:
        self.lines += [head, *(" " + line for line in (*suite.lines, last))]

    def effort(self) -> int:
        """The steps of running these statements once."""
        return 1 + sum(map(len, self.lines)) // 250


class _Evaluator:
    def __init__(self, packing: _Packing, effort: int | None) -> None:
        self._packing = packing
        self._effort = effort
        self._spent = 0
        self._numbers = itertools.count()
        self._names: dict[Function, str] = {}
        self._globals: dict[str, Any] = {"__builtins__": {"range": range}}
        self._globals.update((name, OPERATIONS[name]) for name in OPERATIONS)
        self._globals.update(spend=self._spend, larger=packing.larger)

    def total(self, functions: list[Function]) -> int:
        if not functions[-1].body.terms:
            return self._packing.pack(functions[-1].body.fixed)
        for function in functions:
            self._define(function)
        return self._globals[self._names[functions[-1]]]()

    def _spend(self, amount: int, *arguments: int) -> None:
        self._spent += max(amount, 0)
        if self._effort is not None and self._spent > self._effort:
            raise EffortError(f"its loops take more than the limit of {self._effort:,} steps to count.")
        if any(abs(argument) > _MAX_ARGUMENT for argument in arguments):
            raise OverflowError("an argument does not fit in 64 bits")

    def _fresh(self) -> str:
        return f"v{next(self._numbers)}"

    def _constant(self, value: int) -> str:
        name = self._fresh()
        self._globals[name] = value
        return name

    def _define(self, function: Function) -> None:
        suite = _Suite({parameter: self._fresh() for parameter in function.parameters})
        name, arguments = self._fresh(), ",".join(suite.names.values())
        cost = self._sum(function.body, suite)
        if function.hidden:
            cost += f"&{self._constant(self._packing.mask_without(function.hidden))}"
        if self._effort is not None:
            suite.lines.insert(0, f"spend({suite.effort()},{arguments})")
        module = _Suite({})
        module.add_suite(f"def {name}({arguments}):", suite, f"return {cost}")
        exec("\n".join(module.lines), self._globals)
        self._globals[name] = functools.lru_cache(_REMEMBERED_CALLS)(self._globals[name])
        self._names[function] = name

    def _sum(self, total: Sum, suite: _Suite) -> str:
        parts = [_times(times, self._term(term, suite)) for term, times in total.terms]
        if any(total.fixed) or not parts:
            parts.append(self._constant(self._packing.pack(total.fixed)))
        return self._add(parts, suite)

    def _add(self, parts: list[str], suite: _Suite) -> str:
        while len(parts) > _LONGEST_SUM:  # Python's compiler recurses once for each term.
            parts[-_LONGEST_SUM:] = [self._store("+".join(parts[-_LONGEST_SUM:]), suite)]
        return parts[0] if len(parts) == 1 and parts[0].isalnum() else f"({'+'.join(parts)})"

    def _store(self, source: str, suite: _Suite) -> str:
        """A name or a literal with this value."""
        if source.isalnum():
            return source
        if source not in suite.computed:
            suite.computed[source] = self._fresh()
            suite.lines.append(f"{suite.computed[source]}={source}")
        return suite.computed[source]

    def _term(self, term: Term, suite: _Suite) -> str:
        match term:
            case FunctionCall():
                arguments = ",".join(self._integer(argument, suite) for argument in term.arguments)
                return self._store(f"{self._names[term.function]}({arguments})", suite)
            case Branch():
                condition, result = self._integer(term.condition, suite), self._fresh()
                for head, branch in ((f"if {condition}:", term.body), ("else:", term.otherwise)):
                    inner = suite.nested()
                    suite.add_suite(head, inner, f"{result}={self._sum(branch, inner)}")
                return result
            case Iterations():
                return self._iterations(term, suite)

    def _iterations(self, loop: Iterations, suite: _Suite) -> str:
        start, stop = (self._store(self._integer(end, suite), suite) for end in (loop.start, loop.stop))
        counter, result, inner = self._fresh(), self._fresh(), suite.nested()
        if loop.variable is not None:
            inner.names[loop.variable] = counter
        body = self._sum(loop.body, inner)
        lag = None if loop.lag is None else self._constant(self._packing.pack(loop.lag))
        suite.lines.append(f"{result}=0")
        if loop.variable is None:
            value = f"{stop}*{body}" if lag is None else f"({stop}-1)*{lag}+{body}"
            suite.add_suite(f"if {stop}>0:", inner, f"{result}={value}")
            return result
        if self._effort is not None:
            suite.lines.append(f"spend(({stop}-{start})*{inner.effort()})")
        value = f"{result}+{body}" if lag is None else f"larger({result},({counter}-{start})*{lag}+{body})"
        suite.add_suite(f"for {counter} in range({start},{stop}):", inner, f"{result}={value}")
        return result

    def _integer(self, value: Int, suite: _Suite) -> str:
        if isinstance(value, int):
            return hex(value) if value >= 0 else f"({value:#x})"
        parts = [_times(weight, self._atom(atom, suite)) for atom, weight in value.terms]
        if value.constant:
            parts.append(hex(value.constant))
        return self._add(parts, suite)

    def _atom(self, atom: Atom, suite: _Suite) -> str:
        if isinstance(atom, str):
            return suite.names[atom]
        left, right = (self._store(self._integer(each, suite), suite) for each in (atom.left, atom.right))
        return self._store(_INLINE[atom.operator].format(a=left, b=right), suite)


def _times(factor: int, source: str) -> str:
    return source if factor == 1 else f"{factor:#x}*{source}"
