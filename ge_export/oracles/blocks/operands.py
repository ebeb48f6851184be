"""What the blocks share: checks of their arguments, and the choice between garbage and clean qubits."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TypeVar

from ge_export.arithmetic import Arithmetic, arithmetic_for
from ge_export.errors import InputError, shown
from ge_export.ir import Builder, Qubit
from ge_export.ir.gates import MAX_QUBITS
from ge_export.ir.qubits import as_qubit
from ge_export.spec import Field
from ge_export.support.checks import whole_number

T = TypeVar("T")


def arithmetic_of(field: object) -> Arithmetic:
    return field if isinstance(field, Arithmetic) else arithmetic_for(Field.parse(field))


def checked_size(name: str, size: object, least: int = 1) -> int:
    return whole_number(name, size, least, MAX_QUBITS)


def check_qubits(b: object, **qubits: object) -> None:
    if not isinstance(b, Builder):
        raise InputError(f"a block's first argument is {shown(b)}, but must be a Builder.")
    for name, qubit in qubits.items():
        as_qubit(qubit, name)


def given_or_ancillas(b: Builder, given: Qubit | None, size: int) -> AbstractContextManager[Qubit]:
    return b.ancilla(size) if given is None else nullcontext(as_qubit(given, "scratch"))


@contextmanager
def computed(b: Builder, garbage: Qubit | None, size: int, compute: Callable[[Qubit], T]) -> Iterator[T]:
    """Run `compute` on the garbage qubits, or without any on `size` ancillas, and then undo it afterwards."""
    if garbage is not None:
        yield compute(as_qubit(garbage, "garbage"))
        return
    with b.ancilla(size) as ancillas:
        with b.within():
            result = compute(ancillas)
        with b.apply():
            yield result
