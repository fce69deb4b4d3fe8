"""Fixtures for the tests of the programs. The library behind them is in e2e/lab."""

import re
import subprocess
from pathlib import Path
from typing import Iterator

import pytest

from lab import BLOAT, Daemon, Lab, Pair


@pytest.fixture(name="lab")
def lab_fixture() -> Iterator[Lab]:
    """An empty lab. Afterwards, every daemon that the test left alone must end cleanly."""
    with Lab() as lab:
        try:
            lab.host("probe")
        except PermissionError:
            pytest.skip("network namespaces need root, or `unshare --map-root-user --net`")
        try:
            yield lab
            statuses = [process.stop() for host in lab.hosts for process in host.processes
                        if isinstance(process, Daemon) and process.popen.returncode is None]
            assert not any(statuses), "a daemon crashed, or failed on SIGTERM"
        finally:
            print(lab.logs())  # pytest shows this only for a test that failed.


@pytest.fixture
def pair(lab: Lab) -> Pair:
    """Two hosts on one cable, with no daemons yet."""
    return Pair(lab)


@pytest.fixture(scope="session")
def prefix(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A folder into which the build under test has been installed."""
    build = BLOAT.parent.parent
    if re.search(r"^BLOAT_SANITIZE:\w+=.", (build / "CMakeCache.txt").read_text(), re.M):
        pytest.skip("a library with sanitizers is not for installing")
    folder = tmp_path_factory.mktemp("prefix")
    subprocess.run(["cmake", "--install", build, "--prefix", folder], check=True)
    return folder
