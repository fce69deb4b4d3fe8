"""The port of a cable: its link state crosses, and it is checked, picked up and put back."""

import signal
import time

import pytest

from lab import Daemon, Pair, await_ping, wait_for
from lab.cable import EAST, WEST, WEST6, Cable, await_link, plug
from lab.network import await_up
from lab.office import network_state


@pytest.fixture(name="cable")
def cable_fixture(lab):
    return Cable(lab)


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


@pytest.mark.parametrize("far_flags", [[], ["--no-link-state"]], ids=["one end", "both ends"])
def test_link_state_can_be_turned_off(cable, far_flags):
    cable.lay_a("--no-link-state")
    cable.lay_b(*far_flags)
    await_ping(cable.west, EAST)
    for near, far in ((cable.west, cable.east), (cable.east, cable.west)):
        near.ip("link set eth0 down")
        time.sleep(1)
        await_link(far, True)
        near.ip("link set eth0 up")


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
    cable.lay_b()
    for _ in range(2):
        await_link(cable.east, False)
        plug(cable.a, cable.west, WEST, WEST6)
        cable.east.ip("neighbour flush all")
        await_ping(cable.west, EAST)
        cable.a.ip("link delete bloat-port0")
        await_ping(cable.west, EAST)
        cable.a.ip("link delete eth1")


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
    await_ping(cable.west, EAST)


@pytest.mark.parametrize("carrier", ["udp", "dtls"])
def test_a_killed_daemon_is_a_pulled_plug_until_it_is_back(cable, carrier):
    cable.lay(carrier=carrier).daemon_a.stop(signal.SIGKILL)
    await_link(cable.east, False)
    cable.daemon_a.again()
    await_ping(cable.west, EAST)


def test_a_later_route_to_the_peer_by_the_port_ends_nothing(lab, cable):
    cable.a.add_address("eth1", "198.51.100.1/24")
    config = lab.write("a.conf", f"carrier = udp\nport = eth1\npeer = {cable.LINK_B}\n")
    daemon = Daemon(cable.a, "--config", config, "--no-link-state", interface="eth1")
    wait_for(lambda: daemon.status()["uptime_seconds"] > 5, "the end of the start")
    config.write_text(config.read_text().replace(cable.LINK_B, "198.51.100.2"))
    daemon.signal(signal.SIGHUP)
    daemon.await_log("route to 198.51.100.2 leaves by it")
    assert daemon.stop() == 0
