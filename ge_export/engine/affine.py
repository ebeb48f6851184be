"""Finds the affine loops: those whose iterations have the same gates, on qubits that move in equal steps."""

import functools
from collections.abc import Iterator

from ge_export.ir import Block, Call, Gate, If, Int, Loop, Routine, Within, less, maximum, minimum, variable
from ge_export.ir.expr import Apply, free_variables


class AffineLoops:
    """Remembers what it has found about each routine. `moving` variables change in equal steps."""

    def __init__(self) -> None:
        self._routine = functools.cache(self._routine_is_affine)

    def reach(self, loop: Loop) -> Int | None:
        """The value of the loop's variable up to which the previous and the current iteration go on linearly.

        That is the last value for an affine loop. A loop of plain gates may also divide its variable, and is
        then affine until a quotient changes. Any other loop gives None.
        """
        moving, counter = frozenset([loop.variable]), variable(loop.variable)
        last, direction = (loop.start, -1) if loop.reverse else (loop.stop - 1, 1)
        # `last` may hold an outer variable of the same name, which cannot stand in one formula with this one.
        if not (all(type(node) is Gate for node in loop.body) and _is_fixed(last, moving)):
            return last if self._block(loop.body, moving) else None
        divisions = dict.fromkeys(_nonlinear_in_gates(loop.body, moving))
        ahead = (last - counter) * direction
        for atom in divisions:
            slope = next((k for k in (1, -1) if _is_fixed(atom.left - k * counter, moving)), 0)
            if atom.operator not in ("div", "mod") or not slope or not _is_fixed(atom.right, moving):
                return None
            # The quotient stays the same while the remainder stays between 0 and the divisor.
            below = atom.left % atom.right
            above = atom.right - 1 - below
            behind, room = (below, above) if slope == direction else (above, below)
            ahead = minimum(ahead, room * less(0, behind))
        return counter + direction * maximum(ahead, 0) if divisions else last

    def _routine_is_affine(self, routine: Routine, moving: frozenset[str]) -> bool:
        return not moving or self._block(routine.body + (routine.undo or ()), moving)

    def _block(self, block: Block, moving: frozenset[str]) -> bool:
        for node in [node for node in block if type(node) is not Gate]:
            match node:
                case Call(routine, arguments):
                    pairs = zip(routine.parameters, arguments, strict=True)
                    passed = frozenset(name for name, value in pairs if not _is_fixed(value, moving))
                    holds = all(_is_affine(each, moving) for each in arguments) and self._routine(
                        routine, passed
                    )
                case Loop(name, start, stop, body):
                    inner = moving - {name} if _is_fixed(start, moving) else moving | {name}
                    holds = (
                        _is_fixed(stop - start, moving)
                        and _is_affine(start, moving)
                        and self._block(body, inner)
                    )
                case If(condition, body, otherwise):
                    holds = _is_fixed(condition, moving) and self._block(body + otherwise, moving)
                case _:
                    holds = isinstance(node, Within) and self._block(node.compute + node.action, moving)
            if not holds:
                return False
        return not any(_nonlinear_in_gates(block, moving))


def _is_fixed(value: Int, moving: frozenset[str]) -> bool:
    return moving.isdisjoint(free_variables(value))


def _is_affine(value: Int, moving: frozenset[str]) -> bool:
    return not any(_nonlinear(value, moving))


def _nonlinear_in_gates(block: Block, moving: frozenset[str]) -> Iterator[Apply]:
    indices = {id(qubit): qubit.index for node in block if type(node) is Gate for qubit in node.qubits}
    return (atom for index in indices.values() for atom in _nonlinear(index, moving))


def _nonlinear(value: Int, moving: frozenset[str]) -> Iterator[Apply]:
    """The operations that keep the value from being affine in the moving variables."""
    for atom, _ in () if isinstance(value, int) else value.terms:
        if isinstance(atom, Apply):
            changing = [side for side in (atom.left, atom.right) if not _is_fixed(side, moving)]
            if atom.operator == "mul" and len(changing) == 1:
                yield from _nonlinear(changing[0], moving)
            elif changing:
                yield atom
