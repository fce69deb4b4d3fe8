"""bloat convert, as a user runs it."""

import json
import resource
import select
import subprocess

import pytest

from lab import BLOAT, PATIENCE
from tracing import OTHERS

TEXT = '{"name":"é","list":[1,-2.5,null,true,4294967296]}\n"second"\n'.encode()


def command(source, target, *words):
    return [BLOAT, "convert", "--from", source, "--to", target, *words]


def convert(source, target, *words, stdin=b"", **options):
    return subprocess.run(command(source, target, *words), input=stdin, capture_output=True,
                          timeout=PATIENCE, check=False, **options)


@pytest.mark.parametrize("binary", ["json-b", "json-c", "json-d", "hessian"])
def test_there_and_back(binary, tmp_path):
    assert convert("json", binary, "-o", tmp_path / "out", stdin=TEXT).returncode == 0
    assert (tmp_path / "out").read_bytes() != TEXT
    assert convert(binary, "json", tmp_path / "out").stdout == TEXT


def test_sample_files_come_back_as_python_reads_them():
    files = sorted(OTHERS.glob("json/*.json"))
    if not files:
        pytest.skip("no samples")
    texts = [file.read_bytes() for file in files]
    for binary in ("json-b", "json-c", "json-d"):
        stream = convert("json", binary, stdin=b"\n".join(texts)).stdout
        lines = convert(binary, "json", stdin=stream).stdout.splitlines()
        assert list(map(json.loads, lines)) == list(map(json.loads, texts))


def test_a_dictionary_is_needed_to_read_what_it_coded(tmp_path):
    (keys := tmp_path / "keys.json").write_text('["name", "list"]')
    coded = convert("json", "json-c", "--dictionary", keys, stdin=TEXT).stdout
    assert b"name" not in coded
    assert convert("json-c", "json", "--dictionary", keys, stdin=coded).stdout == TEXT
    refused = convert("json-c", "json", stdin=coded)
    assert refused.returncode == 1 and coded[17:49].hex().encode() in refused.stderr


def test_an_error_names_its_place_and_loses_nothing(tmp_path):
    (source := tmp_path / "in.json").write_text("[1]\n[2,\n1e400]\n")
    refused = convert("json", "hessian", source)
    assert (refused.returncode, refused.stdout) == (1, b"W\x91Z")
    assert b"in.json:3: Hessian cannot hold 1e400" in refused.stderr
    (target := tmp_path / "out").write_text("precious")
    assert convert("json", "hessian", source, "-o", target).returncode == 1
    assert target.read_text() == "precious"


def test_a_value_goes_on_before_the_input_ends():
    with subprocess.Popen(command("hessian", "json"), bufsize=0, stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        process.stdin.write(b"\x79\x91")
        assert select.select([process.stdout], [], [], PATIENCE)[0]
        assert process.stdout.readline() == b"[1]\n"


@pytest.mark.parametrize("source, opening, unit, count, words", [
    ("json", b"", b"[", 10**7, b"1000 levels"),
    ("hessian", b"", b"W", 10**7, b"1000 levels"),
    ("json", b'"', b"a", 4 * 10**7, b"limit of 33554432"),
    ("json", b"", b"1", 4 * 10**7, b"limit of 33554432"),
    ("json-b", b"\x8b", b"\xff", 8, b"limit of 33554432"),
    ("hessian", b"XI\x7f", b"\xff", 3, b"ends inside"),
    ("hessian", b"", b"C\x00\x91\x00", 10**6, b"definitions take more"),
    ("json-c", b"\xc4\x00\x81\xff\xff" + b"a" * 0xffff + b"[", b"\xc0\x00", 10**6, b"256 times"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_limits_hold_in_256_mib(source, opening, unit, count, words):
    refused = convert(source, "json", stdin=opening + unit * count,
                      preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (256 << 20,) * 2))
    assert refused.returncode == 1 and words in refused.stderr


def test_wrong_usage():
    assert convert("xml", "json").returncode == 2
    assert convert("json", "hessian", "--dictionary", "keys.json").returncode == 2
