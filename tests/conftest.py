"""Options and fixtures for all integration tests."""

import os
import tempfile
from pathlib import Path

import pytest
from support import morula

MODES = ["interpreted", "compiled", "optimised", "oat", "gc-stress", "zygote"]


def pytest_addoption(parser):
    parser.addoption("--modes", default=",".join(MODES),
                     help="the modes to run test programs in (default: %(default)s)")
    parser.addoption("--form", choices=["mixed", "jar", "dex"], default="mixed",
                     help="what test programs are run from (default: %(default)s)")
    parser.addoption("--seeds", default="0-19",
                     help="the generated programs to run (default: %(default)s)")
    parser.addoption("--program-timeout", type=float, default=120,
                     help="seconds after which a test program is killed (default: %(default)s)")


def pytest_generate_tests(metafunc):
    if "program_mode" in metafunc.fixturenames:
        metafunc.parametrize("program_mode", metafunc.config.getoption("modes").split(","))


@pytest.fixture(scope="session", autouse=True)
def runtime_dir():
    """Keeps the tests' zygotes apart from the user's, and ends them afterwards."""
    with tempfile.TemporaryDirectory(prefix="morula-") as folder:
        os.environ["MORULA_RUNTIME_DIR"] = folder
        yield Path(folder)
        if any(Path(folder).iterdir()):
            morula("zygote", "stop", "--all")


@pytest.fixture(scope="session")
def zygote_socket(runtime_dir):
    """The socket of a running zygote that has preloaded only library classes."""
    socket = runtime_dir / "shared.sock"
    morula("zygote", "start", "--socket", socket).check()
    yield socket
    morula("zygote", "stop", "--socket", socket)
