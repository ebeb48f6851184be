"""QIR as bitcode, built in memory by pyqir."""

import functools
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from ge_export.engine import count_gates
from ge_export.formats.writers.document import Document
from ge_export.formats.writers.measuring import unrolled_gates
from ge_export.formats.writers.program import Program
from ge_export.formats.writers.qir import MEASURE, READ_RESULT, Module, function_of
from ge_export.formats.writers.qir_compact import compact_qir
from ge_export.ir import GateKind

_BYTES_PER_CALL = 16
_MEMORY_PER_CALL = 320
_CALLS_PER_BRANCH = 5
"""A conditional gate is two calls, two jumps and two labels, which take as much room as this many calls."""


def compact_bitcode(program: Program) -> Document:
    import pyqir

    data = pyqir.Module.from_ir(
        pyqir.Context(), compact_qir(program, typed=False).text(), "ge_export"
    ).bitcode
    return Document(len(data), lambda: [data])


def flat_bitcode(program: Program) -> Document:
    counts = count_gates(program.circuit).gates
    calls = sum(count * (1 if kind.info.qir else len(kind.parts)) for kind, count in counts.items())
    calls += counts[GateKind.CZ_IF] * (_CALLS_PER_BRANCH - 1)

    def blocks() -> Iterator[bytes]:
        builder = _Builder(Module(program, typed=False))
        for gates in chain([program.preparation()], unrolled_gates(program.circuit)):
            for kind, *qubits in gates.tolist():
                builder.add(kind, qubits)
        yield builder.finish()

    return Document(4096 + calls * _BYTES_PER_CALL, blocks, memory=calls * _MEMORY_PER_CALL)


class _Builder:
    """Adds gates to a module. LLVM parses only the frame, since its builder is 60 times faster."""

    def __init__(self, frame: Module) -> None:
        import pyqir

        context = pyqir.Context()
        self._module = pyqir.Module.from_ir(context, frame.head() + frame.tail(), "ge_export")
        self._functions = {function.name: function for function in self._module.functions}
        self._native = {
            kind: (self._functions[name], kind.arity)
            for kind in GateKind
            if (name := function_of(kind)) in self._functions
        }
        _, gates, self._readout, _ = self._functions["main"].basic_blocks
        gates.instructions[-1].erase()  # The jump to the readout, which `finish` puts back.
        self._builder = pyqir.Builder(context)
        self._builder.insert_at_end(gates)
        self._qubit = functools.cache(functools.partial(pyqir.qubit, context))
        self._outcome = pyqir.result(context, frame.outcome)
        self._new_block = lambda: pyqir.BasicBlock(context, "", before=self._readout)

    def add(self, kind: Any, qubits: Sequence[int]) -> None:
        builder = self._builder
        if kind in self._native:
            function, arity = self._native[kind]
            builder.call(function, list(map(self._qubit, qubits[:arity])))
        elif kind == GateKind.MEASURE:
            builder.call(self._functions[MEASURE], [self._qubit(qubits[0]), self._outcome])
        elif kind == GateKind.CZ_IF:
            outcome: Any = builder.call(self._functions[READ_RESULT], [self._outcome])
            fix, following = self._new_block(), self._new_block()
            builder.condbr(outcome, fix, following)
            builder.insert_at_end(fix)
            self.add(GateKind.CZ, qubits[1:])
            builder.br(following)
            builder.insert_at_end(following)
        elif parts := GateKind(kind).info.made_of:
            for part, operands in parts:
                self.add(part, [qubits[at] for at in operands])
        else:
            raise NotImplementedError(f"the gate {GateKind(kind).name} has no spelling in QIR")

    def finish(self) -> bytes:
        self._builder.br(self._readout)
        return self._module.bitcode
