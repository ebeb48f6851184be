// Gaussian elimination: paper-serial, 3x3 over GF(5)
// Entry (i, k) is the 3 qubits of matrix from 3 (3 i + k) on, lowest bit first.
// ge-export: {"format_version": 3, "version": "0.3.0", "options": {"field": "5", "modulus": null, "shape": "3x3", "construction": "paper-serial", "pivots": 3, "reduce": false, "flag": false, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "toffoli", "uncompute": "unitary"}, "input": [[0, 3, 1], [2, 1, 0], [2, 4, 3]]}
import Std.Diagnostics.Fact;
import Std.Math.MaxI, Std.Math.MinI;
import Std.ResourceEstimation.*;

/// # Summary
/// Gaussian elimination in place: paper-serial, 3x3 over GF(5).
/// Entry (i, k) is the 3 qubits of matrix from 3 (3 i + k) on, lowest bit first.
operation Eliminate(matrix : Qubit[]) : Unit is Adj + Ctl {
    use work = Qubit[12];
    EliminateWithWork(matrix, work);
}

/// # Summary
/// Like `Eliminate`, on your own work qubits if it needs any. They must be zero, and end as zero.
operation EliminateWithWork(matrix : Qubit[], work : Qubit[]) : Unit is Adj + Ctl {
    Fact(Length(matrix) == 27, $"matrix must have 27 qubits, not {Length(matrix)}.");
    Fact(Length(work) == 12, $"work must have 12 qubits, not {Length(work)}.");
    for j in 0..2 {
        Labeling(matrix, work, j, 3 - j, 3 - j, 11);
        Pivoting(matrix, work, j);
        RowReduction(matrix, work, j, 11);
        DeletePivotIndex(matrix, work, j, 11);
    }
}

/// Undoes the pivoting on column j alone, and then the labeling.
operation DeletePivotIndex(matrix : Qubit[], work : Qubit[], j : Int, firstAncilla : Int) : Unit is Adj + Ctl {
    for level in 1..-1..0 {
        let twoToTheLevel = 1 <<< level;
        for pair in (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1..-1..1 {
            CNOT(work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1], work[2 * (twoToTheLevel * pair) - 1]);
        }
        for pair in (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1..-1..0 {
            for k in 2..-1..0 {
                Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (matrix[12 * j + 18 * (twoToTheLevel * pair) + k], matrix[12 * j + 18 * (twoToTheLevel * pair) + 9 * twoToTheLevel + k]));
            }
        }
        for pair in (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1..-1..0 {
            Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (work[2 * (twoToTheLevel * pair) + 2], work[2 * (twoToTheLevel * pair) + twoToTheLevel + 2]));
        }
    }
    Adjoint Labeling(matrix, work, j, 3 - j, 3 - j, firstAncilla);
}

/// Divides each row by its entry in column j, and subtracts row j if that entry is not zero.
operation RowReduction(matrix : Qubit[], work : Qubit[], j : Int, firstAncilla : Int) : Unit is Adj + Ctl {
    if j + 1 < 3 {
        for row in 0..2 - j {
            DivideRow(matrix, work, j, row, row + 2, j + 1, 2 - j, firstAncilla);
        }
        for i in j + 1..2 {
            for k in j + 1..2 {
                Adjoint ControlledAdd(matrix, work, i + 2 - j, 9 * j + 3 * k, 9 * i + 3 * k, firstAncilla);
            }
        }
    }
}

/// Add a field element to the target if the control is set.
operation ControlledAdd(matrix : Qubit[], work : Qubit[], control : Int, value : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    ControlledAddModP(matrix, work, control, value, target, scratch);
}

/// Add the value to the target modulo p if the control is set.
operation ControlledAddModP(matrix : Qubit[], work : Qubit[], control : Int, value : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    within {
        CCNOT(matrix[target], matrix[target + 1], work[scratch]);
        CNOT(work[scratch], matrix[target]);
        CNOT(work[scratch], matrix[target + 1]);
    } apply {
        CNOT(work[control], matrix[value]);
        Controlled SWAP([matrix[value]], (matrix[target], matrix[target + 2]));
        Controlled SWAP([matrix[value]], (matrix[target + 1], work[scratch]));
        X(matrix[target]);
        CNOT(matrix[target + 1], matrix[target]);
        CNOT(matrix[target + 2], matrix[target]);
        CNOT(work[scratch], matrix[target]);
        Controlled SWAP([work[control]], (matrix[target + 1], matrix[target]));
        Controlled SWAP([work[control]], (work[scratch], matrix[target + 2]));
        CNOT(matrix[value + 1], matrix[value]);
        CNOT(matrix[value + 2], matrix[value]);
        X(matrix[target]);
        CNOT(matrix[target + 1], matrix[target]);
        CNOT(matrix[target + 2], matrix[target]);
        CNOT(work[scratch], matrix[target]);
        Controlled SWAP([matrix[value]], (matrix[target], matrix[target + 2]));
        Controlled SWAP([matrix[value]], (matrix[target + 1], work[scratch]));
        X(matrix[target + 1]);
        CNOT(matrix[target + 2], matrix[target + 1]);
        CNOT(work[scratch], matrix[target + 1]);
        CNOT(matrix[target], matrix[target + 1]);
        Controlled SWAP([work[control]], (work[scratch], matrix[target]));
        Controlled SWAP([work[control]], (matrix[target + 2], matrix[target + 1]));
        CNOT(work[control], matrix[value + 1]);
        X(matrix[target + 1]);
        CNOT(matrix[target + 2], matrix[target + 1]);
        CNOT(work[scratch], matrix[target + 1]);
        CNOT(matrix[target], matrix[target + 1]);
        Controlled SWAP([matrix[value + 1]], (matrix[target], matrix[target + 2]));
        Controlled SWAP([matrix[value + 1]], (matrix[target + 1], work[scratch]));
        X(matrix[target + 1]);
        CNOT(matrix[target + 2], matrix[target + 1]);
        CNOT(work[scratch], matrix[target + 1]);
        CNOT(matrix[target], matrix[target + 1]);
        Controlled SWAP([work[control]], (work[scratch], matrix[target]));
        Controlled SWAP([work[control]], (matrix[target + 2], matrix[target + 1]));
        X(matrix[target + 1]);
        CNOT(matrix[target + 2], matrix[target + 1]);
        CNOT(work[scratch], matrix[target + 1]);
        CNOT(matrix[target], matrix[target + 1]);
        Controlled SWAP([matrix[value + 2]], (matrix[target], matrix[target + 2]));
        Controlled SWAP([matrix[value + 2]], (matrix[target + 1], work[scratch]));
        CNOT(matrix[value + 1], matrix[value]);
        CNOT(matrix[value + 2], matrix[value]);
        CNOT(work[control], matrix[value + 1]);
    }
}

/// Divides some columns of row j + row by its entry in column j.
operation DivideRow(matrix : Qubit[], work : Qubit[], j : Int, row : Int, nonzero : Int, first : Int, width : Int, firstAncilla : Int) : Unit is Adj + Ctl {
    within {
        X(matrix[12 * j + 9 * row]);
        CNOT(work[nonzero], matrix[12 * j + 9 * row]);
        Invert(matrix, work, 12 * j + 9 * row, 5, 0);
    } apply {
        DivideEntries(matrix, work, 12 * j + 9 * row, 5, 9 * j + 9 * row + 3 * first, width, 8, firstAncilla);
    }
}

/// Divides consecutive entries by an element that is not zero, given its inverse.
operation DivideEntries(matrix : Qubit[], work : Qubit[], divisor : Int, inverse : Int, entries : Int, count : Int, spare : Int, scratch : Int) : Unit is Adj + Ctl {
    for k in 0..count - 1 {
        MultiplyAdd(matrix, work, inverse, entries + 3 * k, spare, scratch);
        Adjoint MultiplyAdd_2(matrix, work, divisor, spare, entries + 3 * k, scratch);
        for bit in 0..2 {
            CNOT(work[spare + bit], matrix[entries + 3 * k + bit]);
            CNOT(matrix[entries + 3 * k + bit], work[spare + bit]);
        }
    }
}

/// Add the product of two field elements to the target.
operation MultiplyAdd_2(matrix : Qubit[], work : Qubit[], left : Int, right : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    AddProductModP(matrix, work, left, right, target, scratch);
}

/// Add left * right to the target modulo p.
operation AddProductModP(matrix : Qubit[], work : Qubit[], left : Int, right : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    within {
        CCNOT(matrix[target], matrix[target + 1], work[scratch]);
        CNOT(work[scratch], matrix[target]);
        CNOT(work[scratch], matrix[target + 1]);
    } apply {
        CNOT(work[right], matrix[left]);
        Controlled SWAP([matrix[left]], (matrix[target], matrix[target + 2]));
        Controlled SWAP([matrix[left]], (matrix[target + 1], work[scratch]));
        CNOT(work[right + 1], work[right]);
        CNOT(work[right + 2], work[right]);
        X(matrix[target]);
        CNOT(matrix[target + 1], matrix[target]);
        CNOT(matrix[target + 2], matrix[target]);
        CNOT(work[scratch], matrix[target]);
        Controlled SWAP([work[right]], (matrix[target + 1], matrix[target]));
        Controlled SWAP([work[right]], (work[scratch], matrix[target + 2]));
        X(work[scratch]);
        CNOT(matrix[target + 1], work[scratch]);
        CNOT(matrix[target + 2], work[scratch]);
        CNOT(matrix[target], work[scratch]);
        Controlled SWAP([work[right + 1]], (matrix[target + 2], matrix[target + 1]));
        Controlled SWAP([work[right + 1]], (matrix[target], work[scratch]));
        CNOT(matrix[left + 1], matrix[left]);
        CNOT(matrix[left + 2], matrix[left]);
        CNOT(work[right + 2], matrix[left]);
        X(matrix[target]);
        CNOT(matrix[target + 1], matrix[target]);
        CNOT(matrix[target + 2], matrix[target]);
        CNOT(work[scratch], matrix[target]);
        Controlled SWAP([matrix[left]], (work[scratch], matrix[target + 2]));
        Controlled SWAP([matrix[left]], (matrix[target + 1], matrix[target]));
        X(matrix[target + 1]);
        CNOT(matrix[target + 2], matrix[target + 1]);
        CNOT(work[scratch], matrix[target + 1]);
        CNOT(matrix[target], matrix[target + 1]);
        Controlled SWAP([work[right]], (matrix[target], work[scratch]));
        Controlled SWAP([work[right]], (matrix[target + 2], matrix[target + 1]));
        X(work[scratch]);
        CNOT(matrix[target + 2], work[scratch]);
        CNOT(matrix[target], work[scratch]);
        CNOT(matrix[target + 1], work[scratch]);
        Controlled SWAP([work[right + 1]], (work[scratch], matrix[target + 1]));
        Controlled SWAP([work[right + 1]], (matrix[target], matrix[target + 2]));
        CNOT(work[right], matrix[left + 1]);
        CNOT(work[right + 1], matrix[left + 1]);
        X(matrix[target + 1]);
        CNOT(matrix[target + 2], matrix[target + 1]);
        CNOT(matrix[target], matrix[target + 1]);
        CNOT(work[scratch], matrix[target + 1]);
        Controlled SWAP([matrix[left + 1]], (matrix[target + 1], matrix[target + 2]));
        Controlled SWAP([matrix[left + 1]], (work[scratch], matrix[target]));
        X(work[scratch]);
        CNOT(matrix[target + 2], work[scratch]);
        CNOT(matrix[target], work[scratch]);
        CNOT(matrix[target + 1], work[scratch]);
        Controlled SWAP([work[right]], (matrix[target], matrix[target + 1]));
        Controlled SWAP([work[right]], (matrix[target + 2], work[scratch]));
        X(matrix[target + 1]);
        CNOT(matrix[target + 2], matrix[target + 1]);
        CNOT(matrix[target], matrix[target + 1]);
        CNOT(work[scratch], matrix[target + 1]);
        Controlled SWAP([work[right + 1]], (matrix[target + 1], work[scratch]));
        Controlled SWAP([work[right + 1]], (matrix[target], matrix[target + 2]));
        CNOT(work[right + 2], matrix[left + 2]);
        X(work[scratch]);
        CNOT(matrix[target + 2], work[scratch]);
        CNOT(matrix[target], work[scratch]);
        CNOT(matrix[target + 1], work[scratch]);
        Controlled SWAP([matrix[left + 2]], (work[scratch], matrix[target + 2]));
        Controlled SWAP([matrix[left + 2]], (matrix[target + 1], matrix[target]));
        X(matrix[target]);
        CNOT(matrix[target + 2], matrix[target]);
        CNOT(matrix[target + 1], matrix[target]);
        CNOT(work[scratch], matrix[target]);
        X(work[scratch]);
        CNOT(matrix[target + 2], work[scratch]);
        CNOT(matrix[target + 1], work[scratch]);
        CNOT(matrix[target], work[scratch]);
        X(matrix[target]);
        CNOT(matrix[target + 2], matrix[target]);
        CNOT(matrix[target + 1], matrix[target]);
        CNOT(work[scratch], matrix[target]);
        CNOT(matrix[left + 1], matrix[left]);
        CNOT(matrix[left + 2], matrix[left]);
        CNOT(work[right + 2], matrix[left]);
        CNOT(work[right], matrix[left + 1]);
        CNOT(work[right + 1], matrix[left + 1]);
        CNOT(work[right + 2], matrix[left + 2]);
        CNOT(work[right + 1], work[right]);
        CNOT(work[right + 2], work[right]);
    }
}

/// Add the product of two field elements to the target.
operation MultiplyAdd(matrix : Qubit[], work : Qubit[], left : Int, right : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    AddProductModP_2(matrix, work, left, right, target, scratch);
}

/// Add left * right to the target modulo p.
operation AddProductModP_2(matrix : Qubit[], work : Qubit[], left : Int, right : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    within {
        CCNOT(work[target], work[target + 1], work[scratch]);
        CNOT(work[scratch], work[target]);
        CNOT(work[scratch], work[target + 1]);
    } apply {
        CNOT(matrix[right], work[left]);
        Controlled SWAP([work[left]], (work[target], work[target + 2]));
        Controlled SWAP([work[left]], (work[target + 1], work[scratch]));
        CNOT(matrix[right + 1], matrix[right]);
        CNOT(matrix[right + 2], matrix[right]);
        X(work[target]);
        CNOT(work[target + 1], work[target]);
        CNOT(work[target + 2], work[target]);
        CNOT(work[scratch], work[target]);
        Controlled SWAP([matrix[right]], (work[target + 1], work[target]));
        Controlled SWAP([matrix[right]], (work[scratch], work[target + 2]));
        X(work[scratch]);
        CNOT(work[target + 1], work[scratch]);
        CNOT(work[target + 2], work[scratch]);
        CNOT(work[target], work[scratch]);
        Controlled SWAP([matrix[right + 1]], (work[target + 2], work[target + 1]));
        Controlled SWAP([matrix[right + 1]], (work[target], work[scratch]));
        CNOT(work[left + 1], work[left]);
        CNOT(work[left + 2], work[left]);
        CNOT(matrix[right + 2], work[left]);
        X(work[target]);
        CNOT(work[target + 1], work[target]);
        CNOT(work[target + 2], work[target]);
        CNOT(work[scratch], work[target]);
        Controlled SWAP([work[left]], (work[scratch], work[target + 2]));
        Controlled SWAP([work[left]], (work[target + 1], work[target]));
        X(work[target + 1]);
        CNOT(work[target + 2], work[target + 1]);
        CNOT(work[scratch], work[target + 1]);
        CNOT(work[target], work[target + 1]);
        Controlled SWAP([matrix[right]], (work[target], work[scratch]));
        Controlled SWAP([matrix[right]], (work[target + 2], work[target + 1]));
        X(work[scratch]);
        CNOT(work[target + 2], work[scratch]);
        CNOT(work[target], work[scratch]);
        CNOT(work[target + 1], work[scratch]);
        Controlled SWAP([matrix[right + 1]], (work[scratch], work[target + 1]));
        Controlled SWAP([matrix[right + 1]], (work[target], work[target + 2]));
        CNOT(matrix[right], work[left + 1]);
        CNOT(matrix[right + 1], work[left + 1]);
        X(work[target + 1]);
        CNOT(work[target + 2], work[target + 1]);
        CNOT(work[target], work[target + 1]);
        CNOT(work[scratch], work[target + 1]);
        Controlled SWAP([work[left + 1]], (work[target + 1], work[target + 2]));
        Controlled SWAP([work[left + 1]], (work[scratch], work[target]));
        X(work[scratch]);
        CNOT(work[target + 2], work[scratch]);
        CNOT(work[target], work[scratch]);
        CNOT(work[target + 1], work[scratch]);
        Controlled SWAP([matrix[right]], (work[target], work[target + 1]));
        Controlled SWAP([matrix[right]], (work[target + 2], work[scratch]));
        X(work[target + 1]);
        CNOT(work[target + 2], work[target + 1]);
        CNOT(work[target], work[target + 1]);
        CNOT(work[scratch], work[target + 1]);
        Controlled SWAP([matrix[right + 1]], (work[target + 1], work[scratch]));
        Controlled SWAP([matrix[right + 1]], (work[target], work[target + 2]));
        CNOT(matrix[right + 2], work[left + 2]);
        X(work[scratch]);
        CNOT(work[target + 2], work[scratch]);
        CNOT(work[target], work[scratch]);
        CNOT(work[target + 1], work[scratch]);
        Controlled SWAP([work[left + 2]], (work[scratch], work[target + 2]));
        Controlled SWAP([work[left + 2]], (work[target + 1], work[target]));
        X(work[target]);
        CNOT(work[target + 2], work[target]);
        CNOT(work[target + 1], work[target]);
        CNOT(work[scratch], work[target]);
        X(work[scratch]);
        CNOT(work[target + 2], work[scratch]);
        CNOT(work[target + 1], work[scratch]);
        CNOT(work[target], work[scratch]);
        X(work[target]);
        CNOT(work[target + 2], work[target]);
        CNOT(work[target + 1], work[target]);
        CNOT(work[scratch], work[target]);
        CNOT(work[left + 1], work[left]);
        CNOT(work[left + 2], work[left]);
        CNOT(matrix[right + 2], work[left]);
        CNOT(matrix[right], work[left + 1]);
        CNOT(matrix[right + 1], work[left + 1]);
        CNOT(matrix[right + 2], work[left + 2]);
        CNOT(matrix[right + 1], matrix[right]);
        CNOT(matrix[right + 2], matrix[right]);
    }
}

/// Write the inverse of a field element, or zero for zero, into a target that starts at zero.
operation Invert(matrix : Qubit[], work : Qubit[], value : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    ReadInverseTable(matrix, work, value, target, scratch);
}

/// Write the inverse as a polynomial in the value's high bits and the stored products.
operation ReadInverseTable(matrix : Qubit[], work : Qubit[], value : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    CNOT(matrix[value], work[target]);
    CNOT(matrix[value + 1], work[target]);
    CNOT(matrix[value + 1], work[target + 1]);
    CNOT(matrix[value + 2], work[target + 2]);
}

/// Moves the labeled row up to row j by a tournament of swaps.
operation Pivoting(matrix : Qubit[], work : Qubit[], j : Int) : Unit is Adj + Ctl {
    for level in 0..1 {
        let twoToTheLevel = 1 <<< level;
        for pair in 0..(twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1 {
            Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (work[2 * (twoToTheLevel * pair) + 2], work[2 * (twoToTheLevel * pair) + twoToTheLevel + 2]));
        }
        for pair in 0..(twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1 {
            for k in 0..8 - 3 * j {
                Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (matrix[12 * j + 18 * (twoToTheLevel * pair) + k], matrix[12 * j + 18 * (twoToTheLevel * pair) + 9 * twoToTheLevel + k]));
            }
        }
        for pair in 1..(twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1 {
            CNOT(work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1], work[2 * (twoToTheLevel * pair) - 1]);
        }
    }
}

/// Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
operation Labeling(matrix : Qubit[], work : Qubit[], j : Int, searched : Int, marked : Int, firstAncilla : Int) : Unit is Adj + Ctl {
    MarkNonzero(matrix, work, j, marked, 2, firstAncilla);
    if 1 < searched {
        within {
            X(work[2]);
        } apply {
            CCNOT(work[2], work[3], work[0]);
            CNOT(work[2], work[0]);
            for row in 2..searched - 1 {
                CCNOT(work[row - 2], work[row + 2], work[row - 1]);
                CNOT(work[row - 2], work[row - 1]);
            }
            for row in searched - 1..-1..2 {
                CNOT(work[row - 2], work[row - 1]);
            }
            CNOT(work[2], work[0]);
        }
    }
}

/// Marks the entries of column j that are not zero.
operation MarkNonzero(matrix : Qubit[], work : Qubit[], j : Int, rows : Int, marks : Int, firstAncilla : Int) : Unit is Adj + Ctl {
    for row in 0..rows - 1 {
        IsNonzero(matrix, work, 12 * j + 9 * row, marks + row, firstAncilla);
    }
}

/// Flip the flag unless the field element is zero.
operation IsNonzero(matrix : Qubit[], work : Qubit[], value : Int, flag : Int, scratch : Int) : Unit is Adj + Ctl {
    within {
        for position in 0..2 {
            X(matrix[value + position]);
        }
    } apply {
        within {
            CCNOT(matrix[value], matrix[value + 1], work[scratch]);
        } apply {
            CCNOT(work[scratch], matrix[value + 2], work[flag]);
        }
    }
    X(work[flag]);
}

/// # Summary
/// Runs every gate on fresh qubits, for tools that trace a program.
operation ApplyToZero() : Unit {
    use matrix = Qubit[27];
    use work = Qubit[12];
    EliminateWithWork(matrix, work);
    ResetAll(matrix);
}

/// # Summary
/// For the resource estimator only: declares the exact counts without running a gate.
operation Estimate() : Unit {
    AccountForEstimates([AuxQubitCount(39), CczCount(513)], PSSPCLayout(), []);
}

/// # Summary
/// Eliminates the recorded input, and measures matrix.
operation Main() : Result[] {
    use matrix = Qubit[27];
    use work = Qubit[12];
    for index in [
        3, 4, 6, 10, 12, 19, 23, 24, 25
    ] {
        X(matrix[index]);
    }
    EliminateWithWork(matrix, work);
    MResetEachZ(matrix)
}

/// # Summary
/// For the resource estimator only: has it count the gates themselves, and declares no count.
/// A loop whose iterations cost the same is taken once, so a simulator would give wrong results.
operation EstimateFromGates() : Unit {
    use matrix = Qubit[27];
    use work = Qubit[12];
    for j in 0..2 {
        LabelingForEstimate(matrix, work, j, 3 - j, 3 - j, 11);
        PivotingForEstimate(matrix, work, j);
        RowReductionForEstimate(matrix, work, j, 11);
        DeletePivotIndexForEstimate(matrix, work, j, 11);
    }
}

/// Undoes the pivoting on column j alone, and then the labeling.
operation DeletePivotIndexForEstimate(matrix : Qubit[], work : Qubit[], j : Int, firstAncilla : Int) : Unit is Adj + Ctl {
    for level in 1..-1..0 {
        let twoToTheLevel = 1 <<< level;
        let iterations = MaxI((twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1, 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for pair in 1..(iterations > 1 ? 1 | (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1) {
                CNOT(work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1], work[2 * (twoToTheLevel * pair) - 1]);
            }
        }
        let iterations = 3 * MaxI((twoToTheLevel + 2 - j) / (2 * twoToTheLevel), 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for pair in 0..(iterations > 1 ? 0 | (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1) {
                for k in 0..(iterations > 1 ? 0 | 2) {
                    Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (matrix[12 * j + 18 * (twoToTheLevel * pair) + k], matrix[12 * j + 18 * (twoToTheLevel * pair) + 9 * twoToTheLevel + k]));
                }
            }
        }
        let iterations = MaxI((twoToTheLevel + 2 - j) / (2 * twoToTheLevel), 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for pair in 0..(iterations > 1 ? 0 | (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1) {
                Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (work[2 * (twoToTheLevel * pair) + 2], work[2 * (twoToTheLevel * pair) + twoToTheLevel + 2]));
            }
        }
    }
    Adjoint LabelingForEstimate(matrix, work, j, 3 - j, 3 - j, firstAncilla);
}

/// Divides each row by its entry in column j, and subtracts row j if that entry is not zero.
operation RowReductionForEstimate(matrix : Qubit[], work : Qubit[], j : Int, firstAncilla : Int) : Unit is Adj + Ctl {
    if j + 1 < 3 {
        let iterations = MaxI(3 - j, 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for row in 0..(iterations > 1 ? 0 | 2 - j) {
                DivideRowForEstimate(matrix, work, j, row, row + 2, j + 1, 2 - j, firstAncilla);
            }
        }
        let iterations = MaxI(2 - j, 0) * MaxI(2 - j, 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for i in j + 1..(iterations > 1 ? j + 1 | 2) {
                for k in j + 1..(iterations > 1 ? j + 1 | 2) {
                    Adjoint ControlledAdd(matrix, work, i + 2 - j, 9 * j + 3 * k, 9 * i + 3 * k, firstAncilla);
                }
            }
        }
    }
}

/// Divides some columns of row j + row by its entry in column j.
operation DivideRowForEstimate(matrix : Qubit[], work : Qubit[], j : Int, row : Int, nonzero : Int, first : Int, width : Int, firstAncilla : Int) : Unit is Adj + Ctl {
    within {
        X(matrix[12 * j + 9 * row]);
        CNOT(work[nonzero], matrix[12 * j + 9 * row]);
        Invert(matrix, work, 12 * j + 9 * row, 5, 0);
    } apply {
        DivideEntriesForEstimate(matrix, work, 12 * j + 9 * row, 5, 9 * j + 9 * row + 3 * first, width, 8, firstAncilla);
    }
}

/// Divides consecutive entries by an element that is not zero, given its inverse.
operation DivideEntriesForEstimate(matrix : Qubit[], work : Qubit[], divisor : Int, inverse : Int, entries : Int, count : Int, spare : Int, scratch : Int) : Unit is Adj + Ctl {
    let iterations = MaxI(count, 0);
    within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
        for k in 0..(iterations > 1 ? 0 | count - 1) {
            MultiplyAdd(matrix, work, inverse, entries + 3 * k, spare, scratch);
            Adjoint MultiplyAdd_2(matrix, work, divisor, spare, entries + 3 * k, scratch);
            let iterations = 3;
            within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
                for bit in 0..(iterations > 1 ? 0 | 2) {
                    CNOT(work[spare + bit], matrix[entries + 3 * k + bit]);
                    CNOT(matrix[entries + 3 * k + bit], work[spare + bit]);
                }
            }
        }
    }
}

/// Moves the labeled row up to row j by a tournament of swaps.
operation PivotingForEstimate(matrix : Qubit[], work : Qubit[], j : Int) : Unit is Adj + Ctl {
    for level in 0..1 {
        let twoToTheLevel = 1 <<< level;
        let iterations = MaxI((twoToTheLevel + 2 - j) / (2 * twoToTheLevel), 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for pair in 0..(iterations > 1 ? 0 | (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1) {
                Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (work[2 * (twoToTheLevel * pair) + 2], work[2 * (twoToTheLevel * pair) + twoToTheLevel + 2]));
            }
        }
        let iterations = MaxI((twoToTheLevel + 2 - j) / (2 * twoToTheLevel), 0) * MaxI(9 - 3 * j, 0);
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for pair in 0..(iterations > 1 ? 0 | (twoToTheLevel + 2 - j) / (2 * twoToTheLevel) - 1) {
                for k in 0..(iterations > 1 ? 0 | 8 - 3 * j) {
                    Controlled SWAP([work[2 * (twoToTheLevel * pair) + twoToTheLevel - 1]], (matrix[12 * j + 18 * (twoToTheLevel * pair) + k], matrix[12 * j + 18 * (twoToTheLevel * pair) + 9 * twoToTheLevel + k]));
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
operation LabelingForEstimate(matrix : Qubit[], work : Qubit[], j : Int, searched : Int, marked : Int, firstAncilla : Int) : Unit is Adj + Ctl {
    MarkNonzeroForEstimate(matrix, work, j, marked, 2, firstAncilla);
    if 1 < searched {
        within {
            X(work[2]);
        } apply {
            CCNOT(work[2], work[3], work[0]);
            CNOT(work[2], work[0]);
            let iterations = MaxI(searched - 2, 0);
            within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
                for row in 2..(iterations > 1 ? 2 | searched - 1) {
                    CCNOT(work[row - 2], work[row + 2], work[row - 1]);
                    CNOT(work[row - 2], work[row - 1]);
                }
            }
            let iterations = MaxI(searched - 2, 0);
            within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
                for row in 2..(iterations > 1 ? 2 | searched - 1) {
                    CNOT(work[row - 2], work[row - 1]);
                }
            }
            CNOT(work[2], work[0]);
        }
    }
}

/// Marks the entries of column j that are not zero.
operation MarkNonzeroForEstimate(matrix : Qubit[], work : Qubit[], j : Int, rows : Int, marks : Int, firstAncilla : Int) : Unit is Adj + Ctl {
    let iterations = MaxI(rows, 0);
    within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
        for row in 0..(iterations > 1 ? 0 | rows - 1) {
            IsNonzeroForEstimate(matrix, work, 12 * j + 9 * row, marks + row, firstAncilla);
        }
    }
}

/// Flip the flag unless the field element is zero.
operation IsNonzeroForEstimate(matrix : Qubit[], work : Qubit[], value : Int, flag : Int, scratch : Int) : Unit is Adj + Ctl {
    within {
        let iterations = 3;
        within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
            for position in 0..(iterations > 1 ? 0 | 2) {
                X(matrix[value + position]);
            }
        }
    } apply {
        within {
            CCNOT(matrix[value], matrix[value + 1], work[scratch]);
        } apply {
            CCNOT(work[scratch], matrix[value + 2], work[flag]);
        }
    }
    X(work[flag]);
}

// end of ge-export file
