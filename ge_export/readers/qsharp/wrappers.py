"""Checks that the operations around the circuit only allocate, load, call and measure."""

from collections.abc import Sequence

import numpy as np

from ge_export.errors import shown
from ge_export.ir import Block, GateKind, Qubit, Register
from ge_export.ir.gates import MAX_QUBITS
from ge_export.readers import limits
from ge_export.readers.faults import Fault, check_limit
from ge_export.readers.qsharp.statements import MEASUREMENTS, ForEach
from ge_export.readers.registers import Registers
from ge_export.readers.syntax import Declare, Define, Expression, Invoke, Return, Run, Statement, Term

CIRCUIT = "EliminateWithWork"
WRAPPERS = ("Eliminate", "ApplyToZero", "Main", "Estimate")

_DUTIES = {
    "Eliminate": f"allocate the work qubits and call {CIRCUIT} once, with its registers in order",
    "ApplyToZero": f"allocate the registers and call {CIRCUIT} once",
    "Main": f"allocate the registers, load them with X, call {CIRCUIT} once and return MResetEachZ of them",
}


class Wrapper:
    """`registers` are the circuit's parameters. `visible` counts those before the work qubits."""

    def __init__(
        self, operation: Statement, registers: Sequence[Qubit | Register], visible: int | None
    ) -> None:
        assert isinstance(operation.head, Define)
        self._name = operation.head.name
        self._line = operation.line
        body, parameters = operation.body, operation.head.parameters
        calls = (
            at for at, each in enumerate(body) if isinstance(each.head, Invoke) and each.head.name == CIRCUIT
        )
        if (at := next(calls, None)) is None or (parameters and self._name != "Eliminate"):
            raise self._misbehaves(self._line)
        call = body[at].head
        assert isinstance(call, Invoke)
        if (
            call.inverse
            or call.controls
            or not len(call.arguments) == len(set(call.arguments)) == len(registers)
        ):
            raise self._misbehaves(body[at].line)
        self._registers = dict(zip(call.arguments, registers, strict=True))
        missing = dict(self._registers)
        for name, kind, _ in parameters:
            if kind != {Qubit: "qubit", Register: "register"}.get(type(missing.pop(name, None))):
                raise self._misbehaves(body[at].line)
        self._before, self._after = list(body[:at]), body[at + 1 :]
        while self._before and isinstance(head := self._before[0].head, Declare):
            line, register = self._before.pop(0).line, missing.pop(head.name, None)
            if register is None or head.size != (register.size if isinstance(register, Register) else None):
                raise self._misbehaves(line)
        passed = [parameter.name for parameter in parameters]
        in_order = [name for name in call.arguments if name in set(passed)]
        expected = list(call.arguments[:visible]) if visible and self._name == "Eliminate" else in_order
        if missing or passed != expected:
            raise self._misbehaves(body[at].line)

    def check_only_calls(self) -> None:
        for statement in (*self._before, *self._after):
            raise self._misbehaves(statement.line)

    def loading(self, registers: Registers) -> Block:
        """The NOT gates before the call."""
        run = Run()
        for statement in self._before:
            indices: Sequence[int]
            match statement.head, [inner.head for inner in statement.body]:
                case Invoke("X", (Term("index", (name, int(index))),), controls=()), _:
                    indices = [index]
                case ForEach(variable, indices), [
                    Invoke("X", (Term("index", (name, index_name)),), controls=())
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
            span = registers.numbers(register)
            check_limit(span.start + max(indices), MAX_QUBITS, "the number of a loaded qubit", statement.line)
            rows = np.full((len(indices), 4), GateKind.X, np.int32)
            rows[:, 1:] = span.start + np.array(indices)[:, None]
            run.store.append(rows)
        return registers.nodes(run.store)

    def measured(self, registers: Registers) -> tuple[int, ...]:
        match [statement.head for statement in self._after]:
            case [Return(Term("call", (name, qubits)))] if (
                name in MEASUREMENTS and name not in self._registers
            ):
                spans = [registers.numbers(part) for part in self._parts(qubits)]
                line = self._after[0].line
                check_limit(sum(map(len, spans)), limits.MEASUREMENTS, "the number of measurements", line)
                if len(set(spans)) == len(spans):  # A qubit that was reset would be measured as zero.
                    return tuple(qubit for span in spans for qubit in span)
        raise self._misbehaves(self._after[0].line if self._after else self._line)

    def _parts(self, qubits: Expression) -> list[Qubit | Register]:
        match qubits:
            case Term("+", (left, right)):
                return self._parts(left) + self._parts(right)
            case Term("array", (name,)) if isinstance(self._registers.get(name), Qubit):
                return [self._registers[name]]
            case str() if isinstance(self._registers.get(qubits), Register):
                return [self._registers[qubits]]
        raise self._misbehaves(self._after[0].line)

    def _misbehaves(self, line: int) -> Fault:
        return Fault(f"{self._name} does something else here. It may only {_DUTIES[self._name]}.", line)


def declared_counts(estimate: Statement) -> tuple[int, int]:
    match estimate.head, [statement.head for statement in estimate.body]:
        case Define(parameters=()), [
            Invoke(
                "AccountForEstimates",
                (
                    Term(
                        "array",
                        (
                            Term("call", ("AuxQubitCount", int(qubits))),
                            Term("call", ("CczCount", int(toffolis))),
                        ),
                    ),
                    Term("call", ("PSSPCLayout",)),
                    Term("array", ()),
                ),
                False,
                (),
            )
        ]:
            return qubits, toffolis
    raise Fault(
        "Estimate does something else. It may only call "
        "AccountForEstimates([AuxQubitCount(n), CczCount(t)], PSSPCLayout(), []).",
        estimate.line,
    )
