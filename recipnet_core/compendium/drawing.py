"""Drawings of networks as trees, without crossings."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm, Normalize
from scipy.sparse import csgraph

from ..networks.fractal import FractalNetwork, fractal_network
from ..networks.network import Network
from .figures import GREY, RED
from .page import plot_text


@cache
def fractal_layout(g: int) -> np.ndarray:
    """Each node's place as a complex number, by repeating the growth rule in the plane.

    An internal node goes to the middle of its edge, and each new leaf halves an angle at its
    parent. Leaves get shorter with each generation, and where their branch has a narrow wedge.
    """
    if g <= 1:
        return np.array([0, -1, 1, -1.9, 1.9] if g else [-1, 1], dtype=complex)
    return _grown(g)[0]


def _grown(g: int) -> tuple[np.ndarray, np.ndarray]:
    """The places, and how long each node's next leaves may be."""
    if g == 1:
        return fractal_layout(1), np.array([0.95, 0.75, 0.75, 0.4, 0.4])
    place, reach = _grown(g - 1)
    arcs, old = fractal_network(g, 1).weights, len(place)
    degree = np.diff(arcs.indptr)
    first = arcs.indptr[old:-1]
    u, v = arcs.indices[first[1::3]], arcs.indices[first[2::3]]
    span = place[v] - place[u]
    turn = span / abs(span)
    x = place[u] + reach[u] * turn * np.exp(2j * np.pi / degree[u])
    y = place[v] - reach[v] * turn * np.exp(2j * np.pi / degree[v])
    wedge = np.tan(np.pi / np.maximum(np.maximum(degree[u], degree[v]), 4))
    room = 0.23 * abs(span) * np.minimum(2 * wedge, 1), 0.3 * reach[u], 0.3 * reach[v]
    born = np.stack([place[u] + span / 2, x, y], axis=1).ravel()
    return np.append(place, born), np.append(0.45 * reach, np.stack(room, axis=1).ravel())


def draw_fractal(axes: Any, net: FractalNetwork, colours: Any, size: float | None = None) -> Any:
    """Draw the paper's network with a colour, or a number to colour by, for each node."""
    arcs = net.weights.tocoo()
    edges = np.column_stack([arcs.row, arcs.col])[arcs.row < arcs.col]
    size = size or 70 / 2**net.g
    sizes = size * np.sqrt(np.diff(net.weights.indptr))
    return _draw(axes, fractal_layout(net.g), edges, colours, sizes)


def draw_times(axes: Any, net: FractalNetwork, times: np.ndarray) -> None:
    """Draw the paper's network coloured by trapping time, with a star on the trap."""
    dots = draw_fractal(axes, net, np.where(times > 0, times, np.nan))
    dots.set_clim(0, times.max())
    _star(axes, fractal_layout(net.g)[times == 0])
    axes.set(xlim=(-2.55, 2.55), ylim=(-1.6, 1.5))
    bar = axes.inset_axes([0.15, -0.03, 0.7, 0.035])
    axes.figure.colorbar(dots, bar, label="trapping time $T_i$", orientation="horizontal")
    bar.locator_params(nbins=5)


def draw_routes(axes: Any, net: Network, times: np.ndarray) -> None:
    """Draw any network as the tree of its fewest-step routes to the trap, coloured by time.

    Every node must reach the single trap. Of a large network, a sample of the routes is drawn.
    """
    trap = int(np.argmin(times))
    order, parent = csgraph.breadth_first_order(net.weights.T.tocsr(), trap)
    if len(net) > 300:
        drawn = np.arange(len(net)) == trap
        for node in np.argsort(times)[np.linspace(1, len(net) - 1, 80).astype(int)]:
            while not drawn[node]:
                drawn[node], node = True, parent[node]
        order = order[drawn[order]]
        axes.set_title(f"routes from 80 of the {len(net) - 1:,} starts, fast to slow")
    leaves, depth, start = np.zeros(len(net)), np.zeros(len(net)), np.zeros(len(net))
    for node in order[:0:-1]:
        leaves[node] = max(leaves[node], 1)
        leaves[parent[node]] += leaves[node]
    free = start.copy()
    for node in order[1:]:  # each branch gets a band as wide as its number of leaves
        depth[node], start[node] = depth[parent[node]] + 1, free[parent[node]]
        free[node] = start[node]
        free[parent[node]] += leaves[node]
    place = ((start + leaves / 2) / leaves[trap] + 1j * depth)[order]
    slot = np.zeros(len(net), dtype=int)
    slot[order] = np.arange(len(order))
    edges = np.column_stack([slot[order[1:]], slot[parent[order[1:]]]])
    shown = np.where(times[order] > 0, times[order], np.nan)
    dots = _draw(axes, place, edges, shown, np.clip(2000 / len(order), 5, 50))
    # A few outliers must not take up the whole range of colours.
    low, high = np.nanpercentile(shown, [2, 98] if len(order) > 100 else [0, 100])
    dots.set_norm((LogNorm if high > 30 * low else Normalize)(low, high))
    _star(axes, place[:1])
    axes.set(aspect="auto", xticks=[], ylabel="fewest steps to the trap")
    axes.set_axis_on()
    axes.spines["bottom"].set_visible(False)
    axes.yaxis.get_major_locator().set_params(integer=True)
    axes.figure.colorbar(dots, ax=axes, label="mean steps to the trap", extend="both")
    if len(net) <= 20:
        axes.margins(0.15)
        style = {"textcoords": "offset points", "fontsize": 7, "rotation": 35}
        for node, point in zip(order, place, strict=True):
            axes.annotate(
                plot_text(net.labels[node], 12), (point.real, point.imag), (4, 2), **style
            )


def _draw(axes: Any, place: np.ndarray, edges: np.ndarray, colours: Any, sizes: Any) -> Any:
    points = np.column_stack([place.real, place.imag])
    width = min(1.0, 2.2 / len(place) ** 0.27)
    lines = LineCollection(
        list(points[edges]), colors=GREY, linewidths=width, label="_edges", zorder=1
    )
    axes.add_collection(lines)
    dots = axes.scatter(*points.T, c=colours, s=sizes, linewidths=0, label="_nodes", clip_on=False)
    axes.set_aspect("equal")
    axes.set_axis_off()
    return dots


def _star(axes: Any, place: np.ndarray) -> None:
    style = {"color": RED, "markersize": 10, "markeredgecolor": "white", "markeredgewidth": 0.5}
    axes.plot(place.real, place.imag, "*", label="_trap", clip_on=False, **style)
