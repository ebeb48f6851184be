import json
from unittest.mock import Mock

import numpy as np
import pytest

import ge_export as ge
from ge_export.engine.depth import methods
from ge_export.oracles import rank_oracle
from ge_export.spec.layout import to_bits


@pytest.mark.parametrize(
    ("order", "shape", "at_most", "options"),
    [
        (2, (5, 4), None, {}),
        (2, (4, 4), None, {"construction": "systolic-add", "gates": "clifford+t", "uncompute": "measure"}),
        (2, (3, 5), None, {}),
        (3, (3, 3), None, {"construction": "paper-serial", "gates": "clifford+t"}),
        *((2, (6, 6), at_most, {"gates": "clifford+t"}) for at_most in (0, 2, 3, 4, 6)),
        (4, (3, 4), 1, {"uncompute": "measure"}),
    ],
)
def test_ok_flips_up_to_the_rank_and_the_matrix_returns(order, shape, at_most, options):
    field, random = ge.Field.parse(order), np.random.default_rng(0)
    gf, (rows, columns) = field.galois(), shape
    factors = [
        (gf.Random((rows, inner), seed=random), gf.Random((inner, columns), seed=random))
        for inner in list(range(1, 8)) * 6
    ]
    matrices = [gf.Zeros(shape), *((left[:, :, None] * right).sum(axis=1) for left, right in factors)]
    ok = random.integers(0, 2, len(matrices))
    oracle = rank_oracle(order, shape, at_most=at_most, **options)
    before = np.column_stack([to_bits(field, np.array(matrices)), ok])
    after, eighths = ge.run(oracle.circuit, before, phases=True, outcome=1)
    before[:, -1] ^= [np.linalg.matrix_rank(each) <= oracle.at_most for each in matrices]
    assert oracle.at_most == (min(shape) - 1 if at_most is None else at_most)
    assert (after[:, : before.shape[1]] == before).all()
    assert not after[:, before.shape[1] :].any() and not eighths.any()


def test_the_target_for_offline_simon(cli):
    record = json.loads(
        cli("oracle", "rank", "--preset", "simon-134x48", "--gates", "clifford+t", "--json")[1]
    )
    assert record["t_count"] <= 1_650_000 and record["qubits"] <= 7_500
    assert record["shallowest"]["t_depth"] < record["t_depth"] / 10


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--window 3", "exact"),
        ("--construction blocked", "exact"),
        ("--reduce", "does not take reduce"),
        ("--at-most 5", "from 0 to 4"),
        ("--at-most 1 --construction lean", "Use hermite"),
        ("--construction leen", "Did you mean"),
    ],
)
def test_refusals(cli, arguments, message):
    status, out, err = cli("oracle", "rank", "--field", 2, "--shape", "4x4", *arguments.split())
    assert (status, out) == (2, "") and message in err


@pytest.mark.parametrize(
    "oracle", ["rank --field 3 --shape 3x3 --at-most 1", "prange --length 30 --dimension 15 --weight 2"]
)
def test_exact_depth_replaces_the_bound(oracle, cli, monkeypatch):
    def costs(*more):
        record = json.loads(cli("oracle", *oracle.split(), "--json", *more)[1])
        return record.get("iteration", record)

    listed = costs()["depth"]
    monkeypatch.setattr(methods, "QUICK_DEPTH_STEPS", 0)
    monkeypatch.setattr(methods, "flatten", Mock(side_effect=methods.OutOfReachError))
    monkeypatch.setattr(methods, "wavefront_depths", Mock(side_effect=methods.OutOfReachError))
    assert costs()["depth_upper_bound"] >= listed
    exact = costs("--exact-depth")
    assert (exact["depth"], exact.get("depth_upper_bound")) == (listed, None)


def test_an_unknown_way_to_find_depths_is_refused():
    with pytest.raises(ge.InputError, match="depth is 'fast'"):
        rank_oracle(2, "2x2", depth="fast")
