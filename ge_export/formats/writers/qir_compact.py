"""QIR with loops and functions, in the adaptive profile."""

from collections.abc import Iterator
from functools import reduce

from ge_export.formats.writers.document import Document, joined, text_document
from ge_export.formats.writers.names import Names, identifier
from ge_export.formats.writers.program import Program, one_line
from ge_export.formats.writers.qir import Module
from ge_export.formats.writers.source import BlockPrinter
from ge_export.ir import Block, Call, Circuit, Gate, GateKind, If, Int, Loop, Qubit, Routine
from ge_export.ir.expr import Atom
from ge_export.ir.placing import without_tapes

_INSTRUCTIONS = {"mul": "mul", "div": "sdiv", "mod": "srem", "shift": "shl"}


def compact_qir(program: Program, typed: bool) -> Document:
    module = Module(program, typed, compact=True)
    printer = _QirPrinter(program.circuit, module)
    body = joined(printer.block(without_tapes(program.circuit)))
    functions = printer.both_directions(printer.define)
    return text_document(module.head() + module.loading() + body + module.tail(["", *functions.splitlines()]))


class _QirPrinter(BlockPrinter):
    """QIR has no registers, so a function takes only integers: for a gadget, the numbers of its qubits.

    Every name has a dot, which keeps it apart from the names in `Module` and from those of libraries.
    """

    def __init__(self, circuit: Circuit, module: Module) -> None:
        super().__init__(circuit, Names(()))
        self._module = module
        self._gates = module.gates(str)
        self._starts = {name: span.start for name, span in circuit.positions().items()}
        self._serial = 0
        self._variables: dict[str, str] = {}
        self._values: dict[str, str] = {}
        """The name of each instruction's result, for the instructions that dominate the current line."""
        self._waiting: list[str] = []
        """Instructions that must be printed before the next line."""

    def define(self, routine: Routine, inverse: bool) -> Iterator[str]:
        self._serial, self._values = 0, {}
        self._variables = {name: self._fresh(name) for name in routine.parameters}
        if summary := one_line(routine.summary):
            yield f"; The inverse of: {summary}" if inverse else f"; {summary}"
        parameters = ", ".join(f"i64 {value}" for value in self._variables.values())
        yield from [f"define void {self._callee(routine, inverse)}({parameters}) {{", "entry:"]
        yield from self.block(routine.inverse_body if inverse else routine.body)
        yield from ["  ret void", "}"]

    def gate(self, gate: Gate) -> list[str]:
        self._module.kinds.add(gate.kind)
        if gate.kind is GateKind.CZ_IF:
            operands = [self._next_serial(), *map(self._pointer, gate.qubits[1:])]
        else:
            operands = list(map(self._pointer, gate.qubits))
        return self._after_waiting(self._gates[gate.kind].format(*operands))

    def call(self, call: Call) -> list[str]:
        is_gadget = call.routine in self.gadgets
        values = map(self._number, self.gadgets.qubits(call)) if is_gadget else call.arguments
        arguments = ", ".join(f"i64 {self._integer(value)}" for value in values)
        callee = self._callee(self.gadgets.printed(call.routine), call.inverse)
        return self._after_waiting(f"  call void {callee}({arguments})")

    def loop(self, loop: Loop) -> Iterator[str]:
        ends = (loop.stop - 1, loop.start) if loop.reverse else (loop.start, loop.stop)
        first, bound = map(self._integer, ends)
        counter, n = self._fresh(loop.variable), self._next_serial()
        # The phi must name the blocks that lead to it, so each of the two gets a label of its own.
        yield from self._after_waiting(f"  br label %before.{n}", f"before.{n}:", f"  br label %loop.{n}")
        yield f"loop.{n}:"
        yield f"  {counter} = phi i64 [ {first}, %before.{n} ], [ %next.{n}, %step.{n} ]"
        yield f"  %more.{n} = icmp {'sge' if loop.reverse else 'slt'} i64 {counter}, {bound}"
        yield f"  br i1 %more.{n}, label %body.{n}, label %done.{n}"
        yield from self._branch(f"body.{n}", loop.body, f"step.{n}", {loop.variable: counter})
        yield f"step.{n}:"
        yield f"  %next.{n} = add i64 {counter}, {-1 if loop.reverse else 1}"
        yield from [f"  br label %loop.{n}", f"done.{n}:"]

    def choice(self, choice: If) -> Iterator[str]:
        holds, n = self._value(f"icmp ne i64 {self._integer(choice.condition)}, 0"), self._next_serial()
        otherwise = f"else.{n}" if choice.otherwise else f"done.{n}"
        yield from self._after_waiting(f"  br i1 {holds}, label %then.{n}, label %{otherwise}")
        yield from self._branch(f"then.{n}", choice.body, f"done.{n}", {})
        if choice.otherwise:
            yield from self._branch(otherwise, choice.otherwise, f"done.{n}", {})
        yield f"done.{n}:"

    def _branch(self, label: str, body: Block, following: str, bound: dict[str, str]) -> list[str]:
        """Lines that may not run, so that what they compute cannot be used after them."""
        outer = self._variables, self._values
        self._variables, self._values = self._variables | bound, dict(self._values)
        lines = [f"{label}:", *self.block(body), f"  br label %{following}"]
        self._variables, self._values = outer
        return lines

    def _callee(self, routine: Routine, inverse: bool) -> str:
        self.names.get((routine, inverse), "called")
        return f"@{self.names.get(routine, routine.name)}.{'adj' if inverse else 'body'}"

    def _number(self, qubit: Qubit) -> Int:
        return qubit.index + self._starts.get(qubit.register, 0)  # A gadget's parameters are in no register.

    def _pointer(self, qubit: Qubit) -> str:
        number, kind = self._number(qubit), self._module.qubit_type
        if isinstance(number, int):
            return self._module.constant_qubit(number)
        return f"{kind} {self._value(f'inttoptr i64 {self._integer(number)} to {kind}')}"

    def _integer(self, value: Int) -> str:
        if isinstance(value, int):
            return str(value)
        terms = [
            self._atom(atom) if weight == 1 else self._value(f"mul i64 {self._atom(atom)}, {weight}")
            for atom, weight in value.terms
        ]
        terms += [str(value.constant)] if value.constant else []
        return reduce(lambda total, term: self._value(f"add i64 {total}, {term}"), terms)

    def _atom(self, atom: Atom) -> str:
        if isinstance(atom, str):
            return self._variables[atom]
        left, right = self._integer(atom.left), self._integer(atom.right)
        if atom.operator in _INSTRUCTIONS:
            return self._value(f"{_INSTRUCTIONS[atom.operator]} i64 {left}, {right}")
        is_less = self._value(f"icmp slt i64 {left}, {right}")
        if atom.operator == "less":
            return self._value(f"zext i1 {is_less} to i64")
        if_less, otherwise = {"min": (left, right), "max": (right, left)}[atom.operator]
        return self._value(f"select i1 {is_less}, i64 {if_less}, i64 {otherwise}")

    def _value(self, instruction: str) -> str:
        if instruction not in self._values:
            self._values[instruction] = f"%.{self._next_serial()}"
            self._waiting.append(f"  {self._values[instruction]} = {instruction}")
        return self._values[instruction]

    def _after_waiting(self, *lines: str) -> list[str]:
        waiting, self._waiting = self._waiting, []
        return [*waiting, *lines]

    def _fresh(self, name: str) -> str:
        return f"%{identifier(name)}.{self._next_serial()}"

    def _next_serial(self) -> str:
        self._serial += 1
        return str(self._serial)
