"""Where the programs under test are."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


def program(name: str) -> Path:
    """A program of this project: in $BLOAT_BIN, or else in build/bin."""
    return Path(os.environ.get("BLOAT_BIN", ROOT / "build/bin")).resolve() / name


BLOAT = program("bloat")
BLOATD = program("bloatd")
