"""Bookkeeping: what became of every packet that a kernel gave to its daemon."""

import json
from collections import Counter
from dataclasses import dataclass

from lab import Daemon

_WHILE_SENDING = {
    "too_large", "link_too_small", "no_peer", "peer_not_ready", "routing_loop", "bad_offload",
    "redirect", "mtu_shrank", "device_overflow", "link_down", "link_busy", "send_failed"}


class Unbalanced(Exception):
    """Packets have vanished, or have come from nowhere."""


@dataclass(frozen=True)
class Books:
    """The counters at one end of a tunnel."""

    offered: int
    """By the kernel's own count, which takes a TSO packet for as many as it has segments."""
    sent: int
    received: int
    drops: Counter[str]

    @staticmethod
    def of(daemon: Daemon) -> "Books":
        queue = daemon.host.run("tc", "-json", "-stats", "qdisc", "show", "dev", daemon.interface)
        status = daemon.status()
        return Books(json.loads(queue.stdout)[0]["packets"], status["sent"]["packets"],
                     status["received"]["packets"], +Counter(status["drops"]))

    def __sub__(self, earlier: "Books") -> "Books":
        return Books(self.offered - earlier.offered, self.sent - earlier.sent,
                     self.received - earlier.received, self.drops - earlier.drops)


BLANK = Books(0, 0, 0, Counter())


def account(sender: Books, receiver: Books, outage: str) -> Counter[str]:
    """The fates of the packets of one direction.

    No daemon can count what the link itself loses. Such packets are put down to `outage`, and
    without one there must be none.
    """
    unsent = Counter({why: n for why, n in sender.drops.items() if why in _WHILE_SENDING})
    refused = Counter({why: n for why, n in receiver.drops.items() if why not in _WHILE_SENDING})
    if sender.offered != sender.sent + unsent.total():
        raise Unbalanced(f"the sender's counters do not add up to the kernel's: {sender}")
    # Some reasons count datagrams, of which a packet has several, so they may explain too much.
    missing = sender.sent - receiver.received - refused.total()
    if receiver.received > sender.sent or (missing > 0 and not outage):
        raise Unbalanced(f"{sender.sent} packets were sent, but the receiver has {receiver}")
    return unsent + refused + Counter({"delivered": receiver.received, outage: missing})
