import dataclasses

import numpy as np
import pytest

from ge_export.errors import InputError
from ge_export.spec import Field
from ge_export.spec.presets import PRESETS, find_preset


def test_every_preset_is_pinned_and_names_its_modulus():
    assert len({preset.name for preset in PRESETS}) == len(PRESETS)
    for preset in PRESETS:
        assert len(preset.commit) == 40
        assert (preset.modulus is None) == (Field.parse(preset.field).degree == 1)
        assert (preset.rank is not None) == preset.name.startswith("mir")
        assert (preset.matrices is not None) == preset.name.startswith("mir")
        assert preset.version and (preset.category is None) == preset.name.startswith("simon")
        assert (preset.weight is not None) == preset.name.startswith(("mceliece", "bike", "hqc"))
        assert preset.quasi_cyclic == preset.name.startswith(("bike", "hqc"))


def test_presets_are_found_by_name_and_stay_a_tuple():
    assert PRESETS["Mirath-1a"].matrices == 143 and PRESETS[0] is PRESETS["mceliece348864"]
    assert isinstance(PRESETS, tuple) and PRESETS[1:3] == (PRESETS[1], PRESETS[2])
    assert "hqc-1" in PRESETS and PRESETS[-1] in PRESETS and "hqc-2" not in PRESETS
    for category in (1, 3, 5):
        assert PRESETS[f"hqc-{category}"].name == f"hqc-{96 + 32 * category}"
        assert PRESETS[f"hqc-{category}"].category == category
    with pytest.raises(InputError, match="Did you mean 'mirath-1a'"):
        PRESETS["mirath_1a"]


def test_no_minrank_set_has_more_unknowns_than_conditions():
    for preset in PRESETS:
        if preset.matrices:
            rows, columns = map(int, preset.shape.split("x"))
            assert 0 < (rows - preset.rank) * (columns - preset.rank) - preset.matrices < 13


def test_the_schemes_over_gf256_use_the_modulus_of_aes():
    fields = {Field.parse(each.field, each.modulus) for each in PRESETS if each.field == "2^8"}
    assert fields == {Field.parse(256, 0x11B)}


def test_mceliece_weights_fit_their_goppa_codes():
    for preset in PRESETS:
        if preset.name.startswith("mceliece"):
            rows, columns = map(int, preset.shape.split("x"))
            assert rows == preset.weight * (columns - 1).bit_length()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"name": ""}, "name is ''"),
        ({"field": "15"}, "prime power"),
        ({"shape": "0x3"}, "rows by columns"),
        ({"shape": (3, 3)}, "must be text"),
        ({"modulus": "x^4+1"}, "reducible"),
        ({"rank": 17}, "from 0 to 16"),
        ({"rank": True}, "rank is True"),
        ({"weight": 0}, "from 1 to 16"),
        ({"matrices": 0}, "from 1 to 256"),
        ({"category": 6}, "from 1 to 5"),
        ({"version": 2}, "text or None"),
        ({"quasi_cyclic": "no"}, "True or False"),
        ({"commit": "main"}, "git hash"),
    ],
)
def test_a_preset_checks_its_arguments(change, message):
    with pytest.raises(InputError, match=message):
        dataclasses.replace(find_preset("mirath-1a"), **change)


def test_numpy_integers_are_integers():
    assert type(dataclasses.replace(find_preset("mirath-1a"), rank=np.int64(3)).rank) is int


def test_the_command_shows_moduli_ranks_weights_and_commits(cli):
    lines = [" ".join(line.split()) for line in cli("presets")[1].splitlines()]
    for parts in (
        ("mirath-1a GF(2^4) 16x16 rank 4", "modulus x^4+x+1"),
        ("bike-1 GF(2) 12323x24646 weight 134", "quasi-cyclic"),
        (f"source: github.com/pqov/pqov at {find_preset('uov-ip').commit}",),
    ):
        assert any(all(part in line for part in parts) for line in lines)
