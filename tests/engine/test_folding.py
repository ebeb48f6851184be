"""Cost formulas, evaluated in Python and in machine code, against a plain recursion."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ge_export as ge
from ge_export.engine import folding
from ge_export.engine.counting import _Counters
from ge_export.engine.evaluation import evaluate_formula
from ge_export.engine.folding import Measure, fold
from ge_export.engine.formulas import formula
from ge_export.engine.native.evaluation import evaluate_natively
from ge_export.ir import Call, Gate, GateKind, If, Loop, Operation, Qubit, Routine, Within, routines, variable
from tests.engine.plain import INVERSES, UNITARY, circuits, value

i, j = variable("i"), variable("j")
X, T = (Gate(kind, (Qubit("q"),)) for kind in (GateKind.X, GateKind.T))


class Weights(Measure):
    """Every kind costs something else. The loops of one nesting level overlap."""

    size = 3

    def __init__(self, scale=1):
        self.scale = scale

    def gate(self, kind):
        return 1, self.scale * (kind + 1), int(kind == GateKind.T)

    def lag(self, loop, routine):
        return (0, 3 * self.scale, 1) if loop.variable == "i1" else None


def plain_cost(block, names, backwards, measure, lane):
    def cost(part, names=names, backwards=backwards):
        return plain_cost(part, names, backwards, measure, lane)

    total = 0
    for node in block:
        if isinstance(node, Gate):
            name = INVERSES.get(node.kind.name, node.kind.name) if backwards else node.kind.name
            total += measure.gate(GateKind[name])[lane]
        elif isinstance(node, Call):
            routine, inverse = node.routine, node.inverse != backwards
            inner = {
                name: value(each, names)
                for name, each in zip(routine.parameters, node.arguments, strict=True)
            }
            total += (
                cost(routine.undo, inner, False)
                if inverse and routine.undo
                else cost(routine.body, inner, inverse)
            )
        elif isinstance(node, Loop):
            values, lag = range(value(node.start, names), value(node.stop, names)), measure.lag(node, None)
            iterations = [cost(node.body, {**names, node.variable: each}) for each in values]
            total += (
                max((k * lag[lane] + each for k, each in enumerate(iterations)), default=0)
                if lag
                else sum(iterations)
            )
        elif isinstance(node, If):
            total += cost(node.body if value(node.condition, names) else node.otherwise)
        else:
            total += (
                cost(node.compute, backwards=False) + cost(node.action) + cost(node.compute, backwards=True)
            )
    return total


def both_ways(block, measure):
    functions = formula(block, measure)
    in_python = evaluate_formula(functions, None)
    assert evaluate_natively(functions, lambda _: None) == in_python
    return in_python


@settings(max_examples=40)
@given(circuits(UNITARY, undo=True), st.sampled_from([1, 1, 2**58, 3**90]))
def test_both_evaluations_agree_with_a_plain_recursion(circuit, scale):
    measure = Weights(scale)
    expected = tuple(plain_cost(circuit.body, {}, False, measure, lane) for lane in range(3))
    assert both_ways(circuit.body, measure) == expected


@pytest.mark.parametrize("outer", [1, 2**43, 2**44, 2**45, 2**60])
def test_machine_code_widens_integers_that_would_wrap(outer):
    triangle = Loop("i", 0, 1500, (Loop("j", 0, i, (X,)),))
    block = (Loop("a", 0, outer, (triangle,)),)
    assert both_ways(block, Weights()) == (outer * 1_124_250, outer * 1_124_250, 0)


@pytest.mark.parametrize("stop", [(2**40 * i) * (2**40 * i), 2**62 * i + 2**62, 2**70 + i, -9 // (-1 - i)])
def test_machine_code_gives_up_where_64_bits_or_its_division_do_not_serve(stop):
    block = (Loop("i", 0, 2, (Loop("j", 0, stop, (X,)),)),)
    assert evaluate_natively(formula(block, Weights()), lambda _: None) is None
    assert fold(block, Weights())[0] == value(stop, {"i": 0}) + value(stop, {"i": 1})


def test_overlapping_iterations_take_the_longest_of_each_component():
    body = (Loop("j", 0, 2 * variable("i1"), (X,)), Loop("j", 0, 10 - 2 * variable("i1"), (T,)))
    assert both_ways((Loop("i1", 0, 4, body),), Weights()) == (10, 110, 10)


def test_remembered_calls_are_told_apart_and_inner_operations_hidden():
    inner = Routine("inner", (), (X,), operation=Operation("inner", ()))
    body = (Loop("k", i, j, (Loop("l", 0, variable("k") % 7, (Call(inner),)),)),)
    outer = Routine("outer", ("i", "j"), body, operation=Operation("outer", ()))
    calls = (Loop("i", 0, 60, (Loop("j", 0, 60, (Call(outer, (i, j)), Call(outer, (j, i)))),)), Call(inner))
    counters = _Counters([inner, outer])
    counts = counters.counts(1, both_ways(calls, counters))
    assert counts.nots == 1 + 2 * sum(k % 7 for a in range(60) for b in range(60) for k in range(a, b))
    assert counts.operations == {"inner": 1, "outer": 7200}


@pytest.mark.parametrize("options", [{"construction": "borrowed"}, {"construction": "blocked", "window": 5}])
def test_machine_code_counts_the_constructions(options):
    circuit = ge.build(ge.Spec(2, "24x31", reduce=True, **options))
    counters = _Counters(routines(circuit.body))
    listed = sum(len(chunk) for chunk in ge.gate_chunks(circuit))
    assert counters.counts(0, both_ways(circuit.body, counters)).total == listed


def test_long_formulas_go_to_machine_code_and_its_faults_back_to_python(monkeypatch):
    results = []

    def recording(*arguments):
        results.append(evaluate_natively(*arguments))
        return results[-1]

    monkeypatch.setattr(folding, "evaluate_natively", recording)
    assert fold((Loop("i", 0, 10**6, (Loop("j", 0, i, (X,)),)),), Weights())[0] == 499_999_500_000
    with pytest.raises(ge.InputError, match="cannot be evaluated"):
        fold((Loop("i", 0, 10**6, (Loop("j", 0, 9 // (5 - i), (X,)),)),), Weights())
    assert [result is None for result in results] == [False, True]


def test_nested_withins_are_not_written_out():
    block = (Loop("j", 0, i, (T,)),)
    for _ in range(60):
        block = (Within((If(i, block),), (X,)),)
    assert fold((Loop("i", 3, 4, block),), Weights())[2] == 3 * 2**59
