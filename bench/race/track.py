"""A running tunnel, and the links that it can run on."""

import json
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import Any, Sequence

from lab import Host, Lab, Pair, Process, wait_for
from lab.faults import lose, shape
from lab.link import EmulatedPair, Impairments


class Link(Enum):
    DIRECT = auto()    # One veth pair.
    JUMBO = auto()     # The same, with an MTU of 9000.
    SWITCHED = auto()  # Through a bridge, and frame by frame.
    LEAKY = auto()     # The same, losing 1% of the frames each way.
    GIGABIT = auto()   # The same, at 1 Gbit/s each way.
    SLOW = auto()      # The same, at 200 Mbit/s each way.
    THIN = auto()      # The same, at 200 Mbit/s with the stream and 10 against it.
    LOSSY = auto()     # A round trip of 10 ms, losing 1% of the frames each way.
    BURSTY = auto()    # The same, three frames at a time.

    def connect(self, lab: Lab) -> Pair:
        """Two hosts on this link. It stays clean until `impair`, so that no handshake is lost."""
        if self in (Link.LOSSY, Link.BURSTY):
            return EmulatedPair(lab)
        return Pair(lab, 9000 if self == Link.JUMBO else 1500,
                    switched=self not in (Link.DIRECT, Link.JUMBO))

    def impair(self, pair: Pair) -> None:
        if isinstance(pair, EmulatedPair):
            pair.link.impair(Impairments(delay_ms=5, loss_percent=1,
                                         burst=3 if self == Link.BURSTY else 1))
        elif self == Link.LEAKY:
            lose(pair.switch, 1)
        elif self in _SHAPES:
            for port, (rate, burst) in zip(("port1", "port0"), _SHAPES[self]):
                shape(pair.switch, port, rate, burst=burst)


# The rate and the bucket of tbf, with the stream and against it.
_SHAPES = {Link.GIGABIT: [("1gbit", "128k")] * 2, Link.SLOW: [("200mbit", "64k")] * 2,
           Link.THIN: [("200mbit", "64k"), ("10mbit", "8k")]}


@dataclass(frozen=True)
class Venue:
    """Where a contestant is to be set up, and from which build."""

    lab: Lab
    link: Link
    programs: Path


@dataclass(frozen=True)
class Track:
    """Traffic goes from `source` to `address` on `sink`. `daemons` are the ones to watch."""

    source: Host
    sink: Host
    address: str
    daemons: Sequence[Process]

    def iperf(self, seconds: int, *flags: object) -> Any:
        """Returns iperf3's report, with the receiver's as "server_output_json"."""
        server = self.sink.start("iperf3", "--server", "--one-off", "--json",
                                 "--bind", self.address)
        wait_for(lambda: self.sink.run("ss", "-Hltn", "sport", "5201").stdout, "iperf3 to listen")
        client = self.source.run("iperf3", "--client", self.address, "--json", "--time", seconds,
                                 "--get-server-output", *flags, timeout=seconds + 60)
        server.close()
        report = json.loads(client.stdout)
        if "error" in report:
            raise RuntimeError(f"iperf3: {report['error']}")
        return report
