"""What the tests of the first release share.

This folder holds what release 0.1.0 (commit 28252df) wrote and accepted, and tests that every later
build still does. They use only the programs and the installed headers. Nothing here may be edited,
which SHA256SUMS enforces: if one of these tests fails, the change breaks somebody's set-up.
"""

import subprocess
from pathlib import Path
from typing import Any, Iterator

from lab import BLOAT

HERE = Path(__file__).parent


def bloat(*words: object) -> bytes:
    """The tool's output. It must succeed."""
    done = subprocess.run([BLOAT, *map(str, words)], capture_output=True, check=False)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout


def lost(old: Any, new: Any, path: str = "") -> Iterator[str]:
    """Names each value of the JSON `old` that `new` lacks. Objects may have gained members."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from lost(value, new[key], f"{path}.{key}")
            else:
                yield f"{path}.{key} is gone"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, (before, after) in enumerate(zip(old, new)):
            yield from lost(before, after, f"{path}[{index}]")
    elif old != new or isinstance(old, bool) != isinstance(new, bool):
        yield f"{path} was {old!r} and is {new!r}"
