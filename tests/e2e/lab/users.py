"""Running programs as somebody else."""

import os
import shutil
from pathlib import Path

import pytest

from .network import Lab

NOBODY = 65534

needs_other_users = pytest.mark.skipif(
    os.geteuid() != 0 or Path("/proc/self/uid_map").read_text().split()[2] == "1",
    reason="needs the real root, to become other users")


def as_user(number: int) -> list[str]:
    """What to put before a command."""
    return ["setpriv", f"--reuid={number}", f"--regid={number}", "--clear-groups"]


def public_copy(lab: Lab, file: Path) -> Path:
    """A copy that anybody can reach, which the build folder may not be."""
    lab.folder.chmod(0o755)
    return Path(shutil.copy(file, lab.folder))
