"""The qubits, runtime and error of one layout on one choice of code, factories and memory.

These are qre's sums in integers of any size: its own wrap silently at 2^64 ns, which is 585 years.
`confirm` holds them to qre's, on a run that is shortened if need be.
"""

import math
from dataclasses import dataclass, replace

from ge_export.jobs.estimation.hardware import Hardware, Instruction
from ge_export.jobs.estimation.layout import Layout, qre_has_changed
from ge_export.support.packages import import_qdk

_CHECKED_TILES = 2_000
_CHECKED_BITS = 50


@dataclass(frozen=True)
class FrontierPoint:
    """A machine that no other beats on both qubits and runtime."""

    physical_qubits: int
    """Those of the tiles, the factories and the memory together."""
    runtime_ns: int
    """Of all runs, in nanoseconds."""
    error: float
    """A union bound on the probability that the run fails."""
    code_distance: int
    """That of the tiles."""
    factories: int
    """The number of magic-state factories."""
    factory_qubits: int
    """The part of `physical_qubits` that all factories take together."""
    memory_qubits: int = 0
    """The part of `physical_qubits` that the memory takes."""
    stored_qubits: int = 0
    """The logical qubits that it holds."""


@dataclass(frozen=True)
class Part:
    """An instruction's figures at the size at which it is used."""

    instruction: Instruction
    qubits: int
    time: int
    error_rate: float

    @staticmethod
    def of(instruction: Instruction, size: int | None = None) -> "Part":
        figures = (instruction.expect_space, instruction.expect_time, instruction.expect_error_rate)
        return Part(instruction, *(figure(size) for figure in figures))

    @staticmethod
    def cycle(instruction: Instruction, tiles: int) -> "Part":
        return replace(Part.of(instruction, tiles), qubits=tiles * instruction.expect_space(1))


@dataclass(frozen=True)
class Machine:
    layout: Layout
    cycle: Part
    t_factory: Part | None
    ccx_factory: Part | None
    memory: Part | None
    """Each of the three is None if the layout has no use for it."""

    def price(self, code_distance: int = 0) -> FrontierPoint | None:
        """None if the run ends before a factory has made its first state."""
        layout = self.layout
        runtime = layout.cycles * self.cycle.time
        error, copies, factory_qubits = 0.0, 0, 0
        for factory, states in ((self.t_factory, layout.t_states), (self.ccx_factory, layout.ccx_states)):
            if factory:
                if runtime < factory.time:
                    return None
                needed = _divide_up(states, runtime // factory.time)
                error += factory.error_rate * states
                copies += needed
                factory_qubits += needed * factory.qubits
        error += self.cycle.error_rate * layout.cycles
        memory_qubits = 0
        if self.memory:
            error += self.memory.error_rate * _divide_up(runtime, self.memory.time)
            memory_qubits = self.memory.qubits
        qubits = self.cycle.qubits + factory_qubits + memory_qubits
        return FrontierPoint(
            qubits, runtime, error, code_distance, copies, factory_qubits, memory_qubits, layout.stored_qubits
        )

    def confirm(self, parts: Hardware) -> None:
        qre, ids = import_qdk("qdk.qre"), import_qdk("qdk.qre.instruction_ids")
        small = self._shortened()
        layout = small.layout
        trace = qre.Trace(layout.tiles)
        trace.add_block(repetitions=layout.cycles).add_operation(ids.LATTICE_SURGERY, [*range(layout.tiles)])
        for state, number in ((ids.T, layout.t_states), (ids.CCX, layout.ccx_states)):
            if number:
                trace.increment_resource_state(state, number)
        if layout.stored_qubits:
            trace.memory_qubits = layout.stored_qubits
        used = (part for part in (self.cycle, self.t_factory, self.ccx_factory, self.memory) if part)
        isa = parts.context.make_isa(*(parts.context.add_instruction(part.instruction) for part in used))
        theirs = trace.estimate(isa, 1.0)
        ours = small.price()
        if not (
            ours
            and theirs
            and (ours.physical_qubits, ours.runtime_ns) == (theirs.qubits, theirs.runtime)
            and math.isclose(ours.error, theirs.error)
        ):
            raise qre_has_changed("adds up qubits, time or errors")

    def _shortened(self) -> "Machine":
        """The same machine with few enough tiles, cycles and states for qre."""
        layout, most = self.layout, 1 << _CHECKED_BITS
        layout = replace(
            layout,
            tiles=min(layout.tiles, _CHECKED_TILES),
            cycles=min(layout.cycles, most // self.cycle.time),
            t_states=min(layout.t_states, math.isqrt(most)),
            ccx_states=min(layout.ccx_states, math.isqrt(most)),
        )
        return replace(self, layout=layout, cycle=Part.cycle(self.cycle.instruction, layout.tiles))


def _divide_up(dividend: int, divisor: int) -> int:
    return -(-dividend // divisor)
