"""The daemon's own datagrams, streams and name lookups go around its tunnel, and nothing else does."""

import pytest

from lab import Daemon, await_ping, transfer
from lab.faults import block_udp
from lab.office import Office, await_way, way
from lab.sites import Lan

SERVERS = (Office.SERVER, Office.SERVER6)


@pytest.fixture(name="office")
def office_fixture(lab):
    office = Office(lab)
    office.open_office()
    return office


@pytest.mark.parametrize("carrier", ["dtls", "udp", "ipip"])
@pytest.mark.parametrize("when", ["before", "after"])
def test_strict_reverse_path_filtering(lab, carrier, when):
    office = Office(lab)
    office.start_b(carrier=carrier)
    if when == "before":
        office.a.sysctl("ipv4/conf/all/rp_filter", 1)
    office.start_a("--route", "0.0.0.0/0", carrier=carrier)
    office.a.sysctl("ipv4/conf/all/rp_filter", 1)
    await_ping(office.a, office.SERVER)
    # The daemon's port is no way out for a host behind it.
    lan = Lan(lab, office.a, 1)
    await_way(office.a, lan.address, "lan1")
    assert way(office.a, office.SERVER, "from", lan.address, "iif", "lan1", "ipproto", "udp",
               "sport", 3252) == "bloat0"


def test_the_tunnel_follows_the_hosts_default_route(lab, office):
    office.connect("192.0.2.128/25, 203.0.113.0/24")
    await_ping(office.a, office.SERVER)
    office.router.add_address("to_a", "192.0.2.125/25")
    office.a.ip("route delete default", "route add default via 192.0.2.125")
    office.router.ip(f"address delete {office.GATEWAY}/25 dev to_a",
                     "address replace 192.0.2.125/25 dev to_a")
    office.a.ip("neighbour flush all")
    await_ping(office.a, office.SERVER)


def second_tunnel(office, peer, own, *routes):
    """Another tunnel from the laptop to the office, without a key. Its far end is 198.18.0.2."""
    common = ["--carrier", "udp", "--interface", "bloat1", "--listen", ":4000"]
    office.b.add_address("lo", "198.18.1.9/32")
    Daemon(office.b, *common, "--peer", f"{own}:4000",
           "--address", "198.18.0.2/24")
    return Daemon(office.a, *common, "--peer", f"{peer}:4000", "--address", "198.18.0.1/24",
                  *(word for route in routes for word in ("--route", route)))


@pytest.mark.parametrize("outer, inner", [
    (Office.EVERYWHERE, "198.18.1.0/24"), (Office.NETWORKS, "0.0.0.0/0")])
@pytest.mark.parametrize("first", ["outer", "inner"])
def test_one_tunnel_runs_through_another(office, outer, inner, first):
    office.a.sysctl("ipv4/conf/all/rp_filter", 1)
    if first == "outer":
        office.connect(outer)
    second_tunnel(office, office.B, office.A, inner)
    if first == "inner":
        office.connect(outer)
    await_ping(office.a, "198.18.1.9")
    assert way(office.a, "198.18.1.9") == "bloat1"
    office.assert_tunnelled(*SERVERS)
    transfer(office.a, office.b, "198.18.1.9", 200_000)


def test_two_full_tunnels_do_not_swallow_each_other(office):
    office.connect(office.EVERYWHERE)
    other = second_tunnel(office, office.LINK_B, office.LINK_A, "0.0.0.0/0")
    other.await_log(r"0\.0\.0\.0/0 is also routed into bloat0")
    await_ping(office.a, "198.18.0.2")
    office.assert_tunnelled(*SERVERS)
    other.stop()
    office.assert_tunnelled(*SERVERS)


def serve_name(host, address, *flags):
    server = host.start("dnsmasq", "--no-daemon", "--conf-file=/dev/null", "--no-resolv",
                        "--no-hosts", "--local=/example/", f"--host-record=b.example,{address}",
                        *flags)
    server.await_log("started")
    return server


@pytest.mark.parametrize("stub", [False, True], ids=["direct", "stub"])
def test_a_name_is_looked_up_around_a_dead_full_tunnel(lab, office, stub):
    office.a.sysctl("ipv4/conf/all/rp_filter", 1)
    name_server = "192.0.2.254"
    if stub:
        office.a.start("dnsmasq", "--no-daemon", "--conf-file=/dev/null", "--no-resolv",
                       "--no-hosts", f"--server={name_server}").await_log("started")
    resolver = lab.write("resolv.conf", f"nameserver {'127.0.0.1' if stub else name_server}\n")
    upstream = lab.write("upstream.conf", f"nameserver {name_server}\n")
    switch = lab.write("nsswitch.conf", "hosts: dns\n")
    server = serve_name(office.router, office.LINK_B)
    office.connect(office.EVERYWHERE, "b.example", wrapper=[
        "unshare", "--mount", "sh", "-ec",
        f"mount --bind {resolver} /etc/resolv.conf; mount --bind {switch} /etc/nsswitch.conf;"
        f"mount -t tmpfs none /run; install -D {upstream} /run/systemd/resolve/resolv.conf;"
        'exec "$@"', "sh"])
    await_ping(office.a, office.SERVER)

    server.close()
    office.daemon_b.stop()
    serve_name(office.router, "192.0.2.131")
    office.b.add_address("eth0", "192.0.2.131/25")
    Daemon(office.b, "--carrier", "udp", "--listen", "192.0.2.131:3252", "--key-file", office.key,
           "--address", f"{office.B}/24")
    await_ping(office.a, office.SERVER)


@pytest.mark.parametrize("endpoint", [Office.LINK_B, f"[{Office.LINK_B6}]"])
@pytest.mark.parametrize("caller", ["laptop", "office"])
def test_a_websocket_goes_around_a_full_tunnel(lab, monkeypatch, caller, endpoint):
    monkeypatch.setenv("no_proxy", "*")
    office = Office(lab)
    office.a.sysctl("ipv4/conf/all/rp_filter", 1)
    block_udp(office.router, "to_a")
    settings = office.settings(office.EVERYWHERE, endpoint)
    if caller == "laptop":
        office.open_office("--listen-tcp", "yes")
        settings += "websocket = yes\n"
    else:
        laptop = f"[{office.LINK_A6}]" if "[" in endpoint else office.LINK_A
        office.open_office("--websocket", f"ws://{laptop}:3252")
        settings = "listen-tcp = yes\n" + settings
    daemon = Daemon(office.a, "--config", lab.write("a.conf", settings))
    office.assert_tunnelled(*SERVERS, office.LINK_B, office.LINK_B6)
    transfer(office.a, office.b, office.SERVER, 500_000)
    assert daemon.status()["peers"][0]["path"] == "websocket"
