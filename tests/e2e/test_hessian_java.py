"""Our Hessian against Caucho's Java library, live and in both directions."""

import base64
import json
import random
import shutil
import subprocess
import zlib
from pathlib import Path

import pytest

from lab import BLOAT, Capture, UdpFlow, transfer

JAR = Path("/usr/share/java/hessian.jar")


class Java:
    def __init__(self, folder):
        source = Path(__file__).parent / "java/HessianPeer.java"
        subprocess.run(["javac", "-J-XX:TieredStopAtLevel=1", "-cp", JAR, "-d", folder, source],
                       check=True)
        self.command = ["java", "-XX:TieredStopAtLevel=1", "-cp", f"{JAR}:{folder}",
                        "--add-opens=java.base/java.lang=ALL-UNNAMED", "HessianPeer"]

    def _lines(self, *arguments, stdin=""):
        return subprocess.run([*self.command, *map(str, arguments)], input=stdin, text=True,
                              stdout=subprocess.PIPE, check=True, timeout=120).stdout.splitlines()

    def generate(self, seed, count):
        stream, *lines = self._lines("generate", seed, count)
        return bytes.fromhex(stream), lines

    def read(self, *streams):
        return self._lines("read", stdin="".join(f"{stream.hex()}\n" for stream in streams))


@pytest.fixture(name="java", scope="module")
def java_fixture(tmp_path_factory):
    if not JAR.exists() or not shutil.which("javac"):
        pytest.skip("needs libhessian-java and a JDK")
    return Java(tmp_path_factory.mktemp("java"))


def convert(source, target, stream):
    return subprocess.run([BLOAT, "convert", "--from", source, "--to", target], input=stream,
                          stdout=subprocess.PIPE, check=True).stdout


def parsed(lines):
    return [json.loads(line, object_hook=lambda members: members.get("$long", members))
            for line in lines]


def assert_same(values, expected):
    """Compared as text, since in Python 1, 1.0 and True are equal, and so are 0.0 and -0.0."""
    for index, pair in enumerate(zip(values, expected, strict=True)):
        same = len({json.dumps(value, sort_keys=True) for value in pair}) == 1
        assert same, f"value {index}: {str(pair[0])[:300]} is not {str(pair[1])[:300]}"


def test_java_values_are_read_and_written_back(java):
    stream, lines = java.generate(3252, 300)
    for mark in ("$ref", "$class", "$type", "$entries", "$date", "$long", "\\ud83d"):
        assert any(mark in line for line in lines)
    assert_same(parsed(convert("hessian", "json", stream).splitlines()), parsed(lines))
    assert_same(java.read(convert("hessian", "hessian", stream)), lines)


def any_value(choices, depth=0):
    number = choices.choice([1, -1]) * (2 ** choices.randrange(63) + choices.randrange(-2, 3))
    length = choices.choice([0, 31, 1023, 65_534 if choices.random() < 0.02 else 2])
    values = [
        None, True, False, number, number * choices.choice([1.0, 0.001, 0.7, -0.0]),
        choices.choice("aé€😀\0") * (length + choices.randrange(3)) + choices.choice("a😀")
    ]
    if depth == 4 or choices.random() < 0.7:
        return choices.choice(values)
    items = [any_value(choices, depth + 1) for _ in range(choices.randrange(9))]
    return choices.choice([items, {f"é{index}": item for index, item in enumerate(items)}])


def test_java_reads_our_values(java):
    choices = random.Random(3252)
    values = [any_value(choices) for _ in range(500)]
    text = "".join(f"{json.dumps(value)}\n" for value in values)
    assert_same(parsed(java.read(convert("json", "hessian", text.encode()))), values)


def octets(text):
    return base64.urlsafe_b64decode(text + "==")


def test_java_reads_link_frames_as_plain_maps(java, pair):
    pair.start("--framing", "hessian")
    link, tunnel = Capture(pair.b), Capture(pair.b, "bloat0")
    UdpFlow(pair.a, pair.b, pair.B).check(1472)
    UdpFlow(pair.a, pair.b, pair.B6).check(100)
    transfer(pair.a, pair.b, pair.B, 1000)
    lines = java.read(*(frame.payload for frame in link.frames() if frame.ethertype == 0x88B5))
    assert not any("$class" in line or "$type" in line for line in lines)
    frames, packets = parsed(lines), tunnel.frames()

    packet = next(packet for packet in packets if len(packet) == 1500)
    first = next(frame for frame in frames if frame.get("crc") == zlib.crc32(packet))
    rest = next(frame for frame in frames if frame.get("offset"))
    assert (first["ip"]["source"], first["ip"]["destination"]) == (pair.A, pair.B)
    assert first["udp"]["dest"] == int.from_bytes(packet[22:24], "big")
    assert (first["mf"], first["packet"]) == (True, rest["packet"])
    assert octets(first["payload"]) == packet[28:28 + rest["offset"]]
    assert octets(rest["payload"]) == packet[28 + rest["offset"]:]

    syn = next(packet for packet in packets if packet[0] == 0x45 and packet[9] == 6)
    tcp = next(frame["tcp"] for frame in frames if "tcp" in frame)
    assert (tcp["sequence"], octets(tcp["options"])) == (int.from_bytes(syn[24:28],
                                                                        "big"), syn[40:])

    ipv6 = next(packet for packet in packets if len(packet) == 148)
    assert ipv6 in [octets(frame["payload"]) for frame in frames if frame.get("wrapped") == "ip"]
