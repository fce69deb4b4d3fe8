"""What is measured. Each function takes one sample from a running tunnel."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from statistics import median
from typing import Callable, Optional, Sequence

from lab import Capture, Pinger, UdpFlow

from .track import Link, Track

Samples = dict[str, list[float]]  # By contestant.
Results = dict[str, Samples]      # By measure.

_IP_AND_UDP_HEADERS = 28


@dataclass(frozen=True)
class Measure:
    title: str
    unit: str
    sample: Callable[[Track, int], float]
    contestants: str
    link: Link = Link.DIRECT
    once: bool = False  # A count, which more rounds would only repeat.

    @property
    def less_is_better(self) -> bool:
        return not self.unit.startswith(("Gbit", "thousands"))

    def best(self, samples: Samples, among: Sequence[str]) -> Optional[str]:
        choose = min if self.less_is_better else max
        present = [name for name in among if name in samples]
        return choose(present, key=lambda name: median(samples[name])) if present else None


def _one_stream(track: Track, seconds: int) -> float:
    return float(track.iperf(seconds)["sum_received"]["bits_per_second"]) / 1e9


def _both_ways(track: Track, seconds: int) -> float:
    totals = track.iperf(seconds, "--bidir", "--parallel", 4)
    return sum(float(totals[way]["bits_per_second"])
               for way in ("sum_received", "sum_received_bidir_reverse")) / 1e9


def _small_packets(track: Track, seconds: int) -> float:
    payload = 64 - _IP_AND_UDP_HEADERS
    received = track.iperf(seconds, "--udp", "--bitrate", 0, "--length", payload,
                           "--window", "200K")["sum_received"]
    return float(received["bytes"]) / payload / float(received["seconds"]) / 1e3


def _round_trip(track: Track, seconds: float) -> float:
    """The median of pings 5 ms apart, so that each finds the daemons asleep unless loaded."""
    times = []
    end = time.monotonic() + seconds
    with Pinger(track.pair.a, track.target) as pinger:
        while time.monotonic() < end:
            times.append(pinger.echo(timeout=0.2) or 0.2)
            time.sleep(0.005)
    return median(times) * 1e6


def _idle_ping(track: Track, seconds: int) -> float:
    return _round_trip(track, seconds / 4)


def _loaded_ping(track: Track, seconds: int) -> float:
    def ping_midway() -> float:
        time.sleep(seconds * 0.3)
        return _round_trip(track, seconds * 0.6)

    with ThreadPoolExecutor(1) as thread:
        result = thread.submit(ping_midway)
        track.iperf(seconds)
        return result.result()


def _peak_memory(track: Track, seconds: int) -> float:
    _both_ways(track, seconds)
    return max(daemon.memory("VmHWM") for daemon in track.daemons) / 2**20


def _idle_cpu(track: Track, seconds: int) -> float:
    before = [daemon.cpu_seconds() for daemon in track.daemons]
    time.sleep(2 * seconds)
    used = max(daemon.cpu_seconds() - start for daemon, start in zip(track.daemons, before))
    return 100 * used / (2 * seconds)


def _packet_price(size: int, track: Track, _: int) -> float:
    """The median over single packets, which the link's own chatter cannot move."""
    flow = UdpFlow(track.pair.a, track.pair.b, track.target)
    capture = Capture(track.pair.b)
    totals = [0]
    for _ in range(21):
        flow.check(size - _IP_AND_UDP_HEADERS)
        totals.append(sum(map(len, capture.frames())))
    return median(after - before for before, after in zip(totals, totals[1:]))


def _stream_price(track: Track, seconds: int) -> float:
    """Paced, so that no overrun adds retransmissions to the price."""
    before = track.pair.b.link_counters("eth0")["rx"]["bytes"]
    carried = track.iperf(seconds, "--fq-rate", "100M")["sum_received"]["bytes"]
    return float((track.pair.b.link_counters("eth0")["rx"]["bytes"] - before) / carried)


_PRICED = "fastd ethernet udp dtls hessian json-b json-c"

MEASURES = {
    "tcp": Measure("One TCP stream", "Gbit/s", _one_stream,
                   "fastd openvpn fastd-1420 wireguard ethernet ipip udp dtls "
                   "hessian json-b json-c"),
    "jumbo": Measure("One TCP stream, link MTU 9000", "Gbit/s", _one_stream,
                     "fastd-9000 openvpn-9000 ethernet-9000"),
    "hub": Measure("One TCP stream from a hub, over IPv6", "Gbit/s", _one_stream, "hub-1 hub-1000"),
    "both": Measure("Four TCP streams each way at once", "Gbit/s in all", _both_ways,
                    "fastd openvpn ethernet udp"),
    "small": Measure("64-octet UDP packets delivered", "thousands a second", _small_packets,
                     "fastd openvpn ethernet"),
    "ping": Measure("Ping on an idle link", "µs", _idle_ping, "fastd openvpn ethernet udp"),
    "loaded": Measure("Ping beside one TCP stream", "µs", _loaded_ping, "fastd openvpn ethernet"),
    "loss": Measure("One TCP stream at 1% frame loss", "Gbit/s", _one_stream,
                    "fastd ethernet hessian", Link.LOSSY),
    "gigabit": Measure("One TCP stream on a link of 1 Gbit/s", "Gbit/s", _one_stream,
                       "fastd ethernet hessian", Link.GIGABIT),
    "memory": Measure("Peak resident memory under load", "MiB", _peak_memory,
                      "ethernet udp dtls", once=True),
    "idle": Measure("Processor time when idle", "% of a core", _idle_cpu, "ethernet dtls",
                    once=True),
    **{f"wire-{size}": Measure(f"UDP packet of {size:,}", "octets", partial(_packet_price, size),
                               _PRICED, Link.SWITCHED, once=True) for size in (64, 576, 1500)},
    "wire-tcp": Measure("Per octet of a TCP stream", "octets", _stream_price, _PRICED,
                        Link.SWITCHED, once=True),
}
