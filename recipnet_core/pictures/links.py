"""The links of a network, each a pair of nodes with its two weights, and which of them to draw."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..networks.network import Network
from ..solvers.chain import Floats, Indices, Mask


class Links(NamedTuple):
    ends: Indices  # a row (i, j) for each link, heaviest first
    forth: Floats  # w_ij
    back: Floats  # w_ji

    @classmethod
    def of(cls, net: Network) -> "Links":
        pairs = sparse.triu(net.weights.maximum(net.weights.T), 1, format="coo")
        ends = np.column_stack(pairs.coords)[np.argsort(-pairs.data, kind="stable")]
        if not len(ends):
            return cls(ends, np.zeros(0), np.zeros(0))
        i, j = ends.T
        return cls(ends, net.weights[i, j], net.weights[j, i])

    def take(self, chosen: Any) -> "Links":
        return Links(self.ends[chosen], self.forth[chosen], self.back[chosen])

    def as_matrix(self, size: int) -> sparse.csr_array:
        """Each link once, with its rank from 1 as its entry."""
        ranks = np.arange(1.0, len(self.ends) + 1)
        return sparse.csr_array((ranks, tuple(self.ends.T.astype(np.int32))), shape=(size, size))


def backbone(links: Links, size: int, further: int) -> Links:
    """A maximum spanning forest, which keeps each node's heaviest link, and some more links."""
    chosen = np.zeros(len(links.ends), dtype=bool)
    chosen[csgraph.minimum_spanning_tree(links.as_matrix(size)).data.astype(int) - 1] = True
    chosen[np.flatnonzero(~chosen)[:further]] = True
    return links.take(chosen)


def strongest_first(net: Network, traps: Mask) -> Indices:
    """The nodes by the weight on their arcs, with the traps before all others."""
    strength = net.in_strength / 2 + net.out_strength / 2 - net.weights.diagonal()
    return np.lexsort([-strength, ~traps])


def nearest(net: Network, traps: Mask, count: int) -> Mask:
    """The nodes that are fewest links away from a trap, or else from the strongest node."""
    centre = strongest_first(net, traps)[0]
    steps = csgraph.dijkstra(net.weights, False, centre, unweighted=True)
    near = np.zeros(len(net), dtype=bool)
    near[np.argsort(steps, kind="stable")[:count]] = True
    return near


def strongest_joined(net: Network, traps: Mask, count: int) -> Mask:
    """About `count` nodes: the strongest, and those on their shortest ways to the first."""
    order = strongest_first(net, traps)
    _, previous = csgraph.breadth_first_order(net.weights, order[0], directed=False)
    chosen: set[int] = set()
    for node in order[:count]:
        while node >= 0 and node not in chosen and len(chosen) < count:
            chosen.add(node)
            node = previous[node]
    return np.isin(np.arange(len(net)), list(chosen))
