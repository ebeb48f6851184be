import numpy as np
import pytest

from ge_export.constructions import build
from ge_export.engine import count_gates
from ge_export.engine.expander import gate_array
from ge_export.formats.export import export
from ge_export.formats.readers import read_file
from ge_export.ir import Builder, GateKind, Qubit
from ge_export.spec.options import Spec

pytestmark = pytest.mark.filterwarnings("ignore::ge_export.errors.ConsumerWarning")

CONSTRUCTIONS = ["paper-serial", "paper-parallel", "lean", "borrowed", "systolic", "blocked"]
FORMS = [
    ("qasm3", "flat", "opaque"),
    ("qasm3", "compact", "opaque"),
    ("qasm2", "flat", "opaque"),
    ("qir", "flat", "opaque"),
    ("qir", "flat", "typed"),
    ("qir-bc", "flat", "opaque"),
    ("qsharp", "flat", "opaque"),
    ("qsharp", "compact", "opaque"),
    ("qsharp-project", "compact", "opaque"),
    ("qir", "compact", "opaque"),
    ("qir", "compact", "typed"),
    ("qir-bc", "compact", "opaque"),
]
MATRIX = [[1, 0, 1, 1], [0, 1, 1, 0], [1, 1, 1, 0]]


def spec_of(construction, field="2", shape="3x4"):
    window = 2 if construction == "blocked" else None
    options = {"field": field, "shape": shape, "construction": construction, "window": window}
    return Spec.from_options(options | {"flag": True, "reduce": True})


def without_swaps(circuit):
    """Some formats spell swaps out, so both sides are compared in that form."""
    rows = []
    for kind, a, b, c in gate_array(circuit).tolist():
        if kind == GateKind.SWAP:
            rows += [(1, a, b, b), (1, b, a, a), (1, a, b, b)]
        elif kind == GateKind.CSWAP:
            rows += [(1, c, b, b), (2, a, b, c), (1, c, b, b)]
        else:
            rows.append((kind, a, b, c))
    return rows


COMPACT = [
    form for form in FORMS if form[0] in ("qasm3", "qsharp", "qir") and form[1:] == ("compact", "opaque")
]
CASES = [
    *((construction, "toffoli", "unitary", *form) for construction in CONSTRUCTIONS for form in COMPACT),
    *(("systolic", "toffoli", "unitary", *form) for form in FORMS if form not in COMPACT),
    *(("lean", "clifford+t", "measure", *form) for form in FORMS),
]


@pytest.mark.parametrize(("construction", "gates", "uncompute", "format", "style", "pointers"), CASES)
def test_runnable_export_reads_back(tmp_path, construction, gates, uncompute, format, style, pointers):
    spec = spec_of(construction).replace(gates=gates, uncompute=uncompute)
    [file] = export(spec, tmp_path, format=format, style=style, pointers=pointers, input=MATRIX)
    imported = read_file(tmp_path if format == "qsharp-project" else file.path)
    circuit = build(spec)
    loading = [(0, at, at, at) for at in np.flatnonzero(MATRIX).tolist()]
    assert without_swaps(imported.circuit) == loading + without_swaps(circuit)
    assert imported.circuit.qubits == circuit.qubits
    assert imported.format == format.removesuffix("-project")
    assert (imported.header.spec, imported.header.input) == (spec, tuple(map(tuple, MATRIX)))
    assert (list(imported.measured), imported.violations) == (list(range(13)), ())
    if imported.format == "qsharp":
        assert imported.source == file.path.read_text()
        assert imported.declared == (circuit.qubits, count_gates(circuit).toffoli)
    else:
        assert imported.source is imported.declared is None
    if "qir" not in format:
        assert imported.circuit.registers == circuit.registers


@pytest.mark.parametrize("format", ["qasm3", "qsharp"])
@pytest.mark.parametrize(
    ("construction", "field"), [("paper-parallel", "5"), ("borrowed", "3"), ("lean", "4")]
)
def test_compact_export_over_larger_fields_reads_back(tmp_path, construction, field, format):
    spec = spec_of(construction, field)
    [file] = export(spec, tmp_path, format=format, style="compact")
    imported = read_file(file.path)
    assert np.array_equal(gate_array(imported.circuit), gate_array(build(spec)))
    assert not imported.measured


@pytest.mark.parametrize("format", ["qasm3", "qsharp"])
def test_more_qubits_than_gates_can_be_listed_for_are_still_counted(tmp_path, format):
    spec = Spec.from_options({"field": "2", "shape": "9000x250000"})
    [file] = export(spec, tmp_path, format=format, style="compact")
    read, built = count_gates(read_file(file.path).circuit), count_gates(build(spec))
    assert (read.qubits, read.gates) == (built.qubits, built.gates)
    assert read.qubits > 2**31


@pytest.mark.parametrize(("format", "style", "pointers"), FORMS[:4] + FORMS[6:8] + FORMS[9:10])
def test_a_circuit_of_ones_own_reads_back(tmp_path, format, style, pointers):
    b, choice, other = Builder(), Qubit("choice"), Qubit("other")
    with b.loop("i", 0, 4) as i:
        for gate in (b.h, b.z, b.s, b.sdg, b.t, b.tdg):
            gate(choice + i)
        b.cz(choice + i, other)
    b.mcx([choice + at for at in range(4)], other)
    circuit = b.circuit(other=1, choice=4)
    [file] = export(circuit, tmp_path, format=format, style=style, name="MyWithWork", measure=["choice"])
    imported = read_file(file.path)
    assert np.array_equal(gate_array(imported.circuit), gate_array(circuit))
    assert (imported.header, imported.measured, imported.violations) == (None, (1, 2, 3, 4), ())


@pytest.mark.parametrize(("format", "style"), [("qasm3", "compact"), ("qir", "flat"), ("qsharp", "flat")])
def test_rank_kernel_and_determinant_read_back(tmp_path, format, style):
    spec = Spec("2", "3x3", rank=True, kernel=True, determinant=True)
    [file] = export(spec, tmp_path, format=format, style=style, input=np.zeros((3, 3), int))
    imported = read_file(file.path)
    assert without_swaps(imported.circuit) == without_swaps(build(spec))
    assert (imported.measured, imported.violations) == (tuple(range(9 + 2 + 3 + 1)), ())
