"""Blocks and routines as Q# statements and operations."""

import textwrap
from collections.abc import Iterator, Sequence

from ge_export.formats.writers.measuring import Irreversible
from ge_export.formats.writers.names import QSHARP_RESERVED, Names, identifier
from ge_export.formats.writers.program import one_line
from ge_export.formats.writers.source import SourcePrinter, indented
from ge_export.formats.writers.spelling import templates
from ge_export.ir import Circuit, GateKind, Loop, Qubit, Routine, Within

DEFAULT_NAME = "Eliminate"
WITH_WORK = "WithWork"
"""Only the operation that holds the circuit has a name with this ending, so that readers can find it."""
FOR_ESTIMATE = "ForEstimate"
"""The ending of the operations that only the estimator may run."""


class QSharpPrinter(SourcePrinter):
    if_head = "if {}"
    functions = {  # noqa: RUF012
        "min": "MinI({}, {})",
        "max": "MaxI({}, {})",
        "less": "({} < {} ? 1 | 0)",
        "shift": "({} <<< {})",
    }

    def __init__(self, circuit: Circuit, name: str | None) -> None:
        names = Names(QSHARP_RESERVED)
        self.operation = names.get("operation", operation_name(name))
        self.operation_with_work = names.get("operation with work", self.operation + WITH_WORK)
        super().__init__(circuit, names)
        self.gates = _gates(names.outcome())
        self._singles = {each.name for each in circuit.registers if (each.name, each.size) == ("ok", 1)}
        self.lacks_adjoint = Irreversible(circuit, skip_undo=lambda _: True)
        self._may_measure = Irreversible(circuit, skip_undo=lambda _: False)

    def is_single(self, name: str) -> bool:
        """The flag is passed as a qubit, not as an array."""
        return name in self._singles

    def parameter(self, name: str) -> str:
        return f"{self.names.register(name)} : Qubit{'' if self.is_single(name) else '[]'}"

    def define(self, routine: Routine) -> Iterator[str]:
        if routine in self.gadgets:
            parameters = [f"{self.variable(name)} : Qubit" for name in routine.parameters]
        else:
            parameters = [*map(self.parameter, self.registers_of(routine))]
            parameters += [f"{self.variable(name)} : Int" for name in routine.parameters]
        yield from doc_comment(routine.summary)
        head = signature(self.callee(routine, False), parameters, not self.lacks_adjoint(routine.body))
        if routine.undo is None:
            yield from self.braces(head, routine.body)
            return
        # A measurement cannot be controlled, so both controlled forms come from the body.
        forms = [*self.braces("body ...", routine.body), *self.braces("adjoint ...", routine.undo)]
        if not self.lacks_adjoint(routine.body):
            forms += ["controlled distribute;", "controlled adjoint invert;"]
        yield from [head + " {", *indented(forms), "}"]

    def qubit(self, qubit: Qubit) -> str:
        return self.names.register(qubit.register) if self.is_single(qubit.register) else super().qubit(qubit)

    def variable(self, name: str) -> str:
        title = _pascal(name)
        return self.names.get(("variable", name), title[:1].lower() + title[1:])

    def callee(self, routine: Routine, inverse: bool) -> str:
        name = self.names.get(routine, _unmarked(_pascal(routine.name)))
        return f"Adjoint {name}" if inverse else name

    def loop_head(self, name: str, bounds: Sequence[str]) -> str:
        return f"for {name} in {'..'.join(bounds)}"

    def loop(self, loop: Loop) -> Iterator[str]:
        """A loop over the levels of a tree names its power of two once."""
        opening, *rest = super().loop(loop)
        power = f"(1 <<< {self.variable(loop.variable)})"
        yield opening
        if any(power in line for line in rest):
            name = self.names.get(("power", loop.variable), f"twoToThe{_pascal(loop.variable)}")
            yield f"    let {name} = {power[1:-1]};"
            rest = [line.replace(power, name) for line in rest]
        yield from rest

    def within(self, node: Within) -> Iterator[str]:
        if self._may_measure(node.compute):
            # Q# never controls a `within` block. With the control off, it would then measure qubits that
            # the skipped gates around it have not turned into an AND.
            yield from super().within(node)
        else:
            yield from list(self.braces("within", node.compute))[:-1]
            yield from self.braces("} apply", node.action)


def operation_name(name: str | None) -> str:
    """The name that the user gave, or the nearest that Q# allows."""
    return Names(QSHARP_RESERVED).get("operation", _unmarked(identifier(name or DEFAULT_NAME)))


def signature(name: str, parameters: Sequence[str], reversible: bool) -> str:
    return f"operation {name}({', '.join(parameters)}) : Unit{' is Adj + Ctl' if reversible else ''}"


def doc_comment(*paragraphs: str) -> list[str]:
    return [f"/// {one_line(line)}" for text in paragraphs for line in textwrap.wrap(one_line(text), 106)]


def _gates(outcome: str) -> dict[GateKind, str]:
    def native(kind: GateKind, operands: Sequence[str]) -> str | None:
        return kind.info.qsharp and f"{kind.info.qsharp}({', '.join(operands)});"

    special = {
        GateKind.CSWAP: "Controlled SWAP([{0}], ({1}, {2}));",
        GateKind.MEASURE: f"let {outcome} = M({{0}});",
        GateKind.CZ_IF: f"if {outcome} == One " + "{{ CZ({1}, {2}); }}",
    }
    return templates(native, special)


def _pascal(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in name.split("_"))


def _unmarked(name: str) -> str:
    return name + "_" if name.endswith((WITH_WORK, FOR_ESTIMATE)) else name
