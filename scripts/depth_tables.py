"""Rewrite the tables of docs/internals/depth.md: exact depths, and how close the bounds are."""

import time

from pages import markdown_table, replace_table

import ge_export as ge
from ge_export.engine.depth import depths
from ge_export.spec.choices import CONSTRUCTION_INFO

PRESETS = ("mceliece348864", "bike-1", "hqc-256")
WAVEFRONTS = [name for name, info in CONSTRUCTION_INFO.items() if info.wavefront]
CONSTRUCTIONS = [name for name in CONSTRUCTION_INFO if name not in WAVEFRONTS] + WAVEFRONTS
SIZES = (("2", 128), ("3", 96), ("2^8", 48), ("127", 32))


def presets() -> None:
    cells = []
    for preset in PRESETS:
        for construction in WAVEFRONTS:
            spec, began = ge.Spec(preset=preset, construction=construction), time.process_time()
            plain, lowered = ge.count(spec), ge.count(spec, gates="clifford+t")
            figures = plain.toffoli_depth, plain.depth, lowered.t_depth
            seconds = f"{time.process_time() - began:.1f}"
            cells.append([f"`{preset}`", f"`{construction}`", *(f"{each:,}" for each in figures), seconds])
    head = ["Preset", "Construction", "Toffoli depth", "All gates", "T-depth", "CPU seconds, both gate sets"]
    replace_table("internals/depth.md", "presets", markdown_table(head, cells))


def ratios(spec: ge.Spec) -> str:
    found = []
    for kind, gates in (("toffoli", "toffoli"), ("all", "toffoli"), ("t", "clifford+t")):
        circuit = ge.build(spec.replace(gates=gates))
        bound, exact = (depths(circuit, [kind], mode)[kind] for mode in ("bound", "exact"))
        found.append(f"{bound.upper_bound / exact.exact:.2f}")
    return " / ".join(found)


def bounds() -> None:
    cells = []
    for name in CONSTRUCTIONS:
        window = 20 if CONSTRUCTION_INFO[name].needs_window else None
        specs = (ge.Spec(field, (side, side), construction=name, window=window) for field, side in SIZES)
        cells.append([f"`{name}`", *map(ratios, specs)])
    head = ["Construction", *(f"GF({field}) {side}x{side}" for field, side in SIZES)]
    replace_table("internals/depth.md", "bounds", markdown_table(head, cells))


if __name__ == "__main__":
    presets()
    bounds()
