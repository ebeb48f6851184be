"""What a user asks for: a field, a shape and options, and how they are named in files."""

from ge_export.spec.choices import CONSTRUCTIONS
from ge_export.spec.field import Field
from ge_export.spec.options import OPTION_NAMES, Spec

__all__ = ["CONSTRUCTIONS", "OPTION_NAMES", "Field", "Spec"]
