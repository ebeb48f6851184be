"""Checks a definition where it stands, so that a fault shows even if it is never called."""

from collections.abc import Callable, Iterator, Sequence

from ge_export.errors import shown
from ge_export.formats.readers.faults import Fault
from ge_export.formats.readers.gates.library import BARRIER, Standard
from ge_export.formats.readers.source.scope import Definition, Number, Scope
from ge_export.formats.readers.source.syntax import (
    Conjugate,
    Declare,
    Expression,
    For,
    Head,
    Invoke,
    Let,
    Measure,
    Reset,
    Specialisation,
    Statement,
    Term,
    When,
)
from ge_export.formats.readers.source.values import is_built_in

_LOCAL = Number(0)  # Stands for any local name: only that it exists matters here.


class DefinitionCheck:
    """`callee` finds what a statement calls, and `functions` are the language's own integer functions."""

    def __init__(
        self, callee: Callable[[Invoke, Scope], Standard | Definition], functions: Sequence[str]
    ) -> None:
        self._callee = callee
        self._functions = functions

    def check(self, definition: Definition, outer: Scope) -> None:
        scope = Scope(outer)
        for parameter in definition.head.parameters:
            if parameter.size is not None:
                self._check_names([parameter.size], outer)
            scope.bind(parameter.name, _LOCAL, may_hide=True)
        self._block(definition.body, scope, definition.head.is_gate)

    def _block(self, statements: Sequence[Statement], scope: Scope, in_gate: bool) -> None:
        checked: set[int] = set()  # Long routines repeat their statements.
        for statement in statements:
            if id(head := statement.head) in checked and isinstance(head, Invoke):
                continue
            checked.add(id(head))
            try:
                local = self._head(head, scope, in_gate)
            except Fault as fault:
                raise fault.at(statement.line) from None
            for part in filter(None, (statement.body, statement.second)):
                inner = Scope(scope)
                if local:
                    inner.bind(local, _LOCAL, may_hide=True)
                self._block(part, inner, in_gate)

    def _head(self, head: Head, scope: Scope, in_gate: bool) -> str | None:
        """Returns the name that the statement declares for its own block, if any."""
        if in_gate and not (isinstance(head, For) or (isinstance(head, Invoke) and head.as_gate)):
            raise Fault("this statement is not allowed in a gate. Supported there: gates and loops of them.")
        match head:
            case Invoke():
                check_arity(head, self._callee(head, scope))
                self._check_names([*head.arguments, *head.angles, *head.control_arrays], scope)
            case For(variable, first, step, last):
                self._check_names([first, step, last], scope)
                return variable
            case When(condition, measurement):
                self._check_names([measurement.qubits if measurement else condition], scope)
            case Let(name, value) | Measure(value, str(name), True):
                self._check_names([value], scope)
                scope.replace(name, _LOCAL)
            case Declare(name, size, False):
                self._check_names([size or 0], scope)
                scope.replace(name, _LOCAL)
            case Measure(qubits, bits):
                self._check_names([qubits, bits], scope)
            case Reset(qubits):
                self._check_names([qubits], scope)
            case Specialisation(controls=controls):
                return controls
            case Conjugate():
                pass
            case _:
                raise misplaced()
        return None

    def _check_names(self, expressions: Sequence[Expression], scope: Scope) -> None:
        for name in names_in(expressions):
            if scope.find(name) is None and name not in self._functions and not is_built_in(name):
                raise Fault(
                    f"{shown(name)} is no qubit, register or integer here. Declare it first, or pass it in."
                )


def names_in(expressions: Sequence[Expression]) -> Iterator[str]:
    for expression in expressions:
        if isinstance(expression, str):
            yield expression
        elif isinstance(expression, Term):
            yield from names_in(expression.operands)


def check_arity(head: Invoke, callee: Standard | Definition) -> None:
    if isinstance(callee, Standard):
        angles, others = callee.angles, callee.qubits
    else:
        angles = sum(parameter.kind == "angle" for parameter in callee.head.parameters)
        others = len(callee.head.parameters) - angles
    if len(head.angles) != angles:
        raise Fault(f"{shown(head.name)} is given {len(head.angles)} angles. It takes {angles}.")
    if len(head.arguments) != (wanted := len(head.controls) + others) and callee is not BARRIER:
        raise Fault(f"{shown(head.name)} is given {len(head.arguments)} arguments. It takes {wanted}.")


def misplaced() -> Fault:
    return Fault(
        "this statement is not supported inside a block. "
        "Supported: gates, calls, for, if, constants, measurements and resets."
    )
