"""The codes, magic-state factories and memories that qdk.qre offers on a qubit model."""

import functools
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ge_export.errors import InputError
from ge_export.jobs.estimation.settings import CODES, FACTORIES, MEMORY_CODE, QUBIT_MODELS
from ge_export.support.packages import import_qdk

Instruction = Any
"""qre's record of an operation's time, space and error rate."""


@dataclass(frozen=True)
class Hardware:
    context: Any
    """qre's register of these instructions."""
    cycles: list[Instruction]
    """For each distance and variant of the code, the instruction for one logical cycle."""
    factories: list[Instruction]
    """Instructions that each make one T state."""
    ccx_factories: list[Instruction]
    """Instructions that each make one state for a Toffoli. Empty if Toffolis are made of T states."""
    memories: list[Instruction]


@functools.cache
def hardware(qubit_model: str, code: str, max_distance: int, factory: str = "round-based") -> Hardware:
    models, ids = import_qdk("qdk.qre.models"), import_qdk("qdk.qre.instruction_ids")
    model = QUBIT_MODELS[qubit_model]
    context = getattr(models, model.architecture)(**model.parameters).context()

    def offered(query: Any, operation: int) -> list[Instruction]:
        found = (isa[operation] for isa in query.enumerate(context))
        return list(found if operation not in (ids.T, ids.CCX) else {_figures(f): f for f in found}.values())

    codes = getattr(models, CODES[code]).q(distance=list(range(3, max_distance + 1, 2)))
    t_model, *ccx_models = (getattr(models, name) for name in FACTORIES[factory])
    # qre's cache in the home folder is not safe for parallel sweeps, and it makes the folder even if unused.
    with tempfile.TemporaryDirectory() as folder:
        distilling = {"code_query": codes, "use_cache": False, "cache_dir": Path(folder)}
        t_query = t_model.q(**distilling) if t_model is models.RoundBasedFactory else t_model.q()
        factories = offered(t_query, ids.T)
    if not factories:
        raise InputError(
            f"qre has no factory {factory!r} for qubit model {qubit_model!r}. "
            "Choose a gate-* model, or the factory round-based."
        )
    ccx_factories = [each for ccx in ccx_models for each in offered(ccx.q(source=codes * t_query), ids.CCX)]
    memories = offered(getattr(models, MEMORY_CODE).q(source=codes), ids.MEMORY)
    return Hardware(context, offered(codes, ids.LATTICE_SURGERY), factories, ccx_factories, memories)


def _figures(factory: Instruction) -> tuple[int, int, float]:
    return factory.expect_space(), factory.expect_time(), factory.expect_error_rate()
