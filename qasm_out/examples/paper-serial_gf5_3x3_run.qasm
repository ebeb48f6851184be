OPENQASM 3.0;
// Gaussian elimination: paper-serial, 3x3 over GF(5)
// Entry (i, k) is the 3 qubits of matrix from 3 (3 i + k) on, lowest bit first.
// ge-export: {"format_version": 3, "version": "0.3.0", "options": {"field": "5", "modulus": null, "shape": "3x3", "construction": "paper-serial", "pivots": 3, "reduce": false, "flag": false, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "toffoli", "uncompute": "unitary"}, "input": [[0, 3, 1], [2, 1, 0], [2, 4, 3]]}
include "stdgates.inc";

// Flip the flag unless the field element is zero.
def is_nonzero(qubit[27] matrix, qubit[12] work, int[64] value, int[64] flag, int[64] scratch) {
    for int[64] position in [0:2] {
        x matrix[value + position];
    }
    ccx matrix[value], matrix[value + 1], work[scratch];
    ccx work[scratch], matrix[value + 2], work[flag];
    ccx matrix[value], matrix[value + 1], work[scratch];
    for int[64] position in [2:-1:0] {
        x matrix[value + position];
    }
    x work[flag];
}

// The inverse of: Flip the flag unless the field element is zero.
def undo_is_nonzero(qubit[27] matrix, qubit[12] work, int[64] value, int[64] flag, int[64] scratch) {
    x work[flag];
    for int[64] position in [0:2] {
        x matrix[value + position];
    }
    ccx matrix[value], matrix[value + 1], work[scratch];
    ccx work[scratch], matrix[value + 2], work[flag];
    ccx matrix[value], matrix[value + 1], work[scratch];
    for int[64] position in [2:-1:0] {
        x matrix[value + position];
    }
}

// Marks the entries of column j that are not zero.
def mark_nonzero(qubit[27] matrix, qubit[12] work, int[64] j, int[64] rows, int[64] marks, int[64] first_ancilla) {
    for int[64] row in [0:rows - 1] {
        is_nonzero(matrix, work, 12 * j + 9 * row, marks + row, first_ancilla);
    }
}

// The inverse of: Marks the entries of column j that are not zero.
def undo_mark_nonzero(qubit[27] matrix, qubit[12] work, int[64] j, int[64] rows, int[64] marks, int[64] first_ancilla) {
    for int[64] row in [rows - 1:-1:0] {
        undo_is_nonzero(matrix, work, 12 * j + 9 * row, marks + row, first_ancilla);
    }
}

// Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
def labeling(qubit[27] matrix, qubit[12] work, int[64] j, int[64] searched, int[64] marked, int[64] first_ancilla) {
    mark_nonzero(matrix, work, j, marked, 2, first_ancilla);
    if (1 < searched) {
        x work[2];
        ccx work[2], work[3], work[0];
        cx work[2], work[0];
        for int[64] row in [2:searched - 1] {
            ccx work[row - 2], work[row + 2], work[row - 1];
            cx work[row - 2], work[row - 1];
        }
        for int[64] row in [searched - 1:-1:2] {
            cx work[row - 2], work[row - 1];
        }
        cx work[2], work[0];
        x work[2];
    }
}

// The inverse of: Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
def undo_labeling(qubit[27] matrix, qubit[12] work, int[64] j, int[64] searched, int[64] marked, int[64] first_ancilla) {
    if (1 < searched) {
        x work[2];
        cx work[2], work[0];
        for int[64] row in [2:searched - 1] {
            cx work[row - 2], work[row - 1];
        }
        for int[64] row in [searched - 1:-1:2] {
            cx work[row - 2], work[row - 1];
            ccx work[row - 2], work[row + 2], work[row - 1];
        }
        cx work[2], work[0];
        ccx work[2], work[3], work[0];
        x work[2];
    }
    undo_mark_nonzero(matrix, work, j, marked, 2, first_ancilla);
}

// Moves the labeled row up to row j by a tournament of swaps.
def pivoting(qubit[27] matrix, qubit[12] work, int[64] j) {
    for int[64] level in [0:1] {
        for int[64] pair in [0:((2 ** level) + 2 - j) / (2 * (2 ** level)) - 1] {
            cswap work[2 * ((2 ** level) * pair) + (2 ** level) - 1], work[2 * ((2 ** level) * pair) + 2], work[2 * ((2 ** level) * pair) + (2 ** level) + 2];
        }
        for int[64] pair in [0:((2 ** level) + 2 - j) / (2 * (2 ** level)) - 1] {
            for int[64] k in [0:8 - 3 * j] {
                cswap work[2 * ((2 ** level) * pair) + (2 ** level) - 1], matrix[12 * j + 18 * ((2 ** level) * pair) + k], matrix[12 * j + 18 * ((2 ** level) * pair) + 9 * (2 ** level) + k];
            }
        }
        for int[64] pair in [1:((2 ** level) + 2 - j) / (2 * (2 ** level)) - 1] {
            cx work[2 * ((2 ** level) * pair) + (2 ** level) - 1], work[2 * ((2 ** level) * pair) - 1];
        }
    }
}

// Write the inverse as a polynomial in the value's high bits and the stored products.
def read_inverse_table(qubit[27] matrix, qubit[12] work, int[64] value, int[64] target, int[64] scratch) {
    cx matrix[value], work[target];
    cx matrix[value + 1], work[target];
    cx matrix[value + 1], work[target + 1];
    cx matrix[value + 2], work[target + 2];
}

// The inverse of: Write the inverse as a polynomial in the value's high bits and the stored products.
def undo_read_inverse_table(qubit[27] matrix, qubit[12] work, int[64] value, int[64] target, int[64] scratch) {
    cx matrix[value + 2], work[target + 2];
    cx matrix[value + 1], work[target + 1];
    cx matrix[value + 1], work[target];
    cx matrix[value], work[target];
}

// Write the inverse of a field element, or zero for zero, into a target that starts at zero.
def invert(qubit[27] matrix, qubit[12] work, int[64] value, int[64] target, int[64] scratch) {
    read_inverse_table(matrix, work, value, target, scratch);
}

// The inverse of: Write the inverse of a field element, or zero for zero, into a target that starts at zero.
def undo_invert(qubit[27] matrix, qubit[12] work, int[64] value, int[64] target, int[64] scratch) {
    undo_read_inverse_table(matrix, work, value, target, scratch);
}

// Add left * right to the target modulo p.
def add_product_mod_p(qubit[27] matrix, qubit[12] work, int[64] left, int[64] right, int[64] target, int[64] scratch) {
    ccx work[target], work[target + 1], work[scratch];
    cx work[scratch], work[target];
    cx work[scratch], work[target + 1];
    cx matrix[right], work[left];
    cswap work[left], work[target], work[target + 2];
    cswap work[left], work[target + 1], work[scratch];
    cx matrix[right + 1], matrix[right];
    cx matrix[right + 2], matrix[right];
    x work[target];
    cx work[target + 1], work[target];
    cx work[target + 2], work[target];
    cx work[scratch], work[target];
    cswap matrix[right], work[target + 1], work[target];
    cswap matrix[right], work[scratch], work[target + 2];
    x work[scratch];
    cx work[target + 1], work[scratch];
    cx work[target + 2], work[scratch];
    cx work[target], work[scratch];
    cswap matrix[right + 1], work[target + 2], work[target + 1];
    cswap matrix[right + 1], work[target], work[scratch];
    cx work[left + 1], work[left];
    cx work[left + 2], work[left];
    cx matrix[right + 2], work[left];
    x work[target];
    cx work[target + 1], work[target];
    cx work[target + 2], work[target];
    cx work[scratch], work[target];
    cswap work[left], work[scratch], work[target + 2];
    cswap work[left], work[target + 1], work[target];
    x work[target + 1];
    cx work[target + 2], work[target + 1];
    cx work[scratch], work[target + 1];
    cx work[target], work[target + 1];
    cswap matrix[right], work[target], work[scratch];
    cswap matrix[right], work[target + 2], work[target + 1];
    x work[scratch];
    cx work[target + 2], work[scratch];
    cx work[target], work[scratch];
    cx work[target + 1], work[scratch];
    cswap matrix[right + 1], work[scratch], work[target + 1];
    cswap matrix[right + 1], work[target], work[target + 2];
    cx matrix[right], work[left + 1];
    cx matrix[right + 1], work[left + 1];
    x work[target + 1];
    cx work[target + 2], work[target + 1];
    cx work[target], work[target + 1];
    cx work[scratch], work[target + 1];
    cswap work[left + 1], work[target + 1], work[target + 2];
    cswap work[left + 1], work[scratch], work[target];
    x work[scratch];
    cx work[target + 2], work[scratch];
    cx work[target], work[scratch];
    cx work[target + 1], work[scratch];
    cswap matrix[right], work[target], work[target + 1];
    cswap matrix[right], work[target + 2], work[scratch];
    x work[target + 1];
    cx work[target + 2], work[target + 1];
    cx work[target], work[target + 1];
    cx work[scratch], work[target + 1];
    cswap matrix[right + 1], work[target + 1], work[scratch];
    cswap matrix[right + 1], work[target], work[target + 2];
    cx matrix[right + 2], work[left + 2];
    x work[scratch];
    cx work[target + 2], work[scratch];
    cx work[target], work[scratch];
    cx work[target + 1], work[scratch];
    cswap work[left + 2], work[scratch], work[target + 2];
    cswap work[left + 2], work[target + 1], work[target];
    x work[target];
    cx work[target + 2], work[target];
    cx work[target + 1], work[target];
    cx work[scratch], work[target];
    x work[scratch];
    cx work[target + 2], work[scratch];
    cx work[target + 1], work[scratch];
    cx work[target], work[scratch];
    x work[target];
    cx work[target + 2], work[target];
    cx work[target + 1], work[target];
    cx work[scratch], work[target];
    cx work[left + 1], work[left];
    cx work[left + 2], work[left];
    cx matrix[right + 2], work[left];
    cx matrix[right], work[left + 1];
    cx matrix[right + 1], work[left + 1];
    cx matrix[right + 2], work[left + 2];
    cx matrix[right + 1], matrix[right];
    cx matrix[right + 2], matrix[right];
    cx work[scratch], work[target + 1];
    cx work[scratch], work[target];
    ccx work[target], work[target + 1], work[scratch];
}

// Add the product of two field elements to the target.
def multiply_add(qubit[27] matrix, qubit[12] work, int[64] left, int[64] right, int[64] target, int[64] scratch) {
    add_product_mod_p(matrix, work, left, right, target, scratch);
}

// The inverse of: Add left * right to the target modulo p.
def undo_add_product_mod_p(qubit[27] matrix, qubit[12] work, int[64] left, int[64] right, int[64] target, int[64] scratch) {
    ccx matrix[target], matrix[target + 1], work[scratch];
    cx work[scratch], matrix[target];
    cx work[scratch], matrix[target + 1];
    cx work[right + 2], work[right];
    cx work[right + 1], work[right];
    cx work[right + 2], matrix[left + 2];
    cx work[right + 1], matrix[left + 1];
    cx work[right], matrix[left + 1];
    cx work[right + 2], matrix[left];
    cx matrix[left + 2], matrix[left];
    cx matrix[left + 1], matrix[left];
    cx work[scratch], matrix[target];
    cx matrix[target + 1], matrix[target];
    cx matrix[target + 2], matrix[target];
    x matrix[target];
    cx matrix[target], work[scratch];
    cx matrix[target + 1], work[scratch];
    cx matrix[target + 2], work[scratch];
    x work[scratch];
    cx work[scratch], matrix[target];
    cx matrix[target + 1], matrix[target];
    cx matrix[target + 2], matrix[target];
    x matrix[target];
    cswap matrix[left + 2], matrix[target + 1], matrix[target];
    cswap matrix[left + 2], work[scratch], matrix[target + 2];
    cx matrix[target + 1], work[scratch];
    cx matrix[target], work[scratch];
    cx matrix[target + 2], work[scratch];
    x work[scratch];
    cx work[right + 2], matrix[left + 2];
    cswap work[right + 1], matrix[target], matrix[target + 2];
    cswap work[right + 1], matrix[target + 1], work[scratch];
    cx work[scratch], matrix[target + 1];
    cx matrix[target], matrix[target + 1];
    cx matrix[target + 2], matrix[target + 1];
    x matrix[target + 1];
    cswap work[right], matrix[target + 2], work[scratch];
    cswap work[right], matrix[target], matrix[target + 1];
    cx matrix[target + 1], work[scratch];
    cx matrix[target], work[scratch];
    cx matrix[target + 2], work[scratch];
    x work[scratch];
    cswap matrix[left + 1], work[scratch], matrix[target];
    cswap matrix[left + 1], matrix[target + 1], matrix[target + 2];
    cx work[scratch], matrix[target + 1];
    cx matrix[target], matrix[target + 1];
    cx matrix[target + 2], matrix[target + 1];
    x matrix[target + 1];
    cx work[right + 1], matrix[left + 1];
    cx work[right], matrix[left + 1];
    cswap work[right + 1], matrix[target], matrix[target + 2];
    cswap work[right + 1], work[scratch], matrix[target + 1];
    cx matrix[target + 1], work[scratch];
    cx matrix[target], work[scratch];
    cx matrix[target + 2], work[scratch];
    x work[scratch];
    cswap work[right], matrix[target + 2], matrix[target + 1];
    cswap work[right], matrix[target], work[scratch];
    cx matrix[target], matrix[target + 1];
    cx work[scratch], matrix[target + 1];
    cx matrix[target + 2], matrix[target + 1];
    x matrix[target + 1];
    cswap matrix[left], matrix[target + 1], matrix[target];
    cswap matrix[left], work[scratch], matrix[target + 2];
    cx work[scratch], matrix[target];
    cx matrix[target + 2], matrix[target];
    cx matrix[target + 1], matrix[target];
    x matrix[target];
    cx work[right + 2], matrix[left];
    cx matrix[left + 2], matrix[left];
    cx matrix[left + 1], matrix[left];
    cswap work[right + 1], matrix[target], work[scratch];
    cswap work[right + 1], matrix[target + 2], matrix[target + 1];
    cx matrix[target], work[scratch];
    cx matrix[target + 2], work[scratch];
    cx matrix[target + 1], work[scratch];
    x work[scratch];
    cswap work[right], work[scratch], matrix[target + 2];
    cswap work[right], matrix[target + 1], matrix[target];
    cx work[scratch], matrix[target];
    cx matrix[target + 2], matrix[target];
    cx matrix[target + 1], matrix[target];
    x matrix[target];
    cx work[right + 2], work[right];
    cx work[right + 1], work[right];
    cswap matrix[left], matrix[target + 1], work[scratch];
    cswap matrix[left], matrix[target], matrix[target + 2];
    cx work[right], matrix[left];
    cx work[scratch], matrix[target + 1];
    cx work[scratch], matrix[target];
    ccx matrix[target], matrix[target + 1], work[scratch];
}

// The inverse of: Add the product of two field elements to the target.
def undo_multiply_add(qubit[27] matrix, qubit[12] work, int[64] left, int[64] right, int[64] target, int[64] scratch) {
    undo_add_product_mod_p(matrix, work, left, right, target, scratch);
}

// Divides consecutive entries by an element that is not zero, given its inverse.
def divide_entries(qubit[27] matrix, qubit[12] work, int[64] divisor, int[64] inverse, int[64] entries, int[64] count, int[64] spare, int[64] scratch) {
    for int[64] k in [0:count - 1] {
        multiply_add(matrix, work, inverse, entries + 3 * k, spare, scratch);
        undo_multiply_add(matrix, work, divisor, spare, entries + 3 * k, scratch);
        for int[64] bit_2 in [0:2] {
            cx work[spare + bit_2], matrix[entries + 3 * k + bit_2];
            cx matrix[entries + 3 * k + bit_2], work[spare + bit_2];
        }
    }
}

// Divides some columns of row j + row by its entry in column j.
def divide_row(qubit[27] matrix, qubit[12] work, int[64] j, int[64] row, int[64] nonzero, int[64] first, int[64] width, int[64] first_ancilla) {
    x matrix[12 * j + 9 * row];
    cx work[nonzero], matrix[12 * j + 9 * row];
    invert(matrix, work, 12 * j + 9 * row, 5, 0);
    divide_entries(matrix, work, 12 * j + 9 * row, 5, 9 * j + 9 * row + 3 * first, width, 8, first_ancilla);
    undo_invert(matrix, work, 12 * j + 9 * row, 5, 0);
    cx work[nonzero], matrix[12 * j + 9 * row];
    x matrix[12 * j + 9 * row];
}

// The inverse of: Add the value to the target modulo p if the control is set.
def undo_controlled_add_mod_p(qubit[27] matrix, qubit[12] work, int[64] control, int[64] value, int[64] target, int[64] scratch) {
    ccx matrix[target], matrix[target + 1], work[scratch];
    cx work[scratch], matrix[target];
    cx work[scratch], matrix[target + 1];
    cx work[control], matrix[value + 1];
    cx matrix[value + 2], matrix[value];
    cx matrix[value + 1], matrix[value];
    cswap matrix[value + 2], matrix[target + 1], work[scratch];
    cswap matrix[value + 2], matrix[target], matrix[target + 2];
    cx matrix[target], matrix[target + 1];
    cx work[scratch], matrix[target + 1];
    cx matrix[target + 2], matrix[target + 1];
    x matrix[target + 1];
    cswap work[control], matrix[target + 2], matrix[target + 1];
    cswap work[control], work[scratch], matrix[target];
    cx matrix[target], matrix[target + 1];
    cx work[scratch], matrix[target + 1];
    cx matrix[target + 2], matrix[target + 1];
    x matrix[target + 1];
    cswap matrix[value + 1], matrix[target + 1], work[scratch];
    cswap matrix[value + 1], matrix[target], matrix[target + 2];
    cx matrix[target], matrix[target + 1];
    cx work[scratch], matrix[target + 1];
    cx matrix[target + 2], matrix[target + 1];
    x matrix[target + 1];
    cx work[control], matrix[value + 1];
    cswap work[control], matrix[target + 2], matrix[target + 1];
    cswap work[control], work[scratch], matrix[target];
    cx matrix[target], matrix[target + 1];
    cx work[scratch], matrix[target + 1];
    cx matrix[target + 2], matrix[target + 1];
    x matrix[target + 1];
    cswap matrix[value], matrix[target + 1], work[scratch];
    cswap matrix[value], matrix[target], matrix[target + 2];
    cx work[scratch], matrix[target];
    cx matrix[target + 2], matrix[target];
    cx matrix[target + 1], matrix[target];
    x matrix[target];
    cx matrix[value + 2], matrix[value];
    cx matrix[value + 1], matrix[value];
    cswap work[control], work[scratch], matrix[target + 2];
    cswap work[control], matrix[target + 1], matrix[target];
    cx work[scratch], matrix[target];
    cx matrix[target + 2], matrix[target];
    cx matrix[target + 1], matrix[target];
    x matrix[target];
    cswap matrix[value], matrix[target + 1], work[scratch];
    cswap matrix[value], matrix[target], matrix[target + 2];
    cx work[control], matrix[value];
    cx work[scratch], matrix[target + 1];
    cx work[scratch], matrix[target];
    ccx matrix[target], matrix[target + 1], work[scratch];
}

// The inverse of: Add a field element to the target if the control is set.
def undo_controlled_add(qubit[27] matrix, qubit[12] work, int[64] control, int[64] value, int[64] target, int[64] scratch) {
    undo_controlled_add_mod_p(matrix, work, control, value, target, scratch);
}

// Divides each row by its entry in column j, and subtracts row j if that entry is not zero.
def row_reduction(qubit[27] matrix, qubit[12] work, int[64] j, int[64] first_ancilla) {
    if (j + 1 < 3) {
        for int[64] row in [0:2 - j] {
            divide_row(matrix, work, j, row, row + 2, j + 1, 2 - j, first_ancilla);
        }
        for int[64] i in [j + 1:2] {
            for int[64] k in [j + 1:2] {
                undo_controlled_add(matrix, work, i + 2 - j, 9 * j + 3 * k, 9 * i + 3 * k, first_ancilla);
            }
        }
    }
}

// Undoes the pivoting on column j alone, and then the labeling.
def delete_pivot_index(qubit[27] matrix, qubit[12] work, int[64] j, int[64] first_ancilla) {
    for int[64] level in [1:-1:0] {
        for int[64] pair in [((2 ** level) + 2 - j) / (2 * (2 ** level)) - 1:-1:1] {
            cx work[2 * ((2 ** level) * pair) + (2 ** level) - 1], work[2 * ((2 ** level) * pair) - 1];
        }
        for int[64] pair in [((2 ** level) + 2 - j) / (2 * (2 ** level)) - 1:-1:0] {
            for int[64] k in [2:-1:0] {
                cswap work[2 * ((2 ** level) * pair) + (2 ** level) - 1], matrix[12 * j + 18 * ((2 ** level) * pair) + k], matrix[12 * j + 18 * ((2 ** level) * pair) + 9 * (2 ** level) + k];
            }
        }
        for int[64] pair in [((2 ** level) + 2 - j) / (2 * (2 ** level)) - 1:-1:0] {
            cswap work[2 * ((2 ** level) * pair) + (2 ** level) - 1], work[2 * ((2 ** level) * pair) + 2], work[2 * ((2 ** level) * pair) + (2 ** level) + 2];
        }
    }
    undo_labeling(matrix, work, j, 3 - j, 3 - j, first_ancilla);
}

qubit[27] matrix;
qubit[12] work;
bit[27] matrix_bits;
x matrix[3];
x matrix[4];
x matrix[6];
x matrix[10];
x matrix[12];
x matrix[19];
x matrix[23];
x matrix[24];
x matrix[25];
for int[64] j in [0:2] {
    labeling(matrix, work, j, 3 - j, 3 - j, 11);
    pivoting(matrix, work, j);
    row_reduction(matrix, work, j, 11);
    delete_pivot_index(matrix, work, j, 11);
}
matrix_bits = measure matrix;
// end of ge-export file
