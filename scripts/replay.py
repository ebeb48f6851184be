"""Records the exports' hashes, counts and depths over a grid of options, or replays such a record.

Record before a change that must keep every circuit, and replay after each step of the change.
"""

import argparse
import hashlib
import itertools
import json
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ge_export as ge
from ge_export.support.files import write_atomically

_FILES = (("qasm3", "flat"), ("qasm3", "compact"), ("qasm2", "flat"), ("qir", "flat"), ("qsharp", "compact"))
_SMALL = ((2, "5x7"), (2, "9x6"), (3, "3x4"), (4, "3x3"), (7, "2x3"), (9, "2x2"))
_LARGE = ((2, "2000x2100"), (16, "400x400"))
_VARIANTS: tuple[dict[str, Any], ...] = (
    {},
    {"reduce": True, "flag": True, "gates": "clifford+t"},
    {"window": 2, "inverse": True},
    {"flag": True, "uncompute": "measure"},
    {"rank": True, "kernel": True, "gates": "clifford+t"},
)


def _specs(sizes: tuple[tuple[int, str], ...], variants: tuple[dict[str, Any], ...]) -> Iterator[ge.Spec]:
    for construction, (field, shape), options in itertools.product(ge.CONSTRUCTIONS, sizes, variants):
        try:
            yield ge.Spec(field, shape, construction=construction, **options)
        except ge.InputError:
            continue


def _costs(spec: ge.Spec) -> dict[str, object]:
    costs = ge.count(spec).as_dict()
    return {f"{spec}: {key}": value for key, value in costs.items() if isinstance(value, int)}


def measure(large: bool) -> dict[str, object]:
    found: dict[str, object] = {}
    for spec in _specs(_SMALL, _VARIANTS):
        found |= _costs(spec)
        for format, style in _FILES:
            text = ge.dumps(spec, format, style=style).replace(ge.__version__, "")
            found[f"{spec}: {style} {format}"] = hashlib.sha256(text.encode()).hexdigest()[:16]
    for spec in _specs(_LARGE, _VARIANTS[:2]) if large else ():
        found |= _costs(spec)
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=("record", "replay"))
    parser.add_argument("file", type=Path)
    parser.add_argument("--small", action="store_true", help="leave out the circuits too large to unroll")
    args = parser.parse_args()
    warnings.simplefilter("ignore", ge.ConsumerWarning)
    found = measure(large=not args.small)
    if args.action == "record":
        write_atomically(args.file, json.dumps(found, indent=0))
        return 0
    recorded = json.loads(args.file.read_text(encoding="utf-8"))
    keys = [key for key in recorded if key in found] if args.small else list(recorded)
    changed = [key for key in keys if found.get(key) != recorded[key]]
    for key in changed:
        print(f"{key} was {recorded[key]} and is {found.get(key)}")
    print(f"{len(changed)} of {len(keys)} recorded values changed")
    return bool(changed)


if __name__ == "__main__":
    sys.exit(main())
