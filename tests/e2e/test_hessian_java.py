"""Our Hessian against Caucho's Java library, live and in both directions."""

import json
import random
import shutil
import subprocess
from pathlib import Path

import pytest

from lab import BLOAT

JAR = Path("/usr/share/java/hessian.jar")


class Java:
    def __init__(self, folder):
        source = Path(__file__).parent / "java/HessianPeer.java"
        subprocess.run(["javac", "-J-XX:TieredStopAtLevel=1", "-cp", JAR, "-d", folder, source],
                       check=True)
        self.command = ["java", "-XX:TieredStopAtLevel=1", "-cp", f"{JAR}:{folder}",
                        "--add-opens=java.base/java.lang=ALL-UNNAMED", "HessianPeer"]

    def _lines(self, *arguments, stdin=""):
        return subprocess.run([*self.command, *map(str, arguments)], input=stdin, text=True,
                              stdout=subprocess.PIPE, check=True, timeout=120).stdout.splitlines()

    def generate(self, seed, count):
        stream, *lines = self._lines("generate", seed, count)
        return bytes.fromhex(stream), lines

    def read(self, *streams):
        return self._lines("read", stdin="".join(f"{stream.hex()}\n" for stream in streams))


@pytest.fixture(name="java", scope="module")
def java_fixture(tmp_path_factory):
    if not JAR.exists() or not shutil.which("javac"):
        pytest.skip("needs libhessian-java and a JDK")
    return Java(tmp_path_factory.mktemp("java"))


def convert(source, target, stream):
    return subprocess.run([BLOAT, "convert", "--from", source, "--to", target], input=stream,
                          stdout=subprocess.PIPE, check=True).stdout


def parsed(lines):
    return [json.loads(line, object_hook=lambda members: members.get("$long", members))
            for line in lines]


def assert_same(values, expected):
    """Compared as text, since in Python 1, 1.0 and True are equal, and so are 0.0 and -0.0."""
    for index, pair in enumerate(zip(values, expected, strict=True)):
        same = len({json.dumps(value, sort_keys=True) for value in pair}) == 1
        assert same, f"value {index}: {str(pair[0])[:300]} is not {str(pair[1])[:300]}"


def test_java_values_are_read_and_written_back(java):
    stream, lines = java.generate(3252, 300)
    for mark in ("$ref", "$class", "$type", "$entries", "$date", "$long", "\\ud83d"):
        assert any(mark in line for line in lines)
    assert_same(parsed(convert("hessian", "json", stream).splitlines()), parsed(lines))
    assert_same(java.read(convert("hessian", "hessian", stream)), lines)


def any_value(choices, depth=0):
    number = choices.choice([1, -1]) * (2 ** choices.randrange(63) + choices.randrange(-2, 3))
    length = choices.choice([0, 31, 1023, 65_534 if choices.random() < 0.02 else 2])
    values = [None, True, False, number, number * choices.choice([1.0, 0.001, 0.7, -0.0]),
              choices.choice("aé€😀\0") * (length + choices.randrange(3)) + choices.choice("a😀")]
    if depth == 4 or choices.random() < 0.7:
        return choices.choice(values)
    items = [any_value(choices, depth + 1) for _ in range(choices.randrange(9))]
    return choices.choice([items, {f"é{index}": item for index, item in enumerate(items)}])


def test_java_reads_our_values(java):
    choices = random.Random(3252)
    values = [any_value(choices) for _ in range(500)]
    text = "".join(f"{json.dumps(value)}\n" for value in values)
    assert_same(parsed(java.read(convert("json", "hessian", text.encode()))), values)
