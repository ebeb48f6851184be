"""The rules of the base and adaptive profiles (qir-alliance/qir-spec) that LLVM does not check."""

from collections.abc import Iterator, Mapping

from ge_export.formats.readers.qir import calls
from ge_export.formats.readers.qir.instructions import Instruction
from ge_export.formats.readers.qir.module import Function, Module

_BASE, _ADAPTIVE = "base_profile", "adaptive_profile"
_ATTRIBUTES = (
    "entry_point",
    "qir_profiles",
    "output_labeling_schema",
    "required_num_qubits",
    "required_num_results",
)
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
    # The profiles allow these two, but `measured` cannot show such an output.
    "early output": "an output is recorded from a qubit that is used again after its measurement",
    "computed output": "an output is computed from the measurements, and cannot be checked",
}
_FORBIDDEN_IN_BASE = {
    "branch": "the base profile cannot read a result or branch on it",
    "reuse": "the base profile cannot measure a qubit twice",
    "gate after measurement": "the base profile allows no gate after a measurement",
}


def violations(
    module: Module, entry: Function, events: Mapping[str, int], *, has_record: bool
) -> Iterator[str]:
    """`events` holds the first line of each thing that happened while the program ran."""
    attributes, flags = entry.attributes, module.flags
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
        if event in events:
            yield f"line {events[event]}: {rule}"
    measuring = [module.functions[name] for name in calls.MEASUREMENTS if name in module.called]
    for function in measuring:
        if "irreversible" not in function.attributes:
            yield f"{function.name} lacks the attribute irreversible"
    for flag, feature in _capabilities(module):
        if profile == _BASE and flag != "ir_functions":
            yield f"the base profile has no {feature}"
        elif flags.get(flag, "i1 false").endswith((" false", " 0")):
            yield f"the module has {feature} without the flag {flag}"
    if profile in (_BASE, _ADAPTIVE):
        if entry.returns != "i64":
            yield "the entry point does not return an i64 exit code"
        if calls.INITIALIZE not in module.called:
            yield f"the entry point does not call {calls.INITIALIZE}"
    if not has_record:
        return  # qdk's own output does not keep the rules below, and all consumers take it.
    if profile not in (_BASE, _ADAPTIVE, None):
        yield f"qir_profiles is {profile!r}, but must be {_BASE} or {_ADAPTIVE}"
    if profile == _BASE and len(entry.blocks) != 4 + 1:  # We add an exit.
        yield "the base profile asks for four blocks: initialization, gates, measurements and output"
    for function in measuring:
        if "writeonly" not in function.parameters:
            yield f"the result parameter of {function.name} is not writeonly"


def _capabilities(module: Module) -> Iterator[tuple[str, str]]:
    """The optional parts of the adaptive profile that the module uses, each after its flag."""
    defined = [function.blocks for function in module.functions.values() if function.blocks]
    blocks = [(block, siblings) for siblings in defined for block in siblings.values()]
    if len(defined) > 1:
        yield "ir_functions", "further functions"
    if any(siblings[name].rank <= block.rank for block, siblings in blocks for name in block.targets):
        yield "backwards_branching", "loops"
    steps = (step for block, _ in blocks for step in block.body if isinstance(step, Instruction))
    if any(step.opcode in ("add", "sub", "mul") for step in steps):
        yield "int_computations", "integer arithmetic"
