"""Captures of real links that carry dense frames, parity, DTLS and WebSocket."""

import json
from base64 import b64decode
from pathlib import Path

import pytest

from lab import BLOAT, Host, Lab, Pair, Process, transfer, wait_for
from lab.faults import block_udp
from lab.link import EmulatedPair, Impairments
from lab.star import Star
from tracing import bloat, complaint

SIZE = 600_000


def start_capture(host: Host, path: Path, flags: str) -> Process:
    tcpdump = host.start("sh", "-c", f"exec tcpdump -Z root -UB 32768 {flags} -i eth0 -w - > {path}")
    tcpdump.await_log("listening on")
    return tcpdump


def capture_transfer(pair: Pair, path: Path) -> Path:
    """What arrives at b while a sends it SIZE octets. A ping marks the end."""
    tcpdump = start_capture(pair.b, path, "-Q in")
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


@pytest.mark.parametrize("path", ["direct", "websocket"])
def test_keyed_traffic_is_shown_as_it_is_on_the_link(lab: Lab, path: str, tmp_path: Path,
                                                     monkeypatch: pytest.MonkeyPatch) -> None:
    for name in ("https_proxy", "HTTPS_PROXY"):
        monkeypatch.delenv(name, raising=False)
    star = Star(lab)
    star.hub_keys, star.site_keys = "listen-tcp = yes", "websocket = yes"
    nat = star.internet.nat()
    if path == "websocket":
        block_udp(nat.router)
    site, capture = star.add(nat.host("east")), tmp_path / "link.pcap"
    tcpdump = start_capture(site, capture, "--immediate-mode")
    star.start()
    wait_for(lambda: star.path(site, star.hub) == path, f"a path that is {path}")
    transfer(star.hub, site, star.address(site), SIZE)
    wait_for(lambda: capture.stat().st_size > SIZE // 10, "the transfer in the capture")
    tcpdump.stop()
    assert bloat("trace", "-r", capture, "-w", "-") == capture.read_bytes()
    assert b"dropped" not in bloat("trace", "-r", capture)
    assert "holds no BLOAT frames" in complaint("decode", capture)
