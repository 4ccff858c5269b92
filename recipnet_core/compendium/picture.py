"""`rn.draw`. Kept apart from the drawing code, so that naming it does not load Matplotlib."""

from __future__ import annotations

from typing import Any

from ..networks.aliases import AxesLike
from ..networks.network import NetworkLike
from ..reading.reader import as_network
from ..walks.trapping import Trapping


def draw(net_or_walk: NetworkLike | Trapping, ax: AxesLike | None = None) -> Any:
    """Draw a network, or a walk with its nodes coloured by the rank of their mean time.

    Traps are stars, and nodes from which the walker may never arrive are crosses. Up to 30 nodes
    get labels, and arrows whose width follows the weight. Past 20,000 nodes only the nearest to a
    trap or the hub are drawn, and past 30,000 edges only the heaviest; the title says so.

    Parameters
    ----------
    net_or_walk : NetworkLike or Trapping
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> axes = Figure().subplots()
    >>> draw(Trapping([[0, 1], [2, 0]], trap=0), axes) is axes
    True
    """
    from ..pictures.network import draw_network

    walk = net_or_walk if isinstance(net_or_walk, Trapping) else None
    net = walk.network if walk else as_network(net_or_walk)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    if not hasattr(ax, "scatter"):
        raise ValueError(f"ax must be one Matplotlib Axes, not {type(ax).__name__}")
    draw_network(ax, net, walk.times if walk else None)
    return ax
