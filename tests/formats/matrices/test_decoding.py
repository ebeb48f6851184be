"""The kinds of decodingchallenge.org, and [H | s] in other forms."""

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse

from ge_export.errors import InputError, LimitError
from ge_export.formats.matrices import DecodingInstance, read_decoding_instance, read_matrix
from ge_export.spec import Field

LISTED = "H^transpose (each line corresponds to column of H, the identity part is omitted)"


def digits(vector):
    return "".join(map(str, vector))


def challenge(numbers, columns, syndrome=None, label=LISTED):
    sections = {**numbers, label: "\n".join(map(digits, columns))}
    if syndrome is not None:
        sections["s^transpose"] = digits(syndrome)
    return "".join(f"# {name}\n{value}\n" for name, value in sections.items())


@pytest.mark.parametrize(
    ("numbers", "k", "order"),
    [
        ({"n": 10, "seed": 0, "w": 2}, 5, 2),
        ({"n": 11, "seed": 0, "w": 2}, 6, 2),
        ({"n": 12, "k": 8, "w": 1}, 8, 2),
        ({"n": 10, "seed": 1}, 5, 2),
        ({"n": 10, "seed": 0, "k": 3, "w": 9}, 3, 3),
    ],
)
def test_kinds_of_challenge(numbers, k, order):
    n, random = numbers["n"], np.random.default_rng(0)
    listed = random.integers(order, size=(k, n - k))
    syndrome = random.integers(order, size=n - k).tolist() if "w" in numbers else None
    matrix, text = np.hstack([np.eye(n - k, dtype=int), listed.T]), challenge(numbers, listed, syndrome)
    assert np.array_equal(read_matrix(text, Field(order), (n - k, n)), matrix)
    if syndrome:
        assert np.array_equal(read_matrix(text, Field(order), (n - k, n + 1)), np.c_[matrix, syndrome])
    if order == 3:
        with pytest.raises(InputError, match=r"over GF\(3\)"):
            read_decoding_instance(text)
        return
    instance = read_decoding_instance(text)
    assert np.array_equal(instance.parity_check, matrix) and not instance.quasi_cyclic
    assert (instance.syndrome is None) if syndrome is None else instance.syndrome.tolist() == syndrome
    assert instance.weight == numbers.get("w")


@pytest.mark.parametrize("label", ["h", "h^transpose", LISTED])
def test_a_quasi_cyclic_challenge_lists_the_first_column(label):
    column = [1, 1, 0, 1, 0, 0, 0]
    instance = read_decoding_instance(challenge({"n": 14, "w": 2}, [column], [0, 1, 1, 0, 0, 0, 0], label))
    assert np.array_equal(instance.parity_check, np.hstack([np.eye(7), scipy.linalg.circulant(column)]))
    assert instance.quasi_cyclic and instance.weight == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (challenge({"n": 6, "seed": 0, "w": 1}, ["110"], "101"), "lists 1 columns of 3 digits"),
        (challenge({"n": 5, "k": 3, "w": 1}, ["110", "011"], "101"), "k = 3"),
        (challenge({"n": 5, "k": 2, "w": 1}, ["110", "01"], "101"), "line 2 of H"),
        (challenge({"n": 5, "k": 2, "w": 1}, ["110", "011"], "10"), "the syndrome"),
        (challenge({"n": 5, "k": 2, "w": 1}, ["110", "012"], "101"), "digit 2"),
        (challenge({"n": 5, "k": 2, "w": 6}, ["110", "011"], "101"), "weight is 6"),
        (challenge({"n": 4, "w": 1}, ["11", "01"], "10", "H"), "neither labelled"),
        ("# n\n6\n# seed\n0\n", "cut short"),
        ("1\n0\n", "one column"),
        ("1 0 2; 0 1 1", "row 1, column 3"),
        ("1 0 1\n0 1\n", "row 2, column 3"),
        (" ;\n", "no rows of entries"),
        ("# nothing\n", "no entries"),
        ([], "must have rows and columns"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read_decoding_instance(text)


def test_limits():
    for source in (challenge({"n": 40000, "w": 2}, ["1" * 20000]), scipy.sparse.coo_array((10**6, 10**6))):
        with pytest.raises(LimitError):
            read_decoding_instance(source)


ROWS = [[1, 0, 1, 1], [0, 1, 1, 0], [0, 0, 1, 1]]


@pytest.mark.parametrize(
    "source",
    [
        ROWS,
        np.array(ROWS),
        scipy.sparse.csr_array(ROWS),
        str(ROWS),
        "1011\n0110\n0011\n",
        "101|1\n011|0\n001|1\n",
        "1 0 1 1; 0 1 1 0; 0 0 1 1",
        "H = [1 0 1 1\n0 1 1 0\n0 0 1 1];",
        "a,b,c,s\n1,0,1,1\n0,1,1,0\n0,0,1,1\n",
        "0,1,2,3\n1,0,1,1\n0,1,1,0\n0,0,1,1\n",
        ",0,1,2,3\n0,1,0,1,1\n1,0,1,1,0\n2,0,0,1,1\n",
    ],
)
def test_other_forms_end_with_the_syndrome(source):
    instance = read_decoding_instance(source)
    assert instance.parity_check.tolist() == [row[:3] for row in ROWS]
    assert instance.syndrome.tolist() == [1, 0, 1] and instance.weight is None


@pytest.mark.parametrize(
    "arguments",
    [([[1, 2]],), ([1, 0],), ([[1], [0, 1]],), ([[1, 0]], [1, 0]), ([[1, 0]], [1], 3), ([[0.5]],)],
)
def test_an_instance_checks_its_arguments(arguments):
    with pytest.raises(InputError):
        DecodingInstance(*arguments)
