"""The lab's own links and NATs do what other tests and the benchmarks take them to do."""

import itertools
import time

import pytest

from lab import Capture, Frame, Pinger, await_ping, ping, transfer, wait_for
from lab.faults import block_udp, unblock_udp
from lab.internet import Internet
from lab.link import EmulatedLink, EmulatedPair, Impairments
from lab.packets import BROADCAST, LOCAL_TYPE, SOME_MAC


def survivors(lab, impairments, seed=1, count=6000):
    """The numbers of the frames that cross a silent link."""
    a, b = lab.host("a"), lab.host("b")
    for host in (a, b):
        host.sysctl("ipv6/conf/default/disable_ipv6", 1)
    link = EmulatedLink(a, b, seed=seed)
    link.impair(impairments)
    sender, receiver = Capture(a), Capture(b)
    for number in range(count):
        sender.send(Frame.of(BROADCAST, SOME_MAC, LOCAL_TYPE, b"%46d" % number))
    wait_for(lambda: sum(link.counts()[0]) == count, "the emulator to take every frame")
    wait_for(lambda: len(receiver.frames()) == link.counts()[0].passed, "the frames")
    return [int(frame.payload) for frame in receiver.frames()]


@pytest.mark.parametrize("burst", [1, 3])
def test_loss_has_its_share_and_its_bursts(lab, burst):
    arrived = survivors(lab, Impairments(loss_percent=10, burst=burst))
    assert 500 < 6000 - len(arrived) < 700
    gaps = {after - before - 1 for before, after in itertools.pairwise(arrived)}
    assert burst in gaps and all(gap >= 0 and gap % burst == 0 for gap in gaps)


def test_the_seed_decides_what_is_lost(lab):
    first, again, other = (survivors(lab, Impairments(loss_percent=10), seed, 300)
                           for seed in (1, 1, 2))
    assert first == again != other


def test_delay_and_rate_hold_frames_back(lab):
    pair = EmulatedPair(lab)
    await_ping(pair.a, pair.LINK_B)
    pair.link.impair(Impairments(delay_ms=20, mbit=8), Impairments(delay_ms=5))
    assert Pinger(pair.a, pair.LINK_B).echo() > 0.025
    start = time.monotonic()
    transfer(pair.a, pair.b, pair.LINK_B, 500_000)
    assert time.monotonic() - start > 0.5


@pytest.mark.parametrize("random_ports", [False, True])
def test_nat_maps_ports_as_asked(lab, random_ports):
    internet = Internet(lab)
    server, nat = internet.host("server"), internet.nat(random_ports)
    client = nat.host("client").socket()
    client.bind(("", 3252))
    seen = set()
    for port in (1, 2, 3):
        listener = server.socket()
        listener.bind(("", port))
        client.sendto(b"question", (internet.addresses[server], port))
        seen.add(source := listener.recvfrom(10)[1])
        listener.sendto(b"answer", source)
        assert client.recv(10) == b"answer"
    assert {address for address, _ in seen} == {nat.public}
    assert (seen == {(nat.public, 3252)}) != random_ports


def test_blocked_udp_is_dropped_and_all_else_passes(pair):
    sender, receiver = pair.a.socket(), pair.b.socket()
    receiver.bind(("", 7))
    ping(pair.a, pair.LINK_B)
    block_udp(pair.b)
    sender.sendto(b"blocked", (pair.LINK_B, 7))
    transfer(pair.a, pair.b, pair.LINK_B, 1000)
    unblock_udp(pair.b)
    sender.sendto(b"passed", (pair.LINK_B, 7))
    assert receiver.recv(10) == b"passed"
