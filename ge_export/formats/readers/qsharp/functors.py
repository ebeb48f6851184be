"""Checks that an operation is inverted or controlled only if it says that it can be."""

from collections.abc import Iterator, Mapping, Sequence

from ge_export.formats.readers.source.syntax import (
    Conjugate,
    Define,
    Invoke,
    Measure,
    Reset,
    Specialisation,
    Statement,
    When,
)

_ADJ, _CTL = frozenset(["Adj"]), frozenset(["Ctl"])


def functors_of(operation: Statement) -> frozenset[str]:
    """The functors named after `is`, and the functors that a specialisation implies."""
    assert isinstance(operation.head, Define)
    kinds = " ".join(each.head.kind for each in operation.body if isinstance(each.head, Specialisation))
    implied = {functor for functor, word in (("Adj", "adjoint"), ("Ctl", "controlled")) if word in kinds}
    return operation.head.functors | implied


def missing_functors(operation: Statement, functors: Mapping[str, frozenset[str]]) -> Iterator[str]:
    """`functors` covers every operation that is not a gate."""
    needed = functors_of(operation)
    given = {each.head.kind: each for each in operation.body if isinstance(each.head, Specialisation)}
    # The compiler derives from the body whatever is not written out.
    if "adjoint" in given and getattr(given["adjoint"].head, "generator", None) in (None, "self"):
        needed -= _ADJ
    if "controlled" in given and given["controlled"].body != ():
        needed -= _CTL
    yield from _check(given["body"].body if "body" in given else operation.body, needed, functors)
    for kind in given.keys() - {"body"}:
        yield from _check(given[kind].body, frozenset(), functors)


def _check(
    statements: Sequence[Statement], needed: frozenset[str], functors: Mapping[str, frozenset[str]]
) -> Iterator[str]:
    for statement in statements:
        head = statement.head
        if isinstance(head, Invoke) and head.name in functors:
            wanted = needed.union(_ADJ if head.inverse else (), _CTL if head.control_arrays else ())
            for functor in sorted(wanted - functors[head.name]):
                yield f"line {statement.line}: {head.name} is used as {functor}, but is not declared so"
        elif needed and (isinstance(head, Measure | Reset) or (isinstance(head, When) and head.measurement)):
            yield f"line {statement.line}: a measurement or reset cannot be {' + '.join(sorted(needed))}"
        if statement.body or statement.second:
            yield from _check(statement.body, _ADJ if isinstance(head, Conjugate) else needed, functors)
            yield from _check(statement.second, needed, functors)
