"""Builds one operation as a circuit, runs it, and compares it with galois."""

import functools
import itertools
import math
import random

import galois
import numpy as np

from ge_export.arithmetic import arithmetic_for
from ge_export.engine import run
from ge_export.ir import Builder, Qubit

OPERANDS = {
    "is_nonzero": ("value", "flag"),
    "add": ("value", "target"),
    "controlled_add": ("control", "value", "target"),
    "negate": ("target",),
    "controlled_negate": ("control", "target"),
    "multiply_add": ("left", "right", "target"),
    "invert": ("value", "target"),
}
SINGLE_BITS = ("flag", "control")


def widths(field, kind):
    return {name: 1 if name in SINGLE_BITS else field.bits for name in OPERANDS[kind]}


@functools.cache
def build(field, kind, measured=False):
    """Each operand has a register of exactly its size, so the engine refuses a gate that strays."""
    arithmetic, b = arithmetic_for(field, measured), Builder()
    getattr(arithmetic, kind)(b, *map(Qubit, OPERANDS[kind]), Qubit("work"))
    return b.circuit(**widths(field, kind), work=arithmetic.scratch_size(kind))


def all_inputs(field, kind):
    """One column for each operand. Past 2^18 triples, each pair of factors meets only three targets."""
    sizes = [2 if name in SINGLE_BITS else field.order for name in OPERANDS[kind]]
    if kind == "invert":
        sizes[-1] = 1
    if math.prod(sizes) <= 1 << 18:
        return [column.ravel() for column in np.indices(sizes, np.int16)]
    left, right, choice = (column.ravel() for column in np.indices([*sizes[:2], 3], np.int16))
    target = np.random.default_rng(1).integers(field.order, size=len(choice), dtype=np.int16)
    return [left, right, np.select([choice == 0, choice == 1], [0, field.order - 1], target).astype(np.int16)]


def sampled_inputs(field, kind, count=24):
    """Every combination of edge values, then random ones."""
    rng, order = random.Random(field.order), field.order
    edges = [0, 1, order - 1, order // 2, 1 << (order - 1).bit_length() - 1]
    if kind == "invert":
        edges += [2 % order, order - 2, order // 2 + 1, field.prime - 1]
    choices = [[0, 1] if name in SINGLE_BITS else edges for name in OPERANDS[kind]]
    rows = list(itertools.product(*choices[:-1], [0] if kind == "invert" else choices[-1][:3]))
    for _ in range(count):
        row = [rng.randrange(2 if name in SINGLE_BITS else order) for name in OPERANDS[kind]]
        rows.append((row[0], 0) if kind == "invert" else row)
    return [np.array(column, object) for column in zip(*rows, strict=True)]


def expected_result(field, kind, columns):
    """The last operand afterwards, according to galois."""
    *operands, target = columns
    match kind:
        case "is_nonzero":
            return target ^ (operands[0] != 0)
        case "add":
            return _apply(field, np.add, target, *operands)
        case "controlled_add":
            return np.where(operands[0], _apply(field, np.add, target, operands[1]), target)
        case "multiply_add":
            return _apply(field, np.add, target, _apply(field, np.multiply, *operands))
        case "negate":
            return _apply(field, np.negative, target)
        case "controlled_negate":
            return np.where(operands[0], _apply(field, np.negative, target), target)
        case "invert":
            zero = operands[0] == 0
            return np.where(zero, 0, _apply(field, np.reciprocal, np.where(zero, 1, operands[0])))


def _apply(field, function, *columns):
    if len(columns) == 2 and len(columns[0]) >= field.order**2:
        return _table(field, function)[columns[0].astype(int), columns[1].astype(int)]
    arrays = (_oracle(field)(column.tolist()) for column in columns)
    return np.array(function(*arrays).tolist(), columns[0].dtype)


@functools.cache
def _table(field, function):
    first, second = np.triu_indices(field.order)
    table = np.zeros((field.order, field.order), np.int16)
    table[first, second] = table[second, first] = _apply(field, function, first, second)
    return table


@functools.cache
def _oracle(field):
    """The galois field in plain Python, as compiling takes longer than these tests.

    No generator is needed in that mode. Naming a false one keeps the class apart from those of other tests.
    """
    if field.order == 2:
        return galois.GF2
    options = {"compile": "python-calculate", "primitive_element": 1, "verify": False}
    if field.degree > 1:
        options["irreducible_poly"] = field.modulus_text
    return galois.GF(field.prime, field.degree, **options)


def to_qubits(field, kind, columns):
    bits = []
    for column, width in zip(columns, widths(field, kind).values(), strict=True):
        digits = [column // field.prime**power % field.prime for power in range(width // field.digit_bits)]
        bits += [digit >> bit & 1 for digit in digits for bit in range(field.digit_bits)] or [column]
    return np.array(bits, np.uint8).T


def check(field, kind, columns, variants=(False, True)):
    """The result is right, the other operands are kept, and the scratch is back at zero."""
    before = to_qubits(field, kind, columns)
    expected = to_qubits(field, kind, [*columns[:-1], expected_result(field, kind, columns)])
    for measured in variants:
        after = run(build(field, kind, measured), before)
        after[:, : expected.shape[1]] ^= expected
        wrong = after.any(axis=1)
        assert not wrong.any(), (
            f"{kind} in {field.title}, {measured=}, fails on {[column[wrong.argmax()] for column in columns]}"
        )
