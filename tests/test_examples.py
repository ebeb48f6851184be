import runpy
from itertools import combinations
from pathlib import Path

import numpy as np

import ge_export as ge

EXAMPLES = Path(__file__).parents[1] / "docs" / "examples"


def test_grover_search_recovers_the_planted_columns(capsys):
    example = runpy.run_path(str(EXAMPLES / "grover_search.py"), run_name="__main__")
    check, planted = np.array(example["PARITY_CHECK"]), example["PLANTED"]
    syndrome = (check[:, planted].sum(axis=1) % 2).tolist()
    pairs = map(list, combinations(range(check.shape[1]), 2))
    assert [pair for pair in pairs if (check[:, pair].sum(axis=1) % 2).tolist() == syndrome] == [planted]
    assert f"found {planted} in 20 of 20 shots" in capsys.readouterr().out
    # Without the oracle, 3 of the 32 choices are good.
    assert example["search"](syndrome, 2, 0)[tuple(planted)] < 8


def test_the_ternary_decoder_marks_the_good_choices_and_costs_its_attack(capsys):
    example = runpy.run_path(str(EXAMPLES / "ternary_prange.py"), run_name="__main__")
    assert "whole attack" in capsys.readouterr().out
    check = ge.Field(3).galois().Random((6, 12), seed=1)
    syndrome = check[:, 2] - check[:, 7]
    choices, good = np.arange(64)[:, None] >> np.arange(6) & 1, []
    for choice in choices:
        solved = np.column_stack([check[:, 2 * np.arange(6) + choice], syndrome]).row_reduce()
        good.append((solved[:, :6] == np.eye(6)).all() and np.count_nonzero(solved[:, 6]) == 2)
    after, eighths = ge.run(example["marking"](check, syndrome, 2), choices, phases=True)
    assert any(good) and (eighths == 4 * np.array(good)).all()
    assert (after[:, :6] == choices).all() and not after[:, 6:].any()
