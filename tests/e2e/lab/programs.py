"""Where the programs under test are."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BIN = Path(os.environ.get("BLOAT_BIN", ROOT / "build/bin")).resolve()


def program(name: str) -> Path:
    """A program of this project: in $BLOAT_BIN, or else in build/bin."""
    return BIN / name


BLOAT = program("bloat")
BLOATD = program("bloatd")
