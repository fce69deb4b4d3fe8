"""Two hosts that are wired to each other by daemons with --port."""

from .daemon import Daemon
from .host import Host
from .network import Lab
from .pair import Pair, carrier_flags
from .traffic import await_ping
from .wait import wait_for

WEST, EAST = "203.0.113.1", "203.0.113.2"
WEST6, EAST6 = "2001:db8:113::1", "2001:db8:113::2"


def has_link(host: Host) -> bool:
    return "LOWER_UP" in host.ip_json("link show eth0")[0]["flags"]


def await_link(host: Host, wanted: bool) -> None:
    wait_for(lambda: has_link(host) == wanted, f"the link of {host.name} to be {wanted}")


def plug(gateway: Host, host: Host, address: str, address6: str, mtu: int = 1500) -> None:
    """Joins eth0 of `host` to eth1 of `gateway`, which is left down."""
    host.sysctl("ipv6/conf/default/keep_addr_on_down", 1)
    gateway.ip(f"link add eth1 mtu {mtu} type veth peer name eth0 mtu {mtu} netns {host.namespace}")
    host.ip("link set eth0 up")
    host.add_address("eth0", f"{address}/24", f"{address6}/64")


class Cable(Pair):
    """The hosts `west` and `east` are plugged into eth1 of `a` and of `b`."""

    def __init__(self, lab: Lab, mtu: int = 1500) -> None:
        super().__init__(lab)
        self.west, self.east = lab.host("west"), lab.host("east")
        plug(self.a, self.west, WEST, WEST6, mtu)
        plug(self.b, self.east, EAST, EAST6, mtu)

    def lay_a(self, *flags: object, carrier: str = "udp") -> Daemon:
        self.daemon_a = Daemon(self.a, *carrier_flags(self.lab, carrier, self.LINK_B, self.LINK_B6),
                               "--port", "eth1", *flags, interface="eth1")
        return self.daemon_a

    def lay_b(self, *flags: object, carrier: str = "udp") -> Daemon:
        self.daemon_b = Daemon(self.b, *carrier_flags(self.lab, carrier, self.LINK_A, self.LINK_A6),
                               "--port", "eth1", *flags, interface="eth1")
        return self.daemon_b

    def lay(self, *flags: object, carrier: str = "udp") -> "Cable":
        """Starts both daemons, and waits until a ping crosses."""
        self.lay_a(*flags, carrier=carrier)
        self.lay_b(*flags, carrier=carrier)
        await_ping(self.west, EAST)
        return self
