"""The ways in which bloatd is set up. Each function returns a track that carries traffic."""

from pathlib import Path
from typing import Callable

from lab import Daemon, Host, Pair, Process, await_ping, transfer, wait_for
from lab.faults import block_udp
from lab.internet import Internet

from .track import Track, Venue

_HUB, _EAST, _WEST = (f"198.51.100.{number}" for number in (1, 2, 3))


def on_a_pair(venue: Venue, start: Callable[[Pair], list[Process]], address: str = Pair.B) -> Track:
    pair = venue.link.connect(venue.lab)
    daemons = start(pair)
    await_ping(pair.a, address)
    venue.link.impair(pair)
    return Track(pair.a, pair.b, address, daemons)


def tunnel(venue: Venue, carrier: str, flags: str = "") -> Track:
    return on_a_pair(venue, lambda pair: [
        start(*flags.split(), carrier=carrier, programs=venue.programs)
        for start in (pair.start_a, pair.start_b)])


def _daemon(venue: Venue, host: Host, *flags: object, config: str = "") -> Daemon:
    file = venue.lab.write(host.path("bloatd.conf").name, config)
    return Daemon(host, "--carrier", "udp", "--config", file, *flags, programs=venue.programs)


def crowded_hub(venue: Venue, peers: int) -> Track:
    """Host a is the hub. Its one live peer stands in the middle of the file."""
    sections = [f"[peer.idle{n}]\nendpoint = 192.0.2.3:{10000 + n}\n"
                f"allowed-ips = 2001:db8:100::{n:x}:0/112\n" for n in range(1, peers)]
    sections.insert(peers // 2,
                    f"[peer.b]\nendpoint = {Pair.LINK_B}:3252\nallowed-ips = {Pair.B6}/128\n")
    return on_a_pair(venue, lambda pair: [
        _daemon(venue, pair.a, "--address", f"{pair.A6}/64", config="".join(sections)),
        pair.start_b(carrier="udp", programs=venue.programs)], Pair.B6)


def cable(venue: Venue, bridged: bool) -> Track:
    """Two more hosts, plugged into the eth1 of each daemon's."""
    pair, daemons = venue.link.connect(venue.lab), []
    ends = [venue.lab.host(name) for name in ("left", "right")]
    for host, end, address, peer in zip((pair.a, pair.b), ends, (pair.A, pair.B),
                                        (pair.LINK_B, pair.LINK_A)):
        venue.lab.cable(host, end, "eth1")
        end.add_address("eth0", f"{address}/24")
        if bridged:
            host.ip("link add br0 up type bridge", "link set eth1 master br0")
        flags = "--mode tap --bridge br0" if bridged else "--port eth1"
        daemons.append(_daemon(venue, host, "--peer", peer, *flags.split()))
    await_ping(ends[0], pair.B)
    return Track(ends[0], ends[1], pair.B, daemons)


def through_a_hub(venue: Venue, relay: bool, mode: str = "tun") -> Track:
    """Two keyed spokes that know only the hub."""
    internet, config = Internet(venue.lab), "relay = yes\n" if relay else ""
    hub, east, west = (internet.host(name) for name in ("hub", "east", "west"))
    keys = {spoke: venue.lab.key(spoke.path("key").name) for spoke in (east, west)}
    for spoke, address in ((east, _EAST), (west, _WEST)):
        config += f"[peer.{spoke.name}]\nkey-file = {keys[spoke]}\nallowed-ips = {address}\n"
    if not relay:
        hub.forward()
    daemon = _daemon(venue, hub, "--mode", mode, "--address", f"{_HUB}/24", config=config)
    for spoke, address in ((east, _EAST), (west, _WEST)):
        _daemon(venue, spoke, "--mode", mode, "--address", f"{address}/24",
                "--peer", internet.addresses[hub], "--key-file", keys[spoke])
    await_ping(east, _WEST)
    return Track(east, west, _WEST, [daemon])


def configured_pair(venue: Venue) -> Track:
    """On the same network as `direct_path`."""
    internet = Internet(venue.lab)
    east, west = internet.host("east"), internet.host("west")
    key = venue.lab.key(east.path("key").name)
    daemons = [_daemon(venue, host, "--framing", "auto", "--address", f"{address}/24",
                       "--peer", internet.addresses[other], "--key-file", key)
               for host, address, other in ((east, _EAST, west), (west, _WEST, east))]
    await_ping(east, _WEST)
    return Track(east, west, _WEST, daemons)


def _own_file(host: Host) -> Path:
    (folder := host.path("etc")).mkdir()
    return folder / "lab.conf"


def _invite(venue: Venue, sites: int, join: bool) -> tuple[Daemon, list[Daemon]]:
    """A hub from `bloat init`, and the sites that have joined it."""
    bloat, internet = venue.programs / "bloat", Internet(venue.lab)
    hub = internet.host("hub")
    hub.run(bloat, "init", config := _own_file(hub), "--endpoint", internet.addresses[hub],
            "--address", f"{_HUB}/24")
    lines = [hub.run(bloat, "invite", config, f"site{number}").stdout for number in range(sites)]
    hub_daemon, daemons = Daemon(hub, "--config", config, programs=venue.programs), []
    for line in lines if join else []:
        site = internet.host("site")
        site.run(bloat, "join", config := _own_file(site), stdin=line)
        daemons.append(Daemon(site, "--config", config, programs=venue.programs))
        await_ping(site, _HUB)
    return hub_daemon, daemons


def direct_path(venue: Venue) -> Track:
    hub, (east, west) = _invite(venue, 2, join=True)

    def passes_the_hub_by() -> bool:
        before = hub.host.link_counters("eth0")["rx"]["bytes"]
        transfer(east.host, west.host, _WEST, 1_000_000)
        return bool(hub.host.link_counters("eth0")["rx"]["bytes"] - before < 10_000)

    await_ping(east.host, _WEST)
    wait_for(passes_the_hub_by, "a direct path")
    return Track(east.host, west.host, _WEST, [east, west])


def idle_hub(venue: Venue, join: bool) -> Track:
    hub, _ = _invite(venue, 250, join)
    return Track(hub.host, hub.host, _HUB, [hub])


def site_to_hub(venue: Venue, framing: str, websocket: bool) -> Track:
    def start(pair: Pair) -> list[Process]:
        key = venue.lab.key(pair.a.path("key").name)
        hub = f"[peer.site]\nkey-file = {key}\nallowed-ips = {pair.A}\n"
        site = f"[peer.hub]\nkey-file = {key}\nallowed-ips = {pair.B}\nendpoint = {pair.LINK_B}\n"
        if websocket:
            block_udp(pair.b)
            hub, site = "listen-tcp = yes\n" + hub, site + "websocket = yes\n"
        return [_daemon(venue, host, "--framing", framing, "--address", f"{address}/24", config=text)
                for host, address, text in ((pair.b, pair.B, hub), (pair.a, pair.A, site))]

    return on_a_pair(venue, start)
