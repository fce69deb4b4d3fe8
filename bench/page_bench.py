"""How quickly Chromium opens, scrolls and filters a page of 100,000 packets."""

import argparse
import random
import subprocess
import tempfile
from pathlib import Path
from statistics import median

from browser import Browser, chromium
from lab import BLOAT
from lab.capture import Frame, write_pcap
from lab.packets import BROADCAST, IPV4_TYPE, SOME_MAC, udp

PACKETS = 100_000
PAYLOAD_SIZES = {"mixed": (18,) * 7 + (548,) * 4 + (1472,), "full": (1472,)}
"""The first is the usual 7:4:1 mix of Internet packet sizes. Payloads are random."""

SCROLL = """
const [done, list, gaps] = [arguments[0], document.getElementById("packets"), []];
let last;
requestAnimationFrame(function step(now) {
  if (last) gaps.push(now - last);
  last = now;
  list.scrollTop += 700;
  gaps.length < 200 ? requestAnimationFrame(step) : done(gaps.sort((a, b) => a - b)[189]);
});"""

FILTER = """
const [text, done] = arguments;
const [box, result, start] = [document.getElementById("filter"), document.getElementById("matches"), performance.now()];
new MutationObserver(() => result.textContent.includes(" of ") && done(performance.now() - start))
  .observe(result, { childList: true });
box.value = text;
box.dispatchEvent(new Event("input"));"""


def make_page(folder: Path, name: str) -> Path:
    chance = random.Random(1)
    # Computing checksums is slow in Python, so each packet is one of these with a new payload.
    heads = [(Frame.of(BROADCAST, SOME_MAC, IPV4_TYPE,
                       udp("192.0.2.1", "192.0.2.2", port, bytes(size)))[:42], size)
             for port in range(20_000, 21_000) for size in PAYLOAD_SIZES[name]]
    capture = write_pcap(folder / "in.pcap", (head + chance.randbytes(size)
                                              for head, size in chance.choices(heads, k=PACKETS)))
    subprocess.run([BLOAT, "encode", capture, "-o", page := folder / f"{name}.html"], check=True)
    return page


def measure(browser: Browser, page: Path) -> tuple[float, ...]:
    browser.driver.get("about:blank")
    opening = browser.open(page)
    timed = browser.driver.execute_async_script
    return (opening, timed(SCROLL), timed(FILTER, "port 20500") / 1000,
            timed(FILTER, "udp.dest == 20501") / 1000)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    rounds = parser.parse_args().rounds
    print("| Packets | Page | Opens in | 95% of frames within | Filter by port | By a field |")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        for name in PAYLOAD_SIZES:
            page = make_page(Path(folder), name)
            opening, frame, port, field = map(median, zip(*(measure(browser, page)
                                                            for _ in range(rounds))))
            print(f"| {name} | {page.stat().st_size / 1e6:.0f} MB | {opening:.1f} s | {frame:.0f} ms "
                  f"| {port:.1f} s | {field:.1f} s |")


if __name__ == "__main__":
    main()
