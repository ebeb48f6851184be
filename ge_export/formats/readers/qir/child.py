"""The script that runs pyqir. It has a process to itself, because LLVM crashes on some damaged files.

Arguments: "list" or "disassemble", a limit on memory in bytes, and the attribute that holds our record.
The module comes on standard input.
"""

import json
import re
import sys
from contextlib import suppress
from typing import Any

REFUSED = 3
"""The exit status when LLVM explains on standard error why it does not take the module."""

_ATTRIBUTES = (
    "entry_point",
    "EntryPoint",
    "irreversible",
    "output_labeling_schema",
    "qir_profiles",
    "required_num_qubits",
    "required_num_results",
)
_FLAGS = (
    "qir_major_version",
    "qir_minor_version",
    "dynamic_qubit_management",
    "dynamic_result_management",
    "ir_functions",
)
_STRING = re.compile(r'constant \[\d+ x i8\] c"([^"]*)\\00"')


def _limit_resources(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        for kind, limit in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, memory)):
            with suppress(ValueError, OSError):  # A lower limit is already in force.
                resource.setrlimit(kind, (limit, limit))


def _describe(function: Any) -> dict[str, Any]:
    """The value of instruction n is shown as %n, a block as its position, and a string as "label text"."""
    import pyqir

    blocks = {block: at for at, block in enumerate(function.basic_blocks)}
    listed = [block.instructions for block in blocks]
    numbers = {step: at for at, step in enumerate(step for steps in listed for step in steps)}

    parameters = function.params

    def show(value: Any) -> str | float:
        if isinstance(value, pyqir.Instruction):
            return f"%{numbers[value]}"
        if isinstance(value, pyqir.FloatConstant):
            return float(value.value)
        if isinstance(value, pyqir.GlobalVariable) and (string := _STRING.search(str(value))):
            return f"label {string[1]}"
        return f"%parameter{parameters.index(value)}" if value in parameters else str(value)

    def describe(step: Any) -> tuple[str, str, list[Any]]:
        if isinstance(step, pyqir.Call):
            return "call", step.callee.name, [show(argument) for argument in step.args]
        opcode = str(step.opcode).rpartition(".")[2].lower()
        if opcode == "br":  # LLVM keeps the two targets of a condition in reverse.
            targets = [blocks[block] for block in reversed(step.successors)]
            return opcode, "", [show(step.operands[0]), *targets] if len(targets) > 1 else targets
        return opcode, "", [show(operand) for operand in step.operands] if opcode == "ret" else []

    attributes = function.attributes.func
    return {
        "name": function.name,
        "parameters": len(parameters),
        "returns_integer": getattr(function.type.ret, "width", 0) == 64,
        "writes_only": not blocks and "writeonly" in str(function),
        "attributes": {
            name: attributes[name].string_value or ""
            for name in (*_ATTRIBUTES, sys.argv[3])
            if name in attributes
        },
        "blocks": [[describe(step) for step in steps] for steps in listed],
    }


def _list(module: Any) -> str:
    flags = {name: str(flag) for name in _FLAGS if (flag := module.get_flag(name)) is not None}
    return json.dumps({"functions": [_describe(function) for function in module.functions], "flags": flags})


def _main() -> int:
    import pyqir

    _limit_resources(int(sys.argv[2]))
    data, listing = sys.stdin.buffer.read(), sys.argv[1] == "list"
    try:
        if listing:
            module = pyqir.Module.from_ir(pyqir.Context(), data.decode(), "module")
        else:
            module = pyqir.Module.from_bitcode(pyqir.Context(), data, "module")
        problem = module.verify()
    except ValueError as error:
        problem = str(error)
    if problem:
        sys.stderr.buffer.write(problem.encode(errors="replace"))
        return REFUSED
    text = _list(module) if listing else str(module)
    sys.stdout.buffer.write(text.encode())
    return 0


if __name__ == "__main__":
    sys.exit(_main())
