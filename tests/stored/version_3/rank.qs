// Circuit: RankOracle
// ge-export: {"format_version": 3, "version": "0.2.0", "oracle": "rank", "part": "marking", "iterations": 1, "gates": 58, "problem": {"field": "2", "modulus": null, "at_most": 1, "rows": 2, "columns": 3}}
import Std.Diagnostics.Fact;
import Std.Math.MaxI, Std.Math.MinI;
import Std.ResourceEstimation.*;

/// # Summary
/// Applies the circuit.
operation RankOracle(matrix : Qubit[], ok : Qubit) : Unit is Adj + Ctl {
    use work = Qubit[12];
    RankOracleWithWork(matrix, ok, work);
}

/// # Summary
/// Like `RankOracle`, on your own work qubits if it needs any. They must be zero, and end as zero.
operation RankOracleWithWork(matrix : Qubit[], ok : Qubit, work : Qubit[]) : Unit is Adj + Ctl {
    Fact(Length(matrix) == 6, $"matrix must have 6 qubits, not {Length(matrix)}.");
    Fact(Length(work) == 12, $"work must have 12 qubits, not {Length(work)}.");
    within {
        for j in 0..1 {
            RankSweep(matrix, work, j, 0, 2);
        }
        CountNonzero(work, 2, 0, 11);
    } apply {
        FlipIfLessThan2(ok, work, 0, 0);
    }
}

/// Compares from the lowest 1 of the limit upwards, with one AND for each bit.
operation FlipIfLessThan2(ok : Qubit, work : Qubit[], number : Int, target : Int) : Unit is Adj + Ctl {
    X(ok);
    CNOT(work[number + 1], ok);
}

/// Writes the number of entries that are not zero.
operation CountNonzero(work : Qubit[], values : Int, total : Int, garbage : Int) : Unit is Adj + Ctl {
    CCNOT(work[values], work[values + 1], work[garbage]);
    CNOT(work[values + 1], work[values]);
    CNOT(work[values], work[total]);
    CNOT(work[garbage], work[total + 1]);
}

/// Passes the pivot row of column j down the matrix, and records whether it gains a pivot.
operation RankSweep(matrix : Qubit[], work : Qubit[], j : Int, matrix_2 : Int, garbage : Int) : Unit is Adj + Ctl {
    for i in 0..2 {
        X(work[garbage + 3 * j + i + 3]);
        CNOT(work[garbage + j], work[garbage + 3 * j + i + 3]);
        CCNOT(work[garbage + 3 * j + i + 3], matrix[matrix_2 + i + 3 * j], work[garbage + j]);
        for k in j + 1..1 {
            CCNOT(work[garbage + 3 * j + i + 3], matrix[matrix_2 + i + 3 * k], work[garbage + k + 1 - (j * (j - 1)) / 2]);
            CCNOT(matrix[matrix_2 + i + 3 * j], work[garbage + k + 1 - (j * (j - 1)) / 2], matrix[matrix_2 + i + 3 * k]);
        }
    }
}

/// # Summary
/// Runs every gate on fresh qubits, for tools that trace a program.
operation ApplyToZero() : Unit {
    use matrix = Qubit[6];
    use ok = Qubit();
    use work = Qubit[12];
    RankOracleWithWork(matrix, ok, work);
    ResetAll(matrix + [ok]);
}

/// # Summary
/// For the resource estimator only: declares the exact counts without running a gate.
operation Estimate() : Unit {
    AccountForEstimates([AuxQubitCount(19), CczCount(26)], PSSPCLayout(), []);
}

/// # Summary
/// For the resource estimator only: has it count the gates themselves, and declares no count.
/// A loop whose iterations cost the same is taken once, so a simulator would give wrong results.
operation EstimateFromGates() : Unit {
    use matrix = Qubit[6];
    use ok = Qubit();
    use work = Qubit[12];
    within {
        for j in 0..1 {
            RankSweepForEstimate(matrix, work, j, 0, 2);
        }
        CountNonzero(work, 2, 0, 11);
    } apply {
        FlipIfLessThan2(ok, work, 0, 0);
    }
}

/// Passes the pivot row of column j down the matrix, and records whether it gains a pivot.
operation RankSweepForEstimate(matrix : Qubit[], work : Qubit[], j : Int, matrix_2 : Int, garbage : Int) : Unit is Adj + Ctl {
    let iterations = 3;
    within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
        for i in 0..(iterations > 1 ? 0 | 2) {
            X(work[garbage + 3 * j + i + 3]);
            CNOT(work[garbage + j], work[garbage + 3 * j + i + 3]);
            CCNOT(work[garbage + 3 * j + i + 3], matrix[matrix_2 + i + 3 * j], work[garbage + j]);
            let iterations = MaxI(1 - j, 0);
            within { if iterations > 1 { RepeatEstimates(iterations); } } apply {
                for k in j + 1..(iterations > 1 ? j + 1 | 1) {
                    CCNOT(work[garbage + 3 * j + i + 3], matrix[matrix_2 + i + 3 * k], work[garbage + k + 1 - (j * (j - 1)) / 2]);
                    CCNOT(matrix[matrix_2 + i + 3 * j], work[garbage + k + 1 - (j * (j - 1)) / 2], matrix[matrix_2 + i + 3 * k]);
                }
            }
        }
    }
}

// end of ge-export file
