"""The Q# operation, defined in the user's qdk session."""

import hashlib
import warnings
from itertools import count
from typing import Any

from ge_export.errors import ConsumerWarning
from ge_export.formats.interop.arguments import Source
from ge_export.formats.writers import Program, Target
from ge_export.formats.writers.names import QSHARP_RESERVED, Names
from ge_export.formats.writers.qsharp_source import operation_name
from ge_export.ir import Circuit
from ge_export.spec import Spec
from ge_export.spec.header import Header
from ge_export.support.packages import import_qdk

NAMESPACE = "GeExport"


def to_qsharp(
    spec: Spec | Circuit,
    *,
    context: Any = None,
    name: str | None = None,
    gates: str | None = None,
    uncompute: str | None = None,
) -> Any:
    """Define the operation `name`, by default `Eliminate`, in a `qdk.Context` and return it as a callable.

    The default context is the global session. Pass the result to any Q# callable that takes an operation.
    Each circuit gets a namespace of its own: `GeExport.` and then `name`, or without one `spec.name` with
    underscores for hyphens. Another circuit under the same name gets `_2`, and so on, after the namespace.
    Nothing else in the session changes.

    >>> import qdk  # Its telemetry is off only if QDK_PYTHON_TELEMETRY=none was set before.
    >>> context = qdk.Context()
    >>> step = ge.to_qsharp(ge.Spec(2, "3x3"), context=context, name="Step")
    >>> context.logical_counts("{ use matrix = Qubit[9]; GeExport.Step.Step(matrix); }")["numQubits"]
    11
    """
    source = Source.of(spec, name, gates, uncompute)
    session, code = (
        (import_qdk("qdk.qsharp"), import_qdk("qdk.code")) if context is None else (context, context.code)
    )
    header = None if source.spec is None else Header(source.spec)
    target = Target.choose(Program(source.circuit, header, source.name), "qsharp")
    text = target.document().text()
    if target.unchecked:
        warnings.warn(target.unchecked, ConsumerWarning, stacklevel=2)
    # Q# refuses to define a namespace's items twice. An empty function tells which text a namespace holds.
    fingerprint = f"Text{hashlib.sha256(text.encode()).hexdigest()[:32]}"
    names = Names(QSHARP_RESERVED)
    for attempt in count():
        namespace = names.get(attempt, source.title)
        if not hasattr(getattr(code, NAMESPACE, None), namespace):
            session.eval(
                f"namespace {NAMESPACE}.{namespace} {{\n{text}function {fingerprint}() : Unit {{}}\n}}"
            )
        defined = getattr(getattr(code, NAMESPACE), namespace)
        if hasattr(defined, fingerprint):
            break
    return getattr(defined, operation_name(source.name))
