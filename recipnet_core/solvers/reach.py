"""Which walks end in a trap. This depends on which arcs exist, never on their weights."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .chain import Mask, per_arc


def reaching(weights: sparse.csr_array, goal: Mask, barred: Mask | None = None) -> Mask:
    """The nodes with a path to a `goal` node that never leaves from a `barred` one."""
    size = len(goal)
    if barred is not None:
        weights = weights.copy()
        weights.data[per_arc(weights, barred)] = 0
        weights.eliminate_zeros()
    # Search the reversed arcs from one extra node that points at every goal.
    back = weights.tocsc()
    indices = np.concatenate([back.indices, np.flatnonzero(goal).astype(back.indices.dtype)])
    indptr = np.append(back.indptr, back.indptr.dtype.type(len(indices)))
    graph = sparse.csr_array((np.ones(len(indices)), indices, indptr), shape=(size + 1,) * 2)
    found = np.zeros(size + 1, dtype=bool)
    found[csgraph.breadth_first_order(graph, size, return_predecessors=False)] = True
    return found[:size]


def fates(weights: sparse.csr_array, traps: Mask) -> tuple[Mask, Mask]:
    """The nodes from which absorption is certain, and those from which it is possible."""
    possible = reaching(weights, traps)
    if possible.all():
        return possible, possible
    return ~reaching(weights, ~possible, barred=traps), possible
