"""The release's datagrams and notices.

wire/CARRIER-MODE-FRAMING.pcap has the frames that its daemon sent for wire/packets.pcap,
wire/tool-FRAMING.pcap those that `bloat encode` made of it, and wire/notices-MODE-FRAMING.pcap a
question and its answer. Over UDP a batch is padded to equal sizes, so wire/unbatched-udp-*.pcap has
the frames for the same packets sent one at a time.
"""

import re
import socket

import pytest

from lab import Capture, Daemon, wait_for
from lab.capture import read_pcap
from lab.faults import send_single_frames
from lab.pair import carrier_flags
from released import HERE, bloat

WIRE = HERE / "wire"
FRAMINGS = ("xml", "hessian", "json-b", "json-c")
CASES = [*(("ethernet", mode, framing) for mode in ("tun", "tap")
           for framing in (*FRAMINGS, "strict")),
         *((carrier, "tun", framing) for carrier in ("snap", "ipip", "udp")
           for framing in ("xml", "hessian"))]
LOSSLESS = [case for case in CASES if case[2] != "strict"]
NOTICES = [(mode, framing) for mode in ("tun", "tap") for framing in FRAMINGS]

MAC_B = "00:00:5e:00:53:02"
HEADER_SIZES = {"ethernet": 14, "snap": 22, "ipip": 34, "udp": 42}
KEY = "3252" * 16


def packets(mode):
    frames = read_pcap(WIRE / "packets.pcap")
    if mode == "tap":
        return frames
    return [frame.payload for frame in frames if frame.ethertype in (0x0800, 0x86DD)]


def frames_of(*name):
    return read_pcap(WIRE / f"{'-'.join(name)}.pcap")


def steady_part(frame, carrier):
    """The frame without its MACs, nor the outer id and checksums, which the kernel chooses."""
    if carrier in ("ethernet", "snap"):
        return frame[12:]
    return frame[12:18] + frame[20:24] + frame[26:40] + frame[42 if carrier == "udp" else 40:]


def start(host, mode, *flags):
    host.sysctl("ipv6/conf/default/disable_ipv6", 1)  # Or the kernel would talk too.
    return Daemon(host, "--mode", mode, *flags)


def send_packets(pair, carrier, mode, framing):
    """Has a daemon at a send the sample packets, and returns a capture at b."""
    pair.b.ip(f"link set eth0 address {MAC_B}")
    send_single_frames(pair.a)
    capture = Capture(pair.b)
    pair.b.socket().bind((pair.LINK_B, 3252))  # These two keep b from answering with ICMP errors.
    pair.b.socket(socket.AF_INET, socket.SOCK_RAW, socket.IPPROTO_IPIP)
    daemon = start(pair.a, mode, *carrier_flags(pair.lab, carrier, pair.LINK_B),
                   *(["--peer", MAC_B] if carrier in ("ethernet", "snap") else []),
                   *(["--strict"] if framing == "strict" else ["--framing", framing]))
    sender = pair.a.socket(socket.AF_PACKET, socket.SOCK_RAW)

    def handled():
        status = daemon.status()
        return status["sent"]["packets"] + sum(status["drops"].values())

    # One at a time, since where a batch ends depends on timing.
    for number, packet in enumerate(packets(mode)):
        sender.sendto(packet, ("bloat0", 0x86DD if packet[0] >> 4 == 6 else 0x0800))
        wait_for(lambda: handled() > number, "the packet to be sent")
    return capture


def listener(pair, mode):
    """A daemon at b, and a socket at a that it takes for its peer."""
    caller = pair.a.socket()
    caller.bind((pair.LINK_A, 3252))
    caller.connect((pair.LINK_B, 3252))
    return start(pair.b, mode, "--carrier", "udp", "--peer", pair.LINK_A), caller


@pytest.mark.parametrize("carrier, mode, framing", CASES)
def test_the_daemon_sends_the_same_octets(pair, carrier, mode, framing):
    """The last two packets may be fragmented, with a random id, so the next test pins fragments."""
    capture = send_packets(pair, carrier, mode, framing)
    recording = "unbatched-udp" if carrier == "udp" else carrier
    whole = frames_of(recording, mode, framing)[:len(packets(mode)) - 2]
    expected = [steady_part(frame, carrier) for frame in whole]
    capture.await_frame(lambda frame: steady_part(frame, carrier) == expected[-1])
    sent = [steady_part(frame, carrier) for frame in capture.frames()]
    assert [frame for frame in sent if frame in expected] == expected  # Notices may come between.


@pytest.mark.parametrize("framing", FRAMINGS)
def test_the_tool_writes_the_same_octets(framing):
    assert bloat("encode", WIRE / "packets.pcap", "--format", "wire", "--framing", framing,
                 "--link-mtu", 1023) == (WIRE / f"tool-{framing}.pcap").read_bytes()


@pytest.mark.parametrize("carrier, mode, framing", LOSSLESS)
def test_the_daemon_reads_them(pair, carrier, mode, framing):
    daemon, caller = listener(pair, mode)
    arrivals = Capture(pair.b, "bloat0")
    for frame in frames_of(carrier, mode, framing):
        caller.send(frame[HEADER_SIZES[carrier]:])
    wait_for(lambda: len(arrivals.frames()) >= len(packets(mode)), "the packets")
    assert arrivals.frames() == packets(mode)
    assert not daemon.drops()


@pytest.mark.parametrize("carrier, mode, framing", LOSSLESS)
def test_the_tool_reads_them(tmp_path, carrier, mode, framing):
    bloat("decode", WIRE / f"{carrier}-{mode}-{framing}.pcap", "-o", tmp_path / "out.pcap")
    decoded = read_pcap(tmp_path / "out.pcap")
    assert [frame if mode == "tap" else frame.payload for frame in decoded] == packets(mode)


@pytest.mark.parametrize("mode, framing", NOTICES)
def test_notices_are_understood_and_answered(pair, mode, framing):
    daemon, caller = listener(pair, mode)
    question, answer = (frame.payload for frame in frames_of("notices", mode, framing))
    caller.send(answer)
    wait_for(lambda: daemon.status()["peers"][0]["last_heard_seconds"] is not None, "a sign of life")
    caller.send(question)
    while b'<ttl value="1"/>' not in (reply := caller.recv(2000)):
        pass
    assert re.search(rb'<id value="%d"/>.*<protocol value="59"/>.*<destination address="0.0.0.0"/>'
                     % (3252 if mode == "tun" else 3253), reply)
    assert not daemon.drops() and daemon.status()["received"]["packets"] == 0


@pytest.mark.parametrize("cipher", ["DHE-PSK-AES128-GCM-SHA256", "ECDHE-PSK-CHACHA20-POLY1305"])
def test_a_key_file_is_the_psk_of_either_suite(lab, pair, cipher):
    if cipher not in pair.a.run("openssl", "ciphers", "ALL").stdout.strip().split(":"):
        pytest.skip(f"this system's OpenSSL lacks {cipher}")
    start(pair.b, "tun", "--carrier", "udp", "--peer", pair.LINK_A,
          "--key-file", lab.write("lab.key", KEY + "\n"))
    arrivals = Capture(pair.b, "bloat0")
    client = pair.a.start("openssl", "s_client", "-dtls1_2", "-psk", KEY, "-cipher", cipher,
                          "-ign_eof", "-bind", f"{pair.LINK_A}:3252",
                          "-connect", f"{pair.LINK_B}:3252")
    client.write(frames_of("ethernet", "tun", "xml")[0].payload)
    arrivals.await_frame(lambda packet: packet == packets("tun")[0])
