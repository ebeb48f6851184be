"""Fields, their orders and their moduli, against galois."""

import itertools
import pickle
import sqlite3
import subprocess
import sys

import galois
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ge_export.errors import InputError, LimitError
from ge_export.spec import Field, moduli
from ge_export.spec.orders import is_prime, parse_order
from ge_export.spec.quotient_ring import is_irreducible


def galois_finds_irreducible(prime, coefficients):
    field = galois.GF(prime, compile="python-calculate")
    try:
        return galois.Poly(coefficients[::-1], field=field).is_irreducible()
    finally:
        field.compile("auto" if prime < 1 << 13 else "jit-calculate")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((15,), "not prime"),
        ((4,), r"write Field\(2, 2\)"),
        ((1,), "not prime"),
        ((-7,), "not prime"),
        ((True,), "must be an integer"),
        ((5.0,), "must be an integer"),
        (("2^8",), "Field.parse"),
        ((2, 0), "from 1 up"),
        ((2, 257), "at most 256"),
        ((2, 10**5000), "at most 256"),
        ((2, 4, (1, 0, 1, 0, 1)), "reducible"),
        ((2, 4, (0, 1)), "degree 4"),
        ((3, 2, (1, 0, 2)), "monic"),
        ((3, 2, (4, 0, 1)), "from 0 to 2"),
        ((3, 2, (1.0, 0, 1)), "from 0 to 2"),
        ((3, 2, "x^2+y+2"), "Use one letter"),
        ((3, 2, 10**5000), "too large"),
        ((251, 20), "only up to degree 16"),
    ],
)
def test_the_constructor_refuses_what_is_no_field(arguments, message):
    with pytest.raises(InputError, match=message):
        Field(*arguments)


def test_the_constructor_gives_plain_values():
    field = Field(np.int64(3), np.uint8(2), [np.int64(2), 2, 1])
    assert repr(field) == "Field(prime=3, degree=2, modulus=(2, 2, 1))"
    assert field == Field(3, 2) == Field.parse(9) == pickle.loads(pickle.dumps(field))
    assert Field(5, 1, (3, 1)) == Field(5)
    with pytest.raises(InputError, match="either end"):
        Field.parse(9, [1, 2, 2])


@pytest.mark.parametrize("text", ["z^12 + z^3 + 1", "T**12+T**3+1", "\u03b1^{12}+\u03b1^3+1", "0x1009"])
def test_a_modulus_in_any_letter(text):
    assert Field.parse("2^12", text).modulus_text == "x^12+x^3+1"


@pytest.mark.parametrize(
    ("text", "prime", "degree"),
    [
        ("(2^61-1)^2", 2**61 - 1, 2),
        ("2^64-2^32+1", 2**64 - 2**32 + 1, 1),
        ("GF((2**31 - 1)**4)", 2**31 - 1, 4),
        ("15*2^27+1", 2013265921, 1),
        ("2^256-2^224+2^192+2^96-1", 2**256 - 2**224 + 2**192 + 2**96 - 1, 1),
        ("2^{2^3}", 2, 8),
        ("GF(2\u00b9\u00b2)", 2, 12),
    ],
)
def test_orders_as_expressions(text, prime, degree):
    field = Field.parse(text)
    assert (field.prime, field.degree) == (prime, degree)


@pytest.mark.parametrize(
    "text", ["", "2 5", "2^", "(5", "5)", "-5", "2^(1-2)", "10/2", "(" * 100, "GF", "\u0665"]
)
def test_malformed_orders(text):
    with pytest.raises(InputError, match="not a field order"):
        Field.parse(text)


@pytest.mark.parametrize("text", ["9^9^9^9", "(2^256)^2", "9" * 5000, "2^200*2^200", "3^129"])
def test_orders_past_the_limit(text):
    with pytest.raises(LimitError, match="at most 256"):
        Field.parse(text)


@given(st.text("0123456789^*+-() ", max_size=12))
@settings(max_examples=200)
def test_any_text_gives_an_order_or_a_refusal(text):
    try:
        assert type(parse_order(text)) is int
    except InputError as error:
        assert "field" in str(error)


def test_primes():
    assert [number for number in range(-2, 5000) if is_prime(number)] == galois.primes(5000)
    # The smallest composites that pass Miller and Rabin's test for the first 4, 12 and 13 primes.
    for composite in (3215031751, 318665857834031151167461, 3317044064679887385961981):
        assert not is_prime(composite)
    assert is_prime(2**255 - 19)


@pytest.mark.parametrize(("prime", "degree"), [(2, 2), (2, 6), (2, 7), (3, 4), (5, 3), (7, 2)])
def test_irreducibility_of_every_small_polynomial(prime, degree):
    for lower in itertools.product(range(prime), repeat=degree):
        assert is_irreducible(prime, (*lower, 1)) == galois_finds_irreducible(prime, (*lower, 1))


@pytest.mark.parametrize(("prime", "degree"), [(2, 8), (2, 93), (2, 128), (2, 256), (3, 40), (251, 4)])
def test_defaults_are_those_of_galois(prime, degree):
    modulus = Field(prime, degree).modulus
    assert modulus == moduli._from_galois_functions(prime, degree)
    assert is_irreducible(prime, modulus)


def test_defaults_survive_a_change_of_the_files_of_galois(monkeypatch):
    monkeypatch.setattr(moduli, "_QUERY", "SELECT nothing FROM polys")
    with pytest.raises(sqlite3.Error):
        moduli._from_galois_files(2, 4)
    assert moduli.default_modulus.__wrapped__(2, 4) == (1, 1, 0, 0, 1)


def test_a_searched_default_is_the_first_that_galois_finds_irreducible():
    constant, *higher = Field(1000003, 6).modulus
    assert higher == [1, 0, 0, 0, 0, 1]
    verdicts = [galois_finds_irreducible(1000003, (size, *higher)) for size in range(1, constant + 1)]
    assert verdicts.index(True) == constant - 1


def test_making_a_field_imports_nothing_heavy():
    program = (
        "import sys; from ge_export.spec import Field;"
        "[Field.parse(q) for q in (16, '2^256', '251^16', '(2^61-1)^2')]; Field.parse(256, '0x11b');"
        "print({'numpy', 'numba', 'galois'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"
