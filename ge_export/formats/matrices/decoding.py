"""Reading a syndrome decoding problem from a challenge file, or from a matrix in any other form."""

import re

from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Expected
from ge_export.formats.matrices.forms.titles import CODE_TITLE
from ge_export.formats.matrices.instance import DecodingInstance
from ge_export.formats.matrices.sources import MAX_BYTES, open_source, read_cells
from ge_export.spec.field import Field
from ge_export.support.progress import progress

_OTHER_MATRIX = re.compile(r"\b(?:generator|generating|stabili[sz]er) matrix", re.IGNORECASE)
_LOW_WEIGHT = "This is a low-weight codeword challenge, which has no syndrome to decode."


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
            syndrome, checks = found.syndrome_digits(), found.parity_check(expected)
            notes = (_LOW_WEIGHT,) if syndrome is None and found.weight is None else ()
            return DecodingInstance(checks, syndrome, found.weight, found.quasi_cyclic, notes)
    with progress("Reading the matrix"):
        rows = expected.matrix(read_cells(opened, expected))
    matrix = numpy.array([numpy.frombuffer(bytes(row), numpy.uint8) for row in rows])
    if isinstance(opened, Content):
        if alist.recognises(opened, expected):
            return DecodingInstance(matrix, notes=("An alist file holds H alone.",))
        _check_titles(opened.text[:4096], matrix.shape[1], expected)
    if matrix.shape[1] < 2:
        raise expected.error("the matrix has one column, but must be [H | s], with the syndrome last.")
    note = (
        f"The last of the input's {matrix.shape[1]:,} columns was taken as the syndrome, "
        f"so the code has length {matrix.shape[1] - 1:,}."
    )
    return DecodingInstance(matrix[:, :-1].copy(), matrix[:, -1].copy(), notes=(note,))


def _check_titles(text: str, columns: int, expected: Expected) -> None:
    """Refuse a matrix whose title says that it is not [H | s]."""
    advice = "Give the parity-check matrix with the syndrome as one more column, [H | s]."
    if other := _OTHER_MATRIX.search(text):
        raise expected.error(f"its title calls it a {other[0].lower()}. {advice}")
    if (code := CODE_TITLE.search(text)) and int(code[1]) != columns - 1:
        raise expected.error(f"it has {columns} columns, and its title gives the length {code[1]}. {advice}")
