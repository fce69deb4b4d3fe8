"""What every command does with the files that it is given: inputs stay, and names are honoured."""

import gzip
import json
import os
import select
import shlex
import subprocess
import zlib
from pathlib import Path

import pytest

from lab import BLOAT, BLOATD, Pair, ping, transfer, wait_for
from lab.capture import read_pcap, write_pcap
from tracing import SAMPLE, bloat, complaint, run, udp_frame

COMPRESSORS = {"gz": "gzip", "zst": "zstd", "lz4": "lz4"}


@pytest.fixture(name="capture")
def capture_fixture(tmp_path: Path) -> Path:
    return write_pcap(tmp_path / "in.pcap", [udp_frame(n, os.urandom(600)) for n in range(1, 9)])


@pytest.mark.parametrize("command", [
    "trace -r in.pcap -w {} port 1", "trace -r in.pcap --format text -w {}", "encode in.pcap -o {}",
    "encode in.pcap --format wire -o {}", "decode in.pcap -o {}", "encode - -o {} < in.pcap",
    "encode /dev/stdin -o {} < in.pcap", "trace -r in.pcap >> {}", "check in.pcap >> {}",
    "encode in.pcap -o /dev/stdout 1<> {}", "trace -r in.pcap -w {} -C 1k",
    "convert --from hessian --to json in.pcap -o {}",
    "convert --from json --to json-c --dictionary in.pcap -o {}"])
def test_no_command_replaces_its_input(command: str, capture: Path, tmp_path: Path) -> None:
    before = capture.read_bytes()
    (tmp_path / "soft").symlink_to("in.pcap")
    (tmp_path / "hard").hardlink_to(capture)
    for name in ("in.pcap", f"../{tmp_path.name}/in.pcap", "soft", "hard"):
        line = f"cd {shlex.quote(str(tmp_path))}; {BLOAT} {command.format(name)}"
        assert b"the same file as the input" in run("sh", "-c", line, status=2).stderr
        assert capture.read_bytes() == before


@pytest.mark.parametrize("member, output, flags", [("out2", "out", ()), ("out07", "out", ("-W", 12)),
                                                   ("out.pcap1.gz", "out.pcap.gz", ())])
def test_no_file_of_a_series_replaces_the_input(member: str, output: str, flags: tuple[object, ...],
                                                capture: Path, tmp_path: Path) -> None:
    (tmp_path / member).symlink_to(capture)
    assert member in complaint("trace", "-r", capture, "-w", tmp_path / output, "-C", "1k", *flags,
                               status=2)
    assert len(list(tmp_path.iterdir())) == 2


def test_a_series_may_lie_beside_an_input_that_it_cannot_reach(capture: Path,
                                                               tmp_path: Path) -> None:
    capture = capture.rename(tmp_path / "out5")
    bloat("trace", "-r", capture, "-w", tmp_path / "out", "-C", "1k", "-W", 3)
    assert len(read_pcap(capture)) == 8


@pytest.mark.parametrize("extension", COMPRESSORS)
def test_outputs_are_compressed_by_their_name(extension: str, capture: Path,
                                              tmp_path: Path) -> None:
    def written(name: str, *words: object) -> bytes:
        bloat(*words, path := tmp_path / f"{name}.{extension}")
        return run(COMPRESSORS[extension], "-dc", path).stdout

    lines = written("a.jsonl", "encode", capture, "-o")
    assert lines == bloat("encode", capture, "--format", "jsonl")
    assert written("b.pcap", "decode", tmp_path / f"a.jsonl.{extension}", "-o") == capture.read_bytes()
    assert written("c.pcapng", "trace", "-r", capture, "-w").startswith(b"\n\r\r\n")
    assert written("d.txt", "trace", "-r", capture, "-w") == bloat("trace", "-r", capture)
    assert written("e.pcap", "encode", capture, "-o") == bloat("encode", capture, "--format", "wire")
    values = written("f.json", "convert", "--from", "json", "--to", "json",
                     tmp_path / f"a.jsonl.{extension}", "-o")
    assert json.loads(values.splitlines()[0]) == json.loads(lines.splitlines()[0])


def test_each_file_of_a_series_is_compressed_whole(capture: Path, tmp_path: Path) -> None:
    bloat("trace", "-r", capture, "-w", tmp_path / "out.pcap.gz", "-C", "3k")
    first, second = (gzip.decompress((tmp_path / f"out.pcap{n}.gz").read_bytes()) for n in ("", 1))
    assert first + second[24:] == capture.read_bytes()


@pytest.mark.parametrize("name, advice", [("out.pcap.xz", ".zst"), ("out.tar.gz", ".zst"),
                                          ("out.csv", ".jsonl"), ("out.yaml.gz", ".jsonl")])
def test_a_name_that_cannot_be_honoured_is_refused(name: str, advice: str, tmp_path: Path) -> None:
    for words in (("encode", SAMPLE, "-o"), ("decode", SAMPLE, "-o"), ("trace", "-r", SAMPLE, "-w")):
        assert advice in complaint(*words, tmp_path / name, status=2)
    assert not list(tmp_path.iterdir())


def test_a_format_that_contradicts_the_name_gets_a_warning(tmp_path: Path) -> None:
    words = ("encode", SAMPLE, "--format", "jsonl", "-o")
    assert "overrules" in complaint(*words, tmp_path / "out.xml", status=0)
    assert complaint(*words, tmp_path / "out.json", status=0) == ""
    assert (tmp_path / "out.xml").read_bytes() == (tmp_path / "out.json").read_bytes()


@pytest.mark.parametrize("tool", [*COMPRESSORS.values(), "pzstd"])
def test_inputs_are_decompressed_by_their_content(tool: str, capture: Path) -> None:
    def packed(content: bytes) -> bytes:
        return b"".join(run(tool, "-c", stdin=part).stdout for part in (content[:99], content[99:]))

    trace = bloat("encode", capture)
    assert bloat("encode", "-", stdin=packed(capture.read_bytes())) == trace
    assert bloat("decode", "-", stdin=packed(trace)) == capture.read_bytes()
    assert b"no faults in 8 packets" in bloat("check", "-", stdin=packed(trace))


def test_a_cut_off_gzip_file_gives_its_whole_packets(capture: Path, tmp_path: Path) -> None:
    packed = gzip.compress(capture.read_bytes())
    for missing, packets in ((4, 8), (300, 7)):
        out = tmp_path / f"{missing}.pcap"
        message = complaint("trace", "-r", "-", "-w", out, stdin=packed[:-missing])
        assert f"gzip data is cut off, after {packets} whole packets" in message
        assert read_pcap(out) == read_pcap(capture)[:packets]


def test_damaged_gzip_data_gives_no_output(capture: Path, tmp_path: Path) -> None:
    packed = bytearray(gzip.compress(capture.read_bytes()))
    packed[-6] ^= 1
    assert "gzip data cannot be read" in complaint("encode", "-", "-o", tmp_path / "out.xml",
                                                   stdin=bytes(packed))
    assert not (tmp_path / "out.xml").exists()


def test_a_compressed_pipe_is_shown_as_it_comes(capture: Path) -> None:
    packer = zlib.compressobj(wbits=31)
    with subprocess.Popen([BLOAT, "trace", "-r", "-"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, bufsize=0) as tracer:
        assert tracer.stdin and tracer.stdout
        tracer.stdin.write(packer.compress(capture.read_bytes()) + packer.flush(zlib.Z_SYNC_FLUSH))
        assert select.select([tracer.stdout], [], [], 60)[0] and b"UDP" in tracer.stdout.readline()
        tracer.communicate(packer.flush())
    assert tracer.returncode == 0


@pytest.mark.parametrize("extension", COMPRESSORS)
def test_compression_takes_constant_memory(extension: str, tmp_path: Path) -> None:
    def peak(packets: int) -> int:
        plain = write_pcap(tmp_path / "big.pcap", [udp_frame(1, bytes(60_000))] * packets)
        packed = run(COMPRESSORS[extension], "-1c", plain).stdout
        return int(run("time", "-f%M", BLOAT, "trace", "-r", "-", "-w",
                       tmp_path / f"out.pcap.{extension}", stdin=packed).stderr)

    assert peak(800) < peak(150) + 8192  # KiB, for 39 MB more.


def test_the_daemon_compresses_each_file_of_its_trace(pair: Pair, tmp_path: Path) -> None:
    pair.start_a()
    daemon = pair.start_b("--trace", tmp_path / "t.jsonl.gz", "--trace-size", 1)
    ping(pair.a, pair.B)
    transfer(pair.a, pair.b, pair.B, 1_500_000)
    wait_for((tmp_path / "t.jsonl.1.gz").exists, "a second file")
    assert daemon.stop() == 0
    for name in ("t.jsonl.1.gz", "t.jsonl.gz"):
        lines = gzip.decompress((tmp_path / name).read_bytes()).splitlines()
        assert json.loads(lines[0])["bloat"] == 1


@pytest.mark.parametrize("name", ["t.pcap.xz", "t.csv", "t.html"])
def test_the_daemon_refuses_a_name_that_it_cannot_honour(name: str, pair: Pair,
                                                         tmp_path: Path) -> None:
    done = pair.a.run(BLOATD, "--link", "eth0", "--trace", tmp_path / name, check=False)
    assert done.returncode != 0 and name in done.stderr and not (tmp_path / name).exists()
