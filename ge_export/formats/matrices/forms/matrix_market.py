"""Matrix Market files, as scipy's mmwrite and QDistRnd write them."""

import functools
import io
import re
import warnings
from collections.abc import Callable
from decimal import Decimal

from ge_export.errors import shown
from ge_export.formats.matrices.content import Content
from ge_export.formats.matrices.expected import Cells, Expected
from ge_export.formats.matrices.forms import Stage
from ge_export.formats.matrices.named_fields import check_named_field
from ge_export.formats.matrices.powers import MAX_FACTORED_ORDER, is_x_a_generator, power_of_x
from ge_export.formats.matrices.sparse import cells_at
from ge_export.spec.field import Field

STAGE = Stage.BANNER

_BANNER = re.compile(
    r'^[ \t"]*+%++ *+Matrix ?Market[ \t]++(?=matrix|vector)(.*)$', re.IGNORECASE | re.MULTILINE
)
_INDICES = {"coordinate": 2, "array": 0}
_VALUES = {"integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2, "pattern": 0}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_INDEX = re.compile(r"[0-9]{1,9}")
_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,999}\.?[0-9]{0,999}|\.[0-9]{1,999})(?:[eE][+-]?[0-9]{1,3})?")
_QDISTRND_LINE = re.compile(r"^\s*%++\s*+Field: *+GF\(.*", re.MULTILINE)
_DOUBLE_BITS = 53


def read(content: Content, expected: Expected) -> Cells | None:
    banner = _BANNER.search(content.text[:4096])
    if not banner:
        if content.text.lstrip().lower().startswith("%%matrixmarket"):
            raise _bad_banner(content.text.lstrip().partition("\n")[0], expected)
        return None
    words = banner[1].lower().strip(' \t,;"').split()
    if len(words) != 4 or words[0] != "matrix":
        raise _bad_banner(banner[0], expected)
    _, layout, kind, symmetry = words
    is_known = layout in _INDICES and kind in _VALUES and symmetry in _SYMMETRIES
    if not is_known or (layout, kind) == ("array", "pattern"):
        raise _bad_banner(banner[0], expected)
    check_named_field(content.text, expected)
    lines = [tuple(line.split()) for line in content.text[banner.end() :].split("\n")]
    sizes, *entries = [line for line in lines if line and not line[0].startswith(("%", "```"))] or [()]
    if len(sizes) != (3 if layout == "coordinate" else 2) or not all(map(_INDEX.fullmatch, sizes)):
        raise expected.error(
            f"{shown(' '.join(sizes))} is not the size line of a Matrix Market {layout} file."
        )
    shape = int(sizes[0]), int(sizes[1])
    expected.check_shape(shape)
    _check_entries(entries, sizes, layout, kind, symmetry, expected)

    # scipy's parser reads 1.5 and 1e2 as the integer 1, and nothing past 64 bits. So it gets a label
    # for each value, from 1 up, and we put the exact values where it puts the labels.
    indices = _INDICES[layout]
    labels: dict[tuple[str, ...], int] = {}
    labelled = [
        " ".join([*entry[:indices], str(labels.setdefault(entry[indices:], len(labels) + 1))])
        for entry in entries
    ]
    element = _notation(content.text, expected)
    values = [0, *(element(_integer(parts, expected)) for parts in labels)]
    header = f"%%MatrixMarket matrix {layout} integer {symmetry.replace('hermitian', 'symmetric')}"
    placed = _placed("\n".join([header, " ".join(sizes), *labelled, ""]), expected)
    signed = ((row, column, values[label] if label > 0 else -values[-label]) for row, column, label in placed)
    return cells_at(signed, shape, expected)


def _bad_banner(line: str, expected: Expected) -> Exception:
    return expected.error(
        f"{shown(line, 80)} is no Matrix Market banner that we read. "
        "Write it like %%MatrixMarket matrix coordinate integer general."
    )


def _check_entries(
    entries: list[tuple[str, ...]],
    sizes: tuple[str, ...],
    layout: str,
    kind: str,
    symmetry: str,
    expected: Expected,
) -> None:
    rows, columns = int(sizes[0]), int(sizes[1])
    if symmetry != "general" and rows != columns:
        raise expected.error(f"the Matrix Market file is {symmetry}, but {rows}x{columns} is not square.")
    if layout == "coordinate":
        count = int(sizes[2])
    elif symmetry == "general":
        count = rows * columns
    else:
        count = rows * (rows - 1 if symmetry == "skew-symmetric" else rows + 1) // 2
    if len(entries) != count:
        raise expected.error(f"the Matrix Market file lists {len(entries)} entries, but must list {count}.")
    width, sides = _INDICES[layout] + _VALUES[kind], set()
    index = functools.cache(lambda text: int(text) if _INDEX.fullmatch(text) else 0)
    for entry in entries:
        if len(entry) != width:
            raise expected.error(
                f"the Matrix Market line {shown(' '.join(entry))} must have {width} numbers."
            )
        if layout == "coordinate":
            row, column = index(entry[0]), index(entry[1])
            if not (1 <= row <= rows and 1 <= column <= columns):
                raise expected.error(
                    f"the Matrix Market line {shown(' '.join(entry))} is outside the matrix. "
                    f"Rows count from 1 to {rows}, and columns from 1 to {columns}."
                )
            if row != column:
                sides.add(row < column)
    if symmetry != "general" and len(sides) > 1:
        raise expected.error(f"the Matrix Market file is {symmetry}, so it must list only one triangle.")


def _integer(parts: tuple[str, ...], expected: Expected) -> int:
    """A value has no parts in a pattern, and two if it is complex."""
    if not parts:
        return 1
    text = shown(" ".join(parts))
    if not all(map(_NUMBER.fullmatch, parts)) or (value := Decimal(parts[0])) != value.to_integral_value():
        raise expected.error(f"the Matrix Market value {text} is not an integer.")
    if parts[1:] and Decimal(parts[1]):
        raise expected.error(
            f"the Matrix Market value {text} is complex. For a quantum code of QDistRnd, "
            "save (A|B) as one matrix of integers."
        )
    is_float = not parts[0].lstrip("+-").isdigit()
    # mmwrite spells an exact 1200 as 1.2E3, and one rounded by `precision` as 1.2e+03.
    lacks_digits = "e" in parts[0] and value and int(value.as_tuple().exponent) > 0
    if lacks_digits or (is_float and abs(int(value)) >> _DOUBLE_BITS):
        raise expected.error(f"the Matrix Market value {text} may have been rounded. Save integers.")
    return int(value)


def _notation(text: str, expected: Expected) -> Callable[[int], int]:
    """What a number stands for. Over an extension field, QDistRnd lists exponents, and -1 for zero."""
    field, line = expected.field, _QDISTRND_LINE.search(text)
    declared = re.search(r"Format: *+(\w++)", line[0]) if line else None
    if not line or (field.degree == 1 and not (declared and declared[1] == "PowerInt")):
        return int
    has_modulus = "PrimitiveP" in line[0]
    if not declared and not has_modulus:
        raise expected.error(
            f"after {shown(line[0].strip())}, values are exponents in QDistRnd's files, and elements in "
            "others. Add 'Format: PowerInt' or 'Format: VectorInt' to that line."
        )
    if not has_modulus and field != Field(field.prime, field.degree):
        raise expected.error(f"without 'PrimitiveP(x):', QDistRnd's modulus is not that of {field.title}.")
    if declared and declared[1] == "VectorInt":
        return int
    has_powers = field.degree > 1 and field.order <= MAX_FACTORED_ORDER and is_x_a_generator(field)
    if (declared and declared[1] != "PowerInt") or not has_powers:
        raise expected.error(f"we do not read this format of QDistRnd over {field.title}. Save VectorInt.")

    def power(exponent: int) -> int:
        if exponent < -1:
            raise expected.error(f"{exponent} is no exponent of QDistRnd. They start at -1, for zero.")
        return 0 if exponent == -1 else power_of_x(field, exponent)

    return power


def _placed(text: str, expected: Expected) -> list[tuple[int, int, int]]:
    import scipy.io
    import scipy.sparse

    try:
        with warnings.catch_warnings(action="ignore"):
            matrix = scipy.sparse.coo_array(scipy.io.mmread(io.BytesIO(text.encode())))
    except ValueError as error:
        raise expected.error(f"scipy cannot read this Matrix Market file: {error}") from error
    return list(zip(matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist(), strict=True))
