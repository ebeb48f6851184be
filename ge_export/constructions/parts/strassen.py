"""Adding the product of two blocks of the matrix to a third, in place and in fewer than n^3 products."""

from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, Int, Qubit, less, minimum, routine

# Winograd's form of Strassen's method for C += A B, in Dumas and Grenet's order, which restores A and B and
# needs no other space: 7 products and 18 additions of quadrants. "X += Y Z" is a product.
_SCHEDULE = (
    "A21 -= A11; B12 -= B22; C21 -= C22; C22 += A21 B12; A21 += A22; B12 -= B11; C12 -= C22; C22 -= A21 B12; "
    "C11 -= C22; C22 += A11 B11; C11 += C22; B12 += B21; C21 += C22; C21 += A22 B12; B12 += B22; B12 -= B21; "
    "A21 -= A12; C12 -= A21 B22; A21 += A12; A21 += A11; C22 += A21 B12; C12 += C22; B12 += B11; A21 -= A22; "
    "C11 += A12 B21"
)
_ADDITIONS = 18


class BlockProduct:
    """A block is named by its top left entry."""

    def __init__(self, space: Workspace) -> None:
        self._space = space
        # Halving to blocks of side s saves s^3 products and costs 18 s^2 additions.
        self._smallest = _ADDITIONS * space.sum_toffolis // space.product_toffolis + 1

    def subtract(
        self, b: Builder, target: Qubit, left: Qubit, right: Qubit, rows: Int, inner: Int, columns: Int
    ) -> None:
        """target -= left * right, for blocks of rows x inner and inner x columns."""
        levels = (self._space.spec.pivots // (2 * self._smallest)).bit_length()
        with b.when(less(0, minimum(rows, columns))):
            with b.inverted():
                self._add(b, target, left, right, rows, inner, columns, levels=levels)

    @routine("add_product_{levels}")
    def _add(
        self,
        b: Builder,
        target: Qubit,
        left: Qubit,
        right: Qubit,
        rows: Int,
        inner: Int,
        columns: Int,
        *,
        levels: int,
    ) -> None:
        """Adds the product of two blocks to a third, halving them while that saves Toffolis."""
        shortest = minimum(minimum(rows, inner), columns)
        halve = less(2 * self._smallest - 1, shortest) if levels else 0
        with b.when(1 - halve):
            self._add_plain_product(b, target, left, right, rows, inner, columns)
        if levels:
            with b.when(halve):
                self._add_quadrants(
                    b, target, left, right, rows // 2, inner // 2, columns // 2, levels=levels - 1
                )
                self._add_odd_edges(b, target, left, right, rows, inner, columns)

    @routine("strassen_step_{levels}")
    def _add_quadrants(
        self,
        b: Builder,
        target: Qubit,
        left: Qubit,
        right: Qubit,
        rows: Int,
        inner: Int,
        columns: Int,
        *,
        levels: int,
    ) -> None:
        """Adds the product of 2 x 2 quadrants of the given size, with seven smaller products."""
        blocks = {"A": (left, rows, inner), "B": (right, inner, columns), "C": (target, rows, columns)}

        def quadrant(name: str) -> Qubit:
            corner, height, width = blocks[name[0]]
            return self._at(corner, height * (name[1] == "2"), width * (name[2] == "2"))

        for instruction in _SCHEDULE.split(";"):
            changed, sign, *operands = instruction.split()
            with b.inverted(sign == "-="):
                corners = [quadrant(name) for name in (changed, *operands)]
                if len(operands) == 2:
                    self._add(b, corners[0], corners[1], corners[2], rows, inner, columns, levels=levels)
                else:
                    self._add_block(b, corners[0], corners[1], *blocks[changed[0]][1:])

    @routine()
    def _add_odd_edges(
        self, b: Builder, target: Qubit, left: Qubit, right: Qubit, rows: Int, inner: Int, columns: Int
    ) -> None:
        """Adds what halving left out of a product with an odd side."""
        at, add = self._at, self._add_plain_product
        with b.when(inner % 2):
            even = rows - rows % 2, columns - columns % 2
            add(b, target, at(left, 0, inner - 1), at(right, inner - 1, 0), even[0], 1, even[1])
        with b.when(columns % 2):
            add(b, at(target, 0, columns - 1), left, at(right, 0, columns - 1), rows - rows % 2, inner, 1)
        with b.when(rows % 2):
            add(b, at(target, rows - 1, 0), at(left, rows - 1, 0), right, 1, inner, columns)

    @routine()
    def _add_plain_product(
        self, b: Builder, target: Qubit, left: Qubit, right: Qubit, rows: Int, inner: Int, columns: Int
    ) -> None:
        """Adds the product of two blocks to a third, entry by entry."""
        space, at, scratch = self._space, self._at, self._space.scratch("multiply_add")
        lag = None if scratch.shared else space.product_toffolis
        with b.loop("t", 0, inner, lag=lag) as t:
            with b.loop("i", 0, rows, lag=lag) as i:
                with b.loop("k", 0, columns) as k:
                    space.field.multiply_add(b, at(left, i, t), at(right, t, k), at(target, i, k), scratch[0])

    @routine()
    def _add_block(self, b: Builder, target: Qubit, source: Qubit, rows: Int, columns: Int) -> None:
        """Adds one block to another."""
        scratch = self._space.scratch("add")
        with b.loop("i", 0, rows, lag=scratch.lag) as i:
            with b.loop("k", 0, columns, lag=scratch.lag) as k:
                self._space.field.add(b, self._at(source, i, k), self._at(target, i, k), scratch[0])

    def _at(self, corner: Qubit, row: Int, column: Int) -> Qubit:
        return corner + self._space.entry(row, column).index
