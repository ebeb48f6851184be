"""The registers rank, kernel and determinant, in every format and toolkit, against galois."""

import re

import numpy as np
import pytest
import qdk
from qualtran import QBit, QUInt

import ge_export as ge
from ge_export.spec.layout import to_bits
from tests.formats.writers.consumers import ROUTES, qirrunner_lines

OUTPUTS = {"rank": True, "kernel": True, "determinant": True}
GF3 = ge.Spec(3, "2x2", **OUTPUTS)


def expected(spec, matrix):
    """The rank, the kernel vector that ends in 1, and the determinant, for a rank of at least N - 1."""
    values = spec.field.galois()(matrix)
    kernel = [0] * spec.columns
    for vector in values.null_space():
        kernel = (vector / vector[np.flatnonzero(vector)[-1]]).tolist()
    return int(np.linalg.matrix_rank(values)), kernel, int(np.linalg.det(values))


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("matrix", [[[1, 1], [2, 2]], [[0, 1], [1, 1]]])
def test_programs_measure_the_outputs_in_order(route, matrix, tmp_path):
    options, consumer = ROUTES[route]
    rank, kernel, determinant = expected(GF3, matrix)
    elements = to_bits(GF3.field, np.array([[[*kernel, determinant]]]))[0].tolist()
    (bits,) = consumer(ge.export(GF3, tmp_path, input=matrix, **options)[0].path)
    assert bits[GF3.matrix_qubits :] == [rank & 1, rank >> 1, *elements]


def test_files_and_toolkits_name_the_outputs(tmp_path):
    spec, names = ge.Spec(2, "2x2", flag=True, **OUTPUTS), ["matrix", "ok", "rank", "kernel", "determinant"]
    (file,) = ge.export(spec, tmp_path, format="qir", input=[[1, 0], [0, 1]])
    labels = [line[3] for line in qirrunner_lines(file.path) if line[:2] == ["OUTPUT", "RESULT"]]
    assert labels[4:] == ["ok_0", "rank_0", "rank_1", "kernel_0", "kernel_1", "determinant_0"]
    assert re.findall(r"^; (\w+) gains", file.path.read_text(), re.M) == names[2:]
    assert [register.name for register in ge.to_qiskit(spec).qregs] == [*names, "work"]
    assert [port["name"] for port in ge.to_qref(spec)["program"]["ports"]] == names
    drawing = ge.draw(spec)
    assert re.findall(r"^ *(\w+): ", drawing, re.M) == [*names[1:], "work"]
    assert " gate" not in drawing


def test_the_qsharp_signature_and_a_run_on_zeros():
    context = qdk.Context()
    context.eval(ge.dumps(ge.Spec(2, "2x2", flag=True, **OUTPUTS), "qsharp"))
    context.run("ApplyToZero()", 1)  # The kernel is not zero afterwards, and must be reset.
    program = """{
        use (matrix, ok, rank, kernel, determinant) = (Qubit[4], Qubit(), Qubit[2], Qubit[2], Qubit[1]);
        X(matrix[1]);
        Eliminate(matrix, ok, rank, kernel, determinant);
        ResetAll(matrix);
        MResetEachZ([ok] + rank + kernel + determinant)
    }"""
    assert str(context.eval(program)) == "[Zero, One, Zero, One, Zero, Zero]"


@pytest.mark.parametrize(
    ("order", "matrices"),
    [
        (2, [[[1, 1], [1, 1]], [[0, 1], [1, 0]]]),
        (4, [[[1, 2], [2, 3]], [[0, 2], [1, 3]]]),
        (9, [[[1, 5], [1, 5]], [[0, 5], [1, 3]]]),
    ],
)
def test_the_bloq_gives_the_outputs_as_numbers_and_elements(order, matrices):
    spec = ge.Spec(order, "2x2", **OUTPUTS)
    bloq = ge.to_qualtran(spec)
    matrix, rank, kernel, determinant = bloq.signature
    extra = (2,) if order == 9 else ()
    assert (rank.dtype, kernel.shape, determinant.shape) == (QUInt(2), (2, *extra), extra)
    assert kernel.dtype == determinant.dtype == matrix.dtype

    def values(entries):
        if matrix.dtype == QBit():
            return np.array(entries, np.uint8) if np.ndim(entries) else entries
        return matrix.dtype.gf_type(np.array(spec.field.galois()(entries).vector() if extra else entries))

    def plain(results):
        return [np.asarray(each).tolist() for each in results]

    for entries in matrices:
        given = {"matrix": values(entries), "rank": 0, "kernel": values([0, 0]), "determinant": values(0)}
        results = bloq.call_classically(**given)
        number, vector, element = expected(spec, entries)
        assert plain(results[1:]) == plain([number, values(vector), values(element)])
        restored = bloq.adjoint().call_classically(**dict(zip(given, results, strict=True)))
        assert plain(restored) == plain(given.values())
        if order < 9:
            assert plain(bloq.decompose_bloq().call_classically(**given)) == plain(results)
