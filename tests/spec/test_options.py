"""Options that set or exclude each other."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ge_export import Field, InputError, Spec, window_loss_bound
from ge_export.spec.table import OPTIONS, Option

PLAIN = Spec(2, "2x2")


def test_a_preset_brings_its_own_modulus():
    aes = Field.parse(256, "0x11b")
    assert Spec(preset="uov-ip", shape="2x3").field == Spec(256, preset="uov-ip").field == aes
    assert Spec(preset="uov-ip", modulus="0x11d").field == Field.parse(256)
    assert Spec(Field.parse(256), preset="uov-ip").field == Field.parse(256)
    assert Spec(16, preset="uov-ip").field == Field.parse(16)


def test_replacing_the_preset():
    spec = Spec(preset="mceliece348864", flag=True)
    assert spec.replace(preset="hqc-256") == Spec(preset="hqc-256", flag=True)
    assert spec.replace(preset="uov-ip", shape="2x3") == Spec(256, "2x3", modulus="0x11b", flag=True)


def test_the_loss_bound_counts_only_steps_that_leave_rows_out():
    assert window_loss_bound(Spec(3, "10x10", window=8)) == 2 / 3**8
    assert window_loss_bound(Spec(3, "30x10", window=8)) == 10 / 3**8
    assert window_loss_bound(Spec(3, "10x10", window=12)) == Spec(3, "10x10").loss_bound == 0


@given(st.sampled_from([2, 3, 256]), st.integers(1, 120), st.integers(1, 120), st.integers(0, 100))
def test_max_loss_picks_the_smallest_window(order, rows, columns, bits):
    def bound(window):
        return min(1, Fraction(min(rows, columns, rows - window), order**window))

    window = Spec(order, (rows, columns), max_loss=f"2^-{bits}").window
    assert window == next(each for each in range(1, rows + 1) if bound(each) <= Fraction(1, 2**bits))


@pytest.mark.parametrize(
    ("share", "window"), [("1e-6", 30), (1e-6, 30), ("2**-80", 90), ("2^-2000", 1024), (0, 1024), (1, 1)]
)
def test_spellings_of_max_loss(share, window):
    assert Spec(2, "1024x1024", construction="blocked", max_loss=share).window == window


def test_a_picked_window_follows_the_other_options():
    spec = Spec(256, "44x44", max_loss="1e-4")
    assert (spec.window, spec.replace(field=2).window, spec.replace(window=7).window) == (3, 18, 7)
    assert Spec.from_options(spec.options()) == spec


def test_outputs_add_registers_in_order():
    spec = Spec(5, "4x4", determinant=True, kernel=np.True_, rank=True, flag=True, gates="clifford+t")
    assert list(spec.registers().items()) == [
        ("matrix", 48),
        ("ok", 1),
        ("rank", 3),
        ("kernel", 12),
        ("determinant", 3),
    ]
    assert spec.name == "hermite_gf5_4x4_flag_rank_kernel_determinant_clifford-t"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"max_loss": "2-80"}, "share from 0 to 1"),
        ({"max_loss": 2}, "share from 0 to 1"),
        ({"max_loss": -0.1}, "share from 0 to 1"),
        ({"max_loss": float("nan")}, "share from 0 to 1"),
        ({"max_loss": 0.1, "window": 2}, "Give one"),
        ({"rank": True, "construction": "lean"}, "Use --construction hermite"),
        ({"rank": True, "window": 2}, "takes no --window"),
        ({"kernel": True, "reduce": True}, "--kernel on"),
        ({"rank": True, "pivots": 2}, "does not take --pivots"),
        ({"determinant": True}, "square"),
        ({"gates": "t"}, "Allowed: toffoli, clifford"),
        ({"uncompute": ["measure"]}, "Allowed: unitary, measure"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(InputError, match=message):
        Spec(2, "3x4", **options)


def test_a_new_integer_option_reaches_names_and_titles(monkeypatch):
    monkeypatch.setattr("ge_export.spec.options.OPTIONS", (*OPTIONS, Option("lanes", "integer", "")))
    specs = [object.__new__(Spec) for _ in range(3)]
    for spec, lanes in zip(specs, (None, 2, 3), strict=True):
        vars(spec).update(vars(PLAIN), lanes=lanes)
    assert [spec.name.removeprefix("paper-serial_gf2_2x2") for spec in specs] == ["", "_lanes2", "_lanes3"]
    assert str(specs[1]).endswith(", lanes 2")
