"""Reads OpenQASM, QIR and Q# back into the IR. No code here is shared with the writers."""

from ge_export.formats.readers.files import read_file
from ge_export.formats.readers.imported import Imported, Interface

__all__ = ["Imported", "Interface", "read_file"]
