from pathlib import Path

import numpy as np
import pytest

import ge_export as ge
from ge_export.oracles import solve_prange
from tests.oracles.decoding import random_instance

FILES = Path(__file__).parents[2] / "formats/matrices/files"


def solves(instance, error):
    return (instance.parity_check @ error % 2 == instance.syndrome).all()


@pytest.mark.parametrize(
    ("sizes", "options"),
    [
        ((100, 50, 2), {}),
        ((14, 7, 2), {"syndromes": 3}),
        ((30, 20, 2), {"lee_brickell": True}),
        ((22, 11, 2), {"lee_brickell": True, "syndromes": 2, "maxdepth": 2000, "max_qubits": 250}),
        ((16, 8, 2), {"max_qubits": 70, "uncompute": "measure"}),
    ],
)
def test_solving_in_qdk(sizes, options):
    instance = random_instance(*sizes, np.random.default_rng(4), quasi_cyclic="syndromes" in options)
    found = solve_prange(instance, **options)
    assert solves(instance, found.error) and sum(found.error) == sizes[2]
    assert found.qubits <= options.get("max_qubits", 1000)


def test_challenge_files_are_solved():
    instance = ge.read_decoding_instance(FILES / "many_solutions.txt")
    error = solve_prange(instance).error
    assert solves(instance, error) and sum(error) == 8
    assert np.flatnonzero(solve_prange(FILES / "qc_vector_label.txt").error).tolist() == [2, 15]


def test_a_lighter_error_is_found_and_printed_with_the_notes_on_the_input():
    found = solve_prange([[1, 0, 0, 1, 1], [0, 1, 0, 1, 0], [0, 0, 1, 1, 0]], weight=2)
    assert str(found).startswith("found the error 1000\nweight 1, in run ") and "as the syndrome" in str(
        found
    )


def test_an_instance_too_large_to_simulate_is_refused():
    for sizes in ((100, 50, 12), (400, 200, 1)):
        with pytest.raises(ge.LimitError, match="too large to simulate"):
            solve_prange(random_instance(*sizes, np.random.default_rng(0)))


@pytest.mark.parametrize(
    ("options", "message"), [({"maxdepth": 9}, "one iteration has depth"), ({"max_qubits": 9}, "smallest")]
)
def test_limits_that_no_run_keeps_are_refused(options, message):
    with pytest.raises(ge.InputError, match=message):
        solve_prange(random_instance(16, 8, 2, np.random.default_rng(0)), **options)
