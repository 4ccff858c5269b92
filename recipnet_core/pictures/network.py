"""What `rn.draw` shows."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..networks.fractal import FractalNetwork
from ..networks.network import Network
from .labels import plot_text, plot_texts
from .layout import layout
from .marks import PLACED, arrow, colour_bar, dots_and_lines, star
from .style import GREY, INK, SKY

MOST_NODES = 20_000
MOST_EDGES = 30_000
FEW = 30  # nodes; so few get labels and arrows


def draw_network(axes: Any, net: Network, times: np.ndarray | None = None) -> None:
    """What `rn.draw` shows."""
    fractal, coloured = isinstance(net, FractalNetwork), times is not None
    times = np.ones(len(net)) if times is None else times
    known = layout(net) if fractal else None
    if len(net) > MOST_NODES:
        centre = int(np.argmin(times) if coloured else np.argmax(net.in_strength))
        steps = csgraph.dijkstra(net.weights, False, centre, unweighted=True)
        near = np.zeros(len(net), dtype=bool)
        near[np.argsort(steps, kind="stable")[:MOST_NODES]] = True
        name = plot_text(net.labels[centre])
        axes.set_title(f"the {MOST_NODES:,} of {len(net):,} nodes that are nearest to {name}")
        net, times = net.subnetwork(near), times[near]
        known = None if known is None else known[near]
    place = layout(net) if known is None else known
    few = len(net) <= FEW and not (fractal and len(net) > 5)
    pairs = sparse.triu(net.weights.maximum(net.weights.T), 1, format="coo")
    heaviest = np.argsort(-pairs.data, kind="stable")[: 0 if few else MOST_EDGES]
    if pairs.nnz > MOST_EDGES:
        axes.set_title(f"{axes.get_title()}\nthe {MOST_EDGES:,} heaviest edges".strip())
    sizes: Any = 90 if few else np.clip(2500 / len(net), 1.5, 40)
    if fractal and not few:
        sizes = 70 / len(net) ** 0.5 * np.sqrt(np.diff(net.weights.indptr))
    shown = np.where((times > 0) & (times < np.inf), times, np.nan) if coloured else SKY
    dots = dots_and_lines(axes, place, np.column_stack(pairs.coords)[heaviest], shown, sizes)
    marks = [dots, axes.collections[-2]]
    if few:
        _arrows(axes, net, place)
    if coloured:
        marks += star(axes, place[times == 0])
        if (lost := place[times == np.inf]).size:
            marks += axes.plot(lost.real, lost.imag, "x", color=INK, label="may never arrive")
            axes.legend(loc="lower right", bbox_to_anchor=(1, 1.04))
        if np.isfinite(shown).any():
            colour_bar(axes, dots)
    for mark in [] if fractal else marks:
        mark.set_gid(PLACED)
    span = 0.15 * (np.ptp(place.real) or 1)
    axes.update_datalim([(place.real.mean() + side, side) for side in (-span, span)])
    axes.margins(0.1 if few else 0.03)


def _arrows(axes: Any, net: Network, place: np.ndarray) -> None:
    """Each arc as wide as its weight asks, and each node with its label."""
    arcs, points = net.weights.tocoo(), np.column_stack([place.real, place.imag])
    for i, j, weight in zip(arcs.row, arcs.col, arcs.data, strict=True):
        style = {"color": GREY, "linewidth": 0.4 + 1.2 * weight / arcs.data.max()}
        if i == j:
            axes.annotate("↻", points[i], (-13, -3), textcoords="offset points", color=GREY)
        else:
            arrow(axes, points[i], points[j], 0.15, 6, **style)
    for name, point in zip(plot_texts(net.labels, 14).values(), points, strict=True):
        axes.annotate(name, point, (0, 8), textcoords="offset points", ha="center")
