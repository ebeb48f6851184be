"""Reading a matrix in the forms in which people save, print and type one."""

from ge_export.formats.matrices.decoding import read_decoding_instance
from ge_export.formats.matrices.instance import DecodingInstance
from ge_export.formats.matrices.sources import read_matrix
from ge_export.formats.matrices.stacks import read_matrices

__all__ = ["DecodingInstance", "read_decoding_instance", "read_matrices", "read_matrix"]
