"""Numbering the pairs of rows that meet in a wavefront, so that each can have qubits of its own."""

from dataclasses import dataclass

from ge_export.ir import Int, minimum


@dataclass(frozen=True)
class Meetings:
    """The pairs (j, i) with j < steps and j < i < min(j + window, rows), numbered step by step."""

    rows: int
    window: int
    steps: int

    @property
    def count(self) -> int:
        count = self.number(self.steps, self.steps + 1)
        assert isinstance(count, int)
        return count

    def number(self, j: Int, i: Int) -> Int:
        # The first `whole` steps have window - 1 meetings each. Each later step has one fewer than the step
        # before, because its window ends at the last row.
        whole = self.rows - self.window + 1
        cut = j - minimum(j, whole) if whole > 1 else j - whole
        return j * (self.window - 1) - cut * (cut + 1) // 2 + (i - j - 1)
