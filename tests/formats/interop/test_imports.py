import subprocess
import sys

import pytest

import ge_export as ge


@pytest.mark.parametrize(("function", "extra"), [("to_qiskit", "qiskit"), ("to_qualtran", "qualtran")])
def test_a_missing_extra_gets_the_install_command(monkeypatch, function, extra):
    monkeypatch.setitem(sys.modules, extra, None)
    with pytest.raises(ge.MissingExtraError, match=rf'pip install "\.\[{extra}\]"'):
        getattr(ge, function)(ge.Spec(2, "2x2"))


@pytest.mark.parametrize("function", ["to_qiskit", "to_qualtran", "to_qref", "to_qsharp", "draw"])
def test_anything_but_a_spec_is_refused(function):
    with pytest.raises(ge.InputError, match="'2x2' is not a Spec"):
        getattr(ge, function)("2x2")


def test_importing_the_adapters_loads_no_toolkit():
    program = (
        "import sys, ge_export.formats.interop, ge_export.jobs.estimation, "
        "ge_export.formats.drawing.draw, ge_export.jobs.estimation.estimate;"
        "print(*{'qdk', 'qiskit', 'qualtran', 'qref', 'matplotlib', 'galois'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == ""
