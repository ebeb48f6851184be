"""Reading a syndrome decoding problem from a challenge file, or from a matrix in any other form."""

from dataclasses import replace

from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.instance import DecodingInstance
from ge_export.formats.matrices.sources import MAX_BYTES, open_source, read_cells
from ge_export.spec.field import Field
from ge_export.support.progress import progress


def read_decoding_instance(source: object) -> DecodingInstance:
    """Read a file of decodingchallenge.org, or the matrix [H | s] over GF(2) in any form of matrix.

    The syndrome and the weight are None where the source has none. An alist file is H alone.

    >>> instance = ge.read_decoding_instance("1 0 1 1; 0 1 1 0")
    >>> instance.parity_check.tolist(), instance.syndrome.tolist(), instance.weight
    ([[1, 0, 1], [0, 1, 1]], [1, 0], None)
    """
    import numpy

    from ge_export.formats.matrices.forms import alist, challenge, compressed

    opened, expected = open_source(source, Expected("matrix", Field(2), max_bytes=MAX_BYTES))
    if isinstance(opened, Content):
        opened = compressed.read(opened, expected) or opened
        if found := challenge.parse(opened, expected):
            found.check_field(expected)
            syndrome = found.syndrome_digits()
            return DecodingInstance(found.parity_check(expected), syndrome, found.weight, found.quasi_cyclic)
    with progress("Reading the matrix"):
        cells = read_cells(opened, expected)
        expected.check_shape((len(cells), len(cells[0]) if cells else 0))
        rows = replace(expected, rows=len(cells), columns=len(cells[0])).matrix(cells)
    matrix = numpy.array([numpy.frombuffer(bytes(row), numpy.uint8) for row in rows])
    if isinstance(opened, Content) and alist.recognises(opened, expected):
        return DecodingInstance(matrix)
    if matrix.shape[1] < 2:
        raise expected.error("the matrix has one column, but must be [H | s], with the syndrome last.")
    return DecodingInstance(matrix[:, :-1].copy(), matrix[:, -1].copy())
