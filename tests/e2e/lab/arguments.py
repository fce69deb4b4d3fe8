"""Types for the command lines of programs that use the lab."""

from argparse import ArgumentTypeError
from typing import Callable, Collection


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def some_of(known: Collection[str]) -> Callable[[str], list[str]]:
    """For a list with commas."""
    def parse(text: str) -> list[str]:
        for name in text.split(","):
            if name not in known:
                raise ArgumentTypeError(f"'{name}' is not one of {', '.join(known)}")
        return text.split(",")
    return parse
