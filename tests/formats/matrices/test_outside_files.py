"""What GAP 4, PARI, Octave and the sites of challenges and code tables write."""

import itertools
from pathlib import Path

import galois
import numpy as np
import pytest

from ge_export import Field, InputError, read_decoding_instance
from ge_export.formats.matrices import read_matrices, read_matrix

FILES = Path(__file__).parent / "files"
WRAPPED = [[(j * j // (i + 2) + i) % 2 for j in range(1, 43)] for i in (1, 2)]
LARGE = [[10, 0], [1, 65540]]
TERNARY = [[2 + 2 * 3 + 27, 0], [1, 1 + 2 * 3**5 + 2 * 3**9]]


@pytest.mark.parametrize(
    ("source", "order", "rows"),
    [
        (FILES / "gap_wrapped.txt", 2, WRAPPED),
        (FILES / "gap_sum.txt", 2**17, LARGE),
        (FILES / "stabilizer_page.txt", 2, [[1, 1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1, 1]]),
        ("z = Z( 2, 17); z2 = z^2, etc.\nz+z3   .      \n1      z2+z1\\\n6 \n", 2**17, LARGE),
        ("z = Z( 3, 11); z2 = z^2, etc.\n2+2z+z3   .         \n1         1+2z5+2z9 \n", 3**11, TERNARY),
        (
            "[ [ Z(3)+2*Z(3,11)+Z(3,11)^3, 0*Z(3) ], \n  [ Z(3)^0, Z(3)^0+2*Z(3,11)^5+2*Z(3,11)^9 ] ]",
            3**11,
            TERNARY,
        ),
        ("[ [ Z(257)^0+5*Z(257,2), Z(25\\\n7,2) ] ]", 257**2, [[1286, 257]]),
        (
            "ZmodnZ matrix:\n[ [  1,  6\\\n5536 ],\n  [  5,  0 ] ]\nmodulo 65537\n",
            65537,
            [[1, 65536], [5, 0]],
        ),
        ("   6   .  2\\\n46\n  36  82   .\n", 251, [[6, 0, 246], [36, 82, 0]]),
        ("z = Z(16)\n  z^1    .  z\\\n^4\n", 16, [[2, 0, 3]]),
        ("\\pmatrix{\n 1&2\\cr\n 3&4\\cr\n }\n", 7, [[1, 2], [3, 4]]),
        ("\\pmatrix{\n 1 mod 7&2 mod 7\\cr\n 3 mod 7&4 mod 7\\cr\n }\n", 7, [[1, 2], [3, 4]]),
        ("MatrixAlgebra(GF(7), 2) ! [1, 2, 3, 4];", 7, [[1, 2], [3, 4]]),
        ("# from C:\\data\\\n1 2\n3 4\n", 7, [[1, 2], [3, 4]]),
    ],
)
def test_printed_matrices(source, order, rows):
    assert np.array_equal(read_matrix(source, Field.parse(order), np.shape(rows)), rows)


@pytest.mark.parametrize(
    ("source", "order", "message"),
    [
        (FILES / "stabilizer_page.txt", 4, r"quantum code over GF\(2\^2\)"),
        ("ZmodnZ matrix:\n[ [ 1, 2 ],\n  [ 3, 0 ] ]\nmodulo 65537\n", 7, "modulo 65537"),
        ("[ [ z+z3, 0*Z(2) ], [ Z(2)^0, z2+z16 ] ]", 2**17, "GAP's short view"),
        ("\\pmatrix{\n 1 mod 5&2 mod 5\\cr\n 3 mod 7&4 mod 7\\cr\n }\n", 7, r"GF\(5\)"),
        ("# name: A\n# type: int32 matrix\n# ndims: 2\n 2 2\n 1\n 3\n 2\n 4\n", 7, "Octave"),
        ("# name: A\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n1\n", 7, "Octave"),
    ],
)
def test_refusals_name_the_cause(source, order, message):
    with pytest.raises(InputError, match=message):
        read_matrix(source, Field.parse(order), (2, 2))


def errors_of(instance):
    supports = itertools.combinations(range(instance.parity_check.shape[1]), instance.weight)
    return [
        each for each in supports if (instance.parity_check[:, each].sum(1) % 2 == instance.syndrome).all()
    ]


@pytest.mark.parametrize("label", ["vector h", "h", "first column of the circulant block"])
@pytest.mark.parametrize("syndrome", ["s^transpose", "syndrome", "target"])
def test_sections_are_known_by_place_and_shape(label, syndrome):
    text = (FILES / "qc_vector_label.txt").read_text()
    text = text.replace("vector h", label).replace("s^transpose", syndrome) + "# solution\n" + "0" * 22
    instance = read_decoding_instance(text)
    assert instance.quasi_cyclic and (2, 15) in errors_of(instance) and not instance.notes


def test_a_challenge_may_list_all_of_its_matrix():
    text = (FILES / "other_labels.txt").read_text()
    transposed = text.replace("100110\n010011\n001101", "100\n010\n001\n101\n110\n011")
    assert errors_of(read_decoding_instance(text)) == errors_of(read_decoding_instance(transposed)) == [(5,)]


@pytest.mark.parametrize("label", ["first row of the circulant block", "G (generator)"])
def test_a_label_that_says_something_else_is_named(label):
    with pytest.raises(InputError, match=label[:9].replace("(", ".")):
        read_decoding_instance((FILES / "qc_vector_label.txt").read_text().replace("vector h", label))


def test_how_a_source_was_understood_is_said():
    assert "low-weight" in read_decoding_instance(FILES / "low_weight.txt").notes[0]
    (note,) = read_decoding_instance(FILES / "checks_only.mtx").notes
    assert "syndrome" in note and "length 14" in note


@pytest.mark.parametrize(
    ("title", "message"),
    [
        ("[4, 2, 2] Linear Code over GF(2)\nGenerator matrix:", "generator matrix"),
        ("[4, 2, 2] Linear Code over GF(2)\nParity check matrix:", "length 4"),
        ("# checks of the [4,2] repetition code", "length 4"),
    ],
)
def test_a_title_that_denies_the_syndrome(title, message):
    with pytest.raises(InputError, match=message):
        read_decoding_instance(f"{title}\n[1 0 1 1]\n[0 1 0 1]\n")
    assert read_decoding_instance("# [3,1] code\n[1 0 1 1]\n[0 1 0 1]\n").syndrome.tolist() == [1, 1]


STACK = np.arange(24).reshape(4, 2, 3) % 7


def test_stacks_in_every_form(tmp_path):
    np.save(tmp_path / "a.npy", np.asfortranarray(STACK))
    np.savez(tmp_path / "a.npz", STACK)
    whole = [STACK, list(STACK), STACK.tolist(), str(STACK), str(STACK.tolist()), galois.GF(7)(STACK)]
    for source in (*whole, tmp_path / "a.npy", tmp_path / "a.npz"):
        assert np.array_equal(read_matrices(source, Field(7)), STACK)
    np.savetxt(tmp_path / "a.csv", STACK.reshape(8, 3), "%d", ",")
    for source in (
        STACK,
        STACK.reshape(8, 3),
        tmp_path / "a.csv",
        "\n\n".join(map(str, STACK.reshape(8, 3))),
    ):
        assert np.array_equal(read_matrices(source, Field(7), (2, 3)), STACK)


@pytest.mark.parametrize(
    ("source", "shape", "message"),
    [
        (STACK, (3, 2), "M0: the matrix is 2x3, but must be 3x2"),
        (STACK.reshape(8, 3), None, "Give --shape"),
        (STACK.reshape(8, 3), (3, 3), "one below the other"),
        ([[[1, 2]], [[1, 9]]], None, "M1, row 1, column 2"),
        ("[[[1, 2]], [[1, 2, 3]]]", None, "M1: the matrix is 1x3"),
    ],
)
def test_stacks_that_do_not_fit(source, shape, message):
    with pytest.raises(InputError, match=message):
        read_matrices(source, Field(7), shape)
