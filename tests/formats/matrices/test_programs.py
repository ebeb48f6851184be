"""Matrices as computer algebra systems print them, and as source code holds them."""

import gzip
import pickle
import zipfile
from pathlib import Path

import pytest

from ge_export.errors import InputError, LimitError
from ge_export.formats.matrices import read_matrix
from ge_export.spec import Field

FILES = Path(__file__).parent / "files"
GF7, GF16, AES = Field(7), Field(2, 4), Field(2, 8, "0x11b")


def read(source, field, shape):
    return [list(row) for row in read_matrix(source, field, shape)]


def refusal(source, field=GF7, shape=(2, 3)):
    with pytest.raises(InputError) as caught:
        read_matrix(source, field, shape)
    assert len(str(caught.value).splitlines()) == 1
    return str(caught.value)


@pytest.mark.parametrize(
    ("name", "order", "rows"),
    [
        ("three_by_three.mtx", 5, [[0, 4, 0], [0, 0, 2], [0, 0, 0]]),
        ("bits.txt", 2, [[1, 0, 1, 1, 0], [0, 1, 1, 0, 1]]),
        ("challenge_sd.txt", 2, [[1, 0, 0, 1, 0, 1, 1], [0, 1, 0, 1, 1, 0, 0], [0, 0, 1, 0, 1, 0, 1]]),
        ("challenge_sd.txt", 2, [[1, 0, 0, 1, 0, 1], [0, 1, 0, 1, 1, 0], [0, 0, 1, 0, 1, 0]]),
        ("coordinate.mtx", 7, [[3, 0, 0, 6], [0, 5, 0, 0]]),
        ("small.alist", 2, [[1, 1, 0, 0], [0, 1, 1, 1]]),
        ("sparse.npz", 2, [[1, 0, 1], [0, 1, 1]]),
        ("magma_gf4.txt", 4, [[1, 0, 3, 2], [0, 1, 1, 3]]),
        ("magma_title.txt", 2, [[1, 0, 1, 1], [0, 1, 0, 1]]),
        ("gap.txt", 5, [[1, 0, 3], [2, 4, 0]]),
        ("braces.txt", 7, [[1, 2, 3], [4, 0, 6]]),
        ("pari.txt", 7, [[1, 2], [4, 0]]),
        ("sage_literal.txt", 7, [[1, 2, 3], [4, 0, 6]]),
        ("matlab_lines.txt", 7, [[1, 2, 3], [4, 0, 6]]),
        ("other_field_title.txt", 7, [[1, 2, 3], [4, 0, 2]]),
    ],
)
def test_stored_files(name, order, rows, tmp_path):
    shape, data = (len(rows), len(rows[0])), (FILES / name).read_bytes()
    copies = [data, gzip.compress(data)]
    if not name.endswith(".npz"):
        copies.append(data.decode().replace("\n", "\r\n").encode("utf-16"))
    for copy in copies:
        (tmp_path / "m").write_bytes(copy)
        assert read(tmp_path / "m", Field.parse(order), shape) == rows


@pytest.mark.parametrize(
    ("name", "order", "shape", "message"),
    [
        ("hex_digits.txt", 16, (2, 3), "row 1, column 3: 'c' is ambiguous"),
        ("other_field_title.txt", 5, (2, 3), "over GF(7), but must be over GF(5)"),
        ("coordinate.mtx", 11, (2, 4), "over GF(7)"),
        ("magma_title.txt", 3, (2, 4), "over GF(2)"),
        ("sage_literal.txt", 11, (2, 3), "over GF(7)"),
        ("gap.txt", 7, (2, 3), "in GF(5)"),
        ("pari.txt", 5, (2, 2), "modulo 7"),
        ("challenge_sd.txt", 3, (3, 7), "over GF(2)"),
        ("challenge_sd.txt", 2, (3, 3), "3x6, or 3x7 with its syndrome"),
        ("small.alist", 2, (4, 2), "is 2x4"),
        ("mq.txt", 2, (2, 3), "Fukuoka MQ challenge"),
    ],
)
def test_stored_files_that_do_not_fit(name, order, shape, message):
    assert message in refusal(FILES / name, Field.parse(order), shape)


@pytest.mark.parametrize(
    "text",
    [
        "123\n406\n",
        "123 406",
        "\x1b[1m%%MatrixMarket matrix array integer general\x1b[0m\n2 3\n1\n4\n2\n0\n3\n6\n",
        "12|3\n40|6\n",
        "[123]\n[406]",
        '["123", "406"]',
        "H := Matrix(GF(7), 2, 3, [1, 2, 3,\n 4, 0, 6]);",
        "F := GF(7);\nH := Matrix(F, 3, [F | 1,2,3, 4,0,6]);",
        "KMatrixSpace(GF(7), 2, 3) ! [1,2,3,4,0,6];",
        '[3, 2, 2] "Some code" Cyclic Linear Code over GF(7)\nGenerator matrix:\n[1 2 3]\n[4 0 6]',
        "sage: M = Matrix(GF(7), [(1, 2, 3), (4, 0, -1)], sparse=True)",
        "matrix(Zmod(7), 2, [1, 2, 3, 4, 0, 6])",
        "matrix(GF(7),\n  [[1, 2, 3],\n   [4, 0, 6]],\n)",
        "MatrixSpace(GF(7), 2, 3)([1, 2, 3, 4, 0, 6])",
        "galois.GF(7)([[1, 2, 3], [4, 0, 6]])",
        "gap> m := [ [ Z(7)^0, Z(7)^2, Z(7) ],\n  [ Z(7)^4, 0*Z(7), Z(7)^3 ] ];;",
        "[[1,2,3],[4,0,6]] * Z(7)^0;",
        "One(GF(7))*[[1,2,3],[4,0,6]]",
        " 1 2 3\n 4 . 6\n",
        "%3 = [1, 2, 3; 4, 0, 6]\n",
        "%3 = \n[Mod(1, 7) Mod(2, 7) Mod(3, 7)]\n\n[Mod(4, 7) Mod(0, 7) Mod(6, 7)]\n",
        "[1,2,3;4,0,6]*Mod(1,7)",
        "Mod([1,2,3;4,0,6], 7)",
        "Out[2]= {{1, 2, 3},\n {4, 0, 6}}",
        "(* 2 rows *) m = Mod[{{1, 2, 3}, {4, 0, 6}}, 7];",
        "{{1, 2, 3}, {4, 0, 6}} // MatrixForm",
        "#include <stdint.h>\nconst uint8_t H[2][3] = {\n {1u, 2, 0x3}, // one\n {4, 0, 6}, /* 2 */\n};",
        "H = [1, 2, ...\n 3 % first row\n 4, 0, 6];  % done",
        "H = [\n1 2 3;\n4 0 6;\n];",
        "H =\n\n  2\u00d73 uint8 matrix\n\n  1 2 3\n  4 0 6\n",
        "H =\n Columns 1 through 2\n 1 2\n 4 0\n Column 3\n 3\n 6\n",
        "2\u00d73 Matrix{Int64}:\n 1  2  3\n 4  0  6",
        "$$H = \\begin{pmatrix} 1 & 2 & 3 \\\\\n 4 & 0 & 6 \\end{pmatrix}$$",
        "Parity-check matrix of a [3, 1] code mod 7\n1 2 3\n4 0 6",
        "# over GF(7), a subfield of GF(49)\nF_1,F_2,F_3\n1,2,3\n4,0,6",
    ],
)
def test_notations(text):
    assert read(text, GF7, (2, 3)) == [[1, 2, 3], [4, 0, 6]]


@pytest.mark.parametrize(
    "title",
    [
        "# GF(5)",
        "% over F_5",
        "// gf(5^1)",
        "Matrix over F5",
        "Matrix over \U0001d53d\u2085",
        "# entries in $\\mathbb{F}_{5}$",
        "# Finite Field of size 5",
        "# field: 5",
        "# q = 5",
        "Matrix modulo 5",
        "# over Z/5Z",
        "# GF(7\u00b2)",
        "F := GF(7, 2);",
    ],
)
def test_a_title_that_names_another_field(title):
    for rows in ("1 2 3\n4 0 2", "[[1, 2, 3], [4, 0, 2]]", "{{1, 2, 3}, {4, 0, 2}}"):
        assert "but must be over GF(7)" in refusal(f"{title}\n{rows}")


def test_a_title_that_names_a_modulus():
    for title in ("# GF(2^8) mod x^8+x^4+x^3+x+1", "GF(256), polynomial 0x11B", "# mod 283"):
        assert read(f"{title}\n1 200\n", AES, (1, 2)) == [[1, 200]]
        assert "but must be over GF(2^8) mod" in refusal(f"{title}\n1 200\n", Field(2, 8), (1, 2))
    assert "modulo 4" in refusal("# over Z/4Z\n1 3\n", Field(2, 2), (1, 2))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("123\n40\n", "row 2, column 3: missing"),
        ("12 3\n4 06\n", "is 2x2"),
        ("[1 2 3; 4 0 6]'", "brackets"),
        ("[1,2,3;4,0,6]~", "brackets"),
        ("Transpose[{{1, 2, 3}, {4, 0, 6}}]", "do not evaluate"),
        ("m = 2 {{1, 2, 3}, {4, 0, 6}}", "do not evaluate"),
        ("{{1, 2, 3}, {4, 0, 6}} // Transpose", "follows the last row"),
        ("Mod[{{1, 2, 3}, {4, 0, 1}}, 5]", "over GF(5)"),
        ("int H[2][3] = {{1, 2, 3}, {4, 0, 010}};", "octal"),
        ("matrix(GF(7), [[1, 2, 3], [4, 0, 6]]).transpose()", "follows the rows"),
        ("Matrix(GF(7), 3, 2, [1, 2, 3, 4, 0, 6])", "is 3x2"),
        ("Matrix(GF(7), 2, 3, [1, 2, 3, 4, 0])", "5 entries"),
        ("[[1,2,3],[4,0,1]]*Z(7)", "brackets"),
        ("[[1,2,3],[4,0,1]]*Z(5)^0", "over GF(5)"),
        ("[1,2,3;4,0,1]*Mod(1,5)", "modulo 5"),
        ("2\\begin{pmatrix}1&2&3\\\\4&0&6\\end{pmatrix}", "do not evaluate"),
        ("\\begin{pmatrix}1&2&3\\\\4&0&6\\end{pmatrix}^T", "do not evaluate"),
        ("SparseArray[{{1, 1} -> 1}, {2, 3}]", "SparseArray"),
        ("2 x 3 dense matrix over Finite Field of size 7\n", "Sage's summary"),
        ("matrix(c(1,2,3,4,0,6), nrow=2)\n", "R's notation"),
        ("2 3 M\n1 1 1\n0 0 0\n", "SMS"),
        ("  (0, 0)\t1\n  (1, 2)\t6\n", "sparse matrix"),
        ("OPENQASM 3.0;\nqubit q;\n", "OpenQASM"),
    ],
)
def test_what_would_be_misread_is_refused(text, message):
    assert message in refusal(text)


def test_binary_files_are_refused_by_name(tmp_path):
    with zipfile.ZipFile(tmp_path / "Excel", "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    (tmp_path / "pickle").write_bytes(pickle.dumps([[1]]))
    (tmp_path / "MATLAB").write_bytes(b"MATLAB 5.0 MAT-file\0")
    (tmp_path / "damaged").write_bytes(gzip.compress(b"1 2 3\n4 0 6")[:-9])
    for path in tmp_path.iterdir():
        assert path.name in refusal(path).removeprefix(str(path))
    (tmp_path / "bomb").write_bytes(gzip.compress(bytes(5 << 20)))
    with pytest.raises(LimitError):
        read_matrix(tmp_path / "bomb", GF7, (2, 3))


@pytest.mark.parametrize("field", [GF16, Field(3, 2), Field(5, 2)])
def test_every_power_of_the_generator_is_that_of_galois(field):
    q, array = field.order, field.galois()
    powers = [[int(array(field.prime) ** k) for k in range(q)]]
    for generator in ("w", "$.1", "F.1", "\u03b1", f"Z({q})", f"Z({field.prime}^{field.degree})"):
        assert read("[" + " ".join(f"{generator}^{k}" for k in range(q)) + "]", field, (1, q)) == powers
    assert read(f"z = Z({q})\n . 1 z^1 z^5\n", field, (1, 4)) == [[0, 1, powers[0][1], powers[0][5]]]


def test_elements_of_subfields_in_gap():
    assert read("[[Z(2)^0, Z(2^2), Z(2^2)^2, 0*Z(2)]]", GF16, (1, 4)) == [[1, 6, 7, 0]]
    assert read("[[Z(5), Z(5^2)^6]]", Field(5, 2), (1, 2)) == [[2, 2]]
    assert "in GF(8)" in refusal("[[Z(2^3)]]", GF16, (1, 1))
    assert "but must be in GF(2^8) mod" in refusal("[[Z(2^8)]]", AES, (1, 1))


@pytest.mark.parametrize(
    ("text", "field", "outcome"),
    [
        ("[1 a]", Field(2, 2), [[1, 2]]),
        ("[a^2 a]", GF16, [[4, 2]]),
        ("[1 w]", GF16, [[1, 2]]),
        ("F.<a> = GF(16)\nmatrix(F, [[1, a]])", GF16, [[1, 2]]),
        ("gf([1 9], 4)", GF16, [[1, 9]]),
        ("gf([1 9], 8, 283)", AES, [[1, 9]]),
        ("[1 A]", GF16, "ambiguous"),
        ("[1 2c]", Field(3, 5), "ambiguous"),
        ("[1 1e0]", Field(2, 12), "hex or a float"),
        ("matrix(GF(16), [[1, 3]])", GF16, "modulo 2"),
        ("matrix(GF(2^8, 'a'), [[1, a]])", AES, "but must be over"),
        ("gf([1 9], 7)", Field(2, 7), "x^7+x^3+1"),
        ("12\n", GF16, "is 1x1"),
    ],
)
def test_letters_and_integers_in_extension_fields(text, field, outcome):
    if isinstance(outcome, str):
        assert outcome in refusal(text, field, (1, 2))
    else:
        assert read(text, field, (1, 2)) == outcome


def test_sympy_objects_and_printing():
    sympy = pytest.importorskip("sympy")
    from sympy.polys.matrices import DomainMatrix

    rows = [[1, 2, 3], [4, 0, 6]]
    matrix = sympy.Matrix(rows)
    residues = DomainMatrix.from_Matrix(matrix).convert_to(sympy.GF(7))
    objects = [matrix, matrix.as_immutable(), sympy.SparseMatrix(matrix), sympy.Array(rows), matrix.tolist()]
    texts = [repr(matrix), sympy.latex(matrix), *(sympy.pretty(matrix, use_unicode=u) for u in (True, False))]
    for source in [*objects, matrix * 1.0, residues, *texts]:
        assert read(source, GF7, (2, 3)) == rows
    assert "over GF(7)" in refusal(residues, Field(11))
    assert "column 1: '1/2' is a fraction" in refusal(matrix / 2)
    a = sympy.Symbol("a")
    assert read(sympy.Matrix([[a, a**3 + 1]]), GF16, (1, 2)) == [[2, 9]]


@pytest.mark.parametrize("shape", [(0, 0), (2,), "2x3", (2.0, 3), None])
def test_a_bad_shape(shape):
    assert "not rows and columns" in refusal("1 2 3; 4 0 6", GF7, shape)
