"""Parses single Q# statements."""

import re
from dataclasses import dataclass

from ge_export.readers.qsharp.expressions import Tokens
from ge_export.readers.syntax import (
    Conjugate,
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

MEASUREMENTS = ("MResetEachZ", "MeasureEachZ")

# The list holds every set bit of an input, which is more than a statement may otherwise hold.
_FOR_EACH = re.compile(r"for\s+(\w+)\s+in\s*\[((?:\s*+[0-9]{1,18}\s*+(?:,|(?=\])))++)\s*\]", re.ASCII)
# An alias, or a name from another library, could give a gate a new meaning.
_NAMESPACE = r"Std\.(?:Arrays|Canon|Convert|Core|Diagnostics|Intrinsic|Math|Measurement|ResourceEstimation)"
_ITEM = rf"{_NAMESPACE}\.(?:\w+|\*)"
_IMPORT = re.compile(rf"import\s+{_ITEM}(?:\s*,\s*{_ITEM})*|open\s+{_NAMESPACE}", re.ASCII)


@dataclass(frozen=True)
class ForEach(Head):
    variable: str
    values: tuple[int, ...]


class Import(Head):
    pass


@dataclass(frozen=True)
class Export(Head):
    names: tuple[str, ...]


def parse_statement(text: str, end: str) -> tuple[Head, ...]:
    if end == "{" and (each := _FOR_EACH.fullmatch(text)):
        return (ForEach(each[1], tuple(map(int, each[2].replace(",", " ").split()))),)
    if end == ";" and _IMPORT.fullmatch(text):
        return (Import(),)
    tokens = Tokens(text)
    heads = _block_heads(tokens) if end == "{" else (_simple(tokens, end),)
    if tokens.peek():
        raise tokens.unsupported()
    return heads


def _block_heads(tokens: Tokens) -> tuple[Head, ...]:
    if tokens.accept("for"):
        variable = "_" if tokens.accept("_") else tokens.name()
        tokens.expect("in")
        first = tokens.operation()
        tokens.expect("..")
        second = tokens.operation()
        step, last = (second, tokens.operation()) if tokens.accept("..") else (1, second)
        return (For(variable, first, step, last),)
    if tokens.accept("if"):
        return (When(tokens.expression()),)
    if tokens.accept("elif"):
        return (Continuation(When), When(tokens.expression()))
    if tokens.accept("else"):
        return (Continuation(When),)
    if tokens.accept("within"):
        return (Conjugate(),)
    if tokens.accept("apply"):
        return (Continuation(Conjugate),)
    return (_operation(tokens),)


def _operation(tokens: Tokens) -> Define:
    if is_entry_point := tokens.accept("@"):
        tokens.expect("EntryPoint", "(", ")")
    tokens.expect("operation")
    name = tokens.name()
    if is_entry_point and name != "Main":
        raise tokens.unsupported("The entry point is Main.")
    tokens.expect("(")
    parameters = tokens.listed(lambda: _parameter(tokens), ")")
    tokens.expect(":", *(("Result", "[", "]") if name == "Main" else ("Unit",)))
    more = tokens.accept("is")
    while more:
        tokens.expect("Adj" if tokens.peek() == "Adj" else "Ctl")
        more = tokens.accept("+")
    return Define(name, parameters)


def _parameter(tokens: Tokens) -> Parameter:
    name = tokens.name()
    tokens.expect(":")
    if tokens.accept("Int"):
        return Parameter(name, "integer")
    tokens.expect("Qubit")
    if not tokens.accept("["):
        return Parameter(name, "qubit")
    tokens.expect("]")
    return Parameter(name, "register")


def _simple(tokens: Tokens, end: str) -> Head:
    if tokens.peek() in ("import", "open"):
        raise tokens.unsupported("Supported: imports from the common Std namespaces, without 'as'.")
    if tokens.accept("return") or (end == "}" and tokens.peek() in MEASUREMENTS):
        return Return(tokens.expression())
    if end == ";" and tokens.accept("export"):
        names = [tokens.name()]
        while tokens.accept(","):
            names.append(tokens.name())
        return Export(tuple(names))
    if end == ";" and tokens.accept("let"):
        name = tokens.name()
        tokens.expect("=")
        return Let(name, tokens.expression())
    if end == ";" and tokens.accept("use"):
        name = tokens.name()
        tokens.expect("=")
        match tokens.expression():
            case Term("call", ("Qubit",)):
                return Declare(name, None)
            case Term("index", ("Qubit", size)):
                return Declare(name, size)
        raise tokens.unsupported()
    return _call(tokens)


def _call(tokens: Tokens) -> Invoke:
    inverse, levels = False, 0
    while tokens.peek() in ("Adjoint", "Controlled"):
        inverse ^= tokens.accept("Adjoint")
        levels += tokens.accept("Controlled")
    name = tokens.name()
    tokens.expect("(")
    arguments = tokens.listed(tokens.expression, ")")
    controls: tuple[Expression, ...] = ()
    for _ in range(levels):
        match arguments:
            case (Term("array", qubits), Term("tuple", inner)):
                controls, arguments = controls + qubits, inner
            case (Term("array", qubits), only):
                controls, arguments = controls + qubits, (only,)
            case _:
                raise tokens.unsupported("List the controls, as in Controlled X([a, b], c).")
    return Invoke(name, controls + arguments, inverse, (True,) * len(controls))
