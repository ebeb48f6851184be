"""Evaluates expressions to IR integers, angles, qubits and registers."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, PastLimit, check_limit
from ge_export.formats.readers.source.scope import Angle, Controls, Definition, Number, Scope, Value
from ge_export.formats.readers.source.syntax import Expression, Return, Term
from ge_export.ir import Int, Qubit, Register, less, maximum, minimum, same, variable
from ge_export.ir.expr import Apply, apply


def _differ(left: Int, right: Int) -> Int:
    return less(left, right) + less(right, left)


def _power(base: Int, exponent: Int) -> Int:
    if not same(base, 2):
        raise Fault("found a power of another base than 2. Supported: powers of 2.")
    return apply("shift", 1, exponent)


Operator = Callable[..., Int]
_OPERATORS: Mapping[str, Operator] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": lambda a, b: apply("div", a, b),
    "%": lambda a, b: apply("mod", a, b),
    "**": _power,
    "<<": lambda a, b: apply("shift", a, b),
    "<": less,
    ">": lambda a, b: less(b, a),
    "<=": lambda a, b: 1 - less(b, a),
    ">=": lambda a, b: 1 - less(a, b),
    "!=": _differ,
    "==": lambda a, b: 1 - _differ(a, b),
    "&&": lambda a, b: _differ(a, 0) * _differ(b, 0),
    "||": lambda a, b: maximum(_differ(a, 0), _differ(b, 0)),
    "?": lambda truth, a, b: b + (a - b) * truth,
}
# How many times the result holds each operand, where that is more than once.
_COPIES = {"!=": 2, "==": 2, "&&": 2, "||": 2, "?": 2}
_TRUTHS = ("<", ">", "<=", ">=", "!=", "==", "&&", "||")
_A, _B = variable("a"), variable("b")
_KNOWN_FORMULAS: Sequence[tuple[Int, Operator]] = (
    (_B + (_A - _B) * less(_A, _B), minimum),
    (_A + (_B - _A) * less(_A, _B), maximum),
)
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
    """`source_size` gives the characters read so far. Work beyond them is limited."""

    def __init__(self, source_size: Callable[[], int], functions: Mapping[str, Operator]) -> None:
        self.globals = Scope()
        self.spent = 0
        self._source_size = source_size
        self.functions = functions
        self._recognised: dict[str, Operator] = {}

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > limits.EXPANSION_STEPS:
            extra = self.spent - self._source_size()
            check_limit(extra, limits.EXPANSION_STEPS, "the number of steps to expand the definitions")

    def value(self, expression: Expression, scope: Scope) -> Value:
        if (known := scope.values.get(expression)) is not None:
            return known
        result: object
        match expression:
            case str():
                result = self._look_up(expression, scope)
            case Term("index", (name, index)):
                if not isinstance(register := self.value(name, scope), Register):
                    raise Fault(f"{shown(name)} is given an index. Only qubit registers take one.")
                result = Qubit(register.name, self.integer(index, scope))
            case _:
                result = self._number(expression, scope, 0)
                _check_value(result.value, 0)
                self.spend(result.size)
        scope.values[expression] = result
        return result

    def integer(self, expression: Expression, scope: Scope) -> Int:
        if not isinstance(result := self.value(expression, scope), Number):
            raise Fault(f"found qubits or bits where an integer belongs. {_SUPPORTED}")
        return result.value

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
            case Term("slice", (name, first, last)) if isinstance(array := self.value(name, scope), Register):
                start = self.integer(first, scope)
                if isinstance(length := self.integer(last, scope) - start + 1, int) and length > 0:
                    self.spend(length)
                    return [Qubit(array.name, start + at) for at in range(length)]
            case str() if isinstance(array := self.value(expression, scope), Register):
                return self.qubits(Term("slice", (expression, 0, array.size - 1)), scope)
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

    def recognise(self, function: Definition) -> None:
        """Check a function. A minimum or maximum becomes the IR's own, which holds each operand once."""
        names = [chr(ord("a") + at) for at in range(len(function.head.parameters))]
        formula = self._inline(function, [Number(variable(name)) for name in names], 0).value
        for known, operation in _KNOWN_FORMULAS:
            if len(names) == 2 and same(formula, known):
                self._recognised[function.head.name] = operation

    def _look_up(self, name: str, scope: Scope) -> Value:
        meaning = scope.find(name)
        if meaning is None or isinstance(meaning, Definition):
            raise Fault(f"{shown(name)} is no qubit, register or integer here. Declare it, or pass it in.")
        return meaning

    def _number(self, expression: Expression, scope: Scope, depth: int) -> Number:
        if isinstance(expression, int):
            return Number(_check_integer(expression))
        if isinstance(expression, str):
            if not isinstance(meaning := self._look_up(expression, scope), Number):
                raise Fault(f"{shown(expression)} is not an integer. {_SUPPORTED}")
            return meaning
        check_limit(depth, limits.EXPRESSION_DEPTH, "the depth of this expression")
        symbol, operands = expression
        if symbol == "?" and not _is_truth(operands[0]):
            raise Fault("the condition before '?' is not a comparison. Write one there.")
        function: Operator | Definition | None = _OPERATORS.get(symbol)
        if symbol == "call":
            function, operands = self._function(operands[0], len(operands) - 1, scope), operands[1:]
        if function is None:
            raise Fault(f"found an expression of the kind '{symbol}' in place of an integer. {_SUPPORTED}")
        numbers, size = [], 1
        for operand in operands:
            numbers.append(self._number(operand, scope, depth + 1))
            size += numbers[-1].size * _COPIES.get(symbol, 1)
            check_limit(size, limits.EXPRESSION_SIZE, "the size of this expression")
        if isinstance(function, Definition):
            inlined = self._inline(function, numbers, depth + 1)
            return Number(inlined.value, inlined.size + size)
        try:
            result = function(*[number.value for number in numbers])
        except ZeroDivisionError:
            raise Fault("this expression divides by zero. Correct it.") from None
        except OverflowError:
            raise PastLimit("a power of 2 is a fraction, or past the limit of 2^61.") from None
        return Number(_check_integer(result) if isinstance(result, int) else result, size)

    def _function(self, name: Expression, arguments: int, scope: Scope) -> Operator | Definition:
        meaning = scope.find(name) if isinstance(name, str) else None
        if meaning is None and name in self.functions and arguments == 2:
            return self.functions[str(name)]
        if (
            isinstance(meaning, Definition)
            and meaning.head.returns
            and arguments == len(meaning.head.parameters)
        ):
            return self._recognised.get(meaning.head.name, meaning)
        raise Fault(f"{shown(name)} is no earlier integer function of {arguments} arguments. {_SUPPORTED}")

    def _inline(self, function: Definition, arguments: Sequence[Number], depth: int) -> Number:
        match function.body:
            case [only] if isinstance(only.head, Return):
                scope = Scope(self.globals)
                for parameter, argument in zip(function.head.parameters, arguments, strict=True):
                    scope.bind(parameter.name, argument, may_hide=True)
                result = self._number(only.head.value, scope, depth)
                self.spend(1 + len(arguments) + (0 if depth else result.size))
                return result
        raise Fault("this function does more than return a value. Supported: a single return statement.")


def is_built_in(name: str) -> bool:
    return name in _ANGLE_CONSTANTS


def _is_truth(expression: Expression) -> bool:
    return isinstance(expression, Term) and expression.operator in _TRUTHS


def _check_integer(value: int) -> int:
    if abs(value) > limits.INTEGER:
        raise PastLimit("an integer is past the limit of 2^61.")
    return value


def _check_value(value: Int, depth: int) -> None:
    check_limit(depth, limits.EXPRESSION_DEPTH, "the depth of this expression")
    _check_integer(value if isinstance(value, int) else value.constant)
    for atom, weight in () if isinstance(value, int) else value.terms:
        _check_integer(weight)
        if isinstance(atom, Apply):
            _check_value(atom.left, depth + 1)
            _check_value(atom.right, depth + 1)
