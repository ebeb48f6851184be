"""Toffoli counts against their targets, and the manual's table against fresh counts."""

import re
from pathlib import Path

import pytest

from ge_export.arithmetic import arithmetic_for
from ge_export.engine import count_gates
from ge_export.spec import Field
from tests.arithmetic.harness import build

MANUAL = Path(__file__).parents[2] / "docs" / "arithmetic.md"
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


def toffolis(field, kind):
    return count_gates(build(field, kind)).toffoli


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


def table_row(order):
    field = Field.parse(order)
    cells = [
        f"{figure:,}"
        for kind in ("multiply_add", "controlled_add", "invert")
        for figure in (toffolis(field, kind), arithmetic_for(field).scratch_size(kind))
    ]
    return f"| GF({order}) | {' | '.join(cells)} |"


def test_the_manual_shows_fresh_counts():
    rows = {
        row[1]: row[0] for row in re.finditer(r"^\| GF\(([\d^-]+)\) \|.*$", MANUAL.read_text("utf-8"), re.M)
    }
    assert rows.keys() >= PRODUCT_TARGETS.keys()
    assert list(rows.values()) == [table_row(order) for order in rows]
