"""Finds indices outside their registers, and qubits used twice in a gate, without unrolling."""

from ge_export.ir.checking.search import IndexCheck

__all__ = ["IndexCheck"]
