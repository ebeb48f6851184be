"""Adding the product of two blocks to a third, in place and in fewer than n^3 products.

Each size takes whichever of three ways has the fewest Toffolis: the plain product, Winograd's pairing of
terms, or a step of Strassen's method. Pairing needs factors that commute, so it serves only the last level.

Map:       C += A B.
Registers: A and B change on the way, but are restored. Only the scratch of one field operation is used.
Source:    pairing is Winograd's (1968). Strassen's method in place is Dumas and Grenet's, "In-place
           accumulation of fast multiplication formulae", ISSAC 2024, arXiv:2307.12712. We take as many
           products and additions as they do, 7 and 18, but not necessarily in their order.
"""

from dataclasses import dataclass, replace

from ge_export.arithmetic import Arithmetic, OperationKind, arithmetic_for
from ge_export.constructions.parts.costs import operation_toffolis
from ge_export.constructions.parts.matrix import PIPELINED, Matrix
from ge_export.constructions.parts.product_costs import ProductCosts
from ge_export.ir import Builder, Int, Qubit, minimum, routine
from ge_export.spec import Field

# One step of Strassen's method on quadrants, in Winograd's form. "X += Y Z" is a product.
_STRASSEN_STEP = (
    "A21 -= A11; B12 -= B22; C21 -= C22; C22 += A21 B12; A21 += A22; B12 -= B11; C12 -= C22; C22 -= A21 B12; "
    "C11 -= C22; C22 += A11 B11; C11 += C22; B12 += B21; C21 += C22; C21 += A22 B12; B12 += B22; B12 -= B21; "
    "A21 -= A12; C12 -= A21 B22; A21 += A12; A21 += A11; C22 += A21 B12; C12 += C22; B12 += B11; A21 -= A22; "
    "C11 += A12 B21"
)

Blocks = tuple[Qubit, Qubit, Qubit]
"""The top left entries of C, A and B, which are called `target`, `left` and `right`."""
Sizes = tuple[Int, Int, Int]
"""`rows`, `inner` and `columns`, where A has rows x inner entries and B has inner x columns."""


@dataclass(frozen=True, eq=False)
class BlockProduct:
    """The three blocks of a product must not overlap."""

    arithmetic: Arithmetic
    costs: ProductCosts
    stride: int
    """The qubits from one row to the next in B and C."""
    left_stride: int
    """The same in A."""

    @staticmethod
    def of_entries(b: Builder, matrix: Matrix, uncompute: str = "unitary") -> "BlockProduct":
        """For three blocks of the matrix, in a circuit whose ANDs will be undone in this way."""
        costs = ProductCosts(
            product=operation_toffolis(b, matrix, "multiply_add", uncompute),
            addition=operation_toffolis(b, matrix, "add", uncompute),
        )
        return BlockProduct(matrix.arithmetic, costs, matrix.row_stride, matrix.row_stride)

    def of_bits(self, left_stride: int) -> "BlockProduct":
        """Over GF(2), where each qubit of B and C counts as a column, and A has a stride of its own."""
        bits = arithmetic_for(Field.parse(2))
        return replace(self, arithmetic=bits, costs=ProductCosts(1, 0), left_stride=left_stride)

    def add(self, b: Builder, blocks: Blocks, sizes: Sizes, *, most: int) -> None:
        """target += left * right. No side is 0, and the shortest is at most `most`."""
        self._add(b, *blocks, *sizes, levels=(most // self._shortest_halved).bit_length())

    def subtract(self, b: Builder, blocks: Blocks, sizes: Sizes, *, most: int) -> None:
        with b.inverted():
            self.add(b, blocks, sizes, most=most)

    @property
    def _shortest_halved(self) -> int:
        """Halving a product with a shorter side than this cannot pay.

        With quadrants of shortest side s, it saves at most s products for each entry of the largest
        quadrant, and costs six additions for each.
        """
        return 2 * (6 * self.costs.addition // self.costs.product + 1)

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
        """Adds the product of two blocks to a third, in the way that takes the fewest Toffolis."""
        blocks, sizes = (target, left, right), (rows, inner, columns)
        thin = minimum(minimum(rows, inner), columns) < 2
        with b.when(thin):
            self._add_plain_product(b, *blocks, *sizes)
        with b.when(1 - thin):
            halve = self.costs.halving_pays(*sizes) if levels else 0
            if levels:
                with b.when(halve):
                    self._add_quadrants(b, *blocks, rows // 2, inner // 2, columns // 2, levels=levels - 1)
                    self._add_odd_edges(b, *blocks, *sizes)
            with b.when(1 - halve):
                self._add_direct_product(b, *blocks, *sizes)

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
        blocks = {
            "A": (left, rows, inner, self.left_stride),
            "B": (right, inner, columns, self.stride),
            "C": (target, rows, columns, self.stride),
        }

        def quadrant(name: str) -> Qubit:
            corner, height, width, stride = blocks[name[0]]
            return self._at(corner, (int(name[1]) - 1) * height, (int(name[2]) - 1) * width, stride)

        for instruction in _STRASSEN_STEP.split(";"):
            changed, sign, *operands = instruction.split()
            corners = [quadrant(name) for name in (changed, *operands)]
            with b.inverted(sign == "-="):
                if len(operands) == 2:
                    self._add(b, corners[0], corners[1], corners[2], rows, inner, columns, levels=levels)
                else:
                    _, height, width, stride = blocks[changed[0]]
                    self._add_block(b, corners[0], corners[1], height, width, stride=stride)

    @routine()
    def _add_odd_edges(
        self, b: Builder, target: Qubit, left: Qubit, right: Qubit, rows: Int, inner: Int, columns: Int
    ) -> None:
        """Adds what halving left out of a product with an odd side."""
        at, left_at, add = self._at, self._left_at, self._add_plain_product
        even_rows, even_columns = rows - rows % 2, columns - columns % 2
        with b.when(inner % 2):
            add(b, target, left_at(left, 0, inner - 1), at(right, inner - 1, 0), even_rows, 1, even_columns)
        with b.when(columns % 2):
            add(b, at(target, 0, columns - 1), left, at(right, 0, columns - 1), even_rows, inner, 1)
        with b.when(rows % 2):
            add(b, at(target, rows - 1, 0), left_at(left, rows - 1, 0), right, 1, inner, columns)

    @routine()
    def _add_direct_product(
        self, b: Builder, target: Qubit, left: Qubit, right: Qubit, rows: Int, inner: Int, columns: Int
    ) -> None:
        """Adds the product of two blocks to a third, by pairing if that takes fewer Toffolis."""
        pair = self.costs.pairing_pays(rows, inner, columns)
        with b.when(1 - pair):
            self._add_plain_product(b, target, left, right, rows, inner, columns)
        with b.when(pair):
            self._add_paired_product(b, target, left, right, rows, inner // 2, columns)
            with b.when(inner % 2):
                last_terms = self._left_at(left, 0, inner - 1), self._at(right, inner - 1, 0)
                self._add_plain_product(b, target, *last_terms, rows, 1, columns)

    @routine()
    def _add_plain_product(
        self, b: Builder, target: Qubit, left: Qubit, right: Qubit, rows: Int, inner: Int, columns: Int
    ) -> None:
        """Adds the product of two blocks to a third, entry by entry."""
        at, lag = self._at, self._lag(PIPELINED, "multiply_add")
        with b.loop("t", 0, inner, lag=lag) as t, b.loop("i", 0, rows, lag=lag) as i:
            with b.loop("k", 0, columns) as k:
                self._multiply_add(b, self._left_at(left, i, t), at(right, t, k), at(target, i, k))

    @routine()
    def _add_paired_product(
        self, b: Builder, target: Qubit, left: Qubit, right: Qubit, rows: Int, pairs: Int, columns: Int
    ) -> None:
        """Adds the product of two blocks to a third, with one multiplication for every two terms.

        With x, x' in a row of A and y, y' in a column of B: x y + x' y' = (x + y')(x' + y) - x x' - y y'.
        """
        at, left_at, bits = self._at, self._left_at, self.arithmetic.bits
        disjoint = self._lag(0, "multiply_add", "add")
        lag = self._lag(PIPELINED, "multiply_add", "add")
        along_rows, along_columns = (
            {"between": self.stride, "step": bits},
            {"between": bits, "step": self.stride},
        )

        def add_column(t: Int, i: Int, k: Int) -> None:
            self._add_entry(b, at(right, 2 * t + 1, k), left_at(left, i, 2 * t))
            self._add_entry(b, at(right, 2 * t, k), left_at(left, i, 2 * t + 1))

        # x x' is the same all along a row of C, and y y' all along a column. While a line holds the
        # differences of its entries, whatever its first entry gains is gained by all of them.
        with b.inverted():
            with b.within():
                self._take_differences(b, target, rows, columns, **along_rows)
            with b.apply(), b.loop("i", 0, rows, lag=disjoint) as i, b.loop("t", 0, pairs) as t:
                self._multiply_add(b, left_at(left, i, 2 * t), left_at(left, i, 2 * t + 1), at(target, i, 0))
            with b.within():
                self._take_differences(b, target, columns, rows, **along_columns)
            with b.apply(), b.loop("k", 0, columns, lag=disjoint) as k, b.loop("t", 0, pairs) as t:
                self._multiply_add(b, at(right, 2 * t, k), at(right, 2 * t + 1, k), at(target, 0, k))

        # With differences in B's rows, one addition turns x + y' for column k - 1 into that for column k.
        with b.within():
            self._take_differences(b, right, 2 * pairs, columns, **along_rows)
        with b.apply():
            with b.loop("t", 0, pairs, lag=lag) as t, b.loop("i", 0, rows, lag=lag) as i:
                with b.loop("k", 0, columns) as k:
                    add_column(t, i, k)
                    sums = left_at(left, i, 2 * t), left_at(left, i, 2 * t + 1)
                    self._multiply_add(b, *sums, at(target, i, k))
        with b.inverted(), b.loop("t", 0, pairs, lag=disjoint) as t, b.loop("i", 0, rows, lag=lag) as i:
            add_column(t, i, columns - 1)

    @routine()
    def _take_differences(
        self, b: Builder, corner: Qubit, lines: Int, length: Int, *, between: int, step: int
    ) -> None:
        """In each line of a block, subtracts from every entry but the first the one before it."""
        lag = self._lag(0, "add")
        with b.inverted(), b.loop("line", 0, lines, lag=lag) as line, b.loop("place", 1, length) as place:
            entry = corner + line * between + place * step
            self._add_entry(b, entry - step, entry)

    @routine()
    def _add_block(
        self, b: Builder, target: Qubit, source: Qubit, rows: Int, columns: Int, *, stride: int
    ) -> None:
        """Adds one block to another."""
        lag = self._lag(0, "add")
        with b.loop("i", 0, rows, lag=lag) as i, b.loop("k", 0, columns, lag=lag) as k:
            self._add_entry(b, self._at(source, i, k, stride), self._at(target, i, k, stride))

    def _add_entry(self, b: Builder, value: Qubit, target: Qubit) -> None:
        with b.ancilla(self.arithmetic.scratch_size("add")) as scratch:
            self.arithmetic.add(b, value, target, scratch)

    def _multiply_add(self, b: Builder, left: Qubit, right: Qubit, target: Qubit) -> None:
        with b.ancilla(self.arithmetic.scratch_size("multiply_add")) as scratch:
            self.arithmetic.multiply_add(b, left, right, target, scratch)

    def _lag(self, lag: int, *kinds: OperationKind) -> int | None:
        """The lag, or None if these operations need scratch, for which all iterations then wait."""
        return None if any(self.arithmetic.scratch_size(kind) for kind in kinds) else lag

    def _at(self, corner: Qubit, row: Int, column: Int, stride: int | None = None) -> Qubit:
        return corner + row * (self.stride if stride is None else stride) + column * self.arithmetic.bits

    def _left_at(self, corner: Qubit, row: Int, column: Int) -> Qubit:
        return self._at(corner, row, column, self.left_stride)
