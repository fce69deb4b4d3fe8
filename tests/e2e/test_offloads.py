"""Each fast path is used, and each has a slow one that gives the same result."""

import os
import socket

import pytest

from lab import BLOATD, Capture, Frame, Stream, UdpFlow, await_ping, transfer, wait_for
from lab.faults import on_arrival
from lab.packets import BROADCAST, IPV4_TYPE, LOCAL_TYPE, SO_NO_CHECK, SOME_MAC, ipv4

SIZE = 4_000_000
SEGMENTS = SIZE // 1460
UDP_SEGMENT = 103


def packets_through(host, device, way):
    return host.link_counters(device)[way]["packets"]


@pytest.mark.parametrize("mode", ["tun", "tap"])
@pytest.mark.parametrize("version", [4, 6])
def test_tcp_is_read_and_written_in_large_pieces(pair, mode, version):
    pair.start("--mode", mode)
    transfer(pair.a, pair.b, pair.B if version == 4 else pair.B6, SIZE)
    assert packets_through(pair.a, "bloat0", "tx") < SEGMENTS / 2
    assert packets_through(pair.b, "bloat0", "rx") < SEGMENTS / 2
    assert pair.daemon_a.status()["sent"]["packets"] > SEGMENTS, "the link sees small segments"
    assert pair.b.counter("TcpInCsumErrors") == 0


@pytest.mark.parametrize("carrier", ["udp", "udp6", "dtls"])
def test_udp_sends_many_datagrams_at_once(pair, carrier):
    pair.start(carrier=carrier)
    transfer(pair.a, pair.b, pair.B, SIZE)
    assert {"udp-gso", "udp-gro"} <= set(pair.daemon_a.status()["offloads"])
    assert packets_through(pair.a, "eth0", "tx") < SEGMENTS / 2


@pytest.mark.parametrize("carrier", ["ethernet", "ipip", "udp", "dtls"])
def test_an_end_without_offloads_talks_with_one_that_has_them(pair, carrier):
    plain = pair.start_a("--no-offload", carrier=carrier)
    pair.start_b(carrier=carrier)
    await_ping(pair.a, pair.B)
    transfer(pair.a, pair.b, pair.B, SIZE)
    transfer(pair.b, pair.a, pair.A6, SIZE)
    assert plain.status()["offloads"] == []
    assert packets_through(pair.a, "bloat0", "tx") > SEGMENTS
    assert packets_through(pair.a, "bloat0", "rx") > SEGMENTS
    assert packets_through(pair.a, "eth0", "tx") > 2 * SEGMENTS


def test_the_plain_kernel_talks_with_the_fastest(pair):
    plain = pair.start_a(env={"BLOAT_KERNEL": "plain"})
    pair.start_b()
    assert plain.status()["vector_kernel"] == "plain"
    transfer(pair.a, pair.b, pair.B)
    transfer(pair.b, pair.a, pair.A)


def test_a_kernel_that_the_cpu_lacks_is_refused(pair):
    done = pair.a.run("env", "BLOAT_KERNEL=abacus", BLOATD, "--link", "eth0",
                      "--address", f"{pair.A}/24", check=False)
    assert done.returncode != 0 and "abacus" in done.stderr and "plain" in done.stderr


@pytest.mark.parametrize("carrier", ["udp", "dtls"])
def test_a_refused_segmented_send_falls_back_and_loses_nothing(pair, carrier):
    daemon = pair.start(carrier=carrier).daemon_a
    before = daemon.drops()
    # The kernel answers UDP_SEGMENT with EINVAL on a socket that sends no checksums.
    with daemon.udp_socket() as borrowed:
        borrowed.setsockopt(socket.SOL_SOCKET, SO_NO_CHECK, 1)
    UdpFlow(pair.a, pair.b, pair.B).check(1472, 20000)
    assert "udp-gso" not in daemon.status()["offloads"]
    assert daemon.drops() == before
    transfer(pair.a, pair.b, pair.B)


def test_a_link_without_offloads_carries_segmented_sends(pair):
    for host in (pair.a, pair.b):
        host.run("ethtool", "--offload", "eth0", "tx", "off", "sg", "off", "rx", "off")
    pair.start(carrier="udp")
    transfer(pair.a, pair.b, pair.B)


def test_a_tiny_mss_makes_more_segments_than_a_batch_holds(pair):
    pair.start()
    Stream(pair.a, pair.b, pair.B, 1_000_000, mss=88).finish()
    assert pair.daemon_b.status()["received"]["packets"] > 1_000_000 / 88
    assert "bad_offload" not in pair.daemon_a.drops()


def test_an_applications_segmented_udp_arrives_as_datagrams(pair):
    flow = UdpFlow(pair.start().a, pair.b, pair.B)
    flow.sender.setsockopt(socket.IPPROTO_UDP, UDP_SEGMENT, 1000)
    flow.send(payload := os.urandom(30_500))
    assert [flow.receive() for _ in range(31)] == [
        payload[start:start + 1000] for start in range(0, 30_500, 1000)]


def test_ecn_marks_survive_splitting_and_merging(pair):
    pair.a.sysctl("ipv4/tcp_ecn", 1)
    pair.start().a.nft("table ip congestion { chain out { type filter hook output priority 0; "
                       "ip ecn ect0 numgen inc mod 5 0 ip ecn set ce; }; }")
    transfer(pair.a, pair.b, pair.B, 1_000_000)
    assert pair.b.counter("IpExtInCEPkts") > 0 and pair.b.counter("IpExtInECT0Pkts") > 0
    assert pair.a.counter("TcpExtTCPDeliveredCE") > 0


def test_ip_fragments_amid_bulk_tcp_pass_unchanged(pair):
    pair.start()
    more = 0x2000
    # They claim to be TCP between the same hosts, as if they could be merged with the rest.
    fragments = [ipv4(pair.A, pair.B, socket.IPPROTO_TCP, os.urandom(1480), word)
                 for _ in range(10) for word in (more, more | 185, 370)]
    arrivals, sender = Capture(pair.b, "bloat0"), pair.a.socket(socket.AF_PACKET)
    stream = Stream(pair.a, pair.b, pair.B, SIZE, rate=10_000_000)
    for number, fragment in enumerate(fragments):
        wait_for(lambda: stream.received >= number * SIZE / len(fragments), "the stream to go on")
        sender.sendto(fragment, ("bloat0", IPV4_TYPE))
    stream.finish()
    arrivals.await_frame(fragments[-1].__eq__)
    assert [packet for packet in arrivals.frames() if packet[6] & 0x3F or packet[7]
            if packet[0] == 0x45] == fragments


def test_a_packet_too_large_to_carry_takes_no_other_with_it(pair):
    pair.start("--mode", "tap")
    # No MTU lets such a frame into the device, but a redirect from another does not ask.
    pair.a.ip("link set lo mtu 100000")
    on_arrival(pair.a, "lo", f"meta protocol {LOCAL_TYPE} fwd to bloat0")
    first, huge, last = (Frame.of(BROADCAST, SOME_MAC, LOCAL_TYPE, os.urandom(size))
                         for size in (50, 70_000, 50))
    arrivals, loopback = Capture(pair.b, "bloat0"), Capture(pair.a, "lo")
    with pair.daemon_a.paused():  # So that all three are in one batch.
        for frame in (first, huge, last):
            loopback.send(frame)
    arrivals.await_frame(last.__eq__)
    assert [frame for frame in arrivals.frames() if frame.source == SOME_MAC] == [first, last]
    assert pair.daemon_a.drops()["too_large"] == 1
