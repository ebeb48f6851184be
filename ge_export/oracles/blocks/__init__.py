"""Parts from which to build the oracle of a search, over any finite field.

Each adds gates to a `Builder`, in loops, so that its size in a compact file hardly grows with its qubits.

- `field` is an order, a `Field`, a galois field, or an `Arithmetic`, such as the one for measured circuits.
- Elements are integers, as in galois. A run of qubits is named by its first qubit, and runs do not overlap.
- Work qubits come from `b.ancilla`. Where a block takes `scratch`, it uses those zero qubits instead and
  leaves them zero, so that several blocks can run side by side.
- Where a block takes `garbage`, it leaves its partial results in those zero qubits, at half the cost.
  Call it in a `within` block then, which clears them.
"""

from ge_export.oracles.blocks.choosing import (
    Groups,
    element_choice_bits,
    pick_elements,
    pick_one,
    picked_element,
    superpose,
)
from ge_export.oracles.blocks.comparing import flip_if_all, flip_if_equal, flip_if_less, sign_if_all
from ge_export.oracles.blocks.counting import count_garbage, count_nonzero
from ge_export.oracles.blocks.elements import AnyValues, from_bits, to_bits
from ge_export.oracles.blocks.loading import (
    add_combination,
    add_constant,
    add_multiple,
    combination_scratch,
    load_matrices,
    write_constant,
)
from ge_export.oracles.blocks.rank_test import flip_if_rank_at_most, sign_if_rank_at_most

__all__ = [
    "AnyValues",
    "Groups",
    "add_combination",
    "add_constant",
    "add_multiple",
    "combination_scratch",
    "count_garbage",
    "count_nonzero",
    "element_choice_bits",
    "flip_if_all",
    "flip_if_equal",
    "flip_if_less",
    "flip_if_rank_at_most",
    "from_bits",
    "load_matrices",
    "pick_elements",
    "pick_one",
    "picked_element",
    "sign_if_all",
    "sign_if_rank_at_most",
    "superpose",
    "to_bits",
    "write_constant",
]
