"""The order of a field: reading it from text, and splitting it into a prime and a degree."""

import functools
import random
import re

from ge_export.errors import InputError, LimitError, shown

MAX_BITS = 256

_SUPERSCRIPTS = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
_PLAIN = str.maketrans(_SUPERSCRIPTS + "{}\u2212\u00b7\u00d7", "0123456789()-**")
_SUPERSCRIPT_START = re.compile(f"(?<![{_SUPERSCRIPTS}])(?=[{_SUPERSCRIPTS}])")
_TOKEN = re.compile(r"[0-9]+|\S")
_MAX_CHARACTERS = 300
_MAX_NESTING = 20
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)


def too_large(given: object) -> LimitError:
    return LimitError(f"field {shown(given)} is too large. An element may take at most {MAX_BITS} qubits.")


def parse_order(given: object) -> int:
    """Read whole numbers joined by + - * ^ and brackets, such as `(2^61-1)^2`, with or without `GF( )`."""
    if isinstance(given, int) and given.bit_length() > MAX_BITS + 1:
        raise too_large(given)
    order = _Expression(given).value()
    if order.bit_length() > MAX_BITS + 1:
        raise too_large(given)
    return order


class _Expression:
    """A recursive descent, with one method for each level of precedence."""

    def __init__(self, given: object) -> None:
        self._given = given
        text = str(given).strip().lower()
        if len(text) > _MAX_CHARACTERS or text.count("(") + text.count("{") > _MAX_NESTING:
            raise too_large(given) if text.isdigit() else self._malformed()
        text = _SUPERSCRIPT_START.sub("^", text.replace("**", "^")).translate(_PLAIN)
        self._tokens = _TOKEN.findall(re.sub(r"\Agf\s*(?=\()", "", text))[::-1]

    def value(self) -> int:
        value = self._sum()
        if self._tokens:
            raise self._malformed()
        return value

    def _sum(self) -> int:
        value = self._product()
        while sign := self._take("+", "-"):
            value += self._product() if sign == "+" else -self._product()
        return value

    def _product(self) -> int:
        value = self._power()
        while self._take("*"):
            value *= self._power()
        return value

    def _power(self) -> int:
        base = self._number()
        if not self._take("^"):
            return base
        exponent = self._power()
        if exponent < 0:
            raise self._malformed()
        if abs(base) > 1 and (base.bit_length() - 1) * exponent > 2 * MAX_BITS:
            raise too_large(self._given)
        return base**exponent

    def _number(self) -> int:
        if self._take("("):
            value = self._sum()
            if self._take(")"):
                return value
        elif self._tokens and self._tokens[-1].isascii() and self._tokens[-1].isdigit():
            return int(self._tokens.pop())
        raise self._malformed()

    def _take(self, *allowed: str) -> str | None:
        return self._tokens.pop() if self._tokens and self._tokens[-1] in allowed else None

    def _malformed(self) -> InputError:
        return InputError(
            f"field {shown(self._given)} is not a field order. "
            "Write it like 5, 256, 2^8, GF(2^8) or 2^64-2^32+1."
        )


@functools.cache
def prime_power(order: int) -> tuple[int, int]:
    """The prime p and the degree l with p^l = order."""
    if order >= 2:
        for degree in range(1, order.bit_length()):
            base = _integer_root(order, degree)
            if base**degree == order and is_prime(base):
                return base, degree
    raise InputError(
        f"field {order} does not exist: the order must be a prime power, such as 2, 5, 9 or 2^8."
    )


@functools.cache
def is_prime(number: int) -> bool:
    """Miller and Rabin's test. The 13 smallest primes as bases decide every number below 2^81.

    A larger number meets 32 more bases, each of which lets a composite pass with a chance of at most 1/4.
    """
    if number < 2 or any(number % prime == 0 for prime in _SMALL_PRIMES):
        return number in _SMALL_PRIMES
    bases = list(_SMALL_PRIMES)
    if number >> 81:
        generator = random.Random(number)
        bases += [generator.randrange(2, number - 1) for _ in range(32)]
    odd, halvings = number - 1, 0
    while odd % 2 == 0:
        odd, halvings = odd // 2, halvings + 1
    for base in bases:
        power = pow(base, odd, number)
        if power == 1:
            continue
        for _ in range(halvings):
            if power == number - 1:
                break
            power = power * power % number
        else:
            return False
    return True


def _integer_root(number: int, exponent: int) -> int:
    root = 0
    for bit in reversed(range(number.bit_length() // exponent + 1)):
        if (root | 1 << bit) ** exponent <= number:
            root |= 1 << bit
    return root
