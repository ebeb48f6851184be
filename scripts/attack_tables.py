"""Runs attacks.toml, and rewrites the tables of oracles and attacks in docs/guide from its rows."""

from collections.abc import Callable, Iterable

from pages import Row, markdown_table, replace_table, rounded, sweep_rows

from ge_export.jobs.attacks.pricing import column_of
from ge_export.oracles.prange.published import LEE_BRICKELL, PRANGE
from ge_export.spec.presets import NIST_THRESHOLDS, find_preset

LIMITS = {"No limit": None, "2^40": "2^40", "2^64": "2^64", "2^96": "2^96"}
# T gates and T-depth from github.com/sam-jaques/offline-quantum-period-finding at 22583d9.
PUBLISHED_RANK_TESTS = {
    "simon-134x48": {"Published T gates": 4_412_540, "Their T-depth": 4_513},
    "simon-elephant-166x47": {"Published T gates": 5_243_128, "Their T-depth": 5_114},
    "simon-elephant-206x76": {"Published T gates": 16_877_468, "Their T-depth": 7_045},
}


def pick(rows: Iterable[Row], **wanted: object) -> list[Row]:
    return [row for row in rows if all(row.get(key) == value for key, value in wanted.items())]


def write(page: str, name: str, rows: list[Row], cells: Callable[[list[Row]], Row]) -> None:
    """A line for each preset, from that preset's rows."""
    presets = dict.fromkeys(row["preset"] for row in rows)
    write_lines(page, name, [{"Preset": f"`{each}`"} | cells(pick(rows, preset=each)) for each in presets])


def write_lines(page: str, name: str, lines: list[Row]) -> None:
    head = list(dict.fromkeys(key for line in lines for key in line))
    cells = [[line.get(key, "") for key in head] for line in lines]
    body = [[f"{cell:,}" if isinstance(cell, int) else cell for cell in line] for line in cells]
    replace_table(f"guide/{page}.md", name, markdown_table(head, body))


def gates(row: Row, plus: int = 0) -> str:
    return rounded(row["log2_gates"] + plus, 1, row["gates_are_upper_bound"])


def beside(source: str) -> Callable[[list[Row]], Row]:
    def cell(row: Row) -> str:
        theirs = row.get(column_of(source))
        return gates(row) + (f" / {theirs:.1f}" if theirs else "")

    return lambda rows: {head: cell(*pick(rows, maxdepth=limit)) for head, limit in LIMITS.items()}


def iteration(**tuned: str) -> Callable[[list[Row]], Row]:
    def cells(rows: list[Row]) -> Row:
        (row,) = rows
        return {head: row[key] for key, head in tuned.items()} | {
            "Qubits": row["qubits"],
            "Gates": row["gates"],
            "Depth": f"{'≤ ' * row['depth_is_upper_bound']}{row['depth']:,}",
            "log₂ P": f"{row['log2_success']:.2f}",
            "Chance of success": f"{row['success_probability']:.0%}",
        }

    return cells


def thresholds(rows: list[Row]) -> Row:
    (row,) = rows
    category = find_preset(row["preset"]).category
    nist = {f"NIST {year}": bits for year, bits in NIST_THRESHOLDS[category].items()}
    return {"Category": category, "Ours": gates(row, 64)} | nist


def rank_tests(rows: list[Row]) -> Row:
    line = {}
    for row in rows:
        depth, name = row["t_depth"] or f"≤ {row['t_depth_upper_bound']:,}", f"`{row['construction']}`"
        line |= {f"{name} qubits": row["qubits"], f"{name} T gates": row["t_count"], f"{name} T-depth": depth}
    return line | PUBLISHED_RANK_TESTS.get(rows[0]["preset"], {})


def main() -> None:
    rows = sweep_rows("attacks.toml", __doc__)
    prange, minrank, rank = (pick(rows, oracle=name) for name in ("prange", "minrank", "rank"))
    plain, further = pick(prange, lee_brickell=None, max_qubits=None), pick(prange, lee_brickell=True)
    decoding = iteration(unknowns="d", slack="δ", window="Window", syndromes="M", further_columns="K")
    write("decoding", "iteration", pick(further, maxdepth="2^64"), decoding)
    write("decoding", "prange", plain, beside(PRANGE))
    write("decoding", "lee-brickell", further, beside(LEE_BRICKELL))
    budgets = [row for row in prange if row.get("max_qubits")]
    lines = [
        {"`--max-qubits`": int(row["max_qubits"]), "d": row["unknowns"], "Qubits": row["qubits"]}
        | {"log₂ gates": gates(row), "Chance of success": f"{row['success_probability']:.0%}"}
        for row in budgets
    ]
    write_lines("decoding", "budget", lines)

    columns = {"classical_columns": "Classical columns", "guessed_columns": "Guessed columns"}
    kernel = iteration(**columns, unknowns="Unknowns", slack="Slack", window="Window")
    write("minrank", "attacks", minrank, beside("Mirath's specification"))
    write("minrank", "iteration", pick(minrank, maxdepth="2^64"), kernel)
    write("attacks", "nist", pick(further + minrank, maxdepth="2^64"), thresholds)
    write("rank", "simon", [row for row in rank if not find_preset(row["preset"]).rank], rank_tests)
    write("rank", "minrank", [row for row in rank if find_preset(row["preset"]).rank], rank_tests)


if __name__ == "__main__":
    main()
