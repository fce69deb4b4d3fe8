"""One tunnel under test. The daemon on a runs from start to end; its peer comes and goes."""

import itertools
from collections import Counter
from dataclasses import dataclass
from signal import SIGHUP, SIGKILL, SIGTERM

from lab import Lab, Pair, await_ping, wait_for

from .books import BLANK, Books, Unbalanced, account
from .load import Load

_SETTINGS = ("framing = xml\n", "framing = hessian\nroute = 203.0.113.0/24\n",
             "framing = xml\nroute = 2001:db8:113::/48\n", "framing = json-c\n")


@dataclass(frozen=True)
class Footprint:
    memory: int
    descriptors: int


class Tunnel:
    def __init__(self, lab: Lab, carrier: str) -> None:
        self.carrier = carrier
        self.fates: Counter[str] = Counter()
        self.tcp_octets = 0
        self.footprints: list[Footprint] = []
        self._settings = itertools.cycle(_SETTINGS)
        self._signals = itertools.cycle((SIGTERM, SIGKILL))
        self._config = lab.write(f"{carrier}.conf", next(self._settings))
        self._pair = pair = Pair(lab).start("--config", self._config, carrier=carrier)
        self.loads = (Load(pair.a, pair.b, (pair.B, pair.B6)),
                      Load(pair.b, pair.a, (pair.A, pair.A6)))
        self._books = self._settled_books()

    def reload(self) -> None:
        self._config.write_text(next(self._settings))
        for daemon in (self._pair.daemon_a, self._pair.daemon_b):
            daemon.signal(SIGHUP)
            daemon.await_notification("READY=1")

    def cut_link(self) -> None:
        self._pair.a.ip("link set eth0 down")

    def mend_link(self) -> None:
        self._pair.a.ip("link set eth0 up")

    def stop_peer(self) -> None:
        """Only right after `audit`, since the peer's counters end with it."""
        number = next(self._signals)
        if (status := self._pair.daemon_b.stop(number)) != (0 if number == SIGTERM else -number):
            raise AssertionError(f"{self.carrier}: the peer ended with status {status}")
        self._books = self._books[0], BLANK

    def start_peer(self) -> None:
        self._pair.daemon_b = self._pair.daemon_b.again()

    def await_recovery(self) -> None:
        await_ping(self._pair.a, self._pair.B)
        await_ping(self._pair.b, self._pair.A6)

    def audit(self, outage: str = "") -> None:
        """Accounts for every packet since the last audit."""
        self.tcp_octets += sum(load.finish_streams() for load in self.loads)
        earlier, self._books = self._books, self._settled_books()
        a, b = (now - then for now, then in zip(self._books, earlier))
        try:
            for load, sender, receiver in zip(self.loads, (a, b), (b, a)):
                fates = account(sender, receiver, outage)
                if (missing := load.write_off()) > fates.total() - fates["delivered"]:
                    raise Unbalanced(f"{missing} UDP datagrams are missing, despite {fates}")
                self.fates += fates
        except Unbalanced as fault:
            raise Unbalanced(f"{self.carrier}: {fault}") from None
        daemon = self._pair.daemon_a
        self.footprints.append(Footprint(daemon.memory(), daemon.descriptors()))

    def _settled_books(self) -> tuple[Books, Books]:
        """Counters can only be compared while nothing is under way."""
        readings: list[tuple[Books, Books]] = []

        def settled() -> bool:
            readings.append((Books.of(self._pair.daemon_a), Books.of(self._pair.daemon_b)))
            return readings[-1:] == readings[-2:-1]

        wait_for(settled, "the counters to stand still")
        return readings[-1]
