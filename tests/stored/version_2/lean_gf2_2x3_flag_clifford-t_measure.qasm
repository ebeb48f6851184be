OPENQASM 3.0;
// Gaussian elimination: lean, 2x3 over GF(2), flag, clifford+t, measure
// Entry (i, k) is qubit 3 i + k of matrix.
// ok is flipped if every pivot is found.
// ge-export: {"format_version": 2, "version": "0.1.0", "options": {"field": "2", "modulus": null, "shape": "2x3", "construction": "lean", "pivots": 2, "reduce": false, "flag": true, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "clifford+t", "uncompute": "measure"}}
include "stdgates.inc";

def minimum(int[64] a, int[64] b) -> int[64] { return b + (a - b) * int[64](a < b); }
def maximum(int[64] a, int[64] b) -> int[64] { return a + (b - a) * int[64](a < b); }

// Writes the AND of a and b into c, which starts at zero.
def logical_and(qubit a, qubit b, qubit c) {
    h c;
    t c;
    cx a, c;
    cx b, c;
    cx c, a;
    cx c, b;
    tdg a;
    tdg b;
    t c;
    cx c, a;
    cx c, b;
    h c;
    s c;
}

// The inverse of: Writes the AND of a and b into c, which starts at zero.
def undo_logical_and(qubit a, qubit b, qubit c) {
    bit[1] outcome;
    h c;
    outcome[0] = measure c;
    if (outcome == 1) cz a, b;
    reset c;
}

// Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
def labeling(qubit[6] matrix, qubit[1] work, int[64] j, int[64] searched, int[64] marked) {
    if (1 < searched) {
        x matrix[4 * j];
        logical_and(matrix[4 * j], matrix[4 * j + 3], work[0]);
        cx matrix[4 * j], work[0];
        for int[64] row in [2:searched - 1] {
            logical_and(work[row - 2], matrix[4 * j + 3 * row], work[row - 1]);
            cx work[row - 2], work[row - 1];
        }
        for int[64] row in [searched - 1:-1:2] {
            cx work[row - 2], work[row - 1];
        }
        cx matrix[4 * j], work[0];
        x matrix[4 * j];
    }
}

// The inverse of: Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
def undo_labeling(qubit[6] matrix, qubit[1] work, int[64] j, int[64] searched, int[64] marked) {
    if (1 < searched) {
        x matrix[4 * j];
        cx matrix[4 * j], work[0];
        for int[64] row in [2:searched - 1] {
            cx work[row - 2], work[row - 1];
        }
        for int[64] row in [searched - 1:-1:2] {
            cx work[row - 2], work[row - 1];
            undo_logical_and(work[row - 2], matrix[4 * j + 3 * row], work[row - 1]);
        }
        cx matrix[4 * j], work[0];
        undo_logical_and(matrix[4 * j], matrix[4 * j + 3], work[0]);
        x matrix[4 * j];
    }
}

// Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting.
def find_multipliers(qubit[6] matrix, qubit[1] work, int[64] j, int[64] searched) {
    for int[64] row in [1:searched - 1] {
        cx work[row - 1], matrix[4 * j + 3 * row];
    }
    for int[64] pair in [1:searched / 2 - 1] {
        cx work[2 * pair], work[2 * pair - 1];
    }
}

// The inverse of: Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting.
def undo_find_multipliers(qubit[6] matrix, qubit[1] work, int[64] j, int[64] searched) {
    for int[64] pair in [searched / 2 - 1:-1:1] {
        cx work[2 * pair], work[2 * pair - 1];
    }
    for int[64] row in [searched - 1:-1:1] {
        cx work[row - 1], matrix[4 * j + 3 * row];
    }
}

// A Toffoli in 7 T gates.
def toffoli(qubit a, qubit b, qubit c) {
    h c;
    t a;
    t b;
    t c;
    cx b, a;
    cx c, b;
    cx a, c;
    tdg b;
    cx a, b;
    tdg a;
    tdg b;
    t c;
    cx c, b;
    cx a, c;
    cx b, a;
    h c;
}

// The inverse of: A Toffoli in 7 T gates.
def undo_toffoli(qubit a, qubit b, qubit c) {
    h c;
    cx b, a;
    cx a, c;
    cx c, b;
    tdg c;
    t b;
    t a;
    cx a, b;
    t b;
    cx a, c;
    cx c, b;
    cx b, a;
    tdg c;
    tdg b;
    tdg a;
    h c;
}

// Moves the labeled row up to row j by a tournament of swaps.
def pivoting(qubit[6] matrix, qubit[1] work, int[64] j, int[64] searched, int[64] first, int[64] width) {
    for int[64] pair in [0:searched / 2 - 1] {
        for int[64] k in [0:width - 1] {
            cx matrix[3 * j + 6 * pair + first + k + 3], matrix[3 * j + 6 * pair + first + k];
            toffoli(work[2 * pair], matrix[3 * j + 6 * pair + first + k], matrix[3 * j + 6 * pair + first + k + 3]);
            cx matrix[3 * j + 6 * pair + first + k + 3], matrix[3 * j + 6 * pair + first + k];
        }
    }
}

// Divides row j by its pivot and subtracts multiples of it from the rows below.
def row_reduction(qubit[6] matrix, int[64] j, int[64] rows, int[64] first, int[64] width) {
    for int[64] i in [j + 1:j + rows - 1] {
        for int[64] k in [first:first + width - 1] {
            toffoli(matrix[3 * i + j], matrix[3 * j + k], matrix[3 * i + k]);
        }
    }
}

// Adds to each inner node of a binary heap, from node `first` on, the AND of its children.
def and_heap(qubit[1] work, int[64] root, int[64] size, int[64] first, int[64] levels) {
    if (1 - size % 2 != 0) {
        cx work[root + size - 1], work[root + size / 2 - 1];
    }
    for int[64] level in [levels - 1:-1:0] {
        for int[64] node in [minimum(2 * (2 ** level) - 1, (size - 1) / 2) - 1:-1:maximum(first, (2 ** level) - 1)] {
            logical_and(work[root + 2 * node + 1], work[root + 2 * node + 2], work[root + node]);
        }
    }
}

// The inverse of: Adds to each inner node of a binary heap, from node `first` on, the AND of its children.
def undo_and_heap(qubit[1] work, int[64] root, int[64] size, int[64] first, int[64] levels) {
    for int[64] level in [0:levels - 1] {
        for int[64] node in [maximum(first, (2 ** level) - 1):minimum(2 * (2 ** level) - 1, (size - 1) / 2) - 1] {
            undo_logical_and(work[root + 2 * node + 1], work[root + 2 * node + 2], work[root + node]);
        }
    }
    if (1 - size % 2 != 0) {
        cx work[root + size - 1], work[root + size / 2 - 1];
    }
}

// Computes the AND tree over pairs of marks, from node `first` on.
def zero_tree(qubit[6] matrix, qubit[1] work, int[64] j, int[64] root, int[64] pairs, int[64] first) {
    for int[64] pair in [maximum(0, first + 1 - pairs):pairs - 1] {
        logical_and(matrix[4 * j + 6 * pair], matrix[4 * j + 6 * pair + 3], work[root + pairs + pair - 1]);
    }
    and_heap(work, root, 2 * pairs - 1, first, 2);
}

// The inverse of: Computes the AND tree over pairs of marks, from node `first` on.
def undo_zero_tree(qubit[6] matrix, qubit[1] work, int[64] j, int[64] root, int[64] pairs, int[64] first) {
    undo_and_heap(work, root, 2 * pairs - 1, first, 2);
    for int[64] pair in [pairs - 1:-1:maximum(0, first + 1 - pairs)] {
        undo_logical_and(matrix[4 * j + 6 * pair], matrix[4 * j + 6 * pair + 3], work[root + pairs + pair - 1]);
    }
}

// Sets a zero qubit if one of these entries of column j is not zero. Those after it serve as scratch.
def test_column(qubit[6] matrix, qubit[1] work, int[64] j, int[64] rows, int[64] found) {
    for int[64] row in [0:rows - 1] {
        x matrix[4 * j + 3 * row];
    }
    if (rows < 2) {
        cx matrix[4 * j], work[found];
    }
    if (1 < rows) {
        zero_tree(matrix, work, j, found + rows % 2, rows / 2, 0);
        if (rows % 2 != 0) {
            logical_and(matrix[4 * j + 3 * rows - 3], work[found + 1], work[found]);
        }
        undo_zero_tree(matrix, work, j, found + rows % 2, rows / 2, 1 - rows % 2);
    }
    for int[64] row in [rows - 1:-1:0] {
        x matrix[4 * j + 3 * row];
    }
    x work[found];
}

// The inverse of: Sets a zero qubit if one of these entries of column j is not zero. Those after it serve as scratch.
def undo_test_column(qubit[6] matrix, qubit[1] work, int[64] j, int[64] rows, int[64] found) {
    x work[found];
    for int[64] row in [0:rows - 1] {
        x matrix[4 * j + 3 * row];
    }
    if (1 < rows) {
        zero_tree(matrix, work, j, found + rows % 2, rows / 2, 1 - rows % 2);
        if (rows % 2 != 0) {
            undo_logical_and(matrix[4 * j + 3 * rows - 3], work[found + 1], work[found]);
        }
        undo_zero_tree(matrix, work, j, found + rows % 2, rows / 2, 0);
    }
    if (rows < 2) {
        cx matrix[4 * j], work[found];
    }
    for int[64] row in [rows - 1:-1:0] {
        x matrix[4 * j + 3 * row];
    }
}

// A multi-controlled NOT in 4 (count - 1) Toffolis, one after another.
def toffoli_ladder(qubit[6] matrix, qubit[1] ok, qubit[1] work, int[64] control, int[64] run, int[64] count, int[64] target, int[64] borrowed) {
    if (count < 1) {
        cx matrix[control], ok[target];
    }
    if (0 < count) {
        if (count < 2) {
            toffoli(matrix[control], work[run], ok[target]);
        }
    }
    if (1 < count) {
        for int[64] turn in [0:1] {
            toffoli(matrix[control], matrix[borrowed + count - 2], ok[target]);
            for int[64] rung in [count - 2:-1:1] {
                toffoli(matrix[borrowed + rung - 1], work[run + rung + 1], matrix[borrowed + rung]);
            }
            toffoli(work[run], work[run + 1], matrix[borrowed]);
            for int[64] rung in [1:count - 2] {
                undo_toffoli(matrix[borrowed + rung - 1], work[run + rung + 1], matrix[borrowed + rung]);
            }
        }
    }
}

// Flips the target if the control and a run of further controls are all set.
def multi_controlled_not(qubit[6] matrix, qubit[1] ok, qubit[1] work, int[64] control, int[64] run, int[64] count, int[64] target, int[64] borrowed) {
    toffoli_ladder(matrix, ok, work, control, run, count, target, borrowed);
}

// Flips ok if every column had a pivot.
def flag(qubit[6] matrix, qubit[1] ok, qubit[1] work, int[64] ok_2) {
    test_column(matrix, work, 0, 2, 0);
    multi_controlled_not(matrix, ok, work, 4, 0, 1, ok_2, 1);
    undo_test_column(matrix, work, 0, 2, 0);
}

qubit[6] matrix;
qubit[1] ok;
qubit[1] work;
for int[64] j in [0:1] {
    labeling(matrix, work, j, 2 - j, 2 - j);
    find_multipliers(matrix, work, j, 2 - j);
    pivoting(matrix, work, j, 2 - j, j + 1, 2 - j);
    row_reduction(matrix, j, 2 - j, j + 1, 2 - j);
    undo_find_multipliers(matrix, work, j, 2 - j);
    undo_labeling(matrix, work, j, 2 - j, 2 - j);
}
flag(matrix, ok, work, 0);
// end of ge-export file
