import numpy as np
import pytest
from qualtran import QGF, BloqBuilder, DecomposeTypeError, QBit
from qualtran.resource_counting import GateCounts, QECGatesCost, QubitCount, get_cost_value
from qualtran.testing import assert_valid_bloq_decomposition

import ge_export as ge

SMALL = [
    ge.Spec(2, "2x3", flag=True, reduce=True),
    ge.Spec(5, "2x3", flag=True, reduce=True),
    ge.Spec(8, "2x3", modulus="x^3+x^2+1", flag=True, reduce=True, construction="systolic"),
    ge.Spec(9, "1x2", flag=True, reduce=True, construction="lean"),
]


def as_values(bloq, entries):
    register, field = bloq.signature[0], bloq.spec.field
    if field.order == 2:
        return np.array(entries, np.uint8)
    digits = field.galois()(entries).vector() if len(register.shape) == 3 else entries
    return register.dtype.gf_type(np.array(digits))


def our_costs(spec):
    costs = ge.count(spec, depth="bound")
    t, undone = costs.t_count or 0, costs.measurements
    # Qualtran prices the four gates that undo an AND as one measurement and one Clifford gate.
    clifford = costs.gates - costs.toffoli - t - 3 * undone
    return GateCounts(toffoli=costs.toffoli, t=t, clifford=clifford, measurement=undone), costs.qubits


def their_costs(bloq):
    return get_cost_value(bloq, QECGatesCost()), get_cost_value(bloq, QubitCount())


def test_signatures():
    binary, prime, extension, odd = (ge.to_qualtran(spec).signature for spec in SMALL)
    assert [(r.name, r.dtype, r.shape) for r in binary] == [("matrix", QBit(), (2, 3)), ("ok", QBit(), ())]
    assert (prime[0].dtype, prime[0].shape) == (QGF(5, 1), (2, 3))
    assert str(extension[0].dtype.irreducible_poly) == "x^3 + x^2 + 1"
    assert (odd[0].dtype, odd[0].shape) == (QGF(3, 1), (1, 2, 2))
    assert [register.name for register in ge.to_qualtran(ge.Spec(2, "2x2")).signature] == ["matrix"]


def test_the_papers_example():
    bloq = ge.to_qualtran(ge.Spec(5, "3x3"))
    (matrix,) = bloq.call_classically(matrix=as_values(bloq, [[0, 3, 1], [2, 1, 0], [2, 4, 3]]))
    assert matrix.tolist() == [[0, 3, 0], [2, 3, 2], [2, 4, 4]]


@pytest.mark.parametrize("spec", SMALL, ids=str)
def test_action_decomposition_and_adjoint_agree_with_galois(spec):
    bloq, field = ge.to_qualtran(spec), spec.field.galois()
    gates = assert_valid_bloq_decomposition(bloq)
    assert get_cost_value(gates, QECGatesCost()) == our_costs(spec)[0]
    assert their_costs(bloq) == our_costs(spec)
    assert bloq.adjoint().adjoint() == bloq
    solved = 0
    for seed in range(5):
        system = field.Random((spec.rows, spec.columns), seed=seed)
        before = as_values(bloq, system.tolist())
        matrix, ok = bloq.call_classically(matrix=before, ok=0)
        assert ok == (np.linalg.matrix_rank(system[:, :-1]) == spec.rows)
        if ok:
            solution = system.row_reduce()[:, -1:].tolist()
            assert matrix[:, -1:].tolist() == as_values(bloq, solution).tolist()
            solved += 1
        if seed < 2:
            by_gates = gates.call_classically(matrix=before, ok=0)
            assert (by_gates[0].tolist(), by_gates[1]) == (matrix.tolist(), ok)
        restored, ok = bloq.adjoint().call_classically(matrix=matrix, ok=ok)
        assert (restored.tolist(), ok) == (before.tolist(), 0)
    assert solved


@pytest.mark.parametrize("preset", ["mceliece348864", "uov-ip"])
def test_costs_at_cryptographic_sizes(preset):
    spec = ge.Spec(preset=preset)
    bloq = ge.to_qualtran(spec)
    assert their_costs(bloq) == our_costs(spec)
    with pytest.raises(DecomposeTypeError, match="50,000"):
        bloq.decompose_bloq()


def test_inside_a_users_bloq():
    bloq = ge.to_qualtran(SMALL[1])
    builder, wires = BloqBuilder.from_signature(bloq.signature)
    both = builder.finalize(**builder.add_d(bloq.adjoint(), **builder.add_d(bloq, **wires)))
    gates, qubits = our_costs(SMALL[1])
    assert their_costs(both) == (2 * gates, qubits)


@pytest.mark.parametrize(
    "options", [{}, {"gates": "clifford+t"}, {"uncompute": "measure", "construction": "systolic"}], ids=str
)
def test_the_call_graph_has_our_stages_and_operations_and_adds_up(options):
    spec = ge.Spec(5, "3x4", flag=True, reduce=True, **options)
    bloq, costs = ge.to_qualtran(spec), ge.count(spec)
    graph, leaves = bloq.call_graph(keep=lambda each: "ge_export" not in type(each).__module__)
    assert {"flag", "back substitution"} < set(map(str, graph.successors(bloq)))
    total = sum((n * get_cost_value(leaf, QECGatesCost()) for leaf, n in leaves.items()), GateCounts())
    assert total == our_costs(spec)[0]
    for kind, expected in costs.operations.items():
        edges = [
            (str(node), n)
            for _, node, n in graph.edges(data="n")
            if str(node).startswith(kind.replace("_", " "))
        ]
        calls = [int(name.split()[-2].replace(",", "")) if "all" in name else n for name, n in edges]
        assert sum(calls) == expected
