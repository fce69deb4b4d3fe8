"""A hub that passes packets from peer to peer: `relay = yes`."""

import json
import re
import socket
import struct
import time

import pytest

from lab import BLOAT, Capture, Daemon, Frame, await_ping, ping, transfer, wait_for
from lab.packets import BROADCAST, LOCAL_TYPE, SOME_MAC, is_ipv4, udp
from lab.star import Star

OTHER_MAC = "00:00:5e:00:53:02"


def frame(destination, source, text, vlan=None):
    body = text.encode().ljust(50)
    if vlan is None:
        return Frame.of(destination, source, LOCAL_TYPE, body)
    return Frame.of(destination, source, 0x8100, struct.pack("!HH", vlan, LOCAL_TYPE) + body)


def is_tcp(seen):
    return is_ipv4(seen, socket.IPPROTO_TCP)


def settle(sender, *receivers, vlan=None):
    """Returns once all that `sender` has sent so far has got to where it is going."""
    marker = frame(BROADCAST, "00:00:5e:00:53:ff", str(time.monotonic()), vlan)
    sender.send(marker)
    for receiver in receivers:
        receiver.await_frame(lambda seen: seen == marker)


@pytest.fixture(name="switch")
def switch_fixture(lab):
    """Taps on the devices of a hub and of three sites, one of them behind NAT."""
    star = Star(lab, "tap")
    hosts = [star.hub, star.site("a"), star.site("b"), star.add(star.internet.nat().host("c"))]
    star.start()
    return star, [Capture(host, "bloat0") for host in hosts]


def test_sites_that_know_only_the_hub_are_one_lan(switch):
    star, (hub, a, b, c) = switch
    flood = frame(BROADCAST, SOME_MAC, "hello")
    a.send(flood)
    settle(a, hub, b, c)
    assert [tap.frames().count(flood) for tap in (hub, a, b, c)] == [1, 0, 1, 1]

    answer = frame(SOME_MAC, OTHER_MAC, "answer")
    c.send(answer)
    settle(c, hub, a, b)
    assert [tap.frames().count(answer) for tap in (hub, a, b, c)] == [0, 1, 0, 0]

    first, _, last = star.sections
    transfer(first, last, star.address(last))
    c.await_frame(is_tcp)
    assert not any(map(is_tcp, hub.frames() + b.frames()))


def test_stations_are_learned_for_each_vlan_and_may_move(switch):
    star, (hub, a, b, c) = switch
    for tap, vlan in ((a, 10), (b, 20)):
        tap.send(frame(BROADCAST, SOME_MAC, "here", vlan))
        settle(tap, c)

    def receivers(vlan):
        sent = frame(SOME_MAC, OTHER_MAC, str(time.monotonic()), vlan)
        c.send(sent)
        settle(c, hub, a, b)
        return [tap for tap in (hub, a, b) if sent in tap.frames()]

    assert (receivers(10), receivers(20), receivers(30)) == ([a], [b], [hub, a, b])
    listed = json.loads(star.hub.run(BLOAT, "status", "--stations", "--json").stdout)["stations"]
    assert {(each["peer"], each["vlan"]) for each in listed if each["mac"] == SOME_MAC} == {
        ("a", 10), ("b", 20)}
    assert re.search(rf"{SOME_MAC} .*VLAN 20", star.hub.run(BLOAT, "status", "--stations").stdout)

    b.send(frame(BROADCAST, SOME_MAC, "here", 10))
    settle(b, c)
    assert receivers(10) == [b]
    assert "loop" not in star.daemons[star.hub].log


def test_a_peer_keeps_to_its_vlans(lab):
    star = Star(lab, "tap")
    hosts = star.site("free"), star.site("bound", "vlans = 10, 20 - 29, untagged")
    star.start()
    free, bound = (Capture(host, "bloat0") for host in hosts)
    for sender, receiver in ((free, bound), (bound, free)):
        sent = {vlan: frame(BROADCAST, SOME_MAC, str(time.monotonic()), vlan)
                for vlan in (10, 11, 20, 29, 30)}
        # A tag with only a priority must not hide the VLAN behind it.
        sent["hidden"] = Frame(sent[11][:12] + b"\x81\x00\xa0\x00" + sent[11][12:])
        for each in sent.values():
            sender.send(each)
        settle(sender, receiver)
        assert [vlan for vlan, each in sent.items() if each in receiver.frames()] == [10, 20, 29]
    assert star.daemons[star.hub].drops()["vlan_not_allowed"] == 3


def test_a_lease_crosses_the_hub(lab):
    star = Star(lab, "tap")
    server, client = star.site("server"), star.site("client")
    star.start()
    server.start("dnsmasq", "--no-daemon", "--conf-file=/dev/null", "--port=0", "--no-ping",
                 "--leasefile-ro", "--interface=bloat0",
                 "--dhcp-range=198.51.100.77,198.51.100.77").await_log("IP range")
    done = client.run("busybox", "udhcpc", "-i", "bloat0", "-fnq", "-T", 1, "-t", 20, "-s", "/bin/true")
    assert "lease of 198.51.100.77" in done.stdout + done.stderr


def looped_sites(lab, bridge_options):
    """Two sites that also share a cable, and a third that does not."""
    star = Star(lab, "tap")
    bridged, third = (star.site("a"), star.site("b")), star.site("c")
    for host in bridged:
        host.ip(f"link add br0 up type bridge {bridge_options}")
        star.start_site(host, ["--bridge", "br0", "--address", f"{star.address(host)}/24"])
    star.start()
    lab.cable(*bridged, "side", "side")
    for host in bridged:
        host.ip("link set side master br0")
    return star, bridged, third


def test_a_loop_is_named_once_and_the_hub_stays_reachable(lab):
    star, _, third = looped_sites(lab, "")
    hub, tap = star.daemons[star.hub], Capture(third, "bloat0")
    for number in range(20):
        tap.send(frame(BROADCAST, SOME_MAC, str(number)))
    hub.await_log("a loop between peer (a and peer b|b and peer a)")
    await_ping(third, star.address(star.hub))
    ping(third, star.address(star.hub), count=50)
    before = star.relayed()
    time.sleep(1)
    assert star.relayed() - before < 100, "the storm has died down"
    assert hub.log.count("a loop") == 1 and hub.drops()["looped"] > 0


def test_a_loop_between_two_hubs_is_named(lab):
    """The device of each hub and a spoke of the other hub share a bridge."""
    star = Star(lab, "tap")
    other = star.internet.host("other")
    for host in (star.hub, other):
        host.ip("link add br0 up type bridge")
    flags = "--carrier", "udp", "--mode", "tap", "--bridge", "br0", "--key-file", lab.key()
    daemons = []
    for host, far in ((star.hub, other), (other, star.hub)):
        daemons.append(Daemon(host, *flags, "--relay"))
        Daemon(host, *flags, "--interface", "bloat1", "--listen", ":3253",
               "--peer", star.internet.addresses[far])
    tap = Capture(other, "br0")

    def is_named():
        tap.send(frame(BROADCAST, SOME_MAC, str(time.monotonic())))
        return any("a loop between" in daemon.log for daemon in daemons)

    wait_for(is_named, "the loop to be named")


def test_floods_are_bounded_in_rate(switch):
    star, (_, a, _, _) = switch
    hub, lldp = star.daemons[star.hub], "01:80:c2:00:00:0e"

    def is_limited():
        for _ in range(100):
            a.send(frame(lldp, SOME_MAC, "again"))
        return "flood_limit" in hub.drops()

    wait_for(is_limited, "the limit")
    ping(next(iter(star.sections)), star.address(star.hub))


def test_stp_blocks_a_loop_across_the_hub(lab):
    star, bridged, third = looped_sites(lab, "stp_state 1 forward_delay 200 hello_time 100")

    def states():
        return sorted(port["state"] for host in bridged
                      for port in json.loads(host.run("bridge", "-json", "link").stdout))

    wait_for(lambda: states() == ["blocking"] + 3 * ["forwarding"], "one port to block")
    for host in bridged:
        await_ping(third, star.address(host))
    assert "looped" not in star.daemons[star.hub].drops()


def test_a_router_relays_without_a_sysctl_and_lowers_the_ttl(lab):
    star = Star(lab)
    a = star.site("a")
    b = star.site("b", "allowed-ips = 198.51.100.0/24")  # It holds the hub's own address too.
    star.start()
    assert "ttl=63" in a.run("ping", "-c1", star.address(b)).stdout
    assert "ttl=64" in a.run("ping", "-c1", star.address(star.hub)).stdout
    expired = a.run("ping", "-c1", "-t1", star.address(b), check=False).stdout
    assert "From 198.51.100.1 icmp_seq=1 Time to live exceeded" in expired
    transfer(a, b, star.address(b))
    assert star.hub.link_counters("bloat0")["rx"]["packets"] < 20


def test_a_hub_without_relay_passes_nothing_on(lab):
    star = Star(lab, "tap")
    hosts = star.hub, star.site("a"), star.site("b")
    config = lab.folder / star.write_hub()
    config.write_text(config.read_text().replace("relay = yes", ""))
    Daemon(star.hub, "--config", config)
    for host in hosts[1:]:
        star.start_site(host)
        await_ping(host, star.address(star.hub))
    hub, a, b = (Capture(host, "bloat0") for host in hosts)
    a.send(flood := frame(BROADCAST, SOME_MAC, "hello"))
    settle(a, hub)
    settle(hub, b)
    assert flood not in b.frames()


@pytest.mark.parametrize("dress", [b"\x91\x00\x00\x05", b"\x88\xa8\x00\x05\x91\x00\x00\x06"],
                         ids=["9100", "stacked"])
def test_no_tag_hides_a_source_from_allowed_ips(lab, dress):
    star = Star(lab, "tap")
    site = star.site("a", "allowed-ips = 198.51.100.2")
    star.start()
    plain = Frame.of(BROADCAST, SOME_MAC, 0x0800, udp("203.0.113.9", "198.51.100.1", 9, bytes(40)))
    Capture(site, "bloat0").send(plain[:12] + dress + plain[12:])
    star.daemons[star.hub].await_drops("source_not_allowed")
