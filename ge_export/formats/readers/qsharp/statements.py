"""Parses single Q# statements."""

import re
from dataclasses import dataclass

from ge_export.formats.readers.qsharp.expressions import Tokens
from ge_export.formats.readers.qsharp.standard import MEASUREMENTS
from ge_export.formats.readers.source.syntax import (
    Conjugate,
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
    Specialisation,
    Term,
    When,
)

_OUTCOME = "the outcome"
"""Stands for a measurement inside a condition. No file can declare this name."""
_GENERATORS = {
    "adjoint": ("auto", "self", "invert"),
    "controlled": ("auto", "distribute"),
    "controlled adjoint": ("auto", "self", "invert", "distribute"),
}

# Main loops over the set bits of its input. That array may pass the limit on the length of a statement.
_FOR_EACH = re.compile(r"for\s+(\w+)\s+in\s*\[((?:\s*+[0-9]{1,18}\s*+(?:,|(?=\])))++)\s*\]", re.ASCII)
# An alias, or a name from another library, could give a gate a new meaning.
_NAMESPACE = r"Std\.(?:Arrays|Canon|Convert|Core|Diagnostics|Intrinsic|Math|Measurement|ResourceEstimation)"
_ITEM = rf"{_NAMESPACE}\.(?:\w+|\*)"
_IMPORT = re.compile(rf"import\s+{_ITEM}(?:\s*,\s*{_ITEM})*|open\s+{_NAMESPACE}", re.ASCII)


@dataclass(frozen=True)
class ForEach(Head):
    variable: str
    values: tuple[int, ...]


@dataclass(frozen=True)
class Import(Head):
    items: tuple[str, ...]
    """Such as "Std.Math.MinI" or "Std.Math.*"."""


@dataclass(frozen=True)
class Export(Head):
    names: tuple[str, ...]


def parse_statement(text: str, end: str) -> tuple[Head, ...]:
    if end == "{" and (each := _FOR_EACH.fullmatch(text)):
        return (ForEach(each[1], tuple(map(int, each[2].replace(",", " ").split()))),)
    if end == ";" and _IMPORT.fullmatch(text):
        items = re.findall(r"Std[\w.*]+", text)
        return (Import(tuple(items) if text.startswith("import") else (f"{items[0]}.*",)),)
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
        return (_when(tokens.expression()),)
    if tokens.accept("elif"):
        return (Continuation(When), _when(tokens.expression()))
    if tokens.accept("else"):
        return (Continuation(When),)
    if tokens.accept("within"):
        return (Conjugate(),)
    if tokens.accept("apply"):
        return (Continuation(Conjugate),)
    if tokens.peek() in ("body", "adjoint", "controlled"):
        return (_written_specialisation(tokens),)
    return (_operation(tokens),)


def _when(condition: Expression) -> When:
    match condition:
        case Term("==" | "!=" as symbol, (left, right)):
            for measured, other in ((left, right), (right, left)):
                if measurement := _measurement(measured, _OUTCOME):
                    return When(Term(symbol, (_OUTCOME, other)), measurement)
    return When(condition)


def _measurement(expression: Expression, name: str) -> Measure | None:
    match expression:
        case Term("call", (str(function), qubit)) if function in MEASUREMENTS:
            return Measure(qubit, name, declares=True, resets=MEASUREMENTS[function])
    return None


def _specialisation_kind(tokens: Tokens) -> str:
    if tokens.accept("body"):
        return "body"
    if tokens.accept("adjoint"):
        return "adjoint"
    tokens.expect("controlled")
    return "controlled adjoint" if tokens.accept("adjoint") else "controlled"


def _written_specialisation(tokens: Tokens) -> Specialisation:
    kind = _specialisation_kind(tokens)
    if kind.startswith("controlled"):
        tokens.expect("(")
        controls = tokens.name()
        tokens.expect(",", "...", ")")
        return Specialisation(kind, controls)
    tokens.expect(*(("(", "...", ")") if tokens.peek() == "(" else ("...",)))
    return Specialisation(kind)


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
    functors: list[str] = []
    while tokens.accept("+" if functors else "is"):
        functors.append("Adj" if tokens.peek() == "Adj" else "Ctl")
        tokens.expect(functors[-1])
    return Define(name, parameters, functors=frozenset(functors))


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
    if tokens.accept("return") or (end == "}" and (tokens.is_last() or tokens.peek().endswith("EachZ"))):
        return Return(tokens.expression())
    if end == ";" and tokens.peek() in ("adjoint", "controlled"):
        kind = _specialisation_kind(tokens)
        if (generator := tokens.name()) not in _GENERATORS[kind]:
            raise tokens.unsupported(f"Supported after '{kind}': {', '.join(_GENERATORS[kind])}.")
        return Specialisation(kind, generator=generator)
    if tokens.accept("Reset") or tokens.accept("ResetAll"):
        tokens.expect("(")
        qubits = tokens.expression()
        tokens.expect(")")
        return Reset(qubits)
    if end == ";" and tokens.accept("export"):
        names = [tokens.name()]
        while tokens.accept(","):
            names.append(tokens.name())
        return Export(tuple(names))
    if end == ";" and tokens.accept("let"):
        name = tokens.name()
        tokens.expect("=")
        value = tokens.expression()
        return _measurement(value, name) or Let(name, value)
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
    controls: list[Expression] = []
    for _ in range(levels):
        match arguments:
            case (array, Term("tuple", inner)):
                arguments = inner
            case (array, only):
                arguments = (only,)
            case _:
                raise tokens.unsupported("Give the controls first, as in Controlled SWAP([a], (b, c)).")
        controls.append(array)
    return Invoke(name, arguments, inverse, control_arrays=tuple(controls))
