"""Datagrams of one's own for a daemon on raw Ethernet."""

from .capture import Capture, Frame
from .packets import COMPACT_TYPE, SOME_MAC, XML_TYPE, encode, udp
from .pair import Pair
from .traffic import UdpFlow


class Injector:
    """Puts datagrams on the cable at a, for the socket `flow.receiver` behind b's daemon."""

    def __init__(self, pair: Pair, framing: str = "xml") -> None:
        self.flow = UdpFlow(pair.a, pair.b, pair.B)
        self._pair, self._framing = pair, framing
        self._cable, self._mac = Capture(pair.a), pair.b.mac()

    def datagram(self, payload: bytes) -> bytes:
        packet = udp(self._pair.A, self._pair.B, self.flow.receiver.getsockname()[1], payload)
        [datagram] = encode(self._pair.a, [packet], "--framing", self._framing)
        return datagram

    def send(self, datagram: bytes) -> None:
        ethertype = XML_TYPE if self._framing == "xml" else COMPACT_TYPE
        self._cable.send(Frame.of(self._mac, SOME_MAC, ethertype, datagram))
