"""Every file in conf/ works, with the other end made as its comment says."""

import re

import pytest

from lab import ROOT, Daemon, await_ping
from lab.sites import Lan

EXAMPLES = ROOT / "conf"
MIRROR = {"192.0.2.1": "192.0.2.2", "198.51.100.1": "198.51.100.2",
          "203.0.113.16": "203.0.113.32", "203.0.113.17": "203.0.113.33"}
MIRROR |= {far: near for near, far in MIRROR.items()}


def start(lab, host, name, mirrored=False):
    text = (EXAMPLES / f"{name}.conf").read_text()
    if mirrored:
        text = re.sub(r"\d+(\.\d+){3}", lambda found: MIRROR.get(found[0], found[0]), text)
    return Daemon(host, "--config", lab.write(f"{host.name}-{name}.conf", text))


def start_both(pair, name):
    pair.lab.key("lab.key")
    start(pair.lab, pair.a, name)
    start(pair.lab, pair.b, name, mirrored=True)


@pytest.mark.parametrize("name", ["bloatd", "ethernet", "snap", "ipip", "udp"])
def test_two_hosts(pair, name):
    start_both(pair, name)
    await_ping(pair.a, pair.B)


@pytest.mark.parametrize("name", ["keyed", "multipath"])
def test_two_sites(lab, pair, name):
    near, far = Lan(lab, pair.a, 1), Lan(lab, pair.b, 2)
    start_both(pair, name)
    await_ping(near.host, far.address)


def test_hub_and_spoke(lab, pair):
    lab.key("laptop.key")
    lab.key("branch.key")
    start(lab, pair.a, "hub")
    start(lab, pair.b, "spoke")
    await_ping(pair.a, pair.B)


def test_switch(lab, pair):
    lab.key("branch.key")
    Daemon(pair.b, "--carrier", "udp", "--mode", "tap", "--peer", pair.LINK_A,
           "--key-file", lab.key("laptop.key"), "--address", f"{pair.B}/24")
    start(lab, pair.a, "switch")
    await_ping(pair.b, pair.A)


def test_tap_bridge(lab, pair):
    members = lab.host("near"), lab.host("far")
    for number, (gateway, member) in enumerate(zip((pair.a, pair.b), members), 1):
        lab.cable(gateway, member, "eth1")
        gateway.ip("link add br0 up type bridge", "link set eth1 master br0")
        member.add_address("eth0", f"203.0.113.{number}/24")
    start_both(pair, "tap-bridge")
    await_ping(members[0], "203.0.113.2")


def test_gateways_between_bloat_lans(lab, pair):
    members = lab.host("near"), lab.host("far")
    for gateway, member, own, other in zip((pair.a, pair.b), members, (18, 34), (32, 16)):
        lab.cable(gateway, member, "eth1")
        gateway.forward()
        Daemon(member, "--link", "eth0", "--address", f"203.0.113.{own}/28",
               "--route", f"203.0.113.{other}/28")
    start_both(pair, "site-lan")
    start_both(pair, "site-wan")
    await_ping(members[0], "203.0.113.34")
