"""The results as Markdown."""

import os
import platform
import re
from pathlib import Path
from statistics import median

from .contestants import CONTESTANTS
from .markdown import figure, spread, table
from .measures import MEASURES, Samples


def conditions(rounds: int, seconds: int) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    congestion = Path("/proc/sys/net/ipv4/tcp_congestion_control").read_text().strip()
    return table("Conditions", ["Processor", "Cores", "Linux", "Congestion control", "Rounds"], [[
        model[1] if model else platform.machine(), str(len(os.sched_getaffinity(0))),
        platform.release().split("-")[0], congestion, f"{rounds} of {seconds} s"]])


def _ratios(values: list[float], others: list[float]) -> list[float]:
    """One for each round."""
    return [value / other if other else float("inf") for value, other in zip(values, others)]


def measure_table(name: str, samples: Samples) -> str:
    measure = MEASURES[name]
    if measure.once:
        return table(measure.title, ["Tunnel", measure.unit], (
            [CONTESTANTS[each].label, figure(value)] for each, [value] in samples.items()))

    def ratio(contestant: str) -> str:
        other = measure.baselines.get(contestant, measure.baseline)
        if other == contestant or other not in samples:
            return ""
        times = median(_ratios(samples[contestant], samples[other]))
        return f"{times:.2f} × {CONTESTANTS[other].name}"

    return table(measure.title, ["Tunnel", measure.unit, "Lowest to highest", "Ratio"], (
        [CONTESTANTS[each].label, figure(median(values)), spread(values), ratio(each)]
        for each, values in samples.items()))


def comparison_table(name: str, ours: Samples, theirs: Samples) -> str:
    measure = MEASURES[name]
    ratios = {each: _ratios(ours[each], theirs[each]) for each in ours if each in theirs}
    return table(f"{measure.title}, {measure.unit}",
                 ["Tunnel", "This build", "The other", "Ratio", "Lowest to highest"], (
        [CONTESTANTS[each].label, figure(median(ours[each])), figure(median(theirs[each])),
         f"{median(values):.2f}", spread(values)] for each, values in ratios.items()))


def price_table(prices: dict[str, Samples]) -> str:
    contestants = dict.fromkeys(name for samples in prices.values() for name in samples)
    return table("Octets on the wire, Ethernet headers included",
                 ["Tunnel", *(MEASURES[name].title for name in prices)],
                 ([CONTESTANTS[each].label, *(figure(samples[each][0]) if each in samples else ""
                                              for samples in prices.values())]
                  for each in contestants))


def codec_table(times: Samples) -> str:
    return table("Kernels and codec steps, on 1,500 octets",
                 ["Step", "ns", "Lowest to highest", "GB/s"],
                 ([f"`{step}`", figure(median(values)), spread(values),
                   figure(1500 / median(values))] for step, values in times.items()))
