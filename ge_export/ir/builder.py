"""Writing circuits as ordinary Python."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import Literal, NamedTuple

from ge_export.errors import InputError, is_boolean, shown
from ge_export.ir.ancillas import Lanes, Stack, mark_ands
from ge_export.ir.circuit import QUICK_EFFORT, Circuit
from ge_export.ir.controlling import controlled
from ge_export.ir.expr import Expr, Int, as_expression, as_integer, same, variable
from ge_export.ir.gates import GateKind
from ge_export.ir.nodes import (
    Block,
    Call,
    Gate,
    If,
    Loop,
    Node,
    Operation,
    Routine,
    Within,
    as_block,
    invert,
    not_a_circuit,
    registers_in,
)
from ge_export.ir.placing import as_routine
from ge_export.ir.qubits import WORK, Operand, Qubit, Register, Role, as_qubit
from ge_export.ir.scope import Library, Scope
from ge_export.ir.undoing import joined
from ge_export.support.checks import one_of, true_or_false


class OrderError(InputError, RuntimeError):
    """A builder's blocks are used in an order that means nothing."""


class _Compute(NamedTuple):
    """A `within` block that waits for its `apply`."""

    nodes: Block
    first_scratch: Int
    peak: int
    """The most ancillas in use during the block, and so during its undoing."""


class Builder:
    """Collects the nodes of one circuit. A block that ends up empty leaves no node.

    This marks the 3x3 binary matrices of full rank with a minus sign:

    >>> from ge_export.ir import Builder, Qubit
    >>> b = Builder()
    >>> with b.ancilla(1) as ok:
    ...     with b.within():
    ...         b.call(ge.build(ge.Spec(2, "3x3", flag=True)), matrix=Qubit("mine"), ok=ok)
    ...     with b.apply():
    ...         b.z(ok)
    >>> [(register.name, register.size) for register in b.circuit(mine=9).registers]
    [('mine', 9), ('work', 3)]
    """

    def __init__(self) -> None:
        self._nodes: list[Node] = []
        self._scope = Scope()
        self._library = Library()
        self._compute: _Compute | None = None
        self._open_blocks = 0

    def circuit(self, /, **sizes: int | tuple[int, Role]) -> Circuit:
        """Finish, with these registers in this order. Each is a size, or a size and a `Role`.

        Empty registers are left out. If ancillas were used, `work` follows, as large as their peak number.
        An index outside its register or a repeated qubit is refused; see also `Circuit.unchecked`.
        """
        if self._open_blocks:
            raise OrderError("b.circuit() is called inside a block. Call it after every `with` has ended.")
        registers = {
            name: Register(name, *size)
            if isinstance(size, tuple) and len(size) == 2
            else Register(name, size)
            for name, size in sizes.items()
        }
        if needed := self._scope.ancillas.peak:
            work = registers.setdefault(WORK, Register(WORK, needed))
            if self._library.named_work or work.size < needed or work.role is not Role.ZERO:
                clash = self._library.named_work or f"it was given as {work.size} {work.role.value} qubits"
                raise InputError(
                    f"the register {WORK} must hold {needed} ancillas, but {clash}. "
                    "Give your own register another name, and place other circuits with b.call."
                )
        circuit = Circuit(tuple(register for register in registers.values() if register.size), self.block())
        circuit.index_check.advance(QUICK_EFFORT)
        return circuit

    def block(self) -> Block:
        """The nodes added so far."""
        self._append()
        return tuple(self._nodes)

    def fork(self) -> Builder:
        """An empty builder that shares this one's routines, and may use its variables and ancillas."""
        other, scope = Builder(), self._scope
        other._library = self._library
        other._scope = Scope(scope.routine, dict(scope.variables), replace(scope.ancillas), sure_to_run=False)
        other._scope.trusts_ands = scope.trusts_ands
        return other

    def add(self, *nodes: Node) -> None:
        """Append nodes, such as the body of another circuit on the same registers."""
        if WORK in registers_in(as_block(nodes, "the call of b.add")) and not self._library.named_work:
            self._library.named_work = f"{self._scope.place} adds nodes that use it"
        self._append(*nodes)

    def x(self, target: Qubit) -> None:
        """NOT."""
        self._gate(GateKind.X, target)

    def cx(self, control: Qubit, target: Qubit) -> None:
        """CNOT."""
        self._gate(GateKind.CX, control, target)

    def ccx(self, first: Qubit, second: Qubit, target: Qubit) -> None:
        """Toffoli."""
        self._gate(GateKind.CCX, first, second, target)

    def logical_and(self, first: Qubit, second: Qubit, target: Qubit) -> None:
        """A Toffoli onto a target that you know to be zero. It takes 4 T gates, where others take 7."""
        self._gate(GateKind.CCX, first, second, target, zero="before")

    def undo_and(self, first: Qubit, second: Qubit, target: Qubit) -> None:
        """A Toffoli that you know to leave its target zero. It takes 4 T gates, or one measurement."""
        self._gate(GateKind.CCX, first, second, target, zero="after")

    def mcx(self, controls: Iterable[Qubit], target: Qubit) -> None:
        """NOT if all controls are 1. For k > 2 controls: a tree of 2k - 3 Toffolis on k - 2 ancillas."""
        if not isinstance(controls, Iterable):
            raise self._scope.refusal(f"the controls of mcx are {shown(controls)}, but must be a list.")
        inputs = deque(as_qubit(control, "a control of mcx") for control in controls)
        self._check_distinct("mcx", [*inputs, as_qubit(target, "the target of mcx")])
        with self.ancilla(max(len(inputs) - 2, 0)) as product:
            with self.within():
                while len(inputs) > 2:
                    self.logical_and(inputs.popleft(), inputs.popleft(), product)
                    inputs.append(product)
                    product += 1
            with self.apply():
                self._gate((GateKind.X, GateKind.CX, GateKind.CCX)[len(inputs)], *inputs, target)

    def swap(self, first: Qubit, second: Qubit) -> None:
        """Exchange two qubits."""
        self._gate(GateKind.SWAP, first, second)

    def cswap(self, control: Qubit, first: Qubit, second: Qubit) -> None:
        """Exchange two qubits if the control is 1."""
        self._gate(GateKind.CSWAP, control, first, second)

    def h(self, target: Qubit) -> None:
        """Hadamard."""
        self._gate(GateKind.H, target)

    def z(self, target: Qubit) -> None:
        """The phase -1 if the qubit is 1."""
        self._gate(GateKind.Z, target)

    def cz(self, first: Qubit, second: Qubit) -> None:
        """The phase -1 if both qubits are 1."""
        self._gate(GateKind.CZ, first, second)

    def s(self, target: Qubit) -> None:
        """The phase i if the qubit is 1."""
        self._gate(GateKind.S, target)

    def sdg(self, target: Qubit) -> None:
        """The inverse of `s`."""
        self._gate(GateKind.SDG, target)

    def t(self, target: Qubit) -> None:
        """The phase e^(i pi / 4) if the qubit is 1."""
        self._gate(GateKind.T, target)

    def tdg(self, target: Qubit) -> None:
        """The inverse of `t`."""
        self._gate(GateKind.TDG, target)

    def call(
        self,
        circuit: Circuit,
        /,
        inverse: bool = False,
        *,
        controlled_by: Qubit | None = None,
        **registers: Qubit,
    ) -> None:
        """Place a circuit, or its inverse. Each of its registers starts at the qubit given under its name.

        A register with the role `ZERO`, such as `work`, gets ancillas if it is not given. With
        `controlled_by`, the circuit acts only where that qubit is 1. Its input must be valid either way.
        """
        if not isinstance(circuit, Circuit):
            raise not_a_circuit(circuit, "a Circuit, which b.call takes")
        inverse = true_or_false(f"in {self._scope.place}: inverse", inverse)
        for name in registers:
            one_of(f"in {self._scope.place}: b.call's register", name, circuit.positions())
        if controlled_by is not None:
            if circuit not in self._library.controlled:
                self._library.controlled[circuit] = controlled(circuit)
            circuit = self._library.controlled[circuit]
            registers[circuit.registers[0].name] = as_qubit(controlled_by, "controlled_by of b.call")
        for name, start in registers.items():
            self._scope.check_qubit(as_qubit(start, f"register {name} of b.call"), self._library)
        self._append()
        with ExitStack() as ancillas:
            starts = {}
            for register in circuit.registers:
                if register.name in registers:
                    starts[register.name] = registers[register.name]
                    self._check_inside_block(starts[register.name], register.size)
                elif register.role is Role.ZERO:
                    starts[register.name] = ancillas.enter_context(
                        self._scope.ancillas.allocate(register.size)
                    )
                else:
                    raise self._scope.refusal(
                        f"b.call is given no place for the {register.size} qubits of {register.name}. "
                        f"Give one, like {register.name}=Qubit('mine', 0)."
                    )
            offsets = {name: start.index for name, start in starts.items() if not same(start.index, 0)}
            targets = {name: start.register for name, start in starts.items()}
            key = (circuit, tuple(targets.values()), tuple(offsets))
            if key not in self._library.routines:
                self._library.routines[key] = as_routine(circuit, targets, offsets), 0
            self._append(Call(self._library.routines[key][0], tuple(offsets.values()), inverse))

    @contextmanager
    def ancilla(self, size: int = 1) -> Iterator[Qubit]:
        """Allocate `size` consecutive zero qubits. Leave them zero: they are reused after the block."""
        size = as_integer(size, f"in {self._scope.place}: the number of ancillas", least=0)
        stack = self._scope.ancillas
        if self._compute is not None:
            # Ancillas opened between `within` and `apply` must not be the scratch of the undoing.
            with stack.allocate(max(self._compute.peak - stack.in_use, 0)), stack.allocate(size) as first:
                yield first
            return
        with stack.allocate(size) as first, self._collect() as body:
            yield first
        assert first.loan is not None
        self._append(*(mark_ands(body, first.loan) if size else body))

    @contextmanager
    def lanes(self, size: int, count: int) -> Iterator[Lanes]:
        """Allocate `size` ancillas for each of `count` operations, so that none has to wait for another."""
        size, count = as_integer(size, "a lane's size", least=0), as_integer(count, "count", least=0)
        with self.ancilla(size * count) as first:
            yield Lanes(first, size, count)

    @contextmanager
    def loop(self, name: str, start: Int, stop: Int, *, lag: int | None = None) -> Iterator[Int]:
        """Repeat the block for start <= variable < stop. See `Loop` for `lag`."""
        loop = Loop(name, start, stop, (), lag=lag)
        self._scope.check_variables(loop.start)
        self._scope.check_variables(loop.stop)
        iterations = loop.stop - loop.start
        if same(iterations, 1):
            yield loop.start
            return
        runs = isinstance(iterations, int) and iterations > 0
        with (
            self._scope.new_variable(name) as counter,
            self._scope.nested(runs, replace(loop, variable=counter)),
            self._collect() as body,
        ):
            yield variable(counter)
        if body and (runs or isinstance(iterations, Expr)):
            self._append(replace(loop, variable=str(counter), body=tuple(body)))

    @contextmanager
    def when(self, condition: Int) -> Iterator[None]:
        """Run the block unless the condition, such as `i < j` on loop variables, is 0 or false."""
        if is_boolean(condition):
            condition = bool(condition)
        condition = as_expression(condition, f"in {self._scope.place}: the condition of b.when")
        self._scope.check_variables(condition)
        runs = isinstance(condition, int) and condition != 0
        with self._scope.nested(runs), self._collect() as body:
            yield
        if runs:
            self._append(*body)
        elif body and isinstance(condition, Expr):
            self._append(If(condition, tuple(body)))

    @contextmanager
    def inverted(self, enabled: bool = True, *, really: bool = True) -> Iterator[None]:
        """Add the inverse of the block, or the block itself if not `enabled`. `really` is a synonym."""
        inverse = bool(enabled) and bool(really)
        with self._collect() as body:
            yield
        self._append(*(invert(tuple(body)) if inverse else body))

    @contextmanager
    def within(self) -> Iterator[None]:
        """A block that is undone after the `apply` block that follows it."""
        stack = self._scope.ancillas
        earlier_peak, stack.peak = stack.peak, stack.in_use
        try:
            with self._collect() as body:
                yield
            self._compute = _Compute(tuple(body), stack.first_free, stack.peak)
        finally:
            stack.peak = max(stack.peak, earlier_peak)

    @contextmanager
    def apply(self) -> Iterator[None]:
        """The block that runs between the `within` block before it and that block's inverse.

        An AND of the `within` block becomes a plain Toffoli if this block may change what the AND reads.
        """
        compute, self._compute, scope = self._compute, None, self._scope
        if compute is None:
            raise OrderError(f"in {scope.place}: `with apply()` must directly follow `with within()`.")
        with self._collect() as action:
            yield
        if not (compute.nodes and action):
            self._append(*action)
        elif scope.trusts_ands:
            self._append(Within(compute.nodes, tuple(action)))
        else:
            self._append(joined(compute.nodes, tuple(action), compute.first_scratch, scope, self._library))

    def trust_ands(self) -> None:
        """Promise that undoing a `within` block clears the targets of its ANDs, whatever `apply` does.

        The promise holds for the rest of the circuit or routine being built, and for the routines that it
        calls. The builder then examines no `apply` block there, and keeps every AND.
        """
        self._scope.trusts_ands = True

    def declare(self, *operands: Operand) -> None:
        """Give the signature of the routine being built, from `kept`, `updated`, `zero` and `borrowed`.

        A call is then refused if an operand leaves its register, or overlaps another unless both are kept.
        """
        if self._scope.routine is None:
            raise OrderError("b.declare is for routines. A circuit's signature is given to b.circuit.")
        for operand in operands:
            if not isinstance(operand, Operand):
                raise self._scope.refusal(f"b.declare is given {shown(operand)}. Write it like kept(row, 8).")
            self._scope.check_variables(operand.start.index)
            self._scope.check_variables(operand.size)
        self._scope.signature += [operand for operand in operands if not same(operand.size, 0)]

    def mark_operation(self, kind: str, *spans: tuple[Qubit, int]) -> None:
        """Count the routine being built as one operation, which occupies these runs of qubits."""
        if not isinstance(kind, str):
            raise self._scope.refusal(f"an operation's kind is {shown(kind)}, but must be a string.")
        self._scope.operation = Operation(kind, tuple(span for span in spans if not same(span[1], 0)))

    def _gate(self, kind: GateKind, *qubits: Qubit, zero: Literal["before", "after"] | None = None) -> None:
        gate = Gate(kind, qubits, zero=zero)
        for qubit in qubits:
            self._scope.check_qubit(qubit, self._library)
        if self._scope.sure_to_run:
            self._check_distinct(kind.name, qubits)
            for qubit in qubits:
                self._check_inside_block(qubit, 1)
        self._append(gate)

    def _check_distinct(self, gate: str, qubits: Iterable[Qubit]) -> None:
        seen = set()
        for qubit in qubits:
            if qubit in seen:
                raise self._scope.refusal(f"{gate} is given {qubit} twice. Its qubits must all differ.")
            seen.add(qubit)

    def _check_inside_block(self, first: Qubit, size: int) -> None:
        loan = first.loan
        if loan is None or loan.size is None or not isinstance(offset := first.index - loan.start, int):
            return
        if size and not 0 <= offset <= loan.size - size:
            outside = offset if offset < 0 else offset + size - 1
            raise self._scope.refusal(
                f"index {outside} is used in a block of {loan.size} ancillas in {WORK}. Ask for more of them."
            )

    def _append(self, *nodes: Node) -> None:
        if self._compute is not None:
            raise OrderError(
                f"in {self._scope.place}: `with within()` must be followed directly by `with apply()`."
            )
        self._nodes.extend(nodes)

    @contextmanager
    def _collect(self) -> Iterator[list[Node]]:
        self._append()
        outer, self._nodes = self._nodes, []
        self._open_blocks += 1
        depth = self._open_blocks
        try:
            yield self._nodes
            if self._open_blocks != depth:
                raise OrderError(f"in {self._scope.place}: a block ends while one opened inside it is open.")
            self._append()
        finally:
            self._nodes, self._compute = outer, None
            self._open_blocks -= 1

    def _call_routine(
        self,
        key: Hashable,
        blank: Callable[[], Routine],
        values: list[Int | Qubit],
        emit: Callable[..., None],
    ) -> None:
        """Add a call. If the key has no routine yet, `emit` is given its parameters and writes it."""
        for value in values:
            if isinstance(value, Qubit):
                self._scope.check_qubit(value, self._library)
            else:
                self._scope.check_variables(value)
        key = key, self._scope.trusts_ands
        if key not in self._library.routines:
            self._library.routines[key] = self._define(blank(), emit)
        called, ancillas = self._library.routines[key]
        arguments = [value.index if isinstance(value, Qubit) else value for value in values]
        if called.body:
            with self._scope.ancillas.allocate(ancillas) as first_free:
                self._append(Call(called, (*arguments, first_free.index) if ancillas else tuple(arguments)))

    def _define(self, blank: Routine, emit: Callable[..., None]) -> tuple[Routine, int]:
        """A routine that uses ancillas gets one more parameter, which says where its own begin."""
        outer, scope = self._scope, Scope(blank.name, sure_to_run=False, trusts_ands=self._scope.trusts_ands)
        self._scope = scope
        try:
            with ExitStack() as names, self._collect() as body:
                parameters = [names.enter_context(scope.new_variable(name)) for name in blank.parameters]
                first_ancilla = names.enter_context(scope.new_variable("first_ancilla"))
                scope.ancillas = Stack(variable(first_ancilla))
                emit(*map(variable, parameters))
        finally:
            self._scope = outer
        if scope.ancillas.peak:
            parameters.append(first_ancilla)
        built = replace(
            blank,
            parameters=tuple(map(str, parameters)),
            body=tuple(body),
            operation=scope.operation,
            signature=tuple(scope.signature),
        )
        return built, scope.ancillas.peak
