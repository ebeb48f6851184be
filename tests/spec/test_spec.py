import re

import galois
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ge_export import Field, InputError, Spec
from ge_export.spec.header import Header
from ge_export.spec.layout import from_bits, to_bits
from ge_export.spec.polynomial import format_polynomial, parse_polynomial


@pytest.mark.parametrize("order", [256, np.int64(256), "256", "2^8", "2**8", "GF(2^8)", " gf(256) ", "4^4"])
def test_spellings_of_a_field(order):
    assert Field.parse(order).title == "GF(2^8) mod x^8+x^4+x^3+x^2+1"


def test_modulus_is_part_of_the_field():
    aes = Field.parse(256, "0x11b")
    assert (
        aes
        == Field.parse(256, "x**8 + x^4 + x^3 + x + 1")
        == Field.parse(256, 283)
        == Field.parse(aes.galois())
    )
    assert aes != Field.parse(256)
    with pytest.raises(InputError, match="contradicts"):
        Field.parse(aes, "0x11d")


@pytest.mark.parametrize(("prime", "degree"), [(2, 4), (3, 2), (5, 3)])
def test_default_modulus_is_that_of_galois(prime, degree):
    assert Field.parse(prime**degree).modulus == tuple(galois.GF(prime**degree).irreducible_poly.coeffs[::-1])


def test_large_fields():
    assert Field.parse("2^255-19").bits == 255
    assert Field.parse("2^128").modulus_text == "x^128+x^7+x^2+x+1"
    assert Field.parse(3329**5, None).degree == 5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"field": 6}, "prime power"),
        ({"field": 1}, "prime power"),
        ({"field": "2^64+1"}, "prime power"),
        ({"field": "2^999999999"}, "at most 256"),
        ({"field": 10**5000}, "at most 256"),
        ({"field": "__import__('os')"}, "not a field order"),
        ({"field": 2.0}, "not a field order"),
        ({"field": 16, "modulus": "0x15"}, r"reducible.*try x\^4\+x\+1"),
        ({"field": 16, "modulus": "0x11b"}, "degree 4"),
        ({"field": 9, "modulus": "x^2+4"}, "from 0 to 2"),
        ({"field": 9, "modulus": "x^2+y"}, "one letter"),
        ({"shape": "0x3"}, "at least 1"),
        ({"shape": "3"}, "rows by columns"),
        ({"shape": (10**9, 2)}, "too large"),
        ({"shape": None}, "no shape"),
        ({"pivots": 4}, "from 1 to 3"),
        ({"pivots": True}, "whole number"),
        ({"window": 0}, "window is 0"),
        ({"flag": "yes"}, "true or false"),
        ({"construction": "blocked"}, "needs a window"),
        ({"construction": "leen"}, "Did you mean 'lean'"),
        ({"preset": "hqc-129"}, "Did you mean 'hqc-1"),
        ({"feild": 2}, "Did you mean 'field'"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        Spec.from_options({"field": 2, "shape": "3x4", **options})


@given(st.sampled_from([2, 3, 7, 251]), st.lists(st.integers(0, 250), max_size=9))
def test_polynomials_read_back(prime, coefficients):
    monic = (*(size % prime for size in coefficients), 1)
    assert parse_polynomial(format_polynomial(monic), prime) == monic


def test_bit_layout():
    # 7 = 2 + 1 * 5 and 54 = 4 + 2 * 25: three bits for each coefficient, lowest first.
    assert to_bits(Field.parse(125), np.array([[[7, 54]]])).tolist() == [
        [0, 1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]
    ]
    assert from_bits(Field.parse(5), np.array([[1, 1, 1, 0, 0, 1]], np.uint8), 2).tolist() == [[[-1, 4]]]


@given(st.sampled_from([2, 3, 9, 251, 256, 3329, "2^61-1", "2^127-1", "2^128"]), st.data())
def test_bits_and_headers_read_back(order, data):
    spec = Spec(order, "2x3", window=data.draw(st.none() | st.integers(1, 5)), flag=data.draw(st.booleans()))
    entry = st.integers(0, spec.field.order - 1)
    rows = data.draw(st.tuples(*[st.tuples(entry, entry, entry)] * 2))
    assert from_bits(spec.field, to_bits(spec.field, np.array([rows], object)), 3)[0].tolist() == list(
        map(list, rows)
    )
    assert Header.from_json(Header(spec, rows).to_json()) == Header(spec, rows)


def test_a_later_format_version_is_refused():
    text = re.sub(r'"format_version": \d+', '"format_version": 99', Header(Spec(2, "2x2")).to_json())
    with pytest.raises(InputError, match="Upgrade"):
        Header.from_json(text)
