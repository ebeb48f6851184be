"""NOT with many controls, from Toffolis on borrowed qubits."""

from ge_export.ir import Builder, Int, Qubit, less, maximum, minimum, power_of_two, routine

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
    if most <= _LADDER_UP_TO:
        _ladder(b, control, run, count, target, borrowed, stride=stride)
        return
    with b.when(less(count, _LADDER_UP_TO + 1)):
        _ladder(b, control, run, count, target, borrowed, stride=stride)
    with b.when(less(_LADDER_UP_TO, count)):
        rounds = sum(less(root + 2**root, count) for root in range(most.bit_length()))
        _through_trees(b, control, run, count, rounds, target, borrowed, stride=stride)


@routine("toffoli_ladder")
def _ladder(
    b: Builder, control: Qubit, run: Qubit, count: Int, target: Qubit, borrowed: Qubit, *, stride: int
) -> None:
    """A multi-controlled NOT in 4 (count - 1) Toffolis, one after another."""
    with b.when(less(count, 1)):
        b.cx(control, target)
    with b.when(less(0, count)), b.when(less(count, 2)):
        b.ccx(control, run, target)
    with b.when(less(1, count)):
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

    The idea is Khattar and Gidney's: controls already tested matter only if they are all 1, so they can be
    flipped to 0 and hold the AND tree of as many new ones. Round r leaves its result in the run's qubit r.
    A borrowed qubit that toggles between the two repeats vouches for the first two controls.
    """
    with b.loop("turn", 0, 2):
        b.ccx(control, run, borrowed)
        with b.within():
            with b.loop("root", 0, rounds) as root:
                size = minimum(2 * power_of_two(root) + 1, count - root)
                with b.loop("node", 0, size // 2, lag=0) as node:
                    b.x(run + (root + node) * stride)
                and_heap(b, run + root * stride, size, 0, root + 1, stride=stride)
        with b.apply():
            _ladder(b, borrowed, run, rounds, target, borrowed + 1, stride=stride)


@routine()
def and_heap(b: Builder, root: Qubit, size: Int, first: Int, levels: Int, *, stride: int) -> None:
    """Adds to each inner node of a binary heap, from node `first` on, the AND of its children.

    `levels` is at least the number of levels that hold inner nodes.
    """
    with b.when(1 - size % 2):
        b.cx(root + (size - 1) * stride, root + (size // 2 - 1) * stride)
    with b.inverted():
        with b.loop("level", 0, levels) as level:
            leftmost = power_of_two(level) - 1
            with b.loop(
                "node", maximum(first, leftmost), minimum(2 * leftmost + 1, (size - 1) // 2), lag=0
            ) as node:
                b.ccx(root + (2 * node + 1) * stride, root + (2 * node + 2) * stride, root + node * stride)
