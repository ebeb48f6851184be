"""Arguments made from the rows of a table of options, shared by the commands that take them."""

import argparse
from collections.abc import Collection, Iterable
from typing import Any

from ge_export.spec import OPTION_NAMES, OPTIONS, Spec
from ge_export.spec.table import Option


class _Join(argparse.Action):
    """An option that takes a comma list may be given several times."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        earlier = getattr(namespace, self.dest)
        setattr(namespace, self.dest, values if earlier is None else f"{earlier},{values}")


def add_options(group: Any, options: Iterable[Option], lists: Collection[str] = ()) -> None:
    for option in options:
        text = option.help or argparse.SUPPRESS
        if option.kind == "switch":
            group.add_argument(option.flag, action="store_true", help=text)
        elif option.name in lists:
            group.add_argument(option.flag, metavar="LIST", action=_Join, help=text)
        else:
            kind = int if option.kind == "integer" else str
            group.add_argument(option.flag, metavar=option.metavar, type=kind, help=text)


def add_circuit_options(
    parser: argparse.ArgumentParser, names: Collection[str] = OPTION_NAMES, *, lists: Collection[str] = ()
) -> None:
    options = [option for option in OPTIONS if option.name in names]
    add_options(parser.add_argument_group("circuit"), options, lists)


def given_options(args: argparse.Namespace, names: Iterable[str] = OPTION_NAMES) -> dict[str, Any]:
    """Those of these options that the user typed."""
    values = {name: getattr(args, name, None) for name in names}
    return {name: value for name, value in values.items() if value is not None and value is not False}


def spec_from(args: argparse.Namespace) -> Spec:
    return Spec.from_options(given_options(args))
