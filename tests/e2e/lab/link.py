"""A long, lossy or slow cable, made by tests/link/link_emulator.cpp."""

from dataclasses import dataclass
from typing import NamedTuple, Optional

from .host import Host
from .network import Lab
from .pair import Pair
from .programs import program
from .wait import wait_for


@dataclass(frozen=True)
class Impairments:
    """What happens to the frames of one direction."""

    delay_ms: float = 0
    loss_percent: float = 0  # Of all frames, whatever the burst.
    burst: int = 1           # How many frames in a row each loss takes.
    mbit: float = 0          # 0 is no limit.
    queue_ms: float = 20     # A frame that would wait longer for that limit is dropped.

    def __str__(self) -> str:
        return (f"{round(self.delay_ms * 1e3)} {self.loss_percent / 100} {self.burst} "
                f"{self.mbit * 1e6} {round(self.queue_ms * 1e3)}")


class Counts(NamedTuple):
    passed: int
    lost: int
    overflowed: int


class EmulatedLink:
    """Joins two hosts by devices without offloads. It is clean until `impair` is called.

    The seed decides which frames are lost, by their number since the loss was turned on.
    """

    def __init__(self, a: Host, b: Host, a_device: str = "eth0", b_device: str = "eth0",
                 mtu: int = 1500, seed: int = 1) -> None:
        self.process = a.start(program("link_emulator"), seed, a.namespace, a_device,
                               b.namespace, b_device)
        self._impairments = Impairments(), Impairments()
        self.counts()
        for host, device in ((a, a_device), (b, b_device)):
            # The long queue holds a burst while the emulator waits for a core.
            host.ip(f"link set {device} mtu {mtu} txqueuelen 20000 up")

    def impair(self, forth: Impairments, back: Optional[Impairments] = None) -> None:
        """From a to b, and from b to a, which by default is the same. It holds on return."""
        self._impairments = forth, back or forth
        self.counts()

    def counts(self) -> tuple[Counts, Counts]:
        """Frames so far from a to b, and from b to a."""
        def answer() -> list[str]:
            if not self.process.running:
                raise RuntimeError(f"the link emulator has ended: {self.process.log}")
            return self.process.log.split("\n")[answered:-1]

        answered = self.process.log.count("\n")
        self.process.write(f"{self._impairments[0]} {self._impairments[1]}\n".encode())
        numbers = [int(word) for word in wait_for(answer, "the link emulator")[0].split()]
        return Counts(*numbers[:3]), Counts(*numbers[3:])


class EmulatedPair(Pair):
    """A pair whose cable is an emulated `link`."""

    def __init__(self, lab: Lab, mtu: int = 1500, seed: int = 1) -> None:
        self._seed = seed
        super().__init__(lab, mtu)

    def _connect(self, mtu: int, switched: bool) -> None:
        self.link = EmulatedLink(self.a, self.b, mtu=mtu, seed=self._seed)
