"""The page that `bloat encode -o FILE.html` writes, in real Chromium."""

import json
import struct
from pathlib import Path
from typing import Any, Iterator

import pytest
from selenium.webdriver import Keys

from browser import Browser, chromium
from lab import wait_for
from lab.capture import write_pcap
from messages import FRAMES
from messages.build import over_udp
from tracing import SAMPLE, bloat, complaint, udp_frame

ATTACK = "</script><img src=x onerror=alert(1)>--><!--bloat:end x--><b id=made>"
CHOSEN = "#packets [aria-selected=true] > :first-child"


@pytest.fixture(name="shared_browser", scope="module")
def shared_browser_fixture() -> Iterator[Browser]:
    with chromium() as browser:
        yield browser


@pytest.fixture(name="browser")
def browser_fixture(shared_browser: Browser) -> Iterator[Browser]:
    yield shared_browser
    assert shared_browser.complaints() == []


def sample_records() -> list[Any]:
    return [json.loads(line) for line in bloat("encode", SAMPLE, "--format", "jsonl").splitlines()]


def page_of(records: list[Any], path: Path) -> Path:
    bloat("encode", "-", "-o", path, stdin=json.dumps(records).encode())
    return path


@pytest.fixture(name="page")
def page_fixture(tmp_path: Path) -> Path:
    """The sample, with its fifth packet dropped."""
    records = sample_records()
    records[4]["dropped"] = "source_not_allowed"
    return page_of(records, tmp_path / "sample.html")


def numbers(browser: Browser) -> list[int]:
    return [int(text) for text in browser.texts("#packets .row > :first-child")]


def filtered(browser: Browser, text: str) -> list[int]:
    browser.press(Keys.ESCAPE)
    wait_for(lambda: browser.texts("#matches") == [""], "the filter to be cleared")
    browser.press("/")
    browser.driver.execute_cdp_cmd("Input.insertText", {"text": text})
    wait_for(lambda: browser.texts("#matches")[0][:9] not in ("", "Searching"), "the filter's result")
    return numbers(browser)


def test_the_panes_show_the_chosen_packet(browser: Browser, page: Path) -> None:
    browser.open(page)
    assert numbers(browser) == list(range(1, 10)) and browser.driver.title == "sample"
    browser.press(Keys.DOWN)
    browser.await_text("#when", "packet 2, 2023-11-14 22:13:20.001250 UTC")
    assert {"src22", "sequence5000", "ip198.51.100.22 → 192.0.2.1"} <= set(browser.texts(".field"))
    frame = bloat("trace", "-r", SAMPLE, "-c1", "-w", "-", "src port 22")[40:]
    assert bytes.fromhex("".join(row[6:54] for row in browser.texts(".octets"))) == frame
    trace = " ".join(bloat("encode", page).decode().split())
    (xml,) = browser.texts("#xml")
    assert xml.startswith('<packet number="2"') and " ".join(xml.split()) in trace
    assert browser.texts(".rung .arrow")[:2] == ["SYN, seq 1000", "SYN ACK, seq 5000, ack 1001"]
    assert any(row.startswith("HTTP: GET / ") for row in browser.texts("#packets .row > :last-child"))
    assert browser.texts(".rung.back .arrow") == ["SYN ACK, seq 5000, ack 1001"]


def test_the_filter(browser: Browser, page: Path) -> None:
    browser.open(page)
    records = sample_records()
    ssh = [one["number"] for one in records if 22 in map(one.get("tcp", {}).get, ("src", "dest"))]
    udp = [one["number"] for one in records if "udp" in one]
    (ipv6,) = [one["number"] for one in records if "ipv6" in one]
    for text, expected in {
            "tcp port 22": ssh, "tcp.port==22": ssh, "flow 1": ssh, "UDP": udp, "ip6": [ipv6],
            "src port 22 or dropped": [2, 5], "tcp.control.syn and not (src 192.0.2.1)": [2],
            "tcp.tcp_options.size >= 1460": [1, 2], "tcp.sequence == 5000": [2], '"SEQ 5000,"': [2],
            'contains "GET /"': [ipv6], "time > 0 && number < 3": [2], "2001:db8::2": [ipv6],
    }.items():
        assert filtered(browser, text) == expected, text
    for text, message in {"(tcp": "“)” is missing", "ip.tll > 1": "No such field here: ip.tll",
                          "constructor.name == Object": "No such field here: constructor.name"}.items():
        filtered(browser, text)
        assert browser.texts("#matches") == [message]


def test_protocol_fields_are_in_the_tree_and_the_filter(browser: Browser, tmp_path: Path) -> None:
    query = FRAMES["dns"][0]
    in_vxlan = over_udp(4789, bytes.fromhex("08000000 00006400") + query)
    capture = write_pcap(tmp_path / "in.pcap", [query, FRAMES["arp"][0], *in_vxlan])
    bloat("encode", capture, "-o", page := tmp_path / "fields.html")
    browser.open(page)
    browser.await_text(".field", "name www.example.com, type A")
    assert "opcode0 (query)" in browser.texts(".field")
    assert browser.texts("#packets .protocol") == ["DNS", "ARP", "DNS"]
    for text, expected in {"dns.questions.name ~ example": [1, 3], "inner.dns.id": [3],
                           "vxlan.vni == 100": [3], "arp.operation_name == request": [2]}.items():
        assert filtered(browser, text) == expected, text


def test_every_kind_of_message_can_be_shown(browser: Browser, tmp_path: Path) -> None:
    frames = [frame for kind in FRAMES.values() for frame in (kind[0], kind[-1], kind[0][:-3])]
    bloat("encode", write_pcap(tmp_path / "in.pcap", frames), "-o", page := tmp_path / "all.html")
    browser.open(page)
    # The script presses the key, since Selenium takes a tenth of a second for each press.
    browser.run("""
        const next = () => document.getElementById("packets").dispatchEvent(
          new KeyboardEvent("keydown", { key: "ArrowDown" }));
        new MutationObserver(() => document.getElementById("when").textContent.includes(arguments[0]) || next())
          .observe(document.getElementById("xml"), { childList: true });
        next();""", last := f"packet {len(frames)},")
    browser.await_text("#when", last)
    assert browser.texts("#notice") == [""]


def test_the_keyboard_reaches_everything(browser: Browser, page: Path) -> None:
    browser.open(page)
    for keys, expected in ((Keys.END, "9"), (Keys.HOME, "1"), ("d", "5"), ("kkk", "2")):
        browser.press(keys)
        assert browser.texts(CHOSEN) == [expected]
    browser.press("f")
    browser.await_text("#matches", "4 of 9")
    browser.press(Keys.ESCAPE, Keys.TAB, Keys.TAB, Keys.UP)  # The ladder.
    browser.await_text("#when", "packet 1,")
    browser.press(Keys.TAB, Keys.DOWN * 3, Keys.RIGHT, Keys.DOWN * 8)  # The fields, into `ip`.
    assert browser.texts(".field[aria-selected=true]") == ["ttl64"]
    assert browser.texts("#hex .marked") == ["40", "@"]
    browser.press(Keys.ENTER)
    assert browser.element("#filter").get_property("value") == "ip.ttl == 64"
    browser.press("?")
    assert browser.element("#help").is_displayed()


def test_flows_and_the_plot_lead_to_packets(browser: Browser, page: Path) -> None:
    browser.open(page)
    mark = browser.element("#plot .marks")
    assert mark.get_attribute("d").count("M") == 1 and browser.texts("#plot-drops") == ["▼ 1 drop"]
    browser.actions().click(mark).perform()
    assert browser.texts(CHOSEN) == ["5"] == browser.texts("#packets .dropped > :first-child")
    browser.actions().drag_and_drop_by_offset(mark, 500, 0).perform()
    wait_for(lambda: numbers(browser)[0] == 5, "the span of time")
    browser.press(Keys.ESCAPE)
    browser.element("#show-flows").click()
    browser.press(Keys.HOME, Keys.ENTER)
    wait_for(lambda: numbers(browser) == [1, 2, 3, 4], "the first flow")


def test_it_is_dark_when_the_system_is_and_a_key_changes_that(browser: Browser, page: Path) -> None:
    def is_dark() -> bool:
        colour = browser.run("return getComputedStyle(document.body).backgroundColor")
        return int(colour[4:].split(",")[0]) < 128

    for scheme in ("light", "dark"):
        browser.open(page, scheme)
        assert is_dark() == (scheme == "dark")
        browser.press("t")
        assert is_dark() != (scheme == "dark")


def test_a_packets_text_stays_text(browser: Browser, tmp_path: Path) -> None:
    capture = write_pcap(tmp_path / "in.pcap", [udp_frame(7, ATTACK.encode())])
    record = json.loads(bloat("encode", capture, "--format", "jsonl"))
    record.update(comment=[ATTACK + "\u202e"], dropped=ATTACK)
    record["interface"]["name"] = ATTACK
    browser.open(page_of([record], page := tmp_path / "<i>.html"))
    assert browser.run("return document.querySelectorAll('img, b, i, script').length") == 1
    assert browser.texts(".comment") == [ATTACK + "\\u202e"] and "dropped" + ATTACK in browser.texts(".field")
    # This is what "Save page as" writes.
    saved = browser.run("return '<!DOCTYPE html>' + document.documentElement.outerHTML").encode()
    assert bloat("decode", "-", stdin=saved) == bloat("decode", page) == capture.read_bytes()


def test_the_policy_lets_nothing_load_or_run(browser: Browser, page: Path) -> None:
    (page.parent / "other.css").write_text("body { display: none }")
    page.write_text(page.read_text().replace(
        "</body>", '<script>document.body.id = "ran"</script><link rel="stylesheet" href="other.css">'))
    browser.open(page)
    assert browser.run("return document.body.id") == "" and browser.element("main").is_displayed()
    assert ["Content Security Policy" in line for line in browser.complaints()] == [True, True]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_page_survives_an_editor(encoding: str, browser: Browser, page: Path) -> None:
    capture = bloat("decode", page)
    page.write_bytes(page.read_text().replace("\n", "\r\n").encode(encoding))
    browser.open(page)
    assert len(numbers(browser)) == 9 and bloat("decode", page) == capture


def test_an_empty_capture_says_so(browser: Browser, tmp_path: Path) -> None:
    bloat("encode", write_pcap(tmp_path / "in.pcap", []), "-o", page := tmp_path / "empty.html")
    browser.open(page)
    browser.press(Keys.DOWN, "f", "d")
    assert browser.texts("#packets") == ["The capture has no packets."]


def test_a_long_list_has_few_rows_and_reaches_its_end(browser: Browser, tmp_path: Path) -> None:
    frames = (udp_frame(n % 999 + 2000, struct.pack("!I", n) * 9) for n in range(1, 20_001))
    bloat("encode", write_pcap(tmp_path / "in.pcap", frames), "-o", page := tmp_path / "long.html")
    browser.open(page)
    browser.press(Keys.END)
    browser.await_text("#when", "packet 20000,")
    assert len(numbers(browser)) < 60 and "00 00 4e 20" in browser.texts("#hex")[0]
    for rows in (-5, -300, 7):
        first = numbers(browser)[0]
        browser.run("document.getElementById('packets').scrollTop += 22 * arguments[0]", rows)
        wait_for(lambda: numbers(browser)[0] == first + rows, "the rows to follow the scrolling")
        shown = numbers(browser)
        assert shown == list(range(shown[0], shown[-1] + 1))
    assert filtered(browser, "udp.dest == 2001 and number > 19000") == [19_981]
    page.write_bytes(page.read_bytes()[:-2000])
    browser.open(page)
    assert "cut off" in browser.texts("#notice")[0] and numbers(browser)[0] == 1


def test_too_many_packets_are_refused_with_advice(tmp_path: Path) -> None:
    capture = write_pcap(tmp_path / "in.pcap", [b""] * 250_001)
    message = complaint("encode", capture, "-o", tmp_path / "out.html")
    assert "at most 250000 packets" in message and "filter" in message
    assert not (tmp_path / "out.html").exists()
