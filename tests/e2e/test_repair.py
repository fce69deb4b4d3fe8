"""`--repair` on a link that loses frames."""

import re

import pytest

from lab import BLOAT, Daemon, Pair, UdpFlow, await_ping, transfer, wait_for
from lab.faults import shape
from lab.link import EmulatedPair, Impairments

LOSSY, CLEAN = Impairments(delay_ms=1, loss_percent=2), Impairments(delay_ms=1)


@pytest.fixture(name="pair")
def pair_fixture(lab):
    return EmulatedPair(lab)


def repair(daemon, direction):
    return daemon.status()["peers"][0]["repair"][direction] or {}


def transfer_until(pair, condition, what):
    def is_true_after_more():
        transfer(pair.a, pair.b, pair.B, 300_000)
        return condition()

    wait_for(is_true_after_more, what)


def await_repairs(pair, count=10):
    goal = repair(pair.daemon_b, "received").get("repaired", 0) + count
    transfer_until(pair, lambda: repair(pair.daemon_b, "received").get("repaired", 0) >= goal,
                   "repaired frames")


@pytest.mark.parametrize("carrier, mode, framing", [
    ("ethernet", "tun", "xml"), ("ethernet", "tap", "auto"), ("snap", "tun", "auto"),
    ("snap", "tap", "json-b"), ("ipip", "tun", "json-c"), ("udp", "tap", "hessian"),
    ("udp6", "tun", "auto"), ("dtls", "tun", "xml"), ("dtls", "tap", "auto")])
def test_lost_frames_are_rebuilt(pair, carrier, mode, framing):
    pair.start("--repair", "--mode", mode, "--framing", framing, carrier=carrier)
    pair.link.impair(LOSSY)
    await_repairs(pair)
    assert not {"malformed", "bad_checksum", "bad_fragment", "not_bloat"} & set(pair.daemon_b.drops())


@pytest.mark.parametrize("framing, burst", [("xml", 1), ("auto", 1), ("auto", 3)])
def test_a_flow_sees_neither_loss_nor_reordering(pair, framing, burst):
    pair.start("--repair", "--framing", framing, carrier="udp")
    pair.link.impair(Impairments(delay_ms=1, loss_percent=2, burst=burst), CLEAN)
    await_repairs(pair, 30)

    def crosses_whole():
        """A busy machine can delay parity for too long, so one of several tries is enough."""
        flow, arrived = UdpFlow(pair.a, pair.b, pair.B), []
        sent = [number.to_bytes(2, "big") * 700 for number in range(400)]
        lost_before = pair.link.counts()[0].lost
        flow.receiver.settimeout(0.5)
        for first in range(0, len(sent), 40):
            for payload in sent[first:first + 40]:
                flow.send(payload)
            try:
                arrived += [flow.receive() for _ in range(40)]
            except TimeoutError:
                return False
        return arrived == sent and pair.link.counts()[0].lost >= lost_before + 6

    wait_for(crosses_whole, "400 packets in order")


def test_parity_comes_with_loss_and_goes_with_it(pair):
    def await_parity(state):
        transfer_until(pair, lambda: repair(pair.daemon_a, "sent").get("parity") == state, state)

    pair.start("--repair", "--framing", "auto", carrier="dtls")
    pair.link.impair(LOSSY, CLEAN)
    await_repairs(pair)
    await_parity("on")
    pair.link.impair(CLEAN)
    await_parity("off")
    before = repair(pair.daemon_a, "sent")["parity_frames"]
    transfer(pair.a, pair.b, pair.B, 1_000_000)
    assert repair(pair.daemon_a, "sent")["parity_frames"] == before


def test_a_full_link_gets_next_to_no_parity(lab):
    pair = Pair(lab, switched=True).start("--repair", "--framing", "auto", carrier="udp")
    transfer_until(pair, lambda: repair(pair.daemon_a, "sent").get("parity") == "off", "a clean link")
    before = repair(pair.daemon_a, "sent")["parity_frames"]
    shape(pair.switch, "port1", "20mbit", queue="10ms", burst="8k")
    transfer(pair.a, pair.b, pair.B, 3_000_000)
    assert repair(pair.daemon_a, "sent")["parity_frames"] - before < 100  # Beside 2,000 with data.


def test_it_is_set_for_each_peer_and_the_receiver_needs_no_setting(pair):
    config = pair.lab.write("a.conf", f"carrier = udp\naddress = {pair.A}/24\n[peer.b]\n"
                            f"endpoint = {pair.LINK_B}\nallowed-ips = {pair.B}\nrepair = yes\n")
    pair.daemon_a = Daemon(pair.a, "--config", config)
    pair.start_b(carrier="udp")
    await_ping(pair.a, pair.B)
    pair.link.impair(LOSSY, CLEAN)
    await_repairs(pair)
    assert repair(pair.daemon_b, "sent") == repair(pair.daemon_a, "received") == {}


def test_repair_goes_on_after_either_end_restarts(pair):
    pair.start("--repair", "--framing", "auto", carrier="udp")
    pair.link.impair(LOSSY, CLEAN)
    for name in ("daemon_a", "daemon_b"):
        await_repairs(pair)
        getattr(pair, name).stop()
        setattr(pair, name, getattr(pair, name).again())
        await_ping(pair.a, pair.B)
    await_repairs(pair)


def test_status_and_metrics_show_loss_and_what_became_of_it(pair):
    pair.start("--repair", carrier="udp")
    pair.link.impair(LOSSY, CLEAN)
    await_repairs(pair, 30)
    assert 0.005 < repair(pair.daemon_b, "received")["loss"] < 0.05

    pair.link.impair(Impairments(loss_percent=60), CLEAN)
    flow = UdpFlow(pair.a, pair.b, pair.B)

    def has_lost_for_good():
        for _ in range(100):
            flow.send(bytes(1000))
        return repair(pair.daemon_b, "received")["lost"] > 100

    wait_for(has_lost_for_good, "frames lost for good")
    assert re.search(r"% loss, [\d,]+ frames repaired, [\d,]+ lost for good",
                     pair.b.run(BLOAT, "status").stdout)
    metrics = pair.b.run(BLOAT, "status", "--prometheus").stdout
    for name in ("repair_loss_ratio", "repaired_frames_total", "lost_frames_total"):
        assert float(re.findall(rf"^bloat_peer_{name}{{.*}} (\S+)", metrics, re.M)[0]) > 0
