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
        assert (preset.weight is not None) == preset.name.startswith(("mceliece", "bike", "hqc"))
        assert preset.quasi_cyclic == preset.name.startswith(("bike", "hqc"))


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
    assert "mirath-1a GF(2^4) 16x16 rank 4, modulus x^4+x+1" in lines
    assert "bike-1 GF(2) 12323x24646 weight 134, quasi-cyclic" in lines
    assert f"source: github.com/pqov/pqov at {find_preset('uov-ip').commit}" in lines
