"""Bonnetain and Jaques's rank circuit, after github.com/sam-jaques/offline-quantum-period-finding.

The first vector with a 1 at position j moves into slot j of a triangular basis, and later vectors are
reduced by it. The rank is the number of zeros in the register `free`, for any input. The basis and the marks
of the vectors taken are garbage, and `matrix` is left scrambled.
"""

from ge_export.constructions.baselines.base import Baseline
from ge_export.ir import Builder, Circuit, Int, Qubit, less, minimum, power_of_two, routine


class BonnetainJaques(Baseline):
    name = "bonnetain-jaques"
    credit = "Bonnetain and Jaques"
    job = "the rank only, and carries no right-hand side; any shape, a wide one being transposed"
    remark = "rank only"
    switches = ("flag", "rank")

    @property
    def clifford_layers(self) -> int:
        """One fan-out tree is undone, and the next is made."""
        return 2 * (min(self.rows, self.columns).bit_length() + 1)

    def circuit(self) -> Circuit:
        vectors, length, b = max(self.rows, self.columns), min(self.rows, self.columns), Builder()
        b.trust_ands()
        with b.loop("j", 0, length) as j:
            b.x(Qubit("free", j))
        with b.loop("j", 0, length, lag=4) as j:
            with b.loop("i", 0, vectors, lag=2) as i:
                self._meet(b, j, i, vectors=vectors, length=length)
        basis = length * (length - 1) // 2
        return b.circuit(matrix=vectors * length, free=length, garbage=vectors + basis, work=2 * basis)

    @routine()
    def _meet(self, b: Builder, j: Int, i: Int, *, vectors: int, length: int) -> None:
        """Moves vector i into slot j of the basis, or reduces it by what is there."""

        def x(at: Int) -> Qubit:
            return self.entry(i, at) if self.rows >= self.columns else self.entry(at, i)

        width, earlier = length - 1 - j, j * (2 * length - j - 1) // 2
        free, taken, slot = Qubit("free", j), Qubit("garbage", i), Qubit("garbage", vectors + earlier)
        b.ccx(x(j), free, taken)
        b.ccx(x(j), taken, free)
        if length == 1:
            return
        for control, copies, stores in (
            (taken, Qubit("work", 2 * earlier), True),
            (x(j), Qubit("work", 2 * earlier + width), False),
        ):
            with b.within():
                _fan_out(b, control, copies, width, levels=length.bit_length())
            with b.apply():
                with b.loop("c", 0, width, lag=0) as c:
                    source, target = (x(j + 1 + c), slot + c) if stores else (slot + c, x(j + 1 + c))
                    b.ccx(copies + c, source, target)


@routine()
def _fan_out(b: Builder, value: Qubit, copies: Qubit, width: Int, *, levels: int) -> None:
    """Copies a bit into a run of clean qubits along a tree."""
    with b.when(less(0, width)):
        b.cx(value, copies)
    with b.loop("level", 0, levels) as level:
        filled = power_of_two(level)
        with b.loop("c", 0, minimum(filled, width - filled)) as c:
            b.cx(copies + c, copies + (filled + c))
