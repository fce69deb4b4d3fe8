"""Records lookups, downloads and drops on a tunnel, and takes a screenshot of their page."""

import argparse
import random
import subprocess
import time
from pathlib import Path

from selenium.webdriver import Keys

from browser import chromium
from lab import BLOAT, ROOT, Daemon, Lab, Pair, await_ping, wait_for

STRANGER = "203.0.113.9"
"""An address outside allowed-ips, whose packets the daemon drops."""


def start_servers(pair: Pair) -> None:
    server = pair.b
    server.start("dnsmasq", "--no-daemon", "--conf-file=/dev/null", "--no-resolv", "--no-hosts",
                 "--user=root", f"--host-record=www.example.org,{pair.B}")
    server.start("busybox", "httpd", "-f", "-h", pair.lab.folder)
    wait_for(lambda: all(port in server.run("ss", "-Hlnt").stdout for port in (":53 ", ":80 ")),
             "the servers")


def record(lab: Lab) -> Path:
    pair, trace = Pair(lab), lab.folder / "lab.pcapng"
    start_servers(pair)
    pair.start_a(carrier="udp")
    daemon = Daemon(pair.b, "--config", lab.write("b.conf", (
        f"carrier = udp\naddress = {pair.B}/24\ntrace = {trace}\n"
        f"[peer.a]\nendpoint = {pair.LINK_A}:3252\nallowed-ips = {pair.A}/32\n")))
    pair.a.add_address("lo", f"{STRANGER}/32")
    stranger = pair.a.socket()
    stranger.bind((STRANGER, 40000))
    await_ping(pair.a, pair.B)
    chance = random.Random(3252)
    for visit in range(40):
        lab.write("index.html", "<p>Hello</p>\n" * (chance.randrange(4000) if visit else 9))
        pair.a.run("busybox", "nslookup", "-type=a", "www.example.org", pair.B)
        pair.a.run("busybox", "wget", "-Yoff", "-qO-", f"http://{pair.B}/index.html")
        if visit in (0, 17, 18, 31):
            stranger.sendto(b"hello", (pair.B, 7))
        time.sleep(chance.random() / 10)
    daemon.stop()
    # The filter leaves out what the hosts send by themselves when their device comes up.
    pair.b.run(BLOAT, "trace", "-r", trace, "-w", page := lab.folder / "lab.html", "ip and not icmp")
    return page


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/page-picture", description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "docs/page.png")
    output = parser.parse_args().output
    with Lab() as lab:
        page = record(lab)
        with chromium(1366, 800) as browser:
            browser.open(page)
            browser.press(Keys.DOWN * browser.texts("#packets .protocol").index("HTTP"))
            browser.await_text(".field", "GET")
            browser.press(Keys.TAB, Keys.TAB, Keys.TAB, Keys.DOWN * 6)  # To the payload's field.
            screenshot = browser.driver.get_screenshot_as_png()
    # A palette makes the file a quarter of the size.
    subprocess.run(["pngquant", "--nofs", "--force", "--output", output, "64", "-"],
                   input=screenshot, check=True)


if __name__ == "__main__":
    main()
