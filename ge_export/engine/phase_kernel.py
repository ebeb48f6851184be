"""The simulator's inner loop, which applies each gate to 64 terms in every machine word.

A Hadamard opens a path variable y: the qubit is then y, summed over 0 and 1. CNOTs copy y to other qubits,
and phase gates add to its slope d, so that the term has the factor w^(d y), with w = exp(i pi / 4). A second
Hadamard closes the variable if one qubit is left holding it and d is 0 or 4: that qubit becomes d / 4.

A measured variable stays open, as the outcome. So both outcomes are followed, until the last qubit that
holds the variable is reset. `engine.superposition` takes over for any gate that would lead out of this form.
"""

from typing import Any

import numpy as np

from ge_export.engine.kernel import INDEX, Kernel
from ge_export.ir import GateKind

NOT, SWAP, CONTROLLED_SWAP, PHASE, HADAMARD, MEASURE, RESET, OTHER = range(8)


def action_of(kind: GateKind) -> int:
    """Which branch of the kernel applies a gate, from the gate's row of the gate table."""
    if kind.info.phase:
        return PHASE
    if kind.base is GateKind.X:
        return NOT
    if kind.base is GateKind.SWAP:
        return SWAP if kind.arity == 2 else CONTROLLED_SWAP
    return {GateKind.H: HADAMARD, GateKind.MEASURE: MEASURE, GateKind.RESET: RESET}.get(kind, OTHER)


# It is an argument of the kernel, since numba's cache would not notice a change to the gate table.
KINDS = np.array([(action_of(kind), kind.info.phase, kind.arity < 2, kind.arity < 3) for kind in GateKind])
"""For each kind of gate: its action, its phase, and whether a NOT lacks its first and its second control."""


@Kernel
def apply_with_phases(
    kinds: Any,
    gates: Any,
    start: int,
    bits: Any,
    phases: Any,
    variable_of: Any,
    holders: Any,
    measured: Any,
    may_interfere: Any,
    revealed: Any,
    failed_to_close: Any,
    one_term_each: bool,
    outcome: int,
) -> int:
    """Apply the gates from `start` on. Returns the number of the first that it cannot apply.

    `phases[v]` is three bit planes with the slope of variable v; `phases[0]` is the phase of the term itself.
    `holders[v]` counts the qubits that hold v. `revealed` marks the terms that a measurement or reset can
    tell from term 0. `failed_to_close[0]` is set by a second Hadamard that leaves a superposition.
    """
    words = bits.shape[1]
    zeros, one = np.uint64(0), np.uint64(1)
    ones = ~zeros

    def add(variable: int, word: int, low: Any, middle: Any, high: Any) -> None:
        """Add a number of three bits, modulo 8."""
        old_low, old_middle = phases[variable, 0, word], phases[variable, 1, word]
        carry = old_low & low
        phases[variable, 0, word] = old_low ^ low
        phases[variable, 1, word] = old_middle ^ middle ^ carry
        phases[variable, 2, word] ^= high ^ (old_middle & middle) ^ (carry & (old_middle ^ middle))

    def add_slope_to_phase(variable: int, word: int, where: Any) -> None:
        low, middle, high = phases[variable, 0, word], phases[variable, 1, word], phases[variable, 2, word]
        add(0, word, low & where, middle & where, high & where)

    def reveals(plane: Any) -> bool:
        """Whether the plane differs between terms. With one term for each input, those are marked."""
        first, found = ones if plane[0] & one else zeros, zeros
        for word in range(words):
            found |= plane[word] ^ first
            if one_term_each:
                revealed[word] |= plane[word] ^ first
        return bool(found != zeros)

    # Until a variable is opened, no gate needs to look up what its qubits hold.
    unused, any_open = 1, holders.any()
    if words == 1 and not any_open:  # For up to 64 states, a loop of classical gates alone is twice as quick.
        for row in range(start & INDEX, len(gates)):
            kind = np.uint32(gates[row, 0])
            a, b, c = np.uint32(gates[row, 1]), np.uint32(gates[row, 2]), np.uint32(gates[row, 3])
            if kinds[kind, 0] == NOT:
                bits[c, 0] ^= (bits[a, 0] | np.uint64(-kinds[kind, 2])) & (
                    bits[b, 0] | np.uint64(-kinds[kind, 3])
                )
            elif kinds[kind, 0] == CONTROLLED_SWAP:
                difference = bits[a, 0] & (bits[b, 0] ^ bits[c, 0])
                bits[b, 0] ^= difference
                bits[c, 0] ^= difference
            else:
                start = row
                break
        else:
            return len(gates)
    for row in range(start, len(gates)):
        kind = np.uint32(gates[row, 0])
        action = kinds[kind, 0]
        a, b, c = np.uint32(gates[row, 1]), np.uint32(gates[row, 2]), np.uint32(gates[row, 3])
        v = variable_of[a] if any_open else 0
        if action == NOT:
            # X, CX and CCX share a branch, since field arithmetic mixes them in an order that the processor
            # cannot predict. A row repeats its last qubit, so c is the target. A missing control counts as 1.
            no_first, no_second = ones * np.uint64(kinds[kind, 2]), ones * np.uint64(kinds[kind, 3])
            if any_open and not no_first:
                if not no_second:
                    if v or variable_of[b]:
                        return row
                elif v:
                    if variable_of[c] not in (0, v):
                        return row
                    holders[v] += -1 if variable_of[c] else 1
                    variable_of[c] ^= v
            for word in range(words):
                bits[c, word] ^= (bits[a, word] | no_first) & (bits[b, word] | no_second)
        elif action == CONTROLLED_SWAP:
            if any_open and (v or variable_of[b] != variable_of[c]):
                return row
            for word in range(words):
                difference = bits[a, word] & (bits[b, word] ^ bits[c, word])
                bits[b, word] ^= difference
                bits[c, word] ^= difference
        elif action == PHASE:
            v = max(v, variable_of[b], variable_of[c])
            if 0 < variable_of[a] < v or 0 < variable_of[b] < v or 0 < variable_of[c] < v:
                return row
            flip_a = ones if variable_of[a] else zeros
            flip_b = ones if variable_of[b] else zeros
            flip_c = ones if variable_of[c] else zeros
            # The gate applies k if all its qubits are 1, which is k (if_zero + (if_one - if_zero) y).
            k = kinds[kind, 1]
            low, middle, high = ones if k & 1 else zeros, ones if k & 2 else zeros, ones if k & 4 else zeros
            for word in range(words):
                if_zero = bits[a, word] & bits[b, word] & bits[c, word]
                add(0, word, low & if_zero, middle & if_zero, high & if_zero)
                if v:
                    if_one = (bits[a, word] ^ flip_a) & (bits[b, word] ^ flip_b) & (bits[c, word] ^ flip_c)
                    either = if_zero ^ if_one  # Where `if_zero` is 1, the bits of k become those of -k.
                    add(
                        v,
                        word,
                        low & either,
                        (middle ^ (if_zero & low)) & either,
                        (high ^ (if_zero & (low | middle))) & either,
                    )
        elif action == HADAMARD and v == 0:
            while unused < len(holders) and holders[unused]:
                unused += 1
            if unused == len(holders) or may_interfere[a]:
                return row
            variable_of[a], holders[unused], measured[unused], any_open = unused, 1, False, True
            for word in range(words):
                phases[unused, 0, word] = phases[unused, 1, word] = zeros
                phases[unused, 2, word], bits[a, word] = bits[a, word], zeros
        elif action == HADAMARD:
            any_odd, any_two, all_two = zeros, zeros, ones
            for word in range(words):
                any_odd |= phases[v, 0, word]
                any_two |= phases[v, 1, word]
                all_two &= phases[v, 1, word]
            closes = holders[v] == 1 and not measured[v] and not (any_odd | any_two)
            failed_to_close[0] |= not closes
            if closes:
                for word in range(words):
                    phases[0, 2, word] ^= bits[a, word] & phases[v, 2, word]
                    bits[a, word] = phases[v, 2, word]
                variable_of[a], holders[v], unused = 0, 0, min(unused, v)
            elif holders[v] == 1 and not measured[v] and not any_odd and all_two == ones:
                # For d = 2 or -2, H (|0> + w^d |1>) is w^(d/2) (|0> + w^-d |1>). A bit of 1 adds Z.
                for word in range(words):
                    is_negative = phases[v, 2, word]
                    add(0, word, ones, is_negative, is_negative)
                    phases[v, 2, word], bits[a, word] = ~is_negative ^ bits[a, word], zeros
            else:
                return row
        elif action in (MEASURE, RESET):
            if v and not measured[v]:
                if holders[v] > 1:
                    return row
                # Where the bit is 1, replace y by 1 - y, so that y is the outcome.
                for word in range(words):
                    bit = bits[a, word]
                    add_slope_to_phase(v, word, bit)
                    phases[v, 2, word] ^= bit & (phases[v, 0, word] | phases[v, 1, word])
                    phases[v, 1, word] ^= bit & phases[v, 0, word]
                    bits[a, word] = zeros
                measured[v] = True
            differs = reveals(bits[a])
            forgets_outcome = action == RESET and v != 0 and holders[v] == 1
            for plane in range(3 if forgets_outcome else 0):
                differs |= reveals(phases[v, plane])
            if differs and not one_term_each:
                return row
            if action == RESET:
                for word in range(words):
                    bits[a, word] = zeros
                    if forgets_outcome and outcome:
                        add_slope_to_phase(v, word, ones)
                if v:
                    variable_of[a], unused = 0, min(unused, v)
                    holders[v] -= 1
        elif action == SWAP:
            variable_of[a], variable_of[b] = variable_of[b], v
            for word in range(words):
                bits[a, word], bits[b, word] = bits[b, word], bits[a, word]
        else:
            return row
    return len(gates)
