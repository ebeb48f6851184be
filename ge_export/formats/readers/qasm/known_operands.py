"""A shortcut for a large field's arithmetic, where a few operands recur in a million different gates."""

import re

from ge_export.formats.readers.gates.library import PLAIN
from ge_export.formats.readers.source.syntax import Expression, Head, Invoke

_OPERAND = re.compile(r"\w{1,100}\[[\w +*-]{1,100}\]", re.ASCII)


class KnownOperands:
    """Remembers the operands of plain gates that the grammar has accepted, by their text."""

    def __init__(self) -> None:
        self._expressions: dict[str, Expression] = {}

    def gate(self, text: str) -> Invoke | None:
        """The statement, if it is a plain gate on operands that are all known."""
        name, _, operands = text.partition(" ")
        if name not in PLAIN:
            return None
        try:
            return Invoke(
                name, tuple([self._expressions[each] for each in operands.split(", ")]), as_gate=True
            )
        except KeyError:
            return None

    def learn(self, text: str, head: Head) -> None:
        name, _, rest = text.partition(" ")
        operands = rest.split(", ")
        if name in PLAIN and isinstance(head, Invoke) and all(map(_OPERAND.fullmatch, operands)):
            self._expressions.update(zip(operands, head.arguments, strict=True))
