"""Prange's decoder over GF(3), from an instance to the cost of the attack.

A choice picks one column of H from each pair. It is good if the picked columns are independent, and the
syndrome is a combination of WEIGHT of them.
"""

import math

import numpy as np

import ge_export as ge
from ge_export.ir import Builder, Circuit, Qubit
from ge_export.oracles import Search, blocks

FIELD, ROWS, WEIGHT = ge.Field(3), 60, 12


def marking(check: np.ndarray, syndrome: np.ndarray, weight: int) -> Circuit:
    b, rows, bits = Builder(), len(check), FIELD.bits
    width, weight_bits = rows + 1, rows.bit_length()
    solver = ge.build(ge.Spec(FIELD, (rows, width), construction="systolic-add", reduce=True, flag=True))
    with b.ancilla(2 * rows) as chosen, b.ancilla(rows * width * bits) as system:
        with b.ancilla(weight_bits) as total, b.ancilla(2) as tests:
            with b.within():
                blocks.pick_one(b, blocks.Groups(size=2, number=rows), Qubit("choice"), chosen)
                for at, column in enumerate(check.T):
                    place = system + at // 2 * bits
                    blocks.write_constant(b, FIELD, column, place, control=chosen + at, strides=(width,))
                blocks.write_constant(b, FIELD, syndrome, system + rows * bits, strides=(width,))
                b.call(solver, matrix=system, ok=tests)
                blocks.count_nonzero(b, FIELD, system + rows * bits, rows, total, stride=width)
                blocks.flip_if_equal(b, total, weight_bits, weight, tests + 1)
            with b.apply():
                blocks.sign_if_all(b, tests, 2)
    return b.circuit(choice=rows)


def main() -> None:
    random = np.random.default_rng(0)
    check = random.integers(0, 3, (ROWS, 2 * ROWS))
    error = random.permutation([*random.integers(1, 3, WEIGHT), *[0] * (2 * ROWS - WEIGHT)])
    # Each run shuffles the columns. If no pair holds two errors, one choice in 2^WEIGHT picks them all.
    covers = math.comb(ROWS, WEIGHT) / math.comb(2 * ROWS, WEIGHT)
    invertible = math.prod(1 - 3.0**-at for at in range(1, ROWS + 1))
    share = math.log2(invertible) - WEIGHT
    search = Search(
        marking(check, check @ error % 3, WEIGHT), math.log2(covers * invertible), log2_shares=[share]
    )
    print(search, search.attack(), sep="\n\n")


if __name__ == "__main__":
    main()
