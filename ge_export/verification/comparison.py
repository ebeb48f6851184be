"""Comparing what a circuit does with what it should."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ge_export.engine.simulator import Bits, SlicedState, slice_states, unslice_states
from ge_export.spec import Spec
from ge_export.spec.layout import from_bits, to_bits
from ge_export.verification.cases import Batch

_SHOWN_ENTRIES = 1000


@dataclass(frozen=True)
class Counterexample:
    """An input on which a circuit is wrong. In `got`, -1 stands for qubits that hold no field element."""

    input: list[list[int]]
    expected: list[list[int]]
    got: list[list[int]]
    faults: tuple[str, ...]

    def __str__(self) -> str:
        lines = list(self.faults)
        if len(self.input) * len(self.input[0]) <= _SHOWN_ENTRIES:
            lines += [f"input:    {self.input}", f"expected: {self.expected}", f"got:      {self.got}"]
        else:
            lines.append("the matrices are too large to show here; --json has them")
        return "\n".join(lines)


def input_bits(spec: Spec, batch: Batch) -> Bits:
    bits = to_bits(spec.field, batch.inputs)
    return np.column_stack([bits, batch.ok_before]) if spec.flag else bits


def find_counterexample(
    spec: Spec, batch: Batch, qubits: int, run: Callable[[SlicedState], None]
) -> Counterexample | None:
    """Run the batch, and compare every qubit: the matrix, `ok`, and work qubits, which must be zero."""
    count = len(batch.inputs)
    state = slice_states(input_bits(spec, batch), qubits)
    run(state)
    wrong = slice_states(to_bits(spec.field, batch.outputs), qubits)
    if spec.flag:
        wrong[spec.matrix_qubits] = slice_states(batch.ok_after[:, None], 1)[0]
    wrong ^= state
    failed = np.flatnonzero(unslice_states(np.bitwise_or.reduce(wrong, keepdims=True), count))
    if not len(failed):
        return None
    word, bit = divmod(int(failed[0]), 64)
    return _explain(
        spec, batch, int(failed[0]), ((state[:, word] >> np.uint64(bit)) & np.uint64(1)).astype(np.uint8)
    )


def _explain(spec: Spec, batch: Batch, case: int, bits: Bits) -> Counterexample:
    expected, got = (
        batch.outputs[case],
        from_bits(spec.field, bits[None, : spec.matrix_qubits], spec.columns)[0],
    )
    faults = []
    if len(places := np.argwhere(expected != got)):
        i, k = places[0]
        others = f", and {len(places) - 1:,} more entries differ" * (len(places) > 1)
        faults.append(f"entry ({i}, {k}) is {got[i, k]}, not {expected[i, k]}{others}")
    if spec.flag and bits[spec.matrix_qubits] != batch.ok_after[case]:
        faults.append(
            f"ok starts as {batch.ok_before[case]} and should end as {batch.ok_after[case]}, but does not"
        )
    if len(dirty := np.flatnonzero(bits[spec.matrix_qubits + spec.flag :])):
        others = f", nor do {len(dirty) - 1:,} more" * (len(dirty) > 1)
        faults.append(f"work[{dirty[0]}] does not return to zero{others}")
    return Counterexample(batch.inputs[case].tolist(), expected.tolist(), got.tolist(), tuple(faults))
