"""NOT with many controls, from Toffolis on borrowed qubits.

Map:       target ^= the AND of all controls.
Registers: the controls are kept. Unlike `Builder.mcx` it takes no ancilla, and its size may be an expression.
Source:    the ladder is Barenco et al.'s (1995), and the trees follow Khattar and Gidney's conditionally
           clean ancillas.
"""

from ge_export.ir import (
    Builder,
    Int,
    Operand,
    Qubit,
    Role,
    kept,
    maximum,
    minimum,
    power_of_two,
    routine,
    updated,
)

# Up to this many controls in the run, the ladder is at least as shallow as the trees.
_LADDER_UP_TO = 14


@routine()
def multi_controlled_not(
    b: Builder,
    control: Qubit,
    run: Qubit,
    count: Int,
    target: Qubit,
    borrowed: Qubit,
    *,
    stride: int,
    most: int,
) -> None:
    """Flips the target if the control and a run of further controls are all set.

    The run has `count` <= `most` qubits, `stride` apart. Up to count - 1 consecutive qubits are borrowed:
    they may hold anything and are restored. The depth is logarithmic in `count`.
    """
    b.declare(kept(control), updated(target), Operand(borrowed, maximum(count - 1, 0), Role.BORROWED))
    if most <= _LADDER_UP_TO:
        _ladder(b, control, run, count, target, borrowed, stride=stride)
        return
    with b.when(count <= _LADDER_UP_TO):
        _ladder(b, control, run, count, target, borrowed, stride=stride)
    with b.when(count > _LADDER_UP_TO):
        rounds = sum(root + 2**root < count for root in range(most.bit_length()))
        _through_trees(b, control, run, count, rounds, target, borrowed, stride=stride)


@routine("toffoli_ladder")
def _ladder(
    b: Builder, control: Qubit, run: Qubit, count: Int, target: Qubit, borrowed: Qubit, *, stride: int
) -> None:
    """A multi-controlled NOT in 4 (count - 1) Toffolis, one after another."""
    with b.when(count < 1):
        b.cx(control, target)
    with b.when(count > 0), b.when(count < 2):
        b.ccx(control, run, target)
    with b.when(count > 1):
        with b.loop("turn", 0, 2):
            b.ccx(control, borrowed + (count - 2), target)
            with b.within():
                with b.inverted():
                    with b.loop("rung", 1, count - 1) as rung:
                        b.ccx(borrowed + (rung - 1), run + (rung + 1) * stride, borrowed + rung)
            with b.apply():
                b.ccx(run, run + stride, borrowed)


@routine("toffoli_trees")
def _through_trees(
    b: Builder,
    control: Qubit,
    run: Qubit,
    count: Int,
    rounds: Int,
    target: Qubit,
    borrowed: Qubit,
    *,
    stride: int,
) -> None:
    """A multi-controlled NOT that uses its own controls as workspace.

    Later controls matter only if the earlier ones are all 1. In that case the earlier ones can be flipped
    to 0 and hold the AND tree of as many new ones. Round r leaves its result in the run's qubit r.

    The AND c of the first two controls has no such place, so it is added to a borrowed qubit g, and all is
    done twice. With t the AND of the results, the target gains (g + c) t + g t = c t.
    """
    with b.loop("turn", 0, 2):
        b.ccx(control, run, borrowed)
        with b.within():
            with b.loop("root", 0, rounds) as root:
                size = minimum(2 * power_of_two(root) + 1, count - root)
                with b.loop("node", 0, size // 2, lag=0) as node:
                    b.x(run + (root + node) * stride)
                and_heap(b, run + root * stride, size, 0, root + 1, stride=stride, onto_zeros=False)
        with b.apply():
            _ladder(b, borrowed, run, rounds, target, borrowed + 1, stride=stride)


@routine()
def and_heap(
    b: Builder, root: Qubit, size: Int, first: Int, levels: Int, *, stride: int, onto_zeros: bool
) -> None:
    """Adds to each inner node of a binary heap, from node `first` on, the AND of its children.

    `levels` is at least the number of levels that hold inner nodes. `onto_zeros` says that those nodes are
    zero on every input, so that the Toffolis are ANDs.
    """
    with b.when(1 - size % 2):  # The last inner node has one child.
        b.cx(root + (size - 1) * stride, root + (size // 2 - 1) * stride)
    with b.inverted():  # From the leaves up. The inversion also turns each undone AND into an AND.
        with b.loop("level", 0, levels) as level:
            leftmost = power_of_two(level) - 1
            with b.loop(
                "node", maximum(first, leftmost), minimum(2 * leftmost + 1, (size - 1) // 2), lag=0
            ) as node:
                children = root + (2 * node + 1) * stride, root + (2 * node + 2) * stride
                (b.undo_and if onto_zeros else b.ccx)(*children, root + node * stride)
