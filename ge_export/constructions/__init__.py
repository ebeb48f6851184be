"""The elimination circuits, each written once for all fields."""

import functools

from ge_export.constructions.base import Construction
from ge_export.constructions.blocked import Blocked
from ge_export.constructions.borrowed import Borrowed
from ge_export.constructions.lean import Lean
from ge_export.constructions.paper import PaperParallel, PaperSerial
from ge_export.constructions.systolic import Systolic
from ge_export.ir import Circuit
from ge_export.spec import Spec

__all__ = ["build"]

_CONSTRUCTIONS: dict[str, type[Construction]] = {
    "paper-serial": PaperSerial,
    "paper-parallel": PaperParallel,
    "lean": Lean,
    "borrowed": Borrowed,
    "systolic": Systolic,
    "blocked": Blocked,
}


@functools.lru_cache(maxsize=8)
def build(spec: Spec) -> Circuit:
    """The circuit that the options describe, on the registers `matrix`, `ok` and `work`."""
    return _CONSTRUCTIONS[spec.construction](spec).circuit()
