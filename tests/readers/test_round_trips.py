import numpy as np
import pytest

from ge_export.constructions import build
from ge_export.engine import count_gates
from ge_export.engine.expander import gate_array
from ge_export.ir import GateKind
from ge_export.jobs.export import export
from ge_export.readers import read_file
from ge_export.spec.options import Spec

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


@pytest.mark.parametrize(("format", "style", "pointers"), FORMS)
@pytest.mark.parametrize("construction", CONSTRUCTIONS)
def test_runnable_export_reads_back(tmp_path, construction, format, style, pointers):
    spec = spec_of(construction)
    [file] = export(spec, tmp_path, format=format, style=style, pointers=pointers, input=MATRIX)
    imported = read_file(tmp_path if format == "qsharp-project" else file.path)
    circuit = build(spec)
    loading = [(0, at, at, at) for at in np.flatnonzero(MATRIX).tolist()]
    assert without_swaps(imported.circuit) == loading + without_swaps(circuit)
    assert imported.circuit.qubits == circuit.qubits
    assert imported.format == format.removesuffix("-project")
    assert (imported.header.spec, imported.header.input) == (spec, tuple(map(tuple, MATRIX)))
    assert list(imported.measured) == list(range(13))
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


@pytest.mark.filterwarnings("ignore::ge_export.errors.ConsumerWarning")
@pytest.mark.parametrize("format", ["qasm3", "qsharp"])
def test_more_qubits_than_gates_can_be_listed_for_are_still_counted(tmp_path, format):
    spec = Spec.from_options({"field": "2", "shape": "9000x250000"})
    [file] = export(spec, tmp_path, format=format, style="compact")
    read, built = count_gates(read_file(file.path).circuit), count_gates(build(spec))
    assert (read.qubits, read.gates) == (built.qubits, built.gates)
    assert read.qubits > 2**31
