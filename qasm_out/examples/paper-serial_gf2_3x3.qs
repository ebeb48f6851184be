// Gaussian elimination: paper-serial, 3x3 over GF(2)
// Entry (i, k) is qubit 3 i + k of matrix.
// ge-export: {"format_version": 3, "version": "0.3.0", "options": {"field": "2", "modulus": null, "shape": "3x3", "construction": "paper-serial", "pivots": 3, "reduce": false, "flag": false, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "toffoli", "uncompute": "unitary"}}
import Std.Diagnostics.Fact;
import Std.Math.MaxI, Std.Math.MinI;
import Std.ResourceEstimation.*;

/// # Summary
/// Gaussian elimination in place: paper-serial, 3x3 over GF(2).
/// Entry (i, k) is qubit 3 i + k of matrix.
operation Eliminate(matrix : Qubit[]) : Unit is Adj + Ctl {
    use work = Qubit[2];
    EliminateWithWork(matrix, work);
}

/// # Summary
/// Like `Eliminate`, on your own work qubits if it needs any. They must be zero, and end as zero.
operation EliminateWithWork(matrix : Qubit[], work : Qubit[]) : Unit is Adj + Ctl {
    Fact(Length(matrix) == 9, $"matrix must have 9 qubits, not {Length(matrix)}.");
    Fact(Length(work) == 2, $"work must have 2 qubits, not {Length(work)}.");
    for j in 0..2 {
        Labeling(matrix, work, j, 3 - j, 3 - j);
        Pivoting(matrix, work, j);
        RowReduction(matrix, j);
        DeletePivotIndex(matrix, work, j);
    }
}

/// Undoes the pivoting on column j alone, and then the labeling.
operation DeletePivotIndex(matrix : Qubit[], work : Qubit[], j : Int) : Unit is Adj + Ctl {
    for level in 1..-1..0 {
        let twoToTheLevel = 1 <<< level;
        for pair in (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1..-1..1 {
            CNOT(work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1], work[2 * (twoToTheLevel * pair) - 1]);
        }
        for pair in (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1..-1..0 {
            Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (matrix[4 * j + 6 * (twoToTheLevel * pair)], matrix[4 * j + 6 * (twoToTheLevel * pair) + 3 * twoToTheLevel]));
        }
    }
    Adjoint Labeling(matrix, work, j, 3 - j, 3 - j);
}

/// Divides each row by its entry in column j, and subtracts row j if that entry is not zero.
operation RowReduction(matrix : Qubit[], j : Int) : Unit is Adj + Ctl {
    if j + 1 < 3 {
        for i in j + 1..2 {
            for k in j + 1..2 {
                CCNOT(matrix[j + 3 * i], matrix[3 * j + k], matrix[3 * i + k]);
            }
        }
    }
}

/// Moves the labeled row up to row j by a tournament of swaps.
operation Pivoting(matrix : Qubit[], work : Qubit[], j : Int) : Unit is Adj + Ctl {
    for level in 0..1 {
        let twoToTheLevel = 1 <<< level;
        for pair in 0..(twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1 {
            for k in 0..2 - j {
                Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (matrix[4 * j + 6 * (twoToTheLevel * pair) + k], matrix[4 * j + 6 * (twoToTheLevel * pair) + 3 * twoToTheLevel + k]));
            }
        }
        for pair in 1..(twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1 {
            CNOT(work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1], work[2 * (twoToTheLevel * pair) - 1]);
        }
    }
}

/// Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
operation Labeling(matrix : Qubit[], work : Qubit[], j : Int, searched : Int, marked : Int) : Unit is Adj + Ctl {
    if 1 < searched {
        within {
            X(matrix[4 * j]);
        } apply {
            CCNOT(matrix[4 * j], matrix[4 * j + 3], work[0]);
            CNOT(matrix[4 * j], work[0]);
            for row in 2..searched - 1 {
                CCNOT(work[row - 2], matrix[4 * j + 3 * row], work[row - 1]);
                CNOT(work[row - 2], work[row - 1]);
            }
            for row in searched - 1..-1..2 {
                CNOT(work[row - 2], work[row - 1]);
            }
            CNOT(matrix[4 * j], work[0]);
        }
    }
}

/// # Summary
/// Runs every gate on fresh qubits, for tools that trace a program.
operation ApplyToZero() : Unit {
    use matrix = Qubit[9];
    use work = Qubit[2];
    EliminateWithWork(matrix, work);
    ResetAll(matrix);
}

/// # Summary
/// For the resource estimator only: declares the exact counts without running a gate.
operation Estimate() : Unit {
    AccountForEstimates([AuxQubitCount(11), CczCount(22)], PSSPCLayout(), []);
}

/// # Summary
/// For the resource estimator only: has it count the gates themselves, and declares no count.
/// A loop whose iterations cost the same is taken once, so a simulator would give wrong results.
operation EstimateFromGates() : Unit {
    use matrix = Qubit[9];
    use work = Qubit[2];
    for j in 0..2 {
        LabelingForEstimate(matrix, work, j, 3 - j, 3 - j);
        PivotingForEstimate(matrix, work, j);
        RowReductionForEstimate(matrix, j);
        DeletePivotIndexForEstimate(matrix, work, j);
    }
}

/// Undoes the pivoting on column j alone, and then the labeling.
operation DeletePivotIndexForEstimate(matrix : Qubit[], work : Qubit[], j : Int) : Unit is Adj + Ctl {
    for level in 1..-1..0 {
        let twoToTheLevel = 1 <<< level;
        let iterations = MaxI((twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1, 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for pair in 1..(iterations > 1 ? 1 | (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1) {
                CNOT(work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1], work[2 * (twoToTheLevel * pair) - 1]);
            }
        }
        let iterations = MaxI((twoToTheLevel + 2 - j) / (2 * twoToTheLevel), 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for pair in 0..(iterations > 1 ? 0 | (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1) {
                Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (matrix[4 * j + 6 * (twoToTheLevel * pair)], matrix[4 * j + 6 * (twoToTheLevel * pair) + 3 * twoToTheLevel]));
            }
        }
    }
    Adjoint LabelingForEstimate(matrix, work, j, 3 - j, 3 - j);
}

/// Divides each row by its entry in column j, and subtracts row j if that entry is not zero.
operation RowReductionForEstimate(matrix : Qubit[], j : Int) : Unit is Adj + Ctl {
    if j + 1 < 3 {
        let iterations = MaxI(2 - j, 0) * MaxI(2 - j, 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for i in j + 1..(iterations > 1 ? j + 1 | 2) {
                for k in j + 1..(iterations > 1 ? j + 1 | 2) {
                    CCNOT(matrix[j + 3 * i], matrix[3 * j + k], matrix[3 * i + k]);
                }
            }
        }
    }
}

/// Moves the labeled row up to row j by a tournament of swaps.
operation PivotingForEstimate(matrix : Qubit[], work : Qubit[], j : Int) : Unit is Adj + Ctl {
    for level in 0..1 {
        let twoToTheLevel = 1 <<< level;
        let iterations = MaxI((twoToTheLevel + 2 - j) / (2 * twoToTheLevel), 0) * MaxI(3 - j, 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for pair in 0..(iterations > 1 ? 0 | (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1) {
                for k in 0..(iterations > 1 ? 0 | 2 - j) {
                    Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (matrix[4 * j + 6 * (twoToTheLevel * pair) + k], matrix[4 * j + 6 * (twoToTheLevel * pair) + 3 * twoToTheLevel + k]));
                }
            }
        }
        let iterations = MaxI((twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1, 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for pair in 1..(iterations > 1 ? 1 | (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1) {
                CNOT(work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1], work[2 * (twoToTheLevel * pair) - 1]);
            }
        }
    }
}

/// Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
operation LabelingForEstimate(matrix : Qubit[], work : Qubit[], j : Int, searched : Int, marked : Int) : Unit is Adj + Ctl {
    if 1 < searched {
        within {
            X(matrix[4 * j]);
        } apply {
            CCNOT(matrix[4 * j], matrix[4 * j + 3], work[0]);
            CNOT(matrix[4 * j], work[0]);
            let iterations = MaxI(searched - 2, 0);
            within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
                for row in 2..(iterations > 1 ? 2 | searched - 1) {
                    CCNOT(work[row - 2], matrix[4 * j + 3 * row], work[row - 1]);
                    CNOT(work[row - 2], work[row - 1]);
                }
            }
            let iterations = MaxI(searched - 2, 0);
            within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
                for row in 2..(iterations > 1 ? 2 | searched - 1) {
                    CNOT(work[row - 2], work[row - 1]);
                }
            }
            CNOT(matrix[4 * j], work[0]);
        }
    }
}

// end of ge-export file
