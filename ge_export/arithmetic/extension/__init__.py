"""GF(p^l) for odd p, from operations on its coefficients."""

from ge_export.arithmetic.extension.arithmetic import ExtensionArithmetic

__all__ = ["ExtensionArithmetic"]
