"""The release's traces, in all six formats.

Of the captures in traces/, `packets` is a pcap file, `blocks` a pcapng file with comments and other
blocks, and `daemon` what bloatd recorded, with directions and a drop.
"""

import json
from xml.etree import ElementTree

import pytest

from released import HERE, bloat, lost

TRACES = HERE / "traces"
CAPTURES = {"packets": HERE / "wire/packets.pcap", "blocks": TRACES / "blocks.pcapng",
            "daemon": TRACES / "daemon.pcapng"}
EXTENSIONS = ("xml", "jsonl", "mbox", "hessian", "jsonb", "jsonc")


def objects(text):
    return [json.loads(line) for line in text.splitlines()]


def holds(new, old):
    """Whether an element has all that `old` had, in order. It may have gained more."""
    children = iter(new)
    return (new.tag == old.tag and old.attrib.items() <= new.attrib.items()
            and (new.text or "").split() == (old.text or "").split()
            and all(any(holds(child, wanted) for child in children) for wanted in old))


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("name", CAPTURES)
def test_a_trace_opens_whole(name, extension):
    trace = TRACES / f"{name}.{extension}"
    bloat("check", trace)
    assert bloat("decode", trace) == CAPTURES[name].read_bytes()


@pytest.mark.parametrize("name", CAPTURES)
def test_json_has_every_field_that_it_had(name):
    now = objects(bloat("encode", CAPTURES[name], "--format", "jsonl"))
    assert not list(lost(objects((TRACES / f"{name}.jsonl").read_bytes()), now))


@pytest.mark.parametrize("name", CAPTURES)
def test_xml_has_every_element_that_it_had(name):
    now = ElementTree.fromstring(bloat("encode", CAPTURES[name], "--format", "xml"))
    assert holds(now, ElementTree.parse(TRACES / f"{name}.xml").getroot())
