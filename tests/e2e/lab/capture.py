"""Frames as they are on a cable."""

import socket
import struct
from contextlib import suppress
from pathlib import Path
from typing import Callable, Iterable

from .host import Host
from .wait import wait_for

_ETH_P_ALL = 3
_SOL_PACKET = 263
_PACKET_AUXDATA = 8
_TP_STATUS_VLAN_VALID = 0x10


def mac_octets(text: str) -> bytes:
    return bytes.fromhex(text.replace(":", ""))


class Frame(bytes):
    """An Ethernet frame."""

    @staticmethod
    def of(destination: str, source: str, ethertype: int, payload: bytes) -> "Frame":
        return Frame(mac_octets(destination) + mac_octets(source) + ethertype.to_bytes(2, "big")
                     + payload)

    @property
    def destination(self) -> str:
        return self[:6].hex(":")

    @property
    def source(self) -> str:
        return self[6:12].hex(":")

    @property
    def ethertype(self) -> int:
        return int.from_bytes(self[12:14], "big")

    @property
    def payload(self) -> bytes:
        return self[14:]


class Capture:
    """Keeps the frames that arrive on a device from now on, and sends frames of one's own.

    Frames that leave are not kept: capture those at the other end of the cable.
    """

    def __init__(self, host: Host, device: str = "eth0") -> None:
        self._socket = host.socket(socket.AF_PACKET, socket.SOCK_RAW)
        self._socket.setsockopt(_SOL_PACKET, _PACKET_AUXDATA, 1)
        self._socket.bind((device, _ETH_P_ALL))
        self._socket.setblocking(False)
        self._frames: list[Frame] = []

    def send(self, frame: bytes) -> None:
        self._socket.send(frame)

    def frames(self) -> list[Frame]:
        """All that have arrived so far."""
        with suppress(BlockingIOError):
            while True:
                data, ancillary, _, address = self._socket.recvmsg(1 << 17, 64)
                if address[2] != socket.PACKET_OUTGOING:
                    self._frames.append(_with_tag(data, ancillary[0][2]))
        return list(self._frames)

    def await_frame(self, wanted: Callable[[Frame], bool]) -> Frame:
        return wait_for(lambda: [frame for frame in self.frames() if wanted(frame)], "a frame")[0]

    def save(self, path: Path) -> Path:
        """Writes the frames as a pcap file."""
        return write_pcap(path, self.frames())


def write_pcap(path: Path, frames: Iterable[bytes]) -> Path:
    with path.open("wb") as file:
        file.write(struct.pack("=IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 1 << 18, 1))
        for number, frame in enumerate(frames):
            file.write(struct.pack("=IIII", *divmod(number, 10**6), len(frame), len(frame)) + frame)
    return path


def read_pcap(path: Path) -> list[Frame]:
    """For files of Ethernet frames in this machine's byte order."""
    frames = []
    with path.open("rb") as file:
        file.seek(24)
        while header := file.read(16):
            frames.append(Frame(file.read(struct.unpack("=IIII", header)[2])))
    return frames


def _with_tag(data: bytes, auxiliary: bytes) -> Frame:
    """The kernel takes the outer VLAN tag off a frame and reports it on the side."""
    status, _, _, _, _, tci, tpid = struct.unpack("=IIIHHHH", auxiliary)
    if status & _TP_STATUS_VLAN_VALID:
        return Frame(data[:12] + struct.pack("!HH", tpid, tci) + data[12:])
    return Frame(data)
