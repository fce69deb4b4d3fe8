"""One contestant's tunnel, running on a link of its own."""

import json
from enum import Enum, auto
from typing import Any

from lab import Lab, Pair, await_ping
from lab.faults import lose, shape

from .contestants import Contestant


class Link(Enum):
    DIRECT = auto()    # One veth pair.
    SWITCHED = auto()  # Through a bridge, and frame by frame.
    LOSSY = auto()     # The same, losing 1% of the frames each way.
    GIGABIT = auto()   # The same, at 1 Gbit/s each way.


class Track:
    def __init__(self, lab: Lab, contestant: Contestant, link: Link) -> None:
        self.pair = Pair(lab, contestant.link_mtu, switched=link != Link.DIRECT)
        self.target = contestant.target
        self.daemons = contestant.start(self.pair)
        await_ping(self.pair.a, self.target)
        if link == Link.LOSSY:
            lose(self.pair.switch, 1)
        if link == Link.GIGABIT:
            for port in ("port0", "port1"):
                shape(self.pair.switch, port, "1gbit")

    def iperf(self, seconds: int, *flags: object) -> Any:
        """Sends from a to b, and returns iperf3's totals."""
        server = self.pair.b.start("iperf3", "--server", "--one-off", "--forceflush",
                                   "--bind", self.target)
        server.await_log("listening")
        client = self.pair.a.run("iperf3", "--client", self.target, "--json", "--time", seconds,
                                 *flags, timeout=seconds + 60)
        server.close()
        report = json.loads(client.stdout)
        if "error" in report:
            raise RuntimeError(f"iperf3: {report['error']}")
        return report["end"]
