"""Garbage-free reversible circuits for Gaussian elimination over any finite field."""
