"""Reading the flag, the rank, the kernel vector and the determinant from a finished sweep.

Map:       each output register gains its result, whatever it held.
Registers: the matrix and the sweep's records are kept.
"""

from collections.abc import Mapping

from ge_export.constructions.hermite.sweep import Sweep
from ge_export.constructions.parts.labeling import mark_zero_runs
from ge_export.ir import Builder, Int, Qubit, kept, routine, updated


def add_results(b: Builder, sweep: Sweep, outputs: Mapping[str, Qubit]) -> None:
    if "ok" in outputs:
        _flip_if_independent(sweep, b, outputs["ok"])
    if "rank" in outputs:
        _add_rank(sweep, b, outputs["rank"])
    if "kernel" in outputs:
        _add_kernel_vector(sweep, b, outputs["kernel"])
    if "determinant" in outputs and sweep.pivots is None:  # Over GF(2), the determinant is the flag.
        _flip_if_independent(sweep, b, outputs["determinant"])
    elif "determinant" in outputs:
        _add_determinant(sweep, b, outputs["determinant"])


def _mark_independent(sweep: Sweep, b: Builder, independent: Qubit, columns: int) -> None:
    """independent[j] = "columns 0 to j all have a pivot", onto zero qubits."""
    mark_zero_runs(b, "j", columns, lambda j: sweep.search.missing + j, independent)


@routine("flag", stage="flag")
def _flip_if_independent(sweep: Sweep, b: Builder, target: Qubit) -> None:
    """Flips the target if the first min(rows, columns) columns all have a pivot."""
    columns = min(sweep.view.rows, sweep.view.columns)
    b.declare(kept(sweep.search.missing, columns), updated(target))
    with b.ancilla(columns) as independent:
        with b.within():
            _mark_independent(sweep, b, independent, columns)
        with b.apply():
            b.cx(independent + (columns - 1), target)


@routine(stage="rank")
def _add_rank(sweep: Sweep, b: Builder, rank: Qubit) -> None:
    """Adds the number of pivots to an integer."""
    missing, width = sweep.search.missing, min(sweep.view.rows, sweep.view.columns).bit_length()
    b.declare(kept(missing, sweep.recorded), updated(rank, width))
    with b.loop("j", 0, sweep.recorded) as j:
        with b.within():
            b.x(missing + j)
        with b.apply():
            _increment_if(b, missing + j, rank, width=width)


@routine()
def _increment_if(b: Builder, control: Qubit, number: Qubit, *, width: int) -> None:
    """Adds the control to an integer, modulo 2^width."""
    b.declare(kept(control), updated(number, width))
    with b.ancilla(width - 1) as ancillas:
        carries = [control, *(ancillas + bit for bit in range(width - 1))]
        for bit in range(1, width):
            b.logical_and(carries[bit - 1], number + (bit - 1), carries[bit])
        for bit in reversed(range(1, width)):
            b.cx(carries[bit], number + bit)
            b.undo_and(carries[bit - 1], number + (bit - 1), carries[bit])
        b.cx(control, number)


@routine(stage="kernel")
def _add_kernel_vector(sweep: Sweep, b: Builder, kernel: Qubit) -> None:
    """Adds x with x[c] = 1 and x[i] = -a[i][c] for i < c, where c is the first column without a pivot."""
    view, matrix, bits = sweep.view, sweep.view.matrix, sweep.view.matrix.bits
    b.declare(matrix.kept, kept(sweep.search.missing, sweep.recorded), updated(kernel, sweep.recorded * bits))

    def add_one_if(control: Qubit, c: Int) -> None:
        with b.ancilla(bits) as one, matrix.scratch(b, "add") as scratch:
            with b.within():
                b.cx(control, one)
            with b.apply():
                matrix.arithmetic.add(b, one, kernel + c * bits, scratch)

    with b.ancilla(sweep.recorded) as is_first:
        with b.within():
            # Column c is the first without a pivot if independent[c] differs from independent[c - 1].
            _mark_independent(sweep, b, is_first, sweep.recorded)
            with b.inverted(), b.loop("c", 1, sweep.recorded) as c:
                b.cx(is_first + (c - 1), is_first + c)
            b.x(is_first)
        with b.apply():
            with b.loop("c", 0, sweep.recorded) as c:
                add_one_if(is_first + c, c)
            with matrix.scratch(b, "controlled_add") as scratch:
                with (
                    b.loop("c", 1, sweep.recorded, lag=matrix.lag("controlled_add")) as c,
                    b.loop("i", 0, c) as i,
                ):
                    matrix.arithmetic.controlled_subtract(
                        b, is_first + c, view.entry(i, c), kernel + i * bits, scratch
                    )


@routine(stage="determinant")
def _add_determinant(sweep: Sweep, b: Builder, determinant: Qubit) -> None:
    """Adds the product of the pivots. Adding one row to another, unlike a swap, changes no sign."""
    matrix, pivots, count = sweep.view.matrix, sweep.pivots, sweep.recorded
    assert pivots is not None
    arithmetic, bits = matrix.arithmetic, matrix.bits
    b.declare(kept(pivots, count * bits), updated(determinant, bits))
    if count == 1:
        with matrix.scratch(b, "add") as scratch:
            arithmetic.add(b, pivots, determinant, scratch)
        return
    with b.ancilla((count - 2) * bits) as products, matrix.scratch(b, "multiply_add") as scratch:
        # Product t is that of the pivots 0 to t + 1.
        with b.within():
            if count > 2:
                arithmetic.multiply_add(b, pivots, pivots + bits, products, scratch)
            with b.loop("t", 1, count - 2) as t:
                product = products + t * bits
                arithmetic.multiply_add(b, product - bits, pivots + (t + 1) * bits, product, scratch)
        with b.apply():
            all_but_last = products + (count - 3) * bits if count > 2 else pivots
            arithmetic.multiply_add(b, all_but_last, pivots + (count - 1) * bits, determinant, scratch)
