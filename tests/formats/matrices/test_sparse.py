"""Matrix Market, .npz and alist files, and scipy's matrices."""

import io
import itertools

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st

from ge_export.errors import InputError
from ge_export.formats.matrices import read_decoding_instance, read_matrix
from ge_export.spec import Field

FIELD, GF25 = Field(1201), Field(5, 2)
MATRICES = {
    "general": [[3, 0, 1200], [0, 100, -1]],
    "symmetric": [[1, 2, 0], [2, 0, 4], [0, 4, 5]],
    "skew": [[0, 2, -3], [-2, 0, 0], [3, 0, 0]],
    "zero": [[0, 0], [0, 0]],
    "one entry": [[7]],
}


def read(source, shape, field=FIELD):
    return [list(row) for row in read_matrix(source, field, shape)]


def market(matrix, **options):
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, matrix, **options)
    return stream.getvalue().decode()


@pytest.mark.parametrize("name", MATRICES)
def test_all_that_mmwrite_writes(name):
    array = np.array(MATRICES[name])
    for dtype, kind in itertools.product(
        (int, float, np.float32, complex), (np.array, scipy.sparse.coo_array)
    ):
        for options in ({}, {"symmetry": "general", "comment": "3 3 1\nnote"}, {"precision": 8}):
            assert read(market(kind(array.astype(dtype)), **options), array.shape) == (array % 1201).tolist()
    assert read(market(abs(array).astype(np.uint64)), array.shape) == abs(array).tolist()
    pattern = scipy.sparse.csr_array(abs(array))
    assert read(market(pattern, field="pattern"), array.shape) == (array != 0).tolist()


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia", "lil", "dok"])
def test_scipy_objects_and_files(layout, tmp_path):
    rows = [[3, 0, 120], [0, 100, 1]]
    for dtype, suffix in itertools.product((np.uint8, float, bool), ("array", "matrix")):
        matrix = getattr(scipy.sparse, f"{layout}_{suffix}")(np.array(rows, dtype))
        sources = [matrix]
        if layout not in ("lil", "dok"):
            scipy.sparse.save_npz(tmp_path / "m.npz", matrix, compressed=suffix == "array")
            sources.append(tmp_path / "m.npz")
        for source in sources:
            assert read(source, (2, 3)) == np.array(rows, dtype).tolist()


def test_values_at_one_position_add_up_without_overflow():
    twice = scipy.sparse.coo_array((np.array([200, 100], np.uint8), ([0, 0], [1, 1])), shape=(1, 2))
    assert read(twice, (1, 2)) == read(market(twice), (1, 2)) == [[0, 300]]
    with pytest.raises(InputError, match="column 2: the position is listed twice"):
        read(twice, (1, 2), Field(2, 12))


def test_npz_files(tmp_path):
    path = tmp_path / "m.npz"
    np.savez_compressed(path, H=[[1, 2]])
    assert read(path, (1, 2)) == [[1, 2]]
    np.savez(path, format="csr", shape=(1, 2), data=[1], indices=[10**6], indptr=[0, 1])
    with pytest.raises(InputError, match="damaged"):
        read(path, (1, 2))
    np.savez(path, format="coo", shape=(10**9, 10**9), data=[1], row=[0], col=[0])
    with pytest.raises(InputError, match="must be 1x2"):
        read(path, (1, 2))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("coordinate integer general\n2 2 1\n1 1 1.5", "not an integer"),
        ("coordinate integer general\n2 2 1\n1 1 0x3", "not an integer"),
        ("coordinate integer general\n2 2 1\n1 1 3 4", "must have 3 numbers"),
        ("coordinate integer general\n2 2 2\n1 1 3", "lists 1 entries, but must list 2"),
        ("coordinate integer general\n2 2 1\n0 1 3", "count from 1"),
        ("coordinate integer general\n2 2 1\n2 1 1201", "row 2, column 1"),
        ("coordinate integer general\n3 3 0", "is 3x3"),
        ("coordinate integer symmetric\n2 2 2\n1 2 1\n2 1 1", "one triangle"),
        ("coordinate real general\n2 2 1\n1 1 1.2e+03", "rounded"),
        ("coordinate complex general\n2 2 1\n1 1 1 1", "QDistRnd"),
        ("coordinate integer\n2 2 0", "banner"),
        ("array integer general\n", "size line"),
    ],
)
def test_damaged_matrix_market(text, message):
    with pytest.raises(InputError, match=message):
        read(f"%%MatrixMarket matrix {text}\n", (2, 2))


def test_matrix_market_past_64_bits():
    text = f"%%MatrixMarket matrix array integer general\n1 1\n{2**100 + 1}\n"
    assert read(text, (1, 1), Field(2**127 - 1)) == [[2**100 + 1]]


def test_qdistrnd_exponents():
    text = (
        "%%MatrixMarket matrix coordinate integer general\n% Field: GF(25) {}\n1 4 3\n1 1 0\n1 2 {}\n1 3 2\n"
    )
    # With x^2 = x + 3, the powers 0 and 2 are 1 and 3 + 5.
    for line in ("PrimitiveP(x): x^2-x+2", "Format: PowerInt"):
        assert read(text.format(line, -1), (1, 4), GF25) == [[1, 0, 8, 0]]
    assert read(text.format("Format: VectorInt", 7), (1, 4), GF25) == [[0, 7, 2, 0]]
    for line, message in (("", "Add 'Format"), ("PrimitiveP(x): x^2+x+2", "names the modulus")):
        with pytest.raises(InputError, match=message):
            read(text.format(line, 1), (1, 4), GF25)


def alist(array, padded):
    lists = [[[int(at) + 1 for at in np.flatnonzero(line)] for line in side] for side in (array.T, array)]
    largest = [max(map(len, side)) for side in lists]
    lines = [array.shape[::-1], largest, *([len(line) for line in side] for side in lists)]
    for side, width in zip(lists, largest, strict=True):
        lines += [line + [0] * (width - len(line) if padded else 0) for line in side]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


@given(st.integers(1, 4), st.integers(1, 5), st.integers(0, 2**20), st.booleans())
@settings(max_examples=80)
def test_alist_reads_back(rows, columns, seed, padded):
    array = np.random.default_rng(seed).integers(2, size=(rows, columns))
    assert read(alist(array, padded), array.shape, Field(2)) == array.tolist()
    instance = read_decoding_instance(alist(array, padded))
    assert instance.parity_check.tolist() == array.tolist() and instance.syndrome is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 1\n1 2\n1 0 1\n2\n1\n0\n1\n1 2\n", "row 1, column 2: .* disagree"),
        ("3 1\n1 2\n1 0 1\n2\n1\n0\n1\n", "lists 2 positions"),
        ("3 1\n2 2\n2 0 0\n2\n1 1\n1 1\n", "twice"),
        ("3 1 4\n1 2\n1 0 1\n2\n1 3\n0 0\n1 2\n1 3 3 2\n", "non-binary alist"),
    ],
)
def test_damaged_alist(text, message):
    with pytest.raises(InputError, match=message):
        read(text, (1, 3), Field(2))


def test_a_table_of_twos_is_no_alist():
    assert read("2 2\n" * 8, (8, 2)) == [[2, 2]] * 8
