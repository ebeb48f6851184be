"""What a builder knows about the circuit or routine that it is writing."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from ge_export.errors import InputError
from ge_export.ir.ancillas import Stack
from ge_export.ir.circuit import Circuit
from ge_export.ir.effects import Effects
from ge_export.ir.expr import Int, Variable, variables_in
from ge_export.ir.nodes import Loop, Operation, Routine
from ge_export.ir.qubits import WORK, Operand, Qubit, unused_name


@dataclass
class Library:
    """What a builder shares with its forks."""

    routines: dict[Hashable, tuple[Routine, int]] = field(default_factory=dict)
    """The routines built so far, each with the number of ancillas that it needs."""
    named_work: str | None = None
    """Where a qubit of `work` was first used that did not come from `ancilla`."""
    controlled: dict[Circuit, Circuit] = field(default_factory=dict)
    """The controlled version of each circuit that was placed under a control."""
    effects: Effects = field(default_factory=lambda: Effects(thorough=True))


@dataclass
class Scope:
    """The state of one circuit's or routine's body while it is written."""

    routine: str | None = None
    """The routine's name, or None in the circuit's own body."""
    variables: dict[str, Variable] = field(default_factory=dict)
    ancillas: Stack = field(default_factory=Stack)
    signature: list[Operand] = field(default_factory=list)
    operation: Operation | None = None
    sure_to_run: bool = True
    """False in a branch, loop or routine that may never run, where a faulty gate is not refused at once."""
    trusts_ands: bool = False
    """See `Builder.trust_ands`."""
    loops: tuple[Loop, ...] = ()
    """The loops that are open, from the outside in, without their bodies."""

    @property
    def place(self) -> str:
        return "the circuit" if self.routine is None else f"routine {self.routine}"

    def refusal(self, problem: str) -> InputError:
        return InputError(f"in {self.place}: {problem}")

    @contextmanager
    def new_variable(self, wanted: str) -> Iterator[Variable]:
        made = Variable(unused_name(wanted, self.variables))
        self.variables[made] = made
        try:
            yield made
        finally:
            made.in_scope = False
            del self.variables[made]

    @contextmanager
    def nested(self, sure_to_run: bool, *loops: Loop) -> Iterator[None]:
        outer = self.sure_to_run, self.loops
        self.sure_to_run, self.loops = self.sure_to_run and sure_to_run, self.loops + loops
        try:
            yield
        finally:
            self.sure_to_run, self.loops = outer

    def check_variables(self, value: Int) -> None:
        for name in variables_in(value):
            known = self.variables.get(name)
            if known is not name and (known is None or isinstance(name, Variable)):
                raise self.refusal(
                    f"the variable {name} in '{value}' belongs to a loop that has ended or to another "
                    "routine. Use it inside its loop, and pass it to a routine as an argument."
                )

    def check_qubit(self, qubit: Qubit, library: Library) -> None:
        index = qubit.index
        if not isinstance(index, int):
            # Most indices are one variable of this scope plus a constant.
            atom = index.terms[0][0] if len(index.terms) == 1 else None
            if not isinstance(atom, str) or self.variables.get(atom) is not atom:
                self.check_variables(index)
        if qubit.loan is None:
            if qubit.register == WORK and library.named_work is None:
                library.named_work = f"{self.place} uses {qubit}"
        elif qubit.loan.released:
            raise self.refusal(f"the ancilla {qubit} is used after its `with b.ancilla` block has ended.")
