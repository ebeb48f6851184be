OPENQASM 2.0;
// Gaussian elimination: lean, 2x3 over GF(2), flag, measure
// Entry (i, k) is qubit 3 i + k of matrix.
// ok is flipped if every pivot is found.
// ge-export: {"format_version": 3, "version": "0.2.0", "options": {"field": "2", "modulus": null, "shape": "2x3", "construction": "lean", "pivots": 2, "reduce": false, "flag": true, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "toffoli", "uncompute": "measure"}}
include "qelib1.inc";
qreg matrix[6];
qreg ok[1];
qreg work[1];
creg outcome_7[1];
x matrix[0];
ccx matrix[0], matrix[3], work[0];
cx matrix[0], work[0];
cx matrix[0], work[0];
x matrix[0];
cx work[0], matrix[3];
cx matrix[4], matrix[1];
ccx work[0], matrix[1], matrix[4];
cx matrix[4], matrix[1];
cx matrix[5], matrix[2];
ccx work[0], matrix[2], matrix[5];
cx matrix[5], matrix[2];
ccx matrix[3], matrix[1], matrix[4];
ccx matrix[3], matrix[2], matrix[5];
cx work[0], matrix[3];
x matrix[0];
cx matrix[0], work[0];
cx matrix[0], work[0];
h work[0];
measure work[0] -> outcome_7[0];
if (outcome_7 == 1) cz matrix[0], matrix[3];
reset work[0];
x matrix[0];
x matrix[0];
x matrix[3];
ccx matrix[0], matrix[3], work[0];
x matrix[3];
x matrix[0];
x work[0];
ccx matrix[4], work[0], ok[0];
x work[0];
x matrix[0];
x matrix[3];
h work[0];
measure work[0] -> outcome_7[0];
if (outcome_7 == 1) cz matrix[0], matrix[3];
reset work[0];
x matrix[3];
x matrix[0];
// end of ge-export file
