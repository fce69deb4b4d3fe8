"""Other projects' tunnels, each set up between the two hosts of a pair."""

import os
from functools import partial

from lab import Host, Pair, Process, wait_for


def _ends(pair: Pair) -> list[tuple[Host, str, str]]:
    """Each host with its tunnel address and the link address of the other."""
    return [(pair.a, pair.A, pair.LINK_B), (pair.b, pair.B, pair.LINK_A)]


def _configure(host: Host, device: str, address: str) -> None:
    wait_for(lambda: host.run("ip", "link", "show", device, check=False).returncode == 0, device)
    host.ip(f"address add {address}/24 dev {device}", f"link set {device} up")


def fastd(pair: Pair, mtu: int = 1500) -> list[Process]:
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


def openvpn(pair: Pair) -> list[Process]:
    processes = []
    for host, address, remote in _ends(pair):
        processes.append(host.start(
            "openvpn", "--dev", "tun0", "--remote", remote, "--cipher", "none", "--auth", "none",
            "--tun-mtu", 1500, "--disable-dco", "--fast-io"))
        _configure(host, "tun0", address)
    return processes


def wireguard(pair: Pair) -> list[Process]:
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


def vxlan(pair: Pair) -> list[Process]:
    for host, address, remote in _ends(pair):
        host.ip(f"link add vxlan0 type vxlan id 1 dstport 4789 remote {remote} dev eth0")
        _configure(host, "vxlan0", address)
    return []
