"""Products and inverses in GF(p^l) for odd p, from operations on its coefficients."""
