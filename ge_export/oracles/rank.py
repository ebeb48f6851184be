"""The rank test of MinRank attacks and of offline Simon: ok ^= (rank of matrix <= R)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import ge_export as ge
from ge_export.ir import Builder, Circuit, Qubit, Role
from ge_export.oracles.arguments import DepthMode, check_depth, whole_number

# Each is the best of our constructions at something. All are exact on every matrix.
_FULL_RANK_TESTS = ("panels", "lean", "borrowed", "systolic-add", "systolic")
_OPTIONS = ("field", "modulus", "shape", "preset", "construction", "gates", "uncompute")


@dataclass(frozen=True)
class RankOracle:
    """A circuit on `matrix`, which it restores, `ok` and `work`. Get one from `rank_oracle`."""

    spec: ge.Spec
    """The elimination that it computes and undoes."""
    at_most: int
    circuit: Circuit
    rivals: tuple["RankOracle", ...] = ()
    """The same oracle from the other constructions that can do the job."""
    depth: DepthMode = "auto"
    """How its depths are found, as in `count`."""

    @cached_property
    def costs(self) -> ge.Costs:
        """As `count` gives them."""
        return ge.count(self.circuit, depth=self.depth)

    @property
    def shallowest(self) -> "RankOracle":
        """The choice with the least Toffoli depth or T-depth, or bound on it where it is not measured."""

        def depth(oracle: RankOracle) -> int:
            costs = oracle.costs
            if costs.t_count:
                return costs.t_depth or costs.t_depth_upper_bound or 0
            return costs.toffoli_depth or costs.toffoli_depth_upper_bound or 0

        return min((self, *self.rivals), key=depth)


def rank_oracle(
    field: object = None,
    shape: str | tuple[int, int] | None = None,
    *,
    at_most: int | None = None,
    depth: DepthMode = "auto",
    **options: Any,
) -> RankOracle:
    """The oracle that flips `ok` if the rank is at most `at_most`, by default min(M, N) - 1. It is exact.

    `options` are `modulus`, `preset`, `construction`, `gates` and `uncompute`, as in `Spec`. Without a
    construction it takes the one with the fewest Toffolis. `depth` is that of `count`.

    >>> from ge_export.oracles import rank_oracle
    >>> oracle = rank_oracle(2, "2x2")
    >>> ge.run(oracle.circuit, [[1, 1, 1, 1], [1, 1, 0, 1]])[:, :5].tolist()
    [[1, 1, 1, 1, 1], [1, 1, 0, 1, 0]]
    """
    _check_options(options)
    check_depth(depth)
    told = options.pop("construction", None)
    plain = ge.Spec(field, shape, **options)
    full = min(plain.rows, plain.columns)
    at_most = full - 1 if at_most is None else whole_number("at-most", at_most, 0, full)
    # The flag says whether all columns are independent.
    flag_decides = at_most == plain.columns - 1 and plain.rows >= plain.columns
    names = [*_FULL_RANK_TESTS, "hermite"] if flag_decides else ["hermite"]
    specs = {name: _elimination(plain, name) for name in dict.fromkeys([*names, told or names[0]])}
    if told not in (None, "hermite") and not flag_decides:
        raise ge.InputError(
            f"construction {told!r} only tells whether all {plain.columns} columns are independent, and not "
            f"whether the rank is at most {at_most}. Use hermite, or give a wide matrix transposed."
        )
    oracles = {
        name: RankOracle(spec, at_most, _circuit(spec, at_most), (), depth) for name, spec in specs.items()
    }
    best = oracles[told] if told else min(oracles.values(), key=_price)
    rivals = tuple(oracle for oracle in oracles.values() if oracle is not best)
    return replace(best, rivals=rivals)


def _check_options(options: dict[str, Any]) -> None:
    given = [name for name, value in options.items() if value is not None and value is not False]
    if "window" in given or "max_loss" in given or options.get("construction") == "blocked":
        raise ge.InputError(
            "the rank oracle is exact, so it takes no window: a missed pivot would mark a wrong matrix. "
            "Leave out --window, --max-loss and the construction blocked."
        )
    if others := [name for name in given if name not in _OPTIONS]:
        raise ge.InputError(f"the rank oracle does not take {others[0]}. It takes {', '.join(_OPTIONS)}.")


def _elimination(plain: ge.Spec, construction: str) -> ge.Spec:
    output = "rank" if construction == "hermite" else "flag"
    return plain.replace(construction=construction, **{output: True})


def _price(oracle: RankOracle) -> tuple[int, int]:
    costs = ge.count(oracle.spec, depth="bound", gates="toffoli")
    return costs.toffoli, costs.qubits


def _circuit(spec: ge.Spec, at_most: int) -> Circuit:
    b, ok = Builder(), Qubit("ok")
    # The whole oracle is lowered at the end, where each Toffoli of the elimination may leave a phase.
    elimination = ge.build(spec.replace(gates="toffoli"))
    result = "rank" if spec.rank else "ok"
    width = spec.registers()[result]
    if at_most == min(spec.rows, spec.columns):
        b.x(ok)
    else:
        with b.ancilla(width) as answer:
            with b.within():
                b.call(elimination, False, matrix=Qubit("matrix"), **{result: answer})
            with b.apply():
                _flip_if_less(b, answer, width, at_most + 1 if spec.rank else 1, ok)
    circuit = b.circuit(matrix=(spec.matrix_qubits, Role.KEPT), ok=1)
    return ge.lower(circuit, gates=spec.gates, uncompute=spec.uncompute)


def _flip_if_less(b: Builder, number: Qubit, width: int, limit: int, target: Qubit) -> None:
    """A number is below the limit if, at the highest bit where they differ, the limit has a 1."""
    for differing in range(width):
        if limit >> differing & 1:
            wanted = limit ^ 1 << differing
            with b.within():
                for bit in range(differing, width):
                    if not wanted >> bit & 1:
                        b.x(number + bit)
            with b.apply():
                b.mcx([number + bit for bit in range(differing, width)], target)
