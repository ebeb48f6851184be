"""Decode a syndrome by Grover search in qdk's simulator, with our exported Q# library inside the oracle."""

import math
import os
import shutil
import tempfile
from collections import Counter
from pathlib import Path

os.environ.setdefault("QDK_PYTHON_TELEMETRY", "none")

import qdk

import ge_export as ge

PARITY_CHECK = [
    [0, 1, 1, 0, 1, 0, 1, 1, 1, 1],
    [1, 1, 0, 0, 0, 1, 0, 1, 1, 0],
    [1, 1, 0, 0, 1, 1, 1, 0, 0, 0],
    [1, 1, 1, 1, 0, 1, 0, 1, 1, 0],
    [0, 0, 1, 1, 1, 1, 0, 0, 1, 0],
]
PLANTED = [3, 8]
SHOTS = 20


def search(syndrome: list[int], weight: int, iterations: int) -> Counter[tuple[int, ...]]:
    """How often each set of columns is returned. A failed search returns the empty set."""
    rows = len(PARITY_CHECK)
    spec = ge.Spec(2, (rows, rows + 1), construction="lean", reduce=True, flag=True)
    with tempfile.TemporaryDirectory() as folder:
        # The project's qsharp.json looks for the library in ../elimination.
        ge.export(spec, Path(folder, "elimination"), format="qsharp-project")
        project = shutil.copytree(Path(__file__).parent / "grover", Path(folder, "grover"))
        session = qdk.Context(project_root=str(project))
    shots = session.run(session.code.Main.Decode, SHOTS, PARITY_CHECK, syndrome, weight, iterations, seed=1)
    return Counter(map(tuple, shots))


def main() -> None:
    syndrome = [sum(row[column] for column in PLANTED) % 2 for row in PARITY_CHECK]
    # A choice is good if it holds every error column and is invertible, as about 29% of matrices are.
    good_share = 0.29 / 2 ** len(PLANTED)
    iterations = math.floor(math.pi / 4 / math.asin(math.sqrt(good_share)))
    print(f"syndrome {syndrome}, planted columns {PLANTED}, {iterations} Grover iterations")
    for columns, times in search(syndrome, len(PLANTED), iterations).most_common():
        print(f"found {list(columns) or 'nothing'} in {times} of {SHOTS} shots")


if __name__ == "__main__":
    main()
