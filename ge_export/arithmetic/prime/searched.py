"""Sums and products modulo 3, 5 and 7 as networks with few ANDs, for when undoing an AND is free.

A random search found them: it drew the helper ANDs, and then solved for one AND that gives each output bit.
They are right only on residues, and are not proved to be the smallest. The inputs are x and then y.
"""

from ge_export.arithmetic.and_network import AndNetwork
from ge_export.arithmetic.bits import move_all, qubits
from ge_export.ir import Builder, Qubit

PRODUCTS = {
    3: AndNetwork(4, [(18, 12), (26, 6)], [32, 98]),
    5: AndNetwork(6, [(96, 90), (22, 232), (280, 46), (108, 408)], [1664, 1096, 256]),
    7: AndNetwork(6, [(6, 102), (218, 248), (80, 12), (10, 48), (902, 1150)], [3328, 2816, 2438]),
}
MULTIPLES = {
    (2, 5): AndNetwork(3, [(2, 4)], [24, 26, 20]),
    (2, 7): AndNetwork(3, [], [8, 2, 4]),
    (3, 7): AndNetwork(3, [(6, 10)], [24, 20, 30]),
}
"""factor * x, by factor and prime."""
_SUMS = {
    3: AndNetwork(4, [(18, 12), (26, 14)], [64, 126]),
    5: AndNetwork(6, [(124, 66), (100, 134), (270, 18), (38, 972)], [1746, 1254, 1996]),
    7: AndNetwork(6, [(54, 110), (36, 222), (72, 296), (18, 522), (1058, 36)], [538, 1062, 2152]),
}
_DIFFERENCES = {
    3: AndNetwork(4, [(18, 14), (26, 12)], [46, 90]),
    5: AndNetwork(6, [(124, 66), (44, 134), (456, 18), (102, 642)], [472, 548, 1024]),
    7: AndNetwork(6, [(54, 122), (172, 72), (422, 18), (36, 900), (1572, 72)], [3986, 896, 1992]),
}
"""The networks for y - x, by prime."""


def addition_scratch(prime: int) -> int:
    return prime.bit_length() + max(_SUMS[prime].helpers, _DIFFERENCES[prime].helpers)


def add(b: Builder, value: Qubit, target: Qubit, scratch: Qubit, prime: int) -> None:
    """Write the sum to zero qubits, erase the target as sum - value, and move the sum into its place.

    Erasing undoes the ANDs on the target, so only its helpers cost Toffolis.
    """
    width = prime.bit_length()
    total, helpers = scratch, scratch + width

    def write(network: AndNetwork, operand: Qubit, result: Qubit) -> None:
        inputs = qubits(value, width) + qubits(operand, width)
        with b.within():
            network.write_helpers(b, inputs, helpers)
        with b.apply():
            network.write_outputs(b, inputs, helpers, result)

    write(_SUMS[prime], target, total)
    with b.inverted():
        write(_DIFFERENCES[prime], total, target)
    move_all(b, total, target, width)
