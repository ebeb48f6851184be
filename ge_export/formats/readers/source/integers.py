"""The integer operators of all three languages, as expressions of the IR, and the limits on their size."""

from collections.abc import Callable, Mapping

from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, PastLimit, check_limit
from ge_export.ir import Int, less, maximum, minimum, same
from ge_export.ir.expr import Apply, apply

Operator = Callable[..., Int]


def compared(truth: Int) -> tuple[Int, Int] | None:
    """The a and b of an expression that is `less(a, b)`."""
    if isinstance(truth, int) or not isinstance(atom := truth.terms[0][0], Apply):
        return None
    return (atom.left, atom.right) if same(truth, less(atom.left, atom.right)) else None


def _multiply(factor: Int, other: Int) -> Int:
    """Files write min(a, b) as b + (a - b) * (a < b). The IR's own minimum holds each operand only once."""
    if operands := compared(other):
        a, b = operands
        if same(factor, a - b):
            return minimum(a, b) - b
        if same(factor, b - a):
            return maximum(a, b) - a
    return factor * other


def _differ(left: Int, right: Int) -> Int:
    return less(left, right) + less(right, left)


def condition_of(truth: Int) -> Int:
    """The x of `x != 0`, and otherwise the expression itself. To the IR, anything but 0 is true."""
    atom = None if isinstance(truth, int) else truth.terms[0][0]
    return atom.left if isinstance(atom, Apply) and same(truth, _differ(atom.left, 0)) else truth


def _power(base: Int, exponent: Int) -> Int:
    if not same(base, 2):
        raise Fault("found a power of another base than 2. Supported: powers of 2.")
    return apply("shift", 1, exponent)


def _fitted(value: Int, bits: int, is_signed: int) -> Int:
    """The value as one of a sized type. We never wrap around, and trust 32 bits to hold a variable."""
    least = -is_signed << (bits - 1)
    if not (least <= value < least + 2**bits if isinstance(value, int) else bits >= 32):
        raise Fault(f"this integer may not fit its type of {bits} bits. Use int.")
    return value


OPERATORS: Mapping[str, Operator] = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": _multiply,
    "/": lambda a, b: apply("div", a, b),
    "%": lambda a, b: apply("mod", a, b),
    "**": _power,
    "<<": lambda a, b: apply("shift", a, b),
    "<": less,
    ">": lambda a, b: less(b, a),
    "<=": lambda a, b: 1 - less(b, a),
    ">=": lambda a, b: 1 - less(a, b),
    "!=": _differ,
    "==": lambda a, b: 1 - _differ(a, b),
    "&&": lambda a, b: _differ(a, 0) * _differ(b, 0),
    "||": lambda a, b: maximum(_differ(a, 0), _differ(b, 0)),
    "fit": _fitted,
    "?": lambda truth, a, b: b + _multiply(a - b, truth),
}


def operate(operator: Operator, *operands: Int) -> Int:
    """Apply an operator, and hold the result to the limits."""
    try:
        result = operator(*operands)
    except ZeroDivisionError:
        raise Fault("this expression divides by zero. Correct it.") from None
    except OverflowError:
        raise PastLimit("a power of 2 is a fraction, or past the limit of 2^61.") from None
    checked_size(result)
    return result


def checked_size(value: Int, depth: int = 0) -> int:
    """The number of nodes in the value as a tree. Shared operands can make that number exponential."""
    if abs(value if isinstance(value, int) else value.constant) > limits.INTEGER:
        raise PastLimit("an integer is past the limit of 2^61.")
    size = 1
    for atom, weight in () if isinstance(value, int) else value.terms:
        size += checked_size(weight)
        if isinstance(atom, Apply):
            check_limit(depth + 1, limits.EXPRESSION_DEPTH, "the depth of this expression")
            size += checked_size(atom.left, depth + 1) + checked_size(atom.right, depth + 1) - 2
            check_limit(size, limits.EXPRESSION_SIZE, "the size of this expression")
    return size
