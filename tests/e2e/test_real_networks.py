"""Links as real networks make them: several addresses, zones, tags, slow peers and routers."""

import json
import os
import signal
import socket
import struct
import threading

import pytest

from lab import Capture, Daemon, Frame, Pair, UdpFlow, await_ping, ping, transfer, wait_for
from lab.injector import Injector
from lab.packets import IPV4_TYPE, SOME_MAC, XML_TYPE, ipv4

STATEFUL_FIREWALL = """table inet firewall { chain in {
    type filter hook input priority 0; iifname eth0 meta l4proto udp ct state new drop; }; }"""


@pytest.mark.parametrize("called", ["192.0.2.2", "192.0.2.22", "[2001:db8:2::2]", "[2001:db8:2::22]"])
@pytest.mark.parametrize("keyed", [False, True], ids=["clear", "keyed"])
def test_a_listener_answers_from_the_address_that_was_called(lab, pair, called, keyed):
    pair.b.add_address("eth0", "192.0.2.22/24", "2001:db8:2::22/64")
    pair.a.nft(STATEFUL_FIREWALL)
    key = ["--key-file", lab.key()] if keyed else []
    caller = ["--peer", pair.LINK_A6 if ":" in called else pair.LINK_A]
    Daemon(pair.b, "--carrier", "udp", "--address", f"{pair.B}/24", *(key or caller))
    Daemon(pair.a, "--carrier", "udp", "--address", f"{pair.A}/24", "--peer", f"{called}:3252", *key)
    await_ping(pair.a, pair.B)
    transfer(pair.b, pair.a, pair.A)


def test_the_source_of_answers_may_vanish(lab, pair):
    pair.b.add_address("eth0", "192.0.2.22/24")
    key = lab.key()
    Daemon(pair.b, "--carrier", "udp", "--address", f"{pair.B}/24", "--key-file", key)
    Daemon(pair.a, "--carrier", "udp", "--address", f"{pair.A}/24", "--key-file", key,
           "--peer", "192.0.2.22")
    await_ping(pair.a, pair.B)
    pair.b.ip("address del 192.0.2.22/24 dev eth0")
    await_ping(pair.b, pair.A)


def test_link_local_peers_keep_their_zone(lab):
    pair, decoy = Pair(lab, link_addresses=False), lab.host("decoy")
    for number, host in enumerate((pair.a, pair.b), 1):
        lab.cable(host, decoy, "eth1", f"to_{host.name}")
        host.add_address("eth0", f"fe80::{number}/64")
        host.ip("route add fe80::/64 dev eth1 metric 1")
    flags = ["--carrier", "udp", "--key-file", lab.key()]
    listener = Daemon(pair.b, *flags, "--address", f"{pair.B}/24")
    Daemon(pair.a, *flags, "--address", f"{pair.A}/24", "--peer", "[fe80::2%eth0]:3252")
    await_ping(pair.a, pair.B)
    assert listener.status()["peers"][0]["endpoint"].endswith("%eth0]:3252")


def test_a_priority_tag_passes_and_other_vlans_stay_out(pair):
    pair.start()
    injector, cable = Injector(pair), Capture(pair.a)
    for text, tag in ((b"vlan 5", 5), (b"priority", 0xA000), (b"vlan 256", 256), (b"bare tag", 0)):
        cable.send(Frame.of(pair.b.mac(), SOME_MAC, 0x8100,
                            struct.pack("!HH", tag, XML_TYPE) + injector.datagram(text)))
    assert [injector.flow.receive() for _ in range(2)] == [b"priority", b"bare tag"]
    assert not injector.flow.drain()


@pytest.mark.parametrize("carrier", ["udp", "ipip"])
@pytest.mark.parametrize("queue", ["latency 50ms", "limit 100mb"])
def test_a_slow_peer_holds_up_no_other(lab, carrier, queue):
    hub, slow, fast = (lab.host(name) for name in ("hub", "slow", "fast"))
    sections = ""
    for number, host in ((2, slow), (3, fast)):
        lab.cable(hub, host, host.name, "eth0")
        hub.add_address(host.name, f"192.0.2.{16 * number + 1}/28")
        host.add_address("eth0", f"192.0.2.{16 * number + 2}/28")
        Daemon(host, "--carrier", carrier, "--peer", f"192.0.2.{16 * number + 1}",
               "--address", f"198.51.100.{number}/24")
        sections += (f"[peer.{host.name}]\nendpoint = 192.0.2.{16 * number + 2}\n"
                     f"allowed-ips = 198.51.100.{number}\n")
    daemon = Daemon(hub, "--carrier", carrier, "--address", "198.51.100.1/24",
                    "--config", lab.write("hub.conf", sections))
    for number in (2, 3):
        await_ping(hub, f"198.51.100.{number}")
    hub.run("tc", "qdisc", "add", "dev", "slow", "root", "tbf", "rate", "1mbit", "burst", "16k",
            *queue.split())

    flow, done = UdpFlow(hub, slow, "198.51.100.2"), threading.Event()

    def overload():
        for _ in range(30_000):
            if done.wait(0.001):
                return
            flow.send(bytes(1400))

    sender = threading.Thread(target=overload)
    sender.start()
    try:
        # tbf drops part of a large segmented send without telling the daemon.
        wait_for(lambda: "link_busy" in daemon.drops() or json.loads(hub.run(
            "tc", "-s", "-j", "qdisc", "show", "dev", "slow").stdout)[0]["drops"], "a full link")
        ping(hub, "198.51.100.3", count=300, size=1400)
    finally:
        done.set()
        sender.join()


def test_a_route_decides_the_neighbour_whoever_else_has_the_network(lab):
    a, b, c = hosts = [lab.host(name) for name in "abc"]
    lab.switch(hosts)
    for number, host in enumerate(hosts, 1):
        Daemon(host, "--link", "eth0", "--address", f"198.51.100.{number}/24",
               *(["--route", "203.0.113.0/24 via 198.51.100.2"] if host is a else []))
    for host in (b, c):
        host.add_address("lo", "203.0.113.5/32")
    UdpFlow(c, a, "198.51.100.1", "203.0.113.5").check(10)

    right, wrong = UdpFlow(a, b, "203.0.113.5"), c.socket()
    port = right.receiver.getsockname()[1]
    wrong.bind(("203.0.113.5", port))
    right.check(10, 20, 30)
    ping(a, "198.51.100.3")
    wrong.setblocking(False)
    with pytest.raises(BlockingIOError):
        wrong.recv(100)


def test_datagrams_are_sized_for_the_route_that_they_take(pair):
    pair.a.ip("route add 192.0.2.0/24 dev eth0 mtu 1000 table 7",
              "rule add ipproto udp sport 3252 lookup 7")
    pair.start(carrier="udp")
    assert pair.daemon_a.status()["max_datagram"] == 1000 - 28
    ping(pair.a, pair.B, size=1400)


@pytest.mark.parametrize("version", ["v2", "v3"])
def test_ospf_forms_neighbours_between_peer_sections(lab, pair, version):
    controls = []
    for number, host in enumerate((pair.a, pair.b), 1):
        other = 3 - number
        Daemon(host, "--carrier", "udp", "--address", f"198.51.100.{number}/24", "--config",
               lab.write(f"{number}.conf", f"[peer.other]\nendpoint = 192.0.2.{other}\n"
                                           f"allowed-ips = 198.51.100.{other}\n"))
        controls.append((host, host.path("ctl")))
        host.start("bird", "-f", "-s", controls[-1][1], "-c", lab.write(f"bird{number}.conf", f"""
            router id 198.51.100.{number}; protocol device {{}}
            protocol ospf {version} {{ area 0 {{
                interface "bloat0" {{ type ptp; hello 1; retransmit 2; }}; }}; }}"""))
    for host, control in controls:
        wait_for(lambda: "Full" in host.run("birdc", "-s", control, "show ospf neighbors",
                                            check=False).stdout, "an adjacency")


def test_a_bad_udp_checksum_is_no_overflow(pair):
    pair.start(carrier="udp")
    cable = Capture(pair.a)
    for size in (20, 1000):
        datagram = struct.pack("!HHHH", 3252, 3252, 8 + size, 0x1234) + bytes(size)
        cable.send(Frame.of(pair.b.mac(), pair.a.mac(), IPV4_TYPE,
                            ipv4(pair.LINK_A, pair.LINK_B, socket.IPPROTO_UDP, datagram)))
    pair.daemon_b.await_drops("bad_udp_checksum")
    assert "receive_overflow" not in pair.daemon_b.drops()


def test_a_failed_send_is_traced_as_outbound(lab, pair):
    trace = lab.folder / "trace.jsonl"
    daemon = pair.start_a("--trace", trace, carrier="udp")
    pair.a.nft("table inet f { chain out { type filter hook output priority 0; "
               "udp dport 3252 drop; }; }")
    pair.a.socket().sendto(b"x", (pair.B, 9))
    daemon.await_drops("send_failed")
    daemon.stop()
    failed = [json.loads(line) for line in trace.read_text().splitlines() if "send_failed" in line]
    assert failed and {record["direction"] for record in failed} == {"out"}


def test_closing_a_stalled_trace_holds_up_no_packet(lab, pair):
    stalled = lab.folder / "stalled.xml"
    os.mkfifo(stalled)
    reader = os.open(stalled, os.O_RDONLY | os.O_NONBLOCK)
    lab.callback(os.close, reader)
    config = lab.write("a.conf", f"trace = {stalled}\n")
    daemon = pair.start_a("--config", config)
    pair.start_b()
    await_ping(pair.a, pair.B)
    ping(pair.a, pair.B, count=200, size=1400)  # Far more than a pipe holds.

    config.write_text("")
    daemon.signal(signal.SIGHUP)
    daemon.await_log("reloaded")
    ping(pair.a, pair.B)
    # The trace is still being completed, so the packet thread has not waited for it.
    lost_or_written = sum(daemon.status()["trace"].values())
    os.set_blocking(reader, True)
    text = b"".join(iter(lambda: os.read(reader, 1 << 20), b""))
    assert text.rstrip().endswith(b"</trace>")
    wait_for(lambda: daemon.status()["trace"]["records"] >= 400 > lost_or_written, "the last records")


def test_a_trace_may_not_replace_the_configuration_or_a_key(lab, pair):
    key, config = lab.key(), lab.write("a.conf", "carrier = udp\nkey-file = lab.key\n")
    for victim in (key, config):
        refusal = Daemon(pair.a, "--config", config, "--trace", victim, ready=False)
        assert refusal.wait() == 2 and "would overwrite" in refusal.log
