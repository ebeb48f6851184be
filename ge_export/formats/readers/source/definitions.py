"""Checks a definition where it stands, so that a fault shows even if the definition is never called."""

from collections.abc import Callable, Iterator, Sequence

from ge_export.formats.readers.faults import Fault, at_line
from ge_export.formats.readers.gates.library import Standard
from ge_export.formats.readers.source.scope import Definition, Scope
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
from ge_export.formats.readers.source.values import Evaluator

Callee = Callable[[Invoke, Scope], Standard | Definition]
"""Finds what a statement calls, and checks the number of its arguments."""


def check_definition(definition: Definition, evaluator: Evaluator, callee: Callee) -> None:
    """Only that a local name exists matters here, so each is bound to 0."""

    def check_block(statements: Sequence[Statement], outer: Scope, names: Sequence[str]) -> None:
        scope = Scope(outer)
        for name in names:
            scope.bind(name, 0, may_hide=True)
        for statement in statements:
            head = statement.head
            with at_line(statement.line):
                is_gate = isinstance(head, For) or (isinstance(head, Invoke) and head.as_gate)
                if definition.head.is_gate and not is_gate:
                    raise Fault("this is not allowed in a gate. Supported there: gates and loops of them.")
                if isinstance(head, Invoke):
                    callee(head, scope)
                used, declared = _uses_and_declares(head)
                evaluator.check_names(names_in(used), scope)
            for part in filter(None, (statement.body, statement.second)):
                check_block(part, scope, declared)
            if declared and not isinstance(head, For | Specialisation):
                scope.replace(declared[0], 0)

    parameters = definition.head.parameters
    evaluator.check_names(names_in([each.size or 0 for each in parameters]), evaluator.globals)
    check_block(definition.body, evaluator.globals, [each.name for each in parameters])


def _uses_and_declares(head: Head) -> tuple[Sequence[Expression], Sequence[str]]:
    match head:
        case Invoke():
            return (*head.arguments, *head.angles, *head.control_arrays), ()
        case For(variable, first, step, last):
            return (first, step, last), [variable]
        case When(condition, measurement):
            return [measurement.qubits if measurement else condition], ()
        case Let(name, value) | Measure(value, str(name), True) | Declare(name, value, False):
            return [value or 0], [name]
        case Measure() | Reset() | Conjugate():
            return [getattr(head, name, None) or 0 for name in ("qubits", "bits")], ()
        case Specialisation(controls=controls):
            return (), [controls] if controls else ()
    raise misplaced()


def names_in(expressions: Sequence[Expression]) -> Iterator[str]:
    for expression in expressions:
        if isinstance(expression, str):
            yield expression
        elif isinstance(expression, Term):
            yield from names_in(expression.operands)


def misplaced() -> Fault:
    return Fault(
        "this statement is not supported inside a block. "
        "Supported: gates, calls, for, if, constants, measurements and resets."
    )
