"""tcpdump's flags give tcpdump's output."""

import re
import select
import struct
import subprocess

import pytest

from lab import BLOAT, PATIENCE, Frame, wait_for
from lab.capture import read_pcap
from lab.packets import BROADCAST, IPV4_TYPE, SOME_MAC, udp
from tracing import CAPTURES, bloat, complaint, run

OCTETS = bytes(range(256)) + b"a\r\nb\r\r\nc\r"
TIMES = [(1_700_000_000, 999_999), (1_700_000_001, 5), (1_699_999_990, 7), (1_700_200_000, 0)]


@pytest.fixture(name="capture", scope="module")
def capture_fixture(tmp_path_factory):
    """Every octet value, lines that end in each column, and times that go back and leap."""
    path = tmp_path_factory.mktemp("flags") / "in.pcap"
    with path.open("wb") as file:
        file.write(struct.pack("=IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 1 << 18, 1))
        for number in range(17):
            frame = Frame.of(BROADCAST, SOME_MAC, IPV4_TYPE,
                             udp("192.0.2.1", "192.0.2.2", 7, OCTETS[number:]))
            file.write(struct.pack("=IIII", *TIMES[number % 4], len(frame), len(frame)) + frame)
    return path


@pytest.mark.parametrize("flags", [
    "-nr", "-nnSr", "-n -t -r", "-nttr", "-ntttr", "-tttt -nr", "-ntttttr", "-t -n -t -r", "-nxr",
    "-nxxr", "-nXr", "-nnXXSr", "-nAr", "-nAAr", "-nAxr", "-nxxXr", "-lUnr", "-nns0 -c2 -r"])
def test_output_equals_tcpdumps(flags, capture):
    assert bloat("trace", *flags.split(), capture) == run("tcpdump", *flags.split(), capture).stdout


def test_dumps_leave_out_the_same_link_headers():
    def dumps(output):
        return re.findall(rb"^\t0x0000:  [0-9a-f ]*$", output, re.M)
    for path in CAPTURES:
        theirs = subprocess.run(["tcpdump", "-nqxr", path], capture_output=True, check=False)
        if theirs.returncode == 0:
            assert dumps(bloat("trace", "-nqxr", path)) == dumps(theirs.stdout), path.name


def test_too_many_t_are_refused(capture):
    assert "five times" in complaint("trace", "-tttttt", "-r", capture, status=2)


@pytest.mark.parametrize("flags", [("-l",), ("-U", "-w", "-")])
def test_a_packet_is_written_while_the_input_is_open(flags, capture):
    with subprocess.Popen([BLOAT, "trace", *flags, "-r", "-"], bufsize=0, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        process.stdin.write(capture.read_bytes()[:24 + 16 + len(read_pcap(capture)[0])])
        assert select.select([process.stdout], [], [], PATIENCE)[0]


def test_interfaces_are_listed_and_chosen_by_number(pair):
    def listed(*command):
        return pair.a.run(*command, "-D").stdout
    wait_for(lambda: "eth0 [Up, Running" in listed("tcpdump"), "the link to come up")
    assert listed(BLOAT, "trace") == listed("tcpdump")
    [number] = re.findall(r"^(\d+)\.eth0", listed(BLOAT, "trace"), re.M)
    pair.a.start(BLOAT, "trace", "-nni", number).await_log("listening on eth0")
