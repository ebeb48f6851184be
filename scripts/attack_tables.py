"""Rewrites the tables of docs/guide/attacks.md: our oracles beside the published figures."""

import math
import sys

import numpy as np
from pages import markdown_table, replace_table

import ge_export as ge
from ge_export.oracles import PrangeOracle, RankOracle, prange_oracle, rank_oracle

# log2 figures from measures/prange.py of github.com/paper-codes/2024-ACNS-scripts at e23ccb8: the category,
# qubits, gates and T gates without a depth limit, and gates at MAXDEPTH 2^40, 2^64 and 2^96.
PUBLISHED_PRANGE = {
    "mceliece348864": (1, 21.71, 101.11, 104.41, 153.45, 129.45, 101.11),
    "mceliece460896": (3, 22.77, 124.21, 126.99, 198.96, 174.96, 142.96),
    "mceliece6688128": (5, 23.69, 164.18, 166.86, 278.49, 254.49, 222.49),
    "mceliece6960119": (5, 23.63, 164.42, 167.22, 279.06, 255.06, 223.06),
    "mceliece8192128": (5, 23.96, 183.08, 185.91, 316.29, 292.29, 260.29),
    "bike-1": (1, 29.36, 103.58, 105.59, 152.92, 128.92, 103.58),
    "bike-3": (3, 31.36, 138.60, 140.61, 221.98, 197.98, 165.98),
    "bike-5": (5, 32.82, 172.95, 174.96, 289.94, 265.94, 233.94),
    "hqc-128": (1, 30.40, 103.79, 105.80, 152.83, 128.83, 103.79),
    "hqc-192": (3, 32.43, 140.36, 142.37, 224.96, 200.96, 168.96),
    "hqc-256": (5, 33.80, 173.09, 175.09, 289.73, 265.73, 233.73),
}
NIST_THRESHOLDS = {1: (170, 157), 3: (233, 221), 5: (298, 285)}
"""log2 of gates x MAXDEPTH for each category, as of 2016 and of 2022."""
# T gates and T-depth from github.com/sam-jaques/offline-quantum-period-finding at 22583d9.
PUBLISHED_RANK_TESTS = {
    "simon-134x48": (4_412_540, 4_513),
    "simon-elephant-166x47": (5_243_128, 5_114),
    "simon-elephant-206x76": (16_877_468, 7_045),
}
# Length, dimension, weight and syndromes. The codes of rate 1/2 are quasi-cyclic.
SAMPLED = [(60, 42, 3, 1), (74, 37, 6, 1), (74, 37, 6, 8), (74, 37, 6, 37), (202, 101, 8, 50)]
INSTANCES, CHOICES = 400, 256


def prange_tables() -> None:
    oracles = {name: prange_oracle(preset=name) for name in PUBLISHED_PRANGE}
    head = ["Preset", "Slack", "Window", "Syndromes", "Qubits", "Gates", "Toffolis", "Depth", "log₂ P"]
    replace_table("guide/attacks.md", "iteration", markdown_table(head, map(_iteration_row, oracles.items())))
    head = ["Preset", "Qubits", "T gates", "Gates, no limit", "at 2^40", "at 2^64", "at 2^96"]
    replace_table("guide/attacks.md", "published", markdown_table(head, map(_published_row, oracles.items())))
    head = ["Preset", "Category", "Ours", "Published", "NIST 2016", "NIST 2022", "Ours lies"]
    replace_table("guide/attacks.md", "nist", markdown_table(head, map(_nist_row, oracles.items())))


def _iteration_row(item: tuple[str, PrangeOracle]) -> list[str]:
    name, oracle = item
    plan, costs = oracle.plan, oracle.costs
    counts = plan.slack, plan.window, plan.syndromes, costs.qubits, costs.gates, costs.toffoli
    depth = _depth(costs.depth, costs.depth_upper_bound)
    return [f"`{name}`", *(f"{count:,}" for count in counts), depth, f"{oracle.log2_success:.2f}"]


def _published_row(item: tuple[str, PrangeOracle]) -> list[str]:
    name, oracle = item
    _, qubits, gates, t_gates, *limited = PUBLISHED_PRANGE[name]
    free = oracle.attack()
    lowered = ge.count(oracle.circuit, gates="clifford+t", depth="bound")
    pairs = [
        (math.log2(oracle.costs.qubits), qubits),
        (free.log2_iterations + free.log2_runs + math.log2(lowered.t_count or 0), t_gates),
        (free.log2_gates, gates),
    ]
    cells = [f"{ours:.1f} / {theirs:.1f}" for ours, theirs in pairs]
    for bits, theirs in zip((40, 64, 96), limited, strict=True):
        attack = oracle.attack(2**bits)
        mark = _bound_mark(oracle) if attack.log2_iterations < free.log2_iterations else ""
        cells.append(f"{mark}{attack.log2_gates:.1f} / {theirs:.1f}")
    return [f"`{name}`", *cells]


def _bound_mark(oracle: PrangeOracle) -> str:
    return "≤ " if oracle.costs.depth is None else ""


def _nist_row(item: tuple[str, PrangeOracle]) -> list[object]:
    name, oracle = item
    category, *_, theirs, _ = PUBLISHED_PRANGE[name]
    ours, (earlier, later) = oracle.attack(2**64).log2_gates + 64, NIST_THRESHOLDS[category]
    place = "above both" if ours >= earlier else "between them" if ours >= later else "below both"
    return [
        f"`{name}`",
        category,
        f"{_bound_mark(oracle)}{ours:.1f}",
        f"{theirs + 64:.1f}",
        earlier,
        later,
        place,
    ]


def rank_tables() -> None:
    rows = []
    for preset in ge.PRESETS:
        if preset.name.startswith("simon"):
            oracle = rank_oracle(preset=preset.name, gates="clifford+t")
            published = [f"{each:,}" for each in PUBLISHED_RANK_TESTS.get(preset.name, ())] or ["", ""]
            rows.append(
                [f"`{preset.name}`", *_rank_cells(oracle), *_rank_cells(oracle.shallowest), *published]
            )
    ours = ["Qubits", "T gates", "T-depth"]
    head = ["Preset", "Cheapest", *ours, "Shallowest", *ours, "Published T gates", "T-depth"]
    replace_table("guide/attacks.md", "simon", markdown_table(head, rows))
    rows = []
    for preset in ge.PRESETS:
        if preset.rank is not None:
            oracle = rank_oracle(preset=preset.name, at_most=preset.rank, gates="clifford+t")
            problem = f"GF({preset.field})", preset.shape, str(preset.rank)
            rows.append([f"`{preset.name}`", *problem, *_rank_cells(oracle)[1:]])
    replace_table(
        "guide/attacks.md", "minrank", markdown_table(["Preset", "Field", "Shape", "R", *ours], rows)
    )


def _rank_cells(oracle: RankOracle) -> list[str]:
    costs = oracle.costs
    depth = _depth(costs.t_depth, costs.t_depth_upper_bound)
    return [f"`{oracle.spec.construction}`", f"{costs.qubits:,}", f"{costs.t_count:,}", depth]


def _depth(exact: int | None, upper_bound: int | None) -> str:
    return f"≤ {upper_bound:,}" if exact is None else f"{exact:,}"


def sampling_table() -> None:
    random, rows = np.random.default_rng(0), []
    for length, dimension, weight, syndromes in SAMPLED:
        shares = []
        for seed in range(INSTANCES):
            instance = _random_instance(length, dimension, weight, random)
            oracle = prange_oracle(input=instance, syndromes=syndromes, seed=seed)
            choices = random.integers(0, 2, (CHOICES, oracle.plan.choice_bits))
            shares.append(np.mean(ge.run(oracle.marking, choices, phases=True)[1] == 4))
        sampled = f"{np.mean(shares):.4f} ± {np.std(shares) / math.sqrt(INSTANCES):.4f}"
        rows.append([length, dimension, weight, syndromes, f"{2**oracle.log2_success:.4f}", sampled])
    head = ["n", "k", "t", "Syndromes", "Formula", "Sampled, with its standard error"]
    replace_table("guide/attacks.md", "sampling", markdown_table(head, rows))


def _random_instance(
    length: int, dimension: int, weight: int, random: np.random.Generator
) -> ge.DecodingInstance:
    rows = length - dimension
    rest = random.integers(0, 2, (rows, dimension))
    if rows == dimension:
        rest = np.stack([np.roll(rest[0], turn) for turn in range(rows)], axis=1)
    checks = np.hstack([np.eye(rows, dtype=int), rest])
    return ge.DecodingInstance(checks, checks[:, random.permutation(length)[:weight]].sum(axis=1) % 2, weight)


if __name__ == "__main__":
    sections = {"prange": prange_tables, "rank": rank_tables, "sampling": sampling_table}
    for section in sys.argv[1:] or sections:
        sections[section]()
