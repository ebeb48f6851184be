"""List the schemes that --preset knows, with the matrix that each stands for and the source of its size."""

import argparse
import itertools
from dataclasses import asdict

from ge_export.cli.output import print_json
from ge_export.spec.presets import PRESETS
from ge_export.version import VERSION

SUMMARY = "list the cryptographic schemes that --preset knows"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    if args.json:
        print_json({"format_version": 1, "version": VERSION, "presets": [asdict(each) for each in PRESETS]})
        return 0
    width, blocks = max(len(preset.name) for preset in PRESETS), []
    for (matrix, source), family in itertools.groupby(PRESETS, lambda each: (each.matrix, each.source)):
        lines = [f"  {each.name:{width}}  {f'GF({each.field})':7}  {each.shape}" for each in family]
        blocks.append("\n".join([f"matrix: {matrix}", f"source: github.com/{source}", *lines]))
    print("\n\n".join(blocks))
    return 0
