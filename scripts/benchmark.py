"""Time ge-export beside its peers, rewrite the performance page's tables, and say which targets are met.

Needs the test extra, a POSIX system, 3 GB of temporary space and about 15 minutes of an idle machine.
The exit status is 1 if a section failed, whose table is then left as it was. A missed target is no failure.
"""

import argparse
import contextlib
import os
import shutil
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from pathlib import Path

os.environ.setdefault("QDK_PYTHON_TELEMETRY", "none")

import benchmark_sections as sections
from benchmark_arithmetic import arithmetic_table
from benchmark_runs import Bench
from pages import DOCS, replace_table

SECTIONS: dict[str, Callable[[Bench], str]] = {
    "machine": sections.machine,
    "unrolling": sections.unrolling,
    "writing": sections.writing,
    "running": sections.running,
    "counting": sections.counting,
    "fields": sections.fields,
    "presets": sections.presets,
    "oracles": sections.oracles,
    "outside": sections.outside,
    "arithmetic": lambda bench: arithmetic_table(bench.quick),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=SECTIONS, nargs="+", default=SECTIONS, help="the tables to measure")
    parser.add_argument(
        "--quick", action="store_true", help="test the script on small jobs; the page is kept"
    )
    options = parser.parse_args()
    bench, failed, began = Bench(options.quick), [], time.perf_counter()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        page = DOCS / "internals/performance.md"
        if bench.quick:
            page = Path(shutil.copy(page, folder))
        if not bench.quick:
            sections.fill_caches(bench)
        for name in options.only:
            try:
                replace_table(str(page), name, SECTIONS[name](bench))
            except Exception:  # The other sections are still worth having.
                traceback.print_exc()
                failed.append(name)
    if bench.quick:
        print("These jobs were too small for the targets to mean anything.")
    for met, text in sorted(bench.verdicts, key=lambda verdict: not verdict[0]):
        print(f"{'met' if met else 'MISSED':6}  {text}")
    print(f"Took {time.perf_counter() - began:.0f} s.")
    if failed:
        print(f"FAILED; to repeat them: --only {' '.join(failed)}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
