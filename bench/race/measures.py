"""What is measured, on which link, and who takes part."""

from dataclasses import dataclass
from functools import partial
from typing import Callable

from . import samples
from .track import Link, Track

Samples = dict[str, list[float]]  # By contestant, a value for each round.


@dataclass(frozen=True)
class Measure:
    """One table. In `rows`, NAME/OTHER is compared with OTHER, and any other with `baseline`."""

    title: str
    unit: str
    sample: Callable[[Track, int], float]
    rows: str
    baseline: str = ""
    link: Link = Link.DIRECT
    once: bool = False  # A count, which more rounds would only repeat.

    @property
    def baselines(self) -> dict[str, str]:
        """Each contestant, with the one that it is compared with."""
        return {name: other or self.baseline
                for name, _, other in (row.partition("/") for row in self.rows.split())}


def _stream(title: str, rows: str, baseline: str = "", link: Link = Link.DIRECT) -> Measure:
    return Measure(title, "Gbit/s", samples.one_stream, rows, baseline, link)


_PRICED = "fastd ethernet udp keyed hessian json-b json-c"

GROUPS = {
    "links": {
        "fast": _stream("A fast link", "wireguard vxlan udp auto/vxlan keyed/udp keyed-auto/udp",
                        "wireguard"),
        "slow": Measure("200 Mbit/s each way", "Mbit/s", samples.settled_stream,
                        "wireguard keyed keyed-auto keyed-auto-repair/keyed-auto",
                        "wireguard", Link.SLOW),
        "thin": Measure("200 Mbit/s down and 10 up", "Mbit/s", samples.settled_stream,
                        "wireguard keyed keyed-auto", "wireguard", Link.THIN),
        "slow-ping": Measure("Ping beside a stream at 200 Mbit/s", "µs",
                             partial(samples.loaded_ping, lead=1),
                             "wireguard keyed keyed-auto", "wireguard", Link.SLOW),
        "lossy": Measure("10 ms and 1% loss", "Mbit/s", samples.cubic_stream,
                         "wireguard keyed keyed-repair keyed-auto keyed-auto-repair",
                         "wireguard", Link.LOSSY),
        "bursty": Measure("10 ms and 1% loss in bursts of three", "Mbit/s", samples.cubic_stream,
                          "wireguard keyed-repair keyed-auto-repair", "wireguard", Link.BURSTY),
        "memory": Measure("Peak resident memory under load", "MiB", samples.peak_memory,
                          "ethernet udp keyed keyed-auto keyed-auto-repair", once=True),
    },
    "switch": {
        "port": _stream("Through a patch cable", "tap bridge port", "tap"),
        "relay": _stream("Through a hub", "forwarding relay relay-tap", "forwarding"),
    },
    "sites": {
        "direct": _stream("Between two sites", "configured direct", "configured"),
        "websocket": _stream("Where UDP is blocked",
                             "site websocket/site site-auto websocket-auto/site-auto"),
        # The stretch spans the sites' keepalives.
        "hub-idle": Measure("Processor time of an idle hub with 250 sites", "% of a core",
                            partial(samples.idle_cpu, stretch=13), "invited joined", once=True),
        "hub-memory": Measure("Peak resident memory of that hub", "MiB", samples.memory,
                              "invited joined", once=True),
    },
    "carriers": {
        "tcp": _stream("One TCP stream", "fastd openvpn fastd-1420 ethernet ipip udp keyed "
                                         "hessian json-b json-c", "fastd"),
        "jumbo": _stream("One TCP stream, link MTU 9000", "fastd openvpn ethernet", "fastd",
                         Link.JUMBO),
        "hub": _stream("One TCP stream from a hub, over IPv6", "hub-1 hub-1000", "hub-1"),
        "both": Measure("Four TCP streams each way at once", "Gbit/s in all", samples.both_ways,
                        "fastd openvpn ethernet udp", "fastd"),
        "small": Measure("64-octet UDP packets delivered", "thousands a second",
                         samples.small_packets, "fastd openvpn ethernet", "fastd"),
        "ping": Measure("Ping on an idle link", "µs", samples.idle_ping,
                        "fastd openvpn ethernet udp", "fastd"),
        "loaded": Measure("Ping beside one TCP stream", "µs", samples.loaded_ping,
                          "fastd openvpn ethernet", "fastd"),
        "loss": _stream("One TCP stream at 1% frame loss", "fastd ethernet hessian", "fastd",
                        Link.LEAKY),
        "gigabit": _stream("One TCP stream on a link of 1 Gbit/s", "fastd ethernet hessian",
                           "fastd", Link.GIGABIT),
        "idle": Measure("Processor time when idle", "% of a core", samples.idle_cpu,
                        "ethernet keyed", once=True),
    },
    "price": {
        **{f"wire-{size}": Measure(f"UDP packet of {size:,}", "octets",
                                   partial(samples.packet_price, size), _PRICED,
                                   link=Link.SWITCHED, once=True) for size in (64, 576, 1500)},
        "wire-tcp": Measure("Per octet of a TCP stream", "octets", samples.stream_price,
                            f"{_PRICED} wireguard keyed-auto", link=Link.SWITCHED, once=True),
    },
}

MEASURES = {name: measure for group in GROUPS.values() for name, measure in group.items()}
