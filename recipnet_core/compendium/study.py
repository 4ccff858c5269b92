"""The steps that the notebooks share in studying a walk."""

from pathlib import Path

import numpy as np

from ..networks.fractal import fractal_network
from ..networks.network import Network
from ..reporting.files import write_whole
from ..reporting.levers import Lever, levers, mfpt_after, ranked
from ..reporting.scope import Scope, hub, scope
from ..reporting.tables import nodes_csv
from ..walks.trapping import Trapping, trapping

__all__ = [
    "Lever",
    "Scope",
    "hub",
    "levers",
    "mfpt_after",
    "ranked",
    "save_nodes",
    "scope",
    "walkable",
]


def walkable(g: int, theta: float, walkers: int) -> Trapping:
    """The paper's walk in the latest generation up to `g` that these walkers finish in seconds."""
    walk = trapping(fractal_network(g, theta), 1)
    quick = g == 1 or walk.mfpt * max(walkers, 10_000) <= 5e7
    return walk if quick else walkable(g - 1, theta, walkers)


def save_nodes(path: str | Path, whole: Network, walk: Trapping, chance: np.ndarray) -> None:
    """The report's CSV, from a walk on a part of `whole` and each node's chance to arrive."""
    write_whole(Path(path), nodes_csv(whole, walk, chance))
