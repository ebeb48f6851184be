"""The elimination circuits, each written once for all fields.

The construction `some-name` is the module `some_name`, whose function `construct(b, spec, matrix, outputs)`
adds its gates. `outputs` has the first qubit of each register that the options ask for besides the matrix.
"""

import functools
import importlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ge_export.arithmetic import arithmetic_for
from ge_export.constructions.parts.matrix import Matrix
from ge_export.constructions.samples import excerpts_for, smaller_specs
from ge_export.errors import InputError, shown
from ge_export.ir import Builder, Circuit, Qubit
from ge_export.ir.circuit import with_origin
from ge_export.ir.lowering import lower
from ge_export.spec import Spec

__all__ = ["Elimination", "assemble", "build"]


@dataclass(frozen=True)
class Elimination:
    """The `origin` of a circuit from `build`: its options, and the `Traits` that the depth methods read."""

    spec: Spec

    @property
    def wavefront(self) -> bool:
        return self.spec.info.wavefront

    def samples(self) -> list[Circuit]:
        return list(map(build, smaller_specs(self.spec)))

    def excerpts(self) -> list[Circuit]:
        return excerpts_for(self.spec, build)


def build(spec: Spec) -> Circuit:
    """The circuit that the options describe, on `matrix`, the outputs asked for, and `work`.

    >>> circuit = ge.build(ge.Spec(2, "3x4", construction="lean", flag=True))
    >>> [(register.name, register.size) for register in circuit.registers]
    [('matrix', 12), ('ok', 1), ('work', 2)]
    """
    if not isinstance(spec, Spec):
        raise InputError(f"build takes a Spec, such as Spec(2, '3x4'), but was given {shown(spec)}.")
    return _build(spec)


@functools.lru_cache(maxsize=8)
def _build(spec: Spec) -> Circuit:
    module = importlib.import_module(f"{__name__}.{spec.construction.replace('-', '_')}")
    return with_origin(assemble(spec, module.construct), Elimination(spec))


def assemble(spec: Spec, construct: Callable[[Builder, Spec, Matrix, Mapping[str, Qubit]], None]) -> Circuit:
    """A construction's gates on the registers that the options ask for, inverted and lowered as they say."""
    sizes = spec.registers()
    outputs = {name: Qubit(name) for name in sizes}
    arithmetic = arithmetic_for(spec.field, measured=spec.uncompute == "measure")
    matrix = Matrix(outputs.pop("matrix"), spec.rows, spec.columns, spec.pivots, spec.search_rows, arithmetic)
    b = Builder()
    b.trust_ands()
    with b.inverted(spec.inverse):
        construct(b, spec, matrix, outputs)
    return lower(b.circuit(**sizes), gates=spec.gates, uncompute=spec.uncompute)
