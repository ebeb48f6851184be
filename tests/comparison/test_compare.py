import csv
import io
import json
import math

import pytest

from ge_export.baselines import BASELINES
from ge_export.comparison import METRICS, ComparisonRow, draw_plot, save_plot, to_latex, to_markdown, to_text
from ge_export.comparison.rows import mark_best
from ge_export.jobs.compare import compare
from ge_export.jobs.count import count
from ge_export.spec import CONSTRUCTIONS, Spec


@pytest.fixture(scope="module")
def rows():
    return compare(2, sizes="4..9")


def made_up(circuit, **figures):
    plain = {"qubits": 30, "garbage": 0, "toffoli": 1000, "cnot": 5}
    return ComparisonRow(circuit, "2", None, 4, 4, **plain | figures)


def test_rows_hold_the_counts_of_every_circuit(rows):
    assert [(row.shape, row.circuit) for row in rows] == [
        (shape, name) for shape in ("4x4", "8x8") for name in (*CONSTRUCTIONS, *BASELINES)
    ]
    for row in (row for row in rows if row.circuit in CONSTRUCTIONS):
        assert row.window == (20 if row.circuit == "blocked" else None)
        costs = count(Spec(2, row.shape, construction=row.circuit, window=row.window))
        depth = costs.toffoli_depth
        expected = [costs.qubits, 0, costs.toffoli, depth, costs.cnot]
        assert [row.value(metric) for metric in METRICS] == [
            *expected,
            depth * costs.qubits,
            depth * costs.toffoli,
        ]
    assert [row.garbage for row in rows[-4:]] == [0, 28, 28, 36]


def test_the_lowest_of_each_shape_is_best(rows):
    for row in rows:
        rivals = [other for other in rows if other.shape == row.shape]
        assert set(row.best) == {m for m in METRICS if row.value(m) == min(o.value(m) for o in rivals)}


@pytest.mark.parametrize(
    ("exact", "bound", "winners"),
    [(200, 300, []), (200, 150, ["bounded"]), (100, 300, ["exact"])],  # The bounded depth is at least 100.
)
def test_a_bound_blocks_a_mark_that_it_might_beat(exact, bound, winners):
    marked = mark_best(
        [made_up("exact", toffoli_depth=exact), made_up("bounded", toffoli_depth_upper_bound=bound)]
    )
    for metric in ("toffoli_depth", "depth_x_width", "toffoli_x_depth"):
        assert [row.circuit for row in marked if metric in row.best] == winners


def test_bounds_are_labelled_everywhere():
    bounded = [made_up("lean", toffoli_depth_upper_bound=129)]
    record = bounded[0].as_dict()
    assert (record["depth_x_width"], record["depth_x_width_upper_bound"]) == (None, 129 * 30)
    assert record["toffoli_depth_log2"] is None
    assert record["toffoli_depth_upper_bound_log2"] >= math.log2(129)
    assert all(cell in to_text(bounded) for cell in ("<=*129 ", "<=*3,870", "<=*129,000", "<=*7.02"))
    assert "≤ **3,870**" in to_markdown(bounded)
    assert r"$\le$\,\textbf{3\,870}" in to_latex(bounded)
    figure = draw_plot(bounded, metrics="toffoli,toffoli_depth")
    assert [axes.lines[0].get_markerfacecolor() == "white" for axes in figure.axes] == [False, True]
    assert "upper bound" in figure.legends[0].get_texts()[0].get_text()


def test_bounded_figures_enclose_the_exact_ones(rows):
    for exact, bounded in zip(rows, compare(2, sizes=[4, "8x8"], depth="bound"), strict=True):
        assert bounded.toffoli_depth is None
        assert all(
            bounded.least(metric) <= exact.value(metric) <= bounded.value(metric) for metric in METRICS
        )


@pytest.mark.parametrize("option", [{"reduce": True}, {"flag": True}, {"window": 3}, {"pivots": 2}])
def test_baselines_are_left_out_of_other_jobs(option):
    lean, esser = compare(2, "4x5", construction="lean,esser", **option)
    assert lean.toffoli == count(Spec(2, "4x5", construction="lean", **option)).toffoli
    assert (esser.toffoli, esser.best) == (None, ())
    assert f"esser: left out: baselines do not take the option {next(iter(option))}" in to_text([lean, esser])


def test_a_shape_that_a_baseline_cannot_do_gets_a_note():
    esser, perriello, rank = compare(2, "20000x10000", construction="esser,perriello,bonnetain-jaques")
    assert "pairs of rows" in esser.note
    assert "as many columns" in perriello.note
    assert (rank.toffoli, rank.toffoli_depth) == (20000 * 10000 * 10001, None)


def test_other_fields_have_no_baselines():
    assert [row.circuit for row in compare(3, "2x2")] == list(CONSTRUCTIONS)


def test_a_subset_has_its_own_best(rows):
    table = to_markdown(rows, circuits=["esser", "perriello"], metrics="toffoli", notes=False)
    assert table.splitlines()[2:4] == ["| 4x4 | esser | 78 |", "| 4x4 | perriello | **38** |"]


@pytest.mark.parametrize(("suffix", "start"), [(".pdf", b"%PDF"), (".svg", b"<?xml"), (".png", b"\x89PNG")])
def test_plots_repeat_whatever_the_callers_settings(rows, tmp_path, suffix, start):
    import matplotlib

    first, second = tmp_path / f"1{suffix}", tmp_path / f"2{suffix}"
    save_plot(rows, first, circuits="lean,esser", metrics="cnot")
    with matplotlib.rc_context({"font.size": 30, "axes.facecolor": "red"}):
        save_plot(rows, second, circuits="lean,esser", metrics="cnot")
        assert matplotlib.rcParams["font.size"] == 30
    assert first.read_bytes() == second.read_bytes()
    assert first.read_bytes().startswith(start)


def test_curves_pass_through_the_figures(rows):
    curve = draw_plot(rows, circuits="perriello", metrics="toffoli").axes[0].lines[0]
    assert 2 ** curve.get_xydata().ravel() == pytest.approx([4, 38, 8, 364], rel=1e-5)


def test_command_formats_agree(cli, tmp_path):
    command = ("compare", "--field", 2, "--shape", "8x8", "--construction", "lean,perriello")
    record = json.loads(cli(*command, "--json")[1])["rows"][1]
    line = list(csv.DictReader(io.StringIO(cli(*command, "--format", "csv")[1])))[1]
    assert (record["toffoli"], record["depth_x_width"], record["toffoli_log2"]) == (364, 6440, 8.5078)
    assert (line["toffoli"], line["garbage"], line["best"].split()) == ("364", "28", record["best"])
    assert " 364 " in cli(*command)[1]
    assert cli(*command, "-o", tmp_path / "t.tex")[:2] == (0, "")
    latex = (tmp_path / "t.tex").read_text()
    assert r"8$\times$8 & perriello & 92 & 28 & 364 &" in latex
    assert latex.count("{") == latex.count("}")
    assert cli(*command, "--metrics", "qubits", "-o", tmp_path / "p.svg")[0] == 0
    assert "perriello (Gauss-Jordan, garbage)" in (tmp_path / "p.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--field 2", "no shape"),
        ("--field 2 --shape 3x3 --sizes 4", "Give one of them"),
        ("--field 2 --sizes 9..4", "not a size"),
        ("--field 2 --sizes 0..4", "empty"),
        ("--field 2 --sizes 8..99999999999", "too large"),
        ("--field 2 --sizes " + ",".join(map(str, range(1, 99))), "limit of 64"),
        ("--field 3 --shape 3x3 --construction esser", "GF(2) only"),
        ("--field 2 --shape 3x3 --construction lean,sistolic", "Did you mean 'systolic'"),
        ("--field 2 --shape 3x3 --metrics tofoli", "Did you mean 'toffoli'"),
        ("--field 2 --shape 3x3 -o x.jpg", "suffix"),
        ("--field 2 --shape 3x3 -o x.pdf --format csv", "suffix"),
        ("--field 2 --shape 3x3 --flag --construction esser -o x.pdf", "nothing to plot"),
    ],
)
def test_bad_input(cli, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    status, out, err = cli("compare", *arguments.split())
    assert (status, out, err.count("\n"), list(tmp_path.iterdir())) == (2, "", 1, [])
    assert message in err
