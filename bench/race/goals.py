"""What the project promises of its speed, and how one run measures up."""

from dataclasses import dataclass
from statistics import median
from typing import Iterator, Optional, Sequence

from .contestants import BINARY_TUNNELS, CONTESTANTS
from .markdown import figure, table
from .measures import MEASURES, Results, Samples


@dataclass(frozen=True)
class Bar:
    must: float
    aim: Optional[float] = None

    def cells(self, value: float, unit: str, less_is_better: bool = False) -> list[str]:
        def reaches(bound: Optional[float]) -> bool:
            return bound is not None and (value <= bound if less_is_better else value >= bound)

        sign = "≤" if less_is_better else "≥"
        verdict = "aim met" if reaches(self.aim) else "met" if reaches(self.must) else "**short**"
        return [f"{figure(value)} {unit}", f"{sign} {self.must:g}",
                f"{sign} {self.aim:g}" if self.aim else "", verdict]


@dataclass(frozen=True)
class TunnelGoal:
    measure: str
    contestant: str
    bar: Bar
    against: Sequence[str] = BINARY_TUNNELS  # With none, the figure itself counts.


@dataclass(frozen=True)
class CodecGoal:
    title: str
    step: str
    bar: Bar
    against: str


_TUNNEL_GOALS = [
    TunnelGoal("tcp", "ethernet", Bar(1.8, 2.4)),
    TunnelGoal("jumbo", "ethernet-9000", Bar(4.5, 7)),
    TunnelGoal("tcp", "udp", Bar(5, 8)),
    TunnelGoal("tcp", "dtls", Bar(2, 3)),
    *(TunnelGoal("tcp", framing, Bar(1.5), against=["ethernet"])
      for framing in ("hessian", "json-b", "json-c")),
    TunnelGoal("hub", "hub-1000", Bar(0.9), against=["hub-1"]),
    TunnelGoal("small", "ethernet", Bar(1, 1.5)),
    TunnelGoal("ping", "ethernet", Bar(1.2, 1)),
    TunnelGoal("memory", "ethernet", Bar(64, 32), against=[]),
    TunnelGoal("idle", "ethernet", Bar(0.1), against=[]),
]

_CODEC_GOALS = [
    CodecGoal("Full decode of a TCP packet of 1,500 octets", "decode", Bar(12, 25),
              "libxml2_trees"),
    CodecGoal("Encode of the same packet", "encode", Bar(1), "decode"),
]


def _tunnel_rows(results: Results) -> Iterator[list[str]]:
    for goal in _TUNNEL_GOALS:
        measure, samples = MEASURES[goal.measure], results.get(goal.measure, {})
        rival = measure.best(samples, goal.against)
        if goal.contestant not in samples or (goal.against and not rival):
            continue
        value = median(samples[goal.contestant]) / (median(samples[rival]) if rival else 1)
        unit = f"× {CONTESTANTS[rival].label}" if rival else measure.unit
        yield [f"{measure.title}: {CONTESTANTS[goal.contestant].label}",
               *goal.bar.cells(value, unit, measure.less_is_better)]


def _codec_rows(times: Samples) -> Iterator[list[str]]:
    for goal in _CODEC_GOALS if times else []:
        speed = median(times[goal.against]) / median(times[goal.step])
        yield [goal.title, *goal.bar.cells(speed, f"× as fast as `{goal.against}`")]


def goal_table(results: Results, times: Samples) -> str:
    """It has the goals that this run has the figures for."""
    return table("Goals", ["Measure", "Result", "Must", "Aim", "Verdict"],
                 [*_tunnel_rows(results), *_codec_rows(times)])
