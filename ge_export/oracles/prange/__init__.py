"""Prange's information-set decoding over GF(2) as a Grover search."""
