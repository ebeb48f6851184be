"""The three ways to name a MinRank problem, checked and brought to one form."""

from dataclasses import dataclass
from typing import Any

import numpy as np

import ge_export as ge
from ge_export.errors import shown
from ge_export.formats.matrices import read_matrices
from ge_export.oracles.minrank.instance import Instance
from ge_export.oracles.minrank.plan import Plan
from ge_export.spec.options import parse_shape
from ge_export.spec.presets import Preset, find_preset
from ge_export.support.checks import whole_number

MAX_SIDE = 256
MAX_MATRICES = 10_000
MAX_INSTANCE_BITS = 15_000_000
"""Of all the matrices of an input, which are written into the circuit. Those of every preset fit."""


@dataclass(frozen=True)
class Problem:
    """A problem as it was given."""

    field: ge.Field
    shape: tuple[int, int]
    matrices: int
    at_most: int
    preset: Preset | None
    instance: Instance | None

    def sizes(self) -> Plan:
        """What is searched: a tall shape, independent matrices, and no more unknowns than equations."""
        rows, columns = max(self.shape), min(self.shape)
        matrices = len(self.instance.independent) if self.instance else self.matrices
        fixed = max(0, matrices - rows * (columns - self.at_most))
        reaches_zero = self.instance is not None and self.instance.reaches_zero
        return Plan(self.field, rows, columns, matrices, self.at_most, fixed, reaches_zero=reaches_zero)


def choose_problem(
    preset: Any, field: Any, modulus: Any, shape: Any, matrices: Any, input: Any, at_most: Any
) -> Problem:
    if preset is None:
        is_complete = field is not None and (input is not None or not (shape is None or matrices is None))
    else:
        is_complete = all(each is None for each in (field, modulus, shape, matrices, input))
    if not is_complete:
        raise ge.InputError(
            "give one of: a preset; a field, a shape and the number of matrices; or a field and an input."
        )
    scheme = None if preset is None else _minrank_preset(preset)
    if scheme:
        field, modulus, shape, matrices = scheme.field, scheme.modulus, scheme.shape, scheme.matrices
        at_most = scheme.rank if at_most is None else at_most
    if at_most is None:
        raise ge.InputError("no rank was given. Give the largest that a solution may have with --at-most.")
    field, shape, given = ge.Field.parse(field, modulus), None if shape is None else parse_shape(shape), None
    if input is not None:
        given = np.array(read_matrices(input, field, shape), object)
        if matrices is not None and matrices != len(given) - 1:
            raise ge.InputError(
                f"matrices is {shown(matrices)}, but the input has M_0 and {len(given) - 1} more."
            )
        matrices, shape = len(given) - 1, given.shape[1:]
        if given.size * field.bits > MAX_INSTANCE_BITS:
            raise ge.LimitError(
                f"the matrices have {given.size * field.bits:,} bits, past the limit of "
                f"{MAX_INSTANCE_BITS:,} for an input. Give their shape and number instead."
            )
    rows, columns = (whole_number("each side of the shape", side, 2, MAX_SIDE) for side in shape)
    matrices = whole_number("the number of matrices after M_0", matrices, 1, MAX_MATRICES)
    reason = ", since rank 0 is a linear system and every matrix has at most full rank"
    at_most = whole_number("at-most", at_most, 1, min(rows, columns) - 1, reason)
    instance = None if given is None else Instance(field.galois()(given))
    return Problem(field, (rows, columns), matrices, at_most, scheme, instance)


def _minrank_preset(name: object) -> Preset:
    if (preset := find_preset(name)).matrices is None:
        known = ", ".join(each.name for each in ge.PRESETS if each.matrices)
        raise ge.InputError(f"preset {preset.name!r} is no MinRank problem. Allowed: {known}.")
    return preset
