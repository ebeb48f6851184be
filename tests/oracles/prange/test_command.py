import json
import math
import re
from pathlib import Path

import numpy as np
import pytest

import ge_export as ge
from ge_export.oracles import prange_oracle
from tests.oracles.decoding import random_instance

FILES = Path(__file__).parents[2] / "formats/matrices/files"


def test_the_json_keeps_its_released_keys(cli):
    sizes = "--length", 200, "--dimension", 100, "--weight", 10
    status, out, _ = cli("oracle", "prange", *sizes, "--maxdepth", "2^12", "--json")
    record = json.loads(out)
    released = """length dimension weight slack window syndromes any_matrix gate_set uncompute iteration parts
        log2_success log2_good_grouping model log2_maxdepth log2_iterations log2_runs log2_gates log2_toffoli
        log2_t_count log2_depth attacks"""
    assert status == 0 and {*re.findall(r"\w+", released), "unknowns", "further_columns"} <= set(record)
    parts = {"choosing", "loading", "setting rows aside", "eliminating", "rest of the error", "weighing"}
    assert parts | {"any syndrome", "sign and reflection"} <= set(record["parts"])
    calls = record["log2_iterations"] + record["log2_runs"]
    assert record["log2_gates"] == pytest.approx(calls + math.log2(record["iteration"]["gates"]))


def assumed(**problem):
    return " ".join(prange_oracle(**problem).assumptions)


def test_syndromes_of_a_bare_size_say_that_they_need_ciphertexts():
    assert "not quasi-cyclic, so the attack needs 51 ciphertexts" in assumed(
        length=201, dimension=150, weight=6, syndromes=51
    )
    assert "Unless it is quasi-cyclic" in assumed(length=200, dimension=100, weight=6, syndromes=51)
    assert "ciphertexts" not in assumed(length=200, dimension=100, weight=6) + assumed(preset="bike-1")


def test_what_is_special_about_an_instance_is_said():
    random = np.random.default_rng(6)
    instance = random_instance(80, 40, 3, random)
    checks, syndrome = instance.parity_check, instance.syndrome
    assert len(prange_oracle(input=instance).assumptions) == 1 and "exactly t" in assumed(input=instance)
    doubled = ge.DecodingInstance(np.vstack([checks, checks]), np.tile(syndrome, 2), 3)
    assert "80 checks have rank 40" in assumed(input=doubled)
    assert prange_oracle(input=doubled).plan == prange_oracle(input=instance).plan
    sparse = np.hstack([np.eye(40, dtype=int), random.random((40, 40)) < 0.04])
    assert "not random" in assumed(input=ge.DecodingInstance(sparse, sparse[:, :3].sum(axis=1), 3))
    even = ge.DecodingInstance(np.vstack([checks, np.ones(80, int)]), np.append(syndrome, 1), 3)
    assert "even weight" in assumed(input=even)
    with pytest.raises(ge.InputError, match="all such errors have odd weight"):
        prange_oracle(input=even, weight=4)
    assert "taken as the syndrome" in assumed(input=np.column_stack([checks, syndrome]), weight=3)


def test_equal_rotations_of_a_syndrome_count_once():
    checks = random_instance(24, 12, 4, np.random.default_rng(7), quasi_cyclic=True).parity_check
    instance = ge.DecodingInstance(checks, checks[:, ::3][:, :4].sum(axis=1), 4)
    assert prange_oracle(input=instance).problem.syndromes == range(1, 4)
    with pytest.raises(ge.InputError, match="from 1 to 3, the distinct rotations"):
        prange_oracle(input=instance, syndromes=4)


def test_published_figures_are_only_for_the_very_problem():
    assert [each[64] for each in prange_oracle(preset="mceliece348864").published.values()] == [129.45, 122.8]
    other = prange_oracle(preset="mceliece348864", weight=50)
    assert not other.published and other.preset is None


def test_a_challenge_file_is_solved_exported_and_estimated(cli, tmp_path):
    path = tmp_path / "SD_6_3"
    path.write_text(
        "# n\n6\n# seed\n3\n# w\n2\n# H^transpose (identity omitted)\n110\n011\n100\n# s^transpose\n101\n"
    )
    error = json.loads(cli("oracle", "prange", "--input", path, "--solve", "--json")[1])["error"]
    assert (np.array([[1, 0, 0, 1, 0, 1], [0, 1, 0, 1, 1, 0], [0, 0, 1, 0, 1, 0]]) @ error % 2).tolist() == [
        1,
        0,
        1,
    ]
    record = json.loads(
        cli("oracle", "prange", "--input", path, "-o", tmp_path / "out.qs", "--json", "--estimate")[1]
    )
    from_file = json.loads(cli("estimate", tmp_path / "out.qs", "--json")[1])
    assert from_file["logical_counts"] == record["estimate"]["logical_counts"]
    assert from_file["logical_counts"]["cczCount"] == record["iteration"]["toffoli"]
    assert not record["any_matrix"] and "pick among columns" in (tmp_path / "out.qs").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "give one of"),
        ("--preset bike-1 --length 9", "give one of"),
        ("--preset uov-ip", "no binary decoding problem"),
        ("--length 20 --dimension 10", "no weight"),
        ("--length 20 --dimension 20 --weight 1", "dimension is 20"),
        ("--length 20 --dimension 10 --weight 11", "weight is 11"),
        ("--preset mceliece348864 --syndromes 2", "not quasi-cyclic"),
        ("--length 20 --dimension 10 --weight 2 --maxdepth 5", "one iteration has depth"),
        ("--length 20 --dimension 10 --weight 2 --maxdepth 2^x", "or 2^64"),
        ("--preset bike-1 --solve", "needs an instance"),
        ("--input [[1,0,1,0],[0,1,1,1]] --weight 1 --solve --gates clifford+t", "memory doubles"),
        ("--preset bike-1 --repeat 3", "Add --estimate"),
        ("--input [[1,1,0,1],[1,1,0,0],[0,0,1,0],[0,0,0,0]] --weight 1", "no sum of columns"),
        ("--input [[1,0,1,0],[0,1,1,0]] --weight 1", "no syndrome"),
        ("--input {files}/low_weight.txt", "low-weight"),
        ("--length 8 --dimension 4 --weight 4 --syndromes 2", "no spare row"),
    ],
)
def test_refusals(cli, arguments, message):
    status, out, err = cli("oracle", "prange", *(each.format(files=FILES) for each in arguments.split()))
    assert (status, out) == (2, "") and message in err
