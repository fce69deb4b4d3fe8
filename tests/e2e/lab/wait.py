"""Waiting for conditions, which unlike sleeping is both quick and safe on a busy machine."""

import time
from typing import Callable, Optional, TypeVar

T = TypeVar("T")

PATIENCE = 30.0
"""Seconds after which something that should have happened at once is taken to have failed."""


def wait_for(condition: Callable[[], Optional[T]], what: str, timeout: float = PATIENCE) -> T:
    """Returns the first true value of `condition`, or raises TimeoutError naming `what`."""
    deadline = time.monotonic() + timeout
    pause = 0.005
    while True:
        last_chance = time.monotonic() > deadline
        if value := condition():
            return value
        if last_chance:
            raise TimeoutError(f"waited {timeout:g} s for {what}")
        time.sleep(pause)
        pause = min(pause * 1.5, 0.2)
