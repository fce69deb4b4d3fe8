"""`bloat status` and --metrics."""

import json
import re
import socket
import subprocess
from contextlib import suppress

import pytest

from lab import BLOAT, BLOATD, Daemon, UdpFlow, ping
from lab.users import NOBODY, as_user, needs_other_users, public_copy

METRICS = ("127.0.0.1", 9325)
METRICS_FLAGS = ("--metrics", "127.0.0.1:9325")


def connect(host, family, address):
    client = host.socket(family, socket.SOCK_STREAM)
    client.connect(address)
    return client


def status_socket(host):
    return "\0" + re.search(r"@(bloat/\S+)", host.run("cat", "/proc/net/unix").stdout)[1]


def request(host, text):
    with connect(host, socket.AF_INET, METRICS) as client:
        client.sendall(text)
        return client.makefile().read()


def test_each_namespace_has_its_own_status(pair):
    pair.start(carrier="dtls")
    for host, own, other in ((pair.a, pair.A, pair.LINK_B), (pair.b, pair.B, pair.LINK_A)):
        lines = [line.strip() for line in host.run(BLOAT, "status").stdout.splitlines()]
        assert [line for line in lines if line.startswith("interface")] == ["interface: bloat0"]
        assert any(line.startswith(f"addresses: {own}/24") for line in lines)
        assert f"endpoint: {other}:3252" in lines
        assert "session: established" in lines


def test_the_counters_are_true(pair):
    for host in (pair.a, pair.b):
        host.sysctl("ipv6/conf/default/disable_ipv6", 1)  # Or the kernel would talk too.
    sender = Daemon(pair.a, "--carrier", "udp", "--peer", pair.LINK_B, "--address", f"{pair.A}/24")
    receiver = Daemon(pair.b, "--carrier", "udp", "--peer", pair.LINK_A,
                      "--address", f"{pair.B}/24")
    UdpFlow(pair.a, pair.b, pair.B).check(100, 1000, 1400)

    sent, status = sender.status()["sent"], receiver.status()
    assert (sent["packets"], sent["octets"]) == (3, 2500 + 3 * 28)
    assert sent["datagrams"] > 3 and sent["wire_octets"] > 2 * sent["octets"]
    assert status["received"] == status["peers"][0]["received"] == sent
    assert status["peers"][0]["last_heard_seconds"] <= status["uptime_seconds"] + 1


def test_several_daemons_and_none(pair):
    absent = pair.a.run(BLOAT, "status", check=False)
    assert (absent.returncode, absent.stdout) == (1, "")
    assert "no bloatd is running" in absent.stderr

    pair.start_a()
    pair.start_a("--interface", "lab1", carrier="udp")
    lines = pair.a.run(BLOAT, "status", "--json").stdout.splitlines()
    assert [json.loads(line)["interface"] for line in lines] == ["bloat0", "lab1"]
    assert pair.daemon_a.status()["carrier"] == "udp"
    assert "try: bloat0 lab1" in pair.a.run(BLOAT, "status", "lab2", check=False).stderr


def test_promtool_accepts_the_metrics(pair):
    pair.start(*METRICS_FLAGS, carrier="dtls")
    Daemon(pair.a, "--link", "eth0", "--interface", 'a"b\\c')
    served = request(pair.a, b"GET /metrics HTTP/1.0\r\n\r\n").split("\n\n", 1)[1]
    for metrics in (served, pair.a.run(BLOAT, "status", "--prometheus").stdout):
        assert 'bloat_peer_session_established{interface="bloat0",peer="default"} 1\n' in metrics
        subprocess.run(["promtool", "check", "metrics"], input=metrics, text=True, check=True)


def test_the_metrics_port_serves_nothing_else(pair):
    pair.start_a(*METRICS_FLAGS)
    for text, status in ((b"GET /status.json HTTP/1.0\r\n\r\n", " 404 "),
                         (b"POST /metrics HTTP/1.0\r\n\r\n", " 405 "),
                         (b"HEAD /metrics HTTP/1.0\r\n\r\n", " 200 ")):
        assert status in request(pair.a, text).splitlines()[0]


def test_metrics_are_off_by_default(pair):
    pair.start_a()
    assert pair.a.run("ss", "-Hltn").stdout == ""


def test_a_metrics_port_in_use_is_explained(pair):
    pair.start_a(*METRICS_FLAGS)
    second = pair.a.run(BLOATD, "--link", "eth0", "--interface", "lab1", *METRICS_FLAGS,
                        check=False)
    assert second.returncode == 1
    assert "cannot serve metrics on 127.0.0.1:9325: Address already in use" in second.stderr


def test_stuck_clients_stall_neither_packets_nor_status_nor_the_end(pair):
    pair.start(*METRICS_FLAGS)
    for family, address, count in ((socket.AF_INET, METRICS, 40),
                                   (socket.AF_UNIX, status_socket(pair.a), 9)):
        for number in range(count):
            with suppress(ConnectionError):
                connect(pair.a, family, address).sendall(
                    (b"", b"GET /metr", b"GET /metrics HTTP/1.1\r\nHost: a\r\n\r\n")[number % 3])
    ping(pair.a, pair.B, count=20)
    assert pair.daemon_a.status()["sent"]["packets"] >= 20
    assert pair.daemon_a.stop() == 0


@needs_other_users
def test_only_root_and_the_daemons_user_may_ask(lab, pair):
    bloat = public_copy(lab, BLOAT)
    pair.start_a("--user", "nobody")
    assert "interface: bloat0" in pair.a.run(bloat, "status").stdout
    assert "interface: bloat0" in pair.a.run(*as_user(NOBODY), bloat, "status").stdout
    refused = pair.a.run(*as_user(NOBODY - 1), bloat, "status", check=False)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "only root and its own user" in refused.stderr
