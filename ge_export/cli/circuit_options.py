"""The options that choose a circuit, shared by all commands."""

import argparse
from typing import Any

from ge_export.spec import CONSTRUCTIONS, OPTION_NAMES, Spec


def add_circuit_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("circuit").add_argument
    add("--field", metavar="Q", help="order of the field: 5, 256, 2^8, 2**8 or GF(2^8)")
    add("--modulus", metavar="POLY", help="x^8+x^4+x^3+x+1 or 0x11b (default: the one galois uses)")
    add("--shape", metavar="MxN", help="rows by columns of the whole matrix, right-hand sides included")
    add("--preset", metavar="NAME", help="field and shape of a cryptographic scheme; see the presets command")
    add("--construction", metavar="NAME", help=f"{', '.join(CONSTRUCTIONS)} (default: {CONSTRUCTIONS[0]})")
    add("--pivots", metavar="P", type=int, help="eliminate P columns and carry the rest (default: min(M, N))")
    add("--reduce", action="store_true", help="also back-substitute: [A | B] leaves X with A X = B")
    add("--flag", action="store_true", help="flip the qubit ok exactly when all P pivots were found")
    add("--window", metavar="T", type=int, help="look for each pivot in T rows only (default: all rows)")
    add("--inverse", action="store_true", help="the inverse circuit")


def given_options(args: argparse.Namespace) -> dict[str, Any]:
    """The circuit options that the user typed."""
    values = {name: getattr(args, name) for name in OPTION_NAMES}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def spec_from(args: argparse.Namespace) -> Spec:
    return Spec.from_options(given_options(args))
