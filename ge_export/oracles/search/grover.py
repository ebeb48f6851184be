"""Grover's search around any marking circuit."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

import ge_export as ge
from ge_export.engine import count_gates
from ge_export.engine.depth import DepthMode, check_depth_mode
from ge_export.errors import is_boolean, shown
from ge_export.ir import Builder, Circuit, GateKind, Qubit, Register, Role, Within, routine
from ge_export.ir.circuit import with_origin
from ge_export.ir.placing import without_tapes
from ge_export.ir.qubits import WORK
from ge_export.oracles import blocks
from ge_export.oracles.search import parts, simulating
from ge_export.oracles.search.accounting import AttackCost, attack_cost
from ge_export.spec.header import OracleRecord
from ge_export.support.checks import whole_number
from ge_export.support.display import Displayed, Table


@dataclass(frozen=True, eq=False)
class Search(Displayed):
    """Turns a marking circuit into a Grover iteration, a runnable search and the cost of a whole attack.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import Search
    >>> b = Builder()
    >>> b.cz(Qubit("x", 0), Qubit("x", 1))
    >>> search = Search(b.circuit(x=2), log2_success=-2)
    >>> list(ge.amplitudes(search.circuit(1)))
    [(1, 1)]
    >>> search.attack("2^64").success_probability > 0.9
    True
    """

    marking: Circuit
    """Gives the sign -1 to the good values of its first register. Any others start and end at zero."""
    log2_success: float
    """The chance that the first register, once prepared, holds a good value. It is taken on trust."""
    _: KW_ONLY
    log2_shares: ArrayLike = field(default=(), repr=False)
    """If that chance differs between runs: draws of it, in which a run is as likely as it is to succeed."""
    log2_weights: ArrayLike = field(default=(), repr=False)
    """The weight of each of those draws, if they are the points of a known law. By default all are equal."""
    preparation: Circuit | None = None
    """Takes its first register from zero to the superposition that is searched. By default, Hadamards."""
    part_names: Sequence[str] = ()
    """For `parts`, if the marking is one `within` and `apply`: a name for each step of the `within` block,
    and optionally one more for the `apply` block with the reflection."""
    gates: str = "toffoli"
    """The gate set of the circuits that it builds, as in `lower`. Give the marking itself in Toffolis."""
    uncompute: str = "unitary"
    """How those circuits undo ANDs, as in `lower`."""
    depth: DepthMode = "auto"
    """How the iteration's depths are found, as in `count`."""

    def __post_init__(self) -> None:
        _check_marking(self.marking, self.part_names)
        if self.preparation is not None:
            _check_preparation(self.preparation, self.marking.registers[0].size)
        _check_chances(self.log2_success, self.log2_shares, self.log2_weights)
        ge.Spec(2, "1x1", gates=self.gates, uncompute=self.uncompute)  # Refuses a bad choice before any work.
        check_depth_mode(self.depth)

    @cached_property
    def iteration(self) -> Circuit:
        """The marking, and then the reflection about the prepared state, up to a global sign."""
        b, first = Builder(), self.marking.registers[0]
        _reflect(b, Qubit(first.name), size=first.size, preparation=self.preparation)
        reflection = b.circuit(**{first.name: first.size})
        # The marking's own nodes stay at the top, where the depth methods and `parts` find them.
        registers = {each.name: each for each in (*self.marking.registers, reflection.registers[0])}
        if sizes := [
            each.size for each in self.marking.registers + reflection.registers if each.name == WORK
        ]:
            registers[WORK] = Register(WORK, max(sizes), Role.ZERO)
        body = without_tapes(self.marking) + reflection.body
        return self._finished(Circuit(tuple(registers.values()), body), part="iteration")

    def circuit(self, iterations: int) -> Circuit:
        """The whole search, from zero: the preparation and that many iterations."""
        b, first = Builder(), self.marking.registers[0]
        sizes = {each.name: each.size for each in self.marking.registers if each.name != WORK}
        _prepare(b, Qubit(first.name), first.size, self.preparation)
        count = whole_number("iterations", iterations, 0, 2**62)
        with b.loop("iteration", 0, count):
            b.call(self.iteration, False, **{name: Qubit(name) for name in sizes})
        return self._finished(b.circuit(**sizes), part="search", iterations=count)

    def sample(self, iterations: int, seed: int = 0) -> list[int]:
        """Export `circuit(iterations)` as Q#, run it in qdk's simulator, and measure the first register."""
        simulating.check_simulable(self.gates)
        circuit, size = self.circuit(iterations), self.marking.registers[0].size
        if count_gates(circuit).total << min(size, 64) > simulating.MAX_WORK * 10:
            raise ge.LimitError(
                f"a search of {size:,} qubits and {count_gates(circuit).total:,} gates is too large to "
                f"simulate. The limit is {simulating.MAX_WORK * 10:,} for gates times basis states."
            )
        return simulating.measure_in_qdk(circuit, whole_number("seed", seed, 0, 2**63))

    @cached_property
    def parts(self) -> dict[str, ge.Costs]:
        """The costs of each part of the iteration, with its undoing. Its depths are the two added."""
        return parts.costs_of_parts(self.iteration, self.part_names)

    @cached_property
    def costs(self) -> ge.Costs:
        """Of one iteration. A depth that is not measured is at most the sum of the parts' depths."""
        costs = ge.count(self.iteration, depth=self.depth)
        return parts.tightened(costs, self.parts.values()) if parts.has_bound(costs) else costs

    def attack(self, maxdepth: int | float | str | None = None) -> AttackCost:
        """The whole attack in our cost model, with no run deeper than `maxdepth`, such as "2^64"."""
        return attack_cost(
            self.costs, maxdepth, float(self.log2_success), self.log2_shares, self.log2_weights
        )

    def _finished(self, circuit: Circuit, **role: Any) -> Circuit:
        """Lowered, and labelled for `verify` if the marking is one of ours."""
        lowered, record = ge.lower(circuit, gates=self.gates, uncompute=self.uncompute), self.marking.origin
        if isinstance(record, OracleRecord) and record.part == "marking" and self.preparation is None:
            return with_origin(lowered, replace(record, **role))
        return lowered

    def _tables(self) -> list[Table]:
        title = f"a search on {self.costs.qubits:,} qubits; a choice is good with probability"
        return [parts.iteration_table(f"{title} 2^{self.log2_success:.2f}", self.parts, self.costs, ())]


def _prepare(b: Builder, register: Qubit, size: int, own: Circuit | None, inverse: bool = False) -> None:
    if own is None:
        blocks.superpose(b, register, size)
    else:
        b.call(own, inverse, **{own.registers[0].name: register})


@routine(stage="reflection")
def _reflect(b: Builder, register: Qubit, *, size: int, preparation: Circuit | None) -> None:
    """Gives the sign -1 to the prepared state, which up to a global sign is Grover's reflection."""
    with b.within():
        _prepare(b, register, size, preparation, inverse=True)
        with b.loop("at", 0, size, lag=0) as at:
            b.x(register + at)
    with b.apply():
        blocks.sign_if_all(b, register, size)


def _check_marking(marking: object, part_names: Sequence[str]) -> None:
    if not isinstance(marking, Circuit) or not marking.registers or marking.registers[0].name == WORK:
        raise ge.InputError(
            f"the marking is {shown(marking)}, but must be a Circuit whose first register is searched."
        )
    kinds = [kind for kind, count in count_gates(marking).gates.items() if count]
    if not any(kind.info.phase or kind is GateKind.H for kind in kinds):
        raise ge.InputError(
            "the marking has no phase gate or Hadamard, so it gives no sign. If it sets a flag, "
            "place it in `with b.within():` and put b.z(flag) in `with b.apply():`."
        )
    body = marking.body
    steps = len(body[0].compute) if len(body) == 1 and isinstance(body[0], Within) else 0
    if part_names and (isinstance(part_names, str) or not steps or len(part_names) - steps not in (0, 1)):
        raise ge.InputError(
            f"part_names is {shown(part_names)}, but must hold a name for each of the {steps} steps "
            "that the marking computes in its one `within` block."
        )


def _check_preparation(preparation: object, size: int) -> None:
    registers = preparation.registers if isinstance(preparation, Circuit) else ()
    if (
        not registers
        or registers[0].size != size
        or any(each.role is not Role.ZERO for each in registers[1:])
    ):
        raise ge.InputError(
            f"the preparation must be a Circuit with a first register of {size} qubits, like the marking's, "
            "and otherwise only work qubits."
        )


def _check_chances(log2_success: object, log2_shares: ArrayLike, log2_weights: ArrayLike) -> None:
    if not _is_log2_chance(log2_success):
        raise ge.InputError(
            f"log2_success is {shown(log2_success)}, but must be the log2 of a probability, such as -144."
        )
    for name, given in (("log2_shares", log2_shares), ("log2_weights", log2_weights)):
        values = np.asarray(given, object)
        if values.ndim != 1 or not all(map(_is_log2_chance, values)):
            raise ge.InputError(f"{name} is {shown(given)}, but must list the log2 of probabilities above 0.")
    if np.size(log2_weights) not in (0, np.size(log2_shares)):
        raise ge.InputError(f"there are {np.size(log2_weights)} weights for {np.size(log2_shares)} shares.")


def _is_log2_chance(value: object) -> bool:
    return isinstance(value, Real) and not is_boolean(value) and -1e9 < float(value) <= 0
