"""Every flag of the release's two programs is still accepted."""

import shlex

import pytest

from lab import BLOAT, BLOATD, UdpFlow, wait_for
from released import HERE, bloat

COMMANDS = [line for line in (HERE / "commands.txt").read_text().splitlines()
            if line and not line.startswith("#")]


@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_succeeds(lab, command):
    for name, target in (("in.pcap", "wire/packets.pcap"), ("in.xml", "traces/packets.xml")):
        (lab.folder / name).write_bytes((HERE / target).read_bytes())
    lab.write("lab.key", "01" * 32 + "\n")
    lab.write("lab.conf", "link = eth0\n")
    lab.write("keys.json", '["a"]')
    lab.write("in.json", '{"a": 1}')
    lab.write("datagram.xml", (HERE / "program/output.txt").read_text().splitlines()[0])
    program, *words = shlex.split(command)
    lab.hosts[0].run("env", "-C", lab.folder, {"bloat": BLOAT, "bloatd": BLOATD}[program], *words)


@pytest.mark.parametrize("flags", ["-i eth0 -p -c 1", "--interface eth0 --no-promiscuous-mode -c 1"])
def test_a_live_trace_takes_its_flags(pair, flags):
    flow = UdpFlow(pair.a, pair.b, pair.LINK_B)
    tracer = pair.b.start(BLOAT, "trace", *flags.split(), "udp")
    wait_for(lambda: flow.check(10) or not tracer.running, "the trace to end")
    assert tracer.wait() == 0 and pair.LINK_A in tracer.log


def test_a_key_is_64_hex_digits():
    assert len(bytes.fromhex(bloat("genkey").decode())) == 32
