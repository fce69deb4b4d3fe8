"""Labs made by `bloat init`, `invite` and `join`, at work."""

import json
import re

import pytest

from lab import BLOAT, Daemon, Stream, await_ping, ping, wait_for
from lab.faults import block_udp
from lab.internet import Internet
from lab.joining import Hub, own_file
from lab.sites import Lan
from lab.users import needs_other_users


@pytest.fixture(name="internet")
def internet_fixture(lab):
    return Internet(lab)


@pytest.mark.parametrize("mode", ["tun", "tap"])
def test_sites_and_their_lans_reach_each_other(lab, internet, mode):
    host, east, west = internet.host("hub"), internet.nat().host("east"), internet.host("west")
    hub_lan, east_lan = Lan(lab, host, 1), Lan(lab, east, 2)
    hub = Hub(host, "192.0.2.1", "--mode", mode, "--address", "2001:db8:100::1/64",
              "--network", hub_lan.network, "--network", hub_lan.network6)
    hub.admit(west)
    hub.admit(east, "--network", east_lan.network, "--network", east_lan.network6)
    for address in (hub.ADDRESS, "2001:db8:100::1", hub_lan.address, hub_lan.address6,
                    "198.51.100.3", "2001:db8:100::3", east_lan.address, east_lan.address6):
        await_ping(west, address)
    await_ping(hub_lan.host, east_lan.address)


def test_a_running_hub_takes_changes_at_once_and_loses_nothing(internet):
    hub = Hub(internet.host("hub"), "192.0.2.1")
    east, west = internet.host("east"), internet.host("west")
    hub.admit(east)
    await_ping(east, hub.ADDRESS)
    stream = Stream(east, hub.host, hub.ADDRESS, rate=2_000_000)
    stream.await_progress(100_000)
    resent = east.counter("TcpExtTCPFastRetrans")

    hub.admit(west)
    await_ping(west, hub.ADDRESS)
    hub.revoke(west)
    assert [peer["name"] for peer in hub.daemon.status()["peers"]] == ["east"]
    assert west.run("ping", "-c1", "-W0.3", hub.ADDRESS, check=False).returncode == 1
    stream.finish()
    assert east.counter("TcpExtTCPFastRetrans") == resent


def shown_paths(host):
    return dict(re.findall(r"^peer: (.*)\n(?:  .*\n)*?  path: (.*)", host.run(BLOAT, "status").stdout,
                           re.M))


@pytest.mark.parametrize("mode", ["tun", "tap"])
def test_the_files_as_written_give_every_path_until_a_revocation(internet, mode):
    hub = Hub(internet.host("hub"), "192.0.2.1", "--mode", mode)
    hotel = internet.nat()
    block_udp(hotel.router)
    east, west, guest = internet.nat().host("east"), internet.nat().host("west"), hotel.host("guest")
    for site in (east, west, internet.nat(random_ports=True).host("mobile"), guest):
        hub.admit(site)

    def all_paths_are_shown():
        for number in (3, 4, 5):
            await_ping(east, f"198.51.100.{number}")
        return shown_paths(east) == {"hub": "direct", "west": "direct",
                                     "mobile": "through the hub", "guest": "through the hub"}

    wait_for(all_paths_are_shown, "a path to each site")
    assert shown_paths(guest)["hub"] == shown_paths(hub.host)["guest"] == "WebSocket"
    east.start(BLOAT, "status", "--watch").await_log(r"\nmobile +via hub ")

    hub.revoke(west)
    wait_for(lambda: "west" not in shown_paths(east), "the end of the direct path")
    assert west.run("ping", "-c1", "-W0.3", "198.51.100.2", check=False).returncode == 1


def test_only_the_daemon_of_that_file_is_signalled(internet):
    hub = Hub(internet.host("hub"), "192.0.2.1")
    other = own_file(hub.host)
    hub.host.run(BLOAT, "init", other, "--endpoint", "192.0.2.1", "--address", "203.0.113.1/24")
    assert f"bloatd --config {other}" in hub.host.run(BLOAT, "invite", other, "east").stderr
    assert hub.daemon.status()["reloads"] == 0


def test_a_hub_that_refuses_the_change_is_reported(internet):
    hub = Hub(internet.host("hub"), "192.0.2.1")
    for site in ("east", "west"):
        hub.host.run(BLOAT, "invite", hub.file, site)
    hub.file.with_name("lab.east.key").unlink()
    revoked = hub.host.run(BLOAT, "revoke", hub.file, "west", check=False)
    assert revoked.returncode == 1 and "has not taken the change" in revoked.stderr


@needs_other_users
def test_a_hub_that_gave_up_root_can_read_a_new_key(lab, internet):
    host, east = internet.host("hub"), internet.host("east")
    file = own_file(host)
    lab.folder.chmod(0o755)
    host.run(BLOAT, "init", file, "--endpoint", "192.0.2.1", "--address", "198.51.100.1/24")
    daemon = Daemon(host, "--config", file, "--user", "nobody")
    host.run(BLOAT, "invite", file, east.name)
    assert [peer["name"] for peer in daemon.status()["peers"]] == ["east"]


def test_one_host_is_in_several_labs(internet):
    first = Hub(internet.host("first"), "192.0.2.1")
    host = internet.host("both")
    Daemon(host, "--config", first.invite(host))
    for number in (1, 2):
        file = own_file(host)
        told = host.run(BLOAT, "init", file, "--endpoint", "192.0.2.2",
                        "--address", f"2001:db8:{number}::1/64").stderr
        assert re.search(rf"192.0.2.2:{3251 + number}\b", told)
        Daemon(host, "--config", file)
        site = own_file(first.host)
        first.host.run(BLOAT, "join", site, stdin=host.run(BLOAT, "invite", file, "first").stdout)
        Daemon(first.host, "--config", site)
        await_ping(first.host, f"2001:db8:{number}::1")
    await_ping(host, first.ADDRESS)
    ping(host, "2001:db8:2::2")
    assert json.loads(host.run(BLOAT, "status", file, "--json").stdout)["interface"] == "bloat2"
