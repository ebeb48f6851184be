"""QIR, as text and as bitcode."""

from ge_export.formats.readers.qir.program import read_bitcode, read_qir

__all__ = ["read_bitcode", "read_qir"]
