"""bloat trace --payload on captures of TCP streams."""

import gzip
import json
import resource
import struct
import subprocess
import zlib

import pytest

from lab import BLOAT, Frame
from lab.capture import write_pcap
from lab.packets import BROADCAST, IPV4_TYPE, SOME_MAC, ipv4
from tracing import bloat, run

SYN, ACK = 0x02, 0x10
HEARTBEAT = bytes.fromhex("dabbe200 0000000000000007 00000001 4e")


def segment(offset, data=b"", flags=ACK, port=40000):
    header = struct.pack("!HHIIBBHI", port, 20880, 1000 + offset, 0, 0x50, flags, 65535, 0)
    return Frame.of(BROADCAST, SOME_MAC, IPV4_TYPE, ipv4("192.0.2.1", "192.0.2.2", 6, header + data))


def stream(data, size=1400):
    return [segment(-1, flags=SYN),
            *(segment(at, data[at:at + size]) for at in range(0, len(data), size))]


def encoded(value, name="hessian"):
    return bloat("convert", "--from", "json", "--to", name, stdin=json.dumps(value).encode())


@pytest.fixture(name="trace")
def trace_fixture(tmp_path):
    """Gives the values that are shown, and what is said on standard error."""
    def trace(frames, *flags, name="hessian"):
        done = run(BLOAT, "trace", "-r", write_pcap(tmp_path / "in.pcap", frames), "--payload",
                   name, *flags)
        return ([json.loads(line) for line in done.stdout.splitlines() if line.startswith(b"    ")],
                done.stderr.decode())
    return trace


@pytest.mark.parametrize("name", ["hessian", "json", "json-b", "json-c", "json-d"])
def test_a_value_in_shuffled_segments_is_shown_once(trace, name):
    value = {"text": "é" * 40, "again": {"text": 12345}}
    syn, *segments = stream(encoded(value, name) * 2, size=9)
    assert trace([syn, *reversed(segments), *segments], name=name) == ([value] * 2, "")


def test_a_dubbo_heartbeat_is_one_value(trace):
    assert trace([segment(0, HEARTBEAT)]) == (
        [{"$dubbo": "request", "id": 7, "two_way": True, "event": None}], "")


def test_what_follows_a_gap_is_shown_and_the_gap_is_named(trace):
    frames = stream(HEARTBEAT * 3, size=len(HEARTBEAT))
    del frames[2]
    values, warnings = trace(frames)
    assert len(values) == 2 and "the capture lacks 17 octets" in warnings


def test_a_cut_or_joined_stream_shows_no_fragments(trace):
    frames = stream(encoded("é" * 48), size=50)
    for shown, words in ((trace(frames[2:]), "lacks the stream's start"),
                         (trace(frames[:2]), "ends inside a message"),
                         (trace(frames, "-s", 80), "lacks 24 octets")):
        assert shown[0] == [] and words in shown[1]


@pytest.mark.parametrize("coding, compress", [("gzip", gzip.compress), ("deflate", zlib.compress),
                                              ("deflate", lambda data: zlib.compress(data)[2:-4])])
def test_compressed_http_bodies_are_read(trace, coding, compress):
    def response(body):
        return stream(f"HTTP/1.1 200 OK\r\nContent-Encoding: {coding}\r\n"
                      f"Content-Length: {len(body)}\r\n\r\n".encode() + body)
    assert trace(response(compress(b"H\2\0R\2ok"))) == ([{"$hessian": "2.0", "reply": "ok"}], "")
    assert "expands beyond the limit" in trace(response(compress(bytes(9 << 20))))[1]


def test_values_stay_plain_text_in_files(tmp_path):
    values = ["\x1b[2J\x9b\u202e\ufffe😀", "x" * 70_000]
    capture = write_pcap(tmp_path / "in.pcap", stream(b"".join(map(encoded, values))))
    done = run(BLOAT, "trace", "-r", capture, "--payload", "hessian", "--format", "jsonl")
    comments = [comment for line in done.stdout.splitlines()
                for comment in json.loads(line).get("comment", [])]
    assert list(map(json.loads, comments)) == values[:1] and comments[0].isascii()
    assert b"1 value too long for a packet's comments" in done.stderr


def test_many_unfinished_streams_fit_in_bounded_memory(tmp_path):
    opening = HEARTBEAT[:12] + struct.pack("!I", 1 << 20) + bytes(4000)
    capture = write_pcap(tmp_path / "in.pcap", (segment(0, opening, port=port)
                                                for port in range(20_000)))
    done = subprocess.run(
        [BLOAT, "trace", "-r", capture, "--payload", "hessian"], capture_output=True, check=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (64 << 20,) * 2))
    assert len(done.stdout.splitlines()) == 20_000 and len(done.stderr.splitlines()) == 11
