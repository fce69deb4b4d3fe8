"""Every command of docs/how-to.md, as written, on the network that its section describes."""

import os
import re
import shlex

import pytest

from lab import BLOAT, ROOT, Daemon, transfer

SECTIONS = {title: text for title, _, text in (
    section.partition("\n") for section in (ROOT / "docs/how-to.md").read_text().split("\n## ")[1:])
    if "```console" in text}
PC1, PC2 = "203.0.113.18", "203.0.113.34"


class Network(dict):
    """Hosts by name, made when first named."""

    def __init__(self, lab):
        super().__init__()
        self.lab = lab

    def __missing__(self, name):
        return self.setdefault(name, self.lab.host(name))

    def cable(self, *ends):
        """Each end is "HOST DEVICE", or "HOST DEVICE ADDRESS"."""
        (a, a_device, *_), (b, b_device, *_) = ends = [end.split() for end in ends]
        self.lab.cable(self[a], self[b], a_device, b_device)
        for name, device, *addresses in ends:
            self[name].add_address(device, *addresses)

    def gateways(self):
        self.cable("west eth0 192.0.2.1/24", "east eth0 192.0.2.2/24")

    def lans(self):
        self.cable("west eth1 203.0.113.17/28", f"pc1 eth0 {PC1}/28")
        self.cable("east eth1 203.0.113.33/28", f"pc2 eth0 {PC2}/28")
        self["pc1"].ip("route add default via 203.0.113.17")
        self["pc2"].ip("route add default via 203.0.113.33")

    def follow(self, title):
        blocks = "".join(re.findall(r"```console\n(.*?)```", SECTIONS[title], re.DOTALL))
        parts = re.split(r"^(\w+#|\$) ", blocks, flags=re.MULTILINE)[1:]
        for prompt, command in zip(parts[::2], parts[1::2]):
            host = self[prompt.rstrip("#") if prompt != "$" else "desk"]
            if command.endswith(" &\n"):
                program, *flags, _ = shlex.split(command.replace("\\\n", ""))
                assert program == "bloatd"
                Daemon(host, *flags)
            else:
                host.run("bash", "-ec", command)


@pytest.fixture
def network(lab, monkeypatch):
    (lab.folder / "conf").symlink_to(ROOT / "conf")
    monkeypatch.chdir(lab.folder)
    monkeypatch.setenv("PATH", str(BLOAT.parent), prepend=os.pathsep)
    return Network(lab)


def test_no_section_goes_untested():
    with open(__file__, encoding="utf-8") as file:
        source = file.read()
    assert [title for title in SECTIONS if f'"{title}"' not in source] == []


@pytest.mark.parametrize("title", ["Hosts on one Ethernet", "IP in IP", "UDP"])
def test_two_hosts(network, title):
    network.gateways()
    network.follow(title)
    transfer(network["west"], network["east"], "198.51.100.2", 500_000)


def test_two_lans_with_a_key(network):
    network.gateways()
    network.lans()
    network.follow("Two LANs with a key")
    transfer(network["pc1"], network["pc2"], PC2, 500_000)


@pytest.mark.parametrize("title", ["A hub", "A switch"])
def test_a_hub(lab, network, title):
    hosts = [network[name] for name in ("west", "laptop", "branch")]
    lab.switch(hosts)
    for number, host in enumerate(hosts, 1):
        host.add_address("eth0", f"192.0.2.{number}/24")
    network.follow(title)
    transfer(network["branch"], network["laptop"], "198.51.100.2", 500_000)


@pytest.mark.parametrize("title", ["One broadcast domain", "A patch cable"])
def test_one_broadcast_domain(network, title):
    network.gateways()
    network.cable("west eth1", f"pc1 eth0 {PC1}/24")
    network.cable("east eth1", f"pc2 eth0 {PC2}/24")
    network.follow(title)
    transfer(network["pc1"], network["pc2"], PC2, 500_000)


def test_a_bloat_lan_reaches_another_through_gateways(network):
    network.gateways()
    network.cable("west eth1", "pc1 eth0")
    network.cable("east eth1", "pc2 eth0")
    network.follow("Two BLOAT LANs")
    transfer(network["pc1"], network["pc2"], PC2)
    transfer(network["pc2"], network["pc1"], PC1)


def test_two_gateway_pairs_share_the_traffic(network):
    network.lans()
    network.cable("west1 eth0 192.0.2.1/24", "east1 eth0 192.0.2.2/24")
    network.cable("west2 eth0 192.0.2.3/24", "east2 eth0 192.0.2.4/24")
    gateways = ("west1", "east1", "west2", "east2")
    for number, name in enumerate(gateways):
        network.cable(f"{name[:-1]} {name} 203.0.113.{4 * number + 1}/30",
                      f"{name} eth1 203.0.113.{4 * number + 2}/30")
    network.follow("Several gateway pairs")
    # The chance that all of these flows hash to one path is one in two thousand million.
    for _ in range(32):
        transfer(network["pc1"], network["pc2"], PC2, 100_000)
    for name in ("east1", "east2"):
        [daemon] = network[name].processes
        assert daemon.status()["received"]["octets"] > 100_000
