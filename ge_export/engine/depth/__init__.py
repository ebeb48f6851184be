"""The depth of a circuit: exact where that can be had, and otherwise an upper bound."""

from ge_export.engine.depth.methods import Depth, DepthMode, check_depth_mode, depths, should_unroll
from ge_export.engine.depth.timing import DEPTH_KINDS, DepthKind

__all__ = ["DEPTH_KINDS", "Depth", "DepthKind", "DepthMode", "check_depth_mode", "depths", "should_unroll"]
