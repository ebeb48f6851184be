import runpy
from itertools import combinations
from pathlib import Path

import numpy as np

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
