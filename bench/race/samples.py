"""Each public function takes one sample from a running tunnel."""

import time
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from lab import Capture, Pinger, UdpFlow

from .track import Track

_IP_AND_UDP_HEADERS = 28


def one_stream(track: Track, seconds: int) -> float:
    return float(track.iperf(seconds)["end"]["sum_received"]["bits_per_second"]) / 1e9


def settled_stream(track: Track, seconds: int, *flags: object) -> float:
    """What the receiver got after the first second, in which TCP and the tunnel find their pace."""
    report = track.iperf(seconds + 1, *flags)["server_output_json"]
    counted = [interval["sum"] for interval in report["intervals"][1:seconds + 1]]
    return float(8 * sum(each["bytes"] for each in counted)
                 / sum(each["seconds"] for each in counted) / 1e6)


def cubic_stream(track: Track, seconds: int) -> float:
    return settled_stream(track, seconds, "--congestion", "cubic")


def both_ways(track: Track, seconds: int) -> float:
    totals = track.iperf(seconds, "--bidir", "--parallel", 4)["end"]
    return sum(float(totals[way]["bits_per_second"])
               for way in ("sum_received", "sum_received_bidir_reverse")) / 1e9


def small_packets(track: Track, seconds: int) -> float:
    payload = 64 - _IP_AND_UDP_HEADERS
    received = track.iperf(seconds, "--udp", "--bitrate", 0, "--length", payload,
                           "--window", "200K")["end"]["sum_received"]
    return float(received["bytes"]) / payload / float(received["seconds"]) / 1e3


def _round_trip(track: Track, seconds: float) -> float:
    """The median of pings 5 ms apart, so that each finds the daemons asleep unless loaded."""
    times = []
    end = time.monotonic() + seconds
    with Pinger(track.source, track.address) as pinger:
        while time.monotonic() < end:
            times.append(pinger.echo(timeout=0.2) or 0.2)
            time.sleep(0.005)
    return median(times) * 1e6


def idle_ping(track: Track, seconds: int) -> float:
    return _round_trip(track, seconds / 4)


def loaded_ping(track: Track, seconds: int, lead: int = 0) -> float:
    """The stream runs for `lead` seconds more, before the pings begin."""
    def ping_midway() -> float:
        time.sleep(lead + seconds * 0.3)
        return _round_trip(track, seconds * 0.6)

    with ThreadPoolExecutor(1) as thread:
        result = thread.submit(ping_midway)
        track.iperf(lead + seconds)
        return result.result()


def peak_memory(track: Track, seconds: int) -> float:
    both_ways(track, seconds)
    return memory(track, seconds)


def memory(track: Track, _: int) -> float:
    return max(daemon.memory("VmHWM") for daemon in track.daemons) / 2**20


def idle_cpu(track: Track, seconds: int, stretch: int = 2) -> float:
    """Over `stretch` times the usual length of a sample."""
    before = [daemon.cpu_seconds() for daemon in track.daemons]
    time.sleep(stretch * seconds)
    used = max(daemon.cpu_seconds() - start for daemon, start in zip(track.daemons, before))
    return 100 * used / (stretch * seconds)


def packet_price(size: int, track: Track, _: int) -> float:
    """The median over single packets, which the link's own chatter cannot move."""
    flow = UdpFlow(track.source, track.sink, track.address)
    capture = Capture(track.sink)
    totals = [0]
    for _ in range(21):
        flow.check(size - _IP_AND_UDP_HEADERS)
        totals.append(sum(map(len, capture.frames())))
    return median(after - before for before, after in zip(totals, totals[1:]))


def stream_price(track: Track, seconds: int) -> float:
    """Paced, so that no overrun adds retransmissions to the price."""
    before = track.sink.link_counters("eth0")["rx"]["bytes"]
    carried = track.iperf(seconds, "--fq-rate", "100M")["end"]["sum_received"]["bytes"]
    return float((track.sink.link_counters("eth0")["rx"]["bytes"] - before) / carried)
