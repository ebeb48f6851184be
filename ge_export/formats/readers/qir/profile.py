"""The rules of the base and adaptive profiles (qir-alliance/qir-spec) that LLVM does not check."""

from collections.abc import Iterator
from typing import Any

from ge_export.formats.readers.qir import calls
from ge_export.formats.readers.qir.execution import Execution

_BASE, _ADAPTIVE = "base_profile", "adaptive_profile"
_ATTRIBUTES = ("entry_point", "qir_profiles", "output_labeling_schema", "required_num_results")
_FLAGS = {
    "qir_major_version": ("i32 1", "i32 2"),
    "qir_minor_version": None,
    "dynamic_qubit_management": ("i1 false",),
    "dynamic_result_management": ("i1 false",),
}
_FORBIDDEN = {
    "no label": "an output has no constant string as its label",
    "repeated label": "two outputs have the same label",
    "operation after output": "a gate or measurement follows the recording of output",
}
_FORBIDDEN_IN_BASE = {
    "branch": "the base profile cannot read a result or branch on it",
    "reuse": "the base profile cannot measure a qubit twice",
    "gate after measurement": "the base profile allows no gate after a measurement",
}


def violations(module: Any, entry: Any, execution: Execution, *, has_record: bool) -> Iterator[str]:
    """`module` and `entry` are as the child process lists them."""
    attributes, flags = entry["attributes"], module["flags"]
    profile = attributes.get("qir_profiles")
    for name in _ATTRIBUTES:
        if name not in attributes:
            yield f"the entry point lacks the attribute {name}"
    for name, allowed in _FLAGS.items():
        if name not in flags:
            yield f"the module lacks the flag {name}"
        elif allowed and flags[name] not in allowed:
            yield f"the flag {name} is {flags[name]}, but must be {' or '.join(allowed)}"
    for event, rule in (_FORBIDDEN | (_FORBIDDEN_IN_BASE if profile == _BASE else {})).items():
        if event in execution.events:
            yield f"line {execution.events[event]}: {rule}"
    measuring = [each for each in module["functions"] if each["name"] in calls.MEASUREMENTS]
    measuring = [each for each in measuring if each["name"] in execution.called]
    for function in measuring:
        if "irreversible" not in function["attributes"]:
            yield f"{function['name']} lacks the attribute irreversible"
    if (
        sum(bool(each["blocks"]) for each in module["functions"]) > 1
        and flags.get("ir_functions") != "i1 true"
    ):
        yield "the module defines further functions without the flag ir_functions"
    if profile in (_BASE, _ADAPTIVE):
        if not entry["returns_integer"]:
            yield "the entry point does not return an i64 exit code"
        if calls.INITIALIZE not in execution.called:
            yield f"the entry point does not call {calls.INITIALIZE}"
    if (
        "early output" in execution.events
    ):  # The profiles allow it, but `measured` cannot show such an output.
        yield "an output is recorded from a qubit that is used again after its measurement"
    if not has_record:
        return  # qdk's own output does not keep the rules below, and all consumers take it.
    if profile not in (_BASE, _ADAPTIVE, None):
        yield f"qir_profiles is {profile!r}, but must be {_BASE} or {_ADAPTIVE}"
    if profile == _BASE and len(entry["blocks"]) != 4:
        yield "the base profile asks for four blocks: initialization, gates, measurements and output"
    for function in measuring:
        if not function["writes_only"]:
            yield f"the result parameter of {function['name']} is not writeonly"
