"""bloat trace on files and on live links, bloatd --trace, and the Wireshark dissector."""

import json
import os
import pty
import re
import subprocess
from pathlib import Path
from signal import SIGINT, SIGPIPE

import pytest

from lab import BLOAT, ROOT, Capture, Frame, Pair, Process, ping, transfer, wait_for
from lab.capture import read_pcap, write_pcap
from lab.packets import BROADCAST, IPV4_TYPE, SOME_MAC, XML_TYPE, udp
from tracing import CAPTURES, DISSECTOR, SAMPLE, bloat, joined, run, tshark

JUNK = Frame.of(BROADCAST, SOME_MAC, XML_TYPE, b'<?xml version="1.0"?><ip><header length="1">')


def udp_capture(path: Path, payloads: list[bytes]) -> Path:
    return write_pcap(
        path, (Frame.of(BROADCAST, SOME_MAC, IPV4_TYPE, udp("192.0.2.1", "192.0.2.2", 7, payload))
               for payload in payloads))


def test_lines_are_those_of_tcpdump() -> None:
    tcp = bloat("trace", "-r", SAMPLE, "-w", "-", "tcp port 22")
    assert bloat("trace", "-r", "-", stdin=tcp) == run("tcpdump", "-nSr", "-",
                                                       stdin=tcp).stdout != b""


def test_the_filter_and_the_count_apply_to_inner_packets() -> None:
    wire = bloat("encode", SAMPLE, "--format", "wire", "--link-mtu", 700)
    (line,) = bloat("trace", "-nvr", "-", "-c", 1, "udp", stdin=wire).splitlines()
    assert b"ttl 64" in line and b"UDP" in line


def test_the_snap_length_cuts_and_keeps_the_length() -> None:
    packet = json.loads(bloat("trace", "-r", SAMPLE, "-s", 40, "-c", 1, "--format", "jsonl"))
    assert packet["captured"] == 40 < packet["length"] and packet["tcp"]["dest"] == 22


@pytest.mark.parametrize("name", ["hessian", "json-b"])
def test_whole_payloads_are_shown_as_json(name: str, tmp_path: Path) -> None:
    value = bloat("convert", "--from", "json", "--to", name, "-", stdin=b'{"say":"hi\\u001b"}')
    capture = udp_capture(tmp_path / "in.pcap", [value, value[:-3]])
    lines = bloat("trace", "-r", capture, "--payload", name).splitlines()
    assert len(lines) == 3 and json.loads(lines[1]) == {"say": "hi\x1b"}


def test_rotation_names_files_as_tcpdump_does(tmp_path: Path) -> None:
    capture = udp_capture(tmp_path / "in.pcap", [bytes([n]) * 600 for n in range(8)])
    bloat("trace", "-r", capture, "-w", tmp_path / "all", "-C", "1k")
    assert [
        frame for suffix in ("", "1", "2", "3") for frame in read_pcap(tmp_path / f"all{suffix}")
    ] == read_pcap(capture)
    bloat("trace", "-r", capture, "-w", tmp_path / "ring", "-C", "1k", "-W", 3)
    assert sorted(path.name for path in tmp_path.glob("ring*")) == ["ring0", "ring1", "ring2"]
    assert read_pcap(tmp_path / "ring0") == read_pcap(capture)[6:]


def test_colour_is_for_terminals() -> None:
    terminal, screen = pty.openpty()
    subprocess.run([BLOAT, "trace", "-r", SAMPLE, "-c", "1"], stdout=screen, env={"TERM": "xterm"},
                   check=True)
    assert b"\x1b[" in os.read(terminal, 4096) and b"\x1b" not in bloat("trace", "-r", SAMPLE)
    os.close(terminal)
    os.close(screen)


def test_a_closed_pipe_ends_it_in_silence() -> None:
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([BLOAT, "trace", "-r", SAMPLE], stdout=writer, stderr=subprocess.PIPE,
                          check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (-SIGPIPE, b"")


def watch(pair: Pair, *words: object) -> Process:
    tracer = pair.b.start(BLOAT, "trace", "-i", *words)
    tracer.await_log("listening on")
    return tracer


@pytest.mark.parametrize("carrier, framing, device", [("ethernet", "xml", "eth0"),
                                                      ("ethernet", "json-c", "eth0"),
                                                      ("snap", "xml", "eth0"),
                                                      ("snap", "hessian", "any"),
                                                      ("ipip", "xml", "any"),
                                                      ("udp", "xml", "eth0"),
                                                      ("udp6", "json-b", "eth0")])
def test_a_live_link_shows_the_inner_packets(pair: Pair, carrier: str, framing: str,
                                             device: str) -> None:
    pair.start("--framing", framing, carrier=carrier)
    # On `any` each packet is seen twice: in its frames, and on the tunnel device.
    count = 4 if device == "any" else 2
    tracer = watch(pair, device, "-c", count, "icmp and greater 1400")
    pair.a.run("ping", "-c1", "-s1400", pair.B)
    assert tracer.wait() == 0
    assert len(re.findall(r"ICMP echo re\w+, id \d+, seq 1, length 1408", tracer.log)) == count
    assert f"{count} packets captured" in tracer.log and "0 packets dropped by kernel" in tracer.log


def test_ctrl_c_leaves_a_complete_file_with_the_bad_frames(pair: Pair, tmp_path: Path) -> None:
    tracer = watch(pair, "eth0", "-w", trace := tmp_path / "live.xml", "ether proto 0xbeef")
    Capture(pair.a).send(JUNK)
    wait_for(lambda: "</packet>" in trace.read_text(), "the packet in the growing file")
    assert tracer.stop(SIGINT) == 0 and "1 packet captured" in tracer.log
    assert run("xmllint", "--xpath", "string(//packet/@dropped)",
               trace).stdout.startswith(b"truncated")


def test_a_missing_interface_gets_one_line(pair: Pair) -> None:
    done = pair.a.run(BLOAT, "trace", "-i", "eth9", check=False)
    assert done.returncode == 1 and "no such interface" in done.stderr


def test_the_daemon_records_packets_and_drops(pair: Pair, tmp_path: Path) -> None:
    pair.start_a()
    daemon = pair.start_b("--trace", trace := tmp_path / "tunnel.pcapng")
    ping(pair.a, pair.B)
    Capture(pair.a).send(JUNK)
    daemon.await_drops("truncated")
    assert daemon.stop() == 0
    lines = bloat("trace", "-r", trace).decode()
    for expected in (f"In  IP {pair.A} > {pair.B}: ICMP echo request", "Out IP",
                     "[dropped: truncated]"):
        assert expected in lines
    assert {"frame.comment": "dropped: truncated"} in tshark(trace, ["frame.comment"])


@pytest.mark.parametrize("disk", ["full", "stalled"])
def test_a_bad_disk_costs_records_and_no_traffic(pair: Pair, disk: str, tmp_path: Path) -> None:
    os.mkfifo(tmp_path / "pipe")
    pair.start_a()
    daemon = pair.start_b("--trace", "/dev/full" if disk == "full" else tmp_path / "pipe")
    transfer(pair.a, pair.b, pair.B, 20_000_000)
    wait_for(lambda: daemon.status()["trace"]["lost"], "lost records")


def test_wireshark_restores_what_bloat_restores(tmp_path: Path) -> None:
    table = (ROOT / "tests/codec/samples/datagrams.tsv").read_text().splitlines()
    worked = write_pcap(tmp_path / "worked.pcap",
                        (Frame.of(BROADCAST, SOME_MAC, IPV4_TYPE, bytes.fromhex(row.split("\t")[1]))
                         for row in table))
    bloat("encode", joined([worked, *CAPTURES], tmp_path / "all"), "-o", wire :=
          tmp_path / "wire.pcapng")
    bloat("decode", wire, "-o", restored := tmp_path / "restored.pcapng")
    fields = [
        "ip.src", "ip.dsfield", "ip.id", "ip.checksum", "ipv6.dst", "tcp.seq_raw", "tcp.flags",
        "tcp.options", "tcp.checksum", "udp.length", "udp.checksum"
    ]
    flags = ("-Y", "ip or ipv6", "-oip.defragment:FALSE", "-oipv6.defragment:FALSE")
    assert tshark(wire, fields, "-X", DISSECTOR, *flags) == tshark(restored, fields, *flags) != []


@pytest.mark.parametrize("carrier, mode", [("ethernet", "tun"), ("snap", "tap"), ("ipip", "tun"),
                                           ("udp", "tun")])
def test_wireshark_follows_tcp_on_a_real_link(pair: Pair, carrier: str, mode: str,
                                              tmp_path: Path) -> None:
    pair.start("--mode", mode, carrier=carrier)
    link = Capture(pair.b)
    transfer(pair.a, pair.b, pair.B, 20_000)
    capture = write_pcap(tmp_path / "link.pcap", [*link.frames(), JUNK])
    rows = tshark(capture, ["bloat.source", "tcp.len", "tcp.checksum.status", "bloat.malformed"],
                  "-2", "-X", DISSECTOR, "-otcp.check_checksum:TRUE", "-Eoccurrence=a", "-Y",
                  "tcp.len > 0 or bloat.malformed")
    assert rows.pop()["bloat.malformed"] and not any(row["bloat.malformed"] for row in rows)
    assert sum(int(size) for row in rows for size in row["tcp.len"].split(",")) >= 20_000
    assert all(row["bloat.source"].startswith(pair.A) and "0" not in row["tcp.checksum.status"]
               for row in rows)
