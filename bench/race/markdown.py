"""Figures and tables, as docs/performance.md has them."""

import re
from typing import Iterable, Sequence


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.{1 if value >= 10 else 2 + (value < 1)}f}"


def spread(values: Sequence[float]) -> str:
    return f"{figure(min(values))} to {figure(max(values))}"


def table(title: str, head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Nothing, if there are no rows."""
    lines = [head, ["---"] + ["--:"] * (len(head) - 1), *rows]
    if len(lines) == 2:
        return ""
    return f"### {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines) + "\n"


def with_table(page: str, fresh: str) -> str:
    """The page with a table from `table` in place of the one under the same heading."""
    heading = fresh[:fresh.index("\n")]
    page, found = re.subn(rf"^{re.escape(heading)}\n\n(\|.*\n)*\n?", lambda _: fresh, page,
                          flags=re.MULTILINE)
    if not found:
        raise LookupError(f"the page has no heading '{heading}'")
    return page
