"""A program running in the background."""

import os
import re
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from signal import SIGCONT, SIGKILL, SIGSTOP, SIGTERM
from typing import Iterator, Mapping, Sequence

from .wait import PATIENCE, wait_for


class Process:
    """Standard output and error go to one file, so that no pipe can fill and stall it."""

    def __init__(self, command: Sequence[str], log_file: Path, env: Mapping[str, str]) -> None:
        self.command = command
        self.log_file = log_file
        with log_file.open("wb") as log:
            self.popen = subprocess.Popen(
                # A shell's background job would pass on that it ignores SIGINT.
                ["env", "--default-signal", "setpriv", "--pdeathsig", "KILL", *command],
                stdin=subprocess.PIPE, stdout=log, stderr=log, env={**os.environ, **env},
                start_new_session=True)
        self.pid = self.popen.pid

    @property
    def log(self) -> str:
        return self.log_file.read_text(errors="replace")

    @property
    def running(self) -> bool:
        return self.popen.poll() is None

    def await_log(self, pattern: str) -> "re.Match[str]":
        return wait_for(lambda: re.search(pattern, self.log), f"'{pattern}' in {self.log_file}")

    def write(self, data: bytes) -> None:
        """Sends `data` to its standard input."""
        assert self.popen.stdin
        os.write(self.popen.stdin.fileno(), data)

    def signal(self, number: int) -> None:
        self.popen.send_signal(number)

    @contextmanager
    def paused(self) -> Iterator[None]:
        self.signal(SIGSTOP)
        os.waitid(os.P_PID, self.pid, os.WSTOPPED)
        try:
            yield
        finally:
            self.signal(SIGCONT)

    def wait(self, timeout: float = PATIENCE) -> int:
        return self.popen.wait(timeout)

    def stop(self, number: int = SIGTERM) -> int:
        """Signals it and returns its exit status."""
        self.signal(number)
        return self.wait()

    def close(self) -> None:
        """Ends it and its children: politely first, so that sanitizers get to report."""
        try:
            if self.running:
                os.killpg(self.pid, SIGTERM)
                os.killpg(self.pid, SIGCONT)
            self.wait(10)
        except subprocess.TimeoutExpired:
            os.killpg(self.pid, SIGKILL)
            self.wait()
        finally:
            assert self.popen.stdin
            self.popen.stdin.close()

    def memory(self, field: str = "VmRSS") -> int:
        """Resident octets now, or with "VmHWM" at their peak."""
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.split(f"{field}:")[1].split()[0]) * 1024

    def descriptors(self) -> int:
        return len(os.listdir(f"/proc/{self.pid}/fd"))

    def cpu_seconds(self) -> float:
        """Processor time of all its threads, to the nanosecond."""
        process_clock = ~self.pid << 3 | 2  # What clock_getcpuclockid(3) returns.
        return time.clock_gettime(process_clock)
