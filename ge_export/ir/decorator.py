"""The decorator that turns a Python function into a routine."""

import functools
import inspect
from collections.abc import Callable, Hashable
from typing import Any, ParamSpec

from ge_export.errors import InputError, shown
from ge_export.ir.builder import Builder
from ge_export.ir.expr import Expr, Int, as_expression
from ge_export.ir.nodes import Routine
from ge_export.ir.qubits import Loan, Qubit

P = ParamSpec("P")


def routine(
    name: str | None = None, *, stage: str | None = None
) -> Callable[[Callable[P, None]], Callable[P, None]]:
    """Turn a function that adds gates into one that adds a call of a shared routine.

    Positional arguments after the builder, integers or qubits, become the routine's parameters, and so do
    keyword arguments that hold a variable or an ancilla. All others, such as `self` before the builder, are
    fixed when it is built and must be hashable. One routine is built for each choice of them and of the
    qubits' registers. `name` may hold keyword arguments in braces. The first line of the docstring becomes
    the routine's summary, and `stage` makes it one step of a trace or drawing.

    >>> from ge_export.ir import Builder, Qubit, kept, routine, updated
    >>> @routine()
    ... def add_row(b, source, target, length):
    ...     b.declare(kept(source, length), updated(target, length))
    ...     with b.loop("k", 0, length) as k:
    ...         b.cx(source + k, target + k)
    >>> b = Builder()
    >>> add_row(b, Qubit("rows", 0), Qubit("rows", 3), 3)
    >>> ge.run(b.circuit(rows=6), [[1, 0, 1, 1, 1, 0]]).tolist()
    [[1, 0, 1, 0, 1, 1]]
    """
    if not (name is None or isinstance(name, str)):
        raise InputError(f"a routine's name is {shown(name)}, but must be a string. Write @routine().")

    def decorate(function: Callable[P, None]) -> Callable[P, None]:
        positional = [
            parameter.name
            for parameter in inspect.signature(function).parameters.values()
            if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD)
        ]
        summary = (inspect.getdoc(function) or "").partition("\n")[0]
        title = name or function.__name__.strip("_")
        source = f"{function.__module__}.{function.__qualname__}"
        write: Callable[..., None] = function
        being_built: set[Hashable] = set()

        @functools.wraps(function)
        def call(*args: Any, **keywords: Any) -> None:
            split = next((at + 1 for at, value in enumerate(args) if isinstance(value, Builder)), None)
            if split is None:
                raise InputError(f"routine {title} is given no Builder among its positional arguments.")
            builder: Builder = args[split - 1]
            passed = {key: value for key, value in sorted(keywords.items()) if _varies(value)}
            fixed = {key: value for key, value in keywords.items() if key not in passed}
            values: list[Int | Qubit] = [
                value if isinstance(value, Qubit) else as_expression(value, f"an argument of routine {title}")
                for value in (*args[split:], *passed.values())
            ]
            registers = tuple(value.register if isinstance(value, Qubit) else None for value in values)
            key = (function, args[: split - 1], registers, tuple(passed), tuple(sorted(fixed.items())))
            if not _is_hashable(key):
                raise InputError(
                    f"routine {title} is given {shown((*args[: split - 1], *fixed.values()))} to be fixed "
                    "when it is built. These must be hashable: give a tuple in place of a list."
                )

            def blank() -> Routine:
                names = [
                    positional[at] if at < len(positional) else f"argument_{at}"
                    for at in range(split, len(args))
                ]
                return Routine(title.format(**keywords), (*names, *passed), (), summary, stage, source=source)

            def emit(*parameters: Expr) -> None:
                if (builder, key) in being_built:
                    raise InputError(
                        f"routine {title} calls itself. Give each level of a recursion a keyword argument "
                        "of its own, such as levels=levels - 1."
                    )
                symbols = [
                    Qubit(register, parameter, Loan(parameter, None)) if register else parameter
                    for register, parameter in zip(registers, parameters, strict=True)
                ]
                by_position, by_name = symbols[: len(args) - split], symbols[len(args) - split :]
                being_built.add((builder, key))
                try:
                    write(*args[:split], *by_position, **dict(zip(passed, by_name, strict=True)), **fixed)
                finally:
                    being_built.remove((builder, key))

            builder._call_routine(key, blank, values, emit)

        return call

    return decorate


def _varies(value: object) -> bool:
    """Whether a keyword argument can differ from call to call of one routine."""
    if isinstance(value, Qubit):
        return value.loan is not None or isinstance(value.index, Expr)
    return isinstance(value, Expr)


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
