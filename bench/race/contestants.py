"""The tunnels that race, and how each is set up between the two hosts of a pair."""

import os
from dataclasses import dataclass
from functools import partial
from typing import Callable

from lab import Daemon, Host, Pair, Process, wait_for

Starter = Callable[[Pair], list[Process]]


@dataclass(frozen=True)
class Contestant:
    label: str
    start: Starter
    link_mtu: int = 1500
    target: str = Pair.B


def _ends(pair: Pair) -> list[tuple[Host, str, str]]:
    """Each host with its tunnel address and the link address of the other."""
    return [(pair.a, pair.A, pair.LINK_B), (pair.b, pair.B, pair.LINK_A)]


def _configure(host: Host, device: str, address: str) -> None:
    wait_for(lambda: host.run("ip", "link", "show", device, check=False).returncode == 0, device)
    host.ip(f"address add {address}/24 dev {device}", f"link set {device} up")


def _bloat(*flags: str, carrier: str = "ethernet") -> Starter:
    return lambda pair: [pair.start_a(*flags, carrier=carrier),
                         pair.start_b(*flags, carrier=carrier)]


def _hub(peers: int, pair: Pair) -> list[Process]:
    """Host a is the hub. Its one live peer stands in the middle of the file."""
    sections = [f"[peer.idle{n}]\nendpoint = 192.0.2.3:{10000 + n}\n"
                f"allowed-ips = 2001:db8:100::{n:x}:0/112\n" for n in range(1, peers)]
    sections.insert(peers // 2,
                    f"[peer.b]\nendpoint = {pair.LINK_B}:3252\nallowed-ips = {pair.B6}/128\n")
    config = pair.lab.write(f"hub{peers}.conf", "".join(sections))
    return [Daemon(pair.a, "--carrier", "udp", "--address", f"{pair.A6}/64", "--config", config),
            pair.start_b(carrier="udp")]


def _fastd(mtu: int, pair: Pair) -> list[Process]:
    keys = [pair.a.run("fastd", "--generate-key").stdout.split()[1::2] for _ in range(2)]
    processes = []
    for (host, address, remote), (secret, _), (_, public) in zip(_ends(pair), keys, keys[::-1]):
        config = host.path("fastd.conf")
        config.write_text(f'mode tun; interface "fastd0"; method "null"; mtu {mtu};\n'
                          f'bind 0.0.0.0:10000; secret "{secret}";\n'
                          f'peer "other" {{ key "{public}"; remote {remote}:10000; }}\n')
        processes.append(host.start("fastd", "--config", config))
        _configure(host, "fastd0", address)
    return processes


def _openvpn(pair: Pair) -> list[Process]:
    processes = []
    for host, address, remote in _ends(pair):
        processes.append(host.start(
            "openvpn", "--dev", "tun0", "--remote", remote, "--cipher", "none", "--auth", "none",
            "--tun-mtu", 1500, "--disable-dco", "--fast-io"))
        _configure(host, "tun0", address)
    return processes


def _wireguard(pair: Pair) -> list[Process]:
    secrets = [pair.a.run("wg", "genkey").stdout for _ in range(2)]
    processes = []
    for (host, address, remote), secret, other in zip(_ends(pair), secrets, secrets[::-1]):
        # Control sockets of all namespaces share one folder, and are named after the device.
        device = f"wg{os.stat(host.namespace).st_ino}"
        processes.append(host.start("wireguard-go", "--foreground", device))
        _configure(host, device, address)
        wait_for(partial(os.path.exists, f"/run/wireguard/{device}.sock"), "wireguard-go")
        host.run("wg", "set", device, "listen-port", 51820,
                 "private-key", pair.lab.write(f"{device}.key", secret),
                 "peer", host.run("wg", "pubkey", stdin=other).stdout.strip(),
                 "endpoint", f"{remote}:51820", "allowed-ips", "198.51.100.0/24")
    return processes


BINARY_TUNNELS = ("fastd", "openvpn", "fastd-9000", "openvpn-9000")

CONTESTANTS = {
    "fastd": Contestant("fastd, method null", partial(_fastd, 1500)),
    "openvpn": Contestant("OpenVPN, no cipher", _openvpn),
    # At an inner MTU of 1500 the kernel must fragment fastd's packets. This shows what that costs.
    "fastd-1420": Contestant("fastd, inner MTU 1420", partial(_fastd, 1420)),
    "wireguard": Contestant("wireguard-go, inner MTU 1420", _wireguard),
    "ethernet": Contestant("bloatd, raw Ethernet", _bloat()),
    "ipip": Contestant("bloatd, ipip", _bloat(carrier="ipip")),
    "udp": Contestant("bloatd, udp", _bloat(carrier="udp")),
    "dtls": Contestant("bloatd, udp with DTLS", _bloat(carrier="dtls")),
    "hessian": Contestant("bloatd, raw Ethernet, Hessian", _bloat("--framing", "hessian")),
    "json-b": Contestant("bloatd, raw Ethernet, JSON-B", _bloat("--framing", "json-b")),
    "json-c": Contestant("bloatd, raw Ethernet, JSON-C", _bloat("--framing", "json-c")),
    "fastd-9000": Contestant("fastd, link MTU 9000", partial(_fastd, 1500), 9000),
    "openvpn-9000": Contestant("OpenVPN, link MTU 9000", _openvpn, 9000),
    "ethernet-9000": Contestant("bloatd, raw Ethernet, link MTU 9000", _bloat(), 9000),
    "hub-1": Contestant("bloatd, udp, 1 peer", partial(_hub, 1), target=Pair.B6),
    "hub-1000": Contestant("bloatd, udp, 1,000 peers", partial(_hub, 1000), target=Pair.B6),
}
