// Gaussian elimination: lean, 2x3 over GF(2), flag, measure
// Entry (i, k) is qubit 3 i + k of matrix.
// ok is flipped if every pivot is found.
// ge-export: {"format_version": 3, "version": "0.2.0", "options": {"field": "2", "modulus": null, "shape": "2x3", "construction": "lean", "pivots": 2, "reduce": false, "flag": true, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "toffoli", "uncompute": "measure"}}
import Std.Diagnostics.Fact;
import Std.Math.MaxI, Std.Math.MinI;
import Std.ResourceEstimation.*;

/// # Summary
/// Gaussian elimination in place: lean, 2x3 over GF(2), flag, measure.
/// Entry (i, k) is qubit 3 i + k of matrix.
/// ok is flipped if every pivot is found.
operation Eliminate(matrix : Qubit[], ok : Qubit) : Unit is Adj + Ctl {
    use work = Qubit[1];
    EliminateWithWork(matrix, ok, work);
}

/// # Summary
/// Like `Eliminate`, on your own work qubits if it needs any. They must be zero, and end as zero.
operation EliminateWithWork(matrix : Qubit[], ok : Qubit, work : Qubit[]) : Unit is Adj + Ctl {
    Fact(Length(matrix) == 6, $"matrix must have 6 qubits, not {Length(matrix)}.");
    Fact(Length(work) == 1, $"work must have 1 qubits, not {Length(work)}.");
    for j in 0..1 {
        Labeling(matrix, work, j, 2 - j, 2 - j);
        FindMultipliers(matrix, work, j, 2 - j);
        Pivoting(matrix, work, j, 2 - j, j + 1, 2 - j);
        RowReduction(matrix, j, 2 - j, j + 1, 2 - j);
        Adjoint FindMultipliers(matrix, work, j, 2 - j);
        Adjoint Labeling(matrix, work, j, 2 - j, 2 - j);
    }
    Flag(matrix, ok, work, 0);
}

/// Flips ok if every column had a pivot.
operation Flag(matrix : Qubit[], ok : Qubit, work : Qubit[], ok_2 : Int) : Unit is Adj + Ctl {
    TestColumn(matrix, work, 0, 2, 0);
    MultiControlledNot(matrix, ok, work, 4, 0, 1, ok_2, 1);
    Adjoint TestColumn(matrix, work, 0, 2, 0);
}

/// Flips the target if the control and a run of further controls are all set.
operation MultiControlledNot(matrix : Qubit[], ok : Qubit, work : Qubit[], control : Int, run : Int, count : Int, target : Int, borrowed : Int) : Unit is Adj + Ctl {
    ToffoliLadder(matrix, ok, work, control, run, count, target, borrowed);
}

/// A multi-controlled NOT in 4 (count - 1) Toffolis, one after another.
operation ToffoliLadder(matrix : Qubit[], ok : Qubit, work : Qubit[], control : Int, run : Int, count : Int, target : Int, borrowed : Int) : Unit is Adj + Ctl {
    if count < 1 {
        CNOT(matrix[control], ok);
    }
    if 0 < count {
        if count < 2 {
            CCNOT(matrix[control], work[run], ok);
        }
    }
    if 1 < count {
        for turn in 0..1 {
            CCNOT(matrix[control], matrix[borrowed + count - 2], ok);
            within {
                for rung in count - 2..-1..1 {
                    CCNOT(matrix[borrowed + rung - 1], work[run + rung + 1], matrix[borrowed + rung]);
                }
            } apply {
                CCNOT(work[run], work[run + 1], matrix[borrowed]);
            }
        }
    }
}

/// Sets a zero qubit if one of these entries of column j is not zero. Those after it serve as scratch.
operation TestColumn(matrix : Qubit[], work : Qubit[], j : Int, rows : Int, found : Int) : Unit is Adj + Ctl {
    within {
        for row in 0..rows - 1 {
            X(matrix[4 * j + 3 * row]);
        }
    } apply {
        if rows < 2 {
            CNOT(matrix[4 * j], work[found]);
        }
        if 1 < rows {
            ZeroTree(matrix, work, j, found + rows % 2, rows / 2, 0);
            if rows % 2 != 0 {
                LogicalAnd(matrix[4 * j + 3 * rows - 3], work[found + 1], work[found]);
            }
            Adjoint ZeroTree(matrix, work, j, found + rows % 2, rows / 2, 1 - rows % 2);
        }
    }
    X(work[found]);
}

/// Computes the AND tree over pairs of marks, from node `first` on.
operation ZeroTree(matrix : Qubit[], work : Qubit[], j : Int, root : Int, pairs : Int, first : Int) : Unit is Adj + Ctl {
    for pair in MaxI(0, first + 1 - pairs)..pairs - 1 {
        LogicalAnd(matrix[4 * j + 6 * pair], matrix[4 * j + 6 * pair + 3], work[root + pairs + pair - 1]);
    }
    AndHeap(work, root, 2 * pairs - 1, first, 2);
}

/// Adds to each inner node of a binary heap, from node `first` on, the AND of its children.
operation AndHeap(work : Qubit[], root : Int, size : Int, first : Int, levels : Int) : Unit is Adj + Ctl {
    if 1 - size % 2 != 0 {
        CNOT(work[root + size - 1], work[root + size / 2 - 1]);
    }
    for level in levels - 1..-1..0 {
        let twoToTheLevel = 1 <<< level;
        for node in MinI(2 * twoToTheLevel - 1, (size - 1) / 2) - 1..-1..MaxI(first, twoToTheLevel - 1) {
            LogicalAnd(work[root + 2 * node + 1], work[root + 2 * node + 2], work[root + node]);
        }
    }
}

/// Divides row j by its pivot and subtracts multiples of it from the rows below.
operation RowReduction(matrix : Qubit[], j : Int, rows : Int, first : Int, width : Int) : Unit is Adj + Ctl {
    for i in j + 1..j + rows - 1 {
        for k in first..first + width - 1 {
            CCNOT(matrix[3 * i + j], matrix[3 * j + k], matrix[3 * i + k]);
        }
    }
}

/// Moves the labeled row up to row j by a tournament of swaps.
operation Pivoting(matrix : Qubit[], work : Qubit[], j : Int, searched : Int, first : Int, width : Int) : Unit is Adj + Ctl {
    for pair in 0..searched / 2 - 1 {
        for k in 0..width - 1 {
            Controlled SWAP([work[2 * pair]], (matrix[3 * j + 6 * pair + first + k], matrix[3 * j + 6 * pair + first + k + 3]));
        }
    }
}

/// Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting.
operation FindMultipliers(matrix : Qubit[], work : Qubit[], j : Int, searched : Int) : Unit is Adj + Ctl {
    for row in 1..searched - 1 {
        CNOT(work[row - 1], matrix[4 * j + 3 * row]);
    }
    for pair in 1..searched / 2 - 1 {
        CNOT(work[2 * pair], work[2 * pair - 1]);
    }
}

/// Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
operation Labeling(matrix : Qubit[], work : Qubit[], j : Int, searched : Int, marked : Int) : Unit is Adj + Ctl {
    if 1 < searched {
        within {
            X(matrix[4 * j]);
        } apply {
            LogicalAnd(matrix[4 * j], matrix[4 * j + 3], work[0]);
            CNOT(matrix[4 * j], work[0]);
            for row in 2..searched - 1 {
                LogicalAnd(work[row - 2], matrix[4 * j + 3 * row], work[row - 1]);
                CNOT(work[row - 2], work[row - 1]);
            }
            for row in searched - 1..-1..2 {
                CNOT(work[row - 2], work[row - 1]);
            }
            CNOT(matrix[4 * j], work[0]);
        }
    }
}

/// Writes the AND of a and b into c, which starts at zero.
operation LogicalAnd(a : Qubit, b : Qubit, c : Qubit) : Unit is Adj + Ctl {
    body ... {
        CCNOT(a, b, c);
    }
    adjoint ... {
        H(c);
        let outcome = M(c);
        if outcome == One { CZ(a, b); }
        Reset(c);
    }
    controlled distribute;
    controlled adjoint invert;
}

/// # Summary
/// Runs every gate on fresh qubits, for tools that trace a program.
operation ApplyToZero() : Unit {
    use matrix = Qubit[6];
    use ok = Qubit();
    use work = Qubit[1];
    EliminateWithWork(matrix, ok, work);
    ResetAll(matrix + [ok]);
}

/// # Summary
/// For the resource estimator only: declares the exact counts without running a gate.
operation Estimate() : Unit {
    AccountForEstimates([AuxQubitCount(8), CczCount(7), MeasurementCount(2)], PSSPCLayout(), []);
}

/// # Summary
/// For the resource estimator only: has it count the gates themselves, and declares no count.
/// A loop whose iterations cost the same is taken once, so a simulator would give wrong results.
operation EstimateFromGates() : Unit {
    use matrix = Qubit[6];
    use ok = Qubit();
    use work = Qubit[1];
    for j in 0..1 {
        LabelingForEstimate(matrix, work, j, 2 - j, 2 - j);
        FindMultipliersForEstimate(matrix, work, j, 2 - j);
        PivotingForEstimate(matrix, work, j, 2 - j, j + 1, 2 - j);
        RowReductionForEstimate(matrix, j, 2 - j, j + 1, 2 - j);
        Adjoint FindMultipliersForEstimate(matrix, work, j, 2 - j);
        Adjoint LabelingForEstimate(matrix, work, j, 2 - j, 2 - j);
    }
    FlagForEstimate(matrix, ok, work, 0);
}

/// Flips ok if every column had a pivot.
operation FlagForEstimate(matrix : Qubit[], ok : Qubit, work : Qubit[], ok_2 : Int) : Unit is Adj + Ctl {
    TestColumnForEstimate(matrix, work, 0, 2, 0);
    MultiControlledNotForEstimate(matrix, ok, work, 4, 0, 1, ok_2, 1);
    Adjoint TestColumnForEstimate(matrix, work, 0, 2, 0);
}

/// Flips the target if the control and a run of further controls are all set.
operation MultiControlledNotForEstimate(matrix : Qubit[], ok : Qubit, work : Qubit[], control : Int, run : Int, count : Int, target : Int, borrowed : Int) : Unit is Adj + Ctl {
    ToffoliLadderForEstimate(matrix, ok, work, control, run, count, target, borrowed);
}

/// A multi-controlled NOT in 4 (count - 1) Toffolis, one after another.
operation ToffoliLadderForEstimate(matrix : Qubit[], ok : Qubit, work : Qubit[], control : Int, run : Int, count : Int, target : Int, borrowed : Int) : Unit is Adj + Ctl {
    if count < 1 {
        CNOT(matrix[control], ok);
    }
    if 0 < count {
        if count < 2 {
            CCNOT(matrix[control], work[run], ok);
        }
    }
    if 1 < count {
        let iterations = 2;
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for turn in 0..(iterations > 1 ? 0 | 1) {
                CCNOT(matrix[control], matrix[borrowed + count - 2], ok);
                within {
                    let iterations = MaxI(count - 2, 0);
                    within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
                        for rung in 1..(iterations > 1 ? 1 | count - 2) {
                            CCNOT(matrix[borrowed + rung - 1], work[run + rung + 1], matrix[borrowed + rung]);
                        }
                    }
                } apply {
                    CCNOT(work[run], work[run + 1], matrix[borrowed]);
                }
            }
        }
    }
}

/// Sets a zero qubit if one of these entries of column j is not zero. Those after it serve as scratch.
operation TestColumnForEstimate(matrix : Qubit[], work : Qubit[], j : Int, rows : Int, found : Int) : Unit is Adj + Ctl {
    within {
        let iterations = MaxI(rows, 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for row in 0..(iterations > 1 ? 0 | rows - 1) {
                X(matrix[4 * j + 3 * row]);
            }
        }
    } apply {
        if rows < 2 {
            CNOT(matrix[4 * j], work[found]);
        }
        if 1 < rows {
            ZeroTreeForEstimate(matrix, work, j, found + rows % 2, rows / 2, 0);
            if rows % 2 != 0 {
                LogicalAnd(matrix[4 * j + 3 * rows - 3], work[found + 1], work[found]);
            }
            Adjoint ZeroTreeForEstimate(matrix, work, j, found + rows % 2, rows / 2, 1 - rows % 2);
        }
    }
    X(work[found]);
}

/// Computes the AND tree over pairs of marks, from node `first` on.
operation ZeroTreeForEstimate(matrix : Qubit[], work : Qubit[], j : Int, root : Int, pairs : Int, first : Int) : Unit is Adj + Ctl {
    let iterations = MaxI(pairs - MaxI(0, first + 1 - pairs), 0);
    within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
        for pair in MaxI(0, first + 1 - pairs)..(iterations > 1 ? MaxI(0, first + 1 - pairs) | pairs - 1) {
            LogicalAnd(matrix[4 * j + 6 * pair], matrix[4 * j + 6 * pair + 3], work[root + pairs + pair - 1]);
        }
    }
    AndHeapForEstimate(work, root, 2 * pairs - 1, first, 2);
}

/// Adds to each inner node of a binary heap, from node `first` on, the AND of its children.
operation AndHeapForEstimate(work : Qubit[], root : Int, size : Int, first : Int, levels : Int) : Unit is Adj + Ctl {
    if 1 - size % 2 != 0 {
        CNOT(work[root + size - 1], work[root + size / 2 - 1]);
    }
    for level in levels - 1..-1..0 {
        let twoToTheLevel = 1 <<< level;
        let iterations = MaxI(MinI(2 * twoToTheLevel - 1, (size - 1) / 2) - MaxI(first, twoToTheLevel - 1), 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for node in MaxI(first, twoToTheLevel - 1)..(iterations > 1 ? MaxI(first, twoToTheLevel - 1) | MinI(2 * twoToTheLevel - 1, (size - 1) / 2) - 1) {
                LogicalAnd(work[root + 2 * node + 1], work[root + 2 * node + 2], work[root + node]);
            }
        }
    }
}

/// Divides row j by its pivot and subtracts multiples of it from the rows below.
operation RowReductionForEstimate(matrix : Qubit[], j : Int, rows : Int, first : Int, width : Int) : Unit is Adj + Ctl {
    let iterations = MaxI(rows - 1, 0) * MaxI(width, 0);
    within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
        for i in j + 1..(iterations > 1 ? j + 1 | j + rows - 1) {
            for k in first..(iterations > 1 ? first | first + width - 1) {
                CCNOT(matrix[3 * i + j], matrix[3 * j + k], matrix[3 * i + k]);
            }
        }
    }
}

/// Moves the labeled row up to row j by a tournament of swaps.
operation PivotingForEstimate(matrix : Qubit[], work : Qubit[], j : Int, searched : Int, first : Int, width : Int) : Unit is Adj + Ctl {
    let iterations = MaxI(searched / 2, 0) * MaxI(width, 0);
    within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
        for pair in 0..(iterations > 1 ? 0 | searched / 2 - 1) {
            for k in 0..(iterations > 1 ? 0 | width - 1) {
                Controlled SWAP([work[2 * pair]], (matrix[3 * j + 6 * pair + first + k], matrix[3 * j + 6 * pair + first + k + 3]));
            }
        }
    }
}

/// Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting.
operation FindMultipliersForEstimate(matrix : Qubit[], work : Qubit[], j : Int, searched : Int) : Unit is Adj + Ctl {
    let iterations = MaxI(searched - 1, 0);
    within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
        for row in 1..(iterations > 1 ? 1 | searched - 1) {
            CNOT(work[row - 1], matrix[4 * j + 3 * row]);
        }
    }
    let iterations = MaxI(searched / 2 - 1, 0);
    within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
        for pair in 1..(iterations > 1 ? 1 | searched / 2 - 1) {
            CNOT(work[2 * pair], work[2 * pair - 1]);
        }
    }
}

/// Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
operation LabelingForEstimate(matrix : Qubit[], work : Qubit[], j : Int, searched : Int, marked : Int) : Unit is Adj + Ctl {
    if 1 < searched {
        within {
            X(matrix[4 * j]);
        } apply {
            LogicalAnd(matrix[4 * j], matrix[4 * j + 3], work[0]);
            CNOT(matrix[4 * j], work[0]);
            let iterations = MaxI(searched - 2, 0);
            within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
                for row in 2..(iterations > 1 ? 2 | searched - 1) {
                    LogicalAnd(work[row - 2], matrix[4 * j + 3 * row], work[row - 1]);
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
