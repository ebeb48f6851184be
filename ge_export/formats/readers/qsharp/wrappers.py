"""Checks that the operations around the circuit only allocate, load, call, measure and reset."""

from collections.abc import Container, Sequence

from ge_export.errors import shown
from ge_export.formats.readers import limits
from ge_export.formats.readers.faults import Fault, check_limit
from ge_export.formats.readers.gates.registers import Registers
from ge_export.formats.readers.qsharp.standard import COUNTS
from ge_export.formats.readers.qsharp.statements import ForEach
from ge_export.formats.readers.source.syntax import (
    Declare,
    Define,
    Expression,
    Invoke,
    Let,
    Reset,
    Return,
    Statement,
    Term,
)
from ge_export.ir import Qubit, Register
from ge_export.ir.gates import MAX_QUBITS

_DUTIES = {
    "ApplyToZero": "allocate the registers, call {} once and reset them",
    "Main": "allocate the registers, load them with X, call {} once and return MResetEachZ of them",
}
_PUBLIC_DUTY = "allocate the work qubits and call {} once, with its registers in order"


class Wrapper:
    """An operation that calls `circuit`, whose parameters are `registers`."""

    def __init__(self, operation: Statement, circuit: str, registers: Sequence[Qubit | Register]) -> None:
        assert isinstance(operation.head, Define)
        self._name = operation.head.name
        self._circuit = circuit
        self._line = operation.line
        body, parameters = operation.body, operation.head.parameters
        calls = (
            at for at, each in enumerate(body) if isinstance(each.head, Invoke) and each.head.name == circuit
        )
        if (at := next(calls, None)) is None or (parameters and self._name in _DUTIES):
            raise self._misbehaves(self._line)
        call, self._call_line = body[at].head, body[at].line
        assert isinstance(call, Invoke)
        is_plain = not call.inverse and not call.control_arrays
        if not is_plain or not len(call.arguments) == len(set(call.arguments)) == len(registers):
            raise self._misbehaves(self._call_line)
        self._registers = dict(zip(call.arguments, registers, strict=True))
        missing = dict(self._registers)
        for name, kind, _ in parameters:
            if kind != {Qubit: "qubit", Register: "register"}.get(type(missing.pop(name, None))):
                raise self._misbehaves(self._call_line)
        self.allocated = [_name_of(register) for register in missing.values()]
        """The circuit's registers that are not among this operation's parameters."""
        self._before, self._after = list(body[:at]), body[at + 1 :]
        while self._before and isinstance(head := self._before[0].head, Declare):
            line, register = self._before.pop(0).line, missing.pop(head.name, None)
            if register is None or head.size != (register.size if isinstance(register, Register) else None):
                raise self._misbehaves(line)
        passed = [parameter.name for parameter in parameters]
        if missing or passed != [name for name in call.arguments if name in passed]:
            raise self._misbehaves(self._call_line)

    def check_allocates(self, work: Sequence[str]) -> None:
        if self.allocated != list(work):
            raise self._misbehaves(self._call_line)

    def check_only_calls(self) -> None:
        after = list(self._after)
        if self._name == "ApplyToZero" and after and isinstance(reset := after[0].head, Reset):
            self._parts(reset.qubits, after.pop(0).line)
        for statement in (*self._before, *after):
            raise self._misbehaves(statement.line)

    def loaded(self, registers: Registers) -> list[int]:
        """The qubits of the NOT gates before the call."""
        qubits: list[int] = []
        for statement in self._before:
            indices: Sequence[int]
            match statement.head, [inner.head for inner in statement.body]:
                case Invoke("X", (Term("index", (name, int(index))),), control_arrays=()), _:
                    indices = [index]
                case ForEach(variable, indices), [
                    Invoke("X", (Term("index", (name, index_name)),), control_arrays=())
                ] if index_name == variable != name:
                    pass
                case _:
                    raise self._misbehaves(statement.line)
            if not isinstance(register := self._registers.get(name), Register):
                raise self._misbehaves(statement.line)
            if max(indices) >= register.size:
                raise Fault(
                    f"an index lies outside {shown(name)}. Its indices are 0 to {register.size - 1}.",
                    statement.line,
                )
            first = registers.numbers(register).start
            check_limit(first + max(indices), MAX_QUBITS, "the number of a loaded qubit", statement.line)
            qubits += [first + index for index in indices]
        return qubits

    def measured(self, registers: Registers, work: Container[str]) -> tuple[int, ...]:
        """The qubits that Main returns. Main must reset every register but those in `work`."""
        line = self._after[0].line if self._after else self._line
        match [statement.head for statement in self._after]:
            case [Return(Term("call", (function, qubits)))]:
                reset = []
            case [Let(kept, Term("call", (function, qubits))), Reset(others), Return(result)] if (
                kept == result and kept not in self._registers
            ):
                reset = self._parts(others, line)
            case _:
                raise self._misbehaves(line)
        parts = self._parts(qubits, line)
        if function not in ("MResetEachZ", "MeasureEachZ") or len(set(parts)) < len(parts):
            raise self._misbehaves(line)  # A qubit that was reset would be measured as zero.
        released = {*reset, *(parts if function == "MResetEachZ" else ())}
        for name, register in self._registers.items():
            if register not in released and _name_of(register) not in work:
                raise Fault(
                    f"Main does not reset {shown(name)}, and Q# fails on releasing qubits that are not zero. "
                    "Measure with MResetEachZ, and give the other registers to ResetAll.",
                    line,
                )
        spans = [registers.numbers(part) for part in parts]
        check_limit(sum(map(len, spans)), limits.MEASUREMENTS, "the number of measurements", line)
        return tuple(qubit for span in spans for qubit in span)

    def _parts(self, qubits: Expression, line: int) -> list[Qubit | Register]:
        match qubits:
            case Term("+", (left, right)):
                return self._parts(left, line) + self._parts(right, line)
            case Term("array", (name,)) if isinstance(self._registers.get(name), Qubit):
                return [self._registers[name]]
            case str() if isinstance(self._registers.get(qubits), Register):
                return [self._registers[qubits]]
        raise self._misbehaves(line)

    def _misbehaves(self, line: int) -> Fault:
        duty = _DUTIES.get(self._name, _PUBLIC_DUTY).format(self._circuit)
        return Fault(f"{self._name} does something else here. It may only {duty}.", line)


def _name_of(register: Qubit | Register) -> str:
    return register.name if isinstance(register, Register) else register.register


def declared_counts(estimate: Statement) -> dict[str, int]:
    match estimate.head, [statement.head for statement in estimate.body]:
        case Define(parameters=()), [
            Invoke(
                "AccountForEstimates",
                (Term("array", calls), Term("call", ("PSSPCLayout",)), Term("array", ())),
                inverse=False,
                control_arrays=(),
            )
        ]:
            counts = {}
            for call in calls:
                match call:
                    case Term("call", (str(name), int(count))) if name in COUNTS:
                        counts[name] = count
            if len(counts) == len(calls):
                return counts
    raise Fault(
        "Estimate does something else. It may only call AccountForEstimates([...], PSSPCLayout(), []) "
        f"with numbers for {', '.join(COUNTS)}.",
        estimate.line,
    )
