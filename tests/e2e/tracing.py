"""What the tests of captures and traces share."""

import os
import subprocess
from pathlib import Path

import pytest

from lab import BLOAT, ROOT
from lab.capture import Frame
from lab.packets import BROADCAST, IPV4_TYPE, SOME_MAC, udp

SAMPLE = ROOT / "tests/trace/samples/sample.pcapng"
OTHERS = Path(os.environ.get("BLOAT_SAMPLES", ROOT.parent / "shared/data"))
FORMATS = ("xml", "jsonl", "html", "mbox", "hessian", "json-b", "json-c")
CAPTURES = [SAMPLE, *sorted(OTHERS.glob("captures/*.pcap*"))]
DISSECTOR = f"lua_script:{ROOT / 'wireshark/bloat.lua'}"

needs_others = pytest.mark.skipif(not OTHERS.is_dir(), reason="other people's samples are absent")


def udp_frame(port: int, payload: bytes = b"hello") -> Frame:
    return Frame.of(BROADCAST, SOME_MAC, IPV4_TYPE, udp("192.0.2.1", "192.0.2.2", port, payload))


def run(*command: object, stdin: bytes = b"",
        status: int = 0) -> "subprocess.CompletedProcess[bytes]":
    done = subprocess.run([str(word) for word in command], input=stdin, capture_output=True,
                          timeout=120, check=False, env={**os.environ, "TZ": "UTC"})
    assert done.returncode == status, done.stderr.decode(errors="replace")
    return done


def bloat(*words: object, stdin: bytes = b"") -> bytes:
    return run(BLOAT, *words, stdin=stdin).stdout


def complaint(*words: object, stdin: bytes = b"", status: int = 1) -> str:
    return run(BLOAT, *words, stdin=stdin, status=status).stderr.decode()


def tshark(capture: Path, fields: list[str], *flags: object) -> list[dict[str, str]]:
    """The first occurrence of each field in each packet."""
    lines = run("tshark", "-nr", capture, "-T", "fields", "-E", "occurrence=f", *flags,
                *(f"-e{field}" for field in fields)).stdout.decode().split("\n")[:-1]
    return [dict(zip(fields, line.split("\t"))) for line in lines]


def joined(captures: list[Path], path: Path) -> Path:
    """One pcapng file with a section for each capture, since tshark is slow to start."""
    path.write_bytes(b"".join(bloat("encode", one, "--format", "pcapng") for one in captures))
    return path
