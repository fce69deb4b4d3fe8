"""Two hosts talk XML on raw Ethernet."""

import base64
import os
import re
import signal
import socket
import time
from xml.etree import ElementTree

import pytest

from lab import BLOATD, ROOT, Capture, Daemon, Pair, Pinger, UdpFlow, ping, transfer
from lab.injector import Injector
from lab.packets import IPV6_TYPE, XML_TYPE, xml_datagrams


@pytest.fixture
def bare(lab):
    """A pair whose link has no IP addresses."""
    return Pair(lab, link_addresses=False)


def mixed_traffic(pair):
    ping(pair.a, pair.B, size=1472)
    ping(pair.b, pair.A6)
    UdpFlow(pair.a, pair.b, pair.B).check(0, 1, 1472, 5000)
    transfer(pair.a, pair.b, pair.B, 100_000)


def validate(host, documents, dtd):
    assert documents
    files = [host.path("document.xml") for _ in documents]
    for file, document in zip(files, documents):
        file.write_bytes(document)
    host.run("xmllint", "--noout", "--nonet", "--dtdvalid", ROOT / "dtd" / dtd, *files)


def inner_documents(datagrams):
    """The tcp and udp elements, put together from their fragments."""
    documents, text = [], b""
    for ip in map(ElementTree.fromstring, datagrams):
        if ip.find("header/protocol").get("value") in ("6", "17"):
            assert int(ip.find("header/offset").get("value")) * 8 == len(text)
            text += base64.b64decode(ip.findtext("payload"))
            if ip.find("header/flags").get("mf") == "last":
                documents.append(text)
                text = b""
    return documents


def test_everything_arrives_intact(bare):
    bare.start()
    ping(bare.a, bare.B)
    ping(bare.b, bare.A6)
    assert " 0% packet loss" in bare.a.run("ping", "-c", 1, "-W", 30, bare.B).stdout
    UdpFlow(bare.a, bare.b, bare.B).check(65507)
    UdpFlow(bare.a, bare.b, bare.B6).check(65527)
    transfer(bare.a, bare.b, bare.B, 100_000_000)
    transfer(bare.b, bare.a, bare.A6)


def test_every_frame_is_valid_xml(bare):
    captures = Capture(bare.a), Capture(bare.b)
    mixed_traffic(bare.start())
    for capture in captures:
        # The kernel's own neighbour discovery is all else that the link carries.
        ours = [frame for frame in capture.frames() if frame.ethertype != IPV6_TYPE]
        assert {frame.ethertype for frame in ours} == {XML_TYPE}
        datagrams = xml_datagrams(ours)
        assert all(datagram.startswith(b"<?xml") for datagram in datagrams)
        validate(bare.a, datagrams + inner_documents(datagrams), "bloat.dtd")


def test_strict_keeps_to_the_rfc(bare):
    captures = Capture(bare.a), Capture(bare.b)
    bare.a.sysctl("ipv4/tcp_ecn", 1)
    mixed_traffic(bare.start("--strict"))
    for capture in captures:
        datagrams = xml_datagrams(capture.frames())
        inner = inner_documents(datagrams)
        assert any(document.startswith(b"<tcp>") for document in inner)
        validate(bare.a, datagrams + inner, "rfc3252.dtd")
    transfer(bare.b, bare.a, bare.A)


def test_it_floods_only_until_it_has_learned(bare):
    capture = Capture(bare.b)
    bare.start()
    UdpFlow(bare.a, bare.b, bare.B).check(1)
    echo = capture.await_frame(lambda frame: b'<protocol value="1"/>' in frame)
    datagram = capture.await_frame(lambda frame: b'<protocol value="17"/>' in frame)
    assert echo.destination == "ff:ff:ff:ff:ff:ff"
    assert datagram.destination == bare.b.mac()


def test_the_link_still_carries_ordinary_traffic(pair):
    pair.start()
    transfer(pair.a, pair.b, pair.LINK_B)
    assert pair.daemon_b.status()["received"]["octets"] < 100_000
    assert "not_bloat" not in pair.daemon_b.drops()


@pytest.mark.parametrize("link_mtu, flags, limit", [
    (1500, [], 1500), (1500, ["--max-datagram", 1023], 1023), (9000, [], 9000), (900, [], 900)])
def test_datagrams_fill_the_link(lab, link_mtu, flags, limit):
    pair = Pair(lab, link_mtu, link_addresses=False).start("--mtu", 30000, *flags)
    capture = Capture(pair.b)
    UdpFlow(pair.a, pair.b, pair.B).check(29000)
    assert 0.8 * limit < max(map(len, xml_datagrams(capture.frames()))) <= limit


def test_a_file_sets_up_the_device(lab, bare):
    config = lab.write("a.conf", "link = eth0\ninterface = xml7\nmtu = 1400\n"
                                 "address = 198.51.100.1/24\naddress = 2001:db8:100::1/64\n"
                                 "route = 203.0.113.0/24\nroute = 2001:db8:113::/48\n")
    Daemon(bare.a, "--config", config, interface="xml7")
    device = bare.a.ip_json("address show xml7")[0]
    assert device["mtu"] == 1400
    assert {(bare.A, 24), (bare.A6, 64)} <= {
        (address["local"], address["prefixlen"]) for address in device["addr_info"]}
    for address in ("203.0.113.9", "2001:db8:113::9"):
        assert bare.a.ip_json(f"route get {address}")[0]["dev"] == "xml7"


def test_addresses_can_be_bound_as_soon_as_it_is_ready(bare):
    bare.a.sysctl("ipv6/conf/default/accept_dad", 1)  # The kernel's default, which the lab lacks.
    four, six = bare.a.socket(socket.AF_INET), bare.a.socket(socket.AF_INET6)
    bare.start_a()
    six.bind((bare.A6, 0))
    four.bind((bare.A, 0))


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_ends_it_cleanly(bare, number):
    assert bare.start().daemon_a.stop(number) == 0
    assert [link["ifname"] for link in bare.a.ip_json("link show")] == ["lo", "eth0"]


@pytest.mark.parametrize("wrapper, link, advice", [
    ([], "eth9", "eth9"),
    (["setpriv", "--bounding-set", "-net_admin,-net_raw"], "eth0", "CAP_NET_")])
def test_what_is_missing_gets_one_line(bare, wrapper, link, advice):
    done = bare.a.run(*wrapper, BLOATD, "--link", link, "--address", "198.51.100.1/24", check=False)
    assert done.returncode == 1
    assert advice in done.stderr and len(done.stderr.splitlines()) == 1


def test_each_kind_of_damage_has_its_counter(bare):
    injector = Injector(bare.start())
    good = injector.datagram(b"damaged")
    for reason, datagram in (("bad_checksum", good.replace(b'ttl value="64"', b'ttl value="65"')),
                             ("truncated", good[:-40]),
                             ("not_bloat", b"\0" + os.urandom(700))):
        before = bare.daemon_b.drops()
        injector.send(datagram)
        bare.daemon_b.await_drops(reason)
        assert bare.daemon_b.drops() == {**before, reason: 1}
        injector.flow.check(100)


def test_no_verify_takes_an_edited_datagram(bare):
    injector = Injector(bare.start("--no-verify"))
    injector.send(injector.datagram(b"edited").replace(b'ttl value="64"', b'ttl value="5"'))
    assert injector.flow.receive() == b"edited"


def test_another_spelling_is_understood(bare):
    injector = Injector(bare.start())
    injector.send(re.sub(rb"/><", b" />\n<", injector.datagram(b"spelled")).replace(b'"', b"'"))
    assert injector.flow.receive() == b"spelled"


def test_ethernet_padding_never_becomes_payload(bare):
    injector = Injector(bare.start())
    injector.send(injector.datagram(b"x") + bytes(18))
    assert injector.flow.receive() == b"x"


@pytest.mark.parametrize("carrier", ["ethernet", "ipip", "udp", "dtls"])
def test_an_idle_link_answers_at_once_and_costs_nothing(pair, carrier):
    pair.start(carrier=carrier)
    # A wait for a buffer to fill would delay every ping; a busy machine delays only some.
    with Pinger(pair.a, pair.B) as pinger:
        assert min(pinger.echo() for _ in range(200)) < 0.001
    before = pair.daemon_b.cpu_seconds()
    time.sleep(0.5)
    assert pair.daemon_b.cpu_seconds() - before < 0.02
