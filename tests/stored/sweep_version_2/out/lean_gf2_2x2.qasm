OPENQASM 3.0;
// Gaussian elimination: lean, 2x2 over GF(2)
// Entry (i, k) is qubit 2 i + k of matrix.
// ge-export: {"format_version": 2, "version": "0.2.0", "options": {"field": "2", "modulus": null, "shape": "2x2", "construction": "lean", "pivots": 2, "reduce": false, "flag": false, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "toffoli", "uncompute": "unitary"}}
include "stdgates.inc";
qubit[4] matrix;
qubit[1] work;
x matrix[0];
ccx matrix[0], matrix[2], work[0];
cx matrix[0], work[0];
cx matrix[0], work[0];
x matrix[0];
cx work[0], matrix[2];
cswap work[0], matrix[1], matrix[3];
ccx matrix[2], matrix[1], matrix[3];
cx work[0], matrix[2];
x matrix[0];
cx matrix[0], work[0];
cx matrix[0], work[0];
ccx matrix[0], matrix[2], work[0];
x matrix[0];
// end of ge-export file
