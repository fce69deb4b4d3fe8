"""What is meant for the tunnel goes into it, whatever other routes the host has."""

import signal
import threading

import pytest

from lab import Daemon, await_ping, ping, transfer, wait_for
from lab.office import Office, await_way, network_state, way
from lab.sites import Lan

SERVERS = (Office.SERVER, Office.SERVER6)


@pytest.fixture(name="office")
def office_fixture(lab):
    office = Office(lab)
    office.open_office()
    return office


def test_the_listener_hears_what_leaves_in_clear(office):
    office.whisper(*SERVERS)
    wait_for(lambda: office.overheard() == 2, "the secret")


@pytest.mark.parametrize("allowed", [Office.EVERYWHERE, "0.0.0.0/1, 128.0.0.0/1, ::/1, 8000::/1"])
@pytest.mark.parametrize("endpoint", [Office.LINK_B, f"[{Office.LINK_B6}]"])
def test_a_full_tunnel_beats_every_default_route_and_has_no_hole(lab, allowed, endpoint):
    office = Office(lab)
    config = lab.write("b.conf", f"carrier = udp\nkey-file = {office.key}\n")
    Daemon(office.b, "--config", config, "--address", f"{office.B}/24",
           "--address", f"{office.B6}/64")
    office.a.ip(f"route add default via {office.GATEWAY6} metric 1")
    office.connect(allowed, endpoint)
    office.assert_tunnelled(*SERVERS, office.LINK_B, office.LINK_B6)
    for server in SERVERS:
        transfer(office.a, office.b, server, 200_000)
    ping(office.a, office.GATEWAY)
    office.daemon_a.await_log(r"192\.0\.2\.0/25 stays outside")


@pytest.mark.parametrize("allowed", [Office.EVERYWHERE, Office.NETWORKS])
def test_the_peer_may_speak_from_within_the_tunnels_networks(office, allowed):
    office.connect(allowed)
    await_ping(office.a, office.B)
    office.router.nft("""table ip nat { chain out { type nat hook postrouting priority 100;
                         oifname to_a meta l4proto udp snat to 203.0.113.77; }; }""")
    office.daemon_b.stop()
    office.open_office("--listen", f"{office.LINK_B}:4000")
    await_ping(office.b, office.A)
    assert "203.0.113.77" in str(office.daemon_a.status()["peers"])
    office.assert_tunnelled("203.0.113.77")


@pytest.mark.parametrize("when", ["before", "after"])
@pytest.mark.parametrize("networks", [("203.0.113.0/24", "2001:db8:113::/48"),
                                      ("203.0.113.8/30", "2001:db8:113::9/128")],
                         ids=["equal", "narrower"])
def test_a_route_by_the_uplink_loses_and_is_named(office, when, networks):
    if when == "after":
        office.connect(office.NETWORKS)
    office.a.ip(f"route add {networks[0]} via {office.GATEWAY}",
                f"route add {networks[1]} via {office.GATEWAY6} metric 1")
    if when == "before":
        office.connect(office.NETWORKS)
    office.assert_tunnelled(*SERVERS)
    for network in networks:
        office.daemon_a.await_log(f"warning.*{network} goes into the tunnel.*eth0")


@pytest.mark.parametrize("when", ["before", "after"])
def test_a_rule_that_comes_first_is_named(office, when):
    if when == "after":
        office.connect(office.NETWORKS)
    office.a.ip(f"route add default via {office.GATEWAY} table 7", "rule add priority 100 lookup 7",
                f"route add 2001:db8:113::/64 via {office.GATEWAY6} table 7")
    office.a.run("ip", "-6", "rule", "add", "priority", 100, "to", "2001:db8:113::/80", "lookup", 7)
    if when == "before":
        office.connect(office.NETWORKS)
    for network in ("198.51.100.0/24", "2001:db8:113::/80"):
        office.daemon_a.await_log(f"warning.*{network} can leave by eth0")


def test_a_rule_that_comes_later_loses(office):
    office.a.ip(f"route add default via {office.GATEWAY} table 7", "rule add lookup 7")
    office.connect(office.NETWORKS)
    office.assert_tunnelled(*SERVERS)


def test_a_reload_adds_and_removes_a_full_tunnel(lab, office):
    daemon = office.connect("198.18.0.0/24")
    before = network_state(office.a)
    lab.write("a.conf", office.settings(office.EVERYWHERE))
    daemon.signal(signal.SIGHUP)
    office.assert_tunnelled(*SERVERS)
    lab.write("a.conf", office.settings("198.18.0.0/24"))
    daemon.signal(signal.SIGHUP)
    wait_for(lambda: network_state(office.a) == before, "the routes to be as before")


def test_the_sites_own_networks_stay_its_own(lab, office):
    daemon = office.connect(office.NETWORKS)
    lan = Lan(lab, office.a, 1)
    office.a.ip(f"route add 203.0.113.64/26 via {lan.address}")
    for address in (lan.address, lan.address6):
        await_ping(office.a, address)
    await_way(office.a, "203.0.113.65", "lan1")
    for network in (lan.network, lan.network6, "203.0.113.64/26"):
        daemon.await_log(f"{network} stays outside.*lan1")
    office.a.ip("link delete lan1")
    office.assert_tunnelled(lan.address, lan.address6, "203.0.113.65")


@pytest.mark.parametrize("keyed", [True, False])
def test_a_lan_with_the_very_same_network_is_named(lab, office, keyed):
    lab.cable(office.a, lab.host("printer"), "lan")
    office.a.ip("address add 203.0.113.1/24 dev lan metric 100")
    daemon = (office.connect(office.NETWORKS) if keyed
              else office.start_a("--route", "203.0.113.0/24", carrier="udp"))
    daemon.await_log(r"warning.*203\.0\.113\.0/24.* lan")
    assert way(office.a, office.SERVER) == ("bloat0" if keyed else "lan")


@pytest.mark.parametrize("damage", [
    ["route flush dev bloat0 proto static"], ["route flush dev bloat0"],
    ["address flush dev bloat0"], ["link set bloat0 down", "link set bloat0 up"],
    ["link delete bloat0"], ["route flush table all dev bloat0 proto static"]],
    ids=lambda steps: steps[0])
def test_what_is_removed_comes_back_and_nothing_leaks_meanwhile(office, damage):
    office.connect(office.NETWORKS)
    done = threading.Event()

    def chatter():
        while not done.wait(0.0005):
            office.whisper(*SERVERS, "198.51.100.3")

    talker = threading.Thread(target=chatter)
    talker.start()
    try:
        for family in ("-4", "-6"):
            for step in damage:
                office.a.run("ip", family, *step.split(), check=False)
            for address in (*SERVERS, office.B, office.B6):
                await_ping(office.a, address)
    finally:
        done.set()
        talker.join()
    wait_for(lambda: {"203.0.113.0/24", "198.51.100.0/24"} <= {
        route["dst"] for route in office.a.ip_json("route show dev bloat0")}, "the routes")
    assert office.overheard() == 0


def test_rules_and_the_guard_come_back(office):
    office.connect(office.EVERYWHERE)
    rules = sorted(office.a.run("ip", "rule").stdout.splitlines())
    [guard] = [link["ifname"] for link in office.a.ip_json("link show") if "guard" in link["ifname"]]
    office.a.ip(*(f"rule delete priority {rule['priority']}"
                  for rule in office.a.ip_json("rule show") if 0 < rule["priority"] < 32766),
                f"link delete {guard}")
    wait_for(lambda: sorted(office.a.run("ip", "rule").stdout.splitlines()) == rules, "the rules")
    office.assert_tunnelled(*SERVERS)
    office.a.ip("link set bloat0 down")
    await_way(office.a, office.SERVER, guard)


def test_a_device_that_stays_down_leaks_nothing(office):
    office.connect(office.NETWORKS)
    office.a.ip("link set bloat0 down")
    office.whisper(*SERVERS, "198.51.100.3", "2001:db8:100::3")
    ping(office.a, office.LINK_B)
    assert office.overheard() == 0


def test_routes_added_by_hand_and_the_hosts_own_rules_are_obeyed(office):
    office.connect(office.EVERYWHERE)
    office.a.ip(f"route add 203.0.113.0/25 via {office.B} dev bloat0 mtu 1300",
                "rule add to 203.0.113.200 lookup main")
    wait_for(lambda: "mtu 1300" in office.a.run("ip", "route", "get", office.SERVER).stdout,
             "the route to count")
    assert way(office.a, "203.0.113.200") == "eth0"
    await_ping(office.a, office.SERVER)


@pytest.mark.parametrize("end", [signal.SIGTERM, signal.SIGKILL], ids=["stopped", "killed"])
def test_the_host_gets_its_routing_back(office, end):
    office.a.sysctl("ipv4/conf/all/rp_filter", 1)
    before = network_state(office.a)
    daemon = office.connect(office.EVERYWHERE)
    await_ping(office.a, office.SERVER)
    daemon.stop(end)
    if end == signal.SIGKILL:
        for address in (office.LINK_B, office.LINK_B6):
            assert way(office.a, address) == "eth0"
            await_ping(office.a, address)
        daemon = daemon.again()
        await_ping(office.a, office.SERVER)
        daemon.stop()
    assert network_state(office.a) == before


@pytest.mark.parametrize("where", ["all", "default"])
def test_without_ipv6_it_warns_and_carries_ipv4(office, where):
    office.a.sysctl(f"ipv6/conf/{where}/disable_ipv6", 1)
    daemon = office.connect(office.NETWORKS)
    daemon.await_log(r"warning.*IPv6 is turned off.*2001:db8:100::1/64")
    office.whisper(office.SERVER6)
    office.assert_tunnelled(office.SERVER)
    office.a.sysctl("ipv6/conf/bloat0/disable_ipv6", 0)
    await_ping(office.a, office.SERVER6)


@pytest.mark.parametrize("keyed", [True, False])
def test_ipv6_may_be_turned_off_under_a_running_daemon(office, keyed):
    if keyed:
        office.connect(office.EVERYWHERE)
    else:
        office.daemon_b.stop()
        office.start_b(carrier="udp")
        office.start_a("--route", "0.0.0.0/0", "--route", "::/0", carrier="udp")
    office.a.sysctl("ipv6/conf/all/disable_ipv6", 1)
    office.daemon_a.await_log("IPv6 is turned off")
    await_ping(office.a, office.SERVER)
    assert "error" not in office.daemon_a.log


def test_an_mtu_too_small_for_ipv6_carries_ipv4(pair):
    Daemon(pair.a, "--link", "eth0", "--mtu", 1200, "--address", f"{pair.A}/24",
           "--route", "2001:db8:113::/48").await_log("2001:db8:113::/48.*not carried")
    pair.start_b()
    await_ping(pair.a, pair.B)


def test_a_gateway_may_need_a_later_route(pair):
    routes = ["203.0.113.0/25 via 203.0.113.129", "203.0.113.128/26 via 203.0.113.193",
              "203.0.113.192/26", "2001:db8:113::/48 via 2001:db8:114::1",
              f"2001:db8:114::/48 via {pair.B6}"]
    pair.b.add_address("lo", "203.0.113.9/32", "2001:db8:113::9/128")
    pair.start_a(*(word for route in routes for word in ("--route", route)), carrier="udp")
    pair.start_b(carrier="udp")
    for address in SERVERS:
        await_ping(pair.a, address)


def test_a_gateway_that_nothing_leads_to_is_an_error(pair):
    before = network_state(pair.a)
    daemon = Daemon(pair.a, "--link", "eth0", "--route", "203.0.113.0/24 via 198.51.100.7",
                    ready=False)
    assert daemon.wait() == 1
    assert "203.0.113.0/24 via 198.51.100.7" in daemon.log
    assert network_state(pair.a) == before


def test_twenty_thousand_networks(lab, office):
    def networks(count):
        return "\nallowed-ips = ".join(f"198.18.{n >> 8}.{n & 255}" for n in range(count))

    def listed():
        return office.a.run("ip", "route", "show", "dev", "bloat0").stdout.count("198.18.")

    daemon = office.connect(networks(20_000))
    assert listed() == 20_000
    monitor = office.a.start("ip", "monitor", "route", "label")
    wait_for(lambda: office.a.ip("route replace blackhole 198.19.0.0/24",
                                 "route delete 198.19.0.0/24") or monitor.log, "the monitor")
    office.a.ip("route delete 198.18.0.7")
    wait_for(lambda: listed() == 20_000, "the route to come back")
    lab.write("a.conf", office.settings(networks(19_999)))
    daemon.signal(signal.SIGHUP)
    wait_for(lambda: listed() == 19_999, "a route to go")
    assert monitor.log.count("198.18.") < 10, "routes that were in order were installed again"
