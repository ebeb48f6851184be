"""`panels` and `systolic-add`, which pivot by adding rows."""

import functools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ge_export import Spec, build, count
from ge_export.arithmetic import arithmetic_for
from ge_export.constructions.parts.block_product import BlockProduct
from ge_export.constructions.parts.costs import toffolis
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.parts.panel import Panels
from ge_export.constructions.parts.panel_width import best_width
from ge_export.engine import count_gates
from ge_export.ir import Builder, Call, If, Loop, Qubit, Within, evaluate
from ge_export.jobs.verification.comparison import check_circuit
from tests.constructions.checks import apply, counterexample, specs, toffoli_depth


def panels_of(spec, b):
    arithmetic = arithmetic_for(spec.field)
    matrix = Matrix(Qubit("matrix"), spec.rows, spec.columns, spec.pivots, spec.search_rows, arithmetic)
    return matrix, Panels(matrix, BlockProduct.of_entries(b, matrix))


def call_chains(circuit):
    """For each call that is really made, the names of the routines that lead to it. Loops run one pass."""

    def visit(block, values, chain):
        for node in block:
            if isinstance(node, Call):
                name, arguments = node.routine.name, [evaluate(each, values) for each in node.arguments]
                yield (*chain, name)
                inner = dict(zip(node.routine.parameters, arguments, strict=True))
                yield from visit(node.routine.body, inner, (*chain, name))
            elif isinstance(node, If):
                yield from visit(
                    node.body if evaluate(node.condition, values) else node.otherwise, values, chain
                )
            elif isinstance(node, Within):
                yield from visit(node.compute + node.action, values, chain)
            elif isinstance(node, Loop) and (start := evaluate(node.start, values)) < evaluate(
                node.stop, values
            ):
                yield from visit(node.body, {**values, node.variable: start}, chain)

    return visit(circuit.body, {}, ())


@pytest.mark.parametrize("construction", ["panels", "systolic-add"])
def test_an_example_by_hand(construction):
    # Row 0 gains row 1 and is divided by 2. Rows 1 and 2 then lose twice that, and hold (4, 4) and (0, 2).
    outputs, _ = apply(Spec(5, "3x3", construction=construction), [[[0, 1, 1], [2, 1, 0], [2, 2, 3]]])
    assert outputs.tolist() == [[[0, 1, 3], [2, 4, 1], [2, 0, 2]]]


@settings(max_examples=12)
@given(specs(largest=14, constructions=["panels"]), st.integers(1, 11))
def test_panels_of_any_width(spec, width):
    spec, b = spec.replace(flag=False, reduce=False, inverse=False), Builder()
    panels_of(spec, b)[1].run(b, width)
    assert check_circuit(spec, b.circuit(matrix=spec.matrix_qubits), 64) is None


def test_panels_where_strassen_steps_end_in_paired_products():
    spec = Spec(2, "64x330", construction="panels", flag=True, reduce=True)
    in_panels = (chain for chain in call_chains(build(spec)) if chain[0] == "apply_panel")
    assert any(
        chain[-1] == "add_paired_product" and any(name.startswith("strassen_step") for name in chain)
        for chain in in_panels
    )
    assert counterexample(spec, 64) is None


@pytest.mark.parametrize(
    ("field", "shape", "window"), [(2, "60x20", None), (2, "9x200", None), (4, "30x30", 4)]
)
def test_the_chosen_width_is_within_a_percent_of_the_best(field, shape, window):
    b = Builder()
    matrix, panels = panels_of(Spec(field, shape, window=window), b)
    cost = functools.cache(lambda width: toffolis(b, lambda trial: panels.run(trial, width)))
    assert cost(best_width(b, matrix)) <= 1.01 * min(map(cost, (1, 2, 4, 8, 16)))


@pytest.mark.parametrize(
    ("field", "shape", "options", "qubits", "most"),
    [
        (2, "64x64", {}, 4_400, 110_000),
        (2, "134x48", {}, 7_000, 182_000),
        (2, "134x48", {"flag": True}, 7_450, 192_000),
        (2, "1024x1024", {}, 1.07 * 1024**2, 268_000_000),
        (256, "44x44", {}, 16_000, 700_000),
    ],
)
def test_costs_of_panels(field, shape, options, qubits, most):
    counts = count_gates(build(Spec(field, shape, construction="panels", **options)))
    assert counts.qubits <= qubits
    assert counts.toffoli <= most


def test_costs_of_systolic_add():
    costs = count(Spec(2, "64x64", construction="systolic-add"))
    assert (costs.qubits, costs.toffoli, costs.toffoli_depth, costs.cnot) == (6_112, 174_720, 314, 4_032)
    assert costs.depth <= 450


def test_systolic_add_passes_through_the_carried_columns_once():
    def depth(carried):
        options = {"construction": "systolic-add", "window": 4, "reduce": True, "flag": True, "pivots": 10}
        return toffoli_depth(build(Spec(2, (13, 10 + carried), **options)))

    assert depth(80) - depth(40) == 40
