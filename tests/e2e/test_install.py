"""`cmake --install`, and the three ways to build against the library."""

import os
import re
import shutil
import subprocess

import pytest

from lab import BLOAT, ROOT

EXAMPLE = ROOT / "examples"


def run(*command, **options):
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          check=False, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


def check_example(program):
    lines = run(program).splitlines()
    assert lines[0].startswith("<?xml") and lines[-1].endswith("and came back")


def test_everything_is_laid_out(prefix):
    for name in """bin/bloat sbin/bloatd lib/systemd/system/bloatd@.service lib/sysusers.d/bloat.conf
            share/bloat/dtd/bloat.dtd share/bloat/dtd/rfc3252.dtd share/bloat/wireshark/bloat.lua
            share/doc/bloat/examples/bloatd.conf share/man/man1/bloat.1 share/man/man8/bloatd.8
            share/man/man5/bloatd.conf.5 share/bash-completion/completions/bloat
            share/bash-completion/completions/bloatd share/zsh/site-functions/_bloat""".split():
        assert (prefix / name).is_file(), name
    assert run(prefix / "sbin/bloatd", "--version").startswith("bloatd ")


def test_the_installed_headers_need_no_others_but_the_standards(prefix):
    headers = {str(path.relative_to(prefix / "include")): path.read_text()
               for path in (prefix / "include").rglob("*.hpp")}
    assert "bloat/codec/encoder.hpp" in headers
    for name, text in headers.items():
        included = re.findall(r'#include ["<](.*)[">]', text)
        assert {each for each in included if "." in each} <= set(headers), name


def test_the_example_builds_with_find_package(prefix, tmp_path):
    run("cmake", "-S", EXAMPLE, "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", tmp_path)
    check_example(tmp_path / "round_trip")


def test_the_example_builds_with_pkg_config(prefix, tmp_path):
    environment = {**os.environ, "PKG_CONFIG_PATH": str(next(prefix.rglob("pkgconfig")))}
    flags = run("pkg-config", "--cflags", "--libs", "bloat", env=environment).split()
    # The whole archive, so that a dependency that the example does not use is missed too.
    run("c++", "-std=c++20", EXAMPLE / "round_trip.cpp", "-o", tmp_path / "round_trip",
        "-Wl,--whole-archive", next(prefix.rglob("libbloat.a")), "-Wl,--no-whole-archive", *flags)
    check_example(tmp_path / "round_trip")


@pytest.mark.usefixtures("prefix")
def test_the_example_builds_with_fetch_content_and_only_the_librarys_dependencies(tmp_path):
    origin, out = tmp_path / "origin", tmp_path / "out"
    shutil.copytree(ROOT, origin, ignore=lambda folder, names: [
        name for name in names if folder == str(ROOT) and name.startswith(("build", "."))])
    for command in ("init -q -b main", "add .", "commit -q -m Copy"):
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", *command.split(),
            cwd=origin)
    run("cmake", "-S", EXAMPLE, "-B", out, "-G", "Ninja", f"-DBLOAT_GIT_URL=file://{origin}")
    cache = (out / "CMakeCache.txt").read_text()
    assert re.search(r"^hwy_DIR", cache, re.M)
    assert not re.findall(r"^(?!//).*(?:spdlog|pcap|mnl|microhttpd|libsystemd|program_options|"
                          r"GTest|rapidcheck|benchmark_DIR).*", cache, re.M)
    run("cmake", "--build", out)
    check_example(out / "round_trip")


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_the_unit_is_rated_two_or_lower():
    run("systemd-analyze", "security", "--offline=true", "--threshold=20",
        ROOT / "systemd/bloatd@.service")


def test_the_packages_have_the_programs_version():
    version = run(BLOAT, "--version").split()[1]
    assert (ROOT / "debian/changelog").read_text().startswith(f"bloat ({version}) ")
