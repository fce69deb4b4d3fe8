"""The lines of `bloat trace`, against tcpdump's."""

import re
import struct
from pathlib import Path

import pytest

from lab.capture import write_pcap
from messages import FRAMES
from messages.build import MAC_A, PING, PING6, h, pack
from tracing import CAPTURES, bloat, needs_others, run

ALL = [frame for frames in FRAMES.values() for frame in frames]


def records(text: bytes) -> list[str]:
    """Each packet's lines, without its time, its comments and tcpdump's dumps of unknown octets."""
    parts = re.split(r"(?m)^(?:\d\d:\d\d:\d\d\.\d+|\[Error converting time\]) ", text.decode())
    return [re.sub(r"\n(\t|    ).*", "", part).rstrip("\n") for part in parts[1:]]


def both(capture: Path, *flags: str) -> tuple[list[str], list[str]]:
    octets = capture.read_bytes()  # Through a pipe, since tcpdump drops its privileges.
    return (records(bloat("trace", *flags, "-r", "-", stdin=octets)),
            records(run("tcpdump", "-nS", *flags, "-r", "-", stdin=octets).stdout))


def assert_same_lines(folder: Path, link_type: int, flags: tuple[str, ...],
                      frames: list[bytes]) -> None:
    capture = write_pcap(folder / "link.pcap", frames)
    octets = capture.read_bytes()
    capture.write_bytes(octets[:20] + struct.pack("=I", link_type) + octets[24:])
    ours, theirs = both(capture, *flags)
    assert len(theirs) == len(frames)
    assert ours == theirs


@pytest.mark.parametrize("flags", [(), ("-e",), ("-q",), ("-e", "-q")])
def test_each_message_type_has_the_line_of_tcpdump(tmp_path: Path, flags: tuple[str, ...]) -> None:
    assert_same_lines(tmp_path, 1, flags, ALL)


@pytest.mark.parametrize("flags", [(), ("-e",)])
@pytest.mark.parametrize("link_type", [113, 276])
def test_cooked_captures_have_the_lines_of_tcpdump(tmp_path: Path, link_type: int,
                                                   flags: tuple[str, ...]) -> None:
    def cooked(frame: bytes, direction: int) -> bytes:
        if link_type == 113:
            return pack("HHH8s", direction, 1, 6, MAC_A) + frame[12:]
        return frame[12:14] + pack("2xIHBB8s", 1, 1, direction, 6, MAC_A) + frame[14:]
    frames = FRAMES["arp"] + FRAMES["ipip"] + FRAMES["pppoe"]
    assert_same_lines(tmp_path, link_type, flags,
                      [cooked(frame, number % 5) for number, frame in enumerate(frames)])


@pytest.mark.parametrize("flags", [(), ("-e",)])
def test_serial_links_have_the_lines_of_tcpdump(tmp_path: Path, flags: tuple[str, ...]) -> None:
    assert_same_lines(tmp_path, 9, flags, [h("ff030021") + PING, h("0057") + PING6, h("c02109010004")])
    assert_same_lines(tmp_path, 104, flags, [h("0f000800") + PING, h("0f0086dd") + PING6,
                                             h("8f008035 00000002 00000005 00000004 ffff")])


@pytest.mark.parametrize("size", [54, 68, 96, 128])
def test_a_short_snap_length_keeps_most_lines_of_tcpdump(tmp_path: Path, size: int) -> None:
    cut = tmp_path / "cut.pcap"
    run("editcap", "-F", "pcap", "-s", str(size), write_pcap(tmp_path / "all.pcap", ALL), cut)
    ours, theirs = both(cut)
    assert sum(a == b for a, b in zip(ours, theirs, strict=True)) >= 0.9 * len(ALL)


@needs_others
def test_most_lines_of_real_captures_are_those_of_tcpdump() -> None:
    shares = []
    for capture in CAPTURES[1:]:
        if capture.suffix == ".pcap":  # tcpdump refuses a pcapng file with several link types.
            ours, theirs = both(capture)
            if theirs:
                shares.append(sum(a == b for a, b in zip(ours, theirs, strict=True)) / len(theirs))
    assert sum(shares) / len(shares) >= 0.94
