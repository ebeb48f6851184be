"""Moved to `ir.unrolling`."""

from ge_export.ir.unrolling import unrolled

__all__ = ["unrolled"]
