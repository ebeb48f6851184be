"""The part of Q# that our exports use."""

from ge_export.formats.readers.qsharp.program import read_qsharp

__all__ = ["read_qsharp"]
