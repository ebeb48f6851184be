"""OpenQASM 2 and 3."""

from ge_export.formats.readers.qasm.program import read_qasm

__all__ = ["read_qasm"]
