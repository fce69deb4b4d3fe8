"""Every recipe of docs/tracing.md prints what the page says."""

import os
import re
import shutil
import subprocess

from lab import BLOAT, ROOT
from tracing import SAMPLE

CHATTER = ("reading from file", "Running as user")  # Of tcpdump and tshark.


def test_the_recipes_print_what_is_shown(tmp_path):
    shutil.copy(SAMPLE, tmp_path / "capture.pcap")
    shutil.copy(ROOT / "wireshark/bloat.lua", tmp_path)
    blocks = re.findall(r"```console\n(.*?)```", (ROOT / "docs/tracing.md").read_text(), re.DOTALL)
    steps = re.split(r"^\$ ", "".join(blocks), flags=re.MULTILINE)[1:]
    assert steps
    environment = {**os.environ, "TZ": "UTC", "PATH": f"{BLOAT.parent}:{os.environ['PATH']}"}
    for command, *expected in map(str.splitlines, steps):
        done = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=tmp_path, text=True,
                              env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              check=False)
        shown = [line for line in done.stdout.splitlines() if not line.startswith(CHATTER)]
        assert (done.returncode, shown) == (0, expected), command
