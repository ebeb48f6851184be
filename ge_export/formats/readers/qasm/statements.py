"""Converts the syntax trees of the openqasm3 package to our statements, refusing all that we cannot run."""

import math
import re
from dataclasses import dataclass
from typing import Any

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, check_limit
from ge_export.formats.readers.gates.registers import NUMBERED
from ge_export.formats.readers.gates.rotations import unrounded
from ge_export.formats.readers.qasm.grammar import Grammar
from ge_export.formats.readers.source.syntax import (
    OPENS_BLOCK,
    Continuation,
    Declare,
    Define,
    Expression,
    For,
    Head,
    Invoke,
    Let,
    Measure,
    Parameter,
    Reset,
    Return,
    Term,
    When,
)

_KEYWORD = re.compile(r"(else|return)\b\s*", re.ASCII)
_OPERATORS = {"+", "-", "*", "/", "%", "**", "<<", "<", ">", "<=", ">=", "==", "!=", "&&", "||"}
_STATEMENTS = "Supported: registers, gates, gate, def, for, if, constants, let, measure and reset."
_EXPRESSIONS = "Supported: a[i], a[i:j], + - * / %, powers of 2, comparisons and integer functions."
PHYSICAL = f"${NUMBERED}"
"""Qubit $3 is parsed as index 3 of this name, which no file can declare."""

# Qiskit lists every qubit after `barrier`, which is more than a statement may otherwise hold.
_OPERAND = r"(?:\$([0-9]{1,18})|(\w+)\[([0-9]{1,18})\])"
_LONG_BARRIER = re.compile(rf"barrier\s+{_OPERAND}(?:\s*,\s*{_OPERAND})++", re.ASCII)
_NOT_VERSION_2 = re.compile(
    r"^(?:qubit|bit|const|def|for|else|return)\b|[@$!<%]|/\*|\*\*|(?<!=)=(?!=)|\[(?!\s*[0-9]+\s*\])|"
    r"^if\b(?!\s*\(\s*\w+\s*==\s*[0-9]+\s*\)\s*\w)"
)
# Names that are free in version 2. openqasm3 reads only version 3, so we give them a prefix.
_LATER_KEYWORDS = re.compile(
    r"\b(?=(?:angle|array|bit|bool|box|cal|complex|const|ctrl|def|delay|duration|end|float|im|in|input|int|"
    r"inv|let|output|pow|qubit|uint)\b)"
)
_PREFIX = "_version_2_"


@dataclass(frozen=True)
class Version(Head):
    number: str


@dataclass(frozen=True)
class Include(Head):
    name: str


def parse_statement(grammar: Grammar, text: str, end: str, version: int) -> tuple[Head, ...]:
    """The package takes `else` and `return` only in their context, so those words are split off first."""
    if version == 2 and _NOT_VERSION_2.search(text):
        raise Fault(f"{shown(text)} is not OpenQASM 2. Rewrite it, or begin the file with 'OPENQASM 3.0;'.")
    if end == ";" and _LONG_BARRIER.fullmatch(text):
        found = re.findall(_OPERAND, text)
        qubits = [
            Term("index", (name or PHYSICAL, int(physical or index))) for physical, name, index in found
        ]
        return (Invoke("barrier", tuple(qubits), as_gate=True),)
    keyword = _KEYWORD.match(text)
    word, rest = (keyword[1], text[keyword.end() :]) if keyword else ("", text)
    if end == "}":
        raise Fault(f"{shown(text)} is not finished. End it with ';'.")
    heads: list[Head] = [Continuation(When)] if word == "else" else []
    if (word, rest, end) != ("else", "", "{"):
        rest = _LATER_KEYWORDS.sub(_PREFIX, rest) if version == 2 and '"' not in rest else rest
        program, numbers = grammar.parse(rest + (" {}" if end == "{" else ";"))
        converter = _Converter(text, numbers, version)
        if program.version is not None and not word and not program.statements:
            return (Version(program.version),)
        if program.version is not None or len(program.statements) != 1:
            raise converter.unsupported()
        [node] = program.statements
        if word == "return" and _kind(node) == "ExpressionStatement" and not node.annotations:
            heads.append(Return(converter.expression(node.expression)))
        elif word != "return":
            heads += converter.heads(node)
    if not heads or (end == "{") != isinstance(heads[-1], OPENS_BLOCK):
        raise Fault(f"{shown(text)} is not supported. {_STATEMENTS}")
    return tuple(heads)


def _kind(node: object) -> str:
    return type(node).__name__


def _name(identifier: Any) -> str:
    return str(identifier.name).removeprefix(_PREFIX)


class _Converter:
    def __init__(self, text: str, numbers: list[int] | None, version: int) -> None:
        self._version = version
        self._text = text
        self._numbers = numbers

    def unsupported(self, supported: str = _STATEMENTS) -> Fault:
        return Fault(f"{shown(self._text)} is not supported. {supported}")

    def heads(self, node: Any) -> list[Head]:
        """A statement, and then the one that it governs without braces."""
        if getattr(node, "annotations", None):
            raise self.unsupported()
        head, body = self._head(node), getattr(node, "block", None) or getattr(node, "if_block", ())
        if isinstance(head, Declare) and hasattr(value := getattr(node, "init_expression", None), "qubit"):
            return [head, Measure(self.expression(value.qubit), head.name)]  # type: ignore[union-attr]
        return [head, *(inner for statement in body for inner in self.heads(statement))]

    def _head(self, node: Any) -> Head:
        match _kind(node):
            case "QuantumGate" if node.qubits and node.duration is None:
                return self._gate(node, _name(node.name), node.arguments)
            case "QuantumPhase" if not node.modifiers and not node.qubits:
                return self._gate(node, "gphase", [node.argument])
            case "QuantumReset":
                return Reset(self.expression(node.qubits))
            case "QuantumBarrier":
                return Invoke("barrier", self._all(node.qubits), as_gate=True)
            case "ExpressionStatement" if _kind(node.expression) == "FunctionCall":
                return Invoke(node.expression.name.name, self._all(node.expression.arguments))
            case "ForInLoop" if _kind(span := node.set_declaration) == "RangeDefinition":
                first, last = (self._typed(node.type, self.expression(end)) for end in (span.start, span.end))
                return For(node.identifier.name, first, self.expression(span.step) if span.step else 1, last)
            case "BranchingStatement" if not node.else_block:
                return When(self.expression(node.condition))
            case "QubitDeclaration":
                return Declare(_name(node.qubit), self._size(node))
            case "ClassicalDeclaration" | "IODeclaration" if _is_bit_declaration(node):
                return Declare(_name(node.identifier), self._size(node.type), quantum=False)
            case "ClassicalDeclaration" | "ConstantDeclaration" if node.init_expression:
                # We read no assignment, so a variable keeps its first value.
                value = self._typed(node.type, self.expression(node.init_expression))
                return Let(node.identifier.name, value, constant=_kind(node) == "ConstantDeclaration")
            case "AliasStatement":
                return Let(node.target.name, self.expression(node.value))
            case "QuantumMeasurementStatement" if _kind(node.measure) == "QuantumMeasurement":
                return Measure(
                    self.expression(node.measure.qubit), node.target and self.expression(node.target)
                )
            case "QuantumGateDefinition":
                angles = [Parameter(_name(angle), "angle") for angle in node.arguments]
                qubits = [Parameter(_name(qubit), "qubit") for qubit in node.qubits]
                return Define(_name(node.name), (*angles, *qubits), is_gate=True)
            case "SubroutineDefinition":
                parameters = tuple(map(self._parameter, node.arguments))
                if node.return_type is not None:
                    self._check_int(node.return_type)
                    if any(parameter.kind != "integer" for parameter in parameters):
                        raise self.unsupported("A function that returns a value takes only integers.")
                return Define(node.name.name, parameters, returns=node.return_type is not None)
            case "Include":
                return Include(node.filename)
        raise self.unsupported()

    def _gate(self, node: Any, name: str, arguments: Any) -> Invoke:
        inverse = False
        controls: tuple[bool, ...] = ()
        for modifier in node.modifiers:
            word = modifier.modifier.name
            count = 1 if modifier.argument is None else self.expression(modifier.argument)
            if word == "pow" or not isinstance(count, int) or not 1 <= count <= len(node.qubits):
                raise self.unsupported(
                    "Supported modifiers: inv, and ctrl and negctrl with a number of qubits."
                )
            if word == "inv":
                inverse = not inverse
            else:
                controls += (word == "ctrl",) * count
        angles = self._all(arguments)
        if self._version == 2:
            angles = tuple(map(_in_reals, angles))
        return Invoke(name, self._all(node.qubits), inverse, controls, as_gate=True, angles=angles)

    def _parameter(self, node: Any) -> Parameter:
        if _kind(node) == "QuantumArgument":
            return Parameter(node.name.name, "qubit" if node.size is None else "register", self._size(node))
        self._check_int(node.type)
        return Parameter(node.name.name, "integer")

    def _number(self, literal: int) -> int:
        return literal if self._numbers is None else self._numbers[literal]

    def _size(self, node: Any) -> Expression | None:
        return None if node.size is None else self.expression(node.size)

    def _check_int(self, node: Any) -> None:
        if _kind(node) not in ("IntType", "UintType") or self._size(node) not in (None, 64):
            raise self.unsupported(
                "Supported parameters: qubit, int and uint. Supported results: int and uint."
            )

    def _typed(self, node: Any, value: Expression) -> Expression:
        """The value, converted to the type."""
        match _kind(node):
            case "BoolType":
                return Term("!=", (value, 0))
            case "FloatType" if self._size(node) in (None, 64):
                return Term("angle", (value,))
            case "IntType" | "UintType" if isinstance(bits := self._size(node) or 64, int) and bits <= 64:
                is_signed = _kind(node) == "IntType"
                return value if is_signed and bits == 64 else Term("fit", (value, bits, int(is_signed)))
        raise self.unsupported("Supported types of numbers: bool, float, and int and uint of up to 64 bits.")

    def _all(self, nodes: Any, depth: int = 0) -> tuple[Expression, ...]:
        check_limit(depth, limits.EXPRESSION_DEPTH, "the depth of this expression")
        return tuple([self.expression(node, depth + 1) for node in nodes])

    def expression(self, node: Any, depth: int = 0) -> Expression:
        match _kind(node):
            case "Identifier" if node.name.startswith("$"):
                return Term("index", (PHYSICAL, self._number(int(node.name[1:]))))
            case "Identifier":
                return _name(node)
            case "IntegerLiteral":
                return self._number(node.value)
            case "FloatLiteral" if math.isfinite(node.value):
                return Term("real", unrounded(node.value).as_integer_ratio())
            case "IndexedIdentifier" if not node.indices:
                return self.expression(node.name)
            case "IndexedIdentifier" if len(node.indices) == 1:
                return self._indexed(node.name, node.indices[0], depth)
            case "BinaryExpression" if node.op.name in _OPERATORS:
                return Term(node.op.name, self._all((node.lhs, node.rhs), depth))
            case "IndexExpression" if _kind(node.collection) == "Identifier":
                return self._indexed(node.collection, node.index, depth)
            case "UnaryExpression" if node.op.name in ("-", "!"):
                return Term("-" if node.op.name == "-" else "==", (0, *self._all([node.expression], depth)))
            case "FunctionCall":
                return Term("call", self._all((node.name, *node.arguments), depth))
            case "BooleanLiteral":
                return int(node.value)
            case "Cast":
                return self._typed(node.type, self._all([node.argument], depth)[0])
        raise self.unsupported(_EXPRESSIONS)

    def _indexed(self, name: Any, indices: Any, depth: int) -> Term:
        if not isinstance(indices, list) or len(indices) != 1 or getattr(indices[0], "step", None):
            raise self.unsupported(_EXPRESSIONS)
        if _kind(index := indices[0]) == "RangeDefinition":
            return Term("slice", self._all((name, index.start, index.end), depth))
        return Term("index", self._all((name, index), depth))


def _in_reals(angle: Expression) -> Expression:
    """OpenQASM 2 has no division of integers."""
    if isinstance(angle, Term) and angle.operator != "real":
        return Term(angle.operator, tuple(map(_in_reals, angle.operands)))
    return Term("real", (angle, 1)) if isinstance(angle, int) else angle


def _is_bit_declaration(node: Any) -> bool:
    """A literal as the first value changes nothing, since we test and report only bits that were measured."""
    value = _kind(getattr(node, "init_expression", None))
    is_input = _kind(node) == "IODeclaration" and node.io_identifier.name == "input"
    return (
        _kind(node.type) == "BitType"
        and value.endswith(("NoneType", "Literal", "Measurement"))
        and not is_input
    )
