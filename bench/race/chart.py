"""Throughput as a bar chart in SVG."""

from statistics import median
from xml.sax.saxutils import escape

from .contestants import CONTESTANTS
from .markdown import figure
from .measures import Samples

_WIDTH, _LEFT, _RIGHT, _TOP, _ROW = 760, 260, 56, 64, 26
_OURS, _OTHERS, _INK = "#d9622b", "#9aa5b1", "#1f2933"


def _text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def _bar(label: str, values: list[float], top: int, scale: float) -> list[str]:
    low, high = (_LEFT + value * scale for value in (min(values), max(values)))
    colour = _OURS if label.startswith("bloatd") else _OTHERS
    return [
        _text(_LEFT - 10, top + 14, label, 'text-anchor="end"'),
        f'<rect x="{_LEFT}" y="{top}" width="{median(values) * scale:.1f}" height="18" '
        f'fill="{colour}"/>',
        f'<path d="M{low:.1f} {top + 5}v8m0 -4H{high:.1f}m0 -4v8" stroke="{_INK}" fill="none"/>',
        _text(high + 6, top + 14, figure(median(values))),
    ]


def draw(samples: Samples) -> str:
    """It has a background of its own, to be legible on a dark page too."""
    ranked = sorted(samples.items(), key=lambda item: -median(item[1]))
    scale = (_WIDTH - _LEFT - _RIGHT) / max(max(values) for values in samples.values())
    height = _TOP + _ROW * len(ranked) + 10
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" '
        f'viewBox="0 0 {_WIDTH} {height}" font-family="sans-serif" font-size="13" fill="{_INK}">',
        '<rect width="100%" height="100%" fill="white"/>',
        _text(16, 26, "One TCP stream, Gbit/s", 'font-size="16" font-weight="bold"'),
        _text(16, 46, "Bars are medians; lines span all rounds."),
    ]
    for row, (name, values) in enumerate(ranked):
        parts += _bar(CONTESTANTS[name].label, values, _TOP + _ROW * row, scale)
    return "\n".join([*parts, "</svg>\n"])
