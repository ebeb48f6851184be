"""What the jobs that take a `Spec` or a `Circuit` do first."""

from ge_export.constructions import build
from ge_export.errors import InputError, shown
from ge_export.ir import Circuit
from ge_export.lowering import lower
from ge_export.spec import Spec


def resolve(
    source: object, *, gates: str | None = None, uncompute: str | None = None
) -> tuple[Spec | None, Circuit]:
    """The options, if there are any, and the circuit in the gates asked for. These win over a `Spec`."""
    changes = {
        name: value for name, value in (("gates", gates), ("uncompute", uncompute)) if value is not None
    }
    if isinstance(source, Spec):
        spec = source.replace(**changes) if changes else source
        return spec, build(spec)
    if not isinstance(source, Circuit):
        raise InputError(
            f"{shown(source)} is not a Spec or a Circuit. Make one like ge_export.Spec(5, '3x3'), "
            "or take the circuit of a file with ge_export.read_file(path).circuit."
        )
    return None, lower(source, **changes)
