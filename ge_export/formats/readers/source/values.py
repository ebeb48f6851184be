"""Evaluates expressions to IR integers, angles, qubits and registers."""

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, check_limit
from ge_export.formats.readers.gates.registers import Slice, as_slice
from ge_export.formats.readers.source.integers import OPERATORS, Operator, checked_size, operate
from ge_export.formats.readers.source.scope import Angle, Controls, Definition, Scope, Value
from ge_export.formats.readers.source.syntax import Expression, Return, Term
from ge_export.ir import Int, Qubit
from ge_export.ir.expr import power_of_two

_TRUTHS = ("<", ">", "<=", ">=", "!=", "==", "&&", "||")
_ANGLE_CONSTANTS = {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau}
_ANGLE_OPERATORS: Mapping[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "real": operator.truediv,
    "**": math.pow,
}
_SUPPORTED = "Supported: integers, + - * / %, powers of 2, comparisons and integer functions."


class Evaluator:
    """`source_size` gives the characters read so far, and `functions` are those of the language itself."""

    def __init__(self, source_size: Callable[[], int], functions: Mapping[str, Operator]) -> None:
        self.globals = Scope()
        self.spent = 0
        self._source_size = source_size
        self._functions = functions

    def spend(self, steps: int) -> None:
        """Count work against a limit that grows with the file, since inlining can take exponential time."""
        self.spent += steps
        extra = self.spent - self._source_size()
        check_limit(extra, limits.EXPANSION_STEPS, "the number of steps to expand the definitions")

    def check_names(self, names: Iterable[str], scope: Scope) -> None:
        for name in names:
            if scope.find(name) is None and name not in self._functions and not is_built_in(name):
                raise _undeclared(name)

    def value(self, expression: Expression, scope: Scope) -> Value:
        if (known := scope.values.get(expression)) is not None:
            return known
        result: Value
        match expression:
            case str():
                meaning = scope.find(expression)
                if meaning is None or isinstance(meaning, Definition):
                    raise _undeclared(expression)
                return meaning
            case Term("index", (name, index)):
                result = self._element(name, self.integer(index, scope), scope)
            case Term("slice", (name, first, last)):
                start, end = (self._element(name, self.integer(each, scope), scope) for each in (first, last))
                size = (
                    end.index - start.index + 1 if isinstance(start, Qubit) and isinstance(end, Qubit) else 0
                )
                if not isinstance(start, Qubit) or not isinstance(size, int) or size < 1:
                    raise Fault(
                        "this slice is not supported. Supported: a fixed number of qubits, 1 or more."
                    )
                result = Slice(start.register, start.index, size)
            case Term("angle", (angle,)):
                result = Angle(self.angle(angle, scope))
            case _:
                result = self._number(expression, scope, 0)
                self.spend(checked_size(result))
        scope.values[expression] = result
        return result

    def _element(self, name: Expression, index: Int, scope: Scope) -> Qubit | Int:
        """A qubit of a register or slice, or a bit of an integer."""
        whole = self.value(name, scope)
        if isinstance(whole, int) and whole >= 0:
            return operate(lambda: whole // power_of_two(index) % 2)
        if not (part := as_slice(whole)):
            raise Fault(f"{shown(name)} is given an index. Only qubits and constant integers take one.")
        if part is whole and isinstance(index, int) and not 0 <= index < part.size:
            raise Fault(f"index {index} lies outside {shown(name)}. Its indices are 0 to {part.size - 1}.")
        return part.qubit(index)

    def integer(self, expression: Expression, scope: Scope) -> Int:
        if not isinstance(result := self.value(expression, scope), Int):
            raise Fault(f"found qubits or bits where an integer belongs. {_SUPPORTED}")
        return result

    def constant(self, expression: Expression, scope: Scope) -> int:
        if not isinstance(result := self.integer(expression, scope), int):
            raise Fault(
                "a size, step, angle or bit depends on a variable. Only constants are supported there."
            )
        return result

    def register_size(self, expression: Expression, scope: Scope) -> int:
        if (size := self.constant(expression, scope)) < 1:
            raise Fault(f"found a register of size {size}. A size is at least 1.")
        check_limit(size, limits.REGISTER_QUBITS, "the size of this register")
        return size

    def qubits(self, expression: Expression, scope: Scope) -> list[Qubit]:
        """The members of a Q# array of qubits."""
        match expression:
            case Term("+", parts):
                return [qubit for part in parts for qubit in self.qubits(part, scope)]
            case Term("array", elements):
                members = [self.value(element, scope) for element in elements]
                if members and all(isinstance(member, Qubit) for member in members):
                    return [member for member in members if isinstance(member, Qubit)]
            case _ if part := as_slice(self.value(expression, scope)):
                self.spend(part.size)
                return list(map(part.qubit, range(part.size)))
            case str() if isinstance(array := self.value(expression, scope), Controls):
                return list(array.qubits)
        raise Fault("these controls are not supported. List them, as in Controlled X([a, b] + c[0..2], d).")

    def angle(self, expression: Expression, scope: Scope) -> float:
        try:
            if math.isfinite(angle := float(self._real(expression, scope))):
                return angle
        except (ArithmeticError, ValueError):
            pass
        raise Fault("this angle has no finite value. Correct it.")

    def _real(self, expression: Expression, scope: Scope) -> float:
        """An `int` while only integers are involved."""
        if isinstance(expression, str):
            if isinstance(meaning := scope.find(expression), Angle):
                return meaning.value
            if meaning is None and expression in _ANGLE_CONSTANTS:
                return _ANGLE_CONSTANTS[expression]
        if not isinstance(expression, Term):
            return expression if isinstance(expression, int) else self.constant(expression, scope)
        if expression.operator not in _ANGLE_OPERATORS:
            raise Fault("this angle is not supported. Supported: numbers, pi, + - * / and powers.")
        left, right = (self._real(operand, scope) for operand in expression.operands)
        if expression.operator == "/" and isinstance(left, int) and isinstance(right, int) and left % right:
            raise Fault(f"tools differ on whether {left} / {right} is rounded. Write {left}.0 / {right}.")
        return _ANGLE_OPERATORS[expression.operator](left, right)

    def inline(self, function: Definition, arguments: Sequence[Int], depth: int = 0) -> Int:
        match function.body:
            case [only] if isinstance(only.head, Return):
                scope = Scope(self.globals)
                for parameter, argument in zip(function.head.parameters, arguments, strict=True):
                    scope.bind(parameter.name, argument, may_hide=True)
                self.spend(1 + len(arguments))
                return self._number(only.head.value, scope, depth)
        raise Fault("this function does more than return a value. Supported: a single return statement.")

    def _number(self, expression: Expression, scope: Scope, depth: int) -> Int:
        if not isinstance(expression, Term) or expression.operator == "index":
            return expression if isinstance(expression, int) else self.integer(expression, scope)
        check_limit(depth, limits.EXPRESSION_DEPTH, "the depth of this expression")
        symbol, operands = expression
        if symbol == "?" and not (isinstance(operands[0], Term) and operands[0].operator in _TRUTHS):
            raise Fault("the condition before '?' is not a comparison. Write one there.")
        function: Operator | Definition | None = OPERATORS.get(symbol)
        if symbol == "call":
            function, operands = self._function(str(operands[0]), len(operands) - 1, scope), operands[1:]
        if function is None:
            raise Fault(f"found an expression of the kind '{symbol}' in place of an integer. {_SUPPORTED}")
        numbers = [self._number(operand, scope, depth + 1) for operand in operands]
        if isinstance(function, Definition):
            return self.inline(function, numbers, depth + 1)
        return operate(function, *numbers)

    def _function(self, name: str, arguments: int, scope: Scope) -> Operator | Definition:
        match scope.find(name):
            case None if name in self._functions and arguments == 2:
                return self._functions[name]
            case Definition(head) as function if head.returns and arguments == len(head.parameters):
                return function
        raise Fault(f"{shown(name)} is no earlier integer function of {arguments} arguments. {_SUPPORTED}")


def is_built_in(name: str) -> bool:
    return name in _ANGLE_CONSTANTS


def _undeclared(name: str) -> Fault:
    return Fault(f"{shown(name)} is no qubit, register or integer here. Declare it first, or pass it in.")
