"""Finds the affine loops: those whose iterations have the same gates, on qubits that move in equal steps."""

import functools

from ge_export.ir import Block, Call, Gate, If, Int, Loop, Routine, Within
from ge_export.ir.expr import Atom, free_variables


class AffineTest:
    """Remembers what it has found about each routine. `moving` variables change in equal steps."""

    def __init__(self) -> None:
        self._routine = functools.cache(self._routine_is_affine)

    def __call__(self, loop: Loop) -> bool:
        return self._block(loop.body, frozenset([loop.variable]))

    def _routine_is_affine(self, routine: Routine, moving: frozenset[str]) -> bool:
        return self._block(routine.body + (routine.undo or ()), moving)

    def _block(self, block: Block, moving: frozenset[str]) -> bool:
        if not moving:
            return True
        indices = {id(qubit): qubit.index for node in block if type(node) is Gate for qubit in node.qubits}
        if not all(_is_affine(index, moving) for index in indices.values()):
            return False
        for node in block:
            match node:
                case Call(routine, arguments):
                    pairs = zip(routine.parameters, arguments, strict=True)
                    passed = frozenset(name for name, value in pairs if not _is_fixed(value, moving))
                    holds = all(_is_affine(each, moving) for each in arguments)
                    holds = holds and self._routine(routine, passed)
                case Loop(name, start, stop, body):
                    inner = moving - {name} if _is_fixed(start, moving) else moving | {name}
                    holds = (
                        _is_fixed(stop - start, moving)
                        and _is_affine(start, moving)
                        and self._block(body, inner)
                    )
                case If():
                    holds = _is_fixed(node.condition, moving) and self._block(
                        node.body + node.otherwise, moving
                    )
                case Within():
                    holds = self._block(node.compute + node.action, moving)
                case _:
                    continue
            if not holds:
                return False
        return True


def _is_fixed(value: Int, moving: frozenset[str]) -> bool:
    return moving.isdisjoint(free_variables(value))


def _is_affine(value: Int, moving: frozenset[str]) -> bool:
    return isinstance(value, int) or all(_atom_is_affine(atom, moving) for atom, _ in value.terms)


def _atom_is_affine(atom: Atom, moving: frozenset[str]) -> bool:
    if isinstance(atom, str):
        return True
    changing = [side for side in (atom.left, atom.right) if not _is_fixed(side, moving)]
    return not changing or (atom.operator == "mul" and len(changing) == 1 and _is_affine(changing[0], moving))
