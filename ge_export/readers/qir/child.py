"""The script that runs pyqir. It has a process to itself, because LLVM crashes on some damaged files.

Arguments: "list" or "disassemble", and a limit on memory in bytes. The module comes on standard input.
"""

import json
import sys
from contextlib import suppress
from typing import Any

REFUSED = 3
"""The exit status when LLVM explains on standard error why it does not take the module."""


def _limit_resources(memory: int) -> None:
    if sys.platform != "win32":
        import resource

        for kind, limit in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_DATA, memory)):
            with suppress(ValueError, OSError):  # A lower limit is already in force.
                resource.setrlimit(kind, (limit, limit))


def _describe(function: Any) -> dict[str, Any]:
    """A result of instruction n is shown as %n, and a block as its position."""
    import pyqir

    blocks = {block: at for at, block in enumerate(function.basic_blocks)}
    listed = [block.instructions for block in blocks]
    numbers = {step: at for at, step in enumerate(step for steps in listed for step in steps)}

    def show(value: Any) -> str:
        if isinstance(value, pyqir.Instruction):
            return f"%{numbers[value]}"
        return str(value) if isinstance(value, pyqir.Constant) else "a parameter"

    def describe(step: Any) -> tuple[str, str, list[Any]]:
        if isinstance(step, pyqir.Call):
            return "call", step.callee.name, [show(argument) for argument in step.args]
        opcode = str(step.opcode).rpartition(".")[2].lower()
        if opcode == "br" and len(step.operands) == 1:
            return opcode, "", [blocks[step.successors[0]]]
        return opcode, "", [show(operand) for operand in step.operands] if opcode == "ret" else []

    attributes = function.attributes.func
    return {
        "name": function.name,
        "parameters": len(function.params),
        "attributes": {
            name: attributes[name].string_value or ""
            for name in (
                "entry_point",
                "EntryPoint",
                "required_num_qubits",
                "required_num_results",
                sys.argv[3],
            )
            if name in attributes
        },
        "blocks": [[describe(step) for step in steps] for steps in listed],
    }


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
    text = json.dumps([_describe(function) for function in module.functions]) if listing else str(module)
    sys.stdout.buffer.write(text.encode())
    return 0


if __name__ == "__main__":
    sys.exit(_main())
