"""Searches qdk.qre's codes, factories and memories for the machines that no other beats."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ge_export.errors import InputError, LimitError
from ge_export.jobs.estimation.hardware import Hardware, Instruction, hardware
from ge_export.jobs.estimation.layout import Layout, Workload, lay_out
from ge_export.jobs.estimation.machine import FrontierPoint, Machine, Part
from ge_export.jobs.estimation.settings import DISTANCE_LIMITS, FACTORIES, MAX_DISTANCE, EstimatorSettings
from ge_export.support.packages import import_qdk
from ge_export.support.progress import progress

MAX_QUBITS = 1 << 48
"""qre's instructions take their number of tiles, and give their size, in 64 bits."""

Frontier = tuple[FrontierPoint, ...]


def search(choices: Sequence[Workload], settings: EstimatorSettings) -> tuple[Frontier, EstimatorSettings]:
    """The frontier, fewest qubits first, and the settings with the distance limit that gave it.

    The `choices` are one circuit with different shares of its qubits in memory.
    """
    _check(choices[0])
    ccx_states, parallel = len(FACTORIES[settings.factory]) > 1, settings.schedule == "parallel"
    with progress("Estimating"):
        layouts = [
            lay_out(work, ccx_states=ccx_states, parallel=parallel, repeat=settings.repeat)
            for work in choices
        ]
        limits = DISTANCE_LIMITS if settings.max_distance is None else (settings.max_distance,)
        for limit in limits:
            used = replace(settings, max_distance=limit)
            parts = hardware(used.qubit_model, used.code, limit, used.factory)
            found = list(_within(used.error_budget, layouts, parts))
            if parallel and found:
                # This schedule is for speed, and a needless distance would only slow its clock.
                least = min(point.code_distance for point, _ in found)
                found = [(point, machine) for point, machine in found if point.code_distance == least]
            frontier: list[FrontierPoint] = []
            for point, machine in sorted(found, key=lambda pair: _order(pair[0])):
                if not frontier or point.runtime_ns < frontier[-1].runtime_ns:
                    machine.confirm(parts)
                    frontier.append(point)
            if frontier and (limit == limits[-1] or not is_cut_short(frontier, used)):
                return tuple(frontier), used
        raise _infeasible(layouts, parts, used)


def is_cut_short(frontier: Sequence[FrontierPoint], settings: EstimatorSettings) -> bool:
    """Whether the smallest machine has more distance than its errors need, and all that the limit allows."""
    return frontier[-1].code_distance < frontier[0].code_distance == settings.max_distance


def _check(work: Workload) -> None:
    if work.toffolis == work.t_gates == 0:
        raise InputError(
            "the circuit has no Toffoli gates and no T gates, and the estimator takes Clifford gates as "
            "free. Estimate a larger circuit, or use count."
        )
    if work.qubits > MAX_QUBITS:
        raise LimitError(
            f"the circuit has too many qubits for the estimator, whose limit is {MAX_QUBITS:,}. "
            "Estimate a smaller circuit, or use count, which has no such limit."
        )


def _order(point: FrontierPoint) -> tuple[int, int, float]:
    return point.physical_qubits, point.runtime_ns, point.error


def _within(
    budget: float, layouts: Sequence[Layout], parts: Hardware
) -> Iterator[tuple[FrontierPoint, Machine]]:
    """Every machine that meets the budget."""
    distance = import_qdk("qdk.qre.property_keys").DISTANCE

    def factories(offered: list[Instruction], states: int) -> Sequence[Part | None]:
        return [f for f in map(Part.of, offered) if f.error_rate * states <= budget] if states else [None]

    for layout in layouts:
        cycles = (Part.cycle(instruction, layout.tiles) for instruction in parts.cycles)
        stored = layout.stored_qubits
        for chosen in itertools.product(
            [cycle for cycle in cycles if cycle.error_rate * layout.cycles <= budget],
            factories(parts.factories, layout.t_states),
            factories(parts.ccx_factories, layout.ccx_states),
            [Part.of(memory, stored) for memory in parts.memories] if stored else [None],
        ):
            machine = Machine(layout, *chosen)
            point = machine.price(machine.cycle.instruction[distance])
            if point and point.error <= budget:
                yield point, machine


def _infeasible(layouts: Sequence[Layout], parts: Hardware, settings: EstimatorSettings) -> InputError:
    least = min((point.error for point, _ in _within(0.9, layouts, parts)), default=None)
    advice = []
    if least is not None:
        # A tenth more, so that the figure still suffices once it is rounded.
        advice.append(f"raise --error-budget to {least * 1.1:.2g}")
    if settings.max_distance != MAX_DISTANCE:
        advice.append(f"raise --max-distance (at most {MAX_DISTANCE})")
    if settings.factory != "round-based":
        advice.append("choose --factory round-based, which reaches the lowest error rates")
    if settings.repeat > 1:
        advice.append("lower --repeat")
    advice.append("choose a --qubit-model with fewer errors")
    return InputError(
        f"no machine meets error budget {settings.error_budget:g} with qubit model {settings.qubit_model} "
        f"and code distances up to {settings.max_distance}. Instead {', or '.join(advice)}."
    )
