"""Writes a gate on one qubit with Clifford and T gates, where that is exact."""

import cmath
import functools
import heapq
import math
from typing import TypeAlias

from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.library import Phase, Rotation
from ge_export.ir import GateKind

Matrix: TypeAlias = tuple[complex, complex, complex, complex]
"""2x2, by rows."""

MAX_T_GATES = 4
"""The most T gates that we recover from a rotation into which a transpiler has merged several gates."""
_DIGITS = 7  # Cirq writes ten.

EIGHTHS = {kind: kind.info.phase for kind in GateKind if kind.info.phase and kind.arity == 1}
"""The angles of the phase gates, in eighths of a turn."""


class NotCliffordT(Fault):
    """A rotation has no exact form. A caller that knows the gate's name raises this again with the name."""

    def __init__(self, gate: str = "this gate") -> None:
        super().__init__(
            f"{gate} is a rotation that Clifford and T gates do not give exactly. "
            "Supported: angles that are multiples of pi/4. Transpile to h, s, t, cx and ccx first."
        )


def matrix_of(action: GateKind | Phase | Rotation) -> Matrix:
    if isinstance(action, Phase):
        return 1, 0, 0, cmath.exp(1j * action.angle)
    if isinstance(action, Rotation):
        cosine, sine = math.cos(action.theta / 2), math.sin(action.theta / 2)
        after, before = cmath.exp(1j * action.phi), cmath.exp(1j * action.lambda_)
        return cosine, -before * sine, after * sine, after * before * cosine
    if action in EIGHTHS:
        return matrix_of(Phase(EIGHTHS[action] * math.pi / 4))
    half = math.sqrt(0.5)
    return {GateKind.X: (0, 1, 1, 0), GateKind.H: (half, half, half, -half)}[action]


def unrounded(angle: float) -> float:
    """The multiple of pi/4 that prints as this number at 6 to 9 digits, or else the number itself.

    CUDA-Q prints seven. A tolerance that wide would also swallow small rotations that were meant.
    """
    exact = round(angle / (math.pi / 4)) * math.pi / 4 if abs(angle) < 100 else 0.0
    return exact if any(float(f"{exact:.{digits}g}") == angle for digits in range(6, 10)) else angle


def eighths_of(phase: Phase) -> int:
    # Going through the unit circle keeps a huge angle, whose quotient is always whole, from passing.
    eighths = cmath.phase(cmath.exp(1j * phase.angle)) / (math.pi / 4)
    if abs(eighths - round(eighths)) > 10**-_DIGITS:
        raise NotCliffordT
    return round(eighths) % 8


def phase_gates(eighths: int) -> list[GateKind]:
    """Gates for diag(1, e^(i pi eighths / 4)), with at most one T."""
    single = [kind for kind, angle in EIGHTHS.items() if angle == eighths % 8]
    return [*phase_gates(eighths - 1), GateKind.T] if eighths % 8 in (3, 5) else single


def rotation_gates(rotation: Rotation) -> tuple[GateKind, ...]:
    word = _shortest_words().get(_without_phase(matrix_of(rotation)))
    if word is None:
        raise NotCliffordT
    return word


def simplified(word: tuple[GateKind, ...]) -> tuple[GateKind, ...]:
    """The same gates on one qubit up to a global phase, as few as we know."""
    if len(word) < 2:
        return word
    product = functools.reduce(_then, map(matrix_of, word))
    return _shortest_words().get(_without_phase(product), word)


def _then(first: Matrix, second: Matrix) -> Matrix:
    (a, b, c, d), (e, f, g, h) = first, second
    return e * a + f * c, e * b + f * d, g * a + h * c, g * b + h * d


def _without_phase(matrix: Matrix) -> tuple[int, ...]:
    """Equal for two unitaries if and only if they differ by a global phase."""
    a, b, c, d = matrix
    products = [a * other.conjugate() for other in matrix] + [b * c.conjugate(), d * b.conjugate()]
    return tuple(round(part * 10**_DIGITS) for each in products for part in (each.real, each.imag))


@functools.cache
def _shortest_words() -> dict[tuple[int, ...], tuple[GateKind, ...]]:
    """Dijkstra's search, for the fewest T gates, then the fewest Hadamards, then the fewest gates."""
    generators = {kind: matrix_of(kind) for kind in (GateKind.X, GateKind.H, *EIGHTHS)}
    words: dict[tuple[int, ...], tuple[GateKind, ...]] = {}
    queue: list[tuple[int, int, int, tuple[GateKind, ...], Matrix]] = [(0, 0, 0, (), (1, 0, 0, 1))]
    while queue:
        t_gates, hadamards, length, word, matrix = heapq.heappop(queue)
        if t_gates > MAX_T_GATES:
            break
        if words.setdefault(_without_phase(matrix), word) is word:
            for kind, generator in generators.items():
                cost = t_gates + kind.t_gates, hadamards + (kind is GateKind.H), length + 1
                heapq.heappush(queue, (*cost, (*word, kind), _then(matrix, generator)))
    return words
