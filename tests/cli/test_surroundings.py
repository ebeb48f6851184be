"""Consoles, shells and streams that fail."""

import io
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from ge_export import cli as commands
from ge_export.cli import main as entry
from ge_export.cli.output import prepare_streams

SMALL = ("--field", "2", "--shape", "2x2")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")


def in_shell(line):
    command = ["sh", "-c", f'"$0" -m ge_export {line}', sys.executable]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [
        ("cp1252", "<= 3\u00d74 \\ud55c \\udcff"),
        ("ascii", "<= 3x4 \\ud55c \\udcff"),
        ("utf-8", "\u2264 3\u00d74 \ud55c \\udcff"),
    ],
)
def test_any_console_takes_any_text(monkeypatch, encoding, expected):
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(written := io.BytesIO(), encoding))
    prepare_streams()
    print("\u2264 3\u00d74 \ud55c \udcff", end="", flush=True)
    assert written.getvalue().decode(encoding) == expected


def test_a_right_file_with_a_korean_name_passes_on_a_western_console(cli, tmp_path, monkeypatch):
    cli("export", *SMALL, "-o", path := tmp_path / "\ud68c\ub85c.qasm")
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(written := io.BytesIO(), "cp1252"))
    assert entry.main(["verify", str(path)]) == 0
    assert b"\\ud68c\\ub85c.qasm" in written.getvalue()


@posix_only
@pytest.mark.parametrize("line", ["presets", "--version", "export --field 2 --shape 2x2 -o -"])
def test_closed_standard_output_is_one_error(line):
    status, _, err = in_shell(f"{line} >&-")
    assert (status, err.count("\n"), err.startswith("error: ")) == (2, 1, True)


@posix_only
@pytest.mark.parametrize("redirection", ["2>&-", "2</dev/null"])
def test_lost_messages_change_neither_the_output_nor_the_status(redirection):
    assert in_shell(f"count --field 2 {redirection}") == (2, "", "")


class Panic(BaseException):
    pass


@pytest.mark.parametrize("error", [KeyError("oops"), RecursionError("oops"), Panic("oops\nagain")])
def test_an_unexpected_failure_is_not_a_mismatch(cli, monkeypatch, error):
    def fail(_args):
        raise error

    monkeypatch.setattr("ge_export.cli.presets.run", fail)
    status, _, err = cli("presets")
    assert (status, err.count("\n")) == (2, 1)
    assert f"unexpected {type(error).__name__} at test_surroundings.py" in err and "oops" in err


@pytest.mark.parametrize(
    ("field", "meant"),
    [("25", "2**5"), ("GF(23)", "2**3"), ("28", "2**8"), ("2^5", None), ("127", None), ("256", None)],
)
def test_windows_warns_of_a_lost_caret(cli, monkeypatch, field, meant):
    monkeypatch.setattr("ge_export.cli.count.run", lambda _args: 0)
    monkeypatch.setattr(entry, "_on_windows", lambda: False)
    assert cli("count", "--field", field)[2] == ""
    monkeypatch.setattr(entry, "_on_windows", lambda: True)
    err = cli("count", "--field", field)[2]
    assert f"write {meant}" in err if meant else err == ""


def test_a_module_with_a_summary_is_a_command(cli, tmp_path, monkeypatch):
    (tmp_path / "greet.py").write_text(
        "SUMMARY = 'greets'\n"
        "def add_arguments(parser):\n"
        "    parser.add_subparsers(required=True).add_parser('twice').add_argument('--name')\n"
        "def run(args):\n"
        "    print(args.name)\n"
        "    return 0\n"
    )
    monkeypatch.setattr(commands, "__path__", [*commands.__path__, str(tmp_path)])
    monkeypatch.setattr(entry, "COMMANDS", entry._find_commands())
    assert cli("greet", "twice", "--name", "Ada") == (0, "Ada\n", "")
    assert cli("greet", "twice", "--na", "Ada")[0] == 2


def test_a_misspelt_option_gets_a_suggestion_and_a_repeated_one_a_warning(cli):
    status, _, err = cli("count", "--feild", 2, "--shape", "2x2")
    assert status == 2 and "did you mean --field?" in err
    status, out, err = cli("count", "--field", 2, "--field", 3, "--shape", "2x2")
    assert status == 0 and "GF(3)" in out and "--field takes one value" in err


def test_ctrl_c_during_start_up_prints_one_word():
    program = (
        "import runpy, sys\n"
        "class Interrupt:\n"
        "    def find_spec(self, name, *_):\n"
        "        if name == 'argparse': raise KeyboardInterrupt\n"
        "sys.meta_path.insert(0, Interrupt())\n"
        "runpy.run_module('ge_export', run_name='__main__')"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=Path(__file__).parents[2], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (130, "interrupted\n")


def test_the_list_for_installing_without_qdk_is_that_of_the_package():
    root = Path(__file__).parents[2]
    needed = tomllib.loads((root / "pyproject.toml").read_text())["project"]["dependencies"]
    listed = [
        line for line in (root / "requirements-without-qdk.txt").read_text().splitlines() if line[0] != "#"
    ]
    assert listed == [each for each in needed if not each.startswith("qdk")] != needed


def test_without_qdk_an_estimate_says_what_it_needs(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "qdk.qre", None)
    status, _, err = cli("estimate", "--field", 2, "--shape", "2x2")
    assert status == 2 and "needs Microsoft's qdk" in err and err.count("\n") == 1
