"""What real networks do to frames, made from nftables and tbf, which every kernel has."""

from .host import Host


def send_single_frames(host: Host, device: str = "eth0") -> None:
    """A veth passes a segmented send on as one giant frame. This makes it act like a wire."""
    host.run("ethtool", "--offload", device, "tx-udp-segmentation", "off", "tso", "off")


def on_arrival(host: Host, device: str, rule: str) -> None:
    """Applies a rule of nft(8) to every frame that arrives on a device."""
    host.nft(f"add table netdev faults\n"
             f"add chain netdev faults {device} "
             f"{{ type filter hook ingress device {device} priority 0; }}\n"
             f"add rule netdev faults {device} {rule}")


def by_chance(percent: float) -> str:
    """The start of a rule that applies to this share of all frames."""
    return f"numgen random mod 100000 < {round(percent * 1000)}"


def lose(switch: Host, percent: float) -> None:
    """Loses frames both ways between the first two ports."""
    for port in ("port0", "port1"):
        on_arrival(switch, port, f"{by_chance(percent)} drop")


def shape(host: Host, device: str, rate: str, queue: str = "20ms", burst: str = "128k") -> None:
    """Slows what a device sends. Preamble, frame check and gap count, as on Ethernet."""
    host.run("tc", "qdisc", "replace", "dev", device, "root", "tbf", "rate", rate,
             "burst", burst, "latency", queue, "overhead", 24)


def filter_icmp(host: Host) -> None:
    """Silences the messages on which path MTU discovery depends, as many firewalls do."""
    host.nft("add table inet firewall\n" + "".join(
        f"add chain inet firewall {hook} {{ type filter hook {hook} priority 0; }}\n"
        f"add rule inet firewall {hook} icmp type destination-unreachable drop\n"
        f"add rule inet firewall {hook} icmpv6 type packet-too-big drop\n"
        for hook in ("input", "forward", "output")))


def block_udp(host: Host, device: str = "eth0") -> None:
    """Silently drops all UDP that arrives on a device, or is forwarded to it."""
    host.nft(f"""table inet no_udp {{
        chain in {{ type filter hook prerouting priority 0; iifname {device} meta l4proto udp drop; }}
        chain on {{ type filter hook forward priority 0; oifname {device} meta l4proto udp drop; }}
    }}""")


def unblock_udp(host: Host) -> None:
    host.nft("delete table inet no_udp")
