"""GF(2^l), where every linear map is free of Toffolis."""

from ge_export.arithmetic.binary.arithmetic import BinaryArithmetic

__all__ = ["BinaryArithmetic"]
