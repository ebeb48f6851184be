"""The best of our constructions for a job, and how sure that is."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ge_export.errors import InputError, shown
from ge_export.jobs.comparison.metrics import METRICS
from ge_export.jobs.comparison.rows import ComparisonRow, loss_text, might_be_lower, select, shown_metrics
from ge_export.spec import OPTIONS, Spec
from ge_export.spec.polynomial import from_digits
from ge_export.support.display import Displayed, Table

_TIE_BREAKERS = ("toffoli", "t_count", "qubits", "gates")


@dataclass(frozen=True)
class Choice(Displayed):
    """The construction with the lowest figure, or upper bound, at one shape.

    >>> from ge_export.comparison import choose
    >>> (choice,) = choose(ge.compare(2, "8x8", construction="lean,systolic"), "qubits")
    >>> choice.spec.construction, choice.certain
    ('lean', True)
    """

    metric: str
    """The metric that was minimized."""
    row: ComparisonRow
    """The chosen circuit's figures."""
    spec: Spec
    """What `export` takes for the chosen circuit."""
    might_be_lower: tuple[str, ...]
    """Constructions whose depths are bounded too loosely to rule them out, or that are past a limit."""
    notes: tuple[str, ...]
    """The result in words, with any circuit that is lower but could not be chosen."""

    @property
    def certain(self) -> bool:
        """Whether no other construction can be lower."""
        return not self.might_be_lower

    @property
    def arguments(self) -> str:
        """The circuit's options for a command line."""
        field, values = self.spec.field, self.spec.options()
        # Written without ^ where that is short, since cmd.exe drops it.
        if field.order < 10**6:
            values["field"] = field.order
        if field.prime == 2 and field.degree > 1:
            values["modulus"] = hex(from_digits(field.modulus, 2))
        if self.spec.pivots == min(self.spec.rows, self.spec.columns):
            values["pivots"] = None
        given = [option for option in OPTIONS if values.get(option.name) != option.default]
        return " ".join(
            option.flag if option.kind == "switch" else f"{option.flag} {values[option.name]}"
            for option in given
        )

    def as_dict(self) -> dict[str, Any]:
        """An entry of "minimize" in the command's JSON."""
        bounded = self.row.is_bound(self.metric)
        return {
            "metric": self.metric,
            "value": None if bounded else self.row.value(self.metric),
            "value_upper_bound": self.row.value(self.metric) if bounded else None,
            "options": self.spec.options(),
            "arguments": self.arguments,
            "certain": self.certain,
            "might_be_lower": list(self.might_be_lower),
            "notes": list(self.notes),
        }

    def _tables(self) -> list[Table]:
        return [Table("\n".join(self.notes), [], [[self.arguments]])]


def choose(rows: Sequence[ComparisonRow], metric: str) -> list[Choice]:
    """For each shape, the ranked construction that minimizes a metric. Baselines cannot be exported.

    Ties go to fewer Toffolis or T gates, then to fewer qubits, then to fewer gates.

    >>> from ge_export.comparison import choose
    >>> choose(ge.compare(2, "8x8", construction="lean,systolic"), "toffoli-depth")[0].arguments
    '--field 2 --shape 8x8 --construction systolic'
    """
    rows = select(rows, None)
    names = shown_metrics(rows, metric) if isinstance(metric, str) else []
    if len(names) != 1:
        raise InputError(f"{shown(metric)} is not one metric. Name one to minimize, such as toffoli.")
    return [_choose(list(group), names[0]) for _, group in itertools.groupby(rows, lambda row: row.problem)]


def _choose(rows: list[ComparisonRow], metric: str) -> Choice:
    candidates = [row for row in rows if row.spec and row.ranked and row.value(metric) is not None]
    if not candidates:
        reasons = " ".join(f"{row.circuit}: {row.note or 'a baseline cannot be exported.'}" for row in rows)
        raise InputError(f"there is no construction to choose at {rows[0].shape}. {reasons}")
    winner = min(candidates, key=lambda row: [row.value(each) or 0 for each in (metric, *_TIE_BREAKERS)])
    assert winner.spec is not None
    bounded = [row.circuit for row in might_be_lower(candidates, winner, metric)]
    uncounted = [row for row in rows if row.spec and row.ranked and row.qubits is None]
    notes = [
        f"{f'{winner.preset}, ' if winner.preset else ''}{winner.shape} over {winner.setting}: "
        f"the lowest {'known ' if bounded or uncounted else ''}figure "
        f"for {METRICS[metric]} is that of {winner.label}, {_figure(winner, metric)}."
    ]
    if bounded:
        notes.append(
            f"It is not proved the best: {', '.join(bounded)} might be lower, since only an upper bound on "
            "the depth is known there. --exact-depth settles it."
        )
    notes += [f"It is not proved the best: {row.circuit} was {row.note}" for row in uncounted]
    if winner.window_loss_bound:
        notes.append(f"It loses at most {loss_text(winner.window_loss_bound)} of uniformly random matrices.")
    for row in rows:
        value = row.value(metric)
        if value is None or value >= (winner.least(metric) or 0):
            continue
        if row.spec and not row.ranked:
            notes.append(
                f"{row.label} has {_figure(row, metric)}, but loses up to {loss_text(row.window_loss_bound)} "
                "of uniformly random matrices. --max-loss allows a loss."
            )
        elif row.ranked and row.spec is None:
            garbage = ", with garbage" if row.garbage else ""
            notes.append(f"The baseline {row.circuit} has {_figure(row, metric)}{garbage}.")
    return Choice(metric, winner, winner.spec, (*bounded, *(row.circuit for row in uncounted)), tuple(notes))


def _figure(row: ComparisonRow, metric: str) -> str:
    return f"{'at most ' if row.is_bound(metric) else ''}{row.value(metric):,}"
