"""Q# tokens and expressions."""

import re
from collections.abc import Callable
from typing import TypeVar

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, check_limit
from ge_export.formats.readers.source.syntax import Expression, Term

T = TypeVar("T")

SUPPORTED = (
    "Supported: operation, for, if, within, let, calls, gates, M, MResetZ, Reset and integer arithmetic."
)

# `<-` is one token in Q#, and a word may hold digits, so neither is taken apart.
_TOKEN = re.compile(r'\w+|\$?"(?:[^"\\]|\\.)*+"|\.{2,}|<<<|<-|[<>=!]=|[^ \t\n]')
_INTEGER = re.compile(r"[0-9][0-9_]{0,40}|0x[0-9a-fA-F]{1,40}|0b[01]{1,80}")
# The expressions in an interpolated string are evaluated, so they could apply gates.
_HARMLESS_TEXT = re.compile(r'".*"|\$"(?:[^{}"]|\{\w+\}|\{Length\(\w+\)\})*+"')
_KEYWORDS = frozenset(
    """Adj Adjoint Controlled Ctl and apply as borrow elif else export fail false for function if import in is
    let mutable namespace not open operation or repeat return set true until use while within _""".split()  # noqa: SIM905
)
# Each operator has a binding power and the symbol of our syntax.
_INFIX = {
    "or": (1, "||"),
    "and": (2, "&&"),
    **{symbol: (3, symbol) for symbol in ("<", "<=", ">", ">=", "==", "!=")},
    "<<<": (4, "<<"),
    **{symbol: (5, symbol) for symbol in "+-"},
    **{symbol: (6, symbol) for symbol in "*/%"},
    "^": (8, "**"),
}
_PREFIX_POWER = 7
_LITERALS = {"false": 0, "true": 1, "Zero": 0, "One": 1}


class Tokens:
    """A cursor in one statement."""

    def __init__(self, text: str) -> None:
        check_limit(len(text), limits.STATEMENT_CHARACTERS, "the length of this statement")
        self._text = text
        self._tokens = ["", *reversed(_TOKEN.findall(text))]

    def unsupported(self, supported: str = SUPPORTED) -> Fault:
        return Fault(f"{shown(self._text)} is not supported. {supported}")

    def peek(self) -> str:
        """The next token, or "" at the end."""
        return self._tokens[-1]

    def is_last(self) -> bool:
        return len(self._tokens) == 2

    def accept(self, token: str) -> bool:
        return self._tokens[-1] == token and bool(self._tokens.pop())

    def expect(self, *tokens: str) -> None:
        if not all(map(self.accept, tokens)):
            raise self.unsupported()

    def name(self) -> str:
        if not self.peek().isidentifier() or self.peek() in _KEYWORDS:
            raise self.unsupported()
        return self._tokens.pop()

    def listed(self, item: Callable[[], T], close: str) -> tuple[T, ...]:
        items = []
        while not self.accept(close):
            items.append(item())
            if self.peek() != close:
                self.expect(",")
        return tuple(items)

    def expression(self, depth: int = 0) -> Expression:
        condition = self.operation(0, depth)
        if not self.accept("?"):
            return condition
        chosen = self.expression(depth + 1)
        self.expect("|")
        return Term("?", (condition, chosen, self.expression(depth + 1)))

    def operation(self, weakest: int = 0, depth: int = 0) -> Expression:
        """An expression with no conditional outside brackets, and no operator weaker than the given."""
        check_limit(depth, limits.EXPRESSION_DEPTH, "the depth of this expression")
        left = self._operand(depth + 1)
        while self.peek() in _INFIX and _INFIX[self.peek()][0] >= weakest:
            power, symbol = _INFIX[self._tokens.pop()]
            depth += 1
            left = Term(symbol, (left, self.operation(power + (symbol != "**"), depth)))
        return left

    def _operand(self, depth: int) -> Expression:
        token = self.peek()
        if token in ("-", "not"):
            self._tokens.pop()
            return Term("-" if token == "-" else "==", (0, self.operation(_PREFIX_POWER, depth)))
        if self.accept("("):
            items = self.listed(lambda: self.expression(depth), ")")
            return items[0] if len(items) == 1 else Term("tuple", items)
        if self.accept("["):
            return Term("array", self.listed(lambda: self.expression(depth), "]"))
        if token in _LITERALS:
            return _LITERALS[self._tokens.pop()]
        if _INTEGER.fullmatch(token):
            return int(self._tokens.pop().replace("_", ""), {"0x": 16, "0b": 2}.get(token[:2], 10))
        if token.endswith('"') and _HARMLESS_TEXT.fullmatch(self._tokens[-1]):
            self._tokens.pop()
            return Term("text", ())
        name = self.name()
        if self.accept("("):
            return Term("call", (name, *self.listed(lambda: self.expression(depth), ")")))
        if self.accept("["):
            index = self.expression(depth)
            last = self.operation(0, depth) if self.accept("..") else None
            self.expect("]")
            return Term("index", (name, index)) if last is None else Term("slice", (name, index, last))
        return name
