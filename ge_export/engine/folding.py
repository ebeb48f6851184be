"""Adds a cost over a circuit without unrolling it.

The circuit is reduced to a formula, which is evaluated as generated Python or, if that takes long, as machine
code. docs/internals/performance.md says what each of the two saves.
"""

from contextlib import suppress

from ge_export.engine.evaluation import EffortError, evaluate_formula
from ge_export.engine.formulas import Cost, Function, Measure, formula, terms_in
from ge_export.engine.native.evaluation import evaluate_natively
from ge_export.errors import InputError, LimitError
from ge_export.ir import Block
from ge_export.support.progress import progress

__all__ = ["Cost", "Measure", "fold"]

# Python evaluates about this many steps in the time that LLVM takes to start, and to compile one term.
_STEPS_TO_START = 50_000
_STEPS_PER_TERM = 400


def fold(block: Block, measure: Measure, effort: int | None = None, activity: str = "Counting gates") -> Cost:
    """The exact cost of a block. `effort` limits the work done, for circuits from files."""
    try:
        with progress(activity):
            functions = formula(block, measure)
            if effort is not None:
                return evaluate_formula(functions, effort)
            terms = sum(1 for function in functions for _ in terms_in(function.body))
            with suppress(EffortError, OverflowError):
                return evaluate_formula(functions, _STEPS_TO_START + _STEPS_PER_TERM * terms)
        return _evaluate_large(functions, activity)
    except ArithmeticError as error:
        raise InputError(f"a loop bound or condition cannot be evaluated: {error}.") from error
    except (RecursionError, MemoryError, SyntaxError) as error:
        raise LimitError("the circuit is nested too deeply to be counted.") from error


def _evaluate_large(functions: list[Function], activity: str) -> Cost:
    with progress(activity, unit="step") as advance:
        # Where the machine code gives up, Python finds the value or says what is wrong.
        return evaluate_natively(functions, advance) or evaluate_formula(functions, None)
