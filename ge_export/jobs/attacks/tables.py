"""Tables of oracles, from the flat rows that `Priced.row` and a sweep's results have in common."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from typing import Any

from ge_export.jobs.attacks.pricing import PUBLISHED
from ge_export.jobs.estimation.durations import duration
from ge_export.oracles import AttackCost
from ge_export.oracles.search.accounting import attack_table
from ge_export.support.display import Figure, Row, Table

Record = Mapping[str, Any]
Cells = dict[str, str | Figure]
"""One line of a table, by heading."""

_BOUND = "\u2264 marks an upper bound, where a depth was not measured."
_NIST = (
    "NIST's is the least that the preset's category asks of any attack. "
    "This table prices one attack, and not a scheme's security."
)


def attacks_table(rows: Sequence[Record]) -> Table:
    """The whole attack for each problem and limit, beside others' figures, and with any estimates."""
    others = list(dict.fromkeys(key for row in rows for key in row if key.startswith(PUBLISHED) and row[key]))
    attacks = attack_table([AttackCost(*(row[each.name] for each in fields(AttackCost))) for row in rows])
    own = dict(zip(map(id, rows), attacks.rows, strict=True))

    headings = [heading.replace(" of ", " of\n") for heading in attacks.headings[1:]]

    def cells(row: Record) -> Cells:
        line: Cells = dict(zip(headings, own[id(row)][1:], strict=True))
        line = {"qubits": f"{math.log2(row['qubits']):.2f}"} | line
        for key in others:
            line["\n".join(source_name(key).rsplit(" ", 1))] = f"{row[key]:.2f}" if row.get(key) else "-"
        return line | (_estimate_cells(row) if "log2_machines" in row else {})

    notes = list(attacks.notes)
    if others:
        notes.append("A column that names a source has its figure for the gates.")
    if any(source_name(key).startswith("NIST") for key in others):
        notes.append(_NIST)
    return _table("log2 of the costs of the whole attack", rows, cells, notes)


def circuits_table(rows: Sequence[Record], picked: Sequence[str]) -> Table:
    """The iteration that was tuned for each problem and limit."""

    def cells(row: Record) -> Cells:
        line: Cells = {key.replace("_", "\n"): f"{row[key]:,}" for key in (*picked, "qubits", "gates")}
        line["depth"] = Figure(f"{row['depth']:,}", row["depth_is_upper_bound"])
        return line | {"log2 P,\na formula": f"{row['log2_success']:.2f}"}

    return _table("The iteration that was picked for each limit", rows, cells, [])


def calls_table(rows: Sequence[Record]) -> Table:
    """One call of each oracle that is no search."""

    def cells(row: Record) -> Cells:
        in_t_gates = bool(row.get("t_count"))
        count, depth = ("t_count", "t_depth") if in_t_gates else ("toffoli", "toffoli_depth")
        line: Cells = {"field": f"GF({row['field']})", "shape": row["shape"], "R": str(row["at_most"])}
        line |= {"construction": row["construction"], "qubits": f"{row['qubits']:,}"}
        line["T gates" if in_t_gates else "Toffolis"] = f"{row[count]:,}"
        for heading, key in (
            ("T-depth" if in_t_gates else "Toffoli\ndepth", depth),
            ("all-gate\ndepth", "depth"),
        ):
            bound = row[f"{key}_upper_bound"]
            line[heading] = Figure(f"{row[key] if bound is None else bound:,}", bound is not None)
        return line | (_estimate_cells(row) if row.get("physical_qubits") else {})

    return _table("Costs of one call of the oracle", rows, cells, [])


def source_name(column: str) -> str:
    return column.removeprefix(PUBLISHED).replace("_", " ")


def _estimate_cells(row: Record) -> Cells:
    """These stand as they are, and not as logarithms."""
    found, unit = row.get("physical_qubits"), "\na run" if "log2_machines" in row else ""
    cells: Cells = {f"physical qubits{unit}": f"{found:,}" if found else "-"}
    cells[f"runtime{unit}"] = duration(row["runtime_ns"]) if found else "-"
    return cells | ({"machines\nside by side": f"2^{row['log2_machines']:.2f}"} if unit else {})


def _table(title: str, rows: Sequence[Record], cells: Callable[[Record], Cells], notes: list[str]) -> Table:
    named = len({row.get("preset") for row in rows}) > 1 or rows[0].get("preset") is not None
    lines: list[Cells] = []
    for _, group in itertools.groupby(rows, lambda row: row.get("preset")):
        lines += [{}, *(_labels(row, named) | cells(row) for row in group)]
    body: list[Row] = [list(line.values()) for line in lines[1:] if line or len(lines) < 2 * len(rows)]
    if any(isinstance(cell, Figure) and cell.is_bound for line in body for cell in line):
        notes.append(_BOUND)
    return Table(title, list(lines[1]), body, notes, len(_labels(rows[0], named)))


def _labels(row: Record, named: bool) -> Cells:
    labels: Cells = {"preset": row.get("preset") or "-"} if named else {}
    if row.get("log2_gates") is not None:
        limit = row["log2_maxdepth"]
        labels["MAXDEPTH"] = "none" if limit is None else f"2^{limit:.4g}"
    return labels
