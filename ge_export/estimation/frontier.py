"""Runs qdk.qre on logical counts of any size.

Given counts, qre lays the circuit out as one operation on all tiles, repeated for every logical cycle. It
lists those tiles, which takes gigabytes, and adds up nanoseconds in 64 bits, which wrap silently. We give it
the same problem in a form that does neither: one tile carries the error rate of all, and the clock ticks in
the largest unit that divides both the cycle time and the factory time.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from ge_export.errors import InputError, LimitError
from ge_export.estimation.hardware import Hardware, hardware
from ge_export.estimation.settings import DISTANCE_LIMITS, MAX_DISTANCE, EstimatorSettings
from ge_export.support.packages import import_qdk

_INTEGER_LIMIT = 1 << 64
_EXACT_FLOAT_LIMIT = 1 << 53
"""qre multiplies tiles by their size in floating point."""


@dataclass(frozen=True)
class FrontierPoint:
    """A machine that no other beats on both qubits and runtime."""

    physical_qubits: int
    runtime_ns: int
    error: float
    """A union bound on the probability that the run fails."""
    code_distance: int
    factories: int
    factory_qubits: int
    """The part of `physical_qubits` that all factories take together."""


@dataclass(frozen=True)
class _Layout:
    tiles: int
    cycles: int
    t_states: int


def find_frontier(
    qubits: int, toffolis: int, settings: EstimatorSettings
) -> tuple[tuple[FrontierPoint, ...], EstimatorSettings]:
    """The frontier, fewest qubits first, and the settings with the distance limit that gave it."""
    if toffolis == 0:
        raise InputError(
            "the circuit has no Toffoli gates, and the estimator prices no others, so its runtime would be "
            "0. Estimate a larger circuit, or use count."
        )
    layout = _lay_out(qubits, toffolis)
    for limit in DISTANCE_LIMITS if settings.max_distance is None else (settings.max_distance,):
        used = replace(settings, max_distance=limit)
        parts = hardware(used.qubit_model, used.code, limit)
        frontier: list[FrontierPoint] = []
        points = _points(layout, parts, used.error_budget)
        for point in sorted(points, key=lambda p: (p.physical_qubits, p.runtime_ns, p.error)):
            if not frontier or point.runtime_ns < frontier[-1].runtime_ns:
                frontier.append(point)
        if frontier:
            return tuple(frontier), used
    raise _infeasible(layout, parts, used)


def _lay_out(qubits: int, toffolis: int) -> _Layout:
    """qre's PSSPC layout. Its cycles and T states are proportional to the Toffolis, so we ask for one."""
    qre, ids = import_qdk("qdk.qre"), import_qdk("qdk.qre.instruction_ids")
    trace = qre.Trace(3)
    trace.add_operation(ids.CCX, [0, 1, 2])
    one = qre.LatticeSurgery().transform(qre.PSSPC().transform(trace))
    tiles = 2 * qubits + (math.isqrt(8 * qubits - 1) + 1) + 1  # 2Q + ceil(sqrt(8Q)) + 1
    layout = _Layout(tiles, toffolis * one.depth, toffolis * one.resource_states[ids.T])
    if max(layout.cycles, layout.t_states) >= _INTEGER_LIMIT:
        raise _too_large("Toffolis")
    return layout


def _points(layout: _Layout, parts: Hardware, budget: float) -> Iterator[FrontierPoint]:
    """qre's estimate for each pair of a code distance and a factory that meets the budget."""
    qre, ids = import_qdk("qdk.qre"), import_qdk("qdk.qre.instruction_ids")
    if layout.tiles * max(cycle.expect_space(1) for cycle in parts.cycles) >= _EXACT_FLOAT_LIMIT:
        raise _too_large("qubits")
    trace = qre.Trace(layout.tiles)
    trace.add_block(repetitions=layout.cycles).add_operation(ids.LATTICE_SURGERY, [0])
    trace.increment_resource_state(ids.T, layout.t_states)
    context = parts.architecture.context()

    def rescaled(instruction: Any, tick: int, tiles: int) -> Any:
        return context.add_instruction(
            instruction.id,
            encoding=qre.LOGICAL,
            time=instruction.expect_time(tiles) // tick,
            space=instruction.expect_space(1),
            error_rate=instruction.expect_error_rate(tiles),
        )

    for cycle in parts.cycles:
        distance = cycle[import_qdk("qdk.qre.property_keys").DISTANCE]
        for factory in parts.factories:
            if _error(layout, cycle, factory) > budget:
                continue
            tick = math.gcd(cycle.expect_time(layout.tiles), factory.expect_time())
            if layout.cycles * cycle.expect_time(layout.tiles) // tick >= _INTEGER_LIMIT:
                raise _too_large("Toffolis")
            isa = context.make_isa(rescaled(cycle, tick, layout.tiles), rescaled(factory, tick, 1))
            # None if the run ends before the factory has made its first state.
            if (result := trace.estimate(isa, budget)) is not None:
                copies = result.factories[ids.T].copies
                runtime, factory_qubits = result.runtime * tick, copies * factory.expect_space()
                yield FrontierPoint(result.qubits, runtime, result.error, distance, copies, factory_qubits)


def _error(layout: _Layout, cycle: Any, factory: Any) -> float:
    return (
        factory.expect_error_rate() * layout.t_states + cycle.expect_error_rate(layout.tiles) * layout.cycles
    )


def _too_large(what: str) -> LimitError:
    return LimitError(
        f"the circuit has too many {what} for the estimator's 64-bit arithmetic. "
        "Estimate a smaller circuit, or use count, which has no such limit."
    )


def _infeasible(layout: _Layout, parts: Hardware, settings: EstimatorSettings) -> InputError:
    least = min((point.error for point in _points(layout, parts, 1.0)), default=1.0)
    # A tenth more, so that the figure still suffices once it is rounded.
    advice = [f"raise --error-budget to {least * 1.1:.2g}"] * (least < 0.9)
    advice += [f"raise --max-distance (at most {MAX_DISTANCE})"] * (settings.max_distance != MAX_DISTANCE)
    advice += ["choose a --qubit-model with fewer errors"]
    return InputError(
        f"no machine meets error budget {settings.error_budget:g} with qubit model {settings.qubit_model} "
        f"and code distances up to {settings.max_distance}. Instead {', or '.join(advice)}."
    )
