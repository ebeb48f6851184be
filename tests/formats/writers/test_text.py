import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import qdk
from hypothesis import given, settings
from hypothesis import strategies as st

from ge_export import Spec, dumps, export, verify
from ge_export.constructions import build
from ge_export.formats.writers import FORMATS, Program, Target, flat
from ge_export.ir import GateKind
from ge_export.spec.choices import FORMAT_NAMES
from tests.engine.plain import apply_gates, circuits, list_gates
from tests.formats.writers.consumers import flatten

ROOT = Path(__file__).parents[3]
QUBITS = st.sampled_from([10**power - less for power in range(10) for less in (0, 1)]) | st.integers(
    0, 2**31 - 2
)


@given(st.lists(st.tuples(st.sampled_from(GateKind), QUBITS, QUBITS, QUBITS), min_size=1), st.booleans())
def test_gate_printer_equals_str_format(gates, compiled):
    """Qubits 2^30 apart share a slot of the cache of names."""
    gates += [(GateKind.CCX, 5, 2**30 + 5, 5)]
    templates = {kind: f"a rather long name for {kind.name} {{2}}; {{0}},{{1}}\n" for kind in GateKind}
    printer = flat.GatePrinter(templates, [(0, "low[", "]"), (10**9, "high[", "]")], 2**31 - 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            flat._print, "pick", lambda _work: flat._print.compiled if compiled else flat._print.interpreted
        )
        text = b"".join(bytes(block) for block in printer.text([np.array(gates, np.int32)], len(gates)))
    names = [[f"low[{at}]" if at < 10**9 else f"high[{at - 10**9}]" for at in gate[1:]] for gate in gates]
    assert text.decode() == "".join(
        templates[gate[0]].format(*name) for gate, name in zip(gates, names, strict=True)
    )


@settings(max_examples=25)
@given(circuits())
def test_structured_text_means_the_same_in_qdk(circuit):
    start = [1, 0, 1, 1, 0, 1, 0] * 3
    expected = apply_gates(list_gates(circuit), start)
    ones = [at for at, bit in enumerate(start) if bit]
    context = qdk.Context()
    context.eval(dumps(circuit, "qsharp"))
    context.import_openqasm(dumps(circuit, style="compact"), name="Qasm")
    for name in ("Eliminate", "Qasm"):
        call = f"{name}(q[0..6], q[7..13], q[14..20])"
        assert (
            flatten(
                context.eval(
                    f"{{ use q = Qubit[21]; for i in {ones} {{ X(q[i]); }} {call}; MResetEachZ(q) }}"
                )
            )
            == expected
        )


@pytest.mark.parametrize("name", ["qasm3", "qasm2", "qir", "qsharp"])
def test_predicted_size_is_close(name):
    document = Target.choose(Program(build(Spec(2, "28x28"))), name, "flat").document()
    assert 0.85 * document.size < sum(map(len, document.blocks())) <= document.size


def test_each_block_stays_whole_while_the_next_is_printed(monkeypatch):
    spec = Spec(2, "9x9")
    whole = dumps(spec, style="flat")
    monkeypatch.setattr(flat, "_BATCH_BYTES", 500)
    assert dumps(spec, style="flat") == whole


def test_flat_files_hold_only_plain_gates():
    spec = Spec(9, "3x4", construction="systolic", flag=True)
    assert set(re.findall(r"^(\w+) \w+\[", dumps(spec, style="flat"), re.M)) == {"x", "cx", "ccx", "cswap"}
    assert set(re.findall(r"call void @__quantum__qis__(\w+)__body", dumps(spec, "qir"))) == {
        "x",
        "cx",
        "ccx",
    }
    for pointers, version in (("typed", 1), ("opaque", 2)):
        assert f'"qir_major_version", i32 {version}' in dumps(spec, "qir", pointers=pointers)


def test_the_same_options_give_the_same_bytes(tmp_path):
    assert tuple(FORMATS) == FORMAT_NAMES
    options = ["--field", "9", "--shape", "2x3", "--construction", "borrowed", "--format", ",".join(FORMATS)]
    contents = []
    for seed in ("1", "2"):
        command = [sys.executable, "-m", "ge_export", "export", *options, "-o", tmp_path / seed]
        subprocess.run(
            command, check=True, capture_output=True, cwd=ROOT, env={**os.environ, "PYTHONHASHSEED": seed}
        )
        contents.append({path.name: path.read_bytes() for path in (tmp_path / seed).rglob("*.*")})
    assert len(contents[0]) == 7
    assert contents[0] == contents[1]


def test_committed_examples_are_fresh(tmp_path):
    """To renew them, make these two exports into qasm_out/examples."""
    export(Spec(2, "3x3"), tmp_path)
    export(
        Spec(5, "3x3"),
        tmp_path,
        format="qasm3,qsharp",
        style="compact",
        input=[[0, 3, 1], [2, 1, 0], [2, 4, 3]],
    )
    fresh, committed = (
        {path.name: path.read_bytes() for path in folder.iterdir()}
        for folder in (tmp_path, ROOT / "qasm_out/examples")
    )
    assert committed == fresh


@pytest.mark.parametrize(("version", "files"), [(1, 7), (2, 8), (3, 8)])
def test_files_of_every_format_version_still_verify(version, files):
    """Never regenerate these: they stand for the files that users have stored."""
    paths = sorted((ROOT / f"tests/stored/version_{version}").iterdir())
    assert [verify(path).ok for path in paths] == [True] * files
