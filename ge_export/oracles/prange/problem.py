"""The three ways to name a decoding problem, checked and brought to one form."""

from dataclasses import dataclass
from typing import Any

import ge_export as ge
from ge_export.oracles.arguments import whole_number
from ge_export.oracles.prange.grouping import is_quasi_cyclic, rank_of

MAX_LENGTH = 250_000
MAX_WEIGHT = 1_000
MAX_INSTANCE_BITS = 15_000_000
"""Entries of a parity-check matrix that is written into the circuit. That of mceliece8192128 fits."""


@dataclass(frozen=True)
class Problem:
    title: str
    length: int
    dimension: int
    weight: int
    syndromes: range
    """The numbers of syndromes from which to pick."""
    instance: ge.DecodingInstance | None


def choose_problem(
    preset: Any, length: Any, dimension: Any, weight: Any, input: Any, syndromes: Any
) -> Problem:
    sized = length is not None or dimension is not None
    if (preset is not None) + sized + (input is not None) != 1:
        raise ge.InputError(
            "give one of: a preset; a length, a dimension and a weight; or an input file with an instance."
        )
    instance, title, rotates = None, "", False
    if preset is not None:
        scheme = _decoding_preset(preset)
        rows, length = map(int, scheme.shape.split("x"))
        title, dimension, rotates = scheme.name, length - rows, scheme.quasi_cyclic
        weight = scheme.weight if weight is None else weight
    elif input is not None:
        instance = _instance(input)
        length = instance.parity_check.shape[1]
        title, dimension = "the instance", length - rank_of(instance.parity_check)
        rotates = is_quasi_cyclic(instance.parity_check)
        weight = instance.weight if weight is None else weight
    if weight is None or length is None or dimension is None:
        missing = "weight" if weight is None else "length" if length is None else "dimension"
        raise ge.InputError(f"no {missing} was given. Give it with --{missing}.")
    length = whole_number("the code's length", length, 3, MAX_LENGTH)
    dimension = whole_number("the code's dimension", dimension, 1, length - 2)
    rows = length - dimension
    weight = whole_number("the weight", weight, 1, min(rows, MAX_WEIGHT), f", for a code with {rows} checks")
    if syndromes is None:
        choices = range(1, (rows if rotates else 1) + 1)
    else:
        most, reason = (rows, "") if rotates or sized else (1, ", since this code is not quasi-cyclic")
        count = whole_number("syndromes", syndromes, 1, most, reason)
        choices = range(count, count + 1)
    return Problem(title or "a binary code", length, dimension, weight, choices, instance)


def _decoding_preset(name: object) -> Any:
    known = {each.name: each for each in ge.PRESETS if each.field == "2" and each.weight is not None}
    if not isinstance(name, str) or name.lower() not in known:
        raise ge.InputError(
            f"preset {str(name)[:60]!r} is no binary decoding problem. Allowed: {', '.join(known)}."
        )
    return known[name.lower()]


def _instance(source: object) -> ge.DecodingInstance:
    instance = source if isinstance(source, ge.DecodingInstance) else ge.read_decoding_instance(source)
    if instance.syndrome is None or not instance.syndrome.any():
        raise ge.InputError(
            "the input has no syndrome, or a zero one. Give a decodingchallenge file with one, or [H | s]."
        )
    if instance.parity_check.size > MAX_INSTANCE_BITS:
        raise ge.LimitError(
            f"the parity-check matrix has {instance.parity_check.size:,} entries, past the limit of "
            f"{MAX_INSTANCE_BITS:,} for an input. Give its length, dimension and weight instead."
        )
    return instance
