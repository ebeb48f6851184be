"""Picks the command, and turns every expected failure into one line and an exit status."""

import argparse
import importlib
import os
import signal
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from ge_export.cli.output import say
from ge_export.errors import ConsumerWarning, InputError
from ge_export.version import VERSION

COMMANDS = ("export", "count", "verify", "simulate", "estimate", "batch", "compare", "draw", "presets")

_EPILOG = """\
examples:
  ge-export export --field 5 --shape 3x3
  ge-export count --preset mceliece348864 --construction lean
  ge-export verify qasm_out/*.qasm

exit status: 0 success, 1 a check or a sweep point failed, 2 bad usage or input
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="ge-export",
        description="Build, export, verify and estimate reversible circuits for Gaussian elimination.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"ge-export {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        module = importlib.import_module(f"ge_export.cli.{name}")
        command = commands.add_parser(
            name, help=module.SUMMARY, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    # As an exception, a termination request lets half-written files be removed.
    previous = signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", ConsumerWarning)
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            args = make_parser().parse_args(argv)
            status: int = args.run(args)
            sys.stdout.flush()
            return status
    except InputError as error:
        say(f"error: {error}")
        return 2
    except KeyboardInterrupt:
        say("interrupted")
        return 130
    except BrokenPipeError:
        _discard_output()
        return 141
    except OSError as error:
        say(f"error: {error.filename or 'input or output failed'}: {error.strerror or error}.")
        _discard_output()
        return 2
    except MemoryError:
        say("error: out of memory. Try a smaller circuit, or the count command.")
        return 2
    finally:
        signal.signal(signal.SIGTERM, previous)


def _discard_output() -> None:
    """Python would flush standard output once more on exit, and report the same failure again."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
