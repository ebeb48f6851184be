"""What the classical rings of polynomials share, however they store an element."""

import itertools
from abc import ABC, abstractmethod
from typing import Generic, TypeVar

E = TypeVar("E")


class Ring(ABC, Generic[E]):
    """A subclass gives the product and the element 1."""

    one: E

    @abstractmethod
    def multiply(self, left: E, right: E) -> E: ...

    def power(self, base: E, exponent: int) -> E:
        result = self.one
        for digit in f"{exponent:b}":
            result = self.multiply(result, result)
            if digit == "1":
                result = self.multiply(result, base)
        return result

    def powers(self, base: E, count: int) -> list[E]:
        return list(itertools.accumulate([base] * (count - 1), self.multiply, initial=self.one))
