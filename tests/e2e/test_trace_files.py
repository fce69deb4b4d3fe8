"""bloat encode, decode and check, with independent readers of what they write."""

import email.policy
import json
import mailbox
import os
import pty
import subprocess
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest

from lab import BLOAT, ROOT
from lab.capture import read_pcap, write_pcap
from lab.packets import XML_TYPE
from tracing import (CAPTURES, FORMATS, OTHERS, SAMPLE, bloat, complaint, joined, needs_others,
                     run, tshark, udp_frame)

TCP_FLAGS = ("fin", "syn", "rst", "psh", "ack", "urg", "ece", "cwr", "ae")


@pytest.fixture(name="small")
def small_fixture(tmp_path: Path) -> Path:
    return write_pcap(tmp_path / "small.pcap", [udp_frame(1111), udp_frame(2222), udp_frame(1111)])


@pytest.mark.parametrize("name", FORMATS)
def test_every_capture_comes_back_through_a_pipe(name: str) -> None:
    for path in CAPTURES:
        original = path.read_bytes()
        if original.startswith(b"\x0a\x0d\x0d\x0a"):
            original = bloat("encode", path, "--format", "pcapng")
        assert bloat("decode", "-", stdin=bloat("encode", path, "--format", name)) == original, path


def test_pcapng_keeps_what_tshark_sees(tmp_path: Path) -> None:
    originals = [path for path in CAPTURES if path.read_bytes().startswith(b"\x0a\x0d\x0d\x0a")]
    (tmp_path / "before").write_bytes(b"".join(path.read_bytes() for path in originals))
    fields = ["frame.time_epoch", "frame.len", "frame.cap_len", "frame.interface_id",
              "frame.interface_name", "frame.encap_type", "frame.comment", "frame.md5_hash"]
    before, after = (tshark(path, fields, "-oframe.generate_md5_hash:TRUE")
                     for path in (tmp_path / "before", joined(originals, tmp_path / "after")))
    assert before == after and any(row["frame.comment"] for row in before)


def view_of_tshark(row: dict[str, str]) -> tuple[Any, ...]:
    layers = [layer for layer in row["frame.protocols"].split(":") if not layer.startswith("ipv6.")]
    at = next((i for i, layer in enumerate(layers) if layer in ("ip", "ipv6")), None)
    if at is None:
        return ()
    network, transport = layers[at], (layers + [""])[at + 1]
    # With a source route, tshark's destination is the last hop, and the header's has another name.
    view: tuple[Any, ...] = (row[f"{network}.src"], row["ip.cur_rt"] or row[f"{network}.dst"])
    if transport in ("tcp", "udp"):
        view += (int(row[f"{transport}.srcport"]), int(row[f"{transport}.dstport"]))
    return view + ((int(row["tcp.flags"], 16) & 0x1FF,) if transport == "tcp" else ())


def flag_bits(control: Any) -> int:
    return sum(1 << bit for bit, flag in enumerate(TCP_FLAGS) if flag in control)


def view_of_json(packet: Any) -> tuple[Any, ...]:
    network, transport = packet.get("ip") or packet.get("ipv6"), packet.get("tcp") or packet.get(
        "udp")
    return (((network["source"], network["destination"]) if network else ())
            + ((transport["src"], transport["dest"]) if transport else ())
            + ((flag_bits(transport["control"]),) if "tcp" in packet else ()))


def view_of_xml(packet: ElementTree.Element) -> tuple[Any, ...]:
    return (*(node.get("address") for node in packet.iterfind("./*/*/*[@address]")),
            *(int(node.attrib["port"]) for node in packet.iterfind(".//*[@port]")),
            *(flag_bits(node.attrib) for node in packet.iterfind(".//tcp.header/control")))


def test_headers_agree_with_tshark(tmp_path: Path) -> None:
    capture = joined(CAPTURES, tmp_path / "all.pcapng")
    fields = ["frame.protocols", "tcp.flags", "ip.cur_rt",
              *(f"{ip}.{end}" for ip in ("ip", "ipv6") for end in ("src", "dst")),
              *(f"{transport}.{end}port" for transport in ("tcp", "udp") for end in ("src", "dst"))]
    rows = tshark(capture, fields, "-oip.defragment:FALSE", "-oipv6.defragment:FALSE")
    expected = [view_of_tshark(row) for row in rows]
    lines = [
        json.loads(line) for line in bloat("encode", capture, "--format", "jsonl").splitlines()
    ]
    assert [view_of_json(line) for line in lines if "number" in line] == expected
    trace = ElementTree.fromstring(bloat("encode", capture))
    assert [view_of_xml(packet) for packet in trace.iter("packet")] == expected


@pytest.mark.parametrize("tool", [("xmllint", "--c14n", "-"), ("xmllint", "--noblanks", "-"),
                                  ("xmllint", "--encode", "UTF-16", "-"),
                                  ("xmllint", "--encode", "ISO-8859-1", "-"),
                                  ("jq", "--sort-keys", "--ascii-output", ".")])
def test_a_trace_survives_other_tools(tool: tuple[str, ...]) -> None:
    trace = bloat("encode", SAMPLE, "--format", "jsonl" if tool[0] == "jq" else "xml")
    assert bloat("decode", "-", stdin=run(*tool, stdin=trace).stdout) == SAMPLE.read_bytes()


def test_an_edit_is_refused_without_harm_until_no_verify(small: Path, tmp_path: Path) -> None:
    trace, out = tmp_path / "t.xml", tmp_path / "out.pcap"
    trace.write_bytes(bloat("encode", small).replace(b'port="2222"', b'port="53"'))
    out.write_text("precious")
    line = next(n for n, text in enumerate(trace.read_text().splitlines(), 1)
                if 'port="53"' in text)
    message = complaint("decode", trace, "-o", out)
    assert f"t.xml:{line + 1}: packet 2: UDP length is " in message and "--no-verify" in message
    assert out.read_text() == "precious"
    assert b"packet 2: UDP length" in run(BLOAT, "check", trace, status=1).stdout
    bloat("decode", trace, "-o", out, "--no-verify")
    assert read_pcap(out) == [udp_frame(1111), udp_frame(53), udp_frame(1111)]


def test_a_cut_off_capture_gives_its_whole_packets(small: Path, tmp_path: Path) -> None:
    out = tmp_path / "out.xml"
    for written in (out, tmp_path / "out.xml.partial"):
        assert "cut off after 2 whole packets" in complaint("encode", "-", "-o", out,
                                                            stdin=small.read_bytes()[:-3])
        assert run("xmllint", "--xpath", "count(//udp)", written).stdout.strip() == b"2"


def test_mail_has_a_thread_for_each_flow_and_datagrams_attached(small: Path,
                                                                tmp_path: Path) -> None:
    bloat("encode", small, "-o", tmp_path / "t.mbox")
    first, second, third = mailbox.mbox(tmp_path / "t.mbox")
    assert second["Subject"] == "IP 192.0.2.1.9 > 192.0.2.2.2222: UDP, length 5"
    assert third["In-Reply-To"] == first["Message-ID"] and second["In-Reply-To"] is None
    _, text, attachment = second.walk()
    assert "| hello" in str(
        text.get_payload()) and attachment.get_content_type() == "application/xml"
    datagram = attachment.get_payload(decode=True)
    run("xmllint", "--noout", "--dtdvalid", ROOT / "dtd/bloat.dtd", "-", stdin=bytes(datagram))


def test_no_payload_forges_a_message(tmp_path: Path) -> None:
    forged = b"\n\nFrom a@example.org Mon Jan  1 00:00:00 2024\nSubject: forged\n--bloat-part--\n\xff"
    capture = write_pcap(tmp_path / "in.pcap", [udp_frame(1, forged + b"x" * 60_000)])
    bloat("encode", capture, "-o", box := tmp_path / "t.mbox")
    assert len(mailbox.mbox(box)) == 1 and box.read_bytes().isascii()
    assert max(map(len, box.read_bytes().split(b"\n"))) <= 998
    assert bloat("decode", box) == capture.read_bytes()


def test_mail_decodes_after_python_has_deleted_and_rewritten(small: Path, tmp_path: Path) -> None:
    bloat("encode", small, "-o", path := tmp_path / "t.mbox")
    box = mailbox.mbox(path)
    box.remove(0)
    box[1] = email.message_from_bytes(box.get_bytes(1), policy=email.policy.default)
    box.close()
    bloat("decode", path, "-o", tmp_path / "out.pcap")
    assert read_pcap(tmp_path / "out.pcap") == read_pcap(small)[1:]


def test_mail_decodes_after_mutt_has_deleted_a_thread(small: Path, tmp_path: Path) -> None:
    bloat("encode", small, "-o", path := tmp_path / "t.mbox")
    (tmp_path / "muttrc").write_text(
        f"set sort=threads delete=yes move=no folder={tmp_path}\n"
        "push '<first-entry><delete-thread><quit>'\n")
    terminal, screen = pty.openpty()
    subprocess.run(["mutt", "-nF", tmp_path / "muttrc", "-f", path], stdin=screen, stdout=screen,
                   env={"TERM": "vt100", "HOME": str(tmp_path), "PATH": os.environ["PATH"]},
                   timeout=60, check=True)
    os.close(terminal)
    os.close(screen)
    bloat("decode", path, "-o", tmp_path / "out.pcap")
    assert read_pcap(tmp_path / "out.pcap") == [udp_frame(2222)]


@pytest.mark.parametrize("flags", [(), ("--link-mtu", 700), ("--strict", ),
                                   ("--framing", "hessian")])
def test_wire_frames_fit_the_link_and_decode(flags: tuple[Any, ...], tmp_path: Path) -> None:
    capture = write_pcap(tmp_path / "in.pcap",
                         [udp_frame(1, bytes(size)) for size in (0, 1400, 65_507)])
    bloat("encode", capture, "--format", "wire", "-o", wire := tmp_path / "wire.pcap", *flags)
    frames = read_pcap(wire)
    assert max(len(frame.payload) for frame in frames) <= (700 if 700 in flags else 1500)
    assert {frame.ethertype for frame in frames} == {0x88B5 if "hessian" in flags else XML_TYPE}
    bloat("decode", wire, "-o", tmp_path / "out.pcap")
    # The strict profile cannot carry the id of a fragmented packet.
    start = 34 if "--strict" in flags else 0
    assert [frame[start:] for frame in read_pcap(tmp_path / "out.pcap")
            ] == [frame[start:] for frame in read_pcap(capture)]


def ip_packets(capture: bytes) -> list[Any]:
    """Each IP packet of up to 65,535 octets, without what belongs to its frame."""
    lines = map(json.loads, bloat("encode", "-", "--format", "jsonl", stdin=capture).splitlines())
    return [[
        line.get(key) for key in ("ip", "ipv6", "extensions", "tcp", "udp", "payload", "binary")
    ] for line in lines if ("ip" in line or "ipv6" in line) and line["length"] < 65_550]


def test_every_ip_packet_comes_back_from_the_wire() -> None:
    for path in CAPTURES:
        restored = bloat("decode", "-", stdin=bloat("encode", path, "--format", "wire"))
        assert ip_packets(restored) == ip_packets(path.read_bytes()), path


def test_a_bad_frame_is_named_and_the_others_decode(small: Path, tmp_path: Path) -> None:
    wire = bloat("encode", small, "--format", "wire").replace(b'<ttl value="64"',
                                                              b'<ttl value="65"', 1)
    assert "frame 1: bad_checksum" in complaint("decode", "-", "-o", tmp_path / "out.pcap",
                                                stdin=wire)
    assert read_pcap(tmp_path / "out.pcap") == read_pcap(small)[1:]
    assert "no BLOAT frames" in complaint("decode", small)


def test_a_document_decodes_and_is_checked(small: Path, tmp_path: Path) -> None:
    bloat("encode", small, "-o", tmp_path / "wire.pcap")
    document = run("xmllint", "--format", "-",
                   stdin=read_pcap(tmp_path / "wire.pcap")[0].payload).stdout
    assert bloat("decode", "-", stdin=document)[40:] == udp_frame(1111).payload
    assert b"no faults" in bloat("check", "--strict", "-", stdin=document)
    edited = document.replace(b'<ttl value="64"', b'<ttl value="65"')
    assert b"expected" in run(BLOAT, "check", "-", stdin=edited, status=1).stdout
    assert "--no-verify" in complaint("decode", "-", stdin=edited)


@needs_others
def test_the_examples_of_the_rfc() -> None:
    for kind, fault in (("ip", b"expected"), ("tcp", b"expected"), ("udp", b"pseudoheader")):
        assert fault in run(BLOAT, "check", OTHERS / f"bloat/rfc-example-{kind}.xml",
                            status=1).stdout
    packet = bloat("decode", OTHERS / "bloat/rfc-example-ip.xml", "--no-verify")[40:]
    assert packet[12:20] == bytes([10, 0, 0, 22, 10, 0, 0, 1])


@pytest.mark.parametrize("words, status, expected", [
    (("encode",), 2, "missing"),
    (("encode", SAMPLE, "--format", "yaml"), 2, "json-c"),
    (("encode", SAMPLE, "--strict"), 2, "--format wire"),
    (("encode", SAMPLE, "--format", "wire", "--link-mtu", "100"), 2, "from 700"),
    (("encode", SAMPLE, "-o", "/dev/full"), 1, "No space left"),
    (("encode", ROOT / "LICENSE"), 1, "not a capture"),
    (("decode", "no-such-file"), 1, "no-such-file"),
    (("trace",), 2, "-r FILE"),
    (("trace", "-r", SAMPLE, "tcp", "prot", "1"), 2, "filter 'tcp prot 1'"),
    (("trace", "-r", SAMPLE, "-C", "1"), 2, "-w"),
])
def test_mistakes_get_one_line(words: tuple[Any, ...], status: int, expected: str) -> None:
    (line,) = complaint(*words, status=status).splitlines()
    assert expected in line
