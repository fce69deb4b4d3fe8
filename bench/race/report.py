"""The results as Markdown."""

import os
import platform
import re
from pathlib import Path
from statistics import median

from .contestants import BINARY_TUNNELS, CONTESTANTS
from .goals import goal_table
from .markdown import figure, spread, table
from .measures import MEASURES, Results, Samples


def conditions(rounds: int, seconds: int) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    congestion = Path("/proc/sys/net/ipv4/tcp_congestion_control").read_text().strip()
    return (f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
            f"Linux {platform.release().split('-')[0]}, TCP congestion control {congestion}. "
            f"Rounds: {rounds}, of {seconds} s each. "
            "The baseline is the better of fastd and OpenVPN on the same kind of link.\n\n")


def _measure_table(name: str, samples: Samples) -> str:
    measure = MEASURES[name]
    rival = measure.best(samples, BINARY_TUNNELS)
    baseline = median(samples[rival]) if rival else 0
    head = ["Tunnel", measure.unit]
    head += [] if measure.once else ["Lowest to highest"]
    head += ["Times baseline"] if baseline else []
    rows = []
    for contestant, values in samples.items():
        row = [CONTESTANTS[contestant].label, figure(median(values))]
        row += [] if measure.once else [spread(values)]
        row += [f"{median(values) / baseline:.2f}"] if baseline else []
        rows.append(row)
    return table(measure.title, head, rows)


def _price_table(prices: Results) -> str:
    contestants = dict.fromkeys(name for samples in prices.values() for name in samples)
    return table("Octets on the wire, Ethernet headers included",
                 ["Tunnel", *(MEASURES[name].title for name in prices)],
                 ([CONTESTANTS[contestant].label,
                   *(figure(samples[contestant][0]) for samples in prices.values())]
                  for contestant in contestants))


def _codec_table(times: Samples) -> str:
    return table("Kernels and codec steps, on 1,500 octets",
                 ["Step", "ns", "Lowest to highest", "GB/s"],
                 ([f"`{step}`", figure(median(values)), spread(values),
                   figure(1500 / median(values))] for step, values in times.items()))


def tables(results: Results, times: Samples) -> str:
    prices = {name: samples for name, samples in results.items() if name.startswith("wire-")}
    return (goal_table(results, times)
            + "".join(_measure_table(name, samples) for name, samples in results.items()
                      if name not in prices)
            + _price_table(prices) + _codec_table(times))
