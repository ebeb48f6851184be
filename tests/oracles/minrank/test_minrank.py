import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import ge_export as ge
from ge_export.oracles import minrank_oracle, solve_minrank
from ge_export.oracles.minrank.marking import elimination
from ge_export.oracles.minrank.plan import Plan, _uneven_guesses
from tests.oracles.minrank.instances import combination, guess_of, is_good, planted
from tests.oracles.minrank.sampling import chances_of_success, counted_shares


def marked(circuit, choices, outcome=0):
    bits, eighths = ge.run(circuit, choices, phases=True, outcome=outcome)
    assert (bits[:, : choices.shape[1]] == choices).all() and not bits[:, choices.shape[1] :].any()
    assert set(eighths.tolist()) <= {0, 4}
    return eighths == 4


def with_plan(oracle, random, **changes):
    plan = replace(oracle.plan, **changes)
    return replace(oracle, plan=plan, run=oracle.problem.instance.checked_reduction(plan, random))


@pytest.mark.parametrize(
    ("order", "shape", "matrices", "rank", "changes", "suffix", "options"),
    [
        (2, (5, 5), 7, 2, {"slack": 2}, "qasm", {}),
        (2, (4, 6), 10, 1, {"classical_columns": 1, "slack": 0}, "ll", {"uncompute": "measure"}),
        (4, (3, 3), 4, 1, {"slack": 1}, "qs", {"gates": "clifford+t"}),
        (3, (3, 3), 3, 1, {"slack": 1}, "qasm", {}),
        (9, (2, 2), 1, 1, {"slack": 1}, "qs", {"gates": "clifford+t", "uncompute": "measure"}),
    ],
)
@pytest.mark.filterwarnings("ignore::ge_export.ConsumerWarning")
def test_the_exported_oracle_marks_what_galois_accepts(
    order, shape, matrices, rank, changes, suffix, options, tmp_path
):
    random = np.random.default_rng(1)
    stack, _ = planted(order, shape, matrices, rank, random)
    tuned, expected = minrank_oracle(field=order, input=stack, at_most=rank, **options), []
    while not any(expected):
        oracle = with_plan(tuned, random, window=99, **changes)
        choices = random.integers(0, 2, (40, oracle.plan.choice_bits))
        guesses = [guess_of(type(stack), each, rank) for each in choices]
        expected = [is_good(oracle.run.matrices, guess, oracle.plan.equations) for guess in guesses]
    (file,) = ge.export(oracle.marking, tmp_path / f"oracle.{suffix}")
    assert marked(ge.read_file(file.path).circuit, choices, 1).tolist() == expected and not all(expected)
    for choice in choices[expected]:
        assert np.linalg.matrix_rank(combination(stack, oracle.solution(choice))) <= rank


def test_a_window_only_loses_choices():
    random = np.random.default_rng(2)
    stack, _ = planted(2, (5, 5), 11, 3, random)
    oracle = with_plan(minrank_oracle(field=2, input=stack, at_most=3), random, window=3, fixed=3, slack=1)
    choices = np.array(list(itertools.product((0, 1), repeat=oracle.plan.choice_bits)))
    good = np.array([is_good(oracle.run.matrices, guess_of(type(stack), each, 3), 9) for each in choices])
    got = marked(oracle.marking, choices)
    assert not (got & ~good).any() and 0 < got.sum() < good.sum()


@pytest.mark.parametrize(
    ("p", "unknowns", "slack", "window"),
    [(2, 3, 1, 3), (2, 3, 0, 9), (2, 2, 3, 2), (3, 2, 1, 1), (3, 2, 1, 2)],
)
def test_the_formula_for_the_window_counts_the_systems_with_a_flag(p, unknowns, slack, window):
    plan = Plan(ge.Field(p), 9, 9, unknowns, 1, slack=slack, window=window)
    left = np.array(list(itertools.product(range(p), repeat=plan.equations * unknowns)))
    systems = np.pad(left.reshape(len(left), -1, unknowns), ((0, 0), (0, 0), (0, 1)))
    bits = (systems[..., None] >> np.arange(plan.field.bits) & 1).reshape(len(left), -1)
    flags = ge.run(ge.build(elimination(plan)), bits)[:, bits.shape[1]]
    assert flags.mean() == pytest.approx(2 ** plan.log2_all_pivots())


@pytest.mark.parametrize(
    ("p", "sizes", "changes"),
    [
        (2, (6, 6, 7, 2), {"slack": 3}),  # One solution.
        (2, (4, 4, 9, 2), {"fixed": 2, "slack": 1, "classical_columns": 1}),  # Many.
        (3, (5, 5, 6, 2), {"slack": 0}),  # A column with fewer equations than coefficients.
    ],
)
def test_the_formulas_agree_with_counting_the_good_choices_of_sampled_runs(p, sizes, changes):
    plan = Plan(ge.Field(p), *sizes, window=99, **changes)
    shares = counted_shares(plan, 100, np.random.default_rng(3))
    assert abs(np.mean(shares) - 2 ** plan.log2_success()) < 3 * np.std(shares) / math.sqrt(len(shares))
    modelled, counted = chances_of_success(plan, shares)
    # Among only a few guesses, other solutions are too coarse to count by their mean share.
    tolerance = 0.1 if plan.choice_bits > 2 else 0.3
    assert modelled == pytest.approx(counted, abs=tolerance)


def test_dependent_last_columns_make_a_run_rare_but_rich():
    """Over GF(2) a random square matrix has corank 0, 1 and 2 with these well-known chances."""
    shares, weights = Plan(ge.Field(2), 60, 60, 600, 20, window=99).share_law()
    chances = {
        round(share): 2**weight / np.exp2(weights).sum()
        for share, weight in zip(shares, weights, strict=True)
    }
    assert [chances[each] for each in (-200, -192, -182)] == pytest.approx([0.2888, 0.5776, 0.1284], abs=1e-4)


def test_a_fixed_unknown_is_right_once_in_q_times():
    plan = Plan(ge.Field(2, 4), 16, 16, 100, 4)
    assert replace(plan, matrices=101, fixed=1).log2_success() == pytest.approx(plan.log2_success() - 4)


def test_a_guess_that_succeeded_is_likelier_than_a_uniform_one_in_odd_characteristic():
    factors, weights = _uneven_guesses(ge.Field(3, 2), 20)
    squares = (6**2 + 5**2 + 5**2) / 16**2  # Of the chances of four bits modulo 3.
    assert np.average(2**factors, weights=2**weights) == pytest.approx((3 * squares) ** 40, rel=0.01)


def test_the_number_of_solutions_by_counting_the_matrices_of_low_rank():
    low = sum(
        np.linalg.matrix_rank(np.reshape(each, (3, 2))) <= 1 for each in itertools.product((0, 1), repeat=6)
    )
    oracle = minrank_oracle(field=2, shape="2x3", matrices=5, at_most=1)
    assert 2 ** oracle.sizes["log2_solutions"] == pytest.approx(1 + 31 * low / 64)


@pytest.mark.parametrize(
    ("order", "options"), [(4, {}), (3, {"gates": "clifford+t", "uncompute": "measure"})]
)
def test_the_circuit_for_any_matrices_bounds_that_of_an_instance(order, options):
    stack, _ = planted(order, (4, 4), 5, 1, np.random.default_rng(0))
    real = minrank_oracle(field=order, input=stack, at_most=1, **options).costs
    oracle = minrank_oracle(field=order, shape="4x4", matrices=5, at_most=1, **options)
    assert real.qubits == oracle.costs.qubits and real.gates < oracle.costs.gates
    assert real.depth <= oracle.costs.depth
    assert sum(part.gates for part in oracle.parts.values()) == oracle.costs.gates


def test_a_limit_brings_classical_columns_and_meets_the_target_for_mirath():
    oracle = minrank_oracle(preset="mirath-1a", maxdepth="2^64", depth="bound")
    attack, record = oracle.attack("2^64"), oracle.as_dict()
    gates, depth = (math.log2(record["iteration"][key]) for key in ("gates", "depth"))
    assert (record["classical_columns"], record["unknowns"], record["matrices"]) == (2, 111, 143)
    assert record["log2_success"] == pytest.approx(-144 + record["log2_solutions"], abs=0.01)
    plain = 2 * math.log2(0.58278) + gates + depth - record["log2_success"] - 64
    # One solution in 16 has dependent last columns, and then more good guesses than a run can use.
    assert attack.log2_gates == pytest.approx(plain + 0.1, abs=0.01) and attack.log2_gates < 120.5
    assert oracle.published["Mirath's specification"][64] == 120 and "rank test" in str(oracle)
    assert minrank_oracle(preset="mirath-1a", maxdepth="2^96").plan.classical_columns == 0
    assert minrank_oracle(preset="mirath-1a", at_most=3).published == {}


def test_a_real_instance_of_mirath_is_compact_and_marks_the_guess_of_its_solution():
    stack, x = planted(16, (16, 16), 143, 4, np.random.default_rng(4))
    oracle = minrank_oracle(field=16, input=stack, at_most=4)
    assert ge.dumps(oracle.circuit, "qsharp").count("\n") < 10_000
    low = combination(oracle.run.matrices, [x[at] for at in oracle.run.free])
    guess = -np.concatenate([low[:, -4:], low[:, :9]], axis=1).row_reduce()[:4, 4:].T
    choice = (np.asarray(guess)[..., None] >> np.arange(4) & 1).ravel()
    assert oracle.solution(choice) == x and oracle.solution(1 - choice) is None


@pytest.mark.parametrize(
    ("order", "shape", "matrices", "rank"), [(2, (5, 5), 6, 2), (4, (3, 4), 3, 1), (3, (3, 3), 3, 1)]
)
def test_solving_in_qdk(order, shape, matrices, rank):
    stack, _ = planted(order, shape, matrices, rank, np.random.default_rng(5))
    found = solve_minrank(np.asarray(stack).reshape(-1, shape[1]), field=order, shape=shape, at_most=rank)
    assert np.linalg.matrix_rank(combination(stack, found.solution)) <= rank
    assert " ".join(map(str, found.solution)) in str(found)


def test_dependent_matrices_and_a_line_of_solutions_are_solved():
    corner, ones = [[1, 0, 0], [0, 0, 0], [0, 0, 0]], [[0, 0, 0], [0, 1, 0], [0, 0, 1]]
    stack = ge.Field(2).galois()([ones, corner, np.zeros((3, 3), int), ones, corner])
    assert np.linalg.matrix_rank(combination(stack, solve_minrank(stack, field=2, at_most=1).solution)) <= 1


def test_a_homogeneous_problem_is_solved_by_zero_and_says_so():
    stack, _ = planted(2, (8, 8), 12, 3, np.random.default_rng(6))
    stack[0] = 0
    oracle = minrank_oracle(field=2, input=stack, at_most=3)
    choices = np.random.default_rng(7).integers(0, 2, (300, oracle.plan.choice_bits))
    assert marked(oracle.marking, choices).mean() == pytest.approx(2**oracle.log2_success, abs=0.2)
    assert oracle.log2_success > -2 and "homogeneous" in " ".join(oracle.assumptions)


ONE_ROW = [np.eye(4, dtype=int), *(np.outer([1, 0, 0, 0], row) for row in np.eye(4, dtype=int))]
SIZES = {"field": 2, "shape": "4x4", "matrices": 3, "at_most": 1}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "give one of"),
        ({"preset": "mirath-1a", "matrices": 9}, "give one of"),
        (SIZES | {"matrices": None}, "give one of"),
        ({"preset": "hqc-1"}, "no MinRank problem"),
        (SIZES | {"at_most": None}, "no rank was given"),
        (SIZES | {"at_most": 4}, "at-most is 4"),
        (SIZES | {"matrices": 0}, "from 1 to 10000"),
        (SIZES | {"shape": "300x4"}, "from 2 to 256"),
        (SIZES | {"maxdepth": 0}, "maxdepth is 0"),
        (SIZES | {"input": ONE_ROW}, "M_0 and 4 more"),
        (SIZES | {"input": ONE_ROW, "matrices": 4}, "far from random"),
        (SIZES | {"input": np.zeros((4, 4, 4), int)}, "nothing to search"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ge.InputError, match=message):
        minrank_oracle(**arguments)


def test_misuse_of_solutions_is_refused():
    stack, _ = planted(4, (12, 12), 40, 5, np.random.default_rng(0))
    with pytest.raises(ge.LimitError, match="too large to simulate"):
        solve_minrank(stack, field=4, at_most=5)
    with pytest.raises(ge.InputError, match="each 0 or 1"):
        minrank_oracle(field=4, input=stack, at_most=5).solution([1, 0])
    with pytest.raises(ge.InputError, match="Give an input"):
        minrank_oracle(**SIZES).solution([1])
