"""What a user asks for: a field, a shape and options, and how they are named in files."""

from ge_export.spec.choices import CONSTRUCTION_INFO, CONSTRUCTIONS
from ge_export.spec.field import Field
from ge_export.spec.options import Spec
from ge_export.spec.table import GATE_OPTION_NAMES, OPTION_NAMES, OPTIONS, OUTPUT_NAMES, Option

__all__ = [
    "CONSTRUCTIONS",
    "CONSTRUCTION_INFO",
    "GATE_OPTION_NAMES",
    "OPTIONS",
    "OPTION_NAMES",
    "OUTPUT_NAMES",
    "Field",
    "Option",
    "Spec",
]
