OPENQASM 3.0;
// ge-export: {"format_version": 3, "version": "0.2.0", "oracle": "prange", "part": "iteration", "iterations": 1, "gates": 260, "problem": {"weight": 2, "window": 1, "further_columns": 0, "syndromes": 1, "column_groups": [[6, 1]], "row_groups": [[2, 1], [1, 4]], "columns": ["10", "34", "27", "12", "36", "15"], "syndrome_bits": ["24"], "positions": [4, 10, 3, 8, 0, 6, 7, 2, 5, 1, 9, 11]}}
include "stdgates.inc";

def minimum(int[64] a, int[64] b) -> int[64] { return b + (a - b) * int[64](a < b); }

// Walks down a binary tree of the value's bits, and stops where a whole branch picks one member.
def pick_one_of_6(qubit[6] choice, qubit[51] work, int[64] value, int[64] chosen, int[64] spare) {
    x work[chosen];
    cx choice[value + 4], work[chosen + 3];
    cx work[chosen + 3], work[chosen];
    ccx work[chosen], choice[value + 3], work[spare + 1];
    cx work[spare + 1], work[chosen];
    ccx work[chosen], choice[value + 2], work[spare];
    cx work[spare], work[chosen];
    ccx work[spare], choice[value + 1], work[chosen + 1];
    cx work[chosen + 1], work[spare];
    ccx work[spare + 1], choice[value + 2], work[spare + 3];
    cx work[spare + 3], work[spare + 1];
    ccx work[spare + 1], choice[value + 1], work[spare + 2];
    cx work[spare + 2], work[spare + 1];
    ccx work[spare + 2], choice[value], work[chosen + 2];
    cx work[chosen + 2], work[spare + 2];
    ccx work[chosen + 3], choice[value + 3], work[spare + 5];
    cx work[spare + 5], work[chosen + 3];
    ccx work[chosen + 3], choice[value + 2], work[spare + 4];
    cx work[spare + 4], work[chosen + 3];
    ccx work[spare + 4], choice[value + 1], work[chosen + 4];
    cx work[chosen + 4], work[spare + 4];
    ccx work[spare + 5], choice[value + 2], work[spare + 7];
    cx work[spare + 7], work[spare + 5];
    ccx work[spare + 5], choice[value + 1], work[spare + 6];
    cx work[spare + 6], work[spare + 5];
    ccx work[spare + 6], choice[value], work[chosen + 5];
    cx work[chosen + 5], work[spare + 6];
    cx work[spare], work[chosen];
    cx work[spare + 1], work[chosen + 1];
    cx work[spare + 2], work[chosen + 1];
    cx work[spare + 3], work[chosen + 2];
    cx work[spare + 4], work[chosen + 3];
    cx work[spare + 5], work[chosen + 4];
    cx work[spare + 6], work[chosen + 4];
    cx work[spare + 7], work[chosen + 5];
}

// The inverse of: Walks down a binary tree of the value's bits, and stops where a whole branch picks one member.
def undo_pick_one_of_6(qubit[6] choice, qubit[51] work, int[64] value, int[64] chosen, int[64] spare) {
    cx work[spare + 7], work[chosen + 5];
    cx work[spare + 6], work[chosen + 4];
    cx work[spare + 5], work[chosen + 4];
    cx work[spare + 4], work[chosen + 3];
    cx work[spare + 3], work[chosen + 2];
    cx work[spare + 2], work[chosen + 1];
    cx work[spare + 1], work[chosen + 1];
    cx work[spare], work[chosen];
    cx work[chosen + 5], work[spare + 6];
    ccx work[spare + 6], choice[value], work[chosen + 5];
    cx work[spare + 6], work[spare + 5];
    ccx work[spare + 5], choice[value + 1], work[spare + 6];
    cx work[spare + 7], work[spare + 5];
    ccx work[spare + 5], choice[value + 2], work[spare + 7];
    cx work[chosen + 4], work[spare + 4];
    ccx work[spare + 4], choice[value + 1], work[chosen + 4];
    cx work[spare + 4], work[chosen + 3];
    ccx work[chosen + 3], choice[value + 2], work[spare + 4];
    cx work[spare + 5], work[chosen + 3];
    ccx work[chosen + 3], choice[value + 3], work[spare + 5];
    cx work[chosen + 2], work[spare + 2];
    ccx work[spare + 2], choice[value], work[chosen + 2];
    cx work[spare + 2], work[spare + 1];
    ccx work[spare + 1], choice[value + 1], work[spare + 2];
    cx work[spare + 3], work[spare + 1];
    ccx work[spare + 1], choice[value + 2], work[spare + 3];
    cx work[chosen + 1], work[spare];
    ccx work[spare], choice[value + 1], work[chosen + 1];
    cx work[spare], work[chosen];
    ccx work[chosen], choice[value + 2], work[spare];
    cx work[spare + 1], work[chosen];
    ccx work[chosen], choice[value + 3], work[spare + 1];
    cx work[chosen + 3], work[chosen];
    cx choice[value + 4], work[chosen + 3];
    x work[chosen];
}

// Walks down a binary tree of the value's bits, and stops where a whole branch picks one member.
def pick_one_of_2(qubit[6] choice, qubit[51] work, int[64] value, int[64] chosen, int[64] spare) {
    x work[chosen];
    cx choice[value], work[chosen + 1];
    cx work[chosen + 1], work[chosen];
}

// The inverse of: Walks down a binary tree of the value's bits, and stops where a whole branch picks one member.
def undo_pick_one_of_2(qubit[6] choice, qubit[51] work, int[64] value, int[64] chosen, int[64] spare) {
    cx work[chosen + 1], work[chosen];
    cx choice[value], work[chosen + 1];
    x work[chosen];
}

// Walks down a binary tree of the value's bits, and stops where a whole branch picks one member.
def pick_one_of_1(qubit[51] work, int[64] value, int[64] chosen, int[64] spare) {
    x work[chosen];
}

// The inverse of: Walks down a binary tree of the value's bits, and stops where a whole branch picks one member.
def undo_pick_one_of_1(qubit[51] work, int[64] value, int[64] chosen, int[64] spare) {
    x work[chosen];
}

// Sets one qubit of `chosen` in each group.
def choose(qubit[6] choice, qubit[51] work, int[64] choice_2, int[64] chosen, int[64] garbage) {
    pick_one_of_6(choice, work, choice_2, chosen, garbage);
    pick_one_of_2(choice, work, choice_2 + 5, chosen + 6, garbage + 8);
    for int[64] group in [0:3] {
        pick_one_of_1(work, choice_2 + 6, chosen + group + 8, garbage + 8);
    }
}

// The inverse of: Sets one qubit of `chosen` in each group.
def undo_choose(qubit[6] choice, qubit[51] work, int[64] choice_2, int[64] chosen, int[64] garbage) {
    for int[64] group in [3:-1:0] {
        undo_pick_one_of_1(work, choice_2 + 6, chosen + group + 8, garbage + 8);
    }
    undo_pick_one_of_2(choice, work, choice_2 + 5, chosen + 6, garbage + 8);
    undo_pick_one_of_6(choice, work, choice_2, chosen, garbage);
}

// Loads the bits of a row, from bit `start` on, for which the word has a 1.
def load_word_2(qubit[51] work, int[64] start, int[64] word, int[64] target, int[64] source) {
    for int[64] bit_2 in [0:minimum(30, 6 - start) - 1] {
        if ((word / (2 ** bit_2)) % 2 != 0) {
            cx work[source], work[target + 2 * start + 2 * bit_2];
        }
    }
}

// The inverse of: Loads the bits of a row, from bit `start` on, for which the word has a 1.
def undo_load_word_2(qubit[51] work, int[64] start, int[64] word, int[64] target, int[64] source) {
    for int[64] bit_2 in [minimum(30, 6 - start) - 1:-1:0] {
        if ((word / (2 ** bit_2)) % 2 != 0) {
            cx work[source], work[target + 2 * start + 2 * bit_2];
        }
    }
}

// Loads 120 bits of a row, from bit `start` on.
def load_words(qubit[51] work, int[64] start, int[64] first, int[64] second, int[64] third, int[64] fourth, int[64] target, int[64] source) {
    load_word_2(work, start, first, target, source);
}

// The inverse of: Loads 120 bits of a row, from bit `start` on.
def undo_load_words_2(qubit[51] work, int[64] start, int[64] first, int[64] second, int[64] third, int[64] fourth, int[64] target, int[64] source) {
    undo_load_word_2(work, start, first, target, source);
}

// Loads the bits of a row, from bit `start` on, for which the word has a 1.
def load_word(qubit[51] work, int[64] start, int[64] word, int[64] target) {
    for int[64] bit_2 in [0:minimum(30, 6 - start) - 1] {
        if ((word / (2 ** bit_2)) % 2 != 0) {
            x work[target + 2 * start + 2 * bit_2];
        }
    }
}

// The inverse of: Loads the bits of a row, from bit `start` on, for which the word has a 1.
def undo_load_word(qubit[51] work, int[64] start, int[64] word, int[64] target) {
    for int[64] bit_2 in [minimum(30, 6 - start) - 1:-1:0] {
        if ((word / (2 ** bit_2)) % 2 != 0) {
            x work[target + 2 * start + 2 * bit_2];
        }
    }
}

// Loads 120 bits of a row, from bit `start` on.
def load_words_2(qubit[51] work, int[64] start, int[64] first, int[64] second, int[64] third, int[64] fourth, int[64] target) {
    load_word(work, start, first, target);
}

// The inverse of: Loads 120 bits of a row, from bit `start` on.
def undo_load_words(qubit[51] work, int[64] start, int[64] first, int[64] second, int[64] third, int[64] fourth, int[64] target) {
    undo_load_word(work, start, first, target);
}

// Writes the chosen columns of L and the right-hand sides into the matrix, which starts at zero.
def load(qubit[51] work, int[64] chosen, int[64] matrix) {
    load_words(work, 0, 16, 0, 0, 0, matrix, chosen);
    load_words(work, 0, 52, 0, 0, 0, matrix, chosen + 1);
    load_words(work, 0, 39, 0, 0, 0, matrix, chosen + 2);
    load_words(work, 0, 18, 0, 0, 0, matrix, chosen + 3);
    load_words(work, 0, 54, 0, 0, 0, matrix, chosen + 4);
    load_words(work, 0, 21, 0, 0, 0, matrix, chosen + 5);
    load_words_2(work, 0, 36, 0, 0, 0, matrix + 1);
}

// The inverse of: Writes the chosen columns of L and the right-hand sides into the matrix, which starts at zero.
def undo_load(qubit[51] work, int[64] chosen, int[64] matrix) {
    undo_load_words(work, 0, 36, 0, 0, 0, matrix + 1);
    undo_load_words_2(work, 0, 21, 0, 0, 0, matrix, chosen + 5);
    undo_load_words_2(work, 0, 54, 0, 0, 0, matrix, chosen + 4);
    undo_load_words_2(work, 0, 18, 0, 0, 0, matrix, chosen + 3);
    undo_load_words_2(work, 0, 39, 0, 0, 0, matrix, chosen + 2);
    undo_load_words_2(work, 0, 52, 0, 0, 0, matrix, chosen + 1);
    undo_load_words_2(work, 0, 16, 0, 0, 0, matrix, chosen);
}

// Swaps the chosen row of each row group into that group's bottom row.
def set_rows_aside(qubit[51] work, int[64] chosen, int[64] matrix) {
    for int[64] k in [0:1] {
        cswap work[chosen], work[matrix + k], work[matrix + k + 2];
    }
}

// The inverse of: Swaps the chosen row of each row group into that group's bottom row.
def undo_set_rows_aside(qubit[51] work, int[64] chosen, int[64] matrix) {
    for int[64] k in [1:-1:0] {
        cswap work[chosen], work[matrix + k], work[matrix + k + 2];
    }
}

// Passes row j down the matrix, bringing the pivot row into it and subtracting it from the rest.
def sweep(qubit[51] work, int[64] j) {
    for int[64] i in [j + 1:0] {
        for int[64] k in [j + 1:1] {
            ccx work[2 * i + j], work[2 * j + k], work[2 * i + k];
        }
    }
}

// The inverse of: Passes row j down the matrix, bringing the pivot row into it and subtracting it from the rest.
def undo_sweep(qubit[51] work, int[64] j) {
    for int[64] i in [0:-1:j + 1] {
        for int[64] k in [1:-1:j + 1] {
            ccx work[2 * i + j], work[2 * j + k], work[2 * i + k];
        }
    }
}

// Flips ok if every column had a pivot.
def flag_2(qubit[51] work, int[64] ok, int[64] ok_offset) {
    cx work[0], work[ok_offset + ok];
}

// The inverse of: Flips ok if every column had a pivot.
def undo_flag(qubit[51] work, int[64] ok, int[64] ok_offset) {
    cx work[0], work[ok_offset + ok];
}

def placed_circuit(qubit[51] work, int[64] ok_offset) {
    sweep(work, 0);
    flag_2(work, 0, ok_offset);
}

def undo_placed_circuit(qubit[51] work, int[64] ok_offset) {
    undo_flag(work, 0, ok_offset);
    undo_sweep(work, 0);
}

// Flags each right-hand side whose spare rows are zero, and adds the flagged ones into `error`.
def screen(qubit[51] work, int[64] matrix, int[64] flags, int[64] error) {
    x work[flags];
    ccx work[flags], work[matrix + 1], work[error];
    for int[64] row in [4:-1:0] {
        ccx work[flags], work[matrix + 2 * row + 3], work[error + row + 1];
    }
}

// The inverse of: Flags each right-hand side whose spare rows are zero, and adds the flagged ones into `error`.
def undo_screen(qubit[51] work, int[64] matrix, int[64] flags, int[64] error) {
    for int[64] row in [0:4] {
        ccx work[flags], work[matrix + 2 * row + 3], work[error + row + 1];
    }
    ccx work[flags], work[matrix + 1], work[error];
    x work[flags];
}

// Back-substitutes to get x. In the rows set aside, s becomes s - L x: the error on the columns of I.
def finish_error(qubit[51] work, int[64] matrix, int[64] error) {
    for int[64] row in [4:-1:0] {
        ccx work[matrix + 2 * row + 2], work[error], work[error + row + 1];
    }
}

// The inverse of: Back-substitutes to get x. In the rows set aside, s becomes s - L x: the error on the columns of I.
def undo_finish_error(qubit[51] work, int[64] matrix, int[64] error) {
    for int[64] row in [0:4] {
        ccx work[matrix + 2 * row + 2], work[error], work[error + row + 1];
    }
}

// Leaves the sum of three bits in the first, and their majority a ^ (a ^ b)(a ^ c) in the carry.
def full_adder(qubit[51] work, int[64] first, int[64] second, int[64] third, int[64] carry) {
    cx work[first], work[second];
    cx work[first], work[third];
    ccx work[second], work[third], work[carry];
    cx work[first], work[carry];
    cx work[second], work[first];
    cx work[third], work[first];
}

// The inverse of: Leaves the sum of three bits in the first, and their majority a ^ (a ^ b)(a ^ c) in the carry.
def undo_full_adder(qubit[51] work, int[64] first, int[64] second, int[64] third, int[64] carry) {
    cx work[third], work[first];
    cx work[second], work[first];
    cx work[first], work[carry];
    ccx work[second], work[third], work[carry];
    cx work[first], work[third];
    cx work[first], work[second];
}

// Writes the number of entries that are not zero.
def count_nonzero_2(qubit[51] work, int[64] values, int[64] total, int[64] garbage) {
    for int[64] adder in [0:1] {
        full_adder(work, values + adder, values + adder + 2, values + adder + 4, garbage + adder);
    }
    ccx work[values], work[values + 1], work[garbage + 2];
    cx work[values + 1], work[values];
    full_adder(work, garbage, garbage + 1, garbage + 2, garbage + 3);
    cx work[values], work[total];
    cx work[garbage], work[total + 1];
    cx work[garbage + 3], work[total + 2];
}

// The inverse of: Writes the number of entries that are not zero.
def undo_count_nonzero_2(qubit[51] work, int[64] values, int[64] total, int[64] garbage) {
    cx work[garbage + 3], work[total + 2];
    cx work[garbage], work[total + 1];
    cx work[values], work[total];
    undo_full_adder(work, garbage, garbage + 1, garbage + 2, garbage + 3);
    cx work[values + 1], work[values];
    ccx work[values], work[values + 1], work[garbage + 2];
    for int[64] adder in [1:-1:0] {
        undo_full_adder(work, values + adder, values + adder + 2, values + adder + 4, garbage + adder);
    }
}

// Flips the target if every qubit of the run is 1.
def flip_if_all_2(qubit[51] work, int[64] run, int[64] target, int[64] first_ancilla) {
    ccx work[run], work[run + 1], work[first_ancilla];
    ccx work[run + 2], work[first_ancilla], work[target];
    ccx work[run], work[run + 1], work[first_ancilla];
}

// The inverse of: Flips the target if every qubit of the run is 1.
def undo_flip_if_all_2(qubit[51] work, int[64] run, int[64] target, int[64] first_ancilla) {
    ccx work[run], work[run + 1], work[first_ancilla];
    ccx work[run + 2], work[first_ancilla], work[target];
    ccx work[run], work[run + 1], work[first_ancilla];
}

// Sets the flag if exactly `weight` of the bits are 1. It scrambles the bits.
def weigh(qubit[51] work, int[64] bits, int[64] flag, int[64] garbage, int[64] first_ancilla) {
    count_nonzero_2(work, bits, garbage, garbage + 3);
    x work[garbage];
    x work[garbage + 2];
    flip_if_all_2(work, garbage, flag, first_ancilla);
    x work[garbage + 2];
    x work[garbage];
}

// The inverse of: Sets the flag if exactly `weight` of the bits are 1. It scrambles the bits.
def undo_weigh_2(qubit[51] work, int[64] bits, int[64] flag, int[64] garbage, int[64] first_ancilla) {
    x work[garbage];
    x work[garbage + 2];
    undo_flip_if_all_2(work, garbage, flag, first_ancilla);
    x work[garbage + 2];
    x work[garbage];
    undo_count_nonzero_2(work, bits, garbage, garbage + 3);
}

// Writes the number of entries that are not zero.
def count_nonzero(qubit[51] work, int[64] values, int[64] total, int[64] garbage) {
    cx work[values], work[total];
}

// The inverse of: Writes the number of entries that are not zero.
def undo_count_nonzero(qubit[51] work, int[64] values, int[64] total, int[64] garbage) {
    cx work[values], work[total];
}

// Flips the target if every qubit of the run is 1.
def flip_if_all(qubit[51] work, int[64] run, int[64] target) {
    cx work[run], work[target];
}

// The inverse of: Flips the target if every qubit of the run is 1.
def undo_flip_if_all(qubit[51] work, int[64] run, int[64] target) {
    cx work[run], work[target];
}

// Sets the flag if exactly `weight` of the bits are 1. It scrambles the bits.
def weigh_2(qubit[51] work, int[64] bits, int[64] flag, int[64] garbage) {
    count_nonzero(work, bits, garbage, garbage + 1);
    flip_if_all(work, garbage, flag);
}

// The inverse of: Sets the flag if exactly `weight` of the bits are 1. It scrambles the bits.
def undo_weigh(qubit[51] work, int[64] bits, int[64] flag, int[64] garbage) {
    undo_flip_if_all(work, garbage, flag);
    undo_count_nonzero(work, bits, garbage, garbage + 1);
}

// Gives the sign -1 to the prepared state, which up to a global sign is Grover's reflection.
def reflect(qubit[6] choice, qubit[51] work, int[64] register, int[64] first_ancilla) {
    for int[64] at in [0:5] {
        h choice[register + at];
    }
    for int[64] at in [0:5] {
        x choice[register + at];
    }
    for int[64] pair in [0:2] {
        ccx choice[register + 2 * pair], choice[register + 2 * pair + 1], work[first_ancilla + pair];
    }
    ccx work[first_ancilla], work[first_ancilla + 1], work[first_ancilla + 3];
    cz work[first_ancilla + 2], work[first_ancilla + 3];
    ccx work[first_ancilla], work[first_ancilla + 1], work[first_ancilla + 3];
    for int[64] pair in [2:-1:0] {
        ccx choice[register + 2 * pair], choice[register + 2 * pair + 1], work[first_ancilla + pair];
    }
    for int[64] at in [5:-1:0] {
        x choice[register + at];
    }
    for int[64] at in [5:-1:0] {
        h choice[register + at];
    }
}

qubit[6] choice;
qubit[51] work;
choose(choice, work, 0, 12, 34);
load(work, 12, 0);
set_rows_aside(work, 18, 0);
placed_circuit(work, 31);
screen(work, 0, 24, 25);
finish_error(work, 0, 25);
weigh(work, 25, 32, 42, 50);
weigh_2(work, 24, 33, 49);
ccx work[31], work[32], work[50];
cz work[33], work[50];
ccx work[31], work[32], work[50];
undo_weigh(work, 24, 33, 49);
undo_weigh_2(work, 25, 32, 42, 50);
undo_finish_error(work, 0, 25);
undo_screen(work, 0, 24, 25);
undo_placed_circuit(work, 31);
undo_set_rows_aside(work, 18, 0);
undo_load(work, 12, 0);
undo_choose(choice, work, 0, 12, 34);
reflect(choice, work, 0, 0);
// end of ge-export file
