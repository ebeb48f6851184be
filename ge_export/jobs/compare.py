"""`compare` lives in `ge_export.comparison`."""

from ge_export.comparison import compare

__all__ = ["compare"]
