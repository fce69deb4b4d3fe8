"""Captures as other programs write them. tcpdump is the judge of what each one holds."""

import json
import re
import shlex
import struct
from pathlib import Path

import pytest

from lab.capture import read_pcap, write_pcap
from tracing import FORMATS, SAMPLE, bloat, complaint, run, udp_frame

FRAME = udp_frame(1111, b"sixteen octets..")


def old_pcap(order: str, magic: int, version: tuple[int, int], swapped: bool) -> bytes:
    """A whole packet, and one that the snap length has cut."""
    file = struct.pack(order + "IHHiIII", magic, *version, 0, 0, 1500, 1)
    for captured in (len(FRAME), 50):
        lengths = (len(FRAME), captured) if swapped else (captured, len(FRAME))
        file += struct.pack(order + "IIII", 1_000_000_000, 7, *lengths)
        file += (b"\2\0\0\0\x08\0\4\0" if magic == 0xA1B2CD34 else b"") + FRAME[:captured]
    return file


def seen_by_tcpdump(capture: bytes) -> bytes:
    return run("tcpdump", "-ttenxxr", "-", stdin=capture).stdout


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("magic, version, swapped", [
    (0xA1B2CD34, (2, 4), False), (0xA1B2C3D4, (2, 0), True), (0xA1B2C3D4, (2, 2), True),
    (0xA1B2C3D4, (2, 3), True), (0xA1B2C3D4, (2, 3), False), (0xA1B2C3D4, (543, 0), True)])
def test_old_and_modified_pcap_is_read_and_comes_back(order: str, magic: int,
                                                      version: tuple[int, int],
                                                      swapped: bool) -> None:
    file = old_pcap(order, magic, version, swapped)
    modern = bloat("trace", "-r", "-", "-w", "-", stdin=file)
    assert modern[:8] == struct.pack(order + "IHH", 0xA1B2C3D4, 2, 4)
    assert seen_by_tcpdump(modern) == seen_by_tcpdump(file) != b""
    for name in FORMATS:
        assert bloat("decode", "-", stdin=bloat("encode", "-", "--format", name, stdin=file)) == file


def padded(octets: bytes) -> bytes:
    return octets + bytes(-len(octets) % 4)


def block(kind: int, body: bytes) -> bytes:
    size = struct.pack("<I", len(padded(body)) + 12)
    return struct.pack("<I", kind) + size + padded(body) + size


def option(code: int, value: bytes) -> bytes:
    return struct.pack("<HH", code, len(value)) + padded(value)


def section(options: bytes = b"", minor: int = 0) -> bytes:
    return block(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, minor, -1) + options)


def interface(options: bytes = b"") -> bytes:
    return block(1, struct.pack("<HHI", 1, 0, 0) + options)


def packet(options: bytes = b"") -> bytes:
    return block(6, struct.pack("<5I", 0, 0, 5, len(FRAME), len(FRAME)) + padded(FRAME) + options)


START = section() + interface()
OVERRUN = struct.pack("<HH", 1, 999)
ODD_PCAPNG = {
    "version 1.2": (section(minor=2) + interface() + packet(), ""),
    "simple packet": (START + block(3, struct.pack("<I", len(FRAME)) + FRAME), ""),
    "obsolete packet": (START + block(2, struct.pack("<5I", 0, 0, 5, *[len(FRAME)] * 2) + FRAME), ""),
    "blocks before the interface": (section() + block(0xBAD, b"x") + block(4, b"") + interface()
                                    + packet(), ""),
    "first size unchecked": (section()[:-4] + bytes(4) + interface() + packet(), ""),
    "clock of 10^-19": (section() + interface(option(9, b"\x13")) + packet(), ""),
    "clock of 2^-63": (section() + interface(option(9, b"\xbf")) + packet(), ""),
    "before 1970": (section() + interface(option(14, struct.pack("<q", -9))) + packet(), "1970"),
    "broken section option": (section(OVERRUN) + interface() + packet(), "overruns"),
    "broken packet option": (START + packet(OVERRUN), "overruns"),
    "many comments": (START + packet(option(1, b"x") * 999), "the rest are left out"),
    "large secrets": (START + block(10, bytes(5 << 20)) + packet(), "block of type 0xa"),
}


@pytest.mark.parametrize("case", ODD_PCAPNG)
def test_odd_pcapng_is_read_and_any_loss_is_named(case: str, tmp_path: Path) -> None:
    file, warning = ODD_PCAPNG[case]
    assert b"UDP, length 16" in seen_by_tcpdump(file)
    message = complaint("encode", "-", "-o", tmp_path / "t.jsonl", stdin=file, status=0)
    assert warning in message and bool(warning) == bool(message)
    bloat("decode", tmp_path / "t.jsonl", "-o", tmp_path / "out.pcap")
    assert read_pcap(tmp_path / "out.pcap") == [FRAME]


PERSIAN, EMOJI = "\u0645\u06cc\u200c\u0631\u0648\u0645", "\U0001f469\u200d\U0001f4bb"


@pytest.mark.parametrize("comment, field, line", [
    (PERSIAN.encode(), PERSIAN, PERSIAN), (EMOJI.encode(), EMOJI, EMOJI),
    ("\u05d0\u200f!".encode(), "\u05d0\u200f!", "\u05d0\\u200f!"),
    ("a\u202eb".encode(), "a\\u202eb", "a\\u202eb"), (b"\x1b[2J", "\\x1b[2J", "\\x1b[2J"),
    (b"caf\xe9\0", "caf\\xe9\\x00", "caf\\xe9\\x00"), (b"dropped: by me", *["dropped: by me"] * 2)])
def test_every_comment_is_shown_and_comes_back(comment: bytes, field: str, line: str) -> None:
    file = START + packet(option(1, comment) + option(1, b"next") + option(0, b""))
    assert bloat("trace", "-r", "-", stdin=file).decode().split("\n")[1:] == [
        f"    {line}", "    next", ""]
    record = json.loads(bloat("encode", "-", "--format", "jsonl", stdin=file))
    assert record["comment"] == [field, "next"]
    for name in FORMATS:
        assert bloat("decode", "-", stdin=bloat("encode", "-", "--format", name, stdin=file)) == file


@pytest.mark.parametrize("flags", ["-s", "-sc", "-sS --tab"])
def test_an_array_from_jq_is_a_trace(flags: str) -> None:
    array = run("jq", *flags.split(), ".", stdin=bloat("encode", SAMPLE, "--format", "jsonl")).stdout
    for saved in (array, array.decode().replace("\n", "\r\n").encode("utf-16")):
        assert bloat("decode", "-", stdin=saved) == SAMPLE.read_bytes()


def test_an_empty_array_is_an_empty_capture(tmp_path: Path) -> None:
    bloat("decode", "-", "-o", tmp_path / "out.pcapng", stdin=b"[]\n")
    assert bloat("trace", "-r", tmp_path / "out.pcapng") == b""


@pytest.mark.parametrize("maker, kind", [
    ("editcap -F snoop in.pcap -", "snoop"), ("editcap -F netmon2 in.pcap n; cat n", "Network Monitor"),
    ("xz -c in.pcap", "xz"), ("bzip2 -c in.pcap", "bzip2"), ("lz4 -lc in.pcap", "legacy"),
    ("base64 in.pcap", "base64"), ("xxd in.pcap", "dump of a capture"),
    ("xxd -p in.pcap", "dump of a capture"), ("od -Ax -tx1 in.pcap", "dump of a capture"),
    ("tcpdump -nxxr in.pcap", "hex dump"), ("tcpdump -nXr in.pcap", "hex dump"),
    ("hexdump -C in.pcap", "dump of a capture"), ("tail -c +41 in.pcap | hexdump -C", "hex dump"),
    ("tshark -xr in.pcap", "hex dump"), ("tail -c +41 in.pcap | xxd", "hex dump"),
    ("tail -c +41 in.pcap | xxd -p", "hex dump"), ("tail -c +41 in.pcap | od -Ax -tx1", "hex dump")])
def test_another_kind_of_file_is_named_with_a_command_that_works(maker: str, kind: str,
                                                                 tmp_path: Path) -> None:
    def shell(line: str) -> bytes:
        return run("sh", "-c", f"cd {shlex.quote(str(tmp_path))}; {line}").stdout

    write_pcap(tmp_path / "in.pcap", [FRAME])
    (tmp_path / "FILE").write_bytes(shell(maker))
    found = re.search(r"the file is (.*); convert it with: (.*)", complaint("decode", tmp_path / "FILE"))
    assert found and kind in found[1]
    converted = shell(found[2])
    if "out.pcapng" in found[2]:
        converted = (tmp_path / "out.pcapng").read_bytes()
    assert b"192.0.2.2.1111: UDP, length 16" in bloat("trace", "-r", "-", stdin=converted)


def test_traffic_that_resembles_a_tunnels_is_shown_as_tcpdump_shows_it(tmp_path: Path) -> None:
    def ip_frame(protocol: int, payload: bytes) -> bytes:
        header = struct.pack("!BBHIBBH", 0x45, 0, 20 + len(payload), 0, 1, protocol, 0)
        return FRAME[:14] + header + FRAME[26:34] + payload

    frames = [udp_frame(3252), udp_frame(3252, b"<?xml version='1.0'?><ip>192.0.2.1</ip>"),
              udp_frame(3252, b"W\x92\x21\x00Z"), ip_frame(4, FRAME[14:]), ip_frame(59, b"")]
    capture = write_pcap(tmp_path / "in.pcap", frames)
    assert bloat("trace", "-r", capture) == run("tcpdump", "-nr", capture).stdout
    write_pcap(capture, [*frames, FRAME[:12] + b"\x88\xb5an experiment"])
    assert not re.search(b"BLOAT|dropped", bloat("trace", "-r", capture))
    assert "no BLOAT frames" in complaint("decode", capture)


def test_text_without_packets_is_named() -> None:
    for command in (("tshark", "-Tjson"), ("tshark", "-Tpdml")):
        assert "by tshark" in complaint("decode", "-", stdin=run(*command, "-r", SAMPLE).stdout)
    assert "summary lines" in complaint("decode", "-", stdin=bloat("trace", "-r", SAMPLE))
