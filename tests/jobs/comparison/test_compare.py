import csv
import io
import itertools
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ge_export.comparison import (
    METRICS,
    ComparisonRow,
    choose,
    compare,
    draw_plot,
    save_plot,
    to_latex,
    to_markdown,
    to_text,
)
from ge_export.constructions.baselines import BASELINES
from ge_export.constructions.count import count
from ge_export.errors import LimitError
from ge_export.jobs.comparison.rows import loss_text, mark_best
from ge_export.spec import CONSTRUCTIONS, Spec

TOFFOLI_SET = [metric for metric in METRICS if metric not in ("t_count", "t_depth", "measurements")]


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
        expected = [costs.qubits, 0, costs.toffoli, depth, costs.cnot, depth * costs.qubits]
        expected += [depth * costs.toffoli, costs.gates, costs.depth, costs.gates * costs.depth]
        assert [row.value(metric) for metric in TOFFOLI_SET] == expected
    assert [row.garbage for row in rows[-4:]] == [0, 28, 28, 36]


def test_the_lowest_of_each_shape_is_best(rows):
    assert {row.circuit for row in rows if not row.ranked} == {"perriello", "bonnetain-jaques"}
    for row in rows:
        rivals = [other for other in rows if other.shape == row.shape and other.ranked]
        lowest = {m for m in TOFFOLI_SET if row.value(m) == min(other.value(m) for other in rivals)}
        assert set(row.best) == (lowest if row.ranked else set())


def test_t_gates_take_the_place_of_toffolis():
    options = {"gates": "clifford+t", "uncompute": "measure"}
    lean, esser = compare(2, "4x4", construction="lean,esser", **options)
    costs = count(Spec(2, "4x4", construction="lean", **options))
    for name in ("t_count", "t_depth", "measurements", "gates", "depth"):
        assert lean.value(name) == lean.as_dict()[name] == getattr(costs, name) > 0
    assert (esser.toffoli, esser.t_count > lean.t_count, "toffoli" in lean.best) == (0, True, False)
    head = to_markdown([lean, esser], notes=False).splitlines()[0]
    assert "T gates" in head and "measurements" in head and "Toffoli" not in head


def test_a_circuit_that_loses_inputs_competes_only_if_allowed(cli):
    def compared(**options):
        return compare(2, "48x8", construction="lean,blocked", **options)

    lean, blocked = compared()
    assert blocked.toffoli < lean.toffoli and blocked.window_loss_bound == 8 / 2**20
    assert (blocked.best, "toffoli" in lean.best, lean.window_loss_bound) == ((), True, 0)
    (choice,) = choose([lean, blocked], "toffoli")
    assert choice.row.circuit == "lean" and "--max-loss allows" in choice.notes[-1]
    for text in (to_text([lean, blocked]), to_markdown([lean, blocked]), to_latex([lean, blocked])):
        assert "7.7e-06" in text and "not ranked" in text
    assert "7.7e-06" in draw_plot([lean, blocked], metrics="qubits").axes[0].get_yticklabels()[1].get_text()
    for allowed in ({"window": 20}, {"max_loss": "2^-17"}):
        assert [(row.window, row.ranked) for row in compared(**allowed)] == [(20, True)] * 2
    assert [row.window_loss_bound for row in compared(max_loss="2^-80")] == [0, 0]


@given(st.floats(1e-300, 1))
def test_a_loss_is_never_rounded_down(share):
    assert share <= float(loss_text(share)) <= share * 1.1


@pytest.mark.parametrize(
    ("options", "baselines"),
    [
        ({}, ["esser", "perriello-forward"]),
        ({"max_loss": 0.5}, ["esser", "perriello-forward"]),
        ({"reduce": True}, ["perriello"]),
        ({"flag": True}, ["bonnetain-jaques"]),
        ({"rank": True}, ["bonnetain-jaques"]),
        ({"kernel": True}, []),
        ({"reduce": True, "flag": True}, []),
    ],
)
def test_like_stands_beside_like(options, baselines):
    rows = compare(2, "3x4", construction=list(BASELINES), **options)
    assert [row.circuit for row in rows if row.qubits and row.ranked] == baselines


def test_constructions_that_cannot_do_the_job_say_why():
    rows = compare(3, "2x2", determinant=True)
    assert [row.circuit for row in rows if row.qubits] == ["hermite"]
    assert all("cannot give the determinant" in row.note for row in rows if not row.qubits)
    assert "does not take --reduce" in compare(3, "2x2", construction="hermite", reduce=True)[0].note


@pytest.mark.parametrize(
    ("job", "metric"),
    [
        ("--field 2 --shape 8x9 --reduce --flag", "toffoli"),
        ("--field 2 --shape 9x8 --pivots 5 --max-loss 0.1", "depth"),
        ("--field 8 --modulus x^3+x^2+1 --shape 2x2 --inverse", "qubits"),
        ("--field 2 --shape 4x4 --gates clifford+t --uncompute measure", "t-count"),
        ("--field 2 --shape 4x4 --rank", "gates"),
    ],
)
def test_the_options_that_minimize_prints_give_the_lowest_figure(cli, job, metric):
    status, out, _ = cli("compare", *job.split(), "--minimize", metric)
    record = json.loads(cli("compare", *job.split(), "--minimize", metric, "--json")[1])
    key, (choice,) = metric.replace("-", "_"), record["minimize"]
    lowest = min(row[key] for row in record["rows"] if row["circuit"] in CONSTRUCTIONS and row["qubits"])
    pasted = json.loads(cli("count", *out.split(), "--json")[1])
    assert (status, pasted[key], pasted["options"]) == (0, lowest, choice["options"])
    assert (choice["value"], choice["certain"], choice["arguments"]) == (lowest, True, out.strip())


@pytest.mark.parametrize(("exact", "certain"), [(100, True), (101, False)])  # The other is at least 100.
def test_a_choice_says_when_a_bound_leaves_it_open(exact, certain):
    spec = Spec(2, "4x4")
    rows = [
        made_up("a", toffoli_depth_upper_bound=300, spec=spec),
        made_up("b", toffoli_depth=exact, spec=spec),
    ]
    (choice,) = choose(rows, "toffoli-depth")
    assert (choice.row.circuit, choice.certain) == ("b", certain)
    assert ("not proved the best: a might" in " ".join(choice.notes)) != certain


def test_a_choice_says_when_a_rival_could_not_be_counted(monkeypatch):
    def count_some(spec, depth):
        if spec.construction == "panels":
            raise LimitError("too large.")
        return count(spec, depth=depth)

    monkeypatch.setattr("ge_export.jobs.comparison.measuring.count", count_some)
    (choice,) = choose(compare(2, "4x4", construction="lean,panels"), "toffoli")
    assert choice.might_be_lower == ("panels",) and "panels was left out: too large" in choice.notes[1]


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
        assert all(
            bounded.least(metric) <= exact.value(metric) <= bounded.value(metric) for metric in TOFFOLI_SET
        )


@pytest.mark.parametrize("option", [{"reduce": True}, {"flag": True}, {"window": 3}, {"pivots": 2}])
def test_baselines_are_left_out_of_other_jobs(option):
    lean, esser = compare(2, "4x5", construction="lean,esser", **option)
    assert lean.toffoli == count(Spec(2, "4x5", construction="lean", **option)).toffoli
    assert (esser.toffoli, esser.best) == (None, ())
    assert f"esser: left out: does not take the option {next(iter(option))}" in to_text([lean, esser])


@pytest.mark.parametrize("options", [{}, {"inverse": True}, {"gates": "clifford+t", "uncompute": "measure"}])
def test_a_baselines_bounds_hold(options):
    exact, bounded = (
        compare(2, "9x11", construction=list(BASELINES), depth=d, **options) for d in ("exact", "bound")
    )
    for known, row in zip(exact, bounded, strict=True):
        assert all(known.value(m) == row.value(m) for m in METRICS if not row.is_bound(m))
        assert all(
            (known.value(m) or 0) <= (row.value(m) or 0) for m in ("toffoli_depth", "t_depth", "depth")
        )


def test_a_shape_that_a_baseline_cannot_do_gets_a_note():
    esser, perriello, rank = compare(2, "20000x10000", construction="esser,perriello,bonnetain-jaques")
    assert "pairs of rows" in esser.note
    assert "as many columns" in perriello.note
    assert (rank.toffoli, rank.toffoli_depth) == (20000 * 10000 * 10001, None)


def test_other_fields_have_no_baselines():
    assert [row.circuit for row in compare(3, "2x2")] == list(CONSTRUCTIONS)


def test_a_subset_has_its_own_best(rows):
    table = to_markdown(rows, circuits=["esser", "paper-serial"], metrics="toffoli", notes=False)
    assert table.splitlines()[2:4] == [
        "| 4x4 | esser | 78 |",
        f"| 4x4 | paper-serial | **{rows[0].toffoli}** |",
    ]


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
    assert curve.get_xydata().ravel() == pytest.approx([2, 38 / 4**3, 3, 364 / 8**3])


def test_markers_sit_on_their_curves_and_none_hides_another(rows):
    figure = draw_plot(rows, metrics="qubits,toffoli")
    figure.draw_without_rendering()
    for axes in figure.axes:
        markers = [line for line in axes.lines if len(line.get_xydata()) == 1]
        curves = {line.get_color(): line for line in axes.lines if line not in markers}
        places = [line.get_transform().transform(line.get_xydata())[0] for line in markers]
        assert len(places) == len(rows)
        for marker, place in zip(markers, places, strict=True):
            curve = curves[marker.get_color()]
            assert (
                min(math.dist(place, on) for on in curve.get_transform().transform(curve.get_xydata())) < 1e-6
            )
        for (below, here), (above, there) in itertools.combinations(zip(markers, places, strict=True), 2):
            if math.dist(here, there) < 0.1 and above.get_marker() != "*":
                assert below.get_markersize() > above.get_markersize()


def test_presets_over_different_fields_share_a_table(cli, tmp_path):
    command = (
        "compare",
        "--preset",
        "mirath-1a,mirith-1b",
        "--preset",
        "MIRATH-1b",
        "--construction",
        "lean,panels",
    )
    rows = json.loads(cli(*command, "--json")[1])["rows"]
    assert [(row["preset"], row["field"]) for row in rows[::2]] == [
        ("mirath-1a", "2^4"),
        ("mirith-1b", "2^4"),
        ("mirath-1b", "2"),
    ]
    assert rows[4]["toffoli"] == count(Spec(preset="mirath-1b", construction="lean")).toffoli
    assert sum("toffoli" in row["best"] for row in rows) == 3
    text = cli(*command)[1]
    assert text == f"{compare(preset='mirath-1a,mirith-1b,mirath-1b', construction='lean,panels')}\n"
    assert "mirath-1b  GF(2)    42x42  lean" in text and "mirath-1a: GF(2^4) mod" in text
    assert cli(*command, "-o", tmp_path / "p.svg")[0] == 0
    assert "mirith-1b" in (tmp_path / "p.svg").read_text()
    assert "several presets take no" in cli(*command, "--sizes", "4")[2]


def test_a_caption_has_no_advice_for_the_command_line():
    rows = compare(2, "24x24", construction="lean,blocked,perriello") + compare(
        2, "24x24", construction="hermite"
    )
    left_out = compare(2, "4x4", construction="lean,hermite", reduce=True)
    assert "--" in to_text(rows) and "--" in to_text(left_out)
    for latex in (to_latex(rows), to_latex(left_out)):
        captions = [line for line in latex.splitlines() if line.startswith("\\caption")]
        assert len(captions) == 2 and not any("--" in line or "-{}-" in line for line in captions)
    assert "not ranked where it loses inputs." in to_latex(rows)


def test_command_formats_agree(cli, tmp_path):
    command = ("compare", "--field", 2, "--shape", "8x8", "--construction", "lean,perriello")
    record = json.loads(cli(*command, "--json")[1])["rows"][1]
    line = list(csv.DictReader(io.StringIO(cli(*command, "--format", "csv")[1])))[1]
    assert (record["toffoli"], record["depth_x_width"], record["toffoli_log2"]) == (364, 6440, 8.5078)
    assert (line["toffoli"], line["garbage"], line["best"].split()) == ("364", "28", record["best"])
    assert " 364 " in cli(*command)[1]
    assert cli(*command, "-o", tmp_path / "t.tex")[:2] == (0, "")
    latex = (tmp_path / "t.tex").read_text()
    assert r"8$\times$8 & perriello (not ranked) & 92 & 28 & 364 &" in latex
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
        ("--field 2 --shape 3x3 --minimize tofoli", "Did you mean 'toffoli'"),
        ("--field 2 --shape 2x2 --minimize qubits,depth", "not one metric"),
        ("--field 2 --shape 2x2 --minimize t-count", "Add --gates clifford+t"),
        ("--field 2 --shape 2x2 --minimize toffoli --gates clifford+t", "Use t_count"),
        ("--field 2 --shape 2x2 --minimize toffoli --construction esser", "no construction to choose"),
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
