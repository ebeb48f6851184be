// Gaussian elimination: lean, 2x3 over GF(2), flag, clifford+t, measure
// Entry (i, k) is qubit 3 i + k of matrix.
// ok is flipped if every pivot is found.
// ge-export: {"format_version": 2, "version": "0.1.0", "options": {"field": "2", "modulus": null, "shape": "2x3", "construction": "lean", "pivots": 2, "reduce": false, "flag": true, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "clifford+t", "uncompute": "measure"}, "input": [[0, 1, 1], [1, 1, 0]]}
import Std.Diagnostics.Fact;
import Std.Math.MaxI, Std.Math.MinI;
import Std.ResourceEstimation.*;

/// # Summary
/// Gaussian elimination in place: lean, 2x3 over GF(2), flag, clifford+t, measure.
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
    X(matrix[0]);
    LogicalAnd(matrix[0], matrix[3], work[0]);
    CNOT(matrix[0], work[0]);
    CNOT(matrix[0], work[0]);
    X(matrix[0]);
    CNOT(work[0], matrix[3]);
    CNOT(matrix[4], matrix[1]);
    H(matrix[4]);
    T(work[0]);
    T(matrix[1]);
    T(matrix[4]);
    CNOT(matrix[1], work[0]);
    CNOT(matrix[4], matrix[1]);
    CNOT(work[0], matrix[4]);
    Adjoint T(matrix[1]);
    CNOT(work[0], matrix[1]);
    Adjoint T(work[0]);
    Adjoint T(matrix[1]);
    T(matrix[4]);
    CNOT(matrix[4], matrix[1]);
    CNOT(work[0], matrix[4]);
    CNOT(matrix[1], work[0]);
    H(matrix[4]);
    CNOT(matrix[4], matrix[1]);
    CNOT(matrix[5], matrix[2]);
    H(matrix[5]);
    T(work[0]);
    T(matrix[2]);
    T(matrix[5]);
    CNOT(matrix[2], work[0]);
    CNOT(matrix[5], matrix[2]);
    CNOT(work[0], matrix[5]);
    Adjoint T(matrix[2]);
    CNOT(work[0], matrix[2]);
    Adjoint T(work[0]);
    Adjoint T(matrix[2]);
    T(matrix[5]);
    CNOT(matrix[5], matrix[2]);
    CNOT(work[0], matrix[5]);
    CNOT(matrix[2], work[0]);
    H(matrix[5]);
    CNOT(matrix[5], matrix[2]);
    H(matrix[4]);
    T(matrix[3]);
    T(matrix[1]);
    T(matrix[4]);
    CNOT(matrix[1], matrix[3]);
    CNOT(matrix[4], matrix[1]);
    CNOT(matrix[3], matrix[4]);
    Adjoint T(matrix[1]);
    CNOT(matrix[3], matrix[1]);
    Adjoint T(matrix[3]);
    Adjoint T(matrix[1]);
    T(matrix[4]);
    CNOT(matrix[4], matrix[1]);
    CNOT(matrix[3], matrix[4]);
    CNOT(matrix[1], matrix[3]);
    H(matrix[4]);
    H(matrix[5]);
    T(matrix[3]);
    T(matrix[2]);
    T(matrix[5]);
    CNOT(matrix[2], matrix[3]);
    CNOT(matrix[5], matrix[2]);
    CNOT(matrix[3], matrix[5]);
    Adjoint T(matrix[2]);
    CNOT(matrix[3], matrix[2]);
    Adjoint T(matrix[3]);
    Adjoint T(matrix[2]);
    T(matrix[5]);
    CNOT(matrix[5], matrix[2]);
    CNOT(matrix[3], matrix[5]);
    CNOT(matrix[2], matrix[3]);
    H(matrix[5]);
    CNOT(work[0], matrix[3]);
    X(matrix[0]);
    CNOT(matrix[0], work[0]);
    CNOT(matrix[0], work[0]);
    Adjoint LogicalAnd(matrix[0], matrix[3], work[0]);
    X(matrix[0]);
    X(matrix[0]);
    X(matrix[3]);
    LogicalAnd(matrix[0], matrix[3], work[0]);
    X(matrix[3]);
    X(matrix[0]);
    X(work[0]);
    H(ok);
    T(matrix[4]);
    T(work[0]);
    T(ok);
    CNOT(work[0], matrix[4]);
    CNOT(ok, work[0]);
    CNOT(matrix[4], ok);
    Adjoint T(work[0]);
    CNOT(matrix[4], work[0]);
    Adjoint T(matrix[4]);
    Adjoint T(work[0]);
    T(ok);
    CNOT(ok, work[0]);
    CNOT(matrix[4], ok);
    CNOT(work[0], matrix[4]);
    H(ok);
    X(work[0]);
    X(matrix[0]);
    X(matrix[3]);
    Adjoint LogicalAnd(matrix[0], matrix[3], work[0]);
    X(matrix[3]);
    X(matrix[0]);
}

/// Writes the AND of a and b into c, which starts at zero.
operation LogicalAnd(a : Qubit, b : Qubit, c : Qubit) : Unit is Adj + Ctl {
    body ... {
        H(c);
        T(c);
        CNOT(a, c);
        CNOT(b, c);
        CNOT(c, a);
        CNOT(c, b);
        Adjoint T(a);
        Adjoint T(b);
        T(c);
        CNOT(c, a);
        CNOT(c, b);
        H(c);
        S(c);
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
    AccountForEstimates([AuxQubitCount(8), CczCount(0), TCount(43), MeasurementCount(2)], PSSPCLayout(), []);
}

/// # Summary
/// Eliminates the recorded input, and measures matrix, then ok.
operation Main() : Result[] {
    use matrix = Qubit[6];
    use ok = Qubit();
    use work = Qubit[1];
    for index in [
        1, 2, 3, 4
    ] {
        X(matrix[index]);
    }
    EliminateWithWork(matrix, ok, work);
    MResetEachZ(matrix + [ok])
}

// end of ge-export file
