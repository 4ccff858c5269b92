"""The marks that drawings of networks are made of. Places are complex numbers."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import FuncNorm
from matplotlib.transforms import ScaledTranslation

from .style import GREY, INK, RED

PLACED = "placed"  # the id of an artist whose places come from an optimiser, and are no data


def arrow(axes: Any, start: Any, end: Any, bend: float, gap: float, **style: Any) -> None:
    style |= {"connectionstyle": f"arc3,rad={-bend}", "shrinkA": gap, "shrinkB": gap}
    axes.annotate("", end, start, arrowprops={"arrowstyle": "-|>", **style}, zorder=1.5)


def lowered(axes: Any, points: float) -> Any:
    """The coordinates of the axes, moved down by a distance that does not depend on their size."""
    return axes.transAxes + ScaledTranslation(0, -points / 72, axes.figure.dpi_scale_trans)


def colour_bar(axes: Any, dots: Any, below: float = 4) -> None:
    """Colour by rank, which tells times apart whether they are alike or far from one another."""
    times = np.sort(dots.get_array().compressed())
    levels = times[np.diff(times, prepend=0) > 1e-12 * times]  # round-off makes no rank
    if lone := len(levels) == 1:
        levels = levels * [0.5, 1, 1.5]
    ranks = np.arange(len(levels))
    maps = partial(np.interp, xp=levels, fp=ranks), partial(np.interp, xp=ranks, fp=levels)
    dots.set_norm(FuncNorm(maps, levels[0], levels[-1]))
    ticks = np.unique(levels[[0, len(levels) // 2, -1]])
    digits = 3 + int(np.log10((ticks[1:] / np.diff(ticks)).max()))
    bar = axes.figure.colorbar(
        dots,
        axes.inset_axes([0.15, -0.035, 0.7, 0.035], transform=lowered(axes, below)),
        label="mean steps to the trap ★, coloured by rank",
        orientation="horizontal",
    )
    texts = [f"{x:,.0f}" if 10**digits <= x < 1e9 else f"{x:,.{digits}g}" for x in ticks]
    every = 2 if len("".join(texts)) > 27 and len(ticks) == 3 else 1
    shown = slice(1, 2) if lone else slice(None, None, every)
    bar.set_ticks(ticks[shown], labels=texts[shown])


def dots_and_lines(
    axes: Any, place: np.ndarray, edges: np.ndarray, colours: Any, sizes: Any
) -> Any:
    points = np.column_stack([place.real, place.imag])
    width = min(1.0, 2.2 / max(len(place), len(edges) ** 1.5 / len(place) ** 0.5) ** 0.27)
    lines = LineCollection(
        list(points[edges]), colors=GREY, linewidths=width, label="_edges", zorder=1
    )
    axes.add_collection(lines)
    dots = axes.scatter(*points.T, c=colours, s=sizes, linewidths=0, label="_nodes", clip_on=False)
    axes.set_aspect("equal")
    axes.set_axis_off()
    return dots


def star(axes: Any, place: np.ndarray) -> Any:
    style = {"color": RED, "markersize": 12, "markeredgecolor": INK, "markeredgewidth": 0.6}
    return axes.plot(place.real, place.imag, "*", label="_trap", clip_on=False, **style)
