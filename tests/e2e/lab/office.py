"""A laptop with a keyed tunnel to its office, and somebody who listens on the way."""

import os
import socket
from contextlib import suppress
from typing import Any, Sequence

from .capture import Capture
from .daemon import Daemon
from .host import Host
from .network import Lab
from .sites import RoutedPair
from .traffic import await_ping
from .wait import wait_for


def way(host: Host, address: str, *conditions: object) -> str:
    """The device by which `host` would send to `address`, or "" if there is no route."""
    words = host.run("ip", "route", "get", address, *conditions, check=False).stdout.split()
    return words[words.index("dev") + 1] if "dev" in words else ""


def await_way(host: Host, address: str, device: str) -> None:
    wait_for(lambda: way(host, address) == device, f"the way to {address} to be {device}")


def network_state(host: Host) -> Any:
    """All that a daemon must leave as it was, in a form that can be compared."""
    links = {link["ifname"]: ([link.get(key) for key in ("flags", "mtu", "master", "group",
                                                         "address", "altnames", "promiscuity")],
                              {address["local"] for address in link["addr_info"]
                               if address["scope"] != "link"})
             for link in host.ip_json("-details address show")}
    listings = [sorted(line for line in host.run("ip", family, *what).stdout.splitlines()
                       if "fe80:" not in line and "ff00:" not in line)
                for family in ("-4", "-6") for what in (["rule"], ["route", "show", "table", "all"])]
    return links, listings


class Office(RoutedPair):
    """`a` is the laptop. `b` is the office, which has the addresses SERVER and SERVER6."""

    SERVER, SERVER6 = "203.0.113.9", "2001:db8:113::9"
    GATEWAY, GATEWAY6 = "192.0.2.126", "2001:db8:2::ff"
    EVERYWHERE = "0.0.0.0/0, ::/0"
    NETWORKS = "203.0.113.0/24, 2001:db8:113::/48"

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab)
        self.key = lab.key()
        self.b.add_address("lo", f"{self.SERVER}/32", f"{self.SERVER6}/128")
        self._listener = Capture(self.router, "to_a")
        self._secret = os.urandom(16)

    def open_office(self, *flags: object) -> Daemon:
        return self.start_b("--key-file", self.key, *flags, carrier="udp")

    def settings(self, allowed: str, endpoint: str = RoutedPair.LINK_B) -> str:
        return (f"carrier = udp\naddress = {self.A}/24, {self.A6}/64\n"
                f"[peer.office]\nendpoint = {endpoint}\nkey-file = {self.key}\n"
                f"allowed-ips = {self.B}, {self.B6}, {allowed}\n")

    def connect(self, allowed: str, endpoint: str = RoutedPair.LINK_B,
                wrapper: Sequence[str] = ()) -> Daemon:
        """Starts the laptop's daemon, whose file is a.conf."""
        config = self.lab.write("a.conf", self.settings(allowed, endpoint))
        self.daemon_a = Daemon(self.a, "--config", config, wrapper=wrapper)
        return self.daemon_a

    def whisper(self, *addresses: str) -> None:
        """Sends the secret from the laptop, whether or not it has a route."""
        for address in addresses:
            family = socket.AF_INET6 if ":" in address else socket.AF_INET
            with self.a.entered(), socket.socket(family, socket.SOCK_DGRAM) as sender:
                with suppress(OSError):
                    sender.sendto(self._secret, (address, 9))

    def overheard(self) -> int:
        """How many times the secret has left the laptop in clear."""
        return sum(self._secret in bytes(frame) for frame in self._listener.frames())

    def assert_tunnelled(self, *addresses: str) -> None:
        """Waits until these lead into the tunnel, and raises if the secret has ever been heard."""
        for address in addresses:
            await_way(self.a, address, "bloat0")
        self.whisper(*addresses)
        await_ping(self.a, self.B)
        if self.overheard():
            raise AssertionError("the secret has left the laptop in clear")
