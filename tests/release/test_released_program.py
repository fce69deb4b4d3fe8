"""Programs that were written against the release's headers build and run."""

import subprocess

from released import HERE

PROGRAM = HERE / "program"


def test_the_example_prints_what_it_did(prefix, tmp_path):
    subprocess.run(["cmake", "-S", PROGRAM, "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}"],
                   check=True)
    subprocess.run(["cmake", "--build", tmp_path], check=True)
    assert subprocess.check_output(tmp_path / "round_trip") == (PROGRAM / "output.txt").read_bytes()


def test_every_name_is_still_declared(prefix):
    subprocess.run(["c++", "-std=c++20", "-fsyntax-only", "-I", prefix / "include",
                    PROGRAM / "names.cpp"], check=True)
