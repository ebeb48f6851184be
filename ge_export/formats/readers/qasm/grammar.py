"""Parses single statements with the openqasm3 package.

That takes milliseconds a statement, so statements that differ only in their integers share one syntax tree.
"""

import re
from typing import Any

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, PastLimit, check_limit

_NUMBER = re.compile(r"(?<![\w.])(?<![0-9.][eE][-+])([0-9]+)(?![\w.])")
_REAL = re.compile(r"(?<![\w.])(?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=[eE]))(?:[eE][-+]?[0-9]+)?")
_LONG_NUMBER = re.compile(r"[0-9]{100}")
_OTHER_LITERAL = re.compile(r"""["'.#]|(?<!\w)[0-9]|^OPENQASM""")
# Full-context prediction is many times slower, so only short statements get that second try.
_RETRY_CHARACTERS = 200


class Grammar:
    def __init__(self) -> None:
        self._programs: dict[str, Any] = {}
        self._characters = 0

    def parse(self, text: str) -> tuple[Any, list[int] | None]:
        """Return the syntax tree, and perhaps a list in which its literals n and $n are to be looked up."""
        check_limit(len(text), limits.STATEMENT_CHARACTERS, "the length of this statement")
        if _LONG_NUMBER.search(text):
            raise PastLimit("an integer is past the limit of 2^61.")
        parts = _NUMBER.split(text)
        between = parts[::2]
        if _OTHER_LITERAL.search(_REAL.sub("", " ".join(between))):
            shape, numbers = text, None
        else:
            shape = between[0] + "".join([f"{at}{part}" for at, part in enumerate(between[1:], 1)])
            numbers = [0, *map(int, parts[1::2])]
        if shape not in self._programs:
            self._characters += len(shape)
            check_limit(
                self._characters, limits.OPENQASM3_CHARACTERS, "the length of all distinct statements"
            )
            _check_depth(shape)
            self._programs[shape] = _parse(shape, quickly=True)
            if self._programs[shape] is None and len(shape) <= _RETRY_CHARACTERS:
                self._programs[shape] = _parse(shape, quickly=False)
        if self._programs[shape] is None:
            raise Fault(f"{shown(text)} is not valid OpenQASM, or not supported. Check its syntax.")
        return self._programs[shape], numbers


def _check_depth(text: str) -> None:
    """The package would take seconds to reach Python's own limit."""
    signs = max(map(len, re.findall(r"[-!~]+", "".join(text.split()))), default=0)
    check_limit(signs, limits.EXPRESSION_DEPTH, "the depth of this expression")
    depth = 0
    for bracket in re.findall(r"[][()]", text):
        depth += 1 if bracket in "([" else -1
        check_limit(depth, limits.EXPRESSION_DEPTH, "the depth of this expression")


def _parse(text: str, *, quickly: bool) -> Any:
    """The syntax tree, or None for a syntax error."""
    from antlr4 import CommonTokenStream, InputStream, PredictionMode
    from antlr4.error.ErrorListener import ErrorListener
    from antlr4.error.ErrorStrategy import BailErrorStrategy
    from openqasm3.parser import QASMNodeVisitor, qasm3Lexer, qasm3Parser

    class Strict(ErrorListener):
        def syntaxError(self, *_details: object) -> None:
            raise SyntaxError  # Left alone, the lexer drops characters that it does not know.

    lexer = qasm3Lexer(InputStream(text))
    parser = qasm3Parser(CommonTokenStream(lexer))
    for recognizer in (lexer, parser):
        recognizer.removeErrorListeners()
        recognizer.addErrorListener(Strict())
    parser._errHandler = BailErrorStrategy()
    parser._interp.predictionMode = PredictionMode.SLL if quickly else PredictionMode.LL
    try:
        return QASMNodeVisitor().visitProgram(parser.program())
    except RecursionError:
        raise PastLimit(f"this expression is deeper than the limit of {limits.EXPRESSION_DEPTH}.") from None
    except Exception:  # The package raises many kinds on bad input.
        return None
