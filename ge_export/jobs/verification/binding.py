"""Which qubits of a file are the matrix and the other registers, at its start and at its end."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ge_export.errors import InputError, shown
from ge_export.formats.readers import Imported
from ge_export.jobs.verification.values import Layout, data_qubits
from ge_export.spec import Spec

Qubits = NDArray[np.intp]

_OPTION_OF = {"ok": "--flag", "rank": "--rank", "kernel": "--kernel", "determinant": "--determinant"}
_OUR_NAMES = ("matrix", *_OPTION_OF)
_LABEL = re.compile(rf"({'|'.join(_OUR_NAMES)})(?:_(0|[1-9]\d{{0,15}})|_bits\[(\d{{1,16}})\])", re.ASCII)
_IDLE = -1


class LayoutError(InputError):
    """A file's registers or measurements are not those of the circuit that it should be."""


@dataclass(frozen=True)
class Binding:
    """The file's number for each qubit of the documented layout, in which the work qubits come last."""

    starts: Qubits
    ends: Qubits
    """An optimiser may drop swaps from a program, and measure other qubits instead."""
    work_names: tuple[tuple[str, int], ...] = ()
    """The registers that make up the work qubits, with their sizes."""

    @staticmethod
    def in_order(qubits: int) -> "Binding":
        numbers = np.arange(qubits)
        return Binding(numbers, numbers)

    @property
    def is_in_order(self) -> bool:
        return all((np.diff(numbers) == 1).all() for numbers in (self.starts, self.ends))

    def work_qubit(self, number: int) -> str:
        """The name, for a message, of the work qubit with this number."""
        if not np.array_equal(self.starts, self.ends):
            return "a qubit that is not measured"
        index = number
        for name, size in self.work_names:
            if index < size:
                return f"{name}[{index}]"
            index -= size
        return f"work[{number}]"


def bind_registers(file: Imported, spec: Layout) -> Binding:
    """Bind by name where the names are ours. The rest take, in order, the registers with other names."""
    registers, sizes = _registers(file), spec.registers()
    if len(registers) == 1 and not isinstance(spec, Spec):  # As in QIR, where its name says nothing.
        registers = dict(zip([""], registers.values(), strict=True))
    for name, option in _OPTION_OF.items():
        if isinstance(spec, Spec) and name in registers and name not in sizes:
            raise LayoutError(f"it has a register {name}, which {spec} does not. That would take {option}.")
    lost_idle_qubits = any(name in (*_OUR_NAMES, "work") for name, _ in file.qubit_names)
    others = [numbers for name, numbers in registers.items() if name not in (*sizes, "work")]
    unnamed, taken = np.concatenate([np.empty(0, np.intp), *others]), 0
    data = []
    for name, size in sizes.items():
        if name in registers or lost_idle_qubits:
            numbers = registers.get(name, np.empty(0, np.intp))
            if len(numbers) > size or (len(numbers) < size and not lost_idle_qubits):
                raise LayoutError(
                    f"its register {name} has {len(numbers):,} qubits, but {spec} has {size:,}."
                )
            data.append(np.concatenate([numbers, np.full(size - len(numbers), _IDLE)]))
        elif taken + size <= len(unnamed):
            data.append(unnamed[taken : taken + size])
            taken += size
        else:
            raise LayoutError(f"it has no register {name}, which {spec} needs.")

    numbers = np.concatenate(data)
    idle = numbers == _IDLE
    numbers[idle] = file.circuit.qubits + np.arange(idle.sum())
    starts = _with_the_rest(numbers, file.circuit.qubits + int(idle.sum()))
    # Work qubits keep their own names in messages if they are whole registers.
    whole = () if taken or file.qubit_names else file.circuit.registers
    return Binding(starts, starts, tuple((each.name, each.size) for each in whole if each.name not in sizes))


def bind_readout(file: Imported, spec: Spec, binding: Binding) -> Binding:
    """Check that a program measures every register, and find the qubits that its outputs come from.

    A file with its record measures nothing else, and has not moved any qubit.
    """
    expected = binding.starts[: data_qubits(spec)]
    measured, exact = np.array(file.measured, np.intp), file.header is not None
    places = np.array(_labelled_places(file, spec), np.intp)
    wanted = f"the program does not measure {' and then '.join(spec.registers())}"
    is_ours = places >= 0
    if np.array_equal(np.sort(places[is_ours]), np.arange(len(expected))) and not exact:
        ends = measured[is_ours][np.argsort(places[is_ours])]
        if len(np.unique(ends)) < len(ends):
            raise LayoutError(f"{wanted}: two outputs are the same qubit.")
        return replace(binding, ends=_with_the_rest(ends, len(binding.starts)))

    if len(wrong := np.flatnonzero(is_ours & (measured != expected[places]))):
        raise LayoutError(f"{wanted}: the output {file.labels[int(wrong[0])]} is another qubit.")
    is_qir = file.format.startswith("qir")
    if is_qir and exact and not is_ours.all():
        label = file.labels[int(is_ours.argmin())] if file.labels else ""
        raise LayoutError(f"{wanted}: an output has the label {shown(label)}, and not one like 'matrix_0'.")
    # In QIR the labels identify the outputs. Cirq writes the bits in the order in which they are measured.
    in_any_order = is_ours.all() and (is_qir or bool(file.qubit_names))
    if in_any_order:
        complete = np.array_equal(np.sort(measured), np.sort(expected))
    else:
        measures_all = not exact and np.array_equal(
            measured, np.arange(len(binding.starts) - file.added_qubits)
        )
        complete = measures_all or np.array_equal(measured, expected)
    if not complete:
        raise LayoutError(f"{wanted}, in order.")
    return binding


def _registers(file: Imported) -> dict[str, Qubits]:
    """The qubit numbers of each register, as it was before Cirq merged them and dropped the idle ones."""
    if not file.qubit_names:
        registers = list(file.circuit.positions().items())
        own = registers[:-1] if file.added_qubits else registers
        return {name: np.arange(span.start, span.stop) for name, span in own}
    if len(set(file.qubit_names)) < len(file.qubit_names):
        raise LayoutError("its list of Cirq's qubits names one twice.")
    indices: dict[str, dict[int, int]] = {}
    for number, (name, index) in enumerate(file.qubit_names):
        indices.setdefault(name, {})[index] = number
    if sum(map(max, indices.values())) > 2 * len(file.qubit_names) + 10**6:
        raise LayoutError("its list of Cirq's qubits leaves out nearly all qubits of a register.")
    return {
        name: np.array([numbers.get(index, _IDLE) for index in range(max(numbers) + 1)], np.intp)
        for name, numbers in indices.items()
    }


def _labelled_places(file: Imported, spec: Spec) -> list[int]:
    """For each output, the place in the documented layout that its label names, or -1."""
    spans, start = {}, 0
    for name, size in spec.registers().items():
        spans[name], start = range(start, start + size), start + size

    def place(label: str) -> int:
        match = _LABEL.fullmatch(label)
        span, index = (spans.get(match[1], range(0)), int(match[2] or match[3])) if match else (range(0), 0)
        return span[index] if index < len(span) else -1

    return [place(label) for label in file.labels] or [-1] * len(file.measured)


def _with_the_rest(numbers: Qubits, qubits: int) -> Qubits:
    is_rest = np.ones(qubits, bool)
    is_rest[numbers] = False
    return np.concatenate([numbers, np.flatnonzero(is_rest)])
