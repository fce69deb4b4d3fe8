"""Figures and tables, as docs/performance.md has them."""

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
