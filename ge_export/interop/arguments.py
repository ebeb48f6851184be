"""The check and the name that all conversions share."""

from ge_export.errors import InputError, shown
from ge_export.spec import Spec


def checked(spec: object) -> Spec:
    if not isinstance(spec, Spec):
        raise InputError(f"{shown(spec)} is not a Spec. Make one like ge_export.Spec(5, '3x3').")
    return spec


def identifier(spec: Spec) -> str:
    """A name that any language accepts. Different circuits get different names."""
    return spec.name.replace("-", "_")
