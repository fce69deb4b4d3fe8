"""Keyed links on paths that are slow, lossy, idle or contested."""

import signal
import time
from pathlib import Path

import pytest

from lab import Capture, Daemon, Pair, await_ping, ping, transfer, wait_for
from lab.keyed import is_data, start_listener, udp_payload
from lab.link import EmulatedPair, Impairments


def peer_of(daemon):
    return daemon.status()["peers"][0]


def without_ipv6(pair):
    """Otherwise the kernels would send router solicitations through the tunnel."""
    for host in (pair.a, pair.b):
        host.sysctl("ipv6/conf/default/disable_ipv6", 1)
    return pair


def start_caller(pair, *flags):
    return Daemon(pair.a, "--carrier", "udp", "--peer", pair.LINK_B,
                  "--key-file", pair.lab.folder / "lab.key", "--address", f"{pair.A}/24", *flags)


@pytest.mark.parametrize("round_trip_ms, loss_percent", [(3000, 20), (20, 20)])
def test_a_link_forms_on_a_poor_path_and_the_key_is_not_blamed(lab, round_trip_ms, loss_percent):
    pair = EmulatedPair(lab)
    ping(pair.a, pair.LINK_B)  # ARP gives up after 3 s.
    pair.link.impair(Impairments(delay_ms=round_trip_ms / 2, loss_percent=loss_percent))
    start_listener(pair)
    caller = start_caller(pair)
    sender, receiver = pair.a.socket(), pair.b.socket()
    receiver.bind((pair.B, 7000))
    receiver.settimeout(0.25)

    def gets_through():
        sender.sendto(b"through", (pair.B, 7000))
        try:
            return receiver.recv(100) == b"through"
        except TimeoutError:
            return False

    wait_for(gets_through, "a packet", timeout=60)
    for daemon in (caller, pair.daemon_b):
        assert "warning" not in daemon.log
        assert daemon.log.count("new session") == 1
        assert "handshake_failed" not in daemon.drops()


def test_two_sites_with_one_key_are_named(lab):
    hub, *sites = hosts = [lab.host(name) for name in ("hub", "east", "west")]
    lab.switch(hosts)
    for number, host in enumerate(hosts, 1):
        host.add_address("eth0", f"192.0.2.{number}/24")
    key = lab.key()
    config = lab.write("hub.conf", f"[peer.paris]\nkey-file = {key}\nallowed-ips = 198.51.100.2\n")
    daemon = Daemon(hub, "--carrier", "udp", "--address", "198.51.100.1/24", "--config", config)
    for site in sites:
        Daemon(site, "--carrier", "udp", "--peer", "192.0.2.1", "--key-file", key,
               "--address", "198.51.100.2/24", "--keepalive", 1)
    warning = daemon.await_log(r"warning: peer paris: two sites.*same key")[0]
    assert "192.0.2.2:" in warning and "192.0.2.3:" in warning


def test_an_idle_link_is_as_quiet_as_it_was_told_to_be(lab):
    """Three links share the long wait. In all but the first, both ends have an endpoint."""
    links = []
    for flags, expected in (([], 1), ([], 1), (["--keepalive", 0], 0)):
        pair = without_ipv6(Pair(lab))
        if not links:
            start_listener(pair)
        else:
            Daemon(pair.b, "--carrier", "udp", "--peer", pair.LINK_A, *flags,
                   "--key-file", lab.folder / "lab.key", "--address", f"{pair.B}/24")
        links.append((pair, start_caller(pair, *flags), expected))
    for pair, _, _ in links:
        await_ping(pair.a, pair.B)

    time.sleep(3)  # The daemons measure the round trip once more after traffic.
    captures = [(Capture(pair.a), Capture(pair.b)) for pair, _, _ in links]
    time.sleep(28)
    for (_, _, expected), ends in zip(links, captures):
        assert [sum(map(bool, map(udp_payload, end.frames()))) for end in ends] == [expected] * 2


@pytest.mark.parametrize("flags", [[], ["--keepalive", 0]], ids=["default", "silent"])
def test_one_packet_is_enough_to_find_a_listener_that_was_killed(lab, flags):
    pair = without_ipv6(Pair(lab))
    start_listener(pair, *flags)
    start_caller(pair, *flags)
    await_ping(pair.a, pair.B)
    pair.daemon_b.stop(signal.SIGKILL)
    listener = pair.daemon_b.again()
    pair.a.socket().sendto(b"anybody?", (pair.B, 9))
    wait_for(lambda: peer_of(listener)["session"] == "established", "a session", timeout=10)
    await_ping(pair.b, pair.A)


@pytest.mark.skipif(" aes " not in Path("/proc/cpuinfo").read_text(), reason="no AES instructions")
def test_two_daemons_end_up_with_aes_gcm_and_use_no_nonce_twice(lab):
    pair = Pair(lab, switched=True)
    captures = Capture(pair.a), Capture(pair.b)
    start_listener(pair)
    start_caller(pair)
    await_ping(pair.a, pair.B)
    for capture in captures:
        # Only AES-GCM's records repeat their epoch and number, as the explicit nonce.
        wait_for(lambda: any(record[3:11] == record[13:21] for record in
                             map(udp_payload, filter(is_data, capture.frames()))), "AES-GCM")
    transfer(pair.a, pair.b, pair.B, 300_000)
    for capture in captures:
        records = [udp_payload(frame) for frame in capture.frames() if is_data(frame)]
        assert len({record[3:11] for record in records}) == len(records)
        assert records[-1][3:11] == records[-1][13:21]
