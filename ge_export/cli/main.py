"""Picks the command, and turns every failure into one line and an exit status."""

import argparse
import atexit
import difflib
import gc
import importlib
import pkgutil
import signal
import sys
import traceback
import warnings
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn

from ge_export import cli
from ge_export.cli.carets import lost_caret_warnings
from ge_export.cli.output import discard, prepare_streams, say
from ge_export.errors import ConsumerWarning, InputError, shown
from ge_export.support.collector import collector_slowed
from ge_export.version import VERSION

_LISTED_FIRST = ("export", "count", "verify", "simulate", "estimate", "compare", "batch")

_EPILOG = """\
examples:
  ge-export export --field 5 --shape 3x3
  ge-export count --preset mceliece348864 --construction lean
  ge-export verify qasm_out/*.qasm

exit status: 0 success, 1 a circuit gave a wrong result, 2 any other failure
"""


def _find_commands() -> dict[str, ModuleType]:
    """Every module of this package that has a `SUMMARY`, by name."""
    found = [module.name for module in pkgutil.iter_modules(cli.__path__) if module.name != "main"]
    modules = {name: importlib.import_module(f"{cli.__name__}.{name}") for name in (*_LISTED_FIRST, *found)}
    return {name: module for name, module in modules.items() if hasattr(module, "SUMMARY")}


COMMANDS = _find_commands()


class _Store(argparse.Action):
    """The last value of a repeated option wins, as usual, but not in silence."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        if (earlier := getattr(namespace, self.dest)) not in (self.default, values):
            say(f"warning: {option_string} takes one value, so {shown(earlier)} gave way to {shown(values)}.")
        setattr(namespace, self.dest, values)


class _Parser(argparse.ArgumentParser):
    """Commands and their subcommands get parsers of this class too."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"allow_abbrev": False, **options})
        self.register("action", None, _Store)

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> tuple[Any, list[str]]:
        parsed, unknown = super().parse_known_args(args, namespace)
        if unknown:
            flags = [flag for action in self._actions for flag in action.option_strings]
            nearest = difflib.get_close_matches(unknown[0].partition("=")[0][:100], flags, n=1, cutoff=0.7)
            hint = f" (did you mean {nearest[0]}?)" if nearest else ""
            self.error(f"unrecognized arguments: {' '.join(unknown)[:200]}{hint}")
        return parsed, unknown

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")

    def exit(self, status: int = 0, message: str | None = None) -> NoReturn:
        sys.stdout.flush()  # So that help which cannot be written is reported like any other output.
        super().exit(status, message)


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="ge-export",
        description="Build, export, verify and estimate reversible circuits for Gaussian elimination.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"ge-export {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, module in COMMANDS.items():
        command = commands.add_parser(name, help=module.SUMMARY, description=module.__doc__)
        command.set_defaults(run=module.run)
        module.add_arguments(command)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    prepare_streams()
    # Spares the collection at exit, which takes a noticeable time once numba is loaded.
    atexit.unregister(gc.freeze)
    atexit.register(gc.freeze)
    # As an exception, a termination request lets half-written files be removed.
    previous = signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    try:
        return _run(argv)
    except KeyboardInterrupt:
        say("interrupted")
        return 130
    except BrokenPipeError:
        return 141
    except SystemExit:
        raise
    except BaseException as error:  # A panic in qdk's Rust code is no Exception.
        say(f"error: {_explain(error)}")
        return 2
    finally:
        discard(sys.stdout)
        signal.signal(signal.SIGTERM, previous)


def _run(argv: Sequence[str] | None) -> int:
    with warnings.catch_warnings(), collector_slowed():
        warnings.simplefilter("always", ConsumerWarning)
        warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
        args = make_parser().parse_args(argv)
        if _on_windows():
            for warning in lost_caret_warnings(args):
                say(f"warning: {warning}")
        status: int = args.run(args)
        sys.stdout.flush()
        return status


def _on_windows() -> bool:
    return sys.platform == "win32"


def _explain(error: BaseException) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename or 'input or output failed'}: {error.strerror or error}."
    if isinstance(error, MemoryError):
        return "out of memory. Try a smaller circuit."
    if sys.flags.dev_mode:
        say("".join(traceback.format_exception(error)))
    place = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"unexpected {type(error).__name__} at {Path(place.filename).name}:{place.lineno}: "
        f"{shown(str(error), 300)}. Please report it; with PYTHONDEVMODE=1 the traceback is printed."
    )
