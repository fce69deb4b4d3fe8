"""Sites that a hub introduces to each other."""

import signal
import time

import pytest

from lab import Pinger, await_ping, ping, transfer, wait_for
from lab.sites import Lan
from lab.star import Star


def await_path(star, source, target, path):
    """Keeps traffic flowing, since paths are found and lost only in use."""
    with Pinger(source, star.address(target)) as pinger:
        wait_for(lambda: pinger.echo(timeout=0.3)
                 and star.path(source, target) == star.path(target, source) == path,
                 f"a path that is {path}")


def assert_bypasses_hub(star, source, target):
    def bypasses():
        before = star.relayed()
        transfer(source, target, star.address(target), 1_000_000)
        return star.relayed() - before < 20

    wait_for(bypasses, "a transfer that the hub does not see")


def behind_nats(lab, mode="tun", random_ports=False):
    star = Star(lab, mode, trusting=True)
    nats = [star.internet.nat(random_ports) for _ in range(2)]
    east, west = (star.add(nat.host(name)) for nat, name in zip(nats, ("east", "west")))
    return star.start(), east, west, nats


@pytest.mark.parametrize("mode", ["tun", "tap"])
def test_a_path_is_found_through_nat_and_outlives_the_hub(lab, mode):
    star, east, west, _ = behind_nats(lab, mode)
    await_path(star, east, west, "direct")
    assert_bypasses_hub(star, east, west)

    star.daemons[star.hub].stop()
    ping(east, star.address(west), count=20)
    star.daemons[star.hub] = star.daemons[star.hub].again()
    for site in (east, west):
        await_ping(site, star.address(star.hub))
    assert_bypasses_hub(star, west, east)
    assert star.daemons[east].log.count("now reached directly") == 1


@pytest.mark.parametrize("mode", ["tun", "tap"])
def test_traffic_takes_the_hub_when_the_path_dies_and_comes_back(lab, mode):
    star, east, west, nats = behind_nats(lab, mode)
    await_path(star, east, west, "direct")
    nats[0].router.nft("table ip cut { chain one_way { type filter hook forward priority 0; "
                       f"ip saddr {nats[1].public} drop; }}; }}")
    await_path(star, east, west, "hub")
    ping(east, star.address(west))
    nats[0].router.nft("delete table ip cut")
    await_path(star, east, west, "direct")


def test_a_path_is_found_through_nats_that_filter_nothing(lab):
    star = Star(lab, trusting=True)
    nats = [star.internet.nat(firewall=False) for _ in range(2)]
    core = star.internet.host("core")
    core.forward()
    core.sysctl("ipv4/conf/all/send_redirects", 0)
    core.sysctl("ipv4/conf/eth0/send_redirects", 0)
    for nat, other in (nats, nats[::-1]):
        nat.router.ip(f"route add {other.public} via {star.internet.addresses[core]}")
    east, west = (star.add(nat.host(name)) for nat, name in zip(nats, ("east", "west")))
    await_path(star.start(), east, west, "direct")


def test_sites_on_one_lan_take_the_short_way(lab):
    star = Star(lab, trusting=True)
    nat = star.internet.nat(random_ports=True)
    east, west = star.add(nat.host("east")), star.add(nat.host("west"))
    star.start()
    await_path(star, east, west, "direct")
    [direct] = [peer for peer in star.daemons[east].status()["peers"] if peer["name"] == "west"]
    assert direct["endpoint"] == f"{star.internet.addresses[west]}:3252"
    assert direct["round_trip_seconds"] > 0


def test_nothing_is_lost_by_trying_where_nat_allows_no_path(lab):
    star, east, west, nats = behind_nats(lab, random_ports=True)
    nats[0].router.nft("table ip count { counter probes {}; chain out { "
                       "type filter hook forward priority 0; "
                       f"ip daddr {nats[1].public} counter name probes; }}; }}")
    with Pinger(east, star.address(west)) as pinger:
        for _ in range(50):
            assert pinger.echo()
            time.sleep(0.1)
    assert star.path(east, west) == "hub"
    probes = nats[0].router.run("nft", "list", "counter", "ip", "count", "probes").stdout
    assert 0 < int(probes.split("packets")[1].split()[0]) < 60


def test_only_a_trusted_hub_introduces(lab):
    star = Star(lab, trusting=True)
    east, west = star.site("east"), star.site("west")
    star.start_site(east)
    star.trusting = False
    star.start()
    with Pinger(east, star.address(west)) as pinger:
        for _ in range(20):
            assert pinger.echo()
            time.sleep(0.1)
    assert (star.path(east, west), star.path(west, east)) == ("hub", None)


def test_lans_are_learned_and_a_revoked_site_loses_everything(lab):
    star = Star(lab, trusting=True)
    east, west = star.site("east", "allowed-ips = 203.0.113.16/28"), star.site("west")
    lan, secret = Lan(lab, east, 1), Lan(lab, east, 2)
    star.start()
    wait_for(lambda: "bloat0" in west.run("ip", "route", "get", lan.address, check=False).stdout,
             "the route to the LAN")
    await_path(star, west, east, "direct")
    ping(west, lan.address)

    # A network that the hub does not list for a site gets nowhere, on any path.
    before = west.link_counters("bloat0")["rx"]["packets"]
    with Pinger(secret.host, star.address(west)) as pinger:
        assert not pinger.echo(timeout=0.3)
    assert west.link_counters("bloat0")["rx"]["packets"] == before

    del star.sections[east]
    star.write_hub()
    star.daemons[star.hub].signal(signal.SIGHUP)
    wait_for(lambda: star.path(west, east) is None, "the path to go")
    with Pinger(east, star.address(west)) as pinger:
        assert not pinger.echo(timeout=0.5)
    wait_for(lambda: "bloat0" not in west.run("ip", "route", "get", lan.address, check=False).stdout,
             "the route to go")
