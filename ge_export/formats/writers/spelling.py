"""Statements for each kind of gate, made from the gate table. They hold {0}, {1} and {2} for the qubits."""

from collections.abc import Callable, Mapping, Sequence

from ge_export.ir import GateKind


def templates(
    native: Callable[[GateKind, Sequence[str]], str | None], special: Mapping[GateKind, str]
) -> dict[GateKind, str]:
    """A template for every kind: its `special` one, else its `native` one, else those of its parts.

    `native` gets a kind and its operands, and returns None if the language has no such gate.
    """

    def spell(kind: GateKind) -> str:
        operands = [f"{{{at}}}" for at in range(kind.arity)]
        if text := special.get(kind) or native(kind, operands):
            return text
        if not kind.info.made_of:
            raise NotImplementedError(f"the gate {kind.name} has no spelling in this format")
        return "\n".join(spell(part).format(*(operands[at] for at in on)) for part, on in kind.parts)

    return {kind: spell(kind) for kind in GateKind}
