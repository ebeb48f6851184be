"""Esser et al.'s elimination, after github.com/qiboteam/qISD, without its back substitution.

Round j adds to row j the first lower row that supplies a missing pivot, then adds row j to the rows that
have a 1 in column j. Column j is never written again, so there is no garbage.

The authors leave their multi-controlled NOTs whole. We expand one with k controls into 2k - 3 Toffolis, as
a balanced tree of ANDs on clean qubits, and cancel nothing between neighbours. Another order of the leaves
would change the depth by a few steps a round.
"""

from ge_export.constructions.baselines.base import Baseline, staggered
from ge_export.errors import LimitError
from ge_export.ir import Builder, Circuit, Int, Qubit, less, minimum, routine

MAX_ROW_PAIRS = 3_000_000
"""Each pair of rows has its own cost, so counting takes a step for each. This many take seconds."""


class Esser(Baseline):
    name = "esser"
    credit = "Esser et al."
    job = "triangular form in place, any shape; its multi-controlled NOTs are expanded to Toffolis by us"

    def circuit(self) -> Circuit:
        m, n, b = self.rows, self.columns, Builder()
        b.trust_ands()
        rounds = min(m, n) - 1
        pairs = rounds * (2 * m - rounds - 1) // 2
        if pairs > MAX_ROW_PAIRS:
            raise LimitError(
                f"counting takes a step for each of {pairs:,} pairs of rows; the limit is {MAX_ROW_PAIRS:,}."
            )
        with b.loop("j", 0, rounds) as j:
            with b.loop("i", j + 1, m) as i:
                b.x(self.entry(i - 1, j))
                with b.loop("k", j + 1, n) as k:
                    self._add_if_first_pivot(b, j, i - j, k)
            with b.loop("i", j + 1, m) as i:
                b.x(self.entry(i - 1, j))
            with b.loop("i", j + 1, m, lag=1) as i:
                with b.loop("k", j + 1, n) as k:
                    b.ccx(self.entry(i, j), self.entry(j, k), self.entry(i, k))
        return b.circuit(matrix=m * n, work=m - 1 if rounds else 0)

    @routine()
    def _add_if_first_pivot(self, b: Builder, j: Int, below: Int, k: Int) -> None:
        """Flips a[j][k] if a[j..j+below][j] and a[j+below][k] are all 1."""

        def control(at: Int) -> Qubit:
            return self.entry(j + minimum(at, below), j + (k - j) * less(below, at))

        controls, work = below + 2, Qubit("work")
        with b.within():
            with b.loop("pair", 0, controls // 2, lag=0) as pair:
                b.logical_and(control(controls - 1 - 2 * pair), control(controls - 2 - 2 * pair), work + pair)
        with b.apply():
            _next_level(b, control(0), work, controls, self.entry(j, k), self.rows.bit_length())


def _next_level(b: Builder, first: Qubit, products: Qubit, controls: Int, target: Qubit, levels: int) -> None:
    """Go on from controls that were paired from the end, which leaves out the first of an odd number."""
    with b.when(controls % 2):
        _flip_if_all(b, first, products, controls // 2 + 1, target, levels=levels - 1)
    with b.when(1 - controls % 2):
        _flip_if_all(b, products, products + 1, controls // 2, target, levels=levels - 1)


@routine("flip_if_all_{levels}")
def _flip_if_all(b: Builder, first: Qubit, rest: Qubit, controls: Int, target: Qubit, *, levels: int) -> None:
    """Flips the target if the first control and the run of others are all 1. Clean qubits follow that run."""
    with b.when(less(controls, 3)):
        b.ccx(first, rest, target)
    if levels <= 1:
        return
    products = rest + (controls - 1)

    def pair_rest() -> None:
        with b.loop("pair", 0, (controls - 1) // 2, lag=0) as pair:
            b.logical_and(products + (-1 - 2 * pair), products + (-2 - 2 * pair), products + pair)

    def pair_first() -> None:
        with b.when(1 - controls % 2):
            b.logical_and(rest, first, products + (controls // 2 - 1))

    with b.when(less(2, controls)):
        with b.within():
            staggered(b, 0, pair_rest, pair_first)
        with b.apply():
            _next_level(b, first, products, controls, target, levels)
