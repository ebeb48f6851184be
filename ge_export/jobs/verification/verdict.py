"""The result of `verify`, and the steps that all its kinds of check share."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from ge_export.errors import located
from ge_export.jobs.verification.binding import LayoutError
from ge_export.jobs.verification.cases import Batch, Cases
from ge_export.jobs.verification.comparison import Comparison
from ge_export.jobs.verification.counterexamples import Counterexample
from ge_export.jobs.verification.qdk_compile import QdkError
from ge_export.spec import Spec
from ge_export.support.display import Displayed, Table
from ge_export.support.files import StrPath
from ge_export.support.progress import progress

ROUTING_HINT = (
    "if a tool routed the circuit or dropped its swaps, its qubits are permuted: "
    "verify the circuit from before routing, or undo the permutation first"
)


@dataclass(frozen=True)
class Verdict(Displayed):
    """What `verify` found. It is true if the file is right, and prints as the command does.

    >>> [file] = ge.export(ge.Spec(2, "2x2"), "small.qasm")
    >>> verdict = ge.verify(file.path)
    >>> bool(verdict), verdict.counterexample
    (True, None)
    """

    spec: Spec | None
    """The elimination that the file should be. None for an oracle, or a circuit of the user's own."""
    ok: bool
    """Whether the file is right."""
    summary: str
    """What was covered, or what is wrong."""
    counterexample: Counterexample | None = None
    """An input on which the file is wrong, if the fault is of that kind."""
    path: str = ""
    """The file, as it was given."""
    title: str = ""
    """What the file was held to."""
    hints: tuple[str, ...] = ()
    """Why a file may have failed although its gates are right."""

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        head = f"{'ok' if self.ok else 'FAILED'} {self.path}: {self.title}"
        head += ". Counterexample:" if self.counterexample else f": {self.summary}"
        details = str(self.counterexample).splitlines() if self.counterexample else []
        return "\n  ".join([head, *details, *(f"hint: {hint}" for hint in self.hints)])

    def _tables(self) -> list[Table]:
        details = (str(self.counterexample or "").splitlines()) or self.summary.split("; ")
        rows = [[line] for line in (self.title, *details)]
        return [Table(f"{'ok' if self.ok else 'FAILED'} {self.path}", [], rows, self.hints)]


class MismatchError(Exception):
    """Carries a `Counterexample`, or a sentence that says what is wrong."""


@dataclass(frozen=True)
class Sampling:
    """The options of `verify` that choose the cases."""

    samples: int | None
    seed: int
    input: object


def verdict_of(
    judge: Callable[[], list[str]], path: StrPath, title: str, spec: Spec | None, hints: Sequence[str]
) -> Verdict:
    """`judge` returns what it has covered, or raises what is wrong. The hints are for a failure."""
    name = os.fspath(path)
    with located(path), progress(f"Verifying {name}"):
        try:
            return Verdict(spec, True, "; ".join(judge()), None, name, title)
        except (MismatchError, QdkError) as error:
            (wrong,) = error.args
    if isinstance(wrong, Counterexample):
        return Verdict(spec, False, wrong.faults[0], wrong, name, title, tuple(hints))
    return Verdict(spec, False, str(wrong).rstrip("."), None, name, title, tuple(hints))


def run_cases(cases: Cases, *comparisons: Comparison) -> Batch:
    """Raises `MismatchError` for the first wrong case. Returns the last batch."""
    with progress("Verifying", cases.count, "case") as advance:
        checked = 0
        for batch in cases.batches():
            if wrong := next(filter(None, (each.check(batch) for each in comparisons)), None):
                raise MismatchError(wrong)
            advance(cases.made - checked)
            checked = cases.made
    return batch


@contextmanager
def layout_as_mismatch(is_mismatch: bool = True) -> Iterator[None]:
    """Registers that do not fit a file's record are the file's fault. Otherwise the options may be wrong."""
    try:
        yield
    except LayoutError as error:
        raise (MismatchError(error) if is_mismatch else LayoutError(f"{error} Check the options.")) from error
