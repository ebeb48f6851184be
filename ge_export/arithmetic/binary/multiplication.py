"""A multiplication scheme as gates: one Toffoli for each term, between changes of basis."""

from ge_export.arithmetic.binary.classical import BinaryField
from ge_export.arithmetic.binary.schemes import multiplication_scheme
from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.masks import units
from ge_export.arithmetic.parity_network import ParityNetwork
from ge_export.ir import Builder, Qubit, routine


@routine("add_product_{degree}_bits")
def add_product(
    b: Builder,
    left: Qubit,
    right: Qubit,
    target: Qubit,
    *,
    field: BinaryField,
    degree: int,
    onto_zero: bool = False,
) -> None:
    """Add a binary-field product to the target. Each Toffoli multiplies one parity of both factors.

    `onto_zero` says that the target starts at zero. A Toffoli onto a qubit that is still zero is then an AND.
    """
    scheme = multiplication_scheme(field)
    parities = [term.parity for term in scheme] + units(degree)
    outputs = [term.output for term in scheme] + units(degree)
    networks = (
        ParityNetwork(b, qubits(left, degree), parities),
        ParityNetwork(b, qubits(right, degree), parities),
        ParityNetwork(b, qubits(target, degree), outputs, dual=True),
    )
    for _ in scheme:
        wires = [network.bring_next() for network in networks]
        is_and = onto_zero and networks[2].last_was_unreached
        (b.logical_and if is_and else b.ccx)(*wires)
    for network in networks:
        network.place_next(range(degree))
