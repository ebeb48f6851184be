import io
import json
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ge_export.errors import InputError, LimitError
from ge_export.formats.matrices import read_matrix
from ge_export.spec.field import Field

GF5, GF9 = Field(5), Field(3, 2, (2, 2, 1))
GF256 = Field(2, 8, (1, 0, 1, 1, 1, 0, 0, 0, 1))
AES = Field(2, 8, (1, 1, 0, 1, 1, 0, 0, 0, 1))
CLEAN = ((0, 3, 1), (2, 4, 0))


def refusal(source, field=GF5, shape=(2, 3)):
    with pytest.raises(InputError) as caught:
        read_matrix(source, field, shape)
    assert len(str(caught.value).splitlines()) == 1
    return str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        "0 3 1; 2 4 0",
        "0,3,1;2,-1,0;",
        "[0 3 1; 2 4 0]",
        "A = [[0,3,1],[2,4,0],]",
        "((0, 3, 1), (2, 4, 0))",
        "[(0, 3, 1), (2, 4, 0)]",
        '[["0", "0x3", 1.0], [2, 4, 0]]',
        '{"matrix": [[0,3,1],[2,4,0]], "ok": true, "field": "5",}',
        "[0 3|1]\n[---+-]\n[2 4|0]",
        "Input matrix\n[0 3 1]\n[2 4 0]",
        "```json\n[[0,3,1],[2,4,0]]\n```",
        "sep=;\r\n0;3;1;\r\n;;;\r\n2;4;0;\r\n",
        "sep=|\n0|3|1\n2|4|0",
        'My matrix, draft\n\na,b,c\n"0","3","1"\n 2 , 4 , 0 \n',
        "# 1 1 1\n0\t3 1 # first\n\n% note\n2 4\t0\n",
        "0\u00a0\uff13\u00a01\r2 \u22121 0\r",
        "0x0,0b11,+1\n2,04,-0.0\n",
        ",,,\n,0,3,1\n,2,4,0\n",
        "id,a,b,c\n0,0,3,1\n1,2,4,0\n",
    ],
)
def test_forms_give_the_clean_result_inline_and_from_files(text, tmp_path):
    assert read_matrix(text, GF5, (2, 3)) == CLEAN
    for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be"):
        (tmp_path / "m").write_bytes(text.encode(encoding))
        assert read_matrix(tmp_path / "m", GF5, (2, 3)) == CLEAN


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 3 1; 2 5 0", "row 2, column 2: '5' is not in GF(5). Use integers from 0 to 4"),
        ("0 3 1; 2 -5 0", "row 2, column 2: '-5' is not in GF(5)"),
        ("0 3 1/2; 2 4 0", "row 1, column 3: '1/2' is a fraction"),
        ("0 3 1; 2 4 4//2", "row 2, column 3"),
        ("0 3 1; 2 4 \u00b2", "row 2, column 3"),
        ('{"matrix": [[0,3,1],[2,4,1.00000000000000000001]]}', "row 2, column 3"),
        ('{"matrix": [[0,3,1],[2,4,true]]}', "row 2, column 3"),
        ('{"matrix": [[0,3,1],[2,4,0]], "matrix": []}', "repeated"),
        ('{"matrix": [[0,3,1],[2,4,0]], "field": 7}', "over GF(7)"),
        ('{"rows": []}', '"matrix" key'),
        ("0,3,1\n2,4\n", "row 2, column 3: missing entry"),
        ("0,3,1\n2,4,0,1\n", "row 2, column 4: extra entry"),
        ("0\t\t1\n2\t4\t0\n", "row 1, column 2: '' is an empty cell"),
        (",3,1\n,4,0\n", "row 1, column 1: '' is an empty cell"),
        ("0,3,1\n#N/A,4,0\n", "row 2, column 1: '#N/A'"),
        ('0,3,1\n2,"0"4,0\n', "stray quote"),
        ("0;3;1,5\n2;4;0\n", "row 1, column 3"),
        ("0 3; 1 2; 4 0", "is 3x2, but must be 2x3"),
        ("1,2,3\n0,3,1\n2,4,0\n", "is 3x3"),
        ("nan,nan,nan\n0,3,1\n2,4,0\n", "is 3x3"),
        ("0 1 2; 0 3 1; 2 4 0", "is 3x3"),
        ("[[0,1,2],\n[0,3,1],\n[2,4,0]]", "is 3x3"),
        ("0 0 3 1\n1 2 4 0\n", "is 2x4"),
        ("a,b,c,d\n0,0,3,1\n1,2,4,0\n", "is 2x4"),
        (",a,b\n0,3,1\n1,4,0\n", "is 2x2"),
        ("0,1,2\n0,3,1\n,,\n", "header over an empty row"),
        ("1,x,3\n0,3,1\n2,4,0\n", "row 1, column 2: 'x' is a word in a row with numbers"),
        ("[[0,3,1],[2,4,0]", "brackets"),
        ("[[0,3,1] 1 [2,4,0]]", "row 2: '1' comes before the row"),
        ("array([[0,3,1],[2,4,0]]) * 2", "follows the rows"),
        ("transpose([[0,3,1],[2,4,0]])", "no kind of matrix"),
        ("a,b,c\n", "no rows of entries"),
        ("# nothing\n", "no entries"),
    ],
)
def test_refusals_name_the_place_and_cause(text, message):
    assert message in refusal(text)


def test_a_counting_first_row_is_data_when_the_shape_needs_it():
    assert read_matrix("0,1,2\n1,4,0\n", GF5, (2, 3)) == ((0, 1, 2), (1, 4, 0))


@pytest.mark.parametrize(
    ("text", "field", "rows"),
    [
        ("[z8^3 + z8 + 1  z8|1]\n[ 0 z8^7 z8 + 1]", GF256, ((11, 2, 1), (0, 128, 3))),
        ("[2*a + 1 a 2]\n[a + 2 0 2*a]", GF9, ((7, 3, 2), (5, 0, 6))),
        ("a,b,c\na,a,a\na + 1,0,1\n", AES, ((2, 2, 2), (3, 0, 1))),
        ("a + 1 a 0; 0 1 1", AES, ((3, 2, 0), (0, 1, 1))),
    ],
)
def test_polynomial_entries(text, field, rows):
    assert read_matrix(text, field, (2, 3)) == rows


@pytest.mark.parametrize(
    ("text", "field", "message"),
    [
        ("[1 -1]", GF256, "column 2: '-1' is not in GF(2^8)"),
        ("[1 a^8+1]", GF256, "reduced polynomial"),
        ("[1 a^8]", AES, "x is none"),
        ("[1 a+a]", GF256, "reduced polynomial"),
        ("[1 2*a]", GF256, "reduced polynomial"),
        ("[a b]", GF256, "variable"),
        ("[a 7]", GF256, "hex"),
        ("[a +1]", GF256, "term"),
        ("[1 0011]", GF256, "binary or hex"),
        ("[1 z4]", GF256, "another field"),
        ("[1 z8]", AES, "another field"),
        ("a^9 a^10\n1 0\n", GF256, "is 2x2"),
        ("[1 a]", GF5, "not an integer"),
        ("[1 1.000]", Field(3329), "could mean 1 or 1000"),
        ("[1 1.23457E+11]", Field(2**61 - 1), "rounded"),
    ],
)
def test_doubtful_entries_are_refused(text, field, message):
    assert message in refusal(text, field, (1, 2))


@pytest.mark.parametrize(
    "name", ["m.csv", "matrix", "matrix 1", "2024/m", "1 2.txt", "[old] m.csv", "12", "", "x" * 5000, "a\0b"]
)
def test_a_mistyped_name_is_a_missing_file(name):
    assert "no such file" in refusal(name)


def test_errors_name_the_file(tmp_path):
    (tmp_path / "m.csv").write_text("a,b,c\n0,3,1\n2,9,0\n")
    assert "m.csv, row 2, column 2" in refusal(str(tmp_path / "m.csv"))
    assert "cannot read" in refusal(tmp_path)


def test_standard_input(monkeypatch):
    for stream in (
        io.StringIO("0 3 1\n2 4 0"),
        io.TextIOWrapper(io.BytesIO("0 3 1\n2 4 0".encode("utf-16"))),
    ):
        monkeypatch.setattr(sys, "stdin", stream)
        assert read_matrix("-", GF5, (2, 3)) == CLEAN


def test_long_inline_text():
    assert read_matrix("; ".join(["1 0 " * 100] * 200), GF5, (200, 200)) == ((1, 0) * 100,) * 200


def test_limits(tmp_path):
    (tmp_path / "big").write_bytes(b"0 " * (3 << 20))
    for source, shape in ((tmp_path / "big", (2, 3)), ("0 " * (3 << 20), (2, 3)), ("0 1", (3000, 3000))):
        with pytest.raises(LimitError):
            read_matrix(source, GF5, shape)


def test_text_needs_no_array_package():
    program = (
        "import sys; from ge_export.formats.matrices import read_matrix; from ge_export.spec import Field;"
        "read_matrix('[[1.0, 2]]', Field(5), (1, 2)); print({'numpy', 'pandas', 'galois'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "set()"


@given(
    st.data(),
    st.sampled_from([Field(2), GF5, GF256, Field(2**127 - 1)]),
    st.integers(1, 4),
    st.integers(1, 4),
)
@settings(max_examples=60)
def test_round_trip(data, field, height, width):
    rows = data.draw(st.tuples(*[st.tuples(*[st.integers(0, field.order - 1)] * width)] * height))
    texts = [json.dumps(rows), json.dumps({"matrix": rows}, indent=2), repr(rows)]
    for separator in (",", ";", "\t", " ", ", "):
        texts += ["".join(separator.join(map(form, row)) + "\r\n" for row in rows) for form in (str, hex)]
    for text in texts:
        assert read_matrix(text, field, (height, width)) == rows


PIECES = [*"[](){},;\t\n\r \"'#|+-^*.:019ae\0\ud800", "0x", "sep=", "GF(", "order=", '{"matrix":', "9" * 5000]
PIECES += ["matrix(", "Z(5)", "Mod(1, 5)", "{{", "}}", "[[1]]", "# n\n", "# h\n", "$.1", "%", "..."]
JUNK = st.lists(st.sampled_from(PIECES), max_size=14).map("".join)


@given(
    st.text() | JUNK | st.binary() | st.binary().map(b"\x93NUMPY\x01\x00".__add__),
    st.sampled_from([GF5, GF9]),
)
@settings(max_examples=200)
def test_anything_gives_a_matrix_or_one_line(tmp_path, source, field):
    if isinstance(source, bytes):
        (tmp_path / "junk").write_bytes(source)
        source = tmp_path / "junk"
    try:
        ((entry,),) = read_matrix(source if source != "-" else "- ", field, (1, 1))
    except InputError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert type(entry) is int and 0 <= entry < field.order
