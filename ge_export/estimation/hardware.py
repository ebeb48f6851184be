"""The codes and magic-state factories that qdk.qre offers on a qubit model."""

import functools
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ge_export.estimation.settings import CODES, QUBIT_MODELS
from ge_export.support.packages import import_qdk

FACTORY = "RoundBasedFactory"


@dataclass(frozen=True)
class Hardware:
    architecture: Any
    cycles: list[Any]
    """For each distance and variant of the code, the instruction for one logical cycle."""
    factories: list[Any]
    """Instructions that each make one T state."""


@functools.cache
def hardware(qubit_model: str, code: str, max_distance: int) -> Hardware:
    models, ids = import_qdk("qdk.qre.models"), import_qdk("qdk.qre.instruction_ids")
    model = QUBIT_MODELS[qubit_model]
    architecture = getattr(models, model.architecture)(**model.parameters)
    codes = getattr(models, CODES[code]).q(distance=list(range(3, max_distance + 1, 2)))
    cycles = [isa[ids.LATTICE_SURGERY] for isa in codes.enumerate(architecture.context())]
    # qre's cache in the home folder is not safe for parallel sweeps, and it makes the folder even if unused.
    with tempfile.TemporaryDirectory() as folder:
        query = getattr(models, FACTORY).q(code_query=codes, use_cache=False, cache_dir=Path(folder))
        factories = [isa[ids.T] for isa in query.enumerate(architecture.context())]
    return Hardware(architecture, cycles, factories)
