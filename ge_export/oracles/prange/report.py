"""A Prange oracle with its attacks, as text and as JSON."""

from collections.abc import Sequence
from typing import Any

from ge_export.oracles.prange.attack import PrangeOracle
from ge_export.oracles.search.accounting import AttackCost, attack_table


def as_dict(oracle: PrangeOracle, attacks: Sequence[AttackCost]) -> dict[str, Any]:
    """The first of the attacks stands at the top level."""
    return oracle.as_dict() | attacks[0].as_dict() | {"attacks": [each.as_dict() for each in attacks]}


def describe(oracle: PrangeOracle, attacks: Sequence[AttackCost]) -> str:
    return f"{oracle}\n\n{attack_table(attacks).text()}"


def notes(oracle: PrangeOracle) -> list[str]:
    return oracle.notes
