"""Cuts OpenQASM or Q# at semicolons and braces, and nests the statements that a language parses there."""

import re
from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, at_line, check_limit
from ge_export.formats.readers.record import Comments
from ge_export.formats.readers.scanner import LineReader, Scanner
from ge_export.formats.readers.source.syntax import Conjugate, Continuation, Head, Statement, When

_DELIMITERS = re.compile(r"""([;{}]|//|/\*|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|["'])""")
_BLANK = " \t\n"
_STRUCTURED = "of the statements that are not plain gates"


@dataclass
class OpenBlock:
    statements: list[Statement]
    depth: int
    awaiting: list[tuple[Statement, int]] = field(default_factory=list)
    """Statements that an `else` or `apply` could still continue, innermost last, with their depths."""


class SourceReader(LineReader):
    """`blocks[0]` collects the file's top level, and the rest are the braces now open."""

    has_block_comments: bool

    def __init__(self) -> None:
        self.blocks = [OpenBlock([], 0)]
        self.comments = Comments()
        self.characters = 0
        self._statements = 0
        self._parsed: dict[tuple[str, str], tuple[Head, ...]] = {}
        self._pending: list[str] = []
        self._pending_line = self._pending_size = 0
        self._comment_line = 0  # Where the block comment that we are in began.

    @abstractmethod
    def parse(self, text: str, end: str) -> tuple[Head, ...]:
        """Parse the text before a semicolon or brace. Each head is the whole body of the one before."""

    @abstractmethod
    def unconditional_scanner(self) -> Scanner | None:
        """The scanner, if plain gates at this point run once and unconditionally."""

    def scanner(self) -> Scanner | None:
        is_inside_statement = self._pending or self._comment_line or self.blocks[-1].awaiting
        return None if is_inside_statement else self.unconditional_scanner()

    def read(self, blocks: Iterable[bytes]) -> None:
        self.read_lines(blocks)
        self.comments.check_complete(self.line)
        if self._comment_line:
            raise Fault("this comment is never closed. End it with */.", self._comment_line)
        if self._pending:
            text = "".join(self._pending).strip(_BLANK)
            raise Fault(f"the file ends inside {shown(text)}. End a statement with ';'.", self._pending_line)
        if len(self.blocks) > 1:
            raise Fault("this block is never closed. End it with '}'.", self.blocks[0].statements[-1].line)

    def take_line(self, text: str) -> None:
        at = 0
        while True:
            if self._comment_line:
                if (close := text.find("*/", at)) < 0:
                    return
                at, self._comment_line = close + 2, 0
            found = _DELIMITERS.search(text, at)
            self._extend(text[at : found.start() if found else None])
            if found is None:
                return
            at, delimiter = found.end(), found[0]
            if delimiter in (";", "{", "}"):
                self._end_statement(("".join(self._pending).rstrip(_BLANK), delimiter))
                self._pending.clear()
            elif delimiter == "//":
                self.comments.see(text[at:], self.line)
                self._extend("\n")
                return
            elif delimiter == "/*" and self.has_block_comments:
                self._comment_line = self.line
                self._extend(" ")
            elif len(delimiter) == 1:
                raise Fault("this string is not closed. End it on the same line.", self.line)
            else:
                self._extend(delimiter)

    def _extend(self, text: str) -> None:
        if not self._pending:
            text, self._pending_line, self._pending_size = text.lstrip(_BLANK), self.line, 0
        if text:
            self._pending.append(text)
            self._pending_size += len(text)
            with at_line(self._pending_line):
                check_limit(self._pending_size, limits.LINE_BYTES, "the length of this statement")
                check_limit(len(self._pending), limits.STATEMENTS, "the number of lines in this statement")

    def _end_statement(self, key: tuple[str, str]) -> None:
        text, end = key
        self.characters += len(text)
        with at_line(self._pending_line):
            if key != ("", "}"):
                self._statements += 1
                check_limit(self._statements, limits.STATEMENTS, f"the number {_STRUCTURED}")
                check_limit(self.characters, limits.STRUCTURED_CHARACTERS, f"the length {_STRUCTURED}")
                if key not in self._parsed:
                    self._parsed[key] = self.parse(*key)
                self._place(self._parsed[key], end == "{")
            if end == "}":
                if len(self.blocks) == 1:
                    raise Fault("this '}' closes no block. Remove it.", self.line)
                self.blocks.pop()

    def _place(self, heads: tuple[Head, ...], opens: bool) -> None:
        block = self.blocks[-1]
        siblings, depth = block.statements, block.depth
        if not (heads and isinstance(heads[0], Continuation)):
            block.awaiting.clear()
        for position, head in enumerate(heads, 1):
            inner: list[Statement] = []
            if isinstance(head, Continuation):
                if not block.awaiting or not isinstance(block.awaiting[-1][0].head, head.of):
                    raise Fault("found 'else' without 'if', or 'apply' without 'within'. Remove it.")
                statement, depth = block.awaiting.pop()
                statement.second = inner
            else:
                has_body = opens or position < len(heads)
                siblings.append(Statement(self._pending_line, head, inner if has_body else ()))
                if isinstance(head, When | Conjugate):
                    block.awaiting.append((siblings[-1], depth))
                if not has_body:
                    return
            siblings, depth = inner, depth + 1
            check_limit(depth, limits.NESTING, "the depth of nested blocks")
        if opens:
            self.blocks.append(OpenBlock(siblings, depth))
