"""MinRank by kernel search: find x with rank(M_0 + sum x_i M_i) <= R. See docs/guide/minrank.md."""
