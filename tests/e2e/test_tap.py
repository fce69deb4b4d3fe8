"""In TAP mode two labs are one broadcast domain."""

import os
import struct

import pytest

from lab import CARRIERS, Capture, Daemon, Frame, UdpFlow, await_ping, ping, transfer, wait_for
from lab.packets import BROADCAST, IPV4_TYPE, LOCAL_TYPE, SOME_MAC, udp, xml_datagrams
from lab.pair import carrier_flags


def bridged_host(lab, gateway, number, *flags, stp=""):
    """Starts a daemon on a bridge in `gateway`, and returns a host on that bridge."""
    host = lab.host(f"lan{number}")
    gateway.sysctl("ipv6/conf/default/disable_ipv6", 1)
    for family in ("iptables", "ip6tables"):  # These would trim and check IP packets in passing.
        try:
            gateway.sysctl(f"bridge/bridge-nf-call-{family}", 0)
        except FileNotFoundError:
            pass
    gateway.ip(f"link add br0 type bridge mcast_snooping 0 {stp}", "link set br0 up")
    lab.cable(gateway, host, "lan", "eth0", mtu=1508)  # Room to send a frame with two tags.
    gateway.ip("link set lan master br0")
    host.add_address("eth0", f"203.0.113.{number}/24", f"2001:db8:113::{number}/64")
    host.ip("route change 203.0.113.0/24 dev eth0 mtu 1500",
            "route add 2001:db8:113::/112 dev eth0 mtu 1500")
    host.daemon = Daemon(gateway, "--mode", "tap", "--bridge", "br0", *flags)
    return host


def bridged_pair(pair, carrier="ethernet", *flags):
    lab = pair.lab
    near = bridged_host(lab, pair.a, 1, *carrier_flags(lab, carrier, pair.LINK_B, pair.LINK_B6),
                        *flags)
    far = bridged_host(lab, pair.b, 2, *carrier_flags(lab, carrier, pair.LINK_A, pair.LINK_A6),
                       *flags)
    await_ping(near, "203.0.113.2")
    return near, far


@pytest.mark.parametrize("carrier, flags", [
    *((carrier, []) for carrier in CARRIERS),
    ("ethernet", ["--no-offload"]), ("ethernet", ["--strict"]),
    ("udp", ["--framing", "hessian"]), ("ipip", ["--framing", "json-b"]),
    ("snap", ["--framing", "json-c"])])
def test_two_labs_are_one(pair, carrier, flags):
    near, far = bridged_pair(pair, carrier, *flags)
    for address in ("203.0.113.2", "2001:db8:113::2"):
        ping(near, address, size=1452)
        UdpFlow(near, far, address).check(1, 1452, 9000)
        transfer(near, far, address, 2_000_000)
    assert {entry["lladdr"] for entry in near.ip_json("neighbour show")} == {far.mac()}


def tagged(tags, ethertype, payload):
    return Frame(Frame.of(BROADCAST, SOME_MAC, 0, b"")[:12]
                 + b"".join(struct.pack("!HH", *tag) for tag in tags)
                 + struct.pack("!H", ethertype) + payload)


@pytest.mark.parametrize("flags", [
    [], ["--strict"], ["--no-offload"],
    *(["--framing", framing] for framing in ("hessian", "json-b", "json-c"))], ids=" ".join)
def test_frames_cross_octet_for_octet(pair, flags):
    near, far = bridged_pair(pair, "ethernet", *flags)
    short, full = (udp("203.0.113.8", "203.0.113.9", 9, os.urandom(size)) for size in (1, 1472))
    dot1q, dot1ad = (0x8100, 0xA005), (0x88A8, 100)
    frames = [
        tagged([], IPV4_TYPE, short),
        tagged([], IPV4_TYPE, short + bytes(17)),  # Padded to Ethernet's minimum.
        tagged([], IPV4_TYPE, short + b"a trailer of rubbish"),
        tagged([], IPV4_TYPE, b"not IP at all, whatever the type says"),
        tagged([], 38, b"\x42\x42\x03" + bytes(43)),  # 802.3, with a length for a type.
        tagged([dot1q], IPV4_TYPE, short),
        tagged([dot1q], IPV4_TYPE, full),
        tagged([(0x8100, 0)], LOCAL_TYPE, os.urandom(1500)),
        tagged([dot1ad, dot1q], IPV4_TYPE, short),
        tagged([dot1ad, dot1q], IPV4_TYPE, full),
    ]
    capture, cable = Capture(far), Capture(near)
    for frame in frames:
        cable.send(frame)
    ping(near, "203.0.113.2")
    assert [frame for frame in capture.frames() if frame.source == SOME_MAC] == frames


def test_ipv4_stays_readable_and_the_rest_is_wrapped(pair):
    link = Capture(pair.b)
    near, far = bridged_pair(pair)
    UdpFlow(near, far, "203.0.113.2").check(10)
    datagrams = xml_datagrams(link.frames())
    assert any(b'<protocol value="97"/>' in datagram for datagram in datagrams)
    [readable] = [datagram for datagram in datagrams if b'<protocol value="17"/>' in datagram]
    assert b'<destination address="203.0.113.2"/>' in readable
    assert far.mac().encode() in readable


def test_a_dhcp_client_gets_its_lease(lab, pair):
    server, client = bridged_pair(pair, "dtls")
    client.ip("address flush dev eth0")
    leases = lab.folder / "leases"
    server.start("dnsmasq", "--no-daemon", "--conf-file=/dev/null", "--port=0", "--no-ping",
                 "--no-resolv", "--dhcp-range=203.0.113.50,203.0.113.50",
                 f"--dhcp-leasefile={leases}").await_log("IP range")
    done = client.run("busybox", "udhcpc", "-i", "eth0", "-f", "-q", "-n", "-t", 30, "-T", 1,
                      "-s", "/bin/true")
    assert "lease of 203.0.113.50 obtained" in done.stderr
    wait_for(lambda: client.mac() in leases.read_text(), "the lease on file")


def test_spanning_tree_sees_a_loop_through_the_tunnel(lab, pair):
    for number, gateway in enumerate((pair.a, pair.b), 1):
        bridged_host(lab, gateway, number, "--link", "eth0",
                     stp=f"stp_state 1 hello_time 100 forward_delay 200 priority {number}")

    def port(name):
        return pair.b.ip_json(f"-details link show {name}")[0]["linkinfo"]["info_slave_data"]

    root = pair.a.ip_json("-details link show br0")[0]["linkinfo"]["info_data"]["bridge_id"]
    wait_for(lambda: port("bloat0")["root_id"] == root, "b to hear of the root through the tunnel")
    lab.cable(pair.a, pair.b, "spare", "spare")
    for gateway in (pair.a, pair.b):
        gateway.ip("link set spare master br0")
    wait_for(lambda: "blocking" in (port("bloat0")["state"], port("spare")["state"]),
             "one of the two ways to be blocked")


@pytest.mark.parametrize("carrier", ["ethernet", "udp"])
def test_a_mesh_learns_macs_and_never_floods_back(lab, carrier):
    gateways = [lab.host(f"gateway{number}") for number in (1, 2, 3)]
    lab.switch(gateways)
    hosts = []
    for number, gateway in enumerate(gateways, 1):
        gateway.add_address("eth0", f"192.0.2.{number}/24")
        peers = "".join(f"[peer.site{other}]\nendpoint = 192.0.2.{other}\n"
                        for other in (1, 2, 3) if other != number)
        config = "link = eth0\n" if carrier == "ethernet" else f"carrier = udp\n{peers}"
        hosts.append(bridged_host(lab, gateway, number,
                                  "--config", lab.write(f"{number}.conf", config)))
    captures = [Capture(host) for host in hosts]
    captures[0].send(hello := Frame.of(BROADCAST, SOME_MAC, LOCAL_TYPE, bytes(50)))
    for host, address in ((0, 2), (0, 3), (1, 3), (2, 1), (1, 1)):
        ping(hosts[host], f"203.0.113.{address}")
    assert [capture.frames().count(hello) for capture in captures] == [0, 1, 1]

    transfer(hosts[0], hosts[1], "203.0.113.2", 1_000_000)
    assert hosts[2].daemon.status()["received"]["octets"] < 100_000


def test_ends_in_different_modes_say_so(pair):
    daemons = pair.start_a("--mode", "tap"), pair.start_b()
    pair.a.socket().sendto(b"hello", (pair.B, 9))
    pair.b.socket().sendto(b"hello", (pair.A, 9))
    for daemon in daemons:
        daemon.await_drops("wrong_mode")
        daemon.await_log(r"(?i)warning.*(tap.*tun|tun.*tap)")
