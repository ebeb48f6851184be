"""Which circuit a file claims to be: by its record, or by options that stand in for a lost one."""

import json
from collections.abc import Mapping
from typing import Any

from ge_export.errors import InputError, shown
from ge_export.spec import OPTION_NAMES, Spec
from ge_export.spec.header import MARKER, Header
from ge_export.support.checks import one_of

# An option that works out others, and the ones that it then takes the place of.
_STANDS_FOR = {"preset": ("field", "modulus", "shape"), "max_loss": ("window",)}


def given_options(spec: object, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options of a `Spec` or of keywords, checked as far as they can be without the file."""
    for name in options:
        one_of("option", name, OPTION_NAMES)
    given = {name: value for name, value in options.items() if value is not None}
    if spec is None:
        return given
    if not isinstance(spec, Spec):
        raise InputError(f"spec is {shown(spec)}, but must be a Spec, such as Spec(5, '3x3').")
    return spec.replace(**given).options()


def claimed_spec(header: Header | None, given: Mapping[str, Any]) -> Spec:
    """Options beside a record may repeat it, but not contradict it."""
    if header is None:
        if not given:
            raise InputError(
                f'it has no "{MARKER}" record of its options, which other tools drop. '
                "Give the options that it was exported with, such as --field 2 --shape 3x3."
            )
        return Spec.from_options(given)
    if not given:
        return header.spec
    recorded = header.spec.options()
    replaced = {name for option in given for name in _STANDS_FOR.get(option, ())}
    refusal = f"the options contradict its record, which says {header.spec}"
    try:
        merged = {name: value for name, value in recorded.items() if name not in replaced} | dict(given)
        asked = Spec.from_options(merged).options()
    except InputError as error:
        raise InputError(f"{refusal}. Leave them out. Taken with the record: {error}") from error
    for name, value in asked.items():
        if value != recorded[name]:
            values = f"{name} is {json.dumps(recorded[name])} there, not {json.dumps(value)}"
            raise InputError(f"{refusal}: {values}. Leave them out.")
    return header.spec
