"""From the IR to OpenQASM, QIR and Q#. A writer knows no construction."""

from ge_export.formats.writers.formats import FORMATS, Format, Target
from ge_export.formats.writers.program import Program

__all__ = ["FORMATS", "Format", "Program", "Target"]
