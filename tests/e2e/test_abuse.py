"""Bad links and floods: nothing arrives altered, memory stays bounded, honest traffic goes on."""

import itertools
import random
import socket
import threading
from contextlib import contextmanager, suppress

import pytest

from lab import Capture, Frame, Pair, Pinger, UdpFlow, ping, transfer
from lab.faults import by_chance, lose, on_arrival
from lab.packets import SO_NO_CHECK, XML_TYPE, encode, udp

FRAGMENT_IDS = 1 << 16


@contextmanager
def in_background(step):
    """Calls `step` over and over in another thread."""
    enough = threading.Event()

    def repeat():
        while not enough.is_set():
            step()

    thread = threading.Thread(target=repeat)
    thread.start()
    try:
        yield
        assert thread.is_alive()
    finally:
        enough.set()
        thread.join()


@contextmanager
def mangled(pair, percent):
    """Of the frames from a to b, this share each is lost, duplicated, and delayed past others."""
    switch = pair.switch
    pair.lab.cable(switch, switch, "detour", "waiting")
    on_arrival(switch, "port0", f"{by_chance(percent)} drop")
    on_arrival(switch, "port0", f"{by_chance(percent)} dup to port1")
    on_arrival(switch, "port0", f"{by_chance(percent)} fwd to detour")
    waiting, onward = (switch.socket(socket.AF_PACKET, socket.SOCK_RAW) for _ in range(2))
    waiting.bind(("waiting", XML_TYPE))
    waiting.settimeout(0.05)
    onward.bind(("port1", 0))
    held, chance = [], random.Random(3252)

    def release_one():
        with suppress(TimeoutError):
            held.append(waiting.recv(2048))
        if len(held) > 3:
            onward.send(held.pop(chance.randrange(len(held))))

    with in_background(release_one):
        yield


def numbered_burst(flow, total, size):
    """Sends as fast as the tunnel takes it. Returns the serial numbers, as they arrived.

    Every word of a datagram is its serial number, so any splice of two shows.
    """
    arrived, words = [], size // 8
    flow.receiver.settimeout(0.05)
    for first in range(0, total, 128):
        for serial in range(first, first + 128):
            flow.send(serial.to_bytes(8, "big") * words)
        with suppress(TimeoutError):
            while not arrived or arrived[-1] < first - 128:
                payload = flow.receive()
                assert payload == payload[:8] * words
                arrived.append(int.from_bytes(payload[:8], "big"))
    return arrived


@pytest.mark.parametrize("percent, checksums", [(0.1, False), (1, True), (10, False)])
def test_a_bad_link_never_alters_or_splices_a_packet(lab, percent, checksums):
    pair = Pair(lab, switched=True).start()
    flow, total = UdpFlow(pair.a, pair.b, pair.B), 4 * FRAGMENT_IDS
    flow.sender.setsockopt(socket.SOL_SOCKET, SO_NO_CHECK, not checksums)
    # Answers keep the ends from flooding, as they would in any real exchange.
    with mangled(pair, percent), Pinger(pair.b, pair.A) as pinger:
        with in_background(lambda: pinger.echo(timeout=0.1) and threading.Event().wait(0.1)):
            arrived = numbered_burst(flow, total, 600)

    sent, drops = pair.daemon_a.status()["sent"], pair.daemon_b.drops()
    assert sent["datagrams"] - sent["packets"] > 3 * FRAGMENT_IDS, "the ids have wrapped"
    assert total / 2 < len(set(arrived)) < total
    assert arrived != sorted(arrived) and drops["duplicate_fragment"]
    # A splice that only a checksum stopped would have got through without one.
    assert not {"bad_checksum", "bad_length", "malformed"} & set(drops)
    assert pair.b.counter("UdpInCsumErrors") == 0


@pytest.mark.parametrize("carrier, flags", [
    ("ethernet", []), ("ethernet", ["--framing", "hessian"]), ("dtls", [])])
def test_tcp_survives_loss(lab, carrier, flags):
    pair = Pair(lab, switched=True)
    lose(pair.switch, 1)
    pair.start(*flags, carrier=carrier)
    transfer(pair.a, pair.b, pair.B, 3_000_000)
    assert pair.a.counter("TcpRetransSegs") > 0


def datagrams_to_b(host, sources, size):
    return encode(host, [udp(source, Pair.B, 9, bytes(size)) for source in sources])


def first_fragments(host):
    datagrams = datagrams_to_b(host, ["203.0.113.1"] * 2000, 1400)
    return [datagram for datagram in datagrams if b'<offset value="0"/>' in datagram]


def new_sources(host):
    """IPv4 has too few addresses for documentation; the senders' MACs vary as well."""
    packets = [b"\x60\0\0\0\0\0\x3b\x40"
               + socket.inet_pton(socket.AF_INET6, f"2001:db8:bad::{n >> 16:x}:{n & 0xFFFF:x}")
               + socket.inet_pton(socket.AF_INET6, Pair.B6) for n in range(70_000)]
    return encode(host, packets)


def garbage(host):
    [good], chance = datagrams_to_b(host, ["203.0.113.1"], 100), random.Random(3252)
    return [good[:chance.randrange(len(good))] + chance.randbytes(300) for _ in range(2000)]


def other_spellings(host):
    [good] = datagrams_to_b(host, ["203.0.113.1"], 100)
    return [good.replace(b"<header", b"<!-- %d --><header" % number) for number in range(2000)]


@pytest.mark.parametrize("make, reasons", [
    (first_fragments, {"reassembly_full", "reassembly_timeout"}), (new_sources, set()),
    (garbage, {"not_bloat", "malformed"}), (other_spellings, {"over_budget"})])
def test_a_flood_neither_grows_memory_nor_silences_an_honest_peer(lab, make, reasons):
    pair, flooder = Pair(lab, switched=True).start(), lab.host("flooder")
    lab.cable(pair.switch, flooder, "port2")
    pair.switch.ip("link set port2 master br0", "link set port2 type bridge_slave learning off")
    ping(pair.a, pair.B, size=1400)
    cable, target, daemon = Capture(flooder), pair.b.mac(), pair.daemon_b
    frames = [Frame.of(target, f"02{number:010x}", XML_TYPE, datagram) for number, datagram in
              zip(range(150_000), itertools.cycle(make(flooder)))]

    before = daemon.memory()
    with Pinger(pair.a, pair.B) as pinger:
        for first in range(0, len(frames), 500):
            for frame in frames[first:first + 500]:
                cable.send(frame)
            assert pinger.echo(1400), f"no answer after {first} frames"
    assert daemon.memory("VmHWM") - before < 24 << 20
    assert not reasons or reasons & set(daemon.drops())
    transfer(pair.a, pair.b, pair.B, 500_000)
