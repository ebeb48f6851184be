import json
from itertools import product

import numpy as np
import pytest
import qdk
from qdk import qsharp

import ge_export as ge

RUN = """
operation Run(circuit : Qubit[] => Unit, bits : Int[]) : Int[] {
    use matrix = Qubit[Length(bits)];
    for at in 0..Length(bits) - 1 { if bits[at] == 1 { X(matrix[at]); } }
    circuit(matrix);
    Std.Arrays.Mapped(result -> result == One ? 1 | 0, MResetEachZ(matrix))
}
"""
APPLICATION = """
import Gauss.Eliminate;

// Copies out what the circuit, or its adjoint, does under a control, and then undoes it.
operation Peek(bits : Int[], on : Bool, backwards : Bool) : Int[] {
    use (control, state, copy) = (Qubit(), Qubit[Length(bits)], Qubit[Length(bits)]);
    within {
        if on { X(control); }
        for at in 0..Length(bits) - 1 { if bits[at] == 1 { X(state[at]); } }
        let (matrix, ok) = (Std.Arrays.Most(state), Std.Arrays.Tail(state));
        if backwards {
            Controlled Adjoint Eliminate([control], (matrix, ok));
        } else {
            Controlled Eliminate([control], (matrix, ok));
        }
    } apply {
        for at in 0..Length(bits) - 1 { CNOT(state[at], copy[at]); }
    }
    Std.Arrays.Mapped(result -> result == One ? 1 | 0, MResetEachZ(copy))
}
"""
SOLVER = ge.Spec(2, "2x3", flag=True, reduce=True)


def expected(spec, bits):
    return ge.run(ge.build(spec), np.array([bits], np.uint8))[0, : len(bits)].tolist()


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("projects")
    ge.export(SOLVER, folder / "library", format="qsharp-project")
    (folder / "app/src").mkdir(parents=True)
    (folder / "app/qsharp.json").write_text(json.dumps({"dependencies": {"Gauss": {"path": "../library"}}}))
    (folder / "app/src/Main.qs").write_text(APPLICATION)
    return qdk.Context(project_root=str(folder / "app"))


def test_a_users_project_calls_the_library_controlled_and_adjoint(project):
    """Q# itself fails if a qubit is not zero when it is released."""
    peek = project.code.Main.Peek
    for entries in product((0, 1), repeat=6):
        before = [*entries, 0]
        after = expected(SOLVER, before)
        assert peek(before, True, False) == after
        assert peek(after, True, True) == before
        assert peek(before, False, False) == before


def test_a_wrong_length_fails_with_our_message(project):
    with pytest.raises(qsharp.QSharpError, match="matrix must have 6 qubits, not 4"):
        project.code.Main.Peek([0] * 5, True, False)


def test_two_callables_join_a_session_without_resetting_it():
    qsharp.init()
    qsharp.eval(RUN + "let kept = 41; function Eliminate() : Int { 7 }")
    specs = [ge.Spec(2, "2x3"), ge.Spec(2, "3x2"), ge.Spec(2, "2x3")]
    callables = [ge.to_qsharp(spec) for spec in specs]
    bits = [0, 1, 1, 1, 1, 0]
    assert [qdk.code.Run(each, bits) for each in callables] == [expected(spec, bits) for spec in specs]
    assert expected(specs[0], bits) != expected(specs[1], bits)
    assert qsharp.eval("kept + Eliminate()") == 48
    undone = qsharp.eval(f"Run(Adjoint GeExport.paper_serial_gf2_2x3.Eliminate, {expected(specs[0], bits)})")
    assert undone == bits


def test_a_callable_is_defined_again_after_a_reset_or_in_a_context():
    spec, bits = ge.Spec(2, "2x2"), [0, 1, 1, 1]
    ge.to_qsharp(spec)
    qsharp.init()
    qsharp.eval(RUN)
    assert qdk.code.Run(ge.to_qsharp(spec), bits) == expected(spec, bits)
    context = qdk.Context(target_profile=qsharp.TargetProfile.Base)
    eliminate = ge.to_qsharp(spec, context=context)
    context.eval("operation OnZero(circuit : Qubit[] => Unit) : Unit { use q = Qubit[4]; circuit(q); }")
    assert context.logical_counts(context.code.OnZero, eliminate)["cczCount"] == ge.count(spec).toffoli
