"""Constants as short sums and differences of powers of two."""

import functools


@functools.lru_cache(maxsize=4096)
def signed_digits(number: int) -> list[tuple[int, int]]:
    """The fewest pairs (position, sign) whose powers of two add up to the number."""
    digits, position = [], 0
    while number:
        if number & 1:
            sign = 1 if number == 3 else -1 if number == -3 else 2 - number % 4
            digits.append((position, sign))
            number -= sign
        number, position = number >> 1, position + 1
    return digits


@functools.lru_cache(maxsize=4096)
def sparsest(weight: int, prime: int) -> int:
    """A small number congruent to the weight, with few signed digits."""
    choices = (weight % prime + prime * multiple for multiple in (-2, -1, 0, 1))
    return min(choices, key=lambda choice: (len(signed_digits(choice)), abs(choice)))
