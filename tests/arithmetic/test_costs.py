"""Toffoli counts against their targets, and the manual's table against fresh counts."""

import re
from pathlib import Path

import pytest

from ge_export import lower
from ge_export.arithmetic import arithmetic_for
from ge_export.engine import count_gates
from ge_export.spec import Field
from tests.arithmetic.harness import build

MANUAL = Path(__file__).parents[2] / "docs" / "internals/arithmetic.md"
PRODUCT_TARGETS = {
    "2^2": 3,
    "2^3": 6,
    "2^4": 9,
    "2^5": 14,
    "2^6": 15,
    "2^8": 24,
    "2^12": 45,
    "2^13": 49,
    "2^16": 64,
    "3": 8,
    "127": 400,
    "251": 500,
    "3329": 1100,
}


def toffolis(field, kind, measured=False):
    circuit = build(field, kind, measured)
    return count_gates(lower(circuit, uncompute="measure") if measured else circuit).toffoli


@pytest.mark.parametrize(("order", "target"), PRODUCT_TARGETS.items())
def test_products_meet_their_targets(order, target):
    assert 0 < toffolis(Field.parse(order), "multiply_add") <= target


@pytest.mark.parametrize("modulus", ["0x11b", "0x11d", "0x1f5"])
def test_byte_fields_meet_their_targets_with_any_modulus(modulus):
    field = Field.parse(256, modulus)
    assert toffolis(field, "multiply_add") <= 24
    assert toffolis(field, "invert") <= 46


@pytest.mark.parametrize("order", ["2^2", "2^13", "2^128"])
@pytest.mark.parametrize("kind", ["add", "controlled_add", "multiply_add"])
def test_binary_fields_need_no_scratch(order, kind):
    assert arithmetic_for(Field.parse(order)).scratch_size(kind) == 0


def test_large_coefficients_take_fewer_products_than_schoolbook():
    product = toffolis(Field.parse(131071), "multiply_add")
    assert toffolis(Field.parse("131071^2", "x^2+1"), "multiply_add") < 4 * product


@pytest.mark.parametrize("order", [5, 7, 11, 127, 251, 3329, 65537, 131071, 25, 49, "251^2"])
def test_measuring_saves_two_fifths_of_a_product(order):
    field = Field.parse(order)
    assert toffolis(field, "multiply_add", measured=True) <= 0.6 * toffolis(field, "multiply_add")


def table_row(order, measured):
    field = Field.parse(order)
    cells = [
        f"{figure:,}"
        for kind in ("multiply_add", "controlled_add", "invert")
        for figure in (toffolis(field, kind, measured), arithmetic_for(field, measured).scratch_size(kind))
    ]
    return f"| GF({order}) | {' | '.join(cells)} |"


@pytest.mark.parametrize("measured", [False, True])
def test_the_manual_shows_fresh_counts(measured):
    section = MANUAL.read_text("utf-8").split("## With measured uncomputation")[measured]
    rows = {row[1]: row[0] for row in re.finditer(r"^\| GF\(([\d^-]+)\) \|.*$", section, re.M)}
    assert rows.keys() >= ({"3", "127"} if measured else PRODUCT_TARGETS.keys())
    assert list(rows.values()) == [table_row(order, measured) for order in rows]
