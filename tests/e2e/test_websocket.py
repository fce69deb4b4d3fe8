"""Sites that UDP does not reach."""

import base64
import os
import socket
from contextlib import suppress

import pytest

from lab import Daemon, Stream, UdpFlow, await_ping, ping, transfer, wait_for
from lab.faults import block_udp, unblock_udp
from lab.star import Star

HUB = "198.51.100.1"


@pytest.fixture(name="star")
def star_fixture(lab, monkeypatch):
    for name in ("https_proxy", "HTTPS_PROXY", "no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    star = Star(lab)
    star.hub_keys, star.site_keys = "listen-tcp = yes", "websocket = yes"
    return star


def await_path(star, site, path):
    wait_for(lambda: star.path(site, star.hub) == star.path(star.hub, site) == path,
             f"a path that is {path}")


def blocked_site(star, name="east"):
    nat = star.internet.nat()
    block_udp(nat.router)
    return star.add(nat.host(name)), nat


def test_one_session_and_one_connection_move_between_the_paths(star):
    east, nat = blocked_site(star)
    star.start()
    await_path(star, east, "websocket")
    stream = Stream(east, star.hub, HUB)
    for change, path in ((unblock_udp, "direct"), (block_udp, "websocket")):
        stream.await_progress()
        change(nat.router)
        await_path(star, east, path)
    stream.await_progress()
    stream.finish()
    transfer(star.hub, east, star.address(east))


def test_an_idle_site_moves_back_and_hangs_up(star):
    east, nat = blocked_site(star)
    star.start()
    unblock_udp(nat.router)
    await_path(star, east, "direct")
    wait_for(lambda: not east.run("ss", "-Htn", "state", "established").stdout, "the hang-up")
    ping(star.hub, star.address(east))
    assert star.daemons[east].log.count("new session") == 1


def test_udp_that_works_one_way_is_not_used(star):
    east = star.site("east")
    east.nft("table inet f { chain in { type filter hook input priority 0; "
             "iifname eth0 meta l4proto udp drop; }; }")
    star.start()
    ping(east, HUB, count=100)
    assert star.daemons[east].log.count("is now sent to by") == 1


def test_a_firewall_that_passes_only_handshakes_is_left(star):
    east = star.site("east")
    star.hub.nft("table inet f { chain in { type filter hook input priority 0; "
                 "udp dport 3252 @th,64,8 23 drop; }; }")
    star.start()
    assert star.path(east, star.hub) == "websocket"


def test_the_stream_comes_back_after_a_restart_of_the_hub(star):
    east, _ = blocked_site(star)
    star.start()
    star.daemons[star.hub].stop()
    star.daemons[star.hub].again()
    await_ping(east, HUB)


def test_no_tcp_port_is_open_unless_it_is_asked_for(star):
    star.hub_keys = ""
    star.site("east")
    star.start()
    assert not star.hub.run("ss", "-Htln").stdout


def start_nginx(lab, host, name):
    """Returns the certificate, which is for `name` and is its own authority."""
    certificate, key = lab.folder / "hub.pem", lab.folder / "hub-tls.key"
    host.run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
             "-nodes", "-subj", "/CN=hub", "-addext", f"subjectAltName={name}",
             "-keyout", key, "-out", certificate)
    temporary = "".join(f"{kind}_temp_path {lab.folder}/nginx;"
                        for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    host.start("nginx", "-e", "stderr", "-c", lab.write("nginx.conf", f"""
        daemon off; master_process off; pid {lab.folder}/nginx.pid; events {{}}
        http {{ access_log off; {temporary}
            server {{ listen 443 ssl; ssl_certificate {certificate}; ssl_certificate_key {key};
                location / {{ return 404; }}
                location /bloat {{
                    proxy_pass http://127.0.0.1:3252;
                    proxy_http_version 1.1;
                    proxy_set_header Upgrade $http_upgrade;
                    proxy_set_header Connection upgrade;
                }} }} }}"""))
    return certificate


def start_proxy(lab, star):
    proxy = star.internet.host("proxy")
    proxy.start("tinyproxy", "-d", "-c", lab.write("proxy.conf", "Port 3128\nBasicAuth lab se-cret\n"))
    return star.internet.addresses[proxy]


@pytest.mark.parametrize("proxied", ["direct", "key", "environment"])
def test_it_passes_nginx_and_a_proxy(lab, star, proxied):
    east, nat = blocked_site(star)
    start_nginx(lab, star.hub, "IP:192.0.2.1")
    star.site_keys = "websocket = wss://192.0.2.1/bloat\nca-file = hub.pem\n"
    environment = {}
    if proxied != "direct":
        url = f"http://lab:se%2Dcret@{start_proxy(lab, star)}:3128"
        nat.router.nft("table ip only_proxy { chain on { type filter hook forward priority 0; "
                       "ip daddr 192.0.2.1 drop; }; }")
        if proxied == "key":
            star.site_keys += f"proxy = {url}"
        else:
            environment = {"https_proxy": url}
    daemon = star.start_site(east, env=environment)
    star.start()
    transfer(east, star.hub, HUB)
    transfer(star.hub, east, star.address(east))
    assert "cret" not in daemon.log + str(daemon.status())


@pytest.mark.parametrize("name, keys, complaint", [
    ("IP:192.0.2.1", "websocket = wss://192.0.2.1/bloat", "certificate is refused: self.signed"),
    ("DNS:other.example", "websocket = wss://192.0.2.1/bloat\nca-file = hub.pem",
     "certificate is refused: IP address mismatch"),
    ("IP:192.0.2.1", "websocket = wss://192.0.2.1/else\nca-file = hub.pem", "HTTP status 404"),
    ("IP:192.0.2.1", "websocket = yes\nproxy = http://lab:wrong@192.0.2.3:3128",
     "the proxy refuses: HTTP/1.. 40"),
], ids=["authority", "name", "path", "password"])
def test_the_log_names_what_stands_in_the_way(lab, star, name, keys, complaint):
    east, _ = blocked_site(star)
    start_nginx(lab, star.hub, name)
    start_proxy(lab, star)
    star.site_keys = keys
    Daemon(star.hub, "--config", star.write_hub())
    daemon = star.start_site(east)
    daemon.await_log(complaint)
    assert daemon.status()["peers"][0]["session"] == "connecting"


def test_a_url_may_stand_in_place_of_the_endpoint(lab, pair):
    flags = ["--carrier", "udp", "--key-file", lab.key()]
    Daemon(pair.b, *flags, "--address", f"{pair.B}/24", "--listen-tcp", "8080")
    Daemon(pair.a, *flags, "--address", f"{pair.A}/24", "--peer", f"ws://[{pair.LINK_B6}]:8080",
           env={"no_proxy": "*"})
    await_ping(pair.a, pair.B)


def test_a_stalled_stream_is_bounded_and_delays_nobody(star):
    (east, _), west = blocked_site(star), star.site("west")
    star.start()
    hub, flow = star.daemons[star.hub], UdpFlow(star.hub, east, star.address(east))
    before = hub.memory()
    with star.daemons[east].paused():
        for _ in range(200):
            for _ in range(100):
                flow.send(bytes(1400))
            ping(west, HUB, count=1)
        assert hub.drops()["link_busy"] > 0
        assert hub.memory() - before < 16 << 20
    await_ping(east, HUB)


def is_closed(connection):
    with suppress(ConnectionError):
        while connection.recv(1 << 16):
            pass
    return True


def test_strangers_are_bounded_and_crowd_nobody_out(star):
    (east, _), (west, _) = blocked_site(star), blocked_site(star, "west")
    hub = star.daemons[star.hub] = Daemon(star.hub, "--config", star.write_hub())
    star.start_site(east)
    await_ping(east, HUB)

    stranger, descriptors = star.internet.host("stranger"), hub.descriptors()
    crowd = [stranger.socket(kind=socket.SOCK_STREAM) for _ in range(400)]
    for connection in crowd:
        connection.connect(("192.0.2.1", 3252))
    assert is_closed(crowd[0])
    wait_for(lambda: hub.descriptors() <= descriptors + 256, "the crowd to be thinned out")
    ping(east, HUB)
    star.start_site(west)
    await_ping(west, HUB)

    talker = crowd[-1]
    talker.sendall(b"GET / HTTP/1.1\r\nHost: hub\r\nUpgrade: websocket\r\nConnection: upgrade\r\n"
                   b"Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: "
                   + base64.b64encode(os.urandom(16)) + b"\r\n\r\n")
    assert talker.recv(4096).startswith(b"HTTP/1.1 101")
    with suppress(ConnectionError):
        for _ in range(20):
            talker.sendall(b"\x82\xfe\xea\x60" + bytes(4 + 60_000))
    assert is_closed(talker) and hub.drops()["unauthenticated"] <= 6
    assert is_closed(crowd[-2]), "a silent stranger is closed in time"
    assert star.daemons[east].log.count("is now sent to by") == 1
