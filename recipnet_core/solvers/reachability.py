"""The classification of states, by graph search. It depends on the arcs, never on their weights."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .chain import AbsorbingChain, Indices, Mask, per_arc


def _search(weights: sparse.csr_array, goal: Mask) -> tuple[Indices, Indices]:
    """Search the reversed arcs from one extra node, the last, that points at every goal."""
    back = weights.tocsc()
    indices = np.concatenate([back.indices, np.flatnonzero(goal).astype(back.indices.dtype)])
    indptr = np.append(back.indptr, back.indptr.dtype.type(len(indices)))
    graph = sparse.csr_array((np.ones(len(indices)), indices, indptr), shape=(len(goal) + 1,) * 2)
    return csgraph.breadth_first_order(graph, len(goal))


def reaching(weights: sparse.csr_array, goal: Mask, barred: Mask | None = None) -> Mask:
    """The nodes with a path to a `goal` node that never leaves from a `barred` one."""
    if barred is not None:
        weights = weights.copy()
        weights.data[per_arc(weights, barred)] = 0
        weights.eliminate_zeros()
    found = np.zeros(len(goal) + 1, dtype=bool)
    found[_search(weights, goal)[0]] = True
    return found[:-1]


def depth(chain: AbsorbingChain, most: int) -> float:
    """The longest of the shortest ways out, in steps up to `most`; inf if a node has none."""
    order, previous = _search(chain.arcs, chain.absorption > 0)
    node, steps = order[-1], 0
    while node != len(chain) and steps < most:
        node, steps = previous[node], steps + 1
    return steps if len(order) > len(chain) else np.inf


def fates(weights: sparse.csr_array, traps: Mask) -> tuple[Mask, Mask]:
    """The nodes from which absorption is certain, and those from which it is possible."""
    possible = reaching(weights, traps)
    if possible.all():
        return possible, possible
    return ~reaching(weights, ~possible, barred=traps), possible


def closed_classes(weights: sparse.csr_array) -> tuple[Indices, Indices]:
    """Each node's strongly connected component, and the components that no arc leaves."""
    count, part = csgraph.connected_components(weights, connection="strong")
    leaving = per_arc(weights, part)
    return part, np.setdiff1d(np.arange(count), leaving[leaving != part[weights.indices]])
