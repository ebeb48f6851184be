import json
from unittest.mock import Mock

import numpy as np
import pytest

import ge_export as ge
from ge_export.engine.depth import methods
from ge_export.ir import Builder, Qubit
from ge_export.oracles import blocks, rank_oracle
from ge_export.spec.layout import to_bits

LINEAR = {"construction": "systolic-add"}


@pytest.mark.parametrize(
    ("order", "shape", "at_most", "options"),
    [
        (2, (5, 4), None, {}),
        (2, (4, 4), None, {"construction": "systolic-add", "gates": "clifford+t", "uncompute": "measure"}),
        (2, (3, 5), None, {}),
        (3, (3, 3), None, {"construction": "paper-serial", "gates": "clifford+t"}),
        *((2, (6, 6), at_most, {"gates": "clifford+t"}) for at_most in (0, 2, 3, 4, 6)),
        (4, (3, 4), 1, {"uncompute": "measure"}),
        *((2, (6, 5), at_most, LINEAR) for at_most in (0, 2, 3, 5)),
        (2, (1, 3), 0, LINEAR),
        (2, (4, 7), 3, LINEAR | {"gates": "clifford+t"}),
        (16, (3, 4), 2, LINEAR | {"gates": "clifford+t", "uncompute": "measure"}),
        (3, (4, 4), 2, LINEAR | {"gates": "clifford+t"}),
        (7, (4, 3), 1, LINEAR | {"uncompute": "measure"}),
        (9, (2, 3), 1, LINEAR),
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


@pytest.mark.parametrize("construction", ["systolic-add", "hermite"])
@pytest.mark.parametrize("at_most", [1, 2, 3])
def test_the_sign_of_every_small_matrix_under_a_control(construction, at_most):
    b, states = Builder(), np.arange(2**10)[:, None] >> np.arange(10) & 1
    blocks.sign_if_rank_at_most(
        b, 2, "3x3", Qubit("a"), at_most, control=Qubit("c"), construction=construction
    )
    after, eighths = ge.run(b.circuit(a=9, c=1), states, phases=True)
    sums_of_rows = states[:8, :3] @ states[:, :9].reshape(-1, 3, 3) % 2
    kernel_sizes = (~sums_of_rows.any(axis=2)).sum(axis=1)
    assert (eighths == 4 * states[:, 9] * (kernel_sizes >= 2 ** (3 - at_most))).all()
    assert (after[:, :10] == states).all() and not after[:, 10:].any()


def test_a_target_inside_the_matrix_is_refused():
    with pytest.raises(ge.InputError, match="lies in the matrix"):
        blocks.flip_if_rank_at_most(Builder(), 4, "2x2", Qubit("a"), 1, Qubit("a", 7))


def test_the_shallowest_choice_has_linear_depth_for_any_rank():
    oracle = rank_oracle(2, "64x64", at_most=30, construction="hermite").shallowest
    costs = oracle.costs
    assert oracle.spec.construction == "systolic-add"
    assert costs.depth <= 900 and costs.toffoli <= 532_480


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
        ("--reduce", "--reduce"),
        ("--at-most 5", "from 0 to 4"),
        ("--at-most 1 --construction lean", "Use systolic-add or hermite"),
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

    monkeypatch.setattr(methods, "QUICK_DEPTH_STEPS", 0)
    monkeypatch.setattr(methods, "flatten", Mock(side_effect=methods.OutOfReachError))
    monkeypatch.setattr(methods, "wavefront_depths", Mock(side_effect=methods.OutOfReachError))
    bound, exact = costs()["depth_upper_bound"], costs("--exact-depth")
    assert bound >= exact["depth"] > 0 and exact.get("depth_upper_bound") is None


def test_unknown_options_are_refused():
    with pytest.raises(ge.InputError, match="does not take reduce"):
        rank_oracle(2, "2x2", reduce=True)
    with pytest.raises(ge.InputError, match="depth 'fast' is unknown"):
        rank_oracle(2, "2x2", depth="fast")


def test_it_prints_as_the_command_does(cli):
    oracle, command = rank_oracle(4, "3x3"), ("oracle", "rank", "--field", 4, "--shape", "3x3")
    assert cli(*command)[1] == f"{oracle}\n"
    assert oracle.as_dict().items() <= json.loads(cli(*command, "--json")[1]).items()
    assert f"{oracle.costs.toffoli:,}" in oracle._repr_html_()


def test_the_depth_bound_stays_linear_in_a_prime_field():
    def depth(size):
        costs = rank_oracle(7, size, at_most=3, **LINEAR).costs
        return costs.toffoli_depth or costs.toffoli_depth_upper_bound

    assert depth("400x600") < 44 * depth("10x15")
