"""A multiplication scheme as gates: one Toffoli for each term, between changes of basis."""

import functools

from ge_export.arithmetic.binary.classical import BinaryField
from ge_export.arithmetic.binary.schemes import multiplication_scheme
from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.masks import units
from ge_export.arithmetic.parity_network import BasisChange, ParityPlan, add_cnots
from ge_export.ir import Builder, Qubit, routine

_Cnots = tuple[tuple[int, int], ...]

_MAX_INLINE_DEGREE = 64
_MAX_INLINE_CNOTS = 64
"""Past both limits a change of basis becomes a routine, which both factors and all products then share."""


@routine("add_product_{degree}_bits")
def add_product(
    b: Builder,
    left: Qubit,
    right: Qubit,
    target: Qubit,
    *,
    field: BinaryField,
    degree: int,
    onto_zero: bool = False,
) -> None:
    """Add a binary-field product to the target. Each Toffoli multiplies one parity of both factors.

    `onto_zero` says that the target starts at zero. A Toffoli onto a qubit that is still zero is then an AND.
    """
    lefts, rights, targets = (qubits(start, degree) for start in (left, right, target))
    factor_steps, restore_factor = _plan(field, dual=False)
    target_steps, restore_target = _plan(field, dual=True)
    is_zero = [onto_zero] * degree
    for factor, output in zip(factor_steps, target_steps, strict=True):
        for wires, step in (lefts, factor), (rights, factor), (targets, output):
            _change_basis(b, wires, step.cnots)
        for control, changed in output.cnots:
            is_zero[changed] &= is_zero[control]
        toffoli = b.logical_and if is_zero[output.wire] else b.ccx
        toffoli(lefts[factor.wire], rights[factor.wire], targets[output.wire])
        is_zero[output.wire] = False
    for wires, cnots in (lefts, restore_factor), (rights, restore_factor), (targets, restore_target):
        _change_basis(b, wires, cnots)


@functools.cache
def _plan(field: BinaryField, dual: bool) -> tuple[list[BasisChange], _Cnots]:
    """For a factor or, if `dual`, the target: a step for each term, and the way back to the first basis."""
    masks = [term.output if dual else term.parity for term in multiplication_scheme(field)]
    plan = ParityPlan(field.degree, masks + units(field.degree), dual=dual)
    return [plan.bring_next() for _ in masks], plan.place_next(range(field.degree))


def _change_basis(b: Builder, wires: list[Qubit], cnots: _Cnots) -> None:
    if len(wires) > _MAX_INLINE_DEGREE and len(cnots) > _MAX_INLINE_CNOTS:
        _shared_change(b, wires[0], degree=len(wires), cnots=cnots)
    else:
        add_cnots(b, wires, cnots)


@routine("change_basis_{degree}_bits")
def _shared_change(b: Builder, element: Qubit, *, degree: int, cnots: _Cnots) -> None:
    """Apply an invertible linear map to a binary-field element, in place."""
    add_cnots(b, {wire: element + wire for wire in set().union(*cnots)}, cnots)
