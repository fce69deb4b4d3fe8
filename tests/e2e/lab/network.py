"""The lab: hosts, and the cables and switches between them."""

import os
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Sequence

from .host import Host
from .programs import BLOAT
from .wait import wait_for


class Lab(ExitStack):
    """A context manager: on leaving it, every program, socket, host and file of the lab is gone."""

    def __init__(self) -> None:
        super().__init__()
        # Not pytest's folder, whose path can be too long for a Unix socket.
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="bloat-lab-")))
        self.hosts: list[Host] = []
        if "/usr/sbin" not in os.get_exec_path():
            os.environ["PATH"] += ":/usr/sbin"

    def host(self, name: str) -> Host:
        self.hosts.append(Host(name, self.folder, self))
        return self.hosts[-1]

    def cable(self, a: Host, b: Host, a_device: str = "eth0", b_device: str = "eth0",
              mtu: int = 1500) -> None:
        """Joins two hosts by a veth pair with the kernel's default offloads."""
        a.ip(f"link add {a_device} mtu {mtu} type veth "
             f"peer name {b_device} mtu {mtu} netns {b.namespace}", f"link set {a_device} up")
        b.ip(f"link set {b_device} up")
        await_up(a, a_device)
        await_up(b, b_device)

    def switch(self, hosts: Sequence[Host], device: str = "eth0", mtu: int = 1500) -> Host:
        """Joins hosts by br0 in a host of its own, whose ports are port0, port1 and so on."""
        switch = self.host(f"switch{len(self.hosts)}")
        switch.sysctl("ipv6/conf/default/disable_ipv6", 1)
        switch.ip("link add br0 type bridge mcast_snooping 0", "link set br0 up")
        for number, host in enumerate(hosts):
            self.cable(switch, host, f"port{number}", device, mtu)
            switch.ip(f"link set port{number} master br0")
        return switch

    def write(self, name: str, text: str) -> Path:
        """Writes a file that only its owner can read."""
        path = self.folder / name
        path.touch(0o600)
        path.write_text(text)
        return path

    def key(self, name: str = "lab.key") -> Path:
        """Writes a fresh key file."""
        return self.write(name, self.hosts[0].run(BLOAT, "genkey").stdout)

    def logs(self) -> str:
        """What every background program has printed."""
        return "".join(f"--- {host.name}: {' '.join(process.command)}\n{process.log[-8000:]}"
                       for host in self.hosts for process in host.processes)


def await_up(host: Host, device: str) -> None:
    """The kernel notices a carrier up to a second late, and drops what is sent until then."""
    wait_for(lambda: "state UP" in host.run("ip", "link", "show", device).stdout,
             f"{device} of {host.name} to come up")
