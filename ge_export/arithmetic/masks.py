"""Linear algebra over GF(2), with integers as vectors."""

from collections.abc import Iterable, Sequence


def ones(mask: int) -> list[int]:
    """The positions of the set bits, lowest first."""
    return [at for at, digit in enumerate(reversed(f"{mask:b}")) if digit == "1"]


def units(width: int) -> list[int]:
    return [1 << at for at in range(width)]


def combine(vectors: Sequence[int], selection: int) -> int:
    """The XOR of the vectors that the bits of `selection` pick."""
    total = 0
    for at in ones(selection):
        total ^= vectors[at]
    return total


def transpose(rows: Sequence[int], width: int) -> list[int]:
    digits = "".join(f"{row:0{width}b}" for row in reversed(rows))
    assert len(digits) == width * len(rows)
    return [int(digits[width - 1 - column :: width] or "0", 2) for column in range(width)]


def coordinates(vectors: Iterable[int], basis: Iterable[int]) -> list[int]:
    """For each vector, a selection from `basis` that combines to it. The basis may be redundant."""
    echelon: dict[int, tuple[int, int]] = {}

    def reduce(vector: int, selection: int) -> tuple[int, int]:
        while row := echelon.get(vector.bit_length()):
            vector, selection = vector ^ row[0], selection ^ row[1]
        return vector, selection

    for at, vector in enumerate(basis):
        rest, selection = reduce(vector, 1 << at)
        if rest:
            echelon[rest.bit_length()] = rest, selection
    reduced = [reduce(vector, 0) for vector in vectors]
    if any(rest for rest, _ in reduced):
        raise ArithmeticError("a vector lies outside the span of the basis")
    return [selection for _, selection in reduced]
