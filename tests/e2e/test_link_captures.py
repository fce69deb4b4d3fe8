"""Captures of real links that carry dense frames and parity."""

import json
from base64 import b64decode
from pathlib import Path

import pytest

from lab import BLOAT, Lab, Pair, transfer, wait_for
from lab.link import EmulatedPair, Impairments
from tracing import bloat

SIZE = 600_000


def capture_transfer(pair: Pair, path: Path) -> Path:
    """What arrives at b while a sends it SIZE octets. A ping marks the end."""
    tcpdump = pair.b.start("sh", "-c", f"exec tcpdump -Z root -UB 32768 -Q in -i eth0 -w - > {path}")
    tcpdump.await_log("listening on")
    transfer(pair.a, pair.b, pair.B, SIZE)

    def has_ping() -> bool:
        pair.a.run("ping", "-c1", "-W1", "-s77", pair.B, check=False)
        return "length 85" in pair.b.run(BLOAT, "trace", "-r", path, "icmp", check=False).stdout

    wait_for(has_ping, "the end of the transfer in the capture")
    tcpdump.stop()
    return path


def stream_size(capture: Path) -> int:
    """How many different octets of TCP payload the packets inside have."""
    seen: set[int] = set()
    for line in bloat("trace", "-r", capture, "--format", "jsonl", "tcp").splitlines():
        packet = json.loads(line)
        assert "checksum_binary" not in packet["tcp"] and "dropped" not in packet
        start = packet["tcp"]["sequence"]
        seen.update(at % 2**32 for at in range(start, start + len(b64decode(packet["payload"]))))
    return len(seen)


@pytest.mark.parametrize("carrier, mode", [("ethernet", "tun"), ("snap", "tap"), ("ipip", "tun"),
                                           ("udp", "tun")])
def test_dense_frames_give_their_packets(pair: Pair, carrier: str, mode: str,
                                         tmp_path: Path) -> None:
    pair.start("--framing", "auto", "--repair", "--mode", mode, carrier=carrier)
    capture = capture_transfer(pair, tmp_path / "link.pcap")
    assert capture.stat().st_size < 2 * SIZE, "the link carried XML"
    assert stream_size(capture) == SIZE
    assert b"dropped" not in bloat("trace", "-r", capture)


@pytest.mark.parametrize("framing", ["auto", "xml"])
def test_frames_that_the_link_lost_are_rebuilt(lab: Lab, framing: str, tmp_path: Path) -> None:
    pair = EmulatedPair(lab)
    pair.start("--framing", framing, "--repair", carrier="udp")
    pair.link.impair(Impairments(delay_ms=2, loss_percent=3), Impairments(delay_ms=2))

    def is_repairing() -> bool:
        transfer(pair.a, pair.b, pair.B, SIZE)
        return bool(pair.daemon_b.status()["peers"][0]["repair"]["received"]["repaired"])

    wait_for(is_repairing, "parity")
    capture = capture_transfer(pair, tmp_path / "link.pcap")
    assert stream_size(capture) == SIZE
    assert "from parity" in pair.b.run(BLOAT, "decode", capture, "-o", "/dev/null", check=False).stderr
