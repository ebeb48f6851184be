import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ge_export import InputError
from ge_export.support.numbers import power_text, whole_number_from


@pytest.mark.parametrize(
    ("text", "number"),
    [
        *[(each, 2**64) for each in ("2^64", "2**64", " 2 ^ 64 ", 2.0**64, 2**64, "2.0**64")],
        *[(each, 1500) for each in ("1500", "1,500", "1.5e3", "1.5E+3", np.int32(1500), np.float32(1500))],
        ("2^0.5", 1),
        ("2^10.5", 1448),
        ("2^999", 2**999),
    ],
)
def test_spellings(text, number):
    assert whole_number_from("repeat", text) == number


@pytest.mark.parametrize(
    "text", [0, "0", "0^0", -1, 1.5, "1.5", "1,50", True, None, "", "2^", "9^999", float("inf"), float("nan")]
)
def test_refusals_are_short(text):
    with pytest.raises(InputError, match=r"^repeat is .{1,12}, but must be .* from 1 to 2\^999,"):
        whole_number_from("repeat", text)


@given(st.integers(1, 2**900))
def test_what_we_print_is_read_back_to_its_rounding(number):
    assert whole_number_from("repeat", power_text(number)) / number == pytest.approx(1, rel=0.004)
