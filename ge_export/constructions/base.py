"""What every construction provides, and the frame they share."""

from abc import ABC, abstractmethod

from ge_export.constructions.parts.back_substitution import substitute_back
from ge_export.constructions.parts.flag import PivotFlag
from ge_export.constructions.workspace import Workspace
from ge_export.ir import Builder, Circuit
from ge_export.spec import Spec


class Construction(ABC):
    parallel: bool
    """Whether simultaneous field operations get scratch of their own."""

    def __init__(self, spec: Spec) -> None:
        self.spec = spec
        self.space = Workspace(spec, parallel=self.parallel)

    @abstractmethod
    def eliminate(self, b: Builder) -> None:
        """Bring the matrix to pseudo row echelon form."""

    def flag(self, b: Builder) -> None:
        PivotFlag(self.space).flip(b)

    def reduce(self, b: Builder) -> None:
        substitute_back(self.space, b)

    def circuit(self) -> Circuit:
        spec, b = self.spec, self.space.builder
        for wanted, phase in ((True, self.eliminate), (spec.flag, self.flag), (spec.reduce, self.reduce)):
            if wanted:
                phase(b)
                self.space.release()
        circuit = b.circuit(matrix=spec.matrix_qubits, ok=int(spec.flag), work=self.space.work_size)
        return circuit.inverse() if spec.inverse else circuit
