"""Converts the syntax trees of the openqasm3 package to our statements, refusing all that we cannot run."""

import re
from dataclasses import dataclass
from typing import Any

from ge_export.errors import shown
from ge_export.readers import limits
from ge_export.readers.faults import Fault, check_limit
from ge_export.readers.qasm.grammar import Grammar
from ge_export.readers.syntax import (
    OPENS_BLOCK,
    Continuation,
    Declare,
    Define,
    Expression,
    For,
    Head,
    Invoke,
    Let,
    Parameter,
    Return,
    Term,
    When,
)

_KEYWORD = re.compile(r"(else|return)\b\s*", re.ASCII)
_OPERATORS = {"+", "-", "*", "/", "%", "**", "<<", "<", ">", "<=", ">=", "==", "!=", "&&", "||"}
_STATEMENTS = "Supported: registers, gates, gate, def, for, if, const int and final measurements."
_EXPRESSIONS = "Supported: int, single indices, + - * / %, powers of 2, comparisons and integer functions."


@dataclass(frozen=True)
class Version(Head):
    number: str


@dataclass(frozen=True)
class Include(Head):
    name: str


@dataclass(frozen=True)
class Measure(Head):
    qubits: Expression
    bits: Expression


def parse_statement(grammar: Grammar, text: str, end: str) -> tuple[Head, ...]:
    """The package takes `else` and `return` only in their context, so those words are split off first."""
    keyword = _KEYWORD.match(text)
    word, rest = (keyword[1], text[keyword.end() :]) if keyword else ("", text)
    if end == "}":
        raise Fault(f"{shown(text)} is not finished. End it with ';'.")
    heads: list[Head] = [Continuation(When)] if word == "else" else []
    if (word, rest, end) != ("else", "", "{"):
        program, numbers = grammar.parse(rest + (" {}" if end == "{" else ";"))
        converter = _Converter(text, numbers)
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


class _Converter:
    def __init__(self, text: str, numbers: list[int] | None) -> None:
        self._text = text
        self._numbers = numbers

    def unsupported(self, supported: str = _STATEMENTS) -> Fault:
        return Fault(f"{shown(self._text)} is not supported. {supported}")

    def heads(self, node: Any) -> list[Head]:
        """A statement, and then the one that it governs without braces."""
        if getattr(node, "annotations", None):
            raise self.unsupported()
        head, body = self._head(node), getattr(node, "block", None) or getattr(node, "if_block", ())
        return [head, *(inner for statement in body for inner in self.heads(statement))]

    def _head(self, node: Any) -> Head:
        match _kind(node):
            case "QuantumGate" if node.qubits and node.duration is None:
                return self._gate(node)
            case "QuantumBarrier":
                return Invoke("barrier", self._all(node.qubits), as_gate=True)
            case "ExpressionStatement" if _kind(node.expression) == "FunctionCall":
                return Invoke(node.expression.name.name, self._all(node.expression.arguments))
            case "ForInLoop" if _kind(span := node.set_declaration) == "RangeDefinition":
                self._check_int(node.type)
                step = 1 if span.step is None else self.expression(span.step)
                return For(node.identifier.name, self.expression(span.start), step, self.expression(span.end))
            case "BranchingStatement" if not node.else_block:
                return When(self.expression(node.condition))
            case "ConstantDeclaration":
                self._check_int(node.type)
                return Let(node.identifier.name, self.expression(node.init_expression))
            case "QubitDeclaration":
                return Declare(node.qubit.name, self._size(node))
            case "ClassicalDeclaration" if _kind(node.type) == "BitType" and node.init_expression is None:
                return Declare(node.identifier.name, self._size(node.type), quantum=False)
            case "QuantumMeasurementStatement" if _kind(node.measure) == "QuantumMeasurement" and node.target:
                return Measure(self.expression(node.measure.qubit), self.expression(node.target))
            case "QuantumGateDefinition" if not node.arguments:
                qubits = tuple(Parameter(qubit.name, "qubit") for qubit in node.qubits)
                return Define(node.name.name, qubits, is_gate=True)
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

    def _gate(self, node: Any) -> Invoke:
        if node.arguments:
            raise self.unsupported("Supported: gates without angles, made of x, cx, ccx, swap and cswap.")
        inverse, controls = False, ()  # type: bool, tuple[bool, ...]
        for modifier in node.modifiers:
            name = modifier.modifier.name
            count = 1 if modifier.argument is None else self.expression(modifier.argument)
            if name == "pow" or count not in (1, 2):
                raise self.unsupported(
                    "Supported modifiers: inv, and ctrl and negctrl for one or two qubits."
                )
            inverse ^= name == "inv"
            controls += () if name == "inv" else (name == "ctrl",) * (1 if count == 1 else 2)
        return Invoke(node.name.name, self._all(node.qubits), inverse, controls, as_gate=True)

    def _parameter(self, node: Any) -> Parameter:
        if _kind(node) == "QuantumArgument":
            return Parameter(node.name.name, "qubit" if node.size is None else "register", self._size(node))
        self._check_int(node.type)
        return Parameter(node.name.name, "integer")

    def _size(self, node: Any) -> Expression | None:
        return None if node.size is None else self.expression(node.size)

    def _check_int(self, node: Any) -> None:
        if _kind(node) != "IntType" or self._size(node) not in (None, 64):
            raise self.unsupported("The supported types of numbers are int and int[64].")

    def _all(self, nodes: Any, depth: int = 0) -> tuple[Expression, ...]:
        check_limit(depth, limits.EXPRESSION_DEPTH, "the depth of this expression")
        return tuple([self.expression(node, depth + 1) for node in nodes])

    def expression(self, node: Any, depth: int = 0) -> Expression:
        match _kind(node):
            case "Identifier":
                return node.name
            case "IntegerLiteral":
                return node.value if self._numbers is None else self._numbers[node.value]
            case "IndexedIdentifier" if not node.indices:
                return node.name.name
            case "IndexedIdentifier" if len(node.indices) == 1 and _is_single(node.indices[0]):
                return Term("index", (node.name.name, self.expression(node.indices[0][0], depth + 1)))
            case "BinaryExpression" if node.op.name in _OPERATORS:
                return Term(node.op.name, self._all((node.lhs, node.rhs), depth))
            case "IndexExpression" if _kind(node.collection) == "Identifier" and _is_single(node.index):
                return Term("index", self._all((node.collection, node.index[0]), depth))
            case "UnaryExpression" if node.op.name in ("-", "!"):
                return Term("-" if node.op.name == "-" else "==", (0, *self._all([node.expression], depth)))
            case "FunctionCall":
                return Term("call", self._all((node.name, *node.arguments), depth))
            case "BooleanLiteral":
                return int(node.value)
            case "Cast":
                self._check_int(node.type)
                return self._all([node.argument], depth)[0]
        raise self.unsupported(_EXPRESSIONS)


def _is_single(index: object) -> bool:
    return isinstance(index, list) and len(index) == 1
