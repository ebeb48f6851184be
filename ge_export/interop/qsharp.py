"""The Q# operation, defined in the user's qdk session."""

from typing import Any

from ge_export.constructions import build
from ge_export.interop.arguments import checked, identifier
from ge_export.spec import Spec
from ge_export.spec.header import Header
from ge_export.support.packages import import_qdk
from ge_export.writers import Program, Target

NAMESPACE = "GeExport"


def to_qsharp(spec: Spec, *, context: Any = None) -> Any:
    """Define `Eliminate` in a `qdk.Context`, by default the global session, and return it as a callable.

    Pass it to any Q# callable that takes an operation. Each circuit gets a namespace of its own, `GeExport.`
    and then `spec.name` with underscores for hyphens. Nothing else in the session changes.
    """
    name = identifier(checked(spec))
    session, code = (
        (import_qdk("qdk.qsharp"), import_qdk("qdk.code")) if context is None else (context, context.code)
    )
    # Q# refuses to define a namespace's items twice.
    if not hasattr(getattr(code, NAMESPACE, None), name):
        document = Target.choose(Program(build(spec), Header(spec)), "qsharp").document()
        source = "".join(str(block, "utf-8") for block in document.blocks())
        session.eval(f"namespace {NAMESPACE}.{name} {{\n{source}}}")
    return getattr(getattr(code, NAMESPACE), name).Eliminate
