"""The tunnels that race."""

from dataclasses import dataclass
from functools import partial
from typing import Callable

from lab import Pair, Process

from . import layouts, rivals
from .track import Track, Venue


@dataclass(frozen=True)
class Contestant:
    name: str
    start: Callable[[Venue], Track]
    ours: bool = True

    @property
    def label(self) -> str:
        return f"bloatd, {self.name}" if self.ours else self.name


def _rival(name: str, start: Callable[[Pair], list[Process]]) -> Contestant:
    return Contestant(name, partial(layouts.on_a_pair, start=start), ours=False)


def _tunnel(name: str, carrier: str, flags: str = "") -> Contestant:
    return Contestant(name, partial(layouts.tunnel, carrier=carrier, flags=flags))


def _site(name: str, framing: str, websocket: bool) -> Contestant:
    return Contestant(name, partial(layouts.site_to_hub, framing=framing, websocket=websocket))


CONTESTANTS = {
    "fastd": _rival("fastd", rivals.fastd),
    # At an inner MTU of 1500 the kernel must fragment fastd's packets. This shows what that costs.
    "fastd-1420": _rival("fastd, inner MTU 1420", partial(rivals.fastd, mtu=1420)),
    "openvpn": _rival("OpenVPN", rivals.openvpn),
    "wireguard": _rival("wireguard-go", rivals.wireguard),
    "vxlan": _rival("kernel VXLAN", rivals.vxlan),

    "ethernet": _tunnel("raw Ethernet", "ethernet"),
    "hessian": _tunnel("raw Ethernet, Hessian", "ethernet", "--framing hessian"),
    "json-b": _tunnel("raw Ethernet, JSON-B", "ethernet", "--framing json-b"),
    "json-c": _tunnel("raw Ethernet, JSON-C", "ethernet", "--framing json-c"),
    "ipip": _tunnel("ipip", "ipip"),
    "udp": _tunnel("udp", "udp"),
    "auto": _tunnel("udp, auto", "udp", "--framing auto"),
    "keyed": _tunnel("keyed", "dtls"),
    "keyed-repair": _tunnel("keyed, repair", "dtls", "--repair"),
    "keyed-auto": _tunnel("keyed, auto", "dtls", "--framing auto"),
    "keyed-auto-repair": _tunnel("keyed, auto, repair", "dtls", "--framing auto --repair"),

    "hub-1": Contestant("1 peer", partial(layouts.crowded_hub, peers=1)),
    "hub-1000": Contestant("1,000 peers", partial(layouts.crowded_hub, peers=1000)),

    "tap": _tunnel("TAP mode", "udp", "--mode tap"),
    "bridge": Contestant("TAP mode in a bridge", partial(layouts.cable, bridged=True)),
    "port": Contestant("`--port`", partial(layouts.cable, bridged=False)),
    "forwarding": Contestant("kernel forwarding", partial(layouts.through_a_hub, relay=False)),
    "relay": Contestant("relay", partial(layouts.through_a_hub, relay=True)),
    "relay-tap": Contestant("relay, TAP", partial(layouts.through_a_hub, relay=True, mode="tap")),

    "configured": Contestant("configured pair", layouts.configured_pair),
    "direct": Contestant("direct path", layouts.direct_path),
    "site": _site("UDP", "xml", websocket=False),
    "site-auto": _site("UDP, auto", "auto", websocket=False),
    "websocket": _site("WebSocket", "xml", websocket=True),
    "websocket-auto": _site("WebSocket, auto", "auto", websocket=True),
    "invited": Contestant("no site connected", partial(layouts.idle_hub, join=False)),
    "joined": Contestant("all sites connected", partial(layouts.idle_hub, join=True)),
}
