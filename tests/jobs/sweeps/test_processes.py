"""Real processes and a real cluster, with some of them killed."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

from ge_export.jobs.sweeps.batch import batch
from ge_export.jobs.sweeps.processes import local_runner
from ge_export.support.files import PARTIAL_SUFFIX

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

# The last file takes long enough to be caught half written.
TABLE = 'field = 2; shape = ["2x2", "3x3", "128x128"]; format = "qasm2"'


def wait_for(find):
    deadline = time.monotonic() + 120
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.001)
    return found


def half_written(sweep):
    with suppress(OSError):
        return [path for path in sweep.out.glob(f".*{PARTIAL_SUFFIX}") if path.stat().st_size > 100_000]


def writer(sweep):
    """The descendant of this process that is writing the large file."""
    for path in half_written(sweep) or ():
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                if any(Path(file.path).name == path.name for file in process.open_files()):
                    return process
    return None


def start(sweep, *options):
    command = [sys.executable, "-m", "ge_export", "batch", sweep.path, "-o", sweep.out, *options]
    return subprocess.Popen(
        command,
        cwd=Path(__file__).parents[3],
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    root = tmp_path_factory.mktemp("undisturbed")
    (root / "sweep.toml").write_text("[[sweep]]\n" + TABLE.replace("; ", "\n"))
    return [(row["status"], row["sha256"]) for row in batch(root / "sweep.toml", root / "out").rows]


def check_complete(sweep, undisturbed):
    assert [(row["status"], row["sha256"]) for row in sweep.rows()] == undisturbed
    assert not list(sweep.out.rglob(f"*{PARTIAL_SUFFIX}"))


def test_resumes_after_kill_in_mid_write(sweep, undisturbed):
    with start(sweep.write(TABLE)) as process:
        wait_for(lambda: half_written(sweep))
        process.kill()
    assert half_written(sweep)
    status, _, err = sweep.run()
    assert (status, "2 already" in err) == (0, True)
    check_complete(sweep, undisturbed)


def have_ended(processes):
    with suppress(psutil.NoSuchProcess):
        return all(not each.is_running() or each.status() == psutil.STATUS_ZOMBIE for each in processes)


def test_workers_end_with_a_killed_parent_and_leave_the_folder_free(sweep):
    with start(sweep.write(TABLE), "--jobs", "2") as process:
        wait_for(lambda: half_written(sweep))
        workers = psutil.Process(process.pid).children()
        process.kill()
        assert len(workers) >= 2
        wait_for(lambda: have_ended(workers))
    assert sweep.write('field = 2; shape = "2x2"; counts-only = true').run()[0] == 0


def test_ctrl_c_ends_the_workers_and_leaves_no_trace(sweep):
    with start(sweep.write(TABLE), "--jobs", "2") as process:
        wait_for(lambda: half_written(sweep))
        workers = psutil.Process(process.pid).children()
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("interrupted\n", 130)
    assert workers
    wait_for(lambda: have_ended(workers))
    assert (half_written(sweep), sweep.rows()[-1]["status"]) == ([], "pending")


def test_jobs_survive_a_killed_worker(sweep, undisturbed):
    with ThreadPoolExecutor() as threads:
        report = threads.submit(batch, sweep.write(TABLE).path, sweep.out, jobs=2)
        wait_for(lambda: writer(sweep)).kill()
        assert report.result().ok
    check_complete(sweep, undisturbed)


def test_a_task_that_always_kills_its_process_fails_alone():
    with local_runner(signal.raise_signal, 2) as run:
        results = dict(run([signal.SIGKILL, signal.SIGWINCH]))
    assert "died twice" in results[signal.SIGKILL]["error"]
    assert results[signal.SIGWINCH] is None


@pytest.fixture
def cluster(tmp_path):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    quiet = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}, "silence_logs": 50}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local, **quiet) as running:
        yield running


def test_cluster_survives_a_lost_worker_and_checks_the_others(sweep, undisturbed, cluster, monkeypatch):
    address = cluster.scheduler_address
    with ThreadPoolExecutor() as threads:
        report = threads.submit(batch, sweep.write(TABLE).path, sweep.out, scheduler=address)
        worker = wait_for(lambda: writer(sweep)).parent()
        assert worker.pid != os.getpid()
        worker.kill()
        assert report.result().ok
    check_complete(sweep, undisturbed)

    # To the workers, this is a folder on another machine's disk.
    monkeypatch.setattr("ge_export.jobs.sweeps.cluster.write_atomically", lambda path, token: None)
    status, _, err = sweep.write('field = 2; shape = "4x4"').run("--scheduler", address)
    assert (status, "Use a shared folder" in err) == (2, True)
    assert sweep.write('field = 2; shape = "4x4"; counts-only = true').run("--scheduler", address)[0] == 0

    monkeypatch.setattr("ge_export.jobs.sweeps.cluster.source_hash", lambda: "another")
    status, _, err = sweep.write('field = 2; shape = "5x5"; counts-only = true').run("--scheduler", address)
    assert (status, "another ge-export" in err) == (2, True)


def test_a_lost_scheduler_is_one_error(sweep, tmp_path):
    pytest.importorskip("distributed")
    serve = (
        "import distributed, time\n"
        "cluster = distributed.LocalCluster(n_workers=0, host='127.0.0.1', dashboard_address=None,\n"
        "    scheduler_kwargs={'dashboard': False, 'dashboard_address': '127.0.0.1:0'})\n"
        "print(cluster.scheduler_address, flush=True); time.sleep(600)"
    )
    with subprocess.Popen([sys.executable, "-c", serve], stdout=subprocess.PIPE, cwd=tmp_path) as scheduler:
        try:
            address = scheduler.stdout.readline().decode().strip()
            assert address.startswith("tcp://127.0.0.1:")
            with start(sweep.write(TABLE), "--scheduler", address) as process:
                wait_for((sweep.out / "results.csv").exists)
                scheduler.kill()
                lines = process.stderr.read().splitlines()
        finally:
            scheduler.kill()
    assert (process.returncode, [line.split(":")[0] for line in lines]) == (2, ["warning", "error"])
    assert "lost the Dask scheduler" in lines[1]
