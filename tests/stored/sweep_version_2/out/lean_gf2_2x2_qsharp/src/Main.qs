// Gaussian elimination: lean, 2x2 over GF(2)
// Entry (i, k) is qubit 2 i + k of matrix.
// ge-export: {"format_version": 2, "version": "0.2.0", "options": {"field": "2", "modulus": null, "shape": "2x2", "construction": "lean", "pivots": 2, "reduce": false, "flag": false, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "toffoli", "uncompute": "unitary"}}
import Std.Diagnostics.Fact;
import Std.Math.MaxI, Std.Math.MinI;
import Std.ResourceEstimation.*;

/// # Summary
/// Gaussian elimination in place: lean, 2x2 over GF(2).
/// Entry (i, k) is qubit 2 i + k of matrix.
operation Eliminate(matrix : Qubit[]) : Unit is Adj + Ctl {
    use work = Qubit[1];
    EliminateWithWork(matrix, work);
}

/// # Summary
/// Like `Eliminate`, on your own work qubits if it needs any. They must be zero, and end as zero.
operation EliminateWithWork(matrix : Qubit[], work : Qubit[]) : Unit is Adj + Ctl {
    Fact(Length(matrix) == 4, $"matrix must have 4 qubits, not {Length(matrix)}.");
    Fact(Length(work) == 1, $"work must have 1 qubits, not {Length(work)}.");
    within {
        Labeling(matrix, work, 0, 2, 2);
        FindMultipliers(matrix, work, 0, 2);
    } apply {
        Pivoting(matrix, work, 0, 2, 1, 1);
        RowReduction(matrix, 0, 2, 1, 1);
    }
}

/// Divides row j by its pivot and subtracts multiples of it from the rows below.
operation RowReduction(matrix : Qubit[], j : Int, rows : Int, first : Int, width : Int) : Unit is Adj + Ctl {
    for i in j + 1..j + rows - 1 {
        for k in first..first + width - 1 {
            CCNOT(matrix[2 * i + j], matrix[2 * j + k], matrix[2 * i + k]);
        }
    }
}

/// Moves the labeled row up to row j by a tournament of swaps.
operation Pivoting(matrix : Qubit[], work : Qubit[], j : Int, searched : Int, first : Int, width : Int) : Unit is Adj + Ctl {
    for pair in 0..searched / 2 - 1 {
        for k in 0..width - 1 {
            Controlled SWAP([work[2 * pair]], (matrix[2 * j + 4 * pair + first + k], matrix[2 * j + 4 * pair + first + k + 2]));
        }
    }
}

/// Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting.
operation FindMultipliers(matrix : Qubit[], work : Qubit[], j : Int, searched : Int) : Unit is Adj + Ctl {
    for row in 1..searched - 1 {
        CNOT(work[row - 1], matrix[3 * j + 2 * row]);
    }
    for pair in 1..searched / 2 - 1 {
        CNOT(work[2 * pair], work[2 * pair - 1]);
    }
}

/// Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
operation Labeling(matrix : Qubit[], work : Qubit[], j : Int, searched : Int, marked : Int) : Unit is Adj + Ctl {
    if 1 < searched {
        within {
            X(matrix[3 * j]);
        } apply {
            CCNOT(matrix[3 * j], matrix[3 * j + 2], work[0]);
            CNOT(matrix[3 * j], work[0]);
            for row in 2..searched - 1 {
                CCNOT(work[row - 2], matrix[3 * j + 2 * row], work[row - 1]);
                CNOT(work[row - 2], work[row - 1]);
            }
            for row in searched - 1..-1..2 {
                CNOT(work[row - 2], work[row - 1]);
            }
            CNOT(matrix[3 * j], work[0]);
        }
    }
}

/// # Summary
/// Runs every gate on fresh qubits, for tools that trace a program.
operation ApplyToZero() : Unit {
    use matrix = Qubit[4];
    use work = Qubit[1];
    EliminateWithWork(matrix, work);
    ResetAll(matrix);
}

/// # Summary
/// For the resource estimator only: declares the exact counts without running a gate.
operation Estimate() : Unit {
    AccountForEstimates([AuxQubitCount(5), CczCount(4)], PSSPCLayout(), []);
}

export Eliminate, EliminateWithWork, ApplyToZero, Estimate;

// end of ge-export file
