"""One Grover iteration on the register `choice`: the sign -1 on each good choice, and then the reflection."""

from collections.abc import Callable

import ge_export as ge
from ge_export.ir import Builder, Circuit, Qubit, Role, Within, routine
from ge_export.oracles.prange import choosing, system, weighing
from ge_export.oracles.prange.grouping import Grouping
from ge_export.oracles.prange.plan import Plan

CHOICE = Qubit("choice")
_COMPUTED_PARTS = (
    "choosing",
    "loading",
    "setting rows aside",
    "eliminating",
    "rest of the error",
    "weighing",
    "any syndrome",
)


def marking(plan: Plan, grouping: Grouping | None) -> Circuit:
    """The oracle alone. It changes no bit, and gives the sign -1 to the choices that hold the error."""
    b = Builder()
    _mark(b, plan, grouping)
    return b.circuit(choice=(plan.choice_bits, Role.KEPT))


def iteration(plan: Plan, grouping: Grouping | None) -> Circuit:
    b = Builder()
    _mark(b, plan, grouping)
    _reflect(b, CHOICE, size=plan.choice_bits)
    return b.circuit(choice=plan.choice_bits)


def search(plan: Plan, grouping: Grouping, iterations: int) -> Circuit:
    """The whole search, from zero qubits."""
    b = Builder()
    _on_each(b, b.h, CHOICE, plan.choice_bits)
    with b.loop("iteration", 0, iterations):
        b.call(iteration(plan, grouping), choice=CHOICE)
    return b.circuit(choice=plan.choice_bits)


def parts_of(circuit: Circuit) -> dict[str, list[Circuit]]:
    """Cuts an iteration, in any gate set, into named parts, each with its undoing if it has one."""
    oracle, reflection = circuit.body
    assert isinstance(oracle, Within)
    parts = {}
    for name, node in zip(_COMPUTED_PARTS, oracle.compute, strict=True):
        part = Circuit(circuit.registers, (node,))
        parts[name] = [part, part.inverse()]
    return parts | {"sign and reflection": [Circuit(circuit.registers, (*oracle.action, reflection))]}


def _mark(b: Builder, plan: Plan, grouping: Grouping | None) -> None:
    shape = plan.equations, plan.width
    solver = ge.Spec(
        2,
        shape,
        construction="systolic-add",
        pivots=plan.unknowns,
        window=plan.window,
        reduce=True,
        flag=True,
    )
    with (
        b.ancilla(plan.rows * plan.width) as matrix,
        b.ancilla(plan.length) as chosen,
        b.ancilla(choosing.spare_qubits(plan)) as choosing_spare,
        b.ancilla(1) as has_all_pivots,
        b.ancilla(plan.syndromes) as wrong,
        b.ancilla(1) as has_solution,
    ):
        # Weighing begins after the elimination has returned its work qubits, so the two can share them.
        elimination = ge.build(solver)
        work = sum(register.size for register in elimination.registers if register.role is Role.ZERO)
        with b.ancilla(max(work, weighing.spare_qubits(plan) + plan.syndromes - 1)) as spare:
            with b.within():
                choosing.decode_choice(b, CHOICE, chosen, choosing_spare, plan=plan)
                system.load(b, chosen, matrix, plan=plan, grouping=grouping)
                system.set_rows_aside(b, chosen + plan.dimension, matrix, plan=plan)
                b.call(
                    elimination, False, matrix=matrix, ok=has_all_pivots, **({"work": spare} if work else {})
                )
                system.subtract_solution(b, matrix, plan=plan)
                weighing.weigh(b, matrix + plan.unknowns, wrong, spare, plan=plan)
                _not_all(b, wrong, has_solution, spare + weighing.spare_qubits(plan), count=plan.syndromes)
            with b.apply():
                b.cz(has_all_pivots, has_solution)


@routine(stage="any syndrome")
def _not_all(b: Builder, run: Qubit, result: Qubit, spare: Qubit, *, count: int) -> None:
    """Sets the result unless every qubit of the run is 1."""
    b.cx(weighing.and_of_run(b, run, count, spare), result)
    b.x(result)


@routine(stage="reflection")
def _reflect(b: Builder, register: Qubit, *, size: int) -> None:
    """Gives the sign -1 to the uniform superposition, which up to a global sign is Grover's reflection."""
    with b.ancilla(size - 1) as spare:
        with b.within():
            _on_each(b, b.h, register, size)
            _on_each(b, b.x, register, size)
            all_zero = weighing.and_of_run(b, register, size, spare)
        with b.apply():
            b.z(all_zero)


def _on_each(b: Builder, gate: Callable[[Qubit], None], run: Qubit, size: int) -> None:
    with b.loop("at", 0, size, lag=0) as at:
        gate(run + at)
