"""Our Hessian against Caucho's Java library, live and in both directions."""

import base64
import json
import random
import shutil
import subprocess
import zlib
from pathlib import Path
from signal import SIGINT

import pytest

from lab import BLOAT, Capture, UdpFlow, transfer, wait_for

JAR = Path("/usr/share/java/hessian.jar")


def hex_lines(streams):
    return "".join(f"{stream.hex()}\n" for stream in streams)


class Java:
    def __init__(self, folder):
        sources = Path(__file__).parent.glob("java/*.java")
        subprocess.run(["javac", "-J-XX:TieredStopAtLevel=1", "-cp", JAR, "-d", folder, *sources],
                       check=True)
        self.command = ["java", "-XX:TieredStopAtLevel=1", "-cp", f"{JAR}:{folder}",
                        "--add-opens=java.base/java.lang=ALL-UNNAMED"]

    def _lines(self, *arguments, stdin=""):
        return subprocess.run([*self.command, *map(str, arguments)], input=stdin, text=True,
                              stdout=subprocess.PIPE, check=True, timeout=120).stdout.splitlines()

    def generate(self, seed, count):
        stream, *lines = self._lines("HessianPeer", "generate", seed, count)
        return bytes.fromhex(stream), lines

    def read(self, *streams):
        return self._lines("HessianPeer", "read", stdin=hex_lines(streams))

    def rpc(self, action, *messages):
        return list(map(bytes.fromhex, self._lines("RpcPeer", action, stdin=hex_lines(messages))))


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


ITEM = {"name": "😀", "price": 5_000_000_000, "due": {"$date": "1970-01-01T00:01:00.000Z"}}


def test_java_messages_are_read_and_written_back_octet_for_octet(java):
    messages = java.rpc("write")
    expected = [
        {"$hessian": version, **message}
        for version, class_key in (("2.0", "$class"), ("1.0", "$type")) for message in (
            {"call": "order", "arguments": [{class_key: "RpcPeer$Item", **ITEM},
                                            {"$type": "[int", "$items": [7]},
                                            [1.5, True], {"$ref": 2}]},
            {"reply": {"$type": "java.util.TreeMap", "$entries": [[1, "one"]]}},
            {"fault": {"code": "ServiceException", "message": "no",
                       "detail": [[1.5, True], {"$ref": 2}]}})]
    lines = convert("hessian", "json", b"".join(messages)).splitlines()
    assert_same(parsed(lines), expected)
    version2 = b"".join(messages[:3])
    assert convert("hessian", "hessian", version2) == version2
    assert convert("json", "hessian", b"\n".join(lines[:3])) == version2


def test_calls_on_one_java_stream_share_their_classes_and_types(java):
    calls = parsed(convert("hessian", "json", *java.rpc("stream")).splitlines())
    assert [call["arguments"] for call in calls] == [
        [{"$class": "RpcPeer$Item", **ITEM}, {"$type": "[int", "$items": [i]}] for i in range(3)]


def test_javas_server_answers_our_calls(java):
    calls = [{"$hessian": "2.0", "call": "order",
              "arguments": [{"$class": "RpcPeer$Item", **ITEM}, count]} for count in (2, -1)]
    answers = java.rpc("serve", *(convert("json", "hessian", json.dumps(call).encode())
                                  for call in calls))
    reply, fault = parsed(convert("hessian", "json", b"".join(answers)).splitlines())
    assert reply == {"$hessian": "2.0", "reply": "😀😀5000000000"}
    assert fault["fault"]["message"] == "negative count"
    assert fault["fault"]["detail"]["$class"] == "java.lang.IllegalArgumentException"


def test_a_live_trace_shows_javas_calls_over_http(java, pair):
    pair.a.ip("link set lo mtu 1500")
    tracer = pair.a.start(BLOAT, "trace", "-li", "lo", "--payload", "hessian", "tcp port 8080")
    tracer.await_log("listening on")
    pair.a.run(*java.command, "RpcPeer", "talk")
    wait_for(lambda: tracer.log.count("é5000000000") == 2, "both replies")
    assert tracer.stop(SIGINT) == 0
    shown = parsed(line for line in tracer.log.splitlines() if line.startswith("    "))
    assert [message["$hessian"] for message in shown] == ["1.0", "2.0", "2.0", "2.0"]
    assert [(call["call"], call["arguments"][1]) for call in shown[::2]] == [("order", 40_000)] * 2
    assert [reply["reply"] for reply in shown[1::2]] == ["é" * 40_000 + "5000000000"] * 2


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
