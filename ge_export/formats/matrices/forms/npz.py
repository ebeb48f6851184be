"""An .npz file: one array from numpy.savez, or a matrix from scipy.sparse.save_npz."""

import io
from typing import Any

from ge_export.errors import InputError, shown
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import Stage
from ge_export.formats.matrices.objects import scipy_cells

STAGE = Stage.ZIP

_SPARSE_MEMBERS = {"format.npy", "shape.npy", "data.npy"}


def read(content: Content, expected: Expected) -> Cells | Content | None:
    if not content.data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(content.data)) as archive:
            names = archive.namelist()
            if not names or not all(name.endswith(".npy") for name in names):
                return None
            expected.check_size(sum(member.file_size for member in archive.infolist()))
            if _SPARSE_MEMBERS.issubset(names):
                return scipy_cells(_sparse_matrix(content.data, expected), expected)
            if len(names) > 1:
                arrays = shown([name.removesuffix(".npy") for name in names])
                raise expected.error(f"the .npz file holds several arrays, {arrays}. Save the matrix alone.")
            return Content(archive.read(names[0]))
    except InputError:
        raise
    except Exception as error:  # zipfile, zlib, NumPy and scipy each have errors of their own.
        raise expected.error("the .npz or ZIP file is damaged or cut short. Save it again.") from error


def _sparse_matrix(data: bytes, expected: Expected) -> Any:
    import numpy
    import scipy.sparse

    with numpy.load(io.BytesIO(data), allow_pickle=False) as members:
        expected.check_shape(tuple(members["shape"].tolist()))
    matrix = scipy.sparse.load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # scipy trusts the indices, and can crash on wrong ones.
    return matrix
