"""With --port, what is plugged into one daemon's port is wired to what is plugged into the other's."""

import os
import signal
import socket
import struct
import time

import pytest

from lab import (CARRIERS, Capture, Daemon, Frame, Pair, UdpFlow, await_ping, ping, transfer,
                 wait_for)
from lab.network import await_up
from lab.office import network_state
from lab.packets import BROADCAST, IPV4_TYPE, LOCAL_TYPE, SOME_MAC, udp
from lab.pair import carrier_flags

WEST, EAST = "203.0.113.1", "203.0.113.2"
WEST6, EAST6 = "2001:db8:113::1", "2001:db8:113::2"
UDP_SEGMENT = 103


class Cable(Pair):
    """The hosts `west` and `east` are plugged into eth1 of `a` and of `b`."""

    def __init__(self, lab, mtu=1500):
        super().__init__(lab)
        self.west, self.east = lab.host("west"), lab.host("east")
        for side in (self.west, self.east):
            side.sysctl("ipv6/conf/default/keep_addr_on_down", 1)
        self.plug(self.a, self.west, mtu, WEST, WEST6)
        self.plug(self.b, self.east, mtu, EAST, EAST6)

    def plug(self, gateway, host, mtu, address, address6):
        gateway.ip(f"link add eth1 mtu {mtu} type veth "
                   f"peer name eth0 mtu {mtu} netns {host.namespace}")
        host.ip("link set eth0 up")
        host.add_address("eth0", f"{address}/24", f"{address6}/64")

    def lay_a(self, *flags, carrier="udp"):
        self.daemon_a = Daemon(self.a, *carrier_flags(self.lab, carrier, self.LINK_B, self.LINK_B6),
                               "--port", "eth1", *flags, interface="eth1")
        return self.daemon_a

    def lay(self, *flags, carrier="udp"):
        self.lay_a(*flags, carrier=carrier)
        self.daemon_b = Daemon(self.b, *carrier_flags(self.lab, carrier, self.LINK_A, self.LINK_A6),
                               "--port", "eth1", *flags, interface="eth1")
        await_ping(self.west, EAST)
        return self


@pytest.fixture(name="cable")
def cable_fixture(lab):
    return Cable(lab)


def has_link(host):
    return "LOWER_UP" in host.ip_json("link show eth0")[0]["flags"]


def await_link(host, wanted):
    wait_for(lambda: has_link(host) == wanted, f"the link of {host.name} to be {wanted}")


@pytest.mark.parametrize("carrier, flags", [
    *((carrier, []) for carrier in CARRIERS), ("udp", ["--no-offload"]),
    *(("udp", ["--framing", framing]) for framing in ("hessian", "json-b", "json-c"))])
def test_traffic_crosses(cable, carrier, flags):
    cable.lay(*flags, carrier=carrier)
    for address in (EAST, EAST6):
        await_ping(cable.west, address, size=1452)
        UdpFlow(cable.west, cable.east, address).check(1, 1452, 9000)
        transfer(cable.west, cable.east, address, 1_000_000)
    assert cable.west.ip_json(f"neighbour show {EAST}")[0]["lladdr"] == cable.east.mac()


def frame(destination, tags, ethertype, payload):
    return Frame(Frame.of(destination, SOME_MAC, 0, b"")[:12]
                 + b"".join(struct.pack("!HH", *tag) for tag in tags)
                 + struct.pack("!H", ethertype) + payload)


@pytest.mark.parametrize("framing", ["xml", "hessian"])
def test_every_frame_crosses_octet_for_octet(lab, framing):
    cable = Cable(lab, mtu=9000).lay("--framing", framing)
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
    cable.lay()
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
    cable.lay()
    Capture(cable.west).send(frame(BROADCAST, [], LOCAL_TYPE, bytes(2000)))
    cable.daemon_b.await_drops("device_write_failed")
    ping(cable.west, EAST)


def test_the_host_stays_off_the_wire(cable):
    cable.a.add_address("eth1", "203.0.113.3/24")
    cable.lay()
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


@pytest.mark.parametrize("carrier", ["ethernet", "udp", "dtls"])
def test_a_pulled_plug_is_seen_at_the_far_end(cable, carrier):
    cable.lay(carrier=carrier)
    for near, far in ((cable.west, cable.east), (cable.east, cable.west)):
        near.ip("link set eth0 down")
        await_link(far, False)
        near.ip("link set eth0 up")
        await_link(far, True)
        await_ping(cable.west, EAST)


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_both_ends_down_do_not_lock(cable, order):
    hosts = cable.lay().west, cable.east
    for host in hosts:
        host.ip("link set eth0 down")
    time.sleep(0.5)
    first, second = (hosts[number] for number in order)
    first.ip("link set eth0 up")
    time.sleep(1)
    await_link(first, False)
    second.ip("link set eth0 up")
    await_ping(cable.west, EAST)


def test_a_silent_peer_is_a_pulled_plug(cable):
    cable.lay()
    with cable.daemon_b.paused():
        await_link(cable.west, False)
    await_ping(cable.west, EAST)


def test_link_state_can_be_turned_off(cable):
    cable.lay("--no-link-state")
    cable.west.ip("link set eth0 down")
    time.sleep(1)
    assert has_link(cable.east)


@pytest.mark.parametrize("state", ["up", "down"])
@pytest.mark.parametrize("killed", [False, True])
def test_the_port_is_put_back(cable, state, killed):
    cable.a.add_address("eth1", "198.51.100.1/24", "2001:db8:100::1/64")
    if state == "up":
        cable.a.ip("link set eth1 up")
        await_up(cable.a, "eth1")
        if not killed:
            cable.a.ip("route add 198.18.0.0/24 via 198.51.100.2")
    before = network_state(cable.a)
    daemon = cable.lay().daemon_a
    cable.east.ip("link set eth0 down")
    await_link(cable.west, False)
    if killed:
        daemon.stop(signal.SIGKILL)
        daemon = daemon.again()
    daemon.stop()
    wait_for(lambda: network_state(cable.a) == before, "the port to be as it was")
    assert cable.a.run("nft", "list", "ruleset").stdout == ""


def test_a_note_of_version_1_is_read(cable):
    index = cable.a.ip_json("link show eth1")[0]["ifindex"]
    cable.a.ip(f"link property add dev eth1 altname bloat1-{index}-up")
    cable.lay_a().stop()
    [port] = cable.a.ip_json("link show eth1")
    assert "UP" in port["flags"] and "altnames" not in port


def test_the_port_comes_late_and_again(cable):
    cable.a.ip("link delete eth1")
    cable.lay_a().await_log("no port eth1")
    Daemon(cable.b, "--carrier", "udp", "--peer", cable.LINK_A, "--port", "eth1")
    for _ in range(2):
        await_link(cable.east, False)
        cable.plug(cable.a, cable.west, 1500, WEST, WEST6)
        cable.east.ip("neighbour flush all")
        await_ping(cable.west, EAST)
        cable.a.ip("link delete bloat-port0")
        await_ping(cable.west, EAST)
        cable.a.ip("link delete eth1")


def test_the_far_end_is_a_plain_tap_device(cable):
    cable.lay_a()
    cable.start_b("--mode", "tap", "--address", "203.0.113.7/24", carrier="udp")
    await_ping(cable.west, "203.0.113.7")
    transfer(cable.b, cable.west, WEST, 1_000_000)


@pytest.mark.parametrize("setup, flags, complaint", [
    ([], ["--carrier", "udp", "--peer", Pair.LINK_B, "--port", "eth0"], "route to 192.0.2.2"),
    ([f"route add default via {Pair.LINK_B}"],
     ["--carrier", "udp", "--peer", "b.example", "--port", "eth0"], "default route"),
    (["link add upper link eth1 up type macvlan"], ["--link", "upper", "--port", "eth1"],
     "link upper"),
    (["link add br0 type bridge", "link set eth1 master br0"],
     ["--link", "eth0", "--port", "eth1"], "belongs to br0"),
    ([], ["--link", "eth0", "--port", "lo"], "not an Ethernet device")])
def test_a_port_that_cannot_be_one_is_refused(cable, setup, flags, complaint):
    cable.a.ip(*setup)
    before = network_state(cable.a)
    daemon = Daemon(cable.a, *flags, ready=False)
    assert daemon.wait() != 0
    assert complaint in daemon.log
    assert network_state(cable.a) == before


def test_a_port_has_one_daemon(cable):
    cable.lay()
    second = Daemon(cable.a, "--link", "eth0", "--port", "eth1", ready=False)
    assert second.wait() == 1 and "eth1" in second.log
    ping(cable.west, EAST)


def test_lldpd_sees_its_far_neighbour(lab, cable):
    cable.lay()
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


def test_ospf_routers_meet_and_part_with_the_plug(lab, cable):
    cable.lay()
    for host, address in ((cable.west, WEST), (cable.east, EAST)):
        # With so long a dead interval, only the link's state can end the adjacency.
        config = lab.write(f"{host.name}.bird", f"""
            router id {address};
            protocol device {{ }}
            protocol ospf {{ area 0 {{ interface "eth0" {{ type ptp; hello 1; dead 600; }}; }}; }}
            """)
        control = host.path("bird")
        host.start("bird", "-f", "-c", config, "-s", control)

    def adjacent():
        return "Full" in cable.east.run("birdc", "-s", control, "show", "ospf", "neighbors",
                                        check=False).stdout

    wait_for(adjacent, "an adjacency")
    cable.west.ip("link set eth0 down")
    wait_for(lambda: not adjacent(), "the adjacency to end")
    cable.west.ip("link set eth0 up")
    wait_for(adjacent, "the adjacency to form again")
