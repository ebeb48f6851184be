"""Writing circuits as ordinary Python."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, ParamSpec

from ge_export.errors import InputError
from ge_export.ir.expr import Expr, Int, variable
from ge_export.ir.gates import GateKind
from ge_export.ir.nodes import (
    Block,
    Call,
    Circuit,
    Gate,
    If,
    Loop,
    Node,
    Operation,
    Qubit,
    Register,
    Routine,
    Within,
    invert,
    routines,
    walk,
)

P = ParamSpec("P")


class Builder:
    """Collects the nodes of one circuit. A block that ends up empty leaves no node."""

    def __init__(self) -> None:
        self._nodes: list[Node] = []
        self._variables: list[str] = []
        self._routines: dict[Hashable, Routine] = {}
        self._operation: Operation | None = None
        self._compute: Block | None = None

    def circuit(self, **sizes: int) -> Circuit:
        """Finish, with these registers in this order. Empty registers are left out."""
        registers = tuple(Register(name, size) for name, size in sizes.items() if size)
        body = self.block()
        for block in (body, *(each.body for each in routines(body))):
            for gate in walk(block):
                for qubit in gate.qubits if isinstance(gate, Gate) else ():
                    if not sizes.get(qubit.register):
                        raise InputError(
                            f"a gate uses register {qubit.register!r}; the sizes given are {sizes}."
                        )
        return Circuit(registers, body)

    def block(self) -> Block:
        """The nodes added so far."""
        self.add()
        return tuple(self._nodes)

    def fork(self) -> Builder:
        """An empty builder that shares this one's routines."""
        other = Builder()
        other._routines = self._routines
        return other

    def x(self, target: Qubit) -> None:
        self.add(Gate(GateKind.X, (target,)))

    def cx(self, control: Qubit, target: Qubit) -> None:
        self.add(Gate(GateKind.CX, (control, target)))

    def ccx(self, first: Qubit, second: Qubit, target: Qubit) -> None:
        self.add(Gate(GateKind.CCX, (first, second, target)))

    def swap(self, first: Qubit, second: Qubit) -> None:
        self.add(Gate(GateKind.SWAP, (first, second)))

    def cswap(self, control: Qubit, first: Qubit, second: Qubit) -> None:
        self.add(Gate(GateKind.CSWAP, (control, first, second)))

    def add(self, *nodes: Node) -> None:
        if self._compute is not None:
            raise RuntimeError("`with within()` must be followed directly by `with apply()`")
        self._nodes.extend(nodes)

    @contextmanager
    def loop(self, name: str, start: Int, stop: Int, *, lag: int | None = None) -> Iterator[Int]:
        """Repeat the block for start <= variable < stop. See `Loop` for `lag`."""
        passes = stop - start
        if passes == 1:
            yield start
            return
        while name in self._variables:
            name += "_"
        self._variables.append(name)
        with self._collect() as body:
            yield variable(name)
        self._variables.pop()
        if body and (isinstance(passes, Expr) or passes > 0):
            self.add(Loop(name, start, stop, tuple(body), lag=lag))

    @contextmanager
    def when(self, condition: Int) -> Iterator[None]:
        """Run the block unless the condition is 0."""
        with self._collect() as body:
            yield
        if isinstance(condition, int):
            self.add(*(body if condition else ()))
        elif body:
            self.add(If(condition, tuple(body)))

    @contextmanager
    def inverted(self, really: bool = True) -> Iterator[None]:
        """Add the inverse of the block, or the block itself if not `really`."""
        with self._collect() as body:
            yield
        self.add(*(invert(tuple(body)) if really else body))

    @contextmanager
    def within(self) -> Iterator[None]:
        """A block that is undone after the `apply` block that follows it."""
        with self._collect() as body:
            yield
        self._compute = tuple(body)

    @contextmanager
    def apply(self) -> Iterator[None]:
        compute, self._compute = self._compute, None
        if compute is None:
            raise RuntimeError("`with apply()` must directly follow `with within()`")
        with self._collect() as action:
            yield
        self.add(*([Within(compute, tuple(action))] if compute and action else action))

    def mark_operation(self, kind: str, *spans: tuple[Qubit, int]) -> None:
        """Count the routine being built as one operation, which occupies these runs of qubits."""
        self._operation = Operation(kind, tuple(span for span in spans if span[1]))

    @contextmanager
    def _collect(self) -> Iterator[list[Node]]:
        self.add()
        outer, self._nodes = self._nodes, []
        try:
            yield self._nodes
        finally:
            self._nodes = outer

    def _define(self, key: Hashable, blank: Routine, emit: Callable[[], None]) -> Routine:
        outer = self._variables, self._operation
        self._variables, self._operation = list(blank.parameters), None
        with self._collect() as body:
            emit()
        self._routines[key] = replace(blank, body=tuple(body), operation=self._operation)
        self._variables, self._operation = outer
        return self._routines[key]


def routine(
    name: str | None = None, *, stage: str | None = None
) -> Callable[[Callable[P, None]], Callable[P, None]]:
    """Turn a function that adds gates into one that adds a call of a shared routine.

    Positional arguments after the builder, integers or qubits, become the routine's parameters. Arguments
    before the builder (such as `self`) and keyword-only ones are fixed when it is built, and must be
    hashable. One routine is built for each choice of them and of the qubits' registers. `name` may hold
    keyword arguments in braces. The first line of the docstring becomes the routine's summary.
    """

    def decorate(function: Callable[P, None]) -> Callable[P, None]:
        parameter_names = list(inspect.signature(function).parameters)
        summary = (inspect.getdoc(function) or "").partition("\n")[0]
        emit: Callable[..., None] = function

        @functools.wraps(function)
        def call(*args: Any, **fixed: Any) -> None:
            split = 1 + next(at for at, value in enumerate(args) if isinstance(value, Builder))
            builder, values = args[split - 1], args[split:]
            registers = tuple(value.register if isinstance(value, Qubit) else None for value in values)
            key = (function, args[: split - 1], registers, tuple(sorted(fixed.items())))
            built = builder._routines.get(key)
            if built is None:
                parameters = tuple(parameter_names[split : len(args)])
                symbols = [
                    Qubit(register, variable(parameter)) if register else variable(parameter)
                    for register, parameter in zip(registers, parameters, strict=True)
                ]
                title = (name or function.__name__.strip("_")).format(**fixed)
                blank = Routine(title, parameters, (), summary, stage)
                built = builder._define(key, blank, lambda: emit(*args[:split], *symbols, **fixed))
            if built.body:
                builder.add(Call(built, tuple(v.index if isinstance(v, Qubit) else v for v in values)))

        return call

    return decorate
