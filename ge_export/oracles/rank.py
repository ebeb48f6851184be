"""The rank test of MinRank attacks and of offline Simon: ok ^= (rank of matrix <= R)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import ge_export as ge
from ge_export.arithmetic import arithmetic_for
from ge_export.constructions.count import costs_table, describe_costs
from ge_export.engine import count_gates
from ge_export.engine.depth import DepthMode, check_depth_mode
from ge_export.ir import Builder, Circuit, Qubit, Role
from ge_export.ir.circuit import with_origin
from ge_export.oracles.blocks.rank_test import able_constructions, elimination_for, flip_if_rank_at_most
from ge_export.spec.choices import CONSTRUCTION_INFO
from ge_export.spec.header import OracleRecord
from ge_export.spec.oracles import ORACLES
from ge_export.support.checks import whole_number
from ge_export.support.display import Displayed, Table

_OPTIONS = [option.name for option in ORACLES["rank"].options if option.help and option.name != "at_most"]
"""The options that `rank_oracle` passes on to `Spec`."""


@dataclass(frozen=True)
class RankOracle(Displayed):
    """A circuit on `matrix`, which it restores, `ok` and `work`. Get one from `rank_oracle`."""

    spec: ge.Spec
    """The field, shape, construction and gates of the elimination that the oracle computes and undoes."""
    at_most: int
    """The largest rank that flips `ok`."""
    circuit: Circuit
    """The oracle, in the gate set of `spec`."""
    rivals: tuple["RankOracle", ...] = ()
    """The same oracle from the other constructions that can do the job."""
    depth: DepthMode = "auto"
    """How its depths are found, as in `count`."""

    @cached_property
    def costs(self) -> ge.Costs:
        """The costs of `circuit`, as `count` gives them."""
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

    @property
    def notes(self) -> list[str]:
        """Sentences that describe the circuit, for the `notes` of `export`."""
        return [f"It {self._job}.", f"It computes and undoes {self.spec}."]

    def as_dict(self) -> dict[str, Any]:
        """What `oracle rank --json` prints: the options and costs, also of the shallowest choice."""
        own, shallowest = (
            {"options": each.spec.options(), **each.costs.as_dict()} for each in (self, self.shallowest)
        )
        return {"at_most": self.at_most, **own, "window_loss_bound": None, "shallowest": shallowest}

    def __str__(self) -> str:
        lines = [f"rank oracle: {self._job}", *(describe_costs(*each) for each in self._choices())]
        if self.shallowest is self:
            lines.append(f"this is also the {'shallowest' if self.rivals else 'only'} choice")
        narrowest = min((self, *self.rivals), key=lambda each: each.circuit.qubits)
        if narrowest.circuit.qubits * 2 < self.circuit.qubits:
            lines.append(f"{narrowest.spec.construction} takes only {narrowest.circuit.qubits:,} qubits")
        return "\n".join(lines)

    def _tables(self) -> list[Table]:
        return [
            costs_table(f"rank at most {self.at_most}, {title}", costs) for title, costs in self._choices()
        ]

    @property
    def _job(self) -> str:
        return f"flips ok if the rank is at most {self.at_most}, and restores the matrix"

    def _choices(self) -> list[tuple[str, ge.Costs]]:
        """The title and costs of this oracle, and of the shallowest if that is another."""
        best = self.shallowest
        others = [] if best is self else [(f"the shallowest choice: {best.spec}", best.costs)]
        return [(f"by {self.spec}", self.costs), *others]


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
    check_depth_mode(depth)
    told = options.pop("construction", None)
    plain = ge.Spec(field, shape, **options)
    full = min(plain.rows, plain.columns)
    at_most = full - 1 if at_most is None else whole_number("at-most", at_most, 0, full)
    able = able_constructions(plain.rows, plain.columns, at_most)
    names = [name for name in able if not CONSTRUCTION_INFO[name].superseded]
    specs = {
        name: elimination_for(plain.replace(construction=name), at_most)
        for name in dict.fromkeys([*names, told or names[0]])
    }
    oracles = {
        name: RankOracle(spec, at_most, _circuit(spec, at_most), (), depth) for name, spec in specs.items()
    }
    best = oracles[told] if told else min(oracles.values(), key=_price)
    rivals = tuple(oracle for oracle in oracles.values() if oracle is not best)
    return replace(best, rivals=rivals)


def _check_options(options: dict[str, Any]) -> None:
    given = [name for name, value in options.items() if value is not None and value is not False]
    info = CONSTRUCTION_INFO.get(str(options.get("construction")))
    if "window" in given or "max_loss" in given or (info and info.needs_window):
        raise ge.InputError(
            "the rank oracle is exact, so it takes no window: a missed pivot would mark a wrong matrix. "
            "Leave out --window, --max-loss and any construction that needs a window."
        )
    if others := [name for name in given if name not in _OPTIONS]:
        raise ge.InputError(f"the rank oracle does not take {others[0]}. It takes {', '.join(_OPTIONS)}.")


def _price(oracle: RankOracle) -> tuple[int, int]:
    """Toffolis and then qubits, in the circuit before it is written in Clifford+T."""
    plain = oracle.spec.replace(gates="toffoli")
    counts = count_gates(oracle.circuit if plain == oracle.spec else _circuit(plain, oracle.at_most))
    return counts.toffoli, counts.qubits


def _circuit(spec: ge.Spec, at_most: int) -> Circuit:
    b, field, shape = Builder(), spec.field, (spec.rows, spec.columns)
    arithmetic = arithmetic_for(field, measured=spec.uncompute == "measure")
    b.trust_ands()  # The comparison changes only `ok`.
    flip_if_rank_at_most(
        b, arithmetic, shape, Qubit("matrix"), at_most, Qubit("ok"), construction=spec.construction
    )
    circuit = b.circuit(matrix=(spec.matrix_qubits, Role.KEPT), ok=1)
    problem = {"field": field.order_text, "modulus": field.modulus_text, "at_most": at_most}
    record = OracleRecord("rank", problem | {"rows": spec.rows, "columns": spec.columns})
    return with_origin(ge.lower(circuit, gates=spec.gates, uncompute=spec.uncompute), record)
