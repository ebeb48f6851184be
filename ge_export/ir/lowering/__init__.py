"""Rewriting a circuit in Clifford+T gates, or with its ANDs undone by measurement. Loops and calls stay."""

from ge_export.ir.lowering.rewriting import lower

__all__ = ["lower"]
