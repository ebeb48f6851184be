"""The arguments that all conversions share."""

from dataclasses import dataclass

from ge_export.constructions.source import resolve
from ge_export.formats.writers.program import checked_name
from ge_export.ir import Circuit
from ge_export.spec import Spec


@dataclass(frozen=True)
class Source:
    """A circuit to convert, with the options that chose it and the name that the user gave, if any."""

    spec: Spec | None
    circuit: Circuit
    name: str | None

    @staticmethod
    def of(given: object, name: object, gates: str | None, uncompute: str | None) -> "Source":
        title = checked_name(name)
        return Source(*resolve(given, gates=gates, uncompute=uncompute), title)

    @property
    def title(self) -> str:
        """The user's name, or else one that any language accepts and that differs from `Spec` to `Spec`."""
        return self.name or ("circuit" if self.spec is None else self.spec.name.replace("-", "_"))
