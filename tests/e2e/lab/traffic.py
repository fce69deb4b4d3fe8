"""Traffic between hosts, checked at the far end."""

import hashlib
import os
import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Optional

from .host import Host
from .wait import PATIENCE, wait_for

_SO_MAX_PACING_RATE = 47


def _family(address: str) -> int:
    return socket.AF_INET6 if ":" in address else socket.AF_INET


class Pinger:
    """Echo requests, one at a time. Unlike ping(8) it is as patient with the last as the first."""

    def __init__(self, host: Host, address: str, source: str = "") -> None:
        six = ":" in address
        self._address = address
        self._type = 128 if six else 8
        self._socket = host.socket(_family(address), socket.SOCK_DGRAM,
                                   socket.IPPROTO_ICMPV6 if six else socket.IPPROTO_ICMP)
        self._socket.bind((source, 0))
        self._answered: set[bytes] = set()
        self.duplicates = 0

    def __enter__(self) -> "Pinger":
        return self

    def __exit__(self, *_: object) -> None:
        self._socket.close()

    def echo(self, size: int = 56, timeout: float = PATIENCE) -> Optional[float]:
        """The round trip in seconds, or None if no intact reply came in time."""
        payload = os.urandom(size)
        self._socket.settimeout(timeout)
        start = time.perf_counter()
        try:
            self._socket.sendto(bytes([self._type]) + bytes(7) + payload, (self._address, 0))
            while True:
                reply = self._socket.recv(65536)[8:]
                self.duplicates += reply in self._answered
                self._answered.add(reply)
                if reply == payload:
                    return time.perf_counter() - start
        except OSError:  # No reply, or no route as yet.
            return None


def ping(host: Host, address: str, count: int = 3, size: int = 56, source: str = "") -> None:
    """Raises unless every request is answered exactly once."""
    with Pinger(host, address, source) as pinger:
        for number in range(count):
            if pinger.echo(size) is None:
                raise AssertionError(f"{host.name}: no reply {number + 1} from {address}")
        if pinger.duplicates:
            raise AssertionError(f"{host.name}: {pinger.duplicates} duplicates from {address}")


def await_ping(host: Host, address: str, size: int = 56, timeout: float = PATIENCE) -> float:
    """Pings until one is answered, and returns how many seconds that took."""
    start = time.monotonic()
    with Pinger(host, address) as pinger:
        wait_for(lambda: pinger.echo(size, 0.25), f"{host.name} to reach {address}", timeout)
    return time.monotonic() - start


class UdpFlow:
    """Two UDP sockets, `sender` and `receiver`, the first connected to the second."""

    def __init__(self, source: Host, target: Host, address: str, source_address: str = "") -> None:
        self.receiver = target.socket(_family(address))
        self.receiver.bind((address, 0))
        self.sender = source.socket(_family(address))
        self.sender.bind((source_address, 0))
        self.sender.connect(self.receiver.getsockname())

    def send(self, payload: bytes) -> None:
        self.sender.send(payload)

    def receive(self) -> bytes:
        return self.receiver.recv(65536)

    def check(self, *sizes: int) -> None:
        """Raises unless a datagram of each size arrives intact, and nothing in between."""
        for size in sizes:
            self.send(payload := os.urandom(size))
            if (got := self.receive()) != payload:
                raise AssertionError(f"sent {size} octets, and {len(got)} others arrived")

    def drain(self) -> list[bytes]:
        """What has arrived so far."""
        arrived = []
        self.receiver.setblocking(False)
        with suppress(BlockingIOError):
            while True:
                arrived.append(self.receive())
        self.receiver.settimeout(PATIENCE)
        return arrived


class Stream:
    """Random octets over TCP in the background: `size` of them, or else until `finish`.

    `rate` is in octets a second, and `mss` bounds the segments.
    """

    def __init__(self, source: Host, target: Host, address: str, size: Optional[int] = None,
                 rate: int = 0, mss: int = 0) -> None:
        with target.socket(_family(address), socket.SOCK_STREAM) as listener:
            listener.bind((address, 0))
            listener.listen()
            self._out = source.socket(_family(address), socket.SOCK_STREAM)
            self._out.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, mss)
            if rate:
                self._out.setsockopt(socket.SOL_SOCKET, _SO_MAX_PACING_RATE, rate)
            self._out.connect(listener.getsockname())
            self._in = listener.accept()[0]
        self._in.settimeout(PATIENCE)
        self.received = 0
        self._size = size
        self._enough = threading.Event()
        self._threads = ThreadPoolExecutor(2)
        self._digests = [self._threads.submit(job) for job in (self._send, self._receive)]
        source.cleanup.callback(self._close)

    def await_progress(self, octets: int = 1 << 20) -> None:
        goal = self.received + octets
        wait_for(lambda: self.received >= goal, f"{octets} more octets over TCP")

    def finish(self) -> int:
        """Waits for the end, raises unless the hashes agree, and returns the octets moved."""
        if self._size is None:
            self._enough.set()
        sent, received = (digest.result() for digest in self._digests)
        self._close()
        if sent != received:
            raise AssertionError(f"the {self.received} octets that arrived are not those sent")
        return self.received

    def _send(self) -> bytes:
        digest, sent = hashlib.sha256(), 0
        while sent != self._size and not self._enough.is_set():
            block = os.urandom(1 << 18 if self._size is None else min(1 << 18, self._size - sent))
            digest.update(block)
            self._out.sendall(block)
            sent += len(block)
        self._out.shutdown(socket.SHUT_WR)
        return digest.digest()

    def _receive(self) -> bytes:
        digest = hashlib.sha256()
        while block := self._in.recv(1 << 18):
            digest.update(block)
            self.received += len(block)
        return digest.digest()

    def _close(self) -> None:
        for end in (self._out, self._in):
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
        self._threads.shutdown()
        self._out.close()
        self._in.close()


def transfer(source: Host, target: Host, address: str, size: int = 4_000_000) -> None:
    """Moves `size` octets over TCP to `address` on `target`; raises unless the hashes agree."""
    Stream(source, target, address, size).finish()
