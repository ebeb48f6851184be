"""Says where and why the interpreter stopped, from the state that it left."""

from bisect import bisect_right
from collections.abc import Sequence

from ge_export.engine.bytecode import DIV, GATE_WIDTH, MOD, SHIFT, Bytecode
from ge_export.errors import InputError
from ge_export.ir import Gate
from ge_export.ir.expr import MAX_SHIFT

_NAMED_ROUTINES = 3


def bad_gate(program: Bytecode, slots: Sequence[int], address: int) -> InputError:
    """The instruction at `address` has a gate with a qubit outside its register, or with one qubit twice."""
    _, first, count, _ = program.code[address : address + 4]
    for number in range(first, first + count):
        gate, row = program.sources[number], program.gates[number * GATE_WIDTH : (number + 1) * GATE_WIDTH]
        if fault := _fault(program, gate, [slots[row[at]] + row[at + 1] for at in (1, 5, 9)]):
            line = f"line {gate.line}: " if gate.line else ""
            return InputError(f"{line}{_place(program, slots, address)}{fault}.")
    raise AssertionError("the interpreter refused a gate that is in order")


def bad_arithmetic(program: Bytecode, slots: Sequence[int], address: int) -> InputError:
    """The instruction at `address` has no result within the limits."""
    code, _, _, right = program.code[address : address + 4]
    if code in (DIV, MOD):
        fault = "divides by zero"
    elif code == SHIFT and not 0 <= slots[right] <= MAX_SHIFT:
        fault = f"raises 2 to the power {slots[right]}; allowed are 0 to {MAX_SHIFT}"
    else:
        fault = "is past the limit of 2^61"
    return InputError(f"{_place(program, slots, address)}an index or loop bound {fault}.")


def _fault(program: Bytecode, gate: Gate, indices: Sequence[int]) -> str | None:
    qubits = [(qubit.register, index) for qubit, index in zip(gate.qubits, indices, strict=False)]
    for at, (register, index) in enumerate(qubits):
        if register not in program.registers:
            return f"{gate.kind.name} acts on {register}[{index}], but the circuit has no such register"
        size = len(program.registers[register])
        if not 0 <= index < size:
            return (
                f"a qubit index lies outside its register: {gate.kind.name} acts on {register}[{index}], "
                f"but {register} has size {size}"
            )
        if (register, index) in qubits[:at]:
            return f"a gate is given the same qubit twice: {gate.kind.name} on {register}[{index}]"
    return None


def _place(program: Bytecode, slots: Sequence[int], address: int) -> str:
    """The routine that holds the address, and its nearest callers."""
    names: list[str] = []
    while len(names) < _NAMED_ROUTINES and (
        after := bisect_right(program.routines, address, key=lambda each: each[0])
    ):
        _, routine, return_slot = program.routines[after - 1]
        names.append(routine.name)
        address = slots[return_slot] - 4
    return f"in routine {', called from '.join(names)}: " if names else ""
