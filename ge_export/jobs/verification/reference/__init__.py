"""What the circuits must compute, in plain array code on galois's arithmetic. It shares no code with them."""

from ge_export.jobs.verification.reference.elimination import eliminate, gains, pivots_found, uneliminate

__all__ = ["eliminate", "gains", "pivots_found", "uneliminate"]
