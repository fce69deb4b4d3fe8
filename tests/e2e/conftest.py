"""Fixtures for the tests of the programs. The library behind them is in lab/."""

from typing import Iterator

import pytest

from lab import Daemon, Lab, Pair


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
