"""List the schemes that --preset knows, with each one's matrix, modulus, error weight or rank, and source."""

import argparse
import itertools
from dataclasses import asdict

from ge_export.cli.output import print_json
from ge_export.spec.presets import PRESETS, Preset
from ge_export.version import JSON_VERSIONS

SUMMARY = "list the cryptographic schemes that --preset knows"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    if args.json:
        print_json({**JSON_VERSIONS, "presets": [asdict(each) for each in PRESETS]})
        return 0
    width = max(len(preset.name) for preset in PRESETS)
    families = itertools.groupby(PRESETS, lambda each: (each.matrix, each.source, each.commit, each.version))
    blocks = []
    for (matrix, source, commit, version), family in families:
        heading = [f"matrix: {matrix}", f"source: github.com/{source} at {commit}"]
        heading += [f"version: {version}"] if version else []
        blocks.append("\n".join(heading + [_line(preset, width) for preset in family]))
    print("\n\n".join(blocks))
    return 0


def _line(preset: Preset, name_width: int) -> str:
    details = {name: getattr(preset, name) for name in ("rank", "matrices", "weight", "modulus", "category")}
    notes = [f"{name} {value}" for name, value in details.items() if value is not None]
    if preset.quasi_cyclic:
        notes.append("quasi-cyclic")
    field = f"GF({preset.field})"
    return f"  {preset.name:{name_width}}  {field:7}  {preset.shape:12}  {', '.join(notes)}".rstrip()
