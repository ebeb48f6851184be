"""GF(p) for odd p."""

from ge_export.arithmetic.prime.arithmetic import PrimeArithmetic

__all__ = ["PrimeArithmetic"]
