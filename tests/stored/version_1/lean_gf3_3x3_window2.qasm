OPENQASM 3.0;
// Gaussian elimination: lean, 3x3 over GF(3), window 2
// Entry (i, k) is the 2 qubits of matrix from 2 (3 i + k) on, lowest bit first.
// ge-export: {"format_version": 1, "version": "0.1.0", "options": {"field": "3", "modulus": null, "shape": "3x3", "construction": "lean", "pivots": 3, "reduce": false, "flag": false, "window": 2, "inverse": false}}
include "stdgates.inc";

def minimum(int a, int b) -> int { return b + (a - b) * int(a < b); }

// Record whether a field element is not zero, in a tree of ANDs that is left standing.
def record_nonzero(qubit[18] matrix, qubit[8] work, int value, int record) {
    for int bit_2 in [0:1] {
        x matrix[value + bit_2];
    }
    ccx matrix[value], matrix[value + 1], work[record];
    for int bit_2 in [1:-1:0] {
        x matrix[value + bit_2];
    }
    x work[record];
}

// The inverse of: Record whether a field element is not zero, in a tree of ANDs that is left standing.
def undo_record_nonzero(qubit[18] matrix, qubit[8] work, int value, int record) {
    x work[record];
    for int bit_2 in [0:1] {
        x matrix[value + bit_2];
    }
    ccx matrix[value], matrix[value + 1], work[record];
    for int bit_2 in [1:-1:0] {
        x matrix[value + bit_2];
    }
}

// Marks the entries of column j that are not zero.
def mark_nonzero(qubit[18] matrix, qubit[8] work, int j) {
    for int row in [0:minimum(2, 3 - j) - 1] {
        record_nonzero(matrix, work, 8 * j + 6 * row, row + 1);
    }
}

// The inverse of: Marks the entries of column j that are not zero.
def undo_mark_nonzero(qubit[18] matrix, qubit[8] work, int j) {
    for int row in [minimum(2, 3 - j) - 1:-1:0] {
        undo_record_nonzero(matrix, work, 8 * j + 6 * row, row + 1);
    }
}

// Sets the label of the first row below row j that could be the pivot of column j.
def labeling(qubit[18] matrix, qubit[8] work, int j) {
    mark_nonzero(matrix, work, j);
    if (1 < minimum(2, 3 - j)) {
        x work[1];
        ccx work[1], work[2], work[0];
        cx work[1], work[0];
        for int row in [2:minimum(2, 3 - j) - 1] {
            ccx work[row - 2], work[row + 1], work[row - 1];
            cx work[row - 2], work[row - 1];
        }
        for int row in [minimum(2, 3 - j) - 1:-1:2] {
            cx work[row - 2], work[row - 1];
        }
        cx work[1], work[0];
        x work[1];
    }
}

// The inverse of: Sets the label of the first row below row j that could be the pivot of column j.
def undo_labeling(qubit[18] matrix, qubit[8] work, int j) {
    if (1 < minimum(2, 3 - j)) {
        x work[1];
        cx work[1], work[0];
        for int row in [2:minimum(2, 3 - j) - 1] {
            cx work[row - 2], work[row - 1];
        }
        for int row in [minimum(2, 3 - j) - 1:-1:2] {
            cx work[row - 2], work[row - 1];
            ccx work[row - 2], work[row + 1], work[row - 1];
        }
        cx work[1], work[0];
        ccx work[1], work[2], work[0];
        x work[1];
    }
    undo_mark_nonzero(matrix, work, j);
}

// Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting.
def find_multipliers(qubit[18] matrix, qubit[8] work, int j) {
    for int level in [0:0] {
        for int pair in [1:(minimum(2, 3 - j) + (2 ** level) - 1) / (2 * (2 ** level)) - 1] {
            cx work[2 * ((2 ** level) * pair) + (2 ** level) - 1], work[2 * ((2 ** level) * pair) - 1];
        }
    }
    for int level in [0:0] {
        for int pair in [0:(minimum(2, 3 - j) + (2 ** level) - 1) / (2 * (2 ** level)) - 1] {
            for int k in [0:1] {
                cswap work[2 * ((2 ** level) * pair) + (2 ** level) - 1], matrix[8 * j + 12 * ((2 ** level) * pair) + k], matrix[8 * j + 12 * ((2 ** level) * pair) + 6 * (2 ** level) + k];
            }
        }
    }
}

// The inverse of: Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting.
def undo_find_multipliers(qubit[18] matrix, qubit[8] work, int j) {
    for int level in [0:-1:0] {
        for int pair in [(minimum(2, 3 - j) + (2 ** level) - 1) / (2 * (2 ** level)) - 1:-1:0] {
            for int k in [1:-1:0] {
                cswap work[2 * ((2 ** level) * pair) + (2 ** level) - 1], matrix[8 * j + 12 * ((2 ** level) * pair) + k], matrix[8 * j + 12 * ((2 ** level) * pair) + 6 * (2 ** level) + k];
            }
        }
    }
    for int level in [0:-1:0] {
        for int pair in [(minimum(2, 3 - j) + (2 ** level) - 1) / (2 * (2 ** level)) - 1:-1:1] {
            cx work[2 * ((2 ** level) * pair) + (2 ** level) - 1], work[2 * ((2 ** level) * pair) - 1];
        }
    }
}

// Moves the labeled row up to row j by a tournament of swaps.
def pivoting(qubit[18] matrix, qubit[8] work, int j, int first, int stop) {
    for int level in [0:0] {
        for int pair in [0:(minimum(2, 3 - j) + (2 ** level) - 1) / (2 * (2 ** level)) - 1] {
            for int k in [0:2 * stop - 2 * first - 1] {
                cswap work[2 * ((2 ** level) * pair) + (2 ** level) - 1], matrix[6 * j + 12 * ((2 ** level) * pair) + 2 * first + k], matrix[6 * j + 12 * ((2 ** level) * pair) + 6 * (2 ** level) + 2 * first + k];
            }
        }
    }
}

// Flip the flag unless the field element is zero.
def is_nonzero(qubit[18] matrix, qubit[8] work, int value, int flag, int scratch) {
    for int position in [0:1] {
        x matrix[value + position];
    }
    ccx matrix[value], matrix[value + 1], work[flag];
    for int position in [1:-1:0] {
        x matrix[value + position];
    }
    x work[flag];
}

// The inverse of: Flip the flag unless the field element is zero.
def undo_is_nonzero(qubit[18] matrix, qubit[8] work, int value, int flag, int scratch) {
    x work[flag];
    for int position in [0:1] {
        x matrix[value + position];
    }
    ccx matrix[value], matrix[value + 1], work[flag];
    for int position in [1:-1:0] {
        x matrix[value + position];
    }
}

// Write the inverse as a polynomial in the value's high bits and the stored products.
def read_inverse_table(qubit[18] matrix, qubit[8] work, int value, int target, int scratch) {
    cx matrix[value], work[target];
    cx matrix[value + 1], work[target + 1];
}

// The inverse of: Write the inverse as a polynomial in the value's high bits and the stored products.
def undo_read_inverse_table(qubit[18] matrix, qubit[8] work, int value, int target, int scratch) {
    cx matrix[value + 1], work[target + 1];
    cx matrix[value], work[target];
}

// Write the inverse of a field element, or zero for zero, into a target that starts at zero.
def invert(qubit[18] matrix, qubit[8] work, int value, int target, int scratch) {
    read_inverse_table(matrix, work, value, target, scratch);
}

// The inverse of: Write the inverse of a field element, or zero for zero, into a target that starts at zero.
def undo_invert(qubit[18] matrix, qubit[8] work, int value, int target, int scratch) {
    undo_read_inverse_table(matrix, work, value, target, scratch);
}

// Add left * right to the target modulo p.
def add_product_mod_p(qubit[18] matrix, qubit[8] work, int left, int right, int target, int scratch) {
    cx matrix[right], work[left];
    cswap work[left], work[target], work[target + 1];
    cx matrix[right + 1], matrix[right];
    x work[target + 1];
    cx work[target], work[target + 1];
    cswap matrix[right], work[target + 1], work[target];
    cx work[left + 1], work[left];
    cx matrix[right + 1], work[left];
    x work[target + 1];
    cx work[target], work[target + 1];
    cswap work[left], work[target], work[target + 1];
    x work[target];
    cx work[target + 1], work[target];
    cswap matrix[right], work[target + 1], work[target];
    cx matrix[right + 1], work[left + 1];
    x work[target];
    cx work[target + 1], work[target];
    cswap work[left + 1], work[target], work[target + 1];
    cx work[left + 1], work[left];
    cx matrix[right], work[left];
    cx matrix[right + 1], work[left];
    cx matrix[right + 1], work[left + 1];
    cx matrix[right + 1], matrix[right];
}

// Add the product of two field elements to the target.
def multiply_add(qubit[18] matrix, qubit[8] work, int left, int right, int target, int scratch) {
    add_product_mod_p(matrix, work, left, right, target, scratch);
}

// The inverse of: Add left * right to the target modulo p.
def undo_add_product_mod_p_2(qubit[18] matrix, qubit[8] work, int left, int right, int target, int scratch) {
    cx work[right + 1], work[right];
    cx work[right + 1], matrix[left + 1];
    cx work[right + 1], matrix[left];
    cx work[right], matrix[left];
    cx matrix[left + 1], matrix[left];
    cswap matrix[left + 1], matrix[target], matrix[target + 1];
    cx matrix[target + 1], matrix[target];
    x matrix[target];
    cx work[right + 1], matrix[left + 1];
    cswap work[right], matrix[target + 1], matrix[target];
    cx matrix[target + 1], matrix[target];
    x matrix[target];
    cswap matrix[left], matrix[target], matrix[target + 1];
    cx matrix[target], matrix[target + 1];
    x matrix[target + 1];
    cx work[right + 1], matrix[left];
    cx matrix[left + 1], matrix[left];
    cswap work[right], matrix[target + 1], matrix[target];
    cx matrix[target], matrix[target + 1];
    x matrix[target + 1];
    cx work[right + 1], work[right];
    cswap matrix[left], matrix[target], matrix[target + 1];
    cx work[right], matrix[left];
}

// The inverse of: Add the product of two field elements to the target.
def undo_multiply_add_2(qubit[18] matrix, qubit[8] work, int left, int right, int target, int scratch) {
    undo_add_product_mod_p_2(matrix, work, left, right, target, scratch);
}

// Divides consecutive entries by an element that is not zero, given its inverse.
def divide_entries(qubit[18] matrix, qubit[8] work, int divisor, int inverse, int entries, int count, int spare, int scratch) {
    for int k in [0:count - 1] {
        multiply_add(matrix, work, inverse, entries + 2 * k, spare, scratch);
        undo_multiply_add_2(matrix, work, divisor, spare, entries + 2 * k, scratch);
        for int bit_2 in [0:1] {
            cx work[spare + bit_2], matrix[entries + 2 * k + bit_2];
            cx matrix[entries + 2 * k + bit_2], work[spare + bit_2];
        }
    }
}

// Divides some columns of row j + row by its entry in column j.
def divide_row(qubit[18] matrix, qubit[8] work, int j, int row, int nonzero, int first, int stop) {
    x matrix[8 * j + 6 * row];
    cx work[nonzero], matrix[8 * j + 6 * row];
    invert(matrix, work, 8 * j + 6 * row, 3, 0);
    divide_entries(matrix, work, 8 * j + 6 * row, 3, 6 * j + 6 * row + 2 * first, stop - first, 5, 0);
    undo_invert(matrix, work, 8 * j + 6 * row, 3, 0);
    cx work[nonzero], matrix[8 * j + 6 * row];
    x matrix[8 * j + 6 * row];
}

// The inverse of: Add left * right to the target modulo p.
def undo_add_product_mod_p(qubit[18] matrix, int left, int right, int target, int scratch) {
    cx matrix[right + 1], matrix[right];
    cx matrix[right + 1], matrix[left + 1];
    cx matrix[right + 1], matrix[left];
    cx matrix[right], matrix[left];
    cx matrix[left + 1], matrix[left];
    cswap matrix[left + 1], matrix[target], matrix[target + 1];
    cx matrix[target + 1], matrix[target];
    x matrix[target];
    cx matrix[right + 1], matrix[left + 1];
    cswap matrix[right], matrix[target + 1], matrix[target];
    cx matrix[target + 1], matrix[target];
    x matrix[target];
    cswap matrix[left], matrix[target], matrix[target + 1];
    cx matrix[target], matrix[target + 1];
    x matrix[target + 1];
    cx matrix[right + 1], matrix[left];
    cx matrix[left + 1], matrix[left];
    cswap matrix[right], matrix[target + 1], matrix[target];
    cx matrix[target], matrix[target + 1];
    x matrix[target + 1];
    cx matrix[right + 1], matrix[right];
    cswap matrix[left], matrix[target], matrix[target + 1];
    cx matrix[right], matrix[left];
}

// The inverse of: Add the product of two field elements to the target.
def undo_multiply_add(qubit[18] matrix, int left, int right, int target, int scratch) {
    undo_add_product_mod_p(matrix, left, right, target, scratch);
}

// Divides row j by its pivot and subtracts multiples of it from the rows below.
def row_reduction(qubit[18] matrix, qubit[8] work, int j, int row_stop, int first, int stop) {
    is_nonzero(matrix, work, 8 * j, 7, 0);
    divide_row(matrix, work, j, 0, 7, first, stop);
    undo_is_nonzero(matrix, work, 8 * j, 7, 0);
    for int i in [j + 1:row_stop - 1] {
        for int k in [first:stop - 1] {
            undo_multiply_add(matrix, 6 * i + 2 * j, 6 * j + 2 * k, 6 * i + 2 * k, 0);
        }
    }
}

qubit[18] matrix;
qubit[8] work;
for int j in [0:1] {
    labeling(matrix, work, j);
    find_multipliers(matrix, work, j);
    pivoting(matrix, work, j, j + 1, 3);
    row_reduction(matrix, work, j, 3, j + 1, 3);
    undo_find_multipliers(matrix, work, j);
    undo_labeling(matrix, work, j);
}
// end of ge-export file
