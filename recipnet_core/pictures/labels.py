"""A user's labels and weights as text in a plot."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import Any


@cache
def _glyphs() -> Any:
    from matplotlib import font_manager

    return font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap()


def has_glyphs(label: Any) -> bool:
    return all(ord(c) in _glyphs() for c in str(label))


def plot_text(label: Any, width: int = 18) -> str:
    """A label for a plot: short, never mathematics, and with ? where the font has no letter."""
    text = "".join(c if ord(c) in _glyphs() else "?" for c in str(label))
    text = text if len(text) <= width else f"{text[: width // 3]}…{text[width // 3 + 1 - width :]}"
    return text.replace("$", r"\$")


def plot_texts(labels: Iterable[Any], width: int = 18) -> dict[Any, str]:
    """The same for labels that stand together. Long ones first lose the words that most share."""
    words = {label: re.split(r"([\W_]+)", str(label)) for label in labels}
    long = [label for label in words if len(str(label)) > width]
    counts = Counter(word for label in long for word in set(words[label][::2]))
    texts = {label: str(label) for label in words}
    for label in long:
        own = [word for word in words[label][::2] if counts[word] <= max(1, len(long) / 2)]
        if 0 < len(own) < len(words[label][::2]):
            texts[label] = f"…{' '.join(own)}…"
    return {label: plot_text(text, width) for label, text in texts.items()}


def short_number(x: float) -> str:
    """A weight in a few characters.

    >>> [short_number(x) for x in (0.01234, 7, 1234.5, 45_678, 999_999, 3e20)]
    ['0.0123', '7', '1234', '45.7k', '1M', '3e+20']
    """
    if 1000 <= x < 9999.5:
        return f"{x:.0f}"
    x = float(f"{x:.3g}")
    for unit, letter in (1e9, "G"), (1e6, "M"), (1e3, "k"):
        if unit <= x < 1000 * unit:
            return f"{x / unit:g}{letter}"
    return f"{x:g}"
