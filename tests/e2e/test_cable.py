"""With --port, what is plugged into one daemon's port is wired to what is plugged into the other's."""

import fcntl
import os
import select
import socket
import struct

import pytest

from lab import CARRIERS, ROOT, Capture, Daemon, Frame, UdpFlow, await_ping, ping, transfer, wait_for
from lab.cable import EAST, EAST6, WEST, WEST6, Cable, await_link, plug
from lab.faults import block_udp
from lab.packets import BROADCAST, IPV4_TYPE, LOCAL_TYPE, SOME_MAC, udp
from lab.star import Star

UDP_SEGMENT = 103
TUNSETIFF, IFF_TAP, IFF_NO_PI = 0x400454CA, 0x2, 0x1000
# On a busy machine a daemon can seem silent, and the link would drop under a test that counts frames.
STEADY = "--no-link-state"


@pytest.fixture(name="cable")
def cable_fixture(lab):
    return Cable(lab)


@pytest.mark.parametrize("carrier, flags", [
    *((carrier, []) for carrier in CARRIERS), ("udp", ["--no-offload"]), ("dtls", ["--repair"]),
    *(("udp", ["--framing", framing]) for framing in ("auto", "hessian", "json-b", "json-c"))])
def test_traffic_crosses(cable, carrier, flags):
    cable.lay(STEADY, *flags, carrier=carrier)
    for address in (EAST, EAST6):
        await_ping(cable.west, address, size=1452)
        UdpFlow(cable.west, cable.east, address).check(1, 1452, 9000)
        transfer(cable.west, cable.east, address, 1_000_000)
    assert cable.west.ip_json(f"neighbour show {EAST}")[0]["lladdr"] == cable.east.mac()


def frame(destination, tags, ethertype, payload):
    return Frame(Frame.of(destination, SOME_MAC, 0, b"")[:12]
                 + b"".join(struct.pack("!HH", *tag) for tag in tags)
                 + struct.pack("!H", ethertype) + payload)


@pytest.mark.parametrize("framing", ["xml", "hessian", "json-b", "auto"])
def test_every_frame_crosses_octet_for_octet(lab, framing):
    cable = Cable(lab, mtu=9000).lay(STEADY, "--framing", framing)
    packet = udp("203.0.113.8", "203.0.113.9", 9, b"x")
    dot1q, dot1ad = (0x8100, 0xA005), (0x88A8, 0x7064)
    frames = [
        *(frame(f"01:80:c2:00:00:{last:02x}", [], LOCAL_TYPE, os.urandom(46)) for last in range(16)),
        frame("01:80:c2:00:00:00", [], 38, b"\x42\x42\x03" + bytes(43)),  # Spanning tree.
        frame("01:80:c2:00:00:01", [], 0x8808, b"\0\1\xff\xff" + bytes(42)),  # Pause.
        frame("01:80:c2:00:00:02", [], 0x8809, b"\1\1" + bytes(108)),  # LACP.
        frame("01:80:c2:00:00:03", [], 0x888E, b"\2\1\0\0"),  # 802.1X.
        frame(cable.a.mac("eth1"), [], LOCAL_TYPE, os.urandom(46)),
        frame(cable.b.mac("eth1"), [], LOCAL_TYPE, os.urandom(46)),
        frame(cable.a.mac("bloat-port0"), [], LOCAL_TYPE, os.urandom(46)),
        frame(SOME_MAC, [], 0x9000, bytes(46)),  # To itself, as a loop test is.
        frame(BROADCAST, [], LOCAL_TYPE, b""),
        frame(BROADCAST, [], IPV4_TYPE, packet + b"a trailer of rubbish"),
        frame(BROADCAST, [], IPV4_TYPE, b"not IP at all, whatever the type says"),
        frame(BROADCAST, [], LOCAL_TYPE, os.urandom(9000)),
        frame(BROADCAST, [dot1q], LOCAL_TYPE, os.urandom(9000)),
        frame(BROADCAST, [(0x8100, 0)], IPV4_TYPE, packet),
        frame(BROADCAST, [(0x8100, 0xE000)], IPV4_TYPE, packet),
        frame(BROADCAST, [dot1ad, dot1q], IPV4_TYPE, packet),
        frame(BROADCAST, [(0x8100, 0), (0x8100, 0), dot1q], LOCAL_TYPE, os.urandom(1500)),
    ]
    for near, far in ((cable.west, cable.east), (cable.east, cable.west)):
        arrivals, sender = Capture(far), Capture(near)
        for each in frames:
            sender.send(each)
        ping(cable.west, EAST)
        assert [each for each in arrivals.frames() if each.source == SOME_MAC] == frames
        assert not [each for each in sender.frames() if each.source == SOME_MAC]


def test_offloads_of_every_kind_are_finished(cable):
    cable.lay(STEADY)
    cable.b.run("ethtool", "--offload", "eth1", "tx", "off")  # So that east verifies checksums.
    flow = UdpFlow(cable.west, cable.east, EAST)
    flow.sender.setsockopt(socket.SOL_UDP, UDP_SEGMENT, 1000)
    flow.send(payload := os.urandom(20_000))
    assert b"".join(flow.receive() for _ in range(20)) == payload

    for host, own, other, inner in ((cable.west, WEST, EAST, 1), (cable.east, EAST, WEST, 2)):
        host.ip(f"link add vx type vxlan id 7 local {own} remote {other} dstport 4789 dev eth0",
                "link set vx up", f"address add 198.51.100.{inner}/24 dev vx")
    transfer(cable.west, cable.east, "198.51.100.2", 1_000_000)
    assert cable.east.counter("TcpInCsumErrors") == cable.east.counter("UdpInCsumErrors") == 0


def test_a_frame_too_long_for_the_far_port_is_counted(cable):
    cable.a.ip("link set eth1 mtu 9000")
    cable.west.ip("link set eth0 mtu 9000")
    cable.lay(STEADY)
    Capture(cable.west).send(frame(BROADCAST, [], LOCAL_TYPE, bytes(2000)))
    cable.daemon_b.await_drops("device_write_failed")
    ping(cable.west, EAST)


def test_the_host_stays_off_the_wire(cable):
    cable.a.add_address("eth1", "203.0.113.3/24")
    cable.lay(STEADY)
    captures = [Capture(cable.west), Capture(cable.east)]
    listener = cable.a.socket()
    listener.bind(("", 4000))
    for device in ("eth1", "bloat-port0"):
        sender = cable.a.socket(socket.AF_PACKET, socket.SOCK_RAW)
        with pytest.raises(OSError):
            sender.sendto(frame(BROADCAST, [], LOCAL_TYPE, bytes(46)), (device, 0))
    cable.a.socket().sendto(b"from the host", (WEST, 9))
    for host in (cable.west, cable.east):
        caller = host.socket()
        caller.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        for address in (cable.LINK_A, "203.0.113.3", "203.0.113.255"):
            host.ip(f"route replace {cable.LINK_A} dev eth0")
            caller.sendto(b"anybody?", (address, 4000))
    cable.a.nft("flush ruleset")
    ping(cable.west, EAST)
    assert {each.source for capture in captures for each in capture.frames()} == {
        cable.west.mac(), cable.east.mac()}
    listener.setblocking(False)
    with pytest.raises(BlockingIOError):
        listener.recv(100)


def test_the_far_end_is_a_plain_tap_device(cable):
    cable.lay_a()
    cable.start_b("--mode", "tap", "--address", "203.0.113.7/24", carrier="udp")
    await_ping(cable.west, "203.0.113.7")
    transfer(cable.b, cable.west, WEST, 1_000_000)


def test_lldpd_sees_its_far_neighbour(lab, cable):
    cable.lay(STEADY)
    lab.folder.chmod(0o711)  # lldpcli gives up its privileges.
    config = lab.write("lldpd.conf", "configure lldp tx-interval 1\n")
    config.chmod(0o644)
    for host in (cable.east, cable.west):
        control = host.path("lldpd")
        host.start("lldpd", "-d", "-u", control, "-O", config, "-S", f"the {host.name} switch")

    def neighbours():
        return cable.west.run("lldpcli", "-u", control, "show", "neighbors", check=False).stdout

    wait_for(lambda: "the east switch" in neighbours(), "an LLDP neighbour")
    assert neighbours().count("ChassisID") == 1


def test_the_largest_port_mtu(lab):
    cable = Cable(lab, mtu=65_000).lay(STEADY)
    ping(cable.west, EAST, size=65_000 - 28)
    transfer(cable.west, cable.east, EAST, 1_000_000)


def test_it_runs_over_a_websocket(cable):
    block_udp(cable.b)
    cable.lay_b("--listen-tcp", "yes", carrier="dtls")
    cable.lay_a("--websocket", "yes", carrier="dtls")
    await_ping(cable.west, EAST)
    transfer(cable.west, cable.east, EAST, 1_000_000)
    cable.west.ip("link set eth0 down")
    await_link(cable.east, False)


@pytest.mark.parametrize("trusting", [False, True], ids=["relayed", "introduced"])
def test_ports_are_spokes_of_a_relay(lab, trusting):
    star = Star(lab, "tap", trusting)
    sites = star.site("a"), star.site("b")
    west, east = lab.host("west"), lab.host("east")
    hub = Daemon(star.hub, "--config", star.write_hub())
    for site, host, *addresses in zip(sites, (west, east), (WEST, EAST), (WEST6, EAST6)):
        plug(site, host, *addresses)
        star.start_site(site, ["--port", "eth1"])
    west.add_address("eth0", "198.51.100.9/24")
    await_ping(west, star.address(star.hub))
    await_ping(west, EAST)
    transfer(west, east, EAST, 1_000_000)

    # As on any switch, one pulled plug leaves the other ports alone.
    east.ip("link set eth0 down")
    await_ping(west, star.address(star.hub))
    east.ip("link set eth0 up")
    await_ping(west, EAST)
    hub.stop()
    if not trusting:
        await_link(west, False)


def test_the_example_file(lab, cable):
    lab.key("lab.key")
    example = (ROOT / "conf/cable.conf").read_text()
    for host, peer in ((cable.a, cable.LINK_B), (cable.b, cable.LINK_A)):
        Daemon(host, "--config", lab.write(f"{host.name}.conf", example.replace(cable.LINK_B, peer)))
    await_ping(cable.west, EAST)


def test_the_port_is_the_tap_device_of_a_virtual_machine(cable):
    cable.a.ip("link delete eth1", "tuntap add eth1 mode tap")
    cable.lay_a()
    cable.lay_b()
    await_link(cable.east, False)
    with cable.a.entered():
        guest = open("/dev/net/tun", "r+b", buffering=0)
    with guest:
        fcntl.ioctl(guest, TUNSETIFF, struct.pack("16sH22x", b"eth1", IFF_TAP | IFF_NO_PI))
        await_link(cable.east, True)
        far, hello = Capture(cable.east), frame(BROADCAST, [], LOCAL_TYPE, os.urandom(46))
        wait_for(lambda: guest.write(hello) and hello in far.frames(), "the guest's frame")
        far.send(hello)
        wait_for(lambda: select.select([guest], [], [], 0)[0] and guest.read(2000) == hello,
                 "a frame for the guest")
    await_link(cable.east, False)
