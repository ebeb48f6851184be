"""Prange's information-set decoding over GF(2) as a Grover search. docs/attacks.md explains the design."""
