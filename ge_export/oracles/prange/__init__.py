"""Prange's information-set decoding over GF(2) as a Grover search. docs/guide/attacks.md explains the design."""
