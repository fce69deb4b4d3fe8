"""The results as Markdown."""

import os
import platform
import re
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Iterable, Optional, Sequence

from .contestants import CONTESTANTS
from .measures import MEASURES

Samples = dict[str, list[float]]  # By contestant.
Results = dict[str, Samples]      # By measure.

_BINARY_TUNNELS = ("fastd", "openvpn", "fastd-9000", "openvpn-9000")


@dataclass(frozen=True)
class Goal:
    measure: str
    contestant: str
    must: float
    aim: Optional[float] = None
    against: Sequence[str] = _BINARY_TUNNELS  # With none, the figure itself counts.


GOALS = [
    Goal("tcp", "ethernet", 1.8, 2.4),
    Goal("jumbo", "ethernet-9000", 4.5, 7),
    Goal("tcp", "udp", 5, 8),
    Goal("tcp", "dtls", 2, 3),
    *(Goal("tcp", framing, 1.5, against=["ethernet"])
      for framing in ("hessian", "json-b", "json-c")),
    Goal("hub", "hub-1000", 0.9, against=["hub-1"]),
    Goal("small", "ethernet", 1, 1.5),
    Goal("ping", "ethernet", 1.2, 1),
    Goal("memory", "ethernet", 64, 32, against=[]),
    Goal("idle", "ethernet", 0.1, against=[]),
]


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.{1 if value >= 10 else 2 + (value < 1)}f}"


def table(title: str, head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [head, ["---"] + ["--:"] * (len(head) - 1), *rows]
    if len(lines) == 2:
        return ""
    return f"### {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines) + "\n"


def conditions(rounds: int, seconds: int) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    congestion = Path("/proc/sys/net/ipv4/tcp_congestion_control").read_text().strip()
    return (f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores, "
            f"Linux {platform.release().split('-')[0]}, TCP congestion control {congestion}. "
            f"Rounds: {rounds}, of {seconds} s each. "
            "The baseline is the better of fastd and OpenVPN on the same kind of link.\n\n")


def _best(measure: str, samples: Samples, among: Sequence[str]) -> Optional[str]:
    choose = min if MEASURES[measure].less_is_better else max
    present = [name for name in among if name in samples]
    return choose(present, key=lambda name: median(samples[name])) if present else None


def _measure_table(name: str, samples: Samples) -> str:
    measure = MEASURES[name]
    rival = _best(name, samples, _BINARY_TUNNELS)
    baseline = median(samples[rival]) if rival else 0
    head = ["Tunnel", measure.unit]
    head += [] if measure.once else ["Lowest to highest"]
    head += ["Times baseline"] if baseline else []
    rows = []
    for contestant, values in samples.items():
        row = [CONTESTANTS[contestant].label, figure(median(values))]
        row += [] if measure.once else [f"{figure(min(values))} to {figure(max(values))}"]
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


def verdict(value: float, must: float, aim: Optional[float], less_is_better: bool = False) -> str:
    def reaches(bound: float) -> bool:
        return value <= bound if less_is_better else value >= bound

    return "aim met" if aim and reaches(aim) else "met" if reaches(must) else "**short**"


def _goal_row(goal: Goal, samples: Samples) -> Optional[list[str]]:
    measure = MEASURES[goal.measure]
    rival = _best(goal.measure, samples, goal.against)
    if goal.contestant not in samples or (goal.against and not rival):
        return None
    value = median(samples[goal.contestant]) / (median(samples[rival]) if rival else 1)
    unit = f"× {CONTESTANTS[rival].label}" if rival else measure.unit
    return [f"{measure.title}: {CONTESTANTS[goal.contestant].label}", f"{figure(value)} {unit}",
            f"{goal.must:g}", f"{goal.aim:g}" if goal.aim else "",
            verdict(value, goal.must, goal.aim, measure.less_is_better)]


def tunnel_tables(results: Results) -> str:
    prices = {name: samples for name, samples in results.items() if name.startswith("wire-")}
    goals = (_goal_row(goal, results.get(goal.measure, {})) for goal in GOALS)
    return (table("Goals", ["Measure", "Result", "Must", "Aim", "Verdict"], filter(None, goals))
            + "".join(_measure_table(name, samples) for name, samples in results.items()
                      if name not in prices)
            + _price_table(prices))
