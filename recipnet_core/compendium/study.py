"""The steps that the notebooks share in studying a walk."""

from ..networks.fractal import fractal_network
from ..reporting.levers import Lever, levers, mfpt_after, ranked
from ..reporting.scope import Scope, hub, scope
from ..reporting.tables import save_nodes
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
