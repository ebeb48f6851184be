"""From logical counts to tiles, logical cycles and magic states.

qre's PSSPC layout lists every tile, which takes gigabytes at our sizes, and counts in 64 bits. So we apply
its formulas ourselves, and check them against PSSPC each time, on as much of the problem as it takes quickly.
Source: Beverland et al., arXiv:2211.07629, appendix D.
"""

import math
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

from ge_export.errors import InputError, shown
from ge_export.support.packages import import_qdk, qdk_version

_CYCLES_PER_TOFFOLI = 3
_CYCLES_PER_WRITE = 2
_T_STATES_PER_TOFFOLI = 4
_MAX_COUNT_BITS = 400
"""Times the most runs, a count must still fit a float."""
_CHECKED_QUBITS = 10_007
_CHECKED_GATES = 10**12


@dataclass(frozen=True)
class Workload:
    """All that is priced in one run of a circuit. Clifford gates are free."""

    qubits: int
    toffolis: int
    t_gates: int = 0
    measurements: int = 0
    toffoli_depth: int = 0
    t_depth: int = 0
    """Only the parallel schedule reads the two depths."""
    stored_qubits: int = 0
    """Those of the qubits that rest in memory at any one time. Reads and writes move them out and in."""
    reads: int = 0
    writes: int = 0

    def __post_init__(self) -> None:
        for name, count in vars(self).items():
            least = 1 if name == "qubits" else 0
            if not (isinstance(count, Integral) and least <= int(count) < 1 << _MAX_COUNT_BITS):
                raise InputError(
                    f"cannot estimate {shown(count)} {name.replace('_', ' ')}: "
                    f"it must be a whole number from {least} to 2^{_MAX_COUNT_BITS}."
                )
            object.__setattr__(self, name, int(count))  # A NumPy integer would wrap.


@dataclass(frozen=True)
class Layout:
    tiles: int
    cycles: int
    t_states: int
    ccx_states: int
    stored_qubits: int


def lay_out(work: Workload, *, ccx_states: bool, parallel: bool = False, repeat: int = 1) -> Layout:
    """With `ccx_states` a Toffoli takes one state of its own kind, and otherwise four T states."""
    _check_against_qre(work, ccx_states)
    once = _psspc(work, ccx_states)
    cycles = once.cycles
    if parallel:
        # Our own model: a whole layer takes as long as one of its gates does under PSSPC.
        cycles = _CYCLES_PER_TOFFOLI * work.toffoli_depth + work.t_depth
    return replace(
        once, cycles=cycles * repeat, t_states=once.t_states * repeat, ccx_states=once.ccx_states * repeat
    )


def _psspc(work: Workload, ccx_states: bool) -> Layout:
    cycles = _CYCLES_PER_TOFFOLI * work.toffolis + work.t_gates + work.measurements
    cycles += work.reads + _CYCLES_PER_WRITE * work.writes
    return Layout(
        tiles=_tiles(work.qubits - work.stored_qubits),
        cycles=cycles,
        t_states=work.t_gates + (0 if ccx_states else _T_STATES_PER_TOFFOLI * work.toffolis),
        ccx_states=work.toffolis if ccx_states else 0,
        stored_qubits=work.stored_qubits,
    )


def _tiles(qubits: int) -> int:
    """2Q + ceil(sqrt(8Q)) + 1."""
    return 2 * qubits + (math.isqrt(8 * qubits - 1) + 1) + 1


def _check_against_qre(work: Workload, ccx_states: bool) -> None:
    qre, ids = import_qdk("qdk.qre"), import_qdk("qdk.qre.instruction_ids")
    gates: dict[str, Any] = {
        "toffolis": (ids.CCX, [0, 1, 2]),
        "t_gates": (ids.T, [0]),
        "measurements": (ids.MEAS_Z, [0]),
        "reads": (ids.READ_FROM_MEMORY, [0, 1]),
        "writes": (ids.WRITE_TO_MEMORY, [0, 1]),
    }
    qubits = min(max(work.qubits - work.stored_qubits, 3), _CHECKED_QUBITS)
    counts = {name: min(getattr(work, name), _CHECKED_GATES) for name in gates}
    trace = qre.Trace(qubits)
    for name, count in counts.items():
        if count:
            trace.add_block(repetitions=count).add_operation(*gates[name])
    theirs = qre.LatticeSurgery().transform(qre.PSSPC(ccx_magic_states=ccx_states).transform(trace))
    states = (theirs.resource_states.get(state, 0) for state in (ids.T, ids.CCX))
    ours = _psspc(Workload(qubits, **counts), ccx_states)
    if (theirs.compute_qubits, theirs.depth, *states) != (
        ours.tiles,
        ours.cycles,
        ours.t_states,
        ours.ccx_states,
    ):
        raise qre_has_changed("lays circuits out")


def qre_has_changed(what: str) -> InputError:
    return InputError(
        f"qdk {qdk_version()} {what} otherwise than this ge-export expects, so the estimate would not be "
        'qre\'s. Upgrade ge-export, or run: pip install "qdk[qre]==1.33.1"'
    )
