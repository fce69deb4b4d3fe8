"""What the tests of keyed links share."""

import socket

from .capture import Frame
from .daemon import Daemon
from .packets import is_ipv4
from .pair import Pair

HANDSHAKE, APPLICATION_DATA = 22, 23


def udp_payload(frame: Frame) -> bytes:
    return frame[42:] if is_ipv4(frame, socket.IPPROTO_UDP) else b""


def is_data(frame: Frame) -> bool:
    return udp_payload(frame)[:1] == bytes([APPLICATION_DATA])


def start_listener(pair: Pair, *flags: object) -> str:
    """Host b waits for whoever has the key, which is returned."""
    key = pair.lab.key()
    pair.daemon_b = Daemon(pair.b, "--carrier", "udp", "--key-file", key,
                           "--address", f"{pair.B}/24", *flags)
    return key.read_text().strip()
