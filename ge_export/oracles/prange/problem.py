"""The three ways to name a decoding problem, checked and brought to one form."""

from dataclasses import dataclass
from typing import Any

import numpy as np

import ge_export as ge
from ge_export.oracles.prange.grouping import is_quasi_cyclic, rank_of
from ge_export.spec.presets import Preset, find_preset
from ge_export.support.checks import whole_number

MAX_LENGTH = 250_000
MAX_WEIGHT = 1_000
MAX_INSTANCE_BITS = 15_000_000
"""Entries of a parity-check matrix that is written into the circuit. That of mceliece8192128 fits."""


@dataclass(frozen=True)
class Problem:
    """Find an error of weight t in a binary code of length n and dimension k."""

    title: str
    """The preset's name, or a phrase."""
    length: int
    """n."""
    dimension: int
    """k, which for an instance is n less the rank of its parity-check matrix."""
    weight: int
    """t."""
    syndromes: range
    """The numbers of syndromes from which to pick."""
    instance: ge.DecodingInstance | None
    """None if only the sizes are known."""
    preset: Preset | None = None
    """The preset that gave the sizes, whatever the weight."""


def choose_problem(
    preset: Any, length: Any, dimension: Any, weight: Any, input: Any, syndromes: Any
) -> Problem:
    """Checks the arguments of those names in `prange_oracle`."""
    sized = length is not None or dimension is not None
    if (preset is not None) + sized + (input is not None) != 1:
        raise ge.InputError(
            "give one of: a preset; a length, a dimension and a weight; or an input file with an instance."
        )
    scheme, instance, title, rotations = None, None, "a binary code", 1
    if preset is not None:
        scheme = _decoding_preset(preset)
        rows, length = map(int, scheme.shape.split("x"))
        title, dimension, rotations = scheme.name, length - rows, rows if scheme.quasi_cyclic else 1
        weight = scheme.weight if weight is None else weight
    elif input is not None:
        instance = _instance(input)
        length = instance.parity_check.shape[1]
        title, dimension = "the instance", length - rank_of(instance.parity_check)
        rotations = _distinct_rotations(instance)
        weight = instance.weight if weight is None else weight
    if weight is None or length is None or dimension is None:
        missing = "weight" if weight is None else "length" if length is None else "dimension"
        raise ge.InputError(f"no {missing} was given. Give it with --{missing}.")
    length = whole_number("the code's length", length, 3, MAX_LENGTH)
    dimension = whole_number("the code's dimension", dimension, 1, length - 2)
    rows = length - dimension
    weight = whole_number("the weight", weight, 1, min(rows, MAX_WEIGHT), f", for a code with {rows} checks")
    most, reason = (rows, "") if sized else (rotations, ", the distinct rotations of the syndrome")
    if most == 1:
        reason = ", since this code is not quasi-cyclic, or rotating does not change the syndrome"
    elif rows == max(weight, 2):
        most, reason = 1, ", since this weight leaves no spare row by which to tell syndromes apart"
    if syndromes is None:
        choices = range(1, min(most, rotations) + 1)
    else:
        count = whole_number("syndromes", syndromes, 1, most, reason)
        choices = range(count, count + 1)
    return Problem(title, length, dimension, weight, choices, instance, scheme)


def _decoding_preset(name: object) -> Preset:
    preset = find_preset(name)
    known = [each.name for each in ge.PRESETS if each.field == "2" and each.weight is not None]
    if preset.name not in known:
        raise ge.InputError(
            f"preset {preset.name!r} is no binary decoding problem. Allowed: {', '.join(known)}."
        )
    return preset


def _instance(source: object) -> ge.DecodingInstance:
    instance = source if isinstance(source, ge.DecodingInstance) else ge.read_decoding_instance(source)
    if instance.syndrome is None or not instance.syndrome.any():
        advice = "Give a decodingchallenge file with one, or [H | s]."
        raise ge.InputError(" ".join(["the input has no syndrome, or a zero one.", *instance.notes, advice]))
    if instance.parity_check.size > MAX_INSTANCE_BITS:
        raise ge.LimitError(
            f"the parity-check matrix has {instance.parity_check.size:,} entries, past the limit of "
            f"{MAX_INSTANCE_BITS:,} for an input. Give its length, dimension and weight instead."
        )
    return instance


def _distinct_rotations(instance: ge.DecodingInstance) -> int:
    """The syndrome's period, if the code is quasi-cyclic. Equal syndromes would always pass together."""
    syndrome = instance.syndrome
    assert syndrome is not None
    if not is_quasi_cyclic(instance.parity_check):
        return 1
    return next(turn for turn in range(1, len(syndrome) + 1) if (np.roll(syndrome, turn) == syndrome).all())
