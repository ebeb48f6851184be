"""QIR with loops and functions, in qirrunner and in LLVM itself."""

import numpy as np
import pytest
from hypothesis import given, settings

import ge_export as ge
from ge_export.engine import count_gates
from ge_export.formats.export import check_output
from ge_export.ir import Builder, Circuit, Gate, GateKind, Qubit
from scripts.benchmark_outside import count_in_llvm
from tests.constructions.checks import ELIMINATIONS, plain_spec
from tests.engine.plain import apply_gates, circuits, list_gates
from tests.formats.writers.consumers import in_qirrunner

pytestmark = pytest.mark.filterwarnings("ignore::ge_export.ConsumerWarning")
Q = Qubit("q")


@settings(max_examples=25)
@given(circuits())
def test_any_circuit_means_the_same_in_qirrunner(tmp_path_factory, circuit):
    start = [1, 0, 1, 1, 0, 1, 0] * 3
    qubits = [Qubit(each.name, at) for each in circuit.registers for at in range(each.size)]
    loading = tuple(Gate(GateKind.X, (qubit,)) for qubit, bit in zip(qubits, start, strict=True) if bit)
    program, names = Circuit(circuit.registers, loading + circuit.body), list(circuit.positions())
    (file,) = ge.export(program, tmp_path_factory.mktemp("qir") / "a.ll", style="compact", measure=names)
    assert in_qirrunner(file.path) == [apply_gates(list_gates(circuit), start)]


@pytest.mark.parametrize("construction", ELIMINATIONS)
def test_qirrunner_gives_the_output_of_the_flat_file(construction, tmp_path):
    spec = plain_spec(2, (5, 6), construction, flag=True, reduce=True, uncompute="measure")
    matrix = np.random.default_rng(1).integers(0, 2, (5, 6))
    flat, compact = (
        in_qirrunner(ge.export(spec, tmp_path / f"{style}.bc", style=style, input=matrix)[0].path)
        for style in ("flat", "compact")
    )
    assert flat == compact


def test_llvm_runs_more_than_a_hundred_million_gates():
    spec = ge.Spec(2, "600x700", construction="lean")
    text, costs = ge.dumps(spec, "qir"), count_gates(ge.build(spec))
    calls, qubits = count_in_llvm(text)
    assert len(text) < 20_000 and costs.toffoli > 10**8
    assert (calls["ccx"], calls["cx"], calls["x"], qubits) == (
        costs.toffoli,
        costs.cnot,
        costs.nots,
        costs.qubits,
    )


def test_the_module_has_the_flags_of_the_adaptive_profile():
    text = ge.dumps(ge.Spec(2, "3x3"), "qir", style="compact")
    flags = ['"int_computations", !{!"i64"}', '"ir_functions", i1 true', '"backwards_branching", i2 1']
    assert all(words in text for words in [*flags, '"qir_profiles"="adaptive_profile"'])


def test_a_gate_that_never_runs_is_declared(tmp_path):
    b = Builder()
    with b.loop("i", 0, 2) as i, b.when(i > 5):
        b.cswap(Q, Q + 1, Q + 2)
    (file,) = ge.export(b.circuit(q=3), tmp_path / "a.bc", style="compact", measure="q")
    assert in_qirrunner(file.path) == [[0, 0, 0]]


@pytest.mark.parametrize("format", ["qir", "qir-bc"])
def test_the_default_is_compact_only_where_flat_is_refused(format, tmp_path):
    small, large = ge.Spec(2, "3x3"), ge.Spec(preset="mceliece348864")
    files = [ge.export(spec, tmp_path, format=format)[0] for spec in (small, large)]
    assert [file.style for file in files] == ["flat", "compact"]
    assert "estimator refuses branches" in str(files[1])
    with pytest.raises(ge.LimitError, match="use --style compact"):
        ge.export(large, tmp_path, format=format, style="flat")


def test_the_warning_about_a_large_flat_file_names_the_compact_style(tmp_path):
    with pytest.warns(ge.ConsumerWarning, match="flat qir with .* --style compact"):
        ge.export(ge.Spec(2, "60x60"), tmp_path / "a.ll")


@pytest.mark.parametrize(("suffix", "format"), [("qir", "qir"), ("qasm3", "qasm3"), ("QASM2", "qasm2")])
def test_a_formats_name_serves_as_a_suffix(suffix, format, tmp_path):
    (file,) = ge.export(ge.Spec(2, "2x2"), tmp_path / f"out.{suffix}")
    assert (file.path.name, file.format) == (f"out.{suffix}", format) and ge.verify(file.path)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("table.tex", {}, "suffix .tex"),
        ("table.tex", {"format": "qasm3,qir"}, "makes several"),
        ("out.qs", {"format": "qsharp-project"}, "makes several"),
        ("m.csv", {"format": "csv"}, "format"),
        ("out.qasm2", {"style": "compact"}, "only the flat"),
        ("out.bc", {"pointers": "typed"}, "opaque"),
        ("out", {"max_size": "big"}, "big"),
    ],
)
def test_output_options_are_refused_without_a_circuit(name, options, message, tmp_path):
    with pytest.raises(ge.InputError, match=message):
        check_output(tmp_path / name, **options)
    with pytest.raises(ge.InputError, match=message):
        ge.export(ge.Spec(2, "2x2"), tmp_path / name, **options)
    assert not list(tmp_path.iterdir())
    check_output(f"{tmp_path / name}/")
