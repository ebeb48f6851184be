"""The paper's explicit upper bounds, as printed. They assume m >= n; alpha is the qubits of one element."""

from math import ceil, log2
from typing import NamedTuple

KAPPA_COUNT = 2.185
KAPPA_DEPTH = 3.121


class Bound(NamedTuple):
    gates: float
    depth: float


Bounds = dict[str, Bound]
"""By "toffoli" or the kind of field operation. Over larger fields, "toffoli" leaves out the arithmetic."""


def multi_controlled_not(controls: int) -> Bound:
    """Appendix C.1."""
    return Bound(KAPPA_COUNT * controls * log2(controls) ** 2, KAPPA_DEPTH * log2(controls) ** 3)


def labeling(m: int) -> Bound:
    """Appendix C.2, the note on labeling."""
    half = log2(m / 2 + 2)
    gates = 3 * KAPPA_COUNT * half**2 * (m / 2 * (log2(m) + 1) + 4 * m - 2)
    return Bound(gates, 3 * KAPPA_DEPTH * half**3 * log2(m + 1))


def pivoting(m: int, n: int, alpha: int, j: int) -> Bound:
    """The proposition on pivoting for step j >= 1 (the paper's j'), and section 4.5 for step 0."""
    rows, columns = m - j, n - j
    if j == 0:
        return Bound((alpha * n + 1) * (m - 1), (alpha * n + 1) * ceil(log2(m)))
    return Bound(2 * (alpha * columns + 1) * (rows - 1), 2 * columns / j + 3 * ceil(log2(rows)))


def row_reduction(m: int, n: int, j: int) -> Bounds:
    """The proposition on row reduction for step j >= 1, and the remark after it for step 0."""
    rows, right = m - j, n - j - 1
    if j == 0:
        return {
            "multiply_add": Bound(2 * m * right, 2 * right),
            "invert": Bound(2 * m, 2),
            "controlled_add": Bound((m - 1) * right, m - 1),
            "controlled_negate": Bound(0, 0),
        }
    return {
        "multiply_add": Bound(4 * rows * right, 4 * ceil(right / (j + 1))),
        "invert": Bound(2 * rows, 2),
        "controlled_add": Bound(4 * (rows - 1) * right, 4 * ceil((rows - 1) / (j + 1))),
        "controlled_negate": Bound(2 * (rows - 1) * right, 2 * ceil(right / (j + 1))),
    }


def summed_steps(m: int, n: int, alpha: int) -> Bounds:
    """The bounds above, added up over all steps of Algorithm 1."""
    parts: dict[str, list[Bound]] = {"toffoli": []}
    for j in range(n):
        rows, test = m - j, multi_controlled_not(alpha)
        unpivot = Bound((alpha + 1) * (rows - 1), (alpha + 1) * ceil(log2(rows)))
        parts["toffoli"] += [labeling(rows), Bound(rows * test.gates, test.depth)] * 2
        parts["toffoli"] += [pivoting(m, n, alpha, j), unpivot]
        reduction = row_reduction(m, n, j)
        for kind, bound in reduction.items() if alpha > 1 else [("toffoli", reduction["controlled_add"])]:
            parts.setdefault(kind, []).append(bound)
    return {kind: Bound(*map(sum, zip(*bounds, strict=True))) for kind, bounds in parts.items()}


def closed_forms(m: int, n: int, alpha: int) -> Bounds:
    """The two tables of appendix C.2: for GF(2) if alpha is 1, and otherwise for larger fields."""
    lm, ln, la, half = log2(m), log2(n), log2(alpha), log2(m / 2 + 2)
    label_gates = 3 * KAPPA_COUNT * n / 2 * half**2 * ((2 * m - n + 1) * (lm + 9) - 8)
    label_depth = 6 * KAPPA_DEPTH * n * half**3 * log2(m + 1)
    if alpha == 1:
        gates = 3 * m * n**2 - n**3 - 3 * m * n - 2 * n**2 + 2 * m + 3 * n - 2
        depth = 2 * (2 * m + n) * ln + 2 * (2 * n - 1) * lm - 3 * m - 2 * n + 1
        return {"toffoli": Bound(label_gates + gates, label_depth + depth)}
    tests = alpha * KAPPA_COUNT * n / 2 * (2 * m - n + 1) * la**2
    swaps = (alpha + 1) * (2 * m * n - n**2 - m - n + 1) + n * alpha / 3 * (3 * m * n - n**2 - 3 * n + 1)
    depth = KAPPA_DEPTH * n * la**3 + n * ((alpha + 2) * lm + 3 * lm + 2 * ln - 2) - 2 * lm + 2
    return {
        "toffoli": Bound(label_gates + tests + swaps, label_depth + depth),
        "multiply_add": Bound(2 * (n - 1) * (3 * m * n - n**2 - 3 * m + 2 * n) / 3, 4 * n * ln - 2 * n - 2),
        "invert": Bound(n * (2 * m - n + 1), 2 * n),
        "controlled_add": Bound(
            (n - 1) * (6 * m * n - 2 * n**2 - 9 * m - 2 * n + 9) / 3, 4 * m * ln - 3 * m - 1
        ),
        "controlled_negate": Bound((n - 1) * (n - 2) * (3 * m - n - 3) / 3, 2 * n * ln - 2 * n),
    }
