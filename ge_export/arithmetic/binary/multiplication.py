"""A multiplication scheme as gates: one Toffoli for each term, between changes of basis."""

from ge_export.arithmetic.binary.classical import BinaryField
from ge_export.arithmetic.binary.schemes import multiplication_scheme
from ge_export.arithmetic.bits import qubits
from ge_export.arithmetic.frame import Frame
from ge_export.arithmetic.masks import units
from ge_export.ir import Builder, Qubit, routine


@routine("add_product_{degree}_bits")
def add_product(
    b: Builder, left: Qubit, right: Qubit, target: Qubit, *, field: BinaryField, degree: int
) -> None:
    """Add a binary-field product to the target. Each Toffoli multiplies one parity of both factors."""
    scheme = multiplication_scheme(field)
    parities = [term.parity for term in scheme] + units(degree)
    outputs = [term.output for term in scheme] + units(degree)
    frames = (
        Frame(b, qubits(left, degree), parities),
        Frame(b, qubits(right, degree), parities),
        Frame(b, qubits(target, degree), outputs, dual=True),
    )
    for _ in scheme:
        b.ccx(*(frame.serve() for frame in frames))
    for frame in frames:
        frame.settle(range(degree))
