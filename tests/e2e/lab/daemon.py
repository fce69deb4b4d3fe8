"""A running bloatd."""

import ctypes
import json
import os
import re
import socket
from pathlib import Path
from typing import Any, Mapping, Optional, Sequence

from .host import Host
from .process import Process
from .programs import BIN
from .wait import wait_for

_SYS_PIDFD_GETFD = 438  # The same on every architecture that Debian releases, but MIPS.


class Daemon(Process):
    """Starts bloatd with `flags` and, unless `ready` is false, waits until it says it is ready.

    `interface` is only needed where a configuration file names the device. `wrapper` is a command
    that executes the daemon. `programs` is the folder of another build.
    """

    def __init__(self, host: Host, *flags: object, env: Optional[Mapping[str, str]] = None,
                 ready: bool = True, interface: str = "bloat0",
                 wrapper: Sequence[str] = (), programs: Path = BIN) -> None:
        self.host = host
        self.programs = programs
        self.flags = [str(flag) for flag in flags]
        self.interface = interface
        if "--interface" in self.flags:
            self.interface = self.flags[self.flags.index("--interface") + 1]

        address = host.path("notify")
        self.notifications = host.socket(socket.AF_UNIX)
        self.notifications.bind(str(address))
        address.chmod(0o666)
        with host.entered():
            super().__init__([*wrapper, str(programs / "bloatd"), *self.flags],
                             host.path("bloatd.log"),
                             {"NOTIFY_SOCKET": str(address), **(env or {})})
        host.adopt(self)
        if ready:
            self.await_notification("READY=1")

    def await_notification(self, line: str) -> None:
        """Waits for a line of the sd_notify(3) protocol, skipping those before it."""
        def arrived() -> bool:
            try:
                while line not in self.notifications.recv(4096).decode().splitlines():
                    pass
                return True
            except TimeoutError:
                if self.running:
                    return False
                raise RuntimeError(f"bloatd exited with {self.wait()}:\n{self.log}") from None

        self.notifications.settimeout(0.25)
        wait_for(arrived, f"{line} from the daemon of {self.host.name}")

    def again(self) -> "Daemon":
        """Starts another daemon with the same flags, once this one has ended."""
        return Daemon(self.host, *self.flags, interface=self.interface, programs=self.programs)

    def udp_socket(self) -> socket.socket:
        """The udp carrier's own socket, through which a test can make the kernel refuse things."""
        listed = self.host.run("ss", "--udp", "--listening", "--processes").stdout
        [number] = re.findall(rf"pid={self.pid},fd=(\d+)", listed)
        process = os.pidfd_open(self.pid)
        try:
            return socket.socket(fileno=ctypes.CDLL(None).syscall(
                _SYS_PIDFD_GETFD, process, int(number), 0))
        finally:
            os.close(process)

    def status(self) -> Any:
        """What `bloat status --json` prints."""
        return json.loads(
            self.host.run(self.programs / "bloat", "status", self.interface, "--json").stdout)

    def drops(self) -> dict[str, int]:
        """The drop counters that are not zero, by reason."""
        return {reason: count for reason, count in self.status()["drops"].items() if count}

    def await_drops(self, reason: str, count: int = 1) -> None:
        wait_for(lambda: self.drops().get(reason, 0) >= count, f"{count} dropped as {reason}")
