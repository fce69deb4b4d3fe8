"""Mixed traffic in one direction, checked at the far end."""

import os
import random
from contextlib import suppress

from lab import Host, Pinger, Stream, UdpFlow

_TCP_OCTETS_A_SECOND = 1_000_000


class Load:
    """Pings, and TCP and UDP over both IP versions."""

    def __init__(self, source: Host, target: Host, addresses: tuple[str, str]) -> None:
        self._source, self._target, self._addresses = source, target, addresses
        self._flows = [UdpFlow(source, target, address) for address in addresses]
        self._pinger = Pinger(source, addresses[0])
        self._chance = random.Random(3252)
        self._under_way: set[bytes] = set()
        self._streams: list[Stream] = []

    def start_stream(self, seconds: float) -> None:
        self._streams.append(Stream(
            self._source, self._target, self._chance.choice(self._addresses),
            int(seconds * _TCP_OCTETS_A_SECOND), rate=_TCP_OCTETS_A_SECOND))

    def step(self) -> None:
        self._pinger.echo(self._chance.randrange(8, 1400), timeout=0.001)
        for flow in self._flows:
            for limit in (100, 1400, 9000):
                payload = os.urandom(self._chance.randrange(16, limit))
                with suppress(OSError):  # While its daemon is away, a host has no route.
                    flow.send(payload)
                    self._under_way.add(payload)
        self._take_arrivals()

    def finish_streams(self) -> int:
        """Raises unless the hashes agree. Returns the octets moved."""
        streams, self._streams = self._streams, []
        return sum(stream.finish() for stream in streams)

    def write_off(self) -> int:
        """Returns how many UDP datagrams have not arrived, and stops expecting them."""
        self._take_arrivals()
        missing, self._under_way = len(self._under_way), set()
        return missing

    def _take_arrivals(self) -> None:
        for flow in self._flows:
            for payload in flow.drain():
                if payload not in self._under_way:
                    raise AssertionError("a UDP datagram arrived altered, or twice")
                self._under_way.remove(payload)
