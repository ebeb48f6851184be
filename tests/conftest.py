import gc
import os

os.environ["QDK_PYTHON_TELEMETRY"] = "none"

import pytest
from hypothesis import HealthCheck, settings

from ge_export.cli.main import main
from ge_export.support.collector import collector_slowed

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config):
    """The whole suite runs in two processes, unless -n says otherwise."""
    whole_suite = not config.option.file_or_dir and not hasattr(config, "workerinput")
    if whole_suite and getattr(config.option, "numprocesses", 0) is None and not config.option.usepdb:
        config.option.numprocesses, config.option.dist = 2, "worksteal"
    return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_runtestloop():
    """The toolkits that the tests import leave millions of objects for the garbage collector to search."""
    gc.freeze()
    with collector_slowed():
        return (yield)


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process. Returns its exit status, stdout and stderr."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return (status, *capsys.readouterr())

    return run
