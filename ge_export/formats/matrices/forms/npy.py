"""NumPy's .npy file. Pickles in it are never loaded."""

import io
import math
import warnings
from typing import Any

from ge_export.errors import shown
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import Stage
from ge_export.formats.matrices.objects import vector_cells

STAGE = Stage.BINARY


def read(content: Content, expected: Expected) -> Cells | None:
    array = load(content, expected)
    if array is None:
        return None
    expected.check_shape(array.shape)
    return [vector_cells(row) for row in array]


def load(content: Content, expected: Expected) -> Any:
    """The array, of any number of dimensions, or None if this is no .npy file."""
    if not content.data.startswith(b"\x93NUMPY"):
        return None
    import numpy
    from numpy.lib import format as npy

    stream = io.BytesIO(content.data)
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy.read_magic(stream) == (1, 0)
            shape, by_column, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(
                stream
            )
    except Exception as error:  # A damaged header gets errors of many kinds from Python's own parser.
        raise expected.error("the .npy header is damaged. Save the array again.") from error
    if expected.has_shape:
        expected.check_shape(shape)
    if dtype.kind not in "biuf":
        raise expected.error(f"the array holds {shown(dtype.name)} values. Save integers, or use text.")
    body, size = stream.read(), math.prod(shape) * dtype.itemsize
    if len(body) != size or min(shape, default=0) < 0:
        raise expected.error(f"the array has {len(body)} bytes, but must have {size}. Save it again.")
    return numpy.frombuffer(body, dtype).reshape(shape, order="F" if by_column else "C")
