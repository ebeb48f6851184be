"""Writes LLVM functions: branches, loops and the IR's integer expressions."""

import itertools
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from ge_export.ir import Int
from ge_export.ir.expr import MAX_SHIFT, Atom

DECLARATIONS = """
declare i64 @llvm.smin.i64(i64, i64)
declare i64 @llvm.smax.i64(i64, i64)
declare {i64, i1} @llvm.sadd.with.overflow.i64(i64, i64)
declare {i64, i1} @llvm.smul.with.overflow.i64(i64, i64)
"""

Names = Mapping[str, str]
"""The LLVM value of each variable in scope."""


class FunctionWriter:
    """The lines of one function. A failed check jumps to the label `fault`, which `finish` adds."""

    def __init__(self, head: str) -> None:
        self.lines: list[str] = []
        self._opening = [f"define {head} nounwind {{"]
        self._numbers = itertools.count()

    def finish(self, *on_fault: str) -> str:
        """The function's text, ending in these instructions for a fault."""
        return "\n".join([*self._opening, *self.lines, "fault:", *on_fault, "}"])

    def emit(self, *lines: str) -> None:
        """Add instructions or labels."""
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
        """Jump to `fault` unless the condition holds."""
        label = self._label()
        self.emit(f"br i1 {condition}, label %{label}, label %fault", f"{label}:")

    @contextmanager
    def when(self, condition: str) -> Iterator[None]:
        """The instructions inside run only if the condition holds."""
        body, end = self._label(), self._label()
        self.emit(f"br i1 {condition}, label %{body}, label %{end}", f"{body}:")
        yield
        self.emit(f"br label %{end}", f"{end}:")

    @contextmanager
    def loop(self, start: str, stop: str) -> Iterator[str]:
        """Repeats the instructions inside from `start` to `stop - 1`, and gives the counter."""
        counter, top = self.local("i64"), self._label()
        self.emit(f"store i64 {start}, ptr {counter}", f"br label %{top}", f"{top}:")
        current = self.value(f"load i64, ptr {counter}")
        with self.when(self.value(f"icmp slt i64 {current}, {stop}")):
            yield current
            following = self.value(f"add nsw i64 {current}, 1")
            self.emit(f"store i64 {following}, ptr {counter}", f"br label %{top}", f"{self._label()}:")

    def integer(self, value: Int, names: Names) -> str:
        """Evaluate an expression in 64 bits. An overflow or an undefined operation is a fault."""
        if isinstance(value, int):
            if abs(value) >= 2**63:
                self.require("false")
                return "0"
            return str(value)
        total = self.integer(value.constant, names)
        for atom, weight in value.terms:
            term = self._atom(atom, names)
            term = term if weight == 1 else self._checked("mul", term, self.integer(weight, names))
            total = term if total == "0" else self._checked("add", total, term)
        return total

    def _label(self) -> str:
        return f"b{next(self._numbers)}"

    def _checked(self, operation: str, left: str, right: str) -> str:
        pair = self.value(f"call {{i64, i1}} @llvm.s{operation}.with.overflow.i64(i64 {left}, i64 {right})")
        self.require(self.value(f"xor i1 {self.value(f'extractvalue {{i64, i1}} {pair}, 1')}, true"))
        return self.value(f"extractvalue {{i64, i1}} {pair}, 0")

    def _atom(self, atom: Atom, names: Names) -> str:
        if isinstance(atom, str):
            return names[atom]
        left, right = self.integer(atom.left, names), self.integer(atom.right, names)
        match atom.operator:
            case "mul":
                return self._checked("mul", left, right)
            case "div" | "mod":
                self.require(self.value(f"icmp sgt i64 {right}, 0"))  # A negative divisor is left to Python.
                return self.value(f"{'sdiv' if atom.operator == 'div' else 'srem'} i64 {left}, {right}")
            case "min" | "max":
                return self.value(f"call i64 @llvm.s{atom.operator}.i64(i64 {left}, i64 {right})")
            case "less":
                return self.value(f"zext i1 {self.value(f'icmp slt i64 {left}, {right}')} to i64")
            case "shift":
                self.require(self.value(f"icmp ule i64 {right}, {MAX_SHIFT}"))
                return self._checked("mul", left, self.value(f"shl i64 1, {right}"))
