"""The Toffolis of each way to add a product of blocks, as formulas in the sizes, to choose between them.

The choice is made inside the circuit's routines, where sizes are expressions. The figures that users see
are always counted from the gates.
"""

from dataclasses import dataclass

from ge_export.ir import Int, minimum

_STRASSEN_ADDITIONS = 6
"""The additions of quadrants that one Strassen step makes in each of the blocks A, B and C."""
_LONGEST_SIDE = 4096
"""Longer sides hardly change a choice, and are cut to this so that the formulas stay within 64 bits."""


@dataclass(frozen=True)
class ProductCosts:
    """For blocks of rows x inner and inner x columns."""

    product: int
    """The Toffolis of one product of entries."""
    addition: int

    def plain(self, rows: Int, inner: Int, columns: Int) -> Int:
        return rows * columns * inner * self.product

    def paired(self, rows: Int, inner: Int, columns: Int) -> Int:
        pairs, entries = inner // 2, rows * columns
        products = pairs * (entries + rows + columns) + inner % 2 * entries
        if not self.addition:
            return products * self.product
        additions = pairs * (2 * entries + 2 * rows + 4 * columns - 4) + 4 * entries - 2 * (rows + columns)
        return products * self.product + additions * self.addition

    def direct(self, rows: Int, inner: Int, columns: Int) -> Int:
        """The cheaper of the two ways that do not recurse."""
        plain = self.plain(rows, inner, columns)
        return minimum(plain, self.paired(rows, inner, columns)) if self.pairing_can_pay else plain

    def halved(self, rows: Int, inner: Int, columns: Int) -> Int:
        """One Strassen step on direct products, and plain products for what odd sides leave over."""
        height, depth, width = rows // 2, inner // 2, columns // 2
        cost = 7 * self.direct(height, depth, width)
        cost += self.plain(rows, inner, columns) - 8 * self.plain(height, depth, width)
        return cost + _STRASSEN_ADDITIONS * self.addition * (height * depth + depth * width + height * width)

    @property
    def pairing_can_pay(self) -> bool:
        """Each product that pairing saves costs two additions."""
        return 2 * self.addition < self.product

    def pairing_pays(self, rows: Int, inner: Int, columns: Int) -> Int:
        sizes = _shortened(rows, inner, columns)
        return self.paired(*sizes) < self.plain(*sizes) if self.pairing_can_pay else 0

    def halving_pays(self, rows: Int, inner: Int, columns: Int) -> Int:
        sizes = _shortened(rows, inner, columns)
        return self.halved(*sizes) < self.direct(*sizes)


def _shortened(rows: Int, inner: Int, columns: Int) -> tuple[Int, Int, Int]:
    """Keeps each side's remainder by 4, which says whether it and its half are odd."""
    height, depth, width = (minimum(side, _LONGEST_SIDE + side % 4) for side in (rows, inner, columns))
    return height, depth, width
