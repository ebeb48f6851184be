"""The options that choose a circuit, shared by the commands that take one."""

import argparse
from collections.abc import Collection
from typing import Any

from ge_export.spec import OPTION_NAMES, OPTIONS, Spec


def add_circuit_options(
    parser: argparse.ArgumentParser, names: Collection[str] = OPTION_NAMES, *, parse_all: bool = False
) -> None:
    """With `parse_all` the others are parsed too, unlisted, so that the job can say why it refuses them."""
    add = parser.add_argument_group("circuit").add_argument
    for option in OPTIONS:
        if option.name not in names and not parse_all:
            continue
        text = option.help if option.name in names else argparse.SUPPRESS
        if option.kind == "switch":
            add(option.flag, action="store_true", help=text)
        else:
            kind = int if option.kind == "integer" else str
            add(option.flag, metavar=option.metavar, type=kind, help=text)


def given_options(args: argparse.Namespace) -> dict[str, Any]:
    """The circuit options that the user typed."""
    values = {name: getattr(args, name, None) for name in OPTION_NAMES}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def spec_from(args: argparse.Namespace) -> Spec:
    return Spec.from_options(given_options(args))
