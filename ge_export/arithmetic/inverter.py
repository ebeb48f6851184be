"""What the methods of inversion have in common."""

from abc import ABC, abstractmethod

from ge_export.ir import Builder, Qubit


class Inverter(ABC):
    """An inversion in two parts, of which only the first has to be undone.

    A clean inverse is `prepare`, `finish`, and `prepare` backwards. An inverter that needs an inverse in a
    subfield runs both parts inside its own `prepare`, so that nothing is undone twice.
    """

    scratch_size: int

    @abstractmethod
    def prepare(self, b: Builder, value: Qubit, scratch: Qubit) -> None:
        """May leave anything in the value and the scratch."""

    @abstractmethod
    def finish(self, b: Builder, value: Qubit, target: Qubit, scratch: Qubit) -> None:
        """Write the inverse into a zero target, and leave all else as `prepare` left it."""


def doubling_chain(length: int) -> list[tuple[int, int]]:
    """Pairs (reached, added) that lead from 1 to `length`. Each step doubles or adds one."""
    steps, reached = [], 1
    for digit in f"{length:b}"[1:]:
        for added in (reached, 1) if digit == "1" else (reached,):
            steps.append((reached, added))
            reached += added
    return steps
