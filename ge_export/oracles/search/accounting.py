"""The cost of a whole attack, from that of one iteration. See docs/guide/attacks.md.

A run fixes some things classically, at random, and searches the rest with J iterations. Its share f of marked
choices varies from run to run, with mean P. J iterations suit the share f0 = (0.58278 / J)^2, and a run gains
nothing from a larger share, so the attack takes f0 / E[min(f, f0)] runs. If f never exceeds f0, this is the
accounting of Perriello, Barenghi and Pelosi.

Runs with f > 0 can be too rare to sample, so shares are drawn given success, which weights each by f / P.
Writing E' for the mean of such draws, E[g(f)] = P E'[g(f) / f] for any g with g(0) = 0.
"""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

import ge_export as ge
from ge_export.oracles.search.parts import depth_at_most
from ge_export.support.display import Displayed, Figure, Table
from ge_export.support.numbers import whole_number_from

Floats = NDArray[np.float64]

MODEL = "a cost model: the accounting of Perriello, Barenghi and Pelosi, extended to runs that differ"

_LOG2_FACTOR = math.log2(0.58278)
"""A search that is repeated until it succeeds is cheapest with 0.58278 / sqrt(f) iterations a run."""
_LOG2_TINY = -60.0
"""Below 2 to this power, a float cannot tell sin x, asin x or log(1 + x) from x."""


@dataclass(frozen=True)
class AttackCost(Displayed):
    """A whole attack in a cost model, not a circuit that was built. Every gate counts 1."""

    log2_maxdepth: float | None
    """The limit on the depth of a run, or None."""
    log2_iterations: float
    """The Grover iterations of one run."""
    log2_runs: float
    """Each run makes its classical choices afresh, and all run side by side."""
    log2_gates: float
    """All gates of all runs."""
    log2_toffoli: float | None
    """The Toffolis of all runs. None in Clifford+T."""
    log2_t_count: float | None
    """The T gates of all runs. None unless the circuit has T gates."""
    log2_depth: float
    """The depth of one run."""
    success_probability: float | None = None
    """The chance that at least one of the runs finds a solution. `attack` always sets it."""
    depth_is_upper_bound: bool = False
    """Whether an iteration's depth is a bound, and with it `log2_depth`."""
    gates_are_upper_bound: bool = False
    """Whether the counts of gates are bounds too, since a run's length rests on that depth."""

    def as_dict(self) -> dict[str, Any]:
        """The keys of an entry of `attacks` in the JSON of `ge-export oracle`."""
        return asdict(self)

    def _tables(self) -> list[Table]:
        return [attack_table([self])]


class Runs(NamedTuple):
    """How an attack is cut into runs. The iterations are whole; the model does not round the runs."""

    log2_iterations: float
    log2_runs: float
    success_probability: float


def parse_maxdepth(given: object) -> int | None:
    """A limit on the depth of a run, such as "2^64". None stands for no limit."""
    return None if given is None else whole_number_from("maxdepth", given)


def attack_cost(
    costs: ge.Costs, maxdepth: object, log2_success: float, log2_shares: ArrayLike, log2_weights: ArrayLike
) -> AttackCost:
    """The cheapest attack that repeats an iteration of these costs, with no run deeper than `maxdepth`."""
    limit, depth = parse_maxdepth(maxdepth), depth_at_most(costs)
    if limit is not None and limit < depth:
        raise ge.InputError(
            f"maxdepth is {limit:,}, but one iteration has depth {depth:,}. Write it like 2^64."
        )
    runs = best_runs(log2_success, log2_shares, _log2_iterations_within(limit, depth), log2_weights)
    log2_calls = runs.log2_iterations + runs.log2_runs
    log2_depth = runs.log2_iterations + math.log2(depth)
    # Where the limit cuts a run short, the run takes more than half of it.
    is_cut_short = limit is not None and log2_depth > math.log2(limit) - 1
    return AttackCost(
        log2_maxdepth=None if limit is None else math.log2(limit),
        log2_gates=log2_calls + math.log2(costs.gates or 1),
        log2_toffoli=log2_calls + math.log2(costs.toffoli) if costs.toffoli else None,
        log2_t_count=log2_calls + math.log2(costs.t_count) if costs.t_count else None,
        log2_depth=log2_depth,
        depth_is_upper_bound=costs.depth is None,
        gates_are_upper_bound=costs.depth is None and is_cut_short,
        **runs._asdict(),
    )


def rough_log2_gates(
    gates: float,
    depth: float,
    maxdepth: int | None,
    log2_success: float,
    log2_shares: ArrayLike = (),
    log2_weights: ArrayLike = (),
) -> float:
    """The attack's gates from rough figures of an iteration, to rank circuits without building them."""
    runs = best_runs(log2_success, log2_shares, _log2_iterations_within(maxdepth, depth), log2_weights)
    return runs.log2_iterations + runs.log2_runs + math.log2(gates)


def _log2_iterations_within(maxdepth: int | None, depth: float) -> float:
    return math.inf if maxdepth is None else math.log2(maxdepth) - math.log2(depth)


def best_runs(
    log2_success: float,
    log2_shares: ArrayLike = (),
    log2_most_iterations: float = math.inf,
    log2_weights: ArrayLike = (),
) -> Runs:
    """The length of a run, at least one iteration, with which all runs together take the fewest."""
    shares = np.asarray(log2_shares if np.size(log2_shares) else [log2_success], float)
    weights = np.asarray(log2_weights, float) if np.size(log2_weights) else np.zeros(len(shares))
    order = np.argsort(shares)
    shares, weights = shares[order], weights[order] - np.logaddexp2.reduce(weights)
    # J E[min(f, f0)] / f0 is convex in log J between the lengths that suit the draws, so it peaks at one.
    suiting = _LOG2_FACTOR - shares / 2
    iterations = np.concatenate([_whole(suiting, more) for more in (0, 1)])
    iterations = np.minimum(iterations, _whole(np.array(log2_most_iterations), 0))
    suited = 2 * (_LOG2_FACTOR - iterations)
    # In E'[min(1, f0 / f)], the draws below f0 count 1 and the others f0 / f.
    smaller = np.searchsorted(shares, suited)
    below = np.append(-np.inf, np.logaddexp2.accumulate(weights))
    above = np.append(np.logaddexp2.accumulate((weights - shares)[::-1])[::-1], -np.inf)
    runs = np.maximum(0, suited - log2_success - np.logaddexp2(below[smaller], suited + above[smaller]))
    best = np.argmin(iterations + runs)
    log2_iterations, log2_runs = float(iterations[best]), float(runs[best])
    gain = np.logaddexp2.reduce(weights + _log2_chances(shares, log2_iterations) - shares)
    # Past a share of 1/2 an iteration does harm. A run then measures at once, and is still charged for one.
    return Runs(log2_iterations, log2_runs, _any_succeeds(log2_success + max(0.0, float(gain)), log2_runs))


def _whole(log2_numbers: Floats, more: int) -> Floats:
    """Rounds numbers down and adds `more`, to at least 1. Past 2^30 that would change no figure."""
    numbers = np.floor(np.exp2(np.minimum(log2_numbers, 30)) + 1e-6) + more
    return np.where(log2_numbers < 30, np.log2(np.maximum(1, numbers)), log2_numbers)


def _log2_chances(log2_shares: Floats, log2_iterations: float) -> Floats:
    """log2 of sin^2((2J + 1) asin sqrt f), the chance that a run with the share f finds a marked choice."""
    roots = np.exp2(np.maximum(log2_shares / 2, _LOG2_TINY))
    log2_angles = np.logaddexp2(log2_iterations + 1, 0) + log2_shares / 2 + np.log2(np.arcsin(roots) / roots)
    sines = np.sin(np.exp2(np.clip(log2_angles, _LOG2_TINY, -_LOG2_TINY)))
    chances: Floats = np.log2(sines**2) + 2 * np.minimum(log2_angles - _LOG2_TINY, 0)
    return chances


def _any_succeeds(log2_chance: float, log2_runs: float) -> float:
    """1 - (1 - chance)^runs, also where the chance is too small for a float and the runs too many."""
    chance = 2 ** max(log2_chance, _LOG2_TINY)
    if chance >= 1:
        return 1.0
    return -math.expm1(2 ** (log2_chance + log2_runs) * math.log1p(-chance) / chance)


def attack_table(attacks: Sequence[AttackCost], notes: Sequence[str] = ()) -> Table:
    """A row for each attack. They must have one gate set."""
    costly = "T" if attacks[0].log2_toffoli is None else "Toffoli"
    headings = ["whole attack, log2", "gates", costly, "depth", "iterations", "runs", "chance of success"]
    return Table("", headings, list(map(_row, attacks)), [f"The whole attack is {MODEL}.", *notes])


def _row(attack: AttackCost) -> list[str | Figure]:
    limit, costly = attack.log2_maxdepth, attack.log2_toffoli or attack.log2_t_count or 0
    return [
        "  no depth limit" if limit is None else f"  MAXDEPTH 2^{limit:.4g}",
        *(Figure(f"{each:.2f}", attack.gates_are_upper_bound) for each in (attack.log2_gates, costly)),
        Figure(f"{attack.log2_depth:.2f}", attack.depth_is_upper_bound),
        *(f"{each:.2f}" for each in (attack.log2_iterations, attack.log2_runs)),
        "-" if attack.success_probability is None else f"{attack.success_probability:.0%}",
    ]
