"""A public network, with hosts on it and behind NAT."""

from .host import Host
from .network import Lab


class Internet:
    """The network 192.0.2.0/24. It has no route to what is behind a NAT."""

    def __init__(self, lab: Lab) -> None:
        self.lab = lab
        self.switch = lab.switch([])
        self.addresses: dict[Host, str] = {}  # On eth0, of the hosts behind NAT too.
        self._hosts = self._nats = 0

    def host(self, name: str) -> Host:
        """A public host. The first is 192.0.2.1, the next .2, and so on."""
        self._hosts += 1
        return self.attach(name, self.switch, f"192.0.2.{self._hosts}", 24)

    def nat(self, random_ports: bool = False, firewall: bool = True) -> "Nat":
        self._nats += 1
        return Nat(self, self._nats, random_ports, firewall)

    def attach(self, name: str, switch: Host, address: str, prefix_length: int) -> Host:
        """A new host on the bridge br0 of `switch`."""
        host, port = self.lab.host(name), f"port{len(self.addresses)}"
        self.lab.cable(switch, host, port, "eth0")
        switch.ip(f"link set {port} master br0")
        host.add_address("eth0", f"{address}/{prefix_length}")
        self.addresses[host] = address
        return host


class Nat:
    """A `router` that masquerades its LAN as the address `public`.

    It keeps a caller's port where it can, or with `random_ports` takes a new one for each
    destination. With `firewall` it drops unasked packets, as home routers do. Without, the kernel
    remembers them as connections to the router, and their ports are then not free to be kept.
    The LANs are /28s from the top of 203.0.113.0/24, while those of `Lan` are from its bottom.
    """

    def __init__(self, internet: Internet, number: int, random_ports: bool, firewall: bool) -> None:
        self._internet = internet
        self._last = 256 - 16 * number + 1
        self.gateway = f"203.0.113.{self._last}"
        self.router = internet.host(f"nat{number}")
        self.public = internet.addresses[self.router]
        self.router.forward()
        self.router.ip("link add br0 up type bridge", f"address add {self.gateway}/28 dev br0")
        self.router.nft(f"""table ip nat {{
            chain out {{
                type nat hook postrouting priority srcnat
                oifname eth0 masquerade {"fully-random" if random_ports else ""}
            }}
            chain in {{
                type filter hook input priority 0
                {"iifname eth0 ct state new drop" if firewall else ""}
            }}
        }}""")

    def host(self, name: str) -> Host:
        """Another host on its LAN."""
        self._last += 1
        host = self._internet.attach(name, self.router, f"203.0.113.{self._last}", 28)
        host.ip(f"route add default via {self.gateway}")
        return host
