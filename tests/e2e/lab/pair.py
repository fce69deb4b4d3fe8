"""The commonest lab: two hosts, one cable, one tunnel."""

from pathlib import Path
from typing import Mapping, Optional

from .daemon import Daemon
from .faults import send_single_frames
from .network import Lab
from .programs import BIN
from .traffic import await_ping

CARRIERS = ("ethernet", "snap", "ipip", "udp", "udp6", "dtls")
"""The daemon's carriers, and two uses of udp: over IPv6, and with a key."""


def carrier_flags(lab: Lab, carrier: str, peer: str, peer6: str = "") -> list[str]:
    """Flags for one of CARRIERS, on eth0 or towards the given address of the other end."""
    if carrier == "dtls" and not (lab.folder / "lab.key").exists():
        lab.key("lab.key")
    return {
        "ethernet": ["--link", "eth0"],
        "snap": ["--carrier", "snap", "--link", "eth0"],
        "ipip": ["--carrier", "ipip", "--peer", peer],
        "udp": ["--carrier", "udp", "--peer", f"{peer}:3252"],
        "udp6": ["--carrier", "udp", "--listen", "[::]:3252", "--peer", f"[{peer6}]:3252"],
        "dtls": ["--carrier", "udp", "--peer", f"{peer}:3252",
                 "--key-file", str(lab.folder / "lab.key")],
    }[carrier]


class Pair:
    """Hosts `a` and `b`, joined by eth0. `start` gives them `daemon_a` and `daemon_b`.

    With `switched`, the cable runs through a `switch`, where faults can be put in.
    """

    A, B = "198.51.100.1", "198.51.100.2"
    A6, B6 = "2001:db8:100::1", "2001:db8:100::2"
    LINK_A, LINK_B = "192.0.2.1", "192.0.2.2"
    LINK_A6, LINK_B6 = "2001:db8:2::1", "2001:db8:2::2"

    daemon_a: Daemon
    daemon_b: Daemon

    def __init__(self, lab: Lab, mtu: int = 1500, link_addresses: bool = True,
                 switched: bool = False) -> None:
        self.lab = lab
        self.a, self.b = lab.host("a"), lab.host("b")
        self._connect(mtu, switched)
        if link_addresses:
            self.address_link()

    def _connect(self, mtu: int, switched: bool) -> None:
        if switched:
            self.switch = self.lab.switch([self.a, self.b], mtu=mtu)
            for host in (self.a, self.b):
                send_single_frames(host)
        else:
            self.lab.cable(self.a, self.b, mtu=mtu)

    def address_link(self) -> None:
        self.a.add_address("eth0", f"{self.LINK_A}/24", f"{self.LINK_A6}/64")
        self.b.add_address("eth0", f"{self.LINK_B}/24", f"{self.LINK_B6}/64")

    def start_a(self, *flags: object, carrier: str = "ethernet",
                env: Optional[Mapping[str, str]] = None, programs: Path = BIN) -> Daemon:
        self.daemon_a = Daemon(
            self.a, *carrier_flags(self.lab, carrier, self.LINK_B, self.LINK_B6),
            "--address", f"{self.A}/24", "--address", f"{self.A6}/64", *flags, env=env,
            programs=programs)
        return self.daemon_a

    def start_b(self, *flags: object, carrier: str = "ethernet",
                env: Optional[Mapping[str, str]] = None, programs: Path = BIN) -> Daemon:
        self.daemon_b = Daemon(
            self.b, *carrier_flags(self.lab, carrier, self.LINK_A, self.LINK_A6),
            "--address", f"{self.B}/24", "--address", f"{self.B6}/64", *flags, env=env,
            programs=programs)
        return self.daemon_b

    def start(self, *flags: object, carrier: str = "ethernet",
              env: Optional[Mapping[str, str]] = None) -> "Pair":
        """Starts both daemons with the same extra flags, and waits until a ping crosses."""
        self.start_a(*flags, carrier=carrier, env=env)
        self.start_b(*flags, carrier=carrier, env=env)
        await_ping(self.a, self.B)
        return self
