"""The former name of `unrolling`."""

from ge_export.engine.depth.unrolling import unrolled_depths

listed_depths = unrolled_depths
