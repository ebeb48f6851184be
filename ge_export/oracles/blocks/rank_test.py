"""Testing whether the rank of a matrix is at most R. It is exact, and restores the matrix."""

from collections.abc import Iterator
from contextlib import contextmanager

from ge_export.constructions import build
from ge_export.errors import InputError
from ge_export.ir import Builder, Qubit
from ge_export.oracles.blocks.comparing import flip_if_less
from ge_export.oracles.blocks.operands import arithmetic_of, check_qubits, computed
from ge_export.oracles.blocks.rank_wavefront import RankWavefront
from ge_export.spec import Spec
from ge_export.spec.choices import CONSTRUCTION_INFO, SHALLOWEST_CONSTRUCTION
from ge_export.support.checks import whole_number


def able_constructions(rows: int, columns: int, at_most: int) -> list[str]:
    """The constructions that can tell whether the rank is at most `at_most`, on every matrix."""
    return [
        name
        for name, info in CONSTRUCTION_INFO.items()
        if not info.needs_window
        and (_flag_decides(rows, columns, at_most) or info.skips_columns or name == SHALLOWEST_CONSTRUCTION)
    ]


def _flag_decides(rows: int, columns: int, at_most: int) -> bool:
    """The flag of an elimination says whether all columns are independent."""
    return at_most == columns - 1 < rows


def elimination_for(spec: Spec, at_most: int) -> Spec:
    """The spec with the output that the test reads, or with none if the test is a `RankWavefront`."""
    if spec.construction not in (able := able_constructions(spec.rows, spec.columns, at_most)):
        raise InputError(
            f"construction {spec.construction!r} cannot tell whether the rank of every "
            f"{spec.rows}x{spec.columns} matrix is at most {at_most}. Use {' or '.join(able)}."
        )
    if spec.info.skips_columns:
        return spec.replace(rank=True)
    return spec.replace(flag=_flag_decides(spec.rows, spec.columns, at_most))


def flip_if_rank_at_most(
    b: Builder,
    field: object,
    shape: str | tuple[int, int],
    matrix: Qubit,
    at_most: int,
    target: Qubit,
    *,
    construction: str = SHALLOWEST_CONSTRUCTION,
) -> None:
    """Flip the target if the rank of the matrix, which lies row by row, is at most `at_most`.

    The default construction has a depth linear in the shape, and "hermite" takes the fewest qubits.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.flip_if_rank_at_most(b, 5, "2x3", Qubit("matrix"), 1, Qubit("ok"))
    >>> matrices = blocks.to_bits(5, [[1, 2, 3, 2, 4, 1], [1, 2, 3, 2, 4, 0]])
    >>> ge.run(b.circuit(matrix=18, ok=1), matrices)[:, 18].tolist()
    [1, 0]
    """
    check_qubits(b, matrix=matrix, target=target)
    with _rank_test(b, field, shape, matrix, at_most, construction, target) as (number, bits, limit):
        flip_if_less(b, number, bits, limit, target)


def sign_if_rank_at_most(
    b: Builder,
    field: object,
    shape: str | tuple[int, int],
    matrix: Qubit,
    at_most: int,
    *,
    control: Qubit | None = None,
    construction: str = SHALLOWEST_CONSTRUCTION,
) -> None:
    """Give the sign -1 where `flip_if_rank_at_most` flips, if the control is 1 or there is none.

    >>> from ge_export.ir import Builder, Qubit
    >>> from ge_export.oracles import blocks
    >>> b = Builder()
    >>> blocks.sign_if_rank_at_most(b, 2, "2x2", Qubit("matrix"), 1)
    >>> ge.run(b.circuit(matrix=4), [[1, 1, 1, 1], [1, 1, 0, 1]], phases=True)[1].tolist()
    [4, 0]
    """
    check_qubits(b, matrix=matrix, control=matrix if control is None else control)
    with _rank_test(b, field, shape, matrix, at_most, construction, control) as test, b.ancilla(1) as is_low:
        with b.within():
            flip_if_less(b, *test, is_low)
        with b.apply():
            if control is None:
                b.z(is_low)
            else:
                b.cz(control, is_low)


@contextmanager
def _rank_test(
    b: Builder,
    field: object,
    shape: str | tuple[int, int],
    matrix: Qubit,
    at_most: int,
    construction: str,
    outside: Qubit | None,
) -> Iterator[tuple[Qubit, int, int]]:
    """Gives a number, its bits and a limit that it is below exactly if the rank is at most `at_most`."""
    arithmetic = arithmetic_of(field)
    uncompute = "measure" if arithmetic.measured else "unitary"
    plain = Spec(arithmetic.field, shape)
    full = min(plain.rows, plain.columns)
    at_most = whole_number("at-most", at_most, 0, full)
    spec = elimination_for(plain.replace(construction=construction, uncompute=uncompute), at_most)
    offset = outside.index - matrix.index if outside and outside.register == matrix.register else None
    if isinstance(offset, int) and 0 <= offset < spec.matrix_qubits:
        raise InputError(f"{outside} lies in the matrix whose rank is tested, but must be apart from it.")
    bits, limit = (1, 1) if spec.flag else (full.bit_length(), at_most + 1)
    wavefront = None if spec.flag or spec.rank else RankWavefront(arithmetic, spec.rows, spec.columns)

    if at_most == full:  # No rank is larger, and any one bit is below 2.
        with b.ancilla(1) as zero:
            yield zero, 1, 2
        return

    def eliminate(number: Qubit) -> tuple[Qubit, int, int]:
        if wavefront:
            wavefront.write_rank(b, matrix, number, number + bits)
        else:
            b.call(build(spec), False, matrix=matrix, **{"rank" if spec.rank else "ok": number})
        return number, bits, limit

    with computed(b, None, bits + (wavefront.garbage if wavefront else 0), eliminate) as test:
        yield test
