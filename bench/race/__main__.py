"""Races bloatd against other tunnels between two network namespaces; prints Markdown tables."""

import argparse
import sys
from pathlib import Path

from lab import BLOATD, Lab
from lab.arguments import positive, some_of

from .chart import draw
from .codec import time_steps
from .contestants import CONTESTANTS
from .markdown import figure
from .measures import MEASURES, Results
from .report import conditions, tables
from .track import Link, Track


def _arguments() -> argparse.Namespace:
    measures = [*MEASURES, "codec"]
    parser = argparse.ArgumentParser(
        prog="bench/run", description=__doc__,
        epilog="Example: bench/run --measures tcp --contestants fastd,udp --rounds 3")
    parser.add_argument("--measures", type=some_of(measures), default=measures, metavar="A,B",
                        help=f"default: all of {', '.join(measures)}")
    parser.add_argument("--contestants", type=some_of(CONTESTANTS), metavar="A,B",
                        help=f"instead of each measure's own; any of {', '.join(CONTESTANTS)}")
    parser.add_argument("--rounds", type=positive, default=5, help="default: 5")
    parser.add_argument("--seconds", type=positive, default=2, help="of a sample; default: 2")
    parser.add_argument("--chart", type=Path, default=BLOATD.parents[1] / "throughput.svg",
                        metavar="FILE", help="where to draw the chart; default: %(default)s")
    return parser.parse_args()


def _race(lab: Lab, results: Results, rounds: int, seconds: int) -> None:
    """Contestants take turns, in alternating order, so that a slow minute is slow for all."""
    tracks: dict[tuple[str, Link], Track] = {}
    for turn in range(1, rounds + 1):
        for name, samples in results.items():
            measure = MEASURES[name]
            if measure.once and turn < rounds:
                continue
            for contestant in list(samples)[::1 if turn % 2 else -1]:
                key = (contestant, measure.link)
                if key not in tracks:
                    tracks[key] = Track(lab, CONTESTANTS[contestant], measure.link)
                samples[contestant].append(value := measure.sample(tracks[key], seconds))
                print(f"round {turn}/{rounds}  {name:9} {contestant:13} {figure(value):>7} "
                      f"{measure.unit}", file=sys.stderr)


def main() -> int:
    arguments = _arguments()
    results: Results = {
        name: {contestant: [] for contestant in
               arguments.contestants or MEASURES[name].contestants.split()}
        for name in arguments.measures if name in MEASURES}
    with Lab() as lab:
        try:
            times = time_steps(arguments.rounds) if "codec" in arguments.measures else {}
            _race(lab, results, arguments.rounds, arguments.seconds)
        except (OSError, RuntimeError) as error:
            print(f"{lab.logs()[-4000:]}\nbench/run: {error}", file=sys.stderr)
            return 1
    print(conditions(arguments.rounds, arguments.seconds) + tables(results, times), end="")
    if streams := results.get("tcp", {}) | results.get("jumbo", {}):
        arguments.chart.write_text(draw(streams))
        print(f"The chart is in {arguments.chart}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
