"""A daemon of the first release against one of this build. scripts/test-release runs these."""

import json
import os
from functools import partial
from pathlib import Path

import pytest

from lab import BLOAT, CARRIERS, Daemon, Pair, UdpFlow, await_ping, ping, transfer, wait_for
from lab.faults import lose
from lab.pair import carrier_flags

RELEASE = Path(os.environ["BLOAT_RELEASE_BIN"]).resolve()
FRAMINGS = ("xml", "hessian", "json-b", "json-c")
MODES = ("tun", "tap")

# A daemon counts these while its peer is still starting, or when a busy machine overruns a queue.
INCIDENTAL = {"no_peer", "peer_not_ready", "device_overflow", "receive_overflow", "link_busy",
              "reassembly_timeout"}


def exchange(pair, size=1_000_000):
    """Small, fragmented and bulk traffic, each way."""
    await_ping(pair.a, pair.B)
    for source, target, address, address6 in ((pair.a, pair.b, pair.B, pair.B6),
                                              (pair.b, pair.a, pair.A, pair.A6)):
        ping(source, address, size=1472)
        UdpFlow(source, target, address6).check(0, 1400, 9000)
        transfer(source, target, address, size)


def check_no_drops(*daemons, but=frozenset()):
    for daemon in daemons:
        assert not set(daemon.drops()) - INCIDENTAL - but, daemon.drops()


@pytest.mark.parametrize("first", ["old", "new"])
@pytest.mark.parametrize("framing", FRAMINGS)
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("carrier", CARRIERS)
def test_they_talk(pair, carrier, mode, framing, first):
    flags = "--mode", mode, "--framing", framing
    builds = [{"programs": RELEASE}, {}][::1 if first == "old" else -1]
    pair.start_b(*flags, carrier=carrier, **builds[0])
    pair.start_a(*flags, carrier=carrier, **builds[1])
    exchange(pair)
    check_no_drops(pair.daemon_a, pair.daemon_b)


@pytest.mark.parametrize("mode", MODES)
def test_they_talk_strictly(pair, mode):
    pair.start_a("--mode", mode, "--strict")
    pair.start_b("--mode", mode, "--strict", programs=RELEASE)
    exchange(pair)
    check_no_drops(pair.daemon_a, pair.daemon_b)


@pytest.mark.parametrize("flags", ["--framing auto", "--repair", "--framing auto --repair"])
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("carrier", CARRIERS)
def test_newer_forms_are_not_sent_to_the_old_daemon(pair, carrier, mode, flags):
    new = pair.start_a("--mode", mode, *flags.split(), carrier=carrier)
    old = pair.start_b("--mode", mode, carrier=carrier, programs=RELEASE)
    exchange(pair, 8_000_000)
    check_no_drops(new, old)


@pytest.mark.parametrize("carrier", ["ethernet", "udp", "dtls"])
def test_loss_brings_the_old_daemon_no_parity(lab, carrier):
    pair = Pair(lab, switched=True)
    pair.start_a("--framing", "auto", "--repair", carrier=carrier)
    old = pair.start_b(carrier=carrier, programs=RELEASE)
    await_ping(pair.a, pair.B)
    lose(pair.switch, 1)
    transfer(pair.a, pair.b, pair.B)
    check_no_drops(old)


@pytest.mark.parametrize("carrier", ["ethernet", "udp", "dtls"])
def test_a_peer_that_goes_back_to_the_release_is_reached_again(pair, carrier):
    exchange(pair.start("--framing", "auto", "--repair", carrier=carrier), 8_000_000)
    pair.daemon_b.stop()
    pair.start_b(carrier=carrier, programs=RELEASE)
    await_ping(pair.b, pair.A)
    transfer(pair.a, pair.b, pair.B, 8_000_000)


@pytest.mark.parametrize("mode, old_one", [("tun", "spokes"), ("tap", "spokes"), ("tun", "hub")])
def test_spokes_reach_each_other_through_a_hub(lab, mode, old_one):
    """A new hub relays. An old one can only leave it to its kernel, and so only in TUN mode."""
    hub, *spokes = hosts = [lab.host(name) for name in ("hub", "east", "west")]
    lab.switch(hosts)
    config, daemons = "", []
    hub.add_address("eth0", "192.0.2.1/24")
    for number, spoke in enumerate(spokes, 2):
        key = lab.key(f"{spoke.name}.key")
        config += f"[peer.{spoke.name}]\nkey-file = {key}\nallowed-ips = 198.51.100.{number}\n"
        spoke.add_address("eth0", f"192.0.2.{number}/24")
        flags = ("--carrier", "udp", "--peer", "192.0.2.1", "--key-file", key, "--mode", mode,
                 "--address", f"198.51.100.{number}/24")
        daemons.append(Daemon(spoke, *flags, programs=RELEASE) if old_one == "spokes"
                       else Daemon(spoke, *flags, "--framing", "auto"))
    flags = ("--carrier", "udp", "--mode", mode, "--address", "198.51.100.1/24", "--config")
    if old_one == "hub":
        hub.forward()
        daemons.append(Daemon(hub, *flags, lab.write("hub.conf", config), programs=RELEASE))
    else:
        Daemon(hub, *flags, lab.write("hub.conf", "relay = yes\nframing = auto\n" + config))
    await_ping(spokes[0], "198.51.100.3")
    transfer(spokes[0], spokes[1], "198.51.100.3", 8_000_000)
    transfer(spokes[1], spokes[0], "198.51.100.2", 8_000_000)
    # The kernels' redirects and link-local packets are refused, as between two old daemons.
    check_no_drops(*daemons, but={"redirect", "source_not_allowed"})


@pytest.mark.parametrize("carrier", ["ipip", "udp", "dtls"])
def test_each_hears_the_others_keepalives_and_counts_them_as_nothing(pair, carrier):
    for host in (pair.a, pair.b):
        host.sysctl("ipv6/conf/default/disable_ipv6", 1)  # Or the kernel would talk too.
    daemons = [
        Daemon(pair.a, *carrier_flags(pair.lab, carrier, pair.LINK_B), "--keepalive", 1),
        Daemon(pair.b, *carrier_flags(pair.lab, carrier, pair.LINK_A), "--keepalive", 1,
               programs=RELEASE)]

    def is_in_touch(daemon):
        status = daemon.status()
        silences = [peer["last_heard_seconds"] for peer in status["peers"]]
        return status["uptime_seconds"] >= 4 and silences and silences[0] < 2

    for daemon in daemons:
        wait_for(partial(is_in_touch, daemon), "keepalives")
        assert daemon.status()["received"]["packets"] == 0
    check_no_drops(*daemons)


def test_each_tool_reads_the_other_daemons_status(pair):
    pair.start_a()
    pair.start_b(programs=RELEASE)
    for host, tool in ((pair.a, RELEASE / "bloat"), (pair.b, BLOAT)):
        assert "interface: bloat0" in host.run(tool, "status").stdout
        assert json.loads(host.run(tool, "status", "--json").stdout)["link"] == "eth0"
        assert "# TYPE bloat_" in host.run(tool, "status", "--prometheus").stdout
