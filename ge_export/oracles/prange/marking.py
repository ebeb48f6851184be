"""The marking circuit: the sign -1 on each good value of the register `choice`."""

from contextlib import ExitStack
from functools import lru_cache

import ge_export as ge
from ge_export.ir import Builder, Circuit, Qubit, Role, routine
from ge_export.oracles import blocks
from ge_export.oracles.prange import system
from ge_export.oracles.prange.grouping import Grouping
from ge_export.oracles.prange.plan import Plan
from ge_export.spec.choices import SHALLOWEST_CONSTRUCTION

PART_NAMES = (
    "choosing",
    "loading",
    "setting rows aside",
    "eliminating",
    "screening",
    "rest of the error",
    "weighing",
    "any syndrome",
)
"""One for each step that `marking` computes."""


def marking(plan: Plan, grouping: Grouping | None) -> Circuit:
    """It changes no bit. Without a grouping it stands for any matrix."""
    spec = ge.Spec(
        2,
        (plan.equations, plan.width),
        construction=SHALLOWEST_CONSTRUCTION,
        pivots=plan.unknowns,
        window=plan.window,
        flag=True,
    )
    elimination = ge.build(spec)
    b = Builder()
    with ExitStack() as stack:
        work = {name: stack.enter_context(b.ancilla(size)) for name, size in _work_sizes(plan).items()}
        matrix, chosen, flags, error = work["matrix"], work["chosen"], work["flags"], work["error"]
        passed = flags + plan.slack * plan.right_sides
        has_all_pivots, has_weight, one_passed = (work["tests"] + at for at in range(3))
        with b.within():
            _choose(b, Qubit("choice"), chosen, work["choosing"], plan=plan)
            system.load(b, chosen, matrix, plan=plan, grouping=grouping)
            system.set_rows_aside(b, chosen + (plan.dimension - plan.further_columns), matrix, plan=plan)
            b.call(elimination, matrix=matrix, ok=has_all_pivots)
            system.screen(b, matrix, flags, error, plan=plan)
            system.finish_error(b, matrix, error, plan=plan)
            _weigh(b, error, has_weight, work["weighing"], count=_error_bits(plan), weight=plan.weight)
            _weigh(b, passed, one_passed, work["any syndrome"], count=plan.right_sides, weight=1)
        with b.apply():
            blocks.sign_if_all(b, work["tests"], 3)
    return b.circuit(choice=(plan.choice_bits, Role.KEPT))


def qubits(plan: Plan) -> int:
    """Those of the iteration, found without building it, for tuning within a budget."""
    cut = max(0, plan.window - plan.slack - 1)
    labels = plan.unknowns * (plan.window - 1) - cut * (cut + 1) // 2  # The elimination's work qubits.
    comparing = max(_error_bits(plan), plan.right_sides).bit_length() - 2
    return plan.choice_bits + sum(_work_sizes(plan).values()) + max(labels, comparing, 1)


def _work_sizes(plan: Plan) -> dict[str, int]:
    """The work qubits that hold a result until the marking is undone. Garbage is named after its part."""
    return {
        "matrix": plan.rows * plan.width,
        "chosen": plan.length - plan.further_columns,
        "flags": (plan.slack + 1) * plan.right_sides,
        "error": _error_bits(plan),
        "tests": 3,
        "choosing": sum(map(_choosing_garbage, plan.all_groups)),
        "weighing": _weighing_garbage(_error_bits(plan)),
        "any syndrome": _weighing_garbage(plan.right_sides),
    }


@lru_cache(maxsize=256)
def _choosing_garbage(groups: blocks.Groups) -> int:
    """Tuning asks again and again, and a large group takes long."""
    return groups.garbage


def _error_bits(plan: Plan) -> int:
    """One for each row, and one for all further columns."""
    return plan.rows + bool(plan.further_columns)


@routine(stage="choosing")
def _choose(b: Builder, choice: Qubit, chosen: Qubit, garbage: Qubit, *, plan: Plan) -> None:
    """Sets one qubit of `chosen` in each group."""
    for groups in plan.all_groups:
        blocks.pick_one(b, groups, choice, chosen, garbage=garbage)
        choice += groups.number * groups.choice_bits
        chosen += groups.number * groups.size
        garbage += groups.garbage


@routine(stage="weighing")
def _weigh(b: Builder, bits: Qubit, flag: Qubit, garbage: Qubit, *, count: int, weight: int) -> None:
    """Sets the flag if exactly `weight` of the bits are 1. It scrambles the bits."""
    blocks.count_nonzero(b, 2, bits, count, garbage, garbage=garbage + count.bit_length())
    blocks.flip_if_equal(b, garbage, count.bit_length(), weight, flag)


def _weighing_garbage(count: int) -> int:
    return count.bit_length() + blocks.count_garbage(2, count)
