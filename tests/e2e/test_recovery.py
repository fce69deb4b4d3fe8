"""Links, devices, peers and names come and go; the daemon carries on by itself."""

import collections
import signal
import time

import pytest

from lab import Daemon, Pair, Stream, UdpFlow, await_ping, ping, transfer, wait_for
from lab.faults import shape
from lab.sites import RoutedPair

KINDS = ("ethernet", "ipip", "udp", "dtls")


def assert_calm(daemon):
    """It neither spins nor chatters."""
    before = daemon.cpu_seconds()
    time.sleep(0.5)
    assert daemon.cpu_seconds() - before < 0.05
    assert len(daemon.log.splitlines()) < 20


def prod(host, address, count=20):
    with host.socket() as sender:
        for _ in range(count):
            sender.sendto(b"anybody?", (address, 9))


@pytest.mark.parametrize("carrier", KINDS)
def test_the_link_goes_down_and_up(pair, carrier):
    pair.start(carrier=carrier)
    stream = Stream(pair.a, pair.b, pair.B)
    stream.await_progress()
    pair.a.ip("link set eth0 down")
    prod(pair.a, pair.B)
    assert_calm(pair.daemon_a)
    assert pair.daemon_a.drops()
    pair.a.ip("link set eth0 up")
    stream.finish()
    await_ping(pair.b, pair.A)


@pytest.mark.parametrize("carrier", KINDS)
def test_the_link_is_deleted_and_created_again(lab, pair, carrier):
    pair.start(carrier=carrier)
    pair.a.ip("link delete eth0")
    prod(pair.a, pair.B)
    assert_calm(pair.daemon_a)
    lab.cable(pair.a, pair.b)
    pair.address_link()
    await_ping(pair.a, pair.B)
    transfer(pair.b, pair.a, pair.A, 500_000)


@pytest.mark.parametrize("speaker", ["changed", "other"])
def test_the_link_changes_its_mac(lab, speaker):
    pair = Pair(lab, switched=True).start()
    pair.a.ip("link set eth0 address 00:00:5e:00:53:42")
    await_ping(*((pair.a, pair.B) if speaker == "changed" else (pair.b, pair.A)))
    transfer(pair.a, pair.b, pair.B, 500_000)


def test_the_link_is_down_at_the_start(pair):
    pair.a.ip("link set eth0 down")
    pair.start_a()
    pair.start_b()
    assert_calm(pair.daemon_a)
    pair.a.ip("link set eth0 up")
    await_ping(pair.b, pair.A)


def test_the_device_is_deleted(pair):
    daemon = pair.start().daemon_a
    pair.a.ip("link delete bloat0")
    wait_for(lambda: not daemon.running or len(pair.a.ip_json("link show")) == 3, "a reaction")
    if daemon.running:
        await_ping(pair.a, pair.B)
    else:
        assert daemon.wait() == 1 and "bloat0" in daemon.log.splitlines()[-1]


def test_the_device_goes_down_and_up(pair):
    pair.start("--route", "203.0.113.0/24")
    pair.a.ip("link set bloat0 down")
    prod(pair.b, pair.A)
    assert_calm(pair.daemon_a)
    pair.a.ip("link set bloat0 up")
    await_ping(pair.a, pair.B)
    await_ping(pair.a, pair.B6)
    wait_for(lambda: pair.a.ip_json("route show 203.0.113.0/24"), "the route to come back")


@pytest.mark.parametrize("carrier", KINDS)
def test_the_peer_starts_late_and_restarts(pair, carrier):
    pair.start_a(carrier=carrier)
    prod(pair.a, pair.B)
    assert_calm(pair.daemon_a)
    pair.start_b(carrier=carrier)
    assert await_ping(pair.a, pair.B) < 5
    pair.daemon_b.stop(signal.SIGKILL)
    prod(pair.a, pair.B)
    pair.daemon_b.again()
    assert await_ping(pair.a, pair.B, size=1400) < 5


@pytest.mark.parametrize("carrier, flags", [
    ("ipip", []), ("udp", []), ("dtls", []), ("udp", ["--listen", f"{Pair.LINK_A}:3252"])])
def test_there_is_no_address_or_route_at_the_start(lab, carrier, flags):
    pair = RoutedPair(lab, link_addresses=False)
    daemon = pair.start_a(*flags, carrier=carrier)
    pair.start_b(carrier=carrier)
    prod(pair.a, pair.B)
    daemon.await_log(r"(?i)waiting|no route|unreachable")
    prod(pair.a, pair.B)
    assert_calm(daemon)
    assert max(collections.Counter(daemon.log.splitlines()).values()) == 1
    pair.address_link()
    await_ping(pair.a, pair.B)


def with_resolver(lab, address):
    """A wrapper that gives one program a name server of the lab's, and no other."""
    resolver = lab.write("resolv.conf", f"nameserver {address}\n")
    switch = lab.write("nsswitch.conf", "hosts: dns\n")
    return ["unshare", "--mount", "sh", "-ec",
            f'mount --bind {resolver} /etc/resolv.conf; mount --bind {switch} /etc/nsswitch.conf;'
            'exec "$@"', "sh"]


def serve_name(host, address):
    return host.start("dnsmasq", "--no-daemon", "--conf-file=/dev/null", "--no-resolv",
                      "--no-hosts", "--local=/example/", f"--host-record=b.example,{address}")


def test_a_name_resolves_late_and_then_moves(lab, pair):
    daemon = Daemon(pair.a, "--carrier", "udp", "--peer", "b.example:3252",
                    "--address", f"{pair.A}/24", wrapper=with_resolver(lab, pair.LINK_B))
    pair.start_b(carrier="udp")
    daemon.await_log(r"warning.*b\.example")
    assert_calm(daemon)
    server = serve_name(pair.b, pair.LINK_B)
    await_ping(pair.a, pair.B)
    assert sum("warning" in line and "b.example" in line for line in daemon.log.splitlines()) == 1

    server.close()
    pair.daemon_b.stop()
    pair.b.add_address("eth0", "192.0.2.3/24")
    pair.start_b("--listen", "192.0.2.3:3252", carrier="udp")
    serve_name(pair.b, "192.0.2.3")
    await_ping(pair.a, pair.B)


def test_a_silent_resolver_stalls_neither_packets_nor_the_exit(lab, pair):
    resolver = pair.b.socket()
    resolver.bind((pair.LINK_B, 53))
    config = lab.write("a.conf", f"[peer.b]\nendpoint = {pair.LINK_B}\nallowed-ips = {pair.B}\n"
                                 "[peer.c]\nendpoint = c.example\nallowed-ips = 198.51.100.3\n")
    pair.start_b(carrier="udp")
    daemon = Daemon(pair.a, "--carrier", "udp", "--config", config, "--address", f"{pair.A}/24",
                    env={"RES_OPTIONS": "timeout:30 attempts:5"},
                    wrapper=with_resolver(lab, pair.LINK_B))
    resolver.recv(512)
    await_ping(pair.a, pair.B, timeout=15)
    daemon.signal(signal.SIGTERM)
    assert daemon.wait(15) == 0


@pytest.mark.parametrize("carrier", ["ipip", "udp", "dtls"])
def test_a_route_sends_the_gateways_own_packets_into_the_tunnel(pair, carrier):
    daemon = pair.start(carrier=carrier).daemon_a
    pair.a.ip(f"route add {pair.LINK_B}/32 dev bloat0")
    prod(pair.a, pair.B)
    daemon.await_drops("routing_loop")
    assert_calm(daemon)
    assert daemon.status()["sent"]["packets"] < 100
    assert sum("route" in line and pair.LINK_B in line for line in daemon.log.splitlines()) == 1
    pair.a.ip(f"route delete {pair.LINK_B}/32")
    await_ping(pair.a, pair.B)


@pytest.mark.parametrize("carrier", KINDS)
@pytest.mark.parametrize("queue", ["10ms", "3000s"], ids=["ENOBUFS", "EAGAIN"])
def test_the_link_is_slower_than_the_sender(pair, carrier, queue):
    """A short queue refuses packets; an endless one keeps them until the socket is full."""
    daemon = pair.start(carrier=carrier).daemon_a
    shape(pair.a, "eth0", "1mbit", queue)
    flow, before = UdpFlow(pair.a, pair.b, pair.B), daemon.memory()

    def overrun():
        for _ in range(2000):
            flow.send(bytes(1400))
        return daemon.drops().get("link_busy", 0) > 2000

    wait_for(overrun, "drops for a busy link")
    assert daemon.memory() - before < 16 << 20
    assert_calm(daemon)
    assert daemon.stop() == 0


def test_tcp_adapts_to_a_slow_link(pair):
    pair.start()
    shape(pair.a, "eth0", "100mbit")
    transfer(pair.a, pair.b, pair.B, 2_000_000)
    ping(pair.a, pair.B)
