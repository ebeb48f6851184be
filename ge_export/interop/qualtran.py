"""The way to our bloq, whose own module cannot be imported without Qualtran."""

from typing import Any

from ge_export.interop.arguments import checked
from ge_export.spec import Spec
from ge_export.support.packages import import_extra


def to_qualtran(spec: Spec) -> Any:
    """A bloq on the registers `matrix` and, with a flag, `ok`. It allocates its own work qubits."""
    import_extra("qualtran", "qualtran")
    from ge_export.interop.bloq import GaussianElimination

    return GaussianElimination(checked(spec))
