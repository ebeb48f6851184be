"""Running a small search in qdk's simulator, and foreseeing how long that takes."""

import ge_export as ge
from ge_export.ir import Circuit
from ge_export.support.packages import import_qdk

MAX_WORK = 2 * 10**9
"""Gates times basis states, over all the runs that a solution is expected to take."""
_WORK_OF_COMPILING = 3 * 10**7
_WORK_OF_INTERPRETING = 100
"""qdk's time for one gate, in basis states."""
_SLOWDOWN_BY_MEASURING = 8


def check_simulable(gates: str) -> None:
    """Refuses a gate set in which qdk would run out of memory."""
    if gates != "toffoli":
        raise ge.LimitError(
            f"a search in {gates} is too large to simulate: qdk's memory doubles with each target of a "
            "lowered Toffoli. Solve with the gates toffoli, which have the same effect."
        )


def simulation_work(gates: float, basis_states: float, iterations: int, uncompute: str = "unitary") -> float:
    """What one run takes, in the unit of `MAX_WORK`. `gates` are those of one iteration."""
    work = _WORK_OF_COMPILING + iterations * gates * (basis_states + _WORK_OF_INTERPRETING)
    return work * (1 if uncompute == "unitary" else _SLOWDOWN_BY_MEASURING)


def measure_in_qdk(circuit: Circuit, seed: int) -> list[int]:
    """Export the circuit as Q#, run it from zero, and measure its first register."""
    source = ge.dumps(circuit, "qsharp", name="Search", measure=circuit.registers[0].name)
    qdk = import_qdk("qdk")
    context = qdk.Context()
    context.eval(source)
    context.set_quantum_seed(seed)
    return [int(result == qdk.Result.One) for result in context.code.Main()]
