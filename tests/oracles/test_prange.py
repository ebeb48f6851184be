import itertools
import json
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import ge_export as ge
from ge_export.engine.simulator import amplitudes
from ge_export.oracles import prange_oracle, solve_prange
from ge_export.oracles.prange.grouping import random_grouping
from ge_export.oracles.prange.iteration import search
from ge_export.oracles.prange.plan import Groups, Plan, log2_all_pivots
from tests.oracles.decoding import accepts, random_instance


def marked(circuit, choices, outcome=0):
    bits, eighths = ge.run(circuit, choices, phases=True, outcome=outcome)
    assert (bits[:, : choices.shape[1]] == choices).all() and not bits[:, choices.shape[1] :].any()
    assert set(eighths.tolist()) <= {0, 4}
    return eighths == 4


@pytest.mark.parametrize(
    ("sizes", "syndromes", "suffix", "options"),
    [
        ((60, 42, 2), 1, "qasm", {}),
        ((22, 11, 3), 5, "ll", {"uncompute": "measure"}),
        ((20, 5, 4), 1, "qs", {"gates": "clifford+t"}),
        ((14, 7, 2), 7, "qasm", {"gates": "clifford+t", "uncompute": "measure"}),
        ((6, 3, 2), 1, "qs", {}),
    ],
)
@pytest.mark.filterwarnings("ignore::ge_export.ConsumerWarning")
def test_the_exported_oracle_marks_what_a_solver_accepts(sizes, syndromes, suffix, options, tmp_path):
    random, hits = np.random.default_rng(1), 0
    for seed in range(3):
        instance = random_instance(*sizes, random, quasi_cyclic=syndromes > 1)
        oracle = prange_oracle(input=instance, syndromes=syndromes, seed=seed, **options)
        oracle = replace(oracle, plan=replace(oracle.plan, window=oracle.plan.equations))
        (file,) = ge.export(oracle.marking, tmp_path / f"oracle.{suffix}")
        choices = random.integers(0, 2, (500, oracle.plan.choice_bits))
        expected = [accepts(instance, oracle.chosen_columns(each), syndromes) for each in choices]
        assert marked(ge.read_file(file.path).circuit, choices, seed % 2).tolist() == expected
        hits += sum(expected)
    assert 0 < hits < 1500


def test_a_window_only_loses_choices():
    random = np.random.default_rng(2)
    instance = random_instance(40, 20, 1, random)
    oracle = prange_oracle(input=instance)
    oracle = replace(oracle, plan=replace(oracle.plan, window=3))
    choices = random.integers(0, 2, (400, oracle.plan.choice_bits))
    good = np.array([accepts(instance, oracle.chosen_columns(each), 1) for each in choices])
    got = marked(oracle.marking, choices)
    assert not (got & ~good).any() and 0 < got.sum() < good.sum()


@pytest.mark.parametrize(("sizes", "syndromes"), [((60, 42, 2), 1), ((74, 37, 5), 1), ((74, 37, 5), 12)])
def test_the_success_formula_agrees_with_sampled_instances(sizes, syndromes):
    random, shares = np.random.default_rng(3), []
    plan = prange_oracle(length=sizes[0], dimension=sizes[1], weight=sizes[2], syndromes=syndromes).plan
    plan = replace(plan, window=plan.equations)
    for _ in range(300):
        instance = random_instance(*sizes, random, quasi_cyclic=syndromes > 1)
        grouping = random_grouping(instance, syndromes, random)
        choices = random.integers(0, 2, (6, plan.choice_bits))
        shares.append(
            np.mean([accepts(instance, grouping.chosen(plan, each), syndromes) for each in choices])
        )
    assert abs(np.mean(shares) - 2 ** plan.log2_success()) < 3 * np.std(shares) / math.sqrt(len(shares))


def test_the_formula_for_the_window_counts_the_matrices_with_a_flag():
    spec = ge.Spec(2, "4x3", construction="systolic-add", window=3, flag=True)
    flags = ge.run(ge.build(spec), list(itertools.product((0, 1), repeat=12)))[:, 12]
    assert flags.mean() == pytest.approx(2 ** log2_all_pivots(4, 3, 3))


def test_the_share_of_good_groupings_by_counting():
    plan = Plan((Groups(3, 2), Groups(2, 1)), (Groups(2, 2), Groups(1, 1)), 3, 2, 1)
    group_of = [at for at, groups in enumerate(plan.each_group()) for _ in range(groups.size)]
    apart = [len(set(error)) == 3 for error in itertools.combinations(group_of, 3)]
    assert 2 ** plan.log2_good_grouping() == pytest.approx(Fraction(sum(apart), len(apart)))


def test_an_iteration_amplifies_as_grover_says():
    random = np.random.default_rng(5)
    instance = random_instance(8, 4, 1, random)
    plan = Plan((Groups(4, 1),), (Groups(2, 2),), 1, 2, 1)
    grouping = random_grouping(instance, 1, random)
    good = {
        each
        for each in itertools.product((0, 1), repeat=4)
        if accepts(instance, grouping.chosen(plan, each), 1)
    }
    state = amplitudes(search(plan, grouping, 2))
    found = sum(abs(amplitude) ** 2 for bits, amplitude in state.items() if bits[:4] in good)
    assert good and found == pytest.approx(math.sin(5 * math.asin(math.sqrt(len(good) / 16))) ** 2)


def test_the_circuit_for_any_matrix_bounds_that_of_an_instance():
    real = prange_oracle(input=random_instance(60, 42, 3, np.random.default_rng(0))).costs
    oracle = prange_oracle(length=60, dimension=42, weight=3)
    assert (real.qubits, real.toffoli) == (oracle.costs.qubits, oracle.costs.toffoli)
    assert real.gates < oracle.costs.gates and real.depth <= oracle.costs.depth


@pytest.mark.parametrize("options", [{}, {"gates": "clifford+t", "uncompute": "measure"}])
def test_the_parts_add_up(options):
    oracle = prange_oracle(length=50, dimension=25, weight=4, syndromes=7, **options)
    for name in ("gates", "toffoli", "measurements"):
        assert sum(getattr(part, name) for part in oracle.parts.values()) == getattr(oracle.costs, name)
    assert sum(part.depth for part in oracle.parts.values()) >= oracle.costs.depth


def test_the_accounting_and_the_target_for_mceliece(cli):
    status, out, _ = cli("oracle", "prange", "--preset", "mceliece348864", "--json")
    record = json.loads(out)
    gates, depth = (math.log2(record["iteration"][key]) for key in ("gates", "depth"))
    free, _, limited, loose = record["attacks"]
    factor, success = math.log2(0.58278), record["log2_success"]
    assert (status, record["any_matrix"], record["syndromes"]) == (0, True, 1)
    assert (success, record["log2_good_grouping"]) == pytest.approx((-143.34, -3.12), abs=0.02)
    assert limited["log2_gates"] == pytest.approx(2 * factor + gates + depth - success - 64)
    assert limited["log2_gates"] < 119.5 and limited["log2_depth"] == pytest.approx(64)
    assert record["log2_gates"] == free["log2_gates"] == loose["log2_gates"]
    assert free["log2_gates"] == pytest.approx(factor + gates - (success + record["log2_good_grouping"]) / 2)


@pytest.mark.parametrize(("sizes", "syndromes"), [((16, 8, 2), 1), ((14, 7, 2), 3)])
def test_solving_in_qdk(sizes, syndromes):
    instance = random_instance(*sizes, np.random.default_rng(4), quasi_cyclic=syndromes > 1)
    error = solve_prange(instance, syndromes=syndromes).error
    assert (instance.parity_check @ error % 2 == instance.syndrome).all() and sum(error) == sizes[2]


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


def test_an_instance_too_large_to_simulate_is_refused():
    for sizes in ((100, 50, 12), (400, 200, 1)):
        with pytest.raises(ge.LimitError, match="too large to simulate"):
            solve_prange(random_instance(*sizes, np.random.default_rng(0)))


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
        ("--length 20 --dimension 10 --weight 2 --maxdepth 2^x", "like 2^64"),
        ("--preset bike-1 --solve", "needs an instance"),
        ("--input [[1,0,1,0],[0,1,1,1]] --weight 1 --solve --gates clifford+t", "memory doubles"),
        ("--preset bike-1 --repeat 3", "Add --estimate"),
        ("--input [[1,1,0,1],[1,1,0,0],[0,0,1,0],[0,0,0,0]] --weight 1", "no sum of columns"),
        ("--input [[1,0,1,0],[0,1,1,0]] --weight 1", "no syndrome"),
    ],
)
def test_refusals(cli, arguments, message):
    status, out, err = cli("oracle", "prange", *arguments.split())
    assert (status, out) == (2, "") and message in err
