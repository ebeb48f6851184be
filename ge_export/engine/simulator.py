"""Runs a circuit on many basis states at once, one in each bit of a machine word."""

from itertools import pairwise
from numbers import Integral
from typing import Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ge_export.engine.counting import count_gates
from ge_export.engine.phases import PhasedState
from ge_export.engine.slicing import Bits, SlicedState, put_states, slice_states, unslice_states
from ge_export.engine.superposition import ROOTS, TooManyTermsError
from ge_export.errors import InputError, shown
from ge_export.ir import Circuit
from ge_export.ir.nodes import not_a_circuit

Phases = NDArray[np.uint8]
"""For each state, the k from 0 to 7 for which its phase is exp(i pi k / 4)."""


class SuperpositionError(InputError):
    """A circuit does not take a basis state to a basis state."""


@overload
def run(circuit: Circuit, states: ArrayLike, *, phases: Literal[False] = False, outcome: int = 0) -> Bits: ...
@overload
def run(
    circuit: Circuit, states: ArrayLike, *, phases: Literal[True], outcome: int = 0
) -> tuple[Bits, Phases]: ...
def run(
    circuit: Circuit, states: ArrayLike, *, phases: bool = False, outcome: int = 0
) -> Bits | tuple[Bits, Phases]:
    """Apply the circuit to each row of zeros and ones. Qubits past the end of the rows start at zero.

    With `phases`, the result is the rows and, for each, the k for which its phase is exp(i pi k / 4).
    A measurement that could go either way gives `outcome`. A result that is no basis state is refused:
    `amplitudes` gives those. On the way, a state may spread over up to 2^20 basis states.

    >>> from ge_export.ir import Builder, Qubit
    >>> b = Builder()
    >>> b.cx(Qubit("q", 0), Qubit("q", 1))
    >>> b.t(Qubit("q", 1))
    >>> bits, phases = ge.run(b.circuit(q=2), [[0, 0], [1, 0]], phases=True)
    >>> bits.tolist(), phases.tolist()
    ([[0, 0], [1, 1]], [0, 1])
    """
    bits = _checked(circuit, states, outcome)
    if not isinstance(phases, bool | np.bool_):
        raise InputError(f"phases is {shown(phases)}, but must be true or false.")
    if len(bits):
        results, factors = _run_with_phases(circuit, bits, int(outcome), 0)
    else:
        results, factors = np.zeros((0, circuit.qubits), np.uint8), np.ones(0, np.complex128)
    return (results, _eighths(factors)) if phases else results


def amplitudes(
    circuit: Circuit, state: ArrayLike = (), *, outcome: int = 0
) -> dict[tuple[int, ...], complex]:
    """The superposition that the circuit makes of one basis state: the amplitude of each row of bits in it.

    Qubits past the end of `state` start at zero. A measurement that could go either way gives `outcome`.
    The limit is 2^20 basis states, or 2^28 divided by the number of qubits if that is less.

    >>> from ge_export.ir import Builder, Qubit
    >>> b = Builder()
    >>> b.h(Qubit("q", 0))
    >>> b.cx(Qubit("q", 0), Qubit("q", 1))
    >>> {bits: round(abs(value) ** 2, 6) for bits, value in ge.amplitudes(b.circuit(q=2)).items()}
    {(0, 0): 0.5, (1, 1): 0.5}
    """
    bits = _checked(circuit, [state], outcome)
    phased = PhasedState(slice_states(bits, circuit.qubits), 1, outcome=int(outcome))
    phased.apply(circuit)
    terms = phased.terms()
    return dict(zip(map(tuple, terms.bits.tolist()), terms.amplitudes.tolist(), strict=True))


def run_sliced(circuit: Circuit, state: SlicedState, count: int | None = None) -> None:
    """Apply the circuit in place, without its phases. With `count`, only so many states matter."""
    if count_gates(circuit).is_classical:
        PhasedState(state, 64 * state.shape[1]).apply(circuit)
    else:
        bits = unslice_states(state, count or 64 * state.shape[1])
        put_states(state, 0, _run_with_phases(circuit, bits, 0, 0)[0])


def _checked(circuit: Circuit, states: object, outcome: object) -> Bits:
    if not isinstance(circuit, Circuit):
        raise not_a_circuit(circuit)
    if not isinstance(outcome, Integral) or outcome not in (0, 1):
        raise InputError(f"outcome is {shown(outcome)}, but must be 0 or 1.")
    needed = f"must be rows of at most {circuit.qubits:,} integers, each 0 or 1."
    try:
        bits = np.asarray(states)
    except ValueError as error:
        raise InputError(f"states has rows of different lengths, but {needed}") from error
    are_bits = not bits.size or (bits.dtype.kind in "biu" and bits.min() >= 0 and bits.max() <= 1)
    if not are_bits or bits.ndim != 2 or bits.shape[1] > circuit.qubits:
        raise InputError(f"states has shape {bits.shape} and type {bits.dtype}, but {needed}")
    return bits.astype(np.uint8, copy=False)


def _run_with_phases(
    circuit: Circuit, bits: Bits, outcome: int, first: int
) -> tuple[Bits, NDArray[np.complex128]]:
    """`first` is the caller's number for the first of these states."""
    try:
        phased = PhasedState(slice_states(bits, circuit.qubits), len(bits), outcome=outcome)
        phased.apply(circuit)
        results, ending = phased.finish()
    except TooManyTermsError:
        if len(bits) == 1:
            raise
        # The limit is for one state. Taking the first alone finds out soon whether even that is past it.
        cuts = sorted({0, 1, (len(bits) + 1) // 2, len(bits)})
        parts = [
            _run_with_phases(circuit, bits[start:stop], outcome, first + start)
            for start, stop in pairwise(cuts)
        ]
        return np.concatenate([part[0] for part in parts]), np.concatenate([part[1] for part in parts])
    if ending.superposed.any():
        raise SuperpositionError(
            f"the circuit takes state {first + int(ending.superposed.argmax())} to a superposition, "
            "which is no row of bits. ge_export.amplitudes gives it."
        )
    return unslice_states(results, len(bits)), ending.amplitudes


def _eighths(factors: NDArray[np.complex128]) -> Phases:
    eighths = (np.rint(np.angle(factors) * 4 / np.pi).astype(np.int8) % 8).astype(np.uint8)
    if not np.allclose(ROOTS[eighths], factors):
        raise InputError(
            "a measurement leaves a phase that is no multiple of pi/4. ge_export.amplitudes gives it."
        )
    return eighths
