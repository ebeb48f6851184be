"""Reading a matrix in the forms in which people save, print and type one."""

from ge_export.matrices.sources import read_matrix

__all__ = ["read_matrix"]
