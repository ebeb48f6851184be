OPENQASM 2.0;
// Gaussian elimination: paper-serial, 2x3 over GF(2), reduce, flag
// Entry (i, k) is qubit 3 i + k of matrix.
// ok is flipped if every pivot is found.
// ge-export: {"format_version": 1, "version": "0.1.0", "options": {"field": "2", "modulus": null, "shape": "2x3", "construction": "paper-serial", "pivots": 2, "reduce": true, "flag": true, "window": null, "inverse": false}, "input": [[0, 1, 1], [1, 1, 0]]}
include "qelib1.inc";
qreg matrix[6];
qreg ok[1];
qreg work[1];
creg matrix_bits[6];
creg ok_bits[1];
x matrix[1];
x matrix[2];
x matrix[3];
x matrix[4];
x matrix[0];
ccx matrix[0], matrix[3], work[0];
cx matrix[0], work[0];
cx matrix[0], work[0];
x matrix[0];
cx matrix[3], matrix[0];
ccx work[0], matrix[0], matrix[3];
cx matrix[3], matrix[0];
cx matrix[4], matrix[1];
ccx work[0], matrix[1], matrix[4];
cx matrix[4], matrix[1];
cx matrix[5], matrix[2];
ccx work[0], matrix[2], matrix[5];
cx matrix[5], matrix[2];
ccx matrix[3], matrix[1], matrix[4];
ccx matrix[3], matrix[2], matrix[5];
cx matrix[3], matrix[0];
ccx work[0], matrix[0], matrix[3];
cx matrix[3], matrix[0];
x matrix[0];
cx matrix[0], work[0];
cx matrix[0], work[0];
ccx matrix[0], matrix[3], work[0];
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
ccx matrix[0], matrix[3], work[0];
x matrix[3];
x matrix[0];
ccx matrix[1], matrix[5], matrix[2];
measure matrix -> matrix_bits;
measure ok -> ok_bits;
// end of ge-export file
