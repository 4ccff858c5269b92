"""Drawings of networks: the paper's tree, routes to a trap, and small diagrams."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.colors import to_rgb

from ..networks.fractal import FractalNetwork
from ..networks.network import Network
from ..pictures.labels import plot_texts
from ..pictures.layout import fractal_layout
from ..pictures.marks import arrow, colour_bar, dots_and_lines, star
from ..pictures.network import draw_network
from ..pictures.style import INK, RED
from .layout import routes_layout


def diagram(
    axes: Any,
    places: Mapping[Any, complex],
    arcs: Mapping[tuple[Any, Any], str],
    colours: Mapping[Any, str],
    names: Mapping[Any, str] | None = None,
    widths: Mapping[tuple[Any, Any], float] | None = None,
    gap: float = 9,
) -> None:
    """A few named nodes in given places, with a text on each arc. The `gap` is in points."""
    for (source, target), text in arcs.items():
        a, b = complex(places[source]), complex(places[target])
        turn = 1j * (b - a) / abs(b - a)
        style = {"color": INK, "lw": (widths or {}).get((source, target), 0.7)}
        arrow(axes, (a.real, a.imag), (b.real, b.imag), 0.25 / abs(b - a), gap, **style)
        at = (a + b) / 2 + 0.125 * turn
        across = ["right", "center", "left"][1 + round(turn.real)]
        up = ["top", "center", "bottom"][1 + round(turn.imag)]
        offset = {"xytext": (2 * turn.real, 2 * turn.imag), "textcoords": "offset points"}
        axes.annotate(text, (at.real, at.imag), ha=across, va=up, **offset)
    for node, at in places.items():
        name, colour = (names or {}).get(node, f"${node}$"), colours[node]
        axes.plot(at.real, at.imag, "o", markersize=15, color=colour, label=f"_{node}")
        ink = "white" if sum(to_rgb(colour)) < 1.3 else "black"
        axes.text(at.real, at.imag, name, ha="center", va="center_baseline", color=ink)
        axes.update_datalim([(at.real + side, at.imag + side) for side in (-0.35, 0.35)])
    axes.set_aspect("equal")
    axes.set_axis_off()


def draw_fractal(axes: Any, net: FractalNetwork, colours: Any, size: float | None = None) -> Any:
    """Draw the paper's network with a colour, or a number to colour by, for each node."""
    sizes = (size or 70 / 2**net.g) * np.sqrt(np.diff(net.weights.indptr))
    return draw_plain(axes, net, fractal_layout(net.g), colours, sizes)


def draw_plain(
    axes: Any, net: Network, place: np.ndarray, colours: Any, sizes: Any, trap: Any = None
) -> Any:
    """Dots and lines in given places, with a star on the label `trap`. Returns the dots."""
    edges = np.column_stack((net.weights + net.weights.T).tocoo().coords)
    dots = dots_and_lines(axes, place, edges[edges[:, 0] < edges[:, 1]], colours, sizes)
    if trap is not None:
        star(axes, place[[net.index(trap)]])
    return dots


def draw_imbalance(axes: Any, net: Network, place: np.ndarray, colour: str) -> None:
    """An arrow on each arc that is heavier than the arc back."""
    for i, j in zip(*(net.weights > net.weights.T * (1 + 1e-9)).nonzero(), strict=True):
        start, end = ((z.real, z.imag) for z in place[[i, j]])
        arrow(axes, start, end, bend=0, gap=1.5, color=colour, lw=1.1, mutation_scale=7)


def draw_times(axes: Any, net: FractalNetwork, times: np.ndarray) -> None:
    """Draw the paper's network coloured by trapping time, with a star on the trap."""
    draw_network(axes, net, times)


def draw_routes(
    axes: Any, net: Network, times: np.ndarray, roles: Mapping[Any, str] | None = None
) -> None:
    """Draw any network as the trees of its fewest-step routes to the traps, coloured by time.

    Every node must reach a trap. Of a large network, a sample of the routes is drawn. The traps are
    labelled, and so are the rows in `roles`, each with its text.
    """
    roles = dict(roles or {})
    order, parent, place = routes_layout(net, times, list(roles))
    if len(order) < len(net):
        axes.set_xlabel(f"routes from a sample of the {np.count_nonzero(times):,} starts")
    traps, starts = order[times[order] == 0], order[times[order] > 0]
    slot = np.zeros(len(net), dtype=int)
    slot[order] = np.arange(len(order))
    edges = np.column_stack([slot[starts], slot[parent[starts]]])
    shown = np.where(times[order] > 0, times[order], np.nan)
    dots = dots_and_lines(axes, place[order], edges, shown, np.clip(2000 / len(order), 5, 50))
    colour_bar(axes, dots, below=18)
    star(axes, place[traps])
    axes.set(aspect="auto", xticks=[], xlim=(-0.03, 1.03), ylabel="fewest steps to a trap")
    axes.set_axis_on()
    axes.spines["bottom"].set_visible(False)
    axes.yaxis.get_major_locator().set_params(integer=True)
    axes.margins(y=0.15)
    style = {"fontsize": 7.5, "ha": "center"}
    plain = order if len(net) <= 12 else traps[:6]
    names = plot_texts([net.labels[node] for node in [*plain, *roles]], 15)
    for node in (node for node in plain if node not in roles):
        at, rise = (place[node].real, place[node].imag), 6 if times[node] else -13
        axes.annotate(names[net.labels[node]], at, (0, rise), textcoords="offset points", **style)
    # Each label stands as nearly above its node as the others let it, to keep the arrows short.
    nodes = sorted(roles, key=lambda node: place[node].real)
    room = np.arange(len(nodes)) * 0.24
    shifts = np.maximum.accumulate(
        np.clip(place[nodes].real - room, 0.1, 0.9 - room.max(initial=0))
    )
    for node, x in zip(nodes, shifts + room, strict=True):
        axes.annotate(
            f"{names[net.labels[node]]}\n({roles[node]})",
            (place[node].real, place[node].imag),
            (x, 1.02),
            textcoords="axes fraction",
            arrowprops={"arrowstyle": "->", "linewidth": 0.7, "color": RED, "relpos": (0.5, 0)},
            color=RED,
            va="bottom",
            **style,
        )
