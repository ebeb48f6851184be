"""The bit registers of an OpenQASM program, whose contents in declaration order are its output."""

from ge_export.errors import shown
from ge_export.readers import limits
from ge_export.readers.faults import Fault, check_limit

_UNSET = -1


class Output:
    def __init__(self) -> None:
        self.started = False
        self.sizes: dict[str, int] = {}
        self._lines: dict[str, int] = {}
        self._qubits: dict[str, list[int]] = {}
        self._bits = 0

    def declare(self, name: str, size: int, line: int) -> None:
        self._bits += size
        check_limit(self._bits, limits.MEASUREMENTS, "the number of bits")
        self.sizes[name], self._lines[name], self._qubits[name] = size, line, [_UNSET] * size

    def measure(self, qubits: range, name: object, index: int | None) -> None:
        if not isinstance(name, str) or name not in self.sizes:
            raise Fault(f"{shown(name)} is no bit register. Declare one to measure into.")
        if index is not None and not 0 <= index < self.sizes[name]:
            raise Fault(
                f"index {index} lies outside {shown(name)}. Its indices are 0 to {self.sizes[name] - 1}."
            )
        bits = slice(None) if index is None else slice(index, index + 1)
        held = self._qubits[name][bits]
        if len(held) != len(qubits):
            raise Fault(f"{len(qubits)} qubits are measured into {len(held)} bits. The numbers must agree.")
        if max(held) != _UNSET:
            raise Fault(f"this overwrites a measurement in {shown(name)}. Measure into each bit once.")
        self._qubits[name][bits] = qubits
        self.started = True

    def measured(self) -> tuple[int, ...]:
        if not self.started:
            return ()
        for name, qubits in self._qubits.items():
            if _UNSET in qubits:
                raise Fault(
                    f"bit {qubits.index(_UNSET)} of {shown(name)} is never set. Measure all bits or none.",
                    self._lines[name],
                )
        return tuple(qubit for qubits in self._qubits.values() for qubit in qubits)
