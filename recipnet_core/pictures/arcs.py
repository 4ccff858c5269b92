"""Two ways to show the weight in each direction of a link. Each returns how to read it."""

from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection

from ..networks.network import Network
from .labels import short_number
from .links import Links
from .marks import PLACED, arrow
from .style import INK, ORANGE

TWO_WAY = "#8c8c8c"
BEND = 0.18  # of an arrow, as in Matplotlib's "arc3"
NUMBERED = 40  # arcs; so few get their weights written on


def draw_arrows(axes: Any, net: Network, place: np.ndarray) -> str:
    """An arrow for each arc, as wide as its weight asks."""
    arcs, points = net.weights.tocoo(), np.column_stack([place.real, place.imag])
    between = arcs.data[arcs.row != arcs.col]
    numbered = arcs.nnz <= NUMBERED and not (arcs.data == 1).all()
    for i, j, weight in zip(arcs.row, arcs.col, arcs.data, strict=True):
        number = short_number(weight) if numbered else ""
        if i == j:
            style = {"textcoords": "offset points", "ha": "center", "size": 7, "color": INK}
            axes.annotate(f"↻{number}", points[i], (0, -14), **style)
            continue
        two_way = net.weights[j, i] > 0
        colour, bend = (TWO_WAY, BEND) if two_way else (ORANGE, 0)
        width = 0.4 + 1.6 * weight / between.max()
        arrow(axes, points[i], points[j], bend, 6, color=colour, linewidth=width)
        if number:
            at = place[i] + (place[j] - place[i]) * (0.4 + 0.48j * bend)
            box = {"boxstyle": "round,pad=0.1", "fc": "white", "lw": 0}
            style = {"ha": "center", "va": "center", "size": 7, "zorder": 4}
            axes.text(at.real, at.imag, number, bbox=box, **style)
    numbers = ", and has it written on" if numbered else ""
    return f"An arrow is wider for more weight{numbers}. One-way arcs are orange."


def draw_wedges(axes: Any, links: Links, place: np.ndarray) -> str:
    """A wedge for each link, whose width at each end shows the weight that leaves there."""
    weights = np.concatenate([links.forth, links.back])
    start, end = place[links.ends.T]
    size = max(np.ptp(place.real), np.ptp(place.imag))
    ink = abs(end - start) @ np.sqrt((links.forth / 2 + links.back / 2) / weights.max())
    widest = min(0.008 * size, 0.07 * size**2 / (ink or 1))  # or they would fill the picture
    across = 1j * np.exp(1j * np.angle(end - start)) * widest
    first, last = (across * np.sqrt(x / weights.max()) for x in (links.forth, links.back))
    corners = np.column_stack([start + first, end + last, end - last, start - first])
    outlines = np.stack([corners.real, corners.imag], axis=-1)
    one_way = np.minimum(links.forth, links.back) == 0
    for chosen, colour, name in (~one_way, TWO_WAY, "two-way"), (one_way, ORANGE, "one-way"):
        if chosen.any():
            label = name if one_way.any() else f"_{name}"
            wedges = PolyCollection(list(outlines[chosen]), label=label, zorder=0.5, gid=PLACED)
            wedges.set(color=colour, linewidth=0.25, alpha=0.8)
            axes.add_collection(wedges)
    return "Each end of a link is wider the more weight leaves there, so a one-way arc tapers."
