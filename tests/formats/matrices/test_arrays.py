"""Objects, files and printed output that come from NumPy, pandas and galois themselves."""

import io
import itertools

import numpy as np
import pytest

from ge_export.errors import InputError
from ge_export.formats.matrices import read_matrix
from ge_export.spec.field import Field

GF251, LARGE = Field(251), Field(2**127 - 1)
GF256 = Field(2, 8, (1, 0, 1, 1, 1, 0, 0, 0, 1))
AES = Field(2, 8, (1, 1, 0, 1, 1, 0, 0, 0, 1))
SHAPES = [(1, 1), (1, 3), (3, 1), (3, 40)]


def sample(shape, order=251):
    array = np.random.default_rng(1).integers(order, size=shape)
    return array, tuple(map(tuple, array.tolist()))


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("dtype", [np.uint8, ">i4", np.float32, float])
def test_numpy_objects_files_and_printing(shape, dtype, tmp_path):
    array, rows = sample(shape)
    array = array.astype(dtype)
    np.save(tmp_path / "c.npy", array)
    np.save(tmp_path / "f.npy", np.asfortranarray(array))
    np.savetxt(tmp_path / "plain.txt", array, header="1 2 3", footer="end")
    np.savetxt(tmp_path / "named.csv", array, delimiter=",", header="my matrix", comments="")
    scalars = [list(row) for row in array]
    objects = [array, np.matrix(array), array.astype(object), list(array), scalars]
    for source in [*objects, str(array), repr(array), repr(scalars), *tmp_path.iterdir()]:
        found = read_matrix(source, GF251, shape)
        assert found == rows and type(found[0][0]) is int


def test_wide_integers_and_booleans():
    rows = ((2**127 - 2, 2**64 - 1, 0),)
    array = np.array(rows, dtype=object)
    for source in (array, repr(array), [[np.int8(-1), np.uint64(2**64 - 1), 0]]):
        assert read_matrix(source, LARGE, (1, 3)) == rows
    assert read_matrix(np.eye(2, dtype=bool), Field(2), (2, 2)) == ((1, 0), (0, 1))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (np.array([[1, 0.5]]), "column 2: 0.5 is not an integer"),
        (np.array([[1, np.nan]]), "column 2: nan"),
        (np.array([[1, 2.0**53]]), "column 2: .* too large to be exact"),
        (np.array([[1, 2**24 + 1]], dtype=np.float32), "column 2: .* too large to be exact"),
        (np.ma.array([[1, 2]], mask=[[0, 1]]), "column 2"),
        (np.array([[1, 2]], dtype="m8[ns]"), "column 1"),
        (np.array([[1j, 2]]), "column 1"),
        (np.zeros((1, 2, 1)), "3-dimensional"),
        (str(np.zeros((40, 40), int)), "left out"),
        ([[1, 10**5000]], "column 2: an enormous number"),
        ([[1, [2]]], "column 2: the entry is itself a list"),
        (["12"], "row 1: a value of type str is no row"),
        (None, "no matrix"),
    ],
)
def test_refused_objects(source, message):
    with pytest.raises(InputError, match=message):
        read_matrix(source, LARGE, (1, 2))


def test_savetxt_floats_that_lost_digits_are_refused():
    text = io.StringIO()
    np.savetxt(text, [[2**53 + 1]])
    with pytest.raises(InputError, match="too large to be exact"):
        read_matrix(text.getvalue(), LARGE, (1, 1))


def test_refused_binary_files(tmp_path):
    np.save(tmp_path / "pickle.npy", np.array([[1, 2]], dtype=object))
    np.savez(tmp_path / "zip.npz", [[1, 2]], [[3, 4]])
    for name, shape in (("huge.npy", (10**9, 10**9)), ("cut.npy", (1, 2))):
        with (tmp_path / name).open("wb") as stream:
            header = {"descr": "<i8", "fortran_order": False, "shape": shape}
            np.lib.format.write_array_header_1_0(stream, header)
    faults = {"pickle.npy": "object", "zip.npz": "several", "huge.npy": "must be 1x2", "cut.npy": "0 bytes"}
    for name, message in faults.items():
        with pytest.raises(InputError, match=message):
            read_matrix(tmp_path / name, GF251, (1, 2))


@pytest.mark.parametrize("shape", SHAPES)
def test_pandas_frames_and_csv(shape):
    pandas = pytest.importorskip("pandas")
    array, rows = sample(shape)
    numbered = pandas.DataFrame(array)
    named = numbered.add_prefix("col")
    for frame in (numbered, named, numbered.astype(float), numbered.astype("Int64")):
        assert read_matrix(frame, GF251, shape) == rows
        for header, index, sep in itertools.product((True, False), (True, False), ",;\t"):
            assert read_matrix(frame.to_csv(header=header, index=index, sep=sep), GF251, shape) == rows
    assert read_matrix(named.add_prefix("r", axis=0).to_csv(), GF251, shape) == rows
    assert read_matrix(numbered.to_string(), GF251, shape) == rows


def test_a_float_column_does_not_round_its_neighbours():
    frame = pytest.importorskip("pandas").DataFrame({"a": [2**60 + 1], "b": [1.0]})
    assert read_matrix(frame, LARGE, (1, 2)) == ((2**60 + 1, 1),)


@pytest.mark.parametrize("field", [GF256, AES, Field(3, 2, (2, 2, 1))])
def test_galois_arrays_and_printing(field):
    array, rows = sample((3, 30), field.order)
    array = field.galois()(array)
    for source in (array, list(array), [list(row) for row in array]):
        assert read_matrix(source, field, (3, 30)) == rows
    for display in ("int", "poly"):
        with field.galois().repr(display):
            assert read_matrix(str(array), field, (3, 30)) == read_matrix(repr(array), field, (3, 30)) == rows


def test_galois_arrays_over_another_field_are_refused():
    array = AES.galois()([[1, 3]])
    for source in (array, list(array), [list(array[0])]):
        with pytest.raises(InputError, match=r"over GF\(2\^8\) mod x\^8\+x\^4\+x\^3\+x\+1, but"):
            read_matrix(source, GF256, (1, 2))
    with pytest.raises(InputError, match=r"over GF\(2\^8\), but must be over GF\(251\)"):
        read_matrix(repr(array), GF251, (1, 2))
    # The power display calls 3 alpha here, while the polynomial x is 2.
    with pytest.raises(InputError, match="does not take for x"):
        read_matrix("GF([[1, \u03b1]], order=2^8)", AES, (1, 2))
