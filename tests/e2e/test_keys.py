"""With a key, the udp carrier is DTLS: nothing gets in or out without it."""

import base64
import signal

import pytest

from lab import BLOATD, Capture, Daemon, Pair, UdpFlow, await_ping, transfer, wait_for
from lab.keyed import APPLICATION_DATA, HANDSHAKE, is_data, start_listener, udp_payload
from lab.packets import encode, udp
from lab.sites import RoutedPair

HELLO_VERIFY_REQUEST = 3


def test_nothing_leaves_in_clear(lab):
    pair = Pair(lab, switched=True)
    captures = Capture(pair.a), Capture(pair.b)
    pair.start_a(carrier="dtls")
    pair.a.socket().sendto(b"before the session", (pair.B, 9))
    pair.start_b(carrier="dtls")
    await_ping(pair.a, pair.B)
    transfer(pair.a, pair.b, pair.B, 300_000)
    for capture in captures:
        records = [payload for payload in map(udp_payload, capture.frames()) if payload]
        assert {record[0] for record in records} <= {20, 21, HANDSHAKE, APPLICATION_DATA}
        assert {record[1:3] for record in records if record[0] == APPLICATION_DATA} == {b"\xfe\xfd"}
        assert not any(b"<?xml" in record or b"payload" in record for record in records)


def test_keys_reach_neither_log_nor_status(lab, pair):
    pair.start("--log-level", "debug", carrier="dtls")
    key = (lab.folder / "lab.key").read_text().strip()
    shown = lab.logs() + str(pair.daemon_a.status())
    assert key[:12] not in shown.lower()
    assert base64.b64encode(bytes.fromhex(key)).decode()[:12] not in shown
    assert "warning" not in shown


def test_a_gateway_without_a_key_warns_once(pair):
    pair.start(carrier="udp")
    assert len([line for line in pair.daemon_a.log.splitlines()
                if "warning" in line and "key" in line]) == 1


def test_a_key_file_that_others_can_read_is_refused(lab, pair):
    key = lab.key()
    key.chmod(0o644)
    done = pair.a.run(BLOATD, "--carrier", "udp", "--peer", pair.LINK_B, "--key-file", key,
                      "--address", f"{pair.A}/24", check=False)
    assert done.returncode != 0 and str(key) in done.stderr and "chmod" in done.stderr


def test_a_wrong_key_gets_nothing_through(lab, pair):
    start_listener(pair)
    caller = Daemon(pair.a, "--carrier", "udp", "--peer", pair.LINK_B, "--address", f"{pair.A}/24",
                    "--key-file", lab.key("wrong.key"))
    pair.a.socket().sendto(b"let me in", (pair.B, 9))
    pair.daemon_b.await_drops("handshake_failed")
    assert caller.status()["peers"][0]["session"] != "established"
    assert pair.b.link_counters("bloat0")["rx"]["packets"] == 0


def test_clear_text_from_the_peers_own_address_gets_nothing_through(pair):
    pair.start_b(carrier="dtls")
    pair.start_a(carrier="udp")
    for _ in range(10):
        pair.a.socket().sendto(b"let me in", (pair.B, 9))
    pair.daemon_b.await_drops("unauthenticated", 10)
    assert pair.b.link_counters("bloat0")["rx"]["packets"] == 0


@pytest.mark.parametrize("reason", ["replayed", "unauthenticated"])
def test_a_replayed_or_altered_record_gets_nothing_through(lab, reason):
    pair = Pair(lab, switched=True).start(carrier="dtls")
    flow, capture = UdpFlow(pair.a, pair.b, pair.B), Capture(pair.b)
    flow.check(300)
    record = bytearray(max(filter(is_data, capture.frames()), key=len))
    record[40:42] = bytes(2)  # No UDP checksum: a veth leaves it unfinished.
    if reason == "unauthenticated":
        record[42 + 8] += 1  # A sequence number that has not been seen.
    before = pair.daemon_b.drops().get(reason, 0)
    Capture(pair.a).send(record)
    pair.daemon_b.await_drops(reason, before + 1)
    flow.check(100)


@pytest.mark.parametrize("restarted", ["caller", "listener"])
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_traffic_is_back_within_five_seconds_of_a_restart(pair, restarted, number):
    start_listener(pair)
    pair.start_a(carrier="dtls")
    await_ping(pair.a, pair.B)
    daemon = pair.daemon_a if restarted == "caller" else pair.daemon_b
    daemon.stop(number)
    daemon.again()
    if (restarted, number) == ("listener", signal.SIGKILL):
        # It does not know where the caller is, and the caller notices only when it sends.
        assert await_ping(pair.a, pair.B) < 5
    else:
        assert await_ping(pair.b, pair.A) < 5


def test_a_caller_behind_nat_may_change_address(lab):
    pair = RoutedPair(lab)

    def translate_to(address):
        # A zone of its own keeps the kernel from using the earlier translation.
        pair.router.nft(f"""
            flush ruleset
            table ip nat {{
              chain early {{ type filter hook prerouting priority raw; ct zone set {address}; }}
              chain out {{
                type nat hook postrouting priority srcnat;
                oifname to_b meta l4proto udp snat to 192.0.2.{address}:40000-50000;
              }}
            }}""")

    pair.router.add_address("to_b", "192.0.2.201/25", "192.0.2.202/25")
    translate_to(201)
    start_listener(pair)
    pair.start_a(carrier="dtls")
    for address in (201, 202):
        translate_to(address)
        await_ping(pair.b, pair.A)
        wait_for(lambda: f"192.0.2.{address}:" in pair.daemon_b.status()["peers"][0]["endpoint"],
                 "the new endpoint")
        transfer(pair.b, pair.a, pair.A, 500_000)


def test_callers_are_told_apart_by_their_keys(lab):
    hub, *callers = hosts = [lab.host(name) for name in ("hub", "two", "three")]
    lab.switch(hosts)
    hub.add_address("eth0", "192.0.2.1/24")
    config = ""
    for number, caller in enumerate(callers, 2):
        key = lab.key(f"{caller.name}.key")
        config += f"[peer.{caller.name}]\nkey-file = {key}\nallowed-ips = 198.51.100.{number}\n"
        caller.add_address("eth0", f"192.0.2.{number}/24")
        Daemon(caller, "--carrier", "udp", "--peer", "192.0.2.1", "--key-file", key,
               "--address", f"198.51.100.{number}/24")
    hub.forward()
    daemon = Daemon(hub, "--carrier", "udp", "--address", "198.51.100.1/24",
                    "--config", lab.write("hub.conf", config))
    await_ping(callers[0], "198.51.100.3")
    honest = UdpFlow(callers[1], hub, "198.51.100.1")
    callers[0].add_address("lo", "198.51.100.3/32")
    forger = callers[0].socket()
    forger.bind(("198.51.100.3", 0))
    before = daemon.drops().get("source_not_allowed", 0)
    forger.sendto(b"forged", honest.receiver.getsockname())
    daemon.await_drops("source_not_allowed", before + 1)
    honest.check(100)


def exchange_with(openssl, pair):
    """One datagram each way between the daemon on b and the openssl command on a."""
    wait_for(lambda: pair.daemon_b.status()["peers"][0]["session"] == "established", "a session")
    receiver = pair.b.socket()
    receiver.bind((pair.B, 7000))
    openssl.write(encode(pair.a, [udp(pair.A, pair.B, 7000, b"from openssl")])[0])
    assert receiver.recv(100) == b"from openssl"
    receiver.sendto(b"to openssl", (pair.A, 9))
    inner = base64.b64decode(openssl.await_log(r"<payload>(PHVkcD[^<]*)</payload>")[1])
    assert base64.b64encode(b"to openssl") in inner


def test_openssl_calls_in(pair):
    key, capture = start_listener(pair), Capture(pair.a)
    client = pair.a.start("openssl", "s_client", "-dtls1_2", "-psk", key, "-ign_eof",
                          "-connect", f"{pair.LINK_B}:3252")
    exchange_with(client, pair)
    client.await_log(r"Cipher is (EC)?DHE-PSK-.*(GCM|POLY1305)")
    first_answer = udp_payload(capture.await_frame(udp_payload))
    assert (first_answer[0], first_answer[13]) == (HANDSHAKE, HELLO_VERIFY_REQUEST)


def test_it_calls_openssl(lab, pair):
    server = pair.a.start("openssl", "s_server", "-dtls1_2", "-nocert", "-listen",
                          "-psk", lab.key().read_text().strip(), "-accept", f"{pair.LINK_A}:3252")
    server.await_log("ACCEPT")
    pair.start_b(carrier="dtls")
    exchange_with(server, pair)


@pytest.mark.parametrize("cipher", ["PSK-AES256-GCM-SHA384", "ECDHE-PSK-AES128-CBC-SHA256"])
def test_a_cipher_without_forward_secrecy_or_aead_is_refused(pair, cipher):
    done = pair.a.run("openssl", "s_client", "-dtls1_2", "-psk", start_listener(pair),
                      "-cipher", cipher, "-connect", f"{pair.LINK_B}:3252", check=False)
    assert done.returncode != 0 and "handshake failure" in done.stderr
