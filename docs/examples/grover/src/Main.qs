// Prange's decoder as a Grover search. The parity-check matrix has r rows and 2r columns, and qubit k of
// `choice` picks column 2k or 2k + 1. A choice is good if its columns are independent and the syndrome is the
// sum of `weight` of them. ../grover_search.py exports the library and runs this.

import Gauss.Eliminate;
import Std.Arithmetic.IncByI;
import Std.Arrays.Most, Std.Arrays.Tail;
import Std.Math.BitSizeI;

/// Returns the columns that add up to the syndrome, or none if the search ends on a bad choice.
operation Decode(check : Int[][], syndrome : Int[], weight : Int, iterations : Int) : Int[] {
    let r = Length(syndrome);
    use (choice, system, ok) = (Qubit[r], Qubit[r * (r + 1)], Qubit());
    ApplyToEach(H, choice);
    for _ in 1..iterations {
        within {
            Solve(check, syndrome, choice, system, ok);
        } apply {
            MarkIfWeight(weight, Solution(r, system), ok);
        }
        ReflectAboutUniform(choice);
    }

    Solve(check, syndrome, choice, system, ok);
    let solution = MeasureEachZ(Solution(r, system));
    mutable columns = [];
    for k in 0..r - 1 {
        if solution[k] == One {
            columns += [2 * k + (M(choice[k]) == One ? 1 | 0)];
        }
    }
    let found = M(ok) == One and Length(columns) == weight;
    ResetAll(choice + system + [ok]);
    found ? columns | []
}

/// Loads [chosen columns | syndrome] and eliminates. If `ok` flips, the last column holds the solution.
operation Solve(check : Int[][], syndrome : Int[], choice : Qubit[], system : Qubit[], ok : Qubit) : Unit is Adj {
    let r = Length(syndrome);
    for i in 0..r - 1 {
        for k in 0..r - 1 {
            for picked in 0..1 {
                if check[i][2 * k + picked] == 1 {
                    ApplyControlledOnInt(picked, X, [choice[k]], system[(r + 1) * i + k]);
                }
            }
        }
        if syndrome[i] == 1 {
            X(system[(r + 1) * i + r]);
        }
    }
    Eliminate(system, ok);
}

function Solution(r : Int, system : Qubit[]) : Qubit[] {
    system[r..r + 1...]
}

/// Flips the phase if `ok` is set and so are exactly `weight` of the bits.
operation MarkIfWeight(weight : Int, bits : Qubit[], ok : Qubit) : Unit {
    use counter = Qubit[BitSizeI(Length(bits))];
    within {
        for bit in bits {
            Controlled IncByI([bit], (1, counter));
        }
    } apply {
        ApplyControlledOnInt(weight, Z, counter, ok);
    }
}

operation ReflectAboutUniform(qubits : Qubit[]) : Unit {
    within {
        ApplyToEachA(H, qubits);
        ApplyToEachA(X, qubits);
    } apply {
        Controlled Z(Most(qubits), Tail(qubits));
    }
}
