"""Takes the samples, in paired rounds."""

import sys
from dataclasses import dataclass, field
from pathlib import Path
from subprocess import TimeoutExpired
from typing import Optional, Sequence

from lab import Lab

from .contestants import CONTESTANTS
from .markdown import figure
from .measures import MEASURES, Samples
from .track import Link, Track, Venue

_FAILURES = (OSError, RuntimeError, TimeoutExpired)


@dataclass
class Race:
    """Keeps each tunnel running for later measures. One that fails is named and left out."""

    lab: Lab
    builds: Sequence[Path]
    rounds: int
    seconds: int
    failed: bool = False
    _tracks: dict[tuple[str, Link, Path], Track] = field(default_factory=dict)

    def run(self, name: str, contestants: Sequence[str]) -> list[Samples]:
        """The samples of each build. Turns alternate in order, so a slow minute is slow for all."""
        results: list[Samples] = [{each: [] for each in contestants} for _ in self.builds]
        turns = [(each, number) for each in contestants for number in range(len(self.builds))]
        for count in range(1, 2 if MEASURES[name].once else self.rounds + 1):
            for contestant, number in turns[::1 if count % 2 else -1]:
                value = self._sample(name, contestant, number)
                if value is None:
                    turns.remove((contestant, number))
                    del results[number][contestant]
                    continue
                results[number][contestant].append(value)
                print(f"round {count}  {name:10} {contestant:18} {figure(value):>7} "
                      f"{MEASURES[name].unit}{'  (other build)' * number}", file=sys.stderr)
        return results

    def _sample(self, name: str, contestant: str, number: int) -> Optional[float]:
        measure, build = MEASURES[name], self.builds[number]
        key = contestant, measure.link, build
        try:
            if key not in self._tracks:
                self._tracks[key] = CONTESTANTS[contestant].start(
                    Venue(self.lab, measure.link, build))
            return measure.sample(self._tracks[key], self.seconds)
        except _FAILURES as error:
            print(f"bench/run: {name}: leaving out {contestant} of {build}: {str(error).strip()}",
                  file=sys.stderr)
            self.failed |= number == 0  # An older build may well lack a feature.
            return None
