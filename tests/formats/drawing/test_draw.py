import re
import sys
from xml.etree import ElementTree

import pytest

import ge_export as ge
from tests.constructions.checks import ELIMINATIONS

SMALL = ("--field", 2, "--shape", "2x3")


def test_stages_are_drawn_in_order_on_a_wire_for_each_entry(cli):
    status, out, _ = cli("draw", *SMALL, "--flag", "--reduce")
    names = ["labeling, column 0", "pivoting", "reduction,", "deletion", " flag ", "back substitution"]
    places = [next(line.index(name) for line in out.splitlines()[1:] if name in line) for name in names]
    assert status == 0 and places == sorted(places)
    wires = re.findall(r"^ *(\S+): ", out, re.MULTILINE)
    assert wires == [f"a[{i},{k}]" for i in range(2) for k in range(3)] + ["ok", "work"]


def test_a_box_numbers_only_the_wires_that_its_stage_touches():
    text = ge.draw(ge.Spec(5, "2x2"))
    assert re.findall(r"^ *(\S+): ┤\d", text, re.MULTILINE) == ["a[0,0]", "a[1,0]", "work"]


def test_every_gate_is_drawn():
    spec = ge.Spec(2, "3x3")
    gates, text = ge.to_qiskit(spec).count_ops(), ge.draw(spec, level="gate")
    assert text.count("■") == gates["cx"] + 2 * gates["ccx"] + gates["cswap"]
    assert text.count("┤ X ├") == gates["x"] + gates["cx"] + gates["ccx"]


@pytest.mark.parametrize("construction", ELIMINATIONS)
@pytest.mark.parametrize("inverse", [False, True])
def test_every_construction_has_named_stages(construction, inverse):
    text = ge.draw(ge.Spec(3, "2x3", construction=construction, window=2, inverse=inverse))
    assert "column 1" in text and " gate" not in text


def test_a_circuit_without_gates_is_bare_wires():
    assert "a[0,0]" in ge.draw(ge.Spec(2, "1x1"))


def test_images(cli, tmp_path):
    from matplotlib import image, pyplot

    figures = pyplot.get_fignums()
    assert cli("draw", *SMALL, "--level", "gate", "-o", tmp_path / "gates.png")[:2] == (0, "")
    assert image.imread(tmp_path / "gates.png").std() > 0.05
    cli("draw", *SMALL, "-o", tmp_path / "stages.svg")
    assert ElementTree.parse(tmp_path / "stages.svg").getroot().tag.endswith("svg")
    again = cli("draw", *SMALL, "--format", "svg")[1]
    assert "pivoting" in again and again == (tmp_path / "stages.svg").read_text("utf-8")
    assert pyplot.get_fignums() == figures


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--preset", "mceliece348864"), "limit of 80 wires"),
        (("--field", 5, "--shape", "3x3", "--level", "gate", "-o", "a.png"), "limit of 300 gates"),
        ((*SMALL, "--level", "gates"), "Did you mean 'gate'"),
        ((*SMALL, "--format", "jpg"), "Allowed: text, svg, png"),
        ((*SMALL, "-o", "a.jpg"), "names no format"),
        ((*SMALL, "-o", "a.png", "--format", "svg"), "suffix of format png"),
    ],
)
def test_bad_input_gets_one_line_and_no_file(cli, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    status, out, err = cli("draw", *arguments)
    assert (status, out, err.count("\n")) == (2, "", 1) and words in err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("package", "format"), [("qiskit", "text"), ("pylatexenc", "svg")])
def test_a_missing_extra_gets_the_install_command(cli, monkeypatch, package, format):
    monkeypatch.setitem(sys.modules, package, None)
    status, _, err = cli("draw", *SMALL, "--format", format)
    assert status == 2 and 'pip install ".[qiskit]"' in err


def test_drawings_show_as_pictures_in_jupyter():
    spec = ge.Spec(2, "2x2")
    assert "&lt;b&gt;" in ge.draw(spec, name="<b>")._repr_html_()
    assert "<svg" in ge.draw(spec, format="svg")._repr_svg_()
    assert ge.draw(spec, format="png")._repr_png_().startswith(b"\x89PNG")
