"""Files as editors save them, and as accidents leave them."""

import pytest

from ge_export.errors import InputError
from ge_export.formats.export import dumps
from ge_export.formats.readers import lines, read_file
from ge_export.spec.header import END_MARKER
from ge_export.spec.options import Spec

SPEC = Spec.from_options({"field": "2", "shape": "3x3"})
STYLES = [("qasm3", "flat"), ("qasm3", "compact"), ("qsharp", "flat"), ("qir", "flat")]


@pytest.mark.parametrize(("format", "style"), STYLES)
def test_encodings_and_line_endings_change_nothing(files, monkeypatch, format, style):
    text = dumps(SPEC, format, style=style)
    wanted = files.gates(text)
    padded = text.replace("    ", "\t").replace("\n", " \t\r\n")
    monkeypatch.setattr(lines, "BLOCK_BYTES", 37)  # Cuts through characters and line endings.
    for saved in (
        padded.encode("utf-8-sig"),
        padded.encode("utf-16"),
        text.replace("\n", "\r").encode("utf-16-be"),
    ):
        assert files.gates(saved) == wanted
    assert files.read(padded).header.spec == SPEC


def test_lines_are_counted_alike_across_blocks(files, monkeypatch):
    monkeypatch.setattr(lines, "BLOCK_BYTES", 7)
    text = 'include "stdgates.inc";\r\nqubit[2] q;\r\n' + "x q[0];\r\n\r\n" * 20 + "// caf\xe9\r\ng q[0];"
    assert files.refusal(text.encode("cp1252")).startswith("44: cannot simulate 'g'")


@pytest.mark.parametrize(("format", "style"), STYLES)
@pytest.mark.parametrize("share", [0.6, 0.97])
def test_a_truncated_file_is_refused(files, format, style, share):
    text = dumps(SPEC, format, style=style)
    cut = text[: int(len(text) * share)]
    assert "truncated" in files.refusal(cut[: cut.rindex("\n") + 1])


def test_statements_after_the_last_comment_are_read(files):
    text = dumps(SPEC, "qasm3", style="flat")
    assert files.gates(text + "x matrix[4];\n") == [*files.gates(text), "x 4"]


def test_only_a_comment_ends_a_file(files):
    text = dumps(SPEC, "qasm3", style="flat").replace(f"// {END_MARKER}", f"/*\n// {END_MARKER}\n*/")
    assert "truncated" in files.refusal(text)


def test_a_damaged_or_second_record_is_refused(files):
    text = dumps(SPEC, "qasm3", style="flat")
    [record] = [line for line in text.splitlines() if "ge-export:" in line]
    assert files.refusal(text.replace(record, record[:-9])).startswith("4: the ge-export: record is damaged")
    assert "second ge-export record" in files.refusal(text + record)
    assert files.read(text.replace(record, "")).header is None


def test_content_counts_for_more_than_the_suffix(tmp_path):
    path = tmp_path / "circuit.qasm"
    path.write_text(dumps(SPEC, "qsharp"))
    assert read_file(path).format == "qsharp"


@pytest.mark.parametrize(
    ("content", "start"), [("", "1: the file is empty"), ("\n\n1,0\n", "3: no circuit file")]
)
def test_other_content_is_refused(files, content, start):
    assert files.refusal(content).startswith(start)


@pytest.mark.parametrize("name", ["missing.qasm", ".", "a\0b", "a\nb"])
def test_a_bad_path_gets_one_line(tmp_path, name):
    with pytest.raises(InputError, match=r"\A[^\n]*Give a circuit file or a Q# project folder\.\Z"):
        read_file(tmp_path / name)
