"""Writes LLVM functions: branches, loops and the IR's integer expressions."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ge_export.engine.bytecode import MAX_VALUE
from ge_export.ir import Int
from ge_export.ir.expr import MAX_SHIFT, Atom

DECLARATIONS = """
declare i64 @llvm.smin.i64(i64, i64)
declare i64 @llvm.smax.i64(i64, i64)
!0 = !{!"branch_weights", i32 100000, i32 1}
"""


class Number(NamedTuple):
    """A 64-bit LLVM value, and limits that it is sure to lie within. They spare most overflow checks."""

    text: str
    low: int
    high: int


Names = Mapping[str, Number]


class Signature:
    """A function's name, and the limits of its integer parameters over all the calls written so far."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.parameters: list[Number] = []

    def passing(self, arguments: Sequence[Number]) -> str:
        """The text of a call's arguments, each after a comma. All calls come before the function itself."""
        self.parameters = [
            Number(f"%p{at}", min(known.low, given.low), max(known.high, given.high))
            for at, (known, given) in enumerate(zip(self.parameters or arguments, arguments, strict=True))
        ]
        return integer_list(arguments)


def integer_list(numbers: Sequence[Number]) -> str:
    return "".join(f", i64 {number.text}" for number in numbers)


class FunctionWriter:
    """The lines of one function. A failed check jumps to the label `fault`, which `finish` adds."""

    def __init__(self, head: str) -> None:
        self.lines: list[str] = []
        self._opening = [f"define {head} nounwind {{"]
        self._numbers = itertools.count()

    def finish(self, *on_fault: str) -> str:
        return "\n".join([*self._opening, *self.lines, "fault:", *on_fault, "}"])

    def emit(self, *lines: str) -> None:
        self.lines += lines

    def value(self, instruction: str) -> str:
        """Add an instruction, and return the name of its result."""
        name = f"%v{next(self._numbers)}"
        self.lines.append(f"{name} = {instruction}")
        return name

    def local(self, of_type: str) -> str:
        """The address of a variable."""
        name = f"%v{next(self._numbers)}"
        self._opening.append(f"{name} = alloca {of_type}")
        return name

    def require(self, condition: str) -> None:
        label = self._label()
        self.emit(f"br i1 {condition}, label %{label}, label %fault, !prof !0", f"{label}:")

    def is_between(self, text: str, low: int, high: int, of_type: str = "i64") -> str:
        """The condition low <= value <= high."""
        above_low = self.value(f"sub {of_type} {text}, {low}")
        return self.value(f"icmp ule {of_type} {above_low}, {high - low}")

    def require_between(self, number: Number, low: int, high: int) -> Number:
        if low <= number.low and number.high <= high:
            return number
        if max(low, number.low) > min(high, number.high):
            return self._fail()
        low, high = max(low, number.low), min(high, number.high)
        self.require(self.is_between(number.text, low, high))
        return Number(number.text, low, high)

    @contextmanager
    def when(self, condition: str) -> Iterator[None]:
        body, end = self._label(), self._label()
        self.emit(f"br i1 {condition}, label %{body}, label %{end}", f"{body}:")
        yield
        self.emit(f"br label %{end}", f"{end}:")

    @contextmanager
    def unless_usual(self, usual: str) -> Iterator[None]:
        """A branch that is rarely taken, and is laid out away from the rest."""
        body, end = self._label(), self._label()
        self.emit(f"br i1 {usual}, label %{end}, label %{body}, !prof !0", f"{body}:")
        yield
        self.emit(f"br label %{end}", f"{end}:")

    @contextmanager
    def loop(self, start: Number, stop: Number, reverse: bool = False) -> Iterator[Number]:
        with self.when(self.value(f"icmp slt i64 {start.text}, {stop.text}")):
            highest = self.value(f"sub nsw i64 {stop.text}, 1")
            first, last = (highest, start.text) if reverse else (start.text, highest)
            counter, top, end = self.local("i64"), self._label(), self._label()
            self.emit(f"store i64 {first}, ptr {counter}", f"br label %{top}", f"{top}:")
            current = self.value(f"load i64, ptr {counter}")
            yield Number(current, start.low, max(start.low, stop.high - 1))
            following = self.value(f"add nsw i64 {current}, {-1 if reverse else 1}")
            done = self.value(f"icmp eq i64 {current}, {last}")
            self.emit(f"store i64 {following}, ptr {counter}")
            self.emit(f"br i1 {done}, label %{end}, label %{top}", f"{end}:")

    def integer(self, value: Int, names: Names) -> Number:
        if isinstance(value, int):
            return Number(str(value), value, value) if abs(value) <= MAX_VALUE else self._fail()
        total = None
        for atom, weight in value.terms:
            term = self._atom(atom, names)
            if weight != 1:
                term = self._product(term, self.integer(weight, names))
            total = term if total is None else self.add(total, term)
        constant = self.integer(value.constant, names)
        return constant if total is None else self.add(total, constant)

    def add(self, left: Number, right: Number) -> Number:
        if right.low == right.high == 0:
            return left
        return self._checked("add", left, right, left.low + right.low, left.high + right.high)

    def _label(self) -> str:
        return f"b{next(self._numbers)}"

    def _fail(self) -> Number:
        self.require("false")
        return Number("0", 0, 0)

    def _product(self, left: Number, right: Number) -> Number:
        corners = [x * y for x in (left.low, left.high) for y in (right.low, right.high)]
        return self._checked("mul", left, right, min(corners), max(corners))

    def _checked(self, operation: str, left: Number, right: Number, low: int, high: int) -> Number:
        if low >= -MAX_VALUE and high <= MAX_VALUE:
            return Number(self.value(f"{operation} nsw i64 {left.text}, {right.text}"), low, high)
        x, y = (self.value(f"sext i64 {number.text} to i128") for number in (left, right))
        wide = self.value(f"{operation} i128 {x}, {y}")
        self.require(self.is_between(wide, -MAX_VALUE, MAX_VALUE, "i128"))
        low, high = (min(max(limit, -MAX_VALUE), MAX_VALUE) for limit in (low, high))
        return Number(self.value(f"trunc i128 {wide} to i64"), low, high)

    def _atom(self, atom: Atom, names: Names) -> Number:
        if isinstance(atom, str):
            return names[atom]
        left, right = self.integer(atom.left, names), self.integer(atom.right, names)
        match atom.operator:
            case "mul":
                return self._product(left, right)
            case "div" | "mod":
                return self._divide(left, right, remainder=atom.operator == "mod")
            case "min" | "max":
                pick = min if atom.operator == "min" else max
                text = self.value(f"call i64 @llvm.s{atom.operator}.i64(i64 {left.text}, i64 {right.text})")
                return Number(text, pick(left.low, right.low), pick(left.high, right.high))
            case "less":
                is_less = self.value(f"icmp slt i64 {left.text}, {right.text}")
                return Number(self.value(f"zext i1 {is_less} to i64"), 0, 1)
            case "shift":
                right = self.require_between(right, 0, MAX_SHIFT)
                power = Number(self.value(f"shl i64 1, {right.text}"), 1 << right.low, 1 << right.high)
                return self._product(left, power)

    def _divide(self, left: Number, right: Number, *, remainder: bool) -> Number:
        if right.low <= 0 <= right.high:
            self.require(self.value(f"icmp ne i64 {right.text}, 0"))
        unsigned = left.low >= 0 and right.low >= 0
        operation = ("u" if unsigned else "s") + ("rem" if remainder else "div")
        text = self.value(f"{operation} i64 {left.text}, {right.text}")
        size = max(-left.low, left.high)
        size = min(size, max(-right.low, right.high)) if remainder else size // max(right.low, 1)
        return Number(text, 0 if unsigned else -size, size)
