import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import ge_export
from ge_export import ConsumerWarning, Spec, export
from ge_export.cli.main import COMMANDS

SMALL = ("--field", "2", "--shape", "3x3")
ROOT = Path(__file__).parents[2]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


def files():
    return sorted(str(path) for path in Path().rglob("*") if path.is_file())


def start(*arguments, **options):
    command = [sys.executable, "-m", "ge_export", *arguments]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options)


def test_the_main_job(cli):
    status, out, err = cli("export", "--field", "5", "--shape", "3x3")
    assert status == 0 and "Toffoli" in out and "flat qasm3" in err and "compact qsharp" in err
    assert files() == [
        str(Path(f"qasm_out/paper-serial_gf5_3x3.{suffix}")) for suffix in ("ll", "qasm", "qs")
    ]
    assert cli("verify", *files(), "--samples", "64")[0] == 0
    status, out, _ = cli("simulate", files()[0], "--input", "[[0,3,1],[2,1,0],[2,4,3]]", "--json")
    assert json.loads(out)["matrix"] == [[0, 3, 0], [2, 3, 2], [2, 4, 4]]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["-o", "a.bc"], ["a.bc"]),
        (["-o", "new/a.txt", "--format", "qasm2"], ["new/a.txt"]),
        (
            ["-o", "out", "--format", "qasm2,qasm3"],
            ["out/paper-serial_gf2_3x3.qasm", "out/paper-serial_gf2_3x3_v2.qasm"],
        ),
        (["-o", "lib", "--format", "qsharp-project"], ["lib/qsharp.json", "lib/src/Main.qs"]),
        (["-o", "-"], []),
        (["-o", os.devnull, "--format", "qir"], []),
    ],
)
def test_where_files_go(cli, options, expected):
    assert cli("export", *SMALL, *options)[0] == 0
    assert files() == [str(Path(name)) for name in expected]


def test_standard_output_holds_only_the_file(cli):
    _, out, err = cli("export", *SMALL, "--window", "2", "-o", "-")
    assert out == ge_export.dumps(Spec(2, "3x3", window=2))
    assert "Toffoli" in err and "at most 0.25" in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "required"),
        (["export"], "no field"),
        (["export", "--field", "6", "--shape", "3x3"], "prime power"),
        (["export", *SMALL, "--pivots", "many"], "invalid int"),
        (["export", *SMALL, "--format", "qasm3,qsarp"], "Did you mean 'qsharp'"),
        (["export", *SMALL, "--format", "qasm2", "--style", "compact"], "only the flat style"),
        (["export", *SMALL, "--format", "qir,qasm3", "-o", "a.ll"], "Give a folder"),
        (["export", *SMALL, "--format", "qir", "-o", "a.qs"], "suffix"),
        (["export", *SMALL, "--input", "[[0,0,0],[0,2,0],[0,0,0]]"], "row 2, column 2"),
        (["export", *SMALL, "-o", f"{__file__}/a.qasm"], "cannot write"),
        (["export", *SMALL, "-o", "a" * 300 + ".qasm"], "cannot write"),
        (["export", *SMALL, "--max-size", "3kB"], "past the limit of 3.0 kB"),
        (
            ["export", "--preset", "mceliece348864", "--style", "flat"],
            "GB, past the limit of 32.0 GB. Instead use --style compact",
        ),
        (
            ["export", "--field", "2", "--shape", "300x300", "--format", "qir-bc", "--style", "flat"],
            "of memory",
        ),
        (["count", "--field", "2", "--shape", "2x3", "--bounds"], "no bounds"),
        (["verify", "missing.qasm"], "missing.qasm"),
        (["verify", __file__], "test_commands.py"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(cli, arguments, message):
    status, out, err = cli(*arguments)
    assert (status, out, files()) == (2, "", [])
    assert err.startswith("error: ") and err.count("\n") == 1 and message in err


@pytest.mark.parametrize("name", ["a.qasm", "a.ll", "a.bc", "a.qs"])
def test_a_truncated_file_is_bad_input(cli, name):
    cli("export", *SMALL, "-o", name)
    data = Path(name).read_bytes()
    Path(name).write_bytes(data[: data.rindex(b"\n", 0, len(data) * 2 // 3) + 1])
    status, _, err = cli("verify", name)
    assert status == 2 and err.count("\n") == 1 and name in err


def test_a_foreign_qsharp_project_is_left_alone(cli):
    Path("qsharp.json").write_text('{"author": "x"}')
    status, _, err = cli("export", *SMALL, "--format", "qsharp-project", "-o", ".")
    assert (status, files()) == (2, ["qsharp.json"]) and "did not write" in err


def test_too_little_free_space_is_refused(cli, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _path: SimpleNamespace(free=5000))
    status, _, err = cli("export", *SMALL)
    assert (status, files()) == (2, []) and "5.0 kB free" in err


def test_large_circuits_default_to_compact_and_flat_ones_warn():
    assert export(Spec(2, "60x60"), "a.qasm")[0].style == "compact"
    with pytest.warns(ConsumerWarning, match="use the compact style"):
        export(Spec(2, "60x60"), "a.qasm", style="flat")


def test_long_compact_files_warn(monkeypatch):
    monkeypatch.setattr("ge_export.formats.writers.formats._QDK_LINES", 200)
    with pytest.warns(ConsumerWarning, match="lines"):
        export(Spec(5, "2x2"), "a.qs")


def test_count_bounds_the_depth_when_it_would_take_long(cli, monkeypatch):
    exact = json.loads(cli("count", "--field", "2", "--shape", "20x20", "--json", "--bounds")[1])
    assert {"qubits", "toffoli", "cnot", "not", "toffoli_depth", "bounds"} <= set(exact)
    monkeypatch.setattr("ge_export.engine.depth.methods.QUICK_DEPTH_STEPS", 100)
    bounded = json.loads(cli("count", "--field", "2", "--shape", "20x20", "--json")[1])
    assert bounded["toffoli_depth"] is None and "--exact-depth" in bounded["toffoli_depth_note"]
    assert exact["toffoli_depth"] <= bounded["toffoli_depth_upper_bound"] < exact["toffoli"]
    assert "upper bound" in cli("count", "--field", "2", "--shape", "20x20")[1]
    assert (
        f"{exact['toffoli_depth']:,}" in cli("count", "--field", "2", "--shape", "20x20", "--exact-depth")[1]
    )


@pytest.mark.parametrize("command", COMMANDS)
def test_help(cli, capsys, command):
    with pytest.raises(SystemExit, match="0"):
        cli(command, "--help")
    assert f"usage: ge-export {command}" in capsys.readouterr().out


@pytest.mark.parametrize(("arguments", "unwanted"), [(["--help"], "numpy"), (["export", *SMALL], "numba")])
def test_small_jobs_load_nothing_heavy(arguments, unwanted):
    _, err = start(*arguments, env={**os.environ, "PYTHONPROFILEIMPORTTIME": "1"}).communicate()
    loaded = {line.split("|")[-1].strip() for line in err.decode().splitlines()}
    assert "argparse" in loaded and not loaded & {unwanted, "galois", "qdk", "matplotlib"}


@pytest.mark.parametrize(("given", "expected"), [(None, "none"), ("disabled", "disabled")])
def test_qdk_telemetry_is_off_unless_the_user_chose(given, expected, monkeypatch):
    from ge_export.support.packages import import_qdk

    monkeypatch.delenv("QDK_PYTHON_TELEMETRY") if given is None else monkeypatch.setenv(
        "QDK_PYTHON_TELEMETRY", given
    )
    monkeypatch.setattr("importlib.import_module", lambda _name: os.environ["QDK_PYTHON_TELEMETRY"])
    assert import_qdk("qdk") == expected


def test_every_public_name_exists():
    assert all(getattr(ge_export, name) is not None for name in ge_export.__all__)


LONG = ("export", "--field", "2", "--shape", "600x600", "--style", "flat", "-o")


@posix_only
def test_a_terminal_gets_a_progress_bar():
    import pty
    import termios

    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    command = [sys.executable, "-m", "ge_export", "count", "--preset", "mceliece8192128", "--exact-depth"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"%" not in shown:
            shown += os.read(screen, 1000)
        process.kill()
    os.close(screen)
    assert 0 <= shown.find(b"of memory") < shown.find(b"Measuring depth")


@posix_only
def test_a_closed_pipe_ends_quietly():
    with start(*LONG, "-") as process:
        process.stdout.read(100_000)
        process.stdout.close()
        assert process.wait() == 141 and b"Traceback" not in process.stderr.read()


@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_export_keeps_the_old_file(number):
    Path("a.qasm").write_text("old")
    with start(
        *LONG[:4],
        "300x300",
        *LONG[5:],
        "a.qasm",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(path.stat().st_size > 10_000 for path in Path().glob(".*")):
            pass
        process.send_signal(number)
        assert process.wait() == 128 + number and b"Traceback" not in process.stderr.read()
    assert (files(), Path("a.qasm").read_text()) == (["a.qasm"], "old")


@posix_only
def test_a_write_that_fails_midway_leaves_nothing():
    import resource

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))

    with start("export", *SMALL, "-o", "a.ll", preexec_fn=limit_file_size) as process:
        assert process.wait() == 2 and process.stderr.read().startswith(b"error: cannot write a.ll")
    assert files() == []
