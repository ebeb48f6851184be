"""The elimination circuits, each written once for all fields.

The construction `some-name` is the module `some_name`, whose function `construct(b, spec, matrix, outputs)`
adds its gates. `outputs` has the first qubit of each register that the options ask for besides the matrix.
"""

import functools
import importlib
import weakref
from collections.abc import Callable, Mapping

from ge_export.arithmetic import arithmetic_for
from ge_export.constructions.parts.matrix import Matrix
from ge_export.errors import InputError, shown
from ge_export.ir import Builder, Circuit, Qubit
from ge_export.ir.lowering import lower
from ge_export.spec import Spec

__all__ = ["assemble", "build", "spec_of"]

_specs: weakref.WeakKeyDictionary[Circuit, Spec] = weakref.WeakKeyDictionary()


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
    circuit = assemble(spec, module.construct)
    _specs[circuit] = spec
    return circuit


def spec_of(circuit: Circuit) -> Spec | None:
    """The options from which `build` made this very circuit, or None for any other."""
    return _specs.get(circuit)


def assemble(spec: Spec, construct: Callable[[Builder, Spec, Matrix, Mapping[str, Qubit]], None]) -> Circuit:
    """A construction's gates on the registers that the options ask for, inverted and lowered as they say."""
    sizes = spec.registers()
    outputs = {name: Qubit(name) for name in sizes}
    arithmetic = arithmetic_for(spec.field, measured=spec.uncompute == "measure")
    matrix = Matrix(outputs.pop("matrix"), spec.rows, spec.columns, spec.pivots, spec.search_rows, arithmetic)
    b = Builder()
    with b.inverted(spec.inverse):
        construct(b, spec, matrix, outputs)
    return lower(b.circuit(**sizes), gates=spec.gates, uncompute=spec.uncompute)
