"""The order of a field: reading it from text, and splitting it into a prime and a degree."""

import ast
import functools
import operator
import random
import re
from collections.abc import Callable

from ge_export.errors import InputError, LimitError, shown

MAX_BITS = 256

_SUPERSCRIPTS = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
_PLAIN = str.maketrans(_SUPERSCRIPTS + "{}\u2212\u00b7\u00d7", "0123456789()-**")
_SUPERSCRIPT_START = re.compile(f"(?<![{_SUPERSCRIPTS}])(?=[{_SUPERSCRIPTS}])")
_TOKEN = re.compile(r"[0-9]+|\S")
_ARITHMETIC = re.compile(r"[-+*^() 0-9]+")
_LEADING_ZEROS = re.compile(r"\b0+\B")
_OPERATORS: dict[type, Callable[[int, int], int]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Pow: operator.pow,
}
_MAX_CHARACTERS = 300
_MAX_NESTING = 20
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)


def too_large(given: object) -> LimitError:
    return LimitError(f"field {shown(given)} is too large. An element may take at most {MAX_BITS} qubits.")


def parse_order(given: object) -> int:
    """Read whole numbers joined by + - * ^ and brackets, such as `(2^61-1)^2`, with or without `GF( )`."""
    if isinstance(given, int) and given.bit_length() > MAX_BITS + 1:
        raise too_large(given)
    text = str(given).strip().lower()
    if len(text) > _MAX_CHARACTERS or text.count("(") + text.count("{") > _MAX_NESTING:
        raise too_large(given) if text.isdigit() else _malformed(given)
    try:
        order = _value(_syntax_tree(text))
    except SyntaxError:
        raise _malformed(given) from None
    except OverflowError:
        raise too_large(given) from None
    if order.bit_length() > MAX_BITS + 1:
        raise too_large(given)
    return order


def _syntax_tree(text: str) -> ast.expr:
    """Python's parser finds the precedence. It gets only digits, operators and brackets, and runs nothing."""
    text = _SUPERSCRIPT_START.sub("^", text.replace("**", "^")).translate(_PLAIN)
    tokens = " ".join(_TOKEN.findall(re.sub(r"\Agf\s*(?=\()", "", text)))
    if not _ARITHMETIC.fullmatch(tokens):
        raise SyntaxError
    return ast.parse(_LEADING_ZEROS.sub("", tokens).replace("^", "**"), mode="eval").body


def _value(node: ast.expr) -> int:
    if isinstance(node, ast.Constant) and isinstance(node.value, int):
        return node.value
    if not isinstance(node, ast.BinOp):
        raise SyntaxError
    left, right = _value(node.left), _value(node.right)
    if isinstance(node.op, ast.Pow) and right < 0:
        raise SyntaxError
    if isinstance(node.op, ast.Pow) and abs(left) > 1 and (left.bit_length() - 1) * right > 2 * MAX_BITS:
        raise OverflowError
    return _OPERATORS[type(node.op)](left, right)


def _malformed(given: object) -> InputError:
    return InputError(
        f"field {shown(given)} is not a field order. Write it like 5, 256, 2^8, GF(2^8) or 2^64-2^32+1."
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
