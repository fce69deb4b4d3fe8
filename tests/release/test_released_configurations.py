"""The release's configuration files, and the status and metrics that it gave for each."""

import json
import re

import pytest

from lab import BLOAT, BLOATD, Daemon
from released import HERE, lost

RUNNABLE = sorted(path.stem for path in (HERE / "conf").glob("*.conf") if path.stem != "every-key")

# These depend on the machine or the moment, so only their type is pinned.
UNSTEADY = {"vector_kernel", "offloads", "uptime_seconds", "session", "packets", "octets",
            "datagrams", "wire_octets"}


def install(lab, name):
    text = (HERE / f"conf/{name}.conf").read_text()
    for number, key in enumerate(re.findall(r"^key-file = (\S+)", text, re.M), 1):
        lab.write(key, f"{number:02}" * 32 + "\n")
    return lab.write(f"{name}.conf", text)


def steady(value, unsteady=False):
    if isinstance(value, dict):
        return {key: steady(member, unsteady or key in UNSTEADY or key == "drops")
                for key, member in value.items()}
    if unsteady:
        return "number" if type(value) in (int, float) else type(value).__name__
    return [steady(item) for item in value] if isinstance(value, list) else value


def run(lab, name):
    """Starts a daemon with the file, on a host that has every device that the files name."""
    host = lab.host("a")
    for device in ("eth0", "eth1"):
        lab.cable(host, lab.host(f"beyond-{device}"), device)
    host.add_address("eth0", "192.0.2.1/24")
    host.ip("link add br0 up type bridge")
    return Daemon(host, "--config", install(lab, name),
                  interface="bloat1" if name == "site-wan" else "bloat0")


def effects(daemon):
    """The ports that the daemon has opened and the routes that it has added."""
    ports = daemon.host.run("ss", "-Hlntu").stdout.splitlines()
    routes = daemon.host.ip_json(f"route show dev {daemon.interface}")
    return {"ports": sorted(f"{line.split()[0]} {line.split()[4]}" for line in ports),
            "routes": sorted(route["dst"] for route in routes)}


def series(metrics):
    metrics = re.sub(r'\b(version|vector_kernel)="[^"]*"', r"\1", metrics)  # These may differ.
    return {line if line.startswith("# TYPE") else line.rsplit(" ", 1)[0]
            for line in metrics.splitlines() if not line.startswith("# HELP")}


def test_a_file_with_every_key_is_accepted(lab):
    lab.hosts[0].run(BLOATD, "--config", install(lab, "every-key"), "--check-config")


@pytest.mark.parametrize("name", RUNNABLE)
def test_a_file_means_what_it_did(lab, name):
    daemon = run(lab, name)
    pinned = json.loads((HERE / f"status/{name}.json").read_text())
    assert not list(lost(steady(pinned["status"]), steady(daemon.status())))
    assert effects(daemon) == pinned["effects"]


def test_every_metric_is_still_there(lab):
    metrics = run(lab, "hub").host.run(BLOAT, "status", "--prometheus").stdout
    assert not series((HERE / "status/hub.prom").read_text()) - series(metrics)
