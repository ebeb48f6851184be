"""Garbage-free reversible circuits for Gaussian elimination over any finite field.

The public API is the `__all__` of this package and of its packages `ir`, `oracles`, `arithmetic` and
`comparison`. Each name here is imported when first used, so that importing this package loads nothing heavy.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ge_export.errors import ConsumerWarning, InputError, LimitError, MissingExtraError
from ge_export.version import VERSION as __version__

if TYPE_CHECKING:
    from ge_export.comparison import compare
    from ge_export.constructions import build
    from ge_export.constructions.bounds.report import paper_bounds
    from ge_export.constructions.count import Costs, count, window_loss_bound
    from ge_export.engine import amplitudes, gate_chunks, run
    from ge_export.formats.drawing.draw import draw
    from ge_export.formats.export import ExportedFile, dumps, export
    from ge_export.formats.interop import from_qiskit, to_qiskit, to_qref, to_qsharp, to_qualtran
    from ge_export.formats.matrices import DecodingInstance, read_decoding_instance
    from ge_export.formats.readers import read_file
    from ge_export.ir.lowering import lower
    from ge_export.jobs.estimation import Estimate
    from ge_export.jobs.estimation.estimate import estimate
    from ge_export.jobs.sweeps.batch import batch
    from ge_export.jobs.verification.simulate import Simulation, simulate
    from ge_export.jobs.verification.verify import Verdict, verify
    from ge_export.spec import CONSTRUCTIONS, Field, Spec
    from ge_export.spec.presets import PRESETS

_HOMES = {
    "constructions": ("build",),
    "engine": ("amplitudes", "gate_chunks", "run"),
    "formats.interop": ("from_qiskit", "to_qiskit", "to_qref", "to_qsharp", "to_qualtran"),
    "jobs.sweeps.batch": ("batch",),
    "constructions.bounds.report": ("paper_bounds",),
    "comparison": ("compare",),
    "formats.matrices": ("DecodingInstance", "read_decoding_instance"),
    "constructions.count": ("Costs", "count", "window_loss_bound"),
    "formats.drawing.draw": ("draw",),
    "jobs.estimation.estimate": ("estimate",),
    "jobs.estimation": ("Estimate",),
    "formats.export": ("ExportedFile", "dumps", "export"),
    "jobs.verification.simulate": ("Simulation", "simulate"),
    "jobs.verification.verify": ("Verdict", "verify"),
    "ir.lowering": ("lower",),
    "formats.readers": ("read_file",),
    "spec": ("CONSTRUCTIONS", "Field", "Spec"),
    "spec.presets": ("PRESETS",),
}

__all__ = [
    "CONSTRUCTIONS",
    "PRESETS",
    "ConsumerWarning",
    "Costs",
    "DecodingInstance",
    "Estimate",
    "ExportedFile",
    "Field",
    "InputError",
    "LimitError",
    "MissingExtraError",
    "Simulation",
    "Spec",
    "Verdict",
    "__version__",
    "amplitudes",
    "batch",
    "build",
    "compare",
    "count",
    "draw",
    "dumps",
    "estimate",
    "export",
    "from_qiskit",
    "gate_chunks",
    "lower",
    "paper_bounds",
    "read_decoding_instance",
    "read_file",
    "run",
    "simulate",
    "to_qiskit",
    "to_qref",
    "to_qsharp",
    "to_qualtran",
    "verify",
    "window_loss_bound",
]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"ge_export.{home}"), name)
    raise AttributeError(f"module 'ge_export' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
