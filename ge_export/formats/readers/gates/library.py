"""The gates that files use without defining them, under their names in OpenQASM and Qiskit."""

from collections.abc import Callable, Sequence
from math import pi
from typing import NamedTuple, TypeAlias

from ge_export.ir import GateKind


class Phase(NamedTuple):
    """Exactly diag(1, e^(i angle))."""

    angle: float


class Rotation(NamedTuple):
    """Rz(phi) Ry(theta) Rz(lambda), up to a global phase."""

    theta: float
    phi: float
    lambda_: float


GateStep: TypeAlias = tuple[GateKind | Phase | Rotation, tuple[int, ...]]
"""An action, and the positions of its operands. Any extra operands come first, and are controls."""


class Standard(NamedTuple):
    """A gate that a language provides. `steps` takes its angles."""

    qubits: int
    angles: int
    steps: Callable[..., Sequence[GateStep]]


_X, _H, _S, _SDG, _T, _TDG = (GateKind[name] for name in ("X", "H", "S", "SDG", "T", "TDG"))
_A, _B, _C, _AB, _AC, _BC = (0,), (1,), (2,), (0, 1), (0, 2), (1, 2)

PLAIN = {kind.info.qasm: kind for kind in GateKind if kind.info.qasm and kind.info.inverse is not None}
"""The gates that the IR has too."""


def fixed(qubits: int, *steps: GateStep) -> Standard:
    return Standard(qubits, 0, lambda: steps)


def _crz(angle: float) -> list[GateStep]:
    return [(Phase(angle / 2), _B), (_X, _AB), (Phase(-angle / 2), _B), (_X, _AB)]


def _crx(angle: float) -> list[GateStep]:
    return [(_H, _B), *_crz(angle), (_H, _B)]


def _rzz(angle: float) -> list[GateStep]:
    return [(_X, _AB), (Rotation(0, 0, angle), _B), (_X, _AB)]


def _cu(theta: float, phi: float, lambda_: float, gamma: float = 0) -> list[GateStep]:
    return [
        (Phase(gamma + (lambda_ + phi) / 2), _A),
        (Phase((lambda_ - phi) / 2), _B),
        (_X, _AB),
        (Rotation(-theta / 2, 0, -(phi + lambda_) / 2), _B),
        (_X, _AB),
        (Rotation(theta / 2, phi, 0), _B),
    ]


LIBRARY = {
    "id": fixed(1),
    "y": fixed(1, (Rotation(pi, pi / 2, pi / 2), _A)),
    "sx": fixed(1, (_H, _A), (_S, _A), (_H, _A)),
    "sxdg": fixed(1, (_H, _A), (_SDG, _A), (_H, _A)),
    "cy": fixed(2, (_SDG, _B), (_X, _AB), (_S, _B)),
    "ch": fixed(2, (_H, _AB)),
    "csx": fixed(2, (_H, _B), (_S, _AB), (_H, _B)),
    "rccx": fixed(
        3, (_H, _C), (_T, _C), (_X, _BC), (_TDG, _C), (_X, _AC), (_T, _C), (_X, _BC), (_TDG, _C), (_H, _C)
    ),
    "ccz": fixed(3, (GateKind.Z, (0, 1, 2))),
    "c3x": fixed(4, (_X, (0, 1, 2, 3))),
    "c4x": fixed(5, (_X, (0, 1, 2, 3, 4))),
    "gphase": Standard(0, 1, lambda _angle: [(Rotation(0, 0, 0), ())]),
    "p": Standard(1, 1, lambda angle: [(Phase(angle), _A)]),
    "rx": Standard(1, 1, lambda angle: [(Rotation(angle, -pi / 2, pi / 2), _A)]),
    "ry": Standard(1, 1, lambda angle: [(Rotation(angle, 0, 0), _A)]),
    "rz": Standard(1, 1, lambda angle: [(Rotation(0, 0, angle), _A)]),
    "u2": Standard(1, 2, lambda phi, lambda_: [(Rotation(pi / 2, phi, lambda_), _A)]),
    "u3": Standard(1, 3, lambda *angles: [(Rotation(*angles), _A)]),
    "cp": Standard(2, 1, lambda angle: [(Phase(angle), _AB)]),
    "crx": Standard(2, 1, _crx),
    "cry": Standard(2, 1, lambda angle: [(_SDG, _B), *_crx(angle), (_S, _B)]),
    "crz": Standard(2, 1, _crz),
    "cu3": Standard(2, 3, _cu),
    "cu": Standard(2, 4, _cu),
    "rxx": Standard(2, 1, lambda angle: [(_H, _A), (_H, _B), *_rzz(angle), (_H, _A), (_H, _B)]),
    "rzz": Standard(2, 1, _rzz),
    # Last, so that a gate added to the IR replaces its rewriting above.
    **{name: fixed(kind.arity, (kind, tuple(range(kind.arity)))) for name, kind in PLAIN.items()},
}
BARRIER = fixed(0)
"""A barrier takes any number of qubits, and does nothing."""
