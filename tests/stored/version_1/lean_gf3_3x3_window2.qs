// Gaussian elimination: lean, 3x3 over GF(3), window 2
// Entry (i, k) is the 2 qubits of matrix from 2 (3 i + k) on, lowest bit first.
// ge-export: {"format_version": 1, "version": "0.1.0", "options": {"field": "3", "modulus": null, "shape": "3x3", "construction": "lean", "pivots": 3, "reduce": false, "flag": false, "window": 2, "inverse": false}}
import Std.Diagnostics.Fact;
import Std.Math.MaxI, Std.Math.MinI;
import Std.ResourceEstimation.*;

/// # Summary
/// Gaussian elimination in place: lean, 3x3 over GF(3), window 2.
/// Entry (i, k) is the 2 qubits of matrix from 2 (3 i + k) on, lowest bit first.
operation Eliminate(matrix : Qubit[]) : Unit is Adj + Ctl {
    use work = Qubit[8];
    EliminateWithWork(matrix, work);
}

/// # Summary
/// Like `Eliminate`, on your own work qubits if it needs any. They must be zero, and end as zero.
operation EliminateWithWork(matrix : Qubit[], work : Qubit[]) : Unit is Adj + Ctl {
    Fact(Length(matrix) == 18, $"matrix must have 18 qubits, not {Length(matrix)}.");
    Fact(Length(work) == 8, $"work must have 8 qubits, not {Length(work)}.");
    for j in 0..1 {
        within {
            Labeling(matrix, work, j);
            FindMultipliers(matrix, work, j);
        } apply {
            Pivoting(matrix, work, j, j + 1, 3);
            RowReduction(matrix, work, j, 3, j + 1, 3);
        }
    }
}

/// Divides row j by its pivot and subtracts multiples of it from the rows below.
operation RowReduction(matrix : Qubit[], work : Qubit[], j : Int, rowStop : Int, first : Int, stop : Int) : Unit is Adj + Ctl {
    within {
        IsNonzero(matrix, work, 8 * j, 7, 0);
    } apply {
        DivideRow(matrix, work, j, 0, 7, first, stop);
    }
    for i in j + 1..rowStop - 1 {
        for k in first..stop - 1 {
            Adjoint MultiplyAdd(matrix, 6 * i + 2 * j, 6 * j + 2 * k, 6 * i + 2 * k, 0);
        }
    }
}

/// Add the product of two field elements to the target.
operation MultiplyAdd(matrix : Qubit[], left : Int, right : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    AddProductModP(matrix, left, right, target, scratch);
}

/// Add left * right to the target modulo p.
operation AddProductModP(matrix : Qubit[], left : Int, right : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    CNOT(matrix[right], matrix[left]);
    Controlled SWAP([matrix[left]], (matrix[target], matrix[target + 1]));
    CNOT(matrix[right + 1], matrix[right]);
    X(matrix[target + 1]);
    CNOT(matrix[target], matrix[target + 1]);
    Controlled SWAP([matrix[right]], (matrix[target + 1], matrix[target]));
    CNOT(matrix[left + 1], matrix[left]);
    CNOT(matrix[right + 1], matrix[left]);
    X(matrix[target + 1]);
    CNOT(matrix[target], matrix[target + 1]);
    Controlled SWAP([matrix[left]], (matrix[target], matrix[target + 1]));
    X(matrix[target]);
    CNOT(matrix[target + 1], matrix[target]);
    Controlled SWAP([matrix[right]], (matrix[target + 1], matrix[target]));
    CNOT(matrix[right + 1], matrix[left + 1]);
    X(matrix[target]);
    CNOT(matrix[target + 1], matrix[target]);
    Controlled SWAP([matrix[left + 1]], (matrix[target], matrix[target + 1]));
    CNOT(matrix[left + 1], matrix[left]);
    CNOT(matrix[right], matrix[left]);
    CNOT(matrix[right + 1], matrix[left]);
    CNOT(matrix[right + 1], matrix[left + 1]);
    CNOT(matrix[right + 1], matrix[right]);
}

/// Divides some columns of row j + row by its entry in column j.
operation DivideRow(matrix : Qubit[], work : Qubit[], j : Int, row : Int, nonzero : Int, first : Int, stop : Int) : Unit is Adj + Ctl {
    within {
        X(matrix[8 * j + 6 * row]);
        CNOT(work[nonzero], matrix[8 * j + 6 * row]);
        Invert(matrix, work, 8 * j + 6 * row, 3, 0);
    } apply {
        DivideEntries(matrix, work, 8 * j + 6 * row, 3, 6 * j + 6 * row + 2 * first, stop - first, 5, 0);
    }
}

/// Divides consecutive entries by an element that is not zero, given its inverse.
operation DivideEntries(matrix : Qubit[], work : Qubit[], divisor : Int, inverse : Int, entries : Int, count : Int, spare : Int, scratch : Int) : Unit is Adj + Ctl {
    for k in 0..count - 1 {
        MultiplyAdd_2(matrix, work, inverse, entries + 2 * k, spare, scratch);
        Adjoint MultiplyAdd_3(matrix, work, divisor, spare, entries + 2 * k, scratch);
        for bit in 0..1 {
            CNOT(work[spare + bit], matrix[entries + 2 * k + bit]);
            CNOT(matrix[entries + 2 * k + bit], work[spare + bit]);
        }
    }
}

/// Add the product of two field elements to the target.
operation MultiplyAdd_3(matrix : Qubit[], work : Qubit[], left : Int, right : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    AddProductModP_2(matrix, work, left, right, target, scratch);
}

/// Add left * right to the target modulo p.
operation AddProductModP_2(matrix : Qubit[], work : Qubit[], left : Int, right : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    CNOT(work[right], matrix[left]);
    Controlled SWAP([matrix[left]], (matrix[target], matrix[target + 1]));
    CNOT(work[right + 1], work[right]);
    X(matrix[target + 1]);
    CNOT(matrix[target], matrix[target + 1]);
    Controlled SWAP([work[right]], (matrix[target + 1], matrix[target]));
    CNOT(matrix[left + 1], matrix[left]);
    CNOT(work[right + 1], matrix[left]);
    X(matrix[target + 1]);
    CNOT(matrix[target], matrix[target + 1]);
    Controlled SWAP([matrix[left]], (matrix[target], matrix[target + 1]));
    X(matrix[target]);
    CNOT(matrix[target + 1], matrix[target]);
    Controlled SWAP([work[right]], (matrix[target + 1], matrix[target]));
    CNOT(work[right + 1], matrix[left + 1]);
    X(matrix[target]);
    CNOT(matrix[target + 1], matrix[target]);
    Controlled SWAP([matrix[left + 1]], (matrix[target], matrix[target + 1]));
    CNOT(matrix[left + 1], matrix[left]);
    CNOT(work[right], matrix[left]);
    CNOT(work[right + 1], matrix[left]);
    CNOT(work[right + 1], matrix[left + 1]);
    CNOT(work[right + 1], work[right]);
}

/// Add the product of two field elements to the target.
operation MultiplyAdd_2(matrix : Qubit[], work : Qubit[], left : Int, right : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    AddProductModP_3(matrix, work, left, right, target, scratch);
}

/// Add left * right to the target modulo p.
operation AddProductModP_3(matrix : Qubit[], work : Qubit[], left : Int, right : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    CNOT(matrix[right], work[left]);
    Controlled SWAP([work[left]], (work[target], work[target + 1]));
    CNOT(matrix[right + 1], matrix[right]);
    X(work[target + 1]);
    CNOT(work[target], work[target + 1]);
    Controlled SWAP([matrix[right]], (work[target + 1], work[target]));
    CNOT(work[left + 1], work[left]);
    CNOT(matrix[right + 1], work[left]);
    X(work[target + 1]);
    CNOT(work[target], work[target + 1]);
    Controlled SWAP([work[left]], (work[target], work[target + 1]));
    X(work[target]);
    CNOT(work[target + 1], work[target]);
    Controlled SWAP([matrix[right]], (work[target + 1], work[target]));
    CNOT(matrix[right + 1], work[left + 1]);
    X(work[target]);
    CNOT(work[target + 1], work[target]);
    Controlled SWAP([work[left + 1]], (work[target], work[target + 1]));
    CNOT(work[left + 1], work[left]);
    CNOT(matrix[right], work[left]);
    CNOT(matrix[right + 1], work[left]);
    CNOT(matrix[right + 1], work[left + 1]);
    CNOT(matrix[right + 1], matrix[right]);
}

/// Write the inverse of a field element, or zero for zero, into a target that starts at zero.
operation Invert(matrix : Qubit[], work : Qubit[], value : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    ReadInverseTable(matrix, work, value, target, scratch);
}

/// Write the inverse as a polynomial in the value's high bits and the stored products.
operation ReadInverseTable(matrix : Qubit[], work : Qubit[], value : Int, target : Int, scratch : Int) : Unit is Adj + Ctl {
    CNOT(matrix[value], work[target]);
    CNOT(matrix[value + 1], work[target + 1]);
}

/// Flip the flag unless the field element is zero.
operation IsNonzero(matrix : Qubit[], work : Qubit[], value : Int, flag : Int, scratch : Int) : Unit is Adj + Ctl {
    within {
        for position in 0..1 {
            X(matrix[value + position]);
        }
    } apply {
        CCNOT(matrix[value], matrix[value + 1], work[flag]);
    }
    X(work[flag]);
}

/// Moves the labeled row up to row j by a tournament of swaps.
operation Pivoting(matrix : Qubit[], work : Qubit[], j : Int, first : Int, stop : Int) : Unit is Adj + Ctl {
    for level in 0..0 {
        for pair in 0..(MinI(2, 3 - j) + (1 <<< level) - 1) / (2 * (1 <<< level)) - 1 {
            for k in 0..2 * stop - 2 * first - 1 {
                Controlled SWAP([work[2 * ((1 <<< level) * pair) + (1 <<< level) - 1]], (matrix[6 * j + 12 * ((1 <<< level) * pair) + 2 * first + k], matrix[6 * j + 12 * ((1 <<< level) * pair) + 6 * (1 <<< level) + 2 * first + k]));
            }
        }
    }
}

/// Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting.
operation FindMultipliers(matrix : Qubit[], work : Qubit[], j : Int) : Unit is Adj + Ctl {
    for level in 0..0 {
        for pair in 1..(MinI(2, 3 - j) + (1 <<< level) - 1) / (2 * (1 <<< level)) - 1 {
            CNOT(work[2 * ((1 <<< level) * pair) + (1 <<< level) - 1], work[2 * ((1 <<< level) * pair) - 1]);
        }
    }
    for level in 0..0 {
        for pair in 0..(MinI(2, 3 - j) + (1 <<< level) - 1) / (2 * (1 <<< level)) - 1 {
            for k in 0..1 {
                Controlled SWAP([work[2 * ((1 <<< level) * pair) + (1 <<< level) - 1]], (matrix[8 * j + 12 * ((1 <<< level) * pair) + k], matrix[8 * j + 12 * ((1 <<< level) * pair) + 6 * (1 <<< level) + k]));
            }
        }
    }
}

/// Sets the label of the first row below row j that could be the pivot of column j.
operation Labeling(matrix : Qubit[], work : Qubit[], j : Int) : Unit is Adj + Ctl {
    MarkNonzero(matrix, work, j);
    if 1 < MinI(2, 3 - j) {
        within {
            X(work[1]);
        } apply {
            CCNOT(work[1], work[2], work[0]);
            CNOT(work[1], work[0]);
            for row in 2..MinI(2, 3 - j) - 1 {
                CCNOT(work[row - 2], work[row + 1], work[row - 1]);
                CNOT(work[row - 2], work[row - 1]);
            }
            for row in MinI(2, 3 - j) - 1..-1..2 {
                CNOT(work[row - 2], work[row - 1]);
            }
            CNOT(work[1], work[0]);
        }
    }
}

/// Marks the entries of column j that are not zero.
operation MarkNonzero(matrix : Qubit[], work : Qubit[], j : Int) : Unit is Adj + Ctl {
    for row in 0..MinI(2, 3 - j) - 1 {
        RecordNonzero(matrix, work, 8 * j + 6 * row, row + 1);
    }
}

/// Record whether a field element is not zero, in a tree of ANDs that is left standing.
operation RecordNonzero(matrix : Qubit[], work : Qubit[], value : Int, record : Int) : Unit is Adj + Ctl {
    within {
        for bit in 0..1 {
            X(matrix[value + bit]);
        }
    } apply {
        CCNOT(matrix[value], matrix[value + 1], work[record]);
    }
    X(work[record]);
}

/// # Summary
/// Runs every gate on fresh qubits, for tools that trace a program.
operation ApplyToZero() : Unit {
    use matrix = Qubit[18];
    use work = Qubit[8];
    EliminateWithWork(matrix, work);
}

/// # Summary
/// For the resource estimator only: declares the exact counts without running a gate.
operation Estimate() : Unit {
    AccountForEstimates([AuxQubitCount(26), CczCount(85)], PSSPCLayout(), []);
}

// end of ge-export file
