"""Larger labs: LANs behind the ends of a tunnel, and a router between them."""

from .faults import send_single_frames
from .host import Host
from .network import Lab
from .pair import Pair


class Lan:
    """One host behind `gateway`, which becomes a router. Each lab has room for numbers 1 to 15."""

    def __init__(self, lab: Lab, gateway: Host, number: int) -> None:
        first, first6 = 16 * number, f"2001:db8:113:{number}::"
        self.network, self.network6 = f"203.0.113.{first}/28", f"{first6}/64"
        self.address, self.address6 = f"203.0.113.{first + 2}", f"{first6}2"
        self.host = lab.host(f"lan{number}")
        gateway.forward()
        lab.cable(gateway, self.host, f"lan{number}", "eth0")
        gateway.add_address(f"lan{number}", f"203.0.113.{first + 1}/28", f"{first6}1/64")
        self.host.add_address("eth0", f"{self.address}/28", f"{self.address6}/64")
        self.host.ip(f"route add default via 203.0.113.{first + 1}",
                     f"route add default via {first6}1")

    @property
    def routes(self) -> list[str]:
        """Flags that send what is meant for this LAN into the tunnel."""
        return ["--route", self.network, "--route", self.network6]


class RoutedPair(Pair):
    """A pair in two networks. Its `router` has the devices to_a and to_b."""

    LINK_B, LINK_B6 = "192.0.2.130", "2001:db8:3::2"

    def _connect(self, mtu: int, switched: bool) -> None:
        self.router = self.lab.host("router")
        self.router.forward()
        for host in (self.a, self.b):
            self.lab.cable(self.router, host, f"to_{host.name}", "eth0", mtu)
            send_single_frames(host)

    def address_link(self) -> None:
        for host, own, own6, via, via6 in (
                (self.a, self.LINK_A, self.LINK_A6, "192.0.2.126", "2001:db8:2::ff"),
                (self.b, self.LINK_B, self.LINK_B6, "192.0.2.254", "2001:db8:3::ff")):
            self.router.add_address(f"to_{host.name}", f"{via}/25", f"{via6}/64")
            host.add_address("eth0", f"{own}/25", f"{own6}/64")
            host.ip(f"route add default via {via}", f"route add default via {via6}")
