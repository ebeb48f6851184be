"""The content of a file, as bytes, as text and as lines without comments."""

from __future__ import annotations

import copy
import functools
import re

from ge_export.support.text import decode_text

_PLAIN = {
    **dict.fromkeys(map(ord, "\u2010\u2011\u2013\u2212\uff0d"), "-"),
    **dict.fromkeys(map(ord, "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\u2018\u2019"), "'"),
    **dict.fromkeys(map(ord, "\u201c\u201d"), '"'),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"), None),
    **{0xFF10 + digit: str(digit) for digit in range(10)},
}
# A spreadsheet's #N/A or #REF! is a bad entry, and must not hide the rest of its row.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]{3,6}[!?])")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*+[mK]")
# GAP wraps a long line anywhere, even inside a number. Two backslashes end a row in LaTeX.
_WRAPPED_LINE = re.compile(r"^((?![ \t]*+(?:[#%]|//)).*+)(?<=[^\\]\\)\n", re.MULTILINE)
# How PARI, Mathematica and IPython label a result. PARI's `%1 =` must not pass for a comment.
_RESULT_LABEL = re.compile(r"\A\s*+(?:%\d++ *+= *+(?=\[|Mat\()|Out\[\d++\](?://\w++)?[=:] *+)")


def plain_characters(text: str) -> str:
    """Undo what word processors and web pages do to minus signs, spaces and quotes."""
    return text if text.isascii() else text.translate(_PLAIN)


class Content:
    def __init__(self, data: bytes) -> None:
        self.data = data

    @functools.cached_property
    def text(self) -> str:
        """All of the text, comments included."""
        text = plain_characters(_TERMINAL_COLOUR.sub("", decode_text(self.data))).rstrip("\x1a")
        return _WRAPPED_LINE.sub(lambda line: line[1][:-1], text) if "\\\n" in text else text

    @functools.cached_property
    def whole_lines(self) -> list[str]:
        """The lines that are neither blank nor comments."""
        lines = (_RESULT_LABEL.sub("", line) for line in self.text.split("\n"))
        return [line for line in lines if not _is_skipped(line.lstrip())]

    @functools.cached_property
    def lines(self) -> list[str]:
        """The same, without `#` comments at their ends."""
        return [_COMMENT.split(line, maxsplit=1)[0] if "#" in line else line for line in self.whole_lines]

    @property
    def body(self) -> str:
        return "\n".join(self.lines)

    def rewritten(self, body: str) -> Content:
        """A copy with other `lines`, and the same `text`."""
        other = copy.copy(self)
        other.lines = [line for line in body.split("\n") if line.strip()]
        return other


def _is_skipped(line: str) -> bool:
    return not line or line.startswith(("%", "//", "```")) or bool(_COMMENT.match(line))
