"""All that the oracle command prints and writes about some problems, each under some limits."""

import json
from collections.abc import Sequence
from dataclasses import replace

from ge_export.jobs.attacks.pricing import Priced, Record
from ge_export.jobs.attacks.tables import attacks_table, calls_table, circuits_table
from ge_export.support.display import Table, csv_file, latex_file
from ge_export.version import JSON_VERSIONS

Problems = Sequence[Sequence[Priced]]


def as_record(problems: Problems) -> Record:
    """The JSON. One problem stands at the top level, and several under the key `oracles`."""
    records = [_problem_record(limits) for limits in problems]
    return JSON_VERSIONS | (records[0] if len(records) == 1 else {"oracles": records})


def _problem_record(limits: Sequence[Priced]) -> Record:
    """The circuit and the attack of the first limit stand at the top level."""
    first = limits[0]
    record = {"oracle": first.request.oracle, "preset": first.request.options().get("preset")}
    record |= first.oracle.as_dict()
    if first.request.info.is_search:
        record |= first.attack.as_dict() | {"attacks": [each.entry for each in limits]}
    if first.settings is not None:
        record["estimate"] = first.estimate(first.settings, whole_run=False).as_dict()
    return record


def describe(problems: Problems) -> str:
    everything = [each for limits in problems for each in limits]
    first, blocks = everything[0], []
    if len(problems) == 1:
        blocks.append(str(first.oracle))
        if first.settings is not None:
            blocks.append(str(first.estimate(first.settings, whole_run=False)))
    if first.request.info.is_search and len(everything) > 1:
        table = circuits_table([each.row for each in everything], list(first.oracle.picked))
        which = ["The parts above, and any export, are those of the first."] * (len(problems) == 1)
        blocks.append(replace(table, notes=[*table.notes, *which]).text())
    if first.request.info.is_search or len(problems) > 1:
        printed = first.oracle.assumptions if len(problems) == 1 else ()
        table = _main_table(everything)
        blocks.append(replace(table, notes=[note for note in table.notes if note not in printed]).text())
    return "\n\n".join(blocks)


def table_file(problems: Problems, form: str) -> str:
    everything = [each for limits in problems for each in limits]
    if form == "json":
        return json.dumps(as_record(problems)) + "\n"
    if form == "csv":
        return csv_file([each.row | JSON_VERSIONS for each in everything])
    table = _main_table(everything)
    if form == "latex":
        return latex_file([table])
    return (table.markdown() if form == "markdown" else table.text()) + "\n"


def _main_table(everything: Sequence[Priced]) -> Table:
    """Its notes hold the assumptions behind its figures."""
    rows, first = [each.row for each in everything], everything[0]
    table = attacks_table(rows) if first.request.info.is_search else calls_table(rows)
    notes = list(table.notes)
    if first.request.info.is_search:
        notes += [each.oracle.published_note for each in everything if each.oracle.published]
        notes += [sentence for each in everything for sentence in each.oracle.assumptions]
        problem = f" on {first.oracle.title.partition(' on ')[2]}" if rows[0].get("preset") is None else ""
        table = replace(table, title=f"{table.title} by {first.request.method}{problem}")
    notes += [row["estimate_note"] for row in rows if row.get("estimate_note")]
    return replace(table, notes=list(dict.fromkeys(notes)))
