"""An order of removal that limits fill-in: cut the network in two, and remove the cut last."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .chain import Indices, with_data

LEAF = 96


class Piece(NamedTuple):
    """Nodes that go together, after `children` earlier pieces; `border` is what they then touch."""

    nodes: Indices
    border: Indices
    children: int


def undirected(arcs: sparse.csr_array) -> sparse.csr_array:
    pattern = with_data(arcs, np.ones(arcs.nnz))
    return pattern + pattern.T


def levels(graph: sparse.csr_array, start: int, limit: float = np.inf) -> list[Indices]:
    """The nodes at distance 0, 1, 2, ... from `start`. Stops after a level larger than `limit`."""
    order, parent = csgraph.breadth_first_order(graph, start)
    children = np.bincount(parent[order[1:]], minlength=len(parent))
    found = np.cumsum(children[order])  # by the time each node has been expanded
    result, begin, end = [order[:1]], 0, 1
    while end < len(order) and end - begin <= limit:
        begin, end = end, 1 + int(found[end - 1])
        result.append(order[begin:end])
    return result


def depth(arcs: sparse.csr_array) -> int:
    """How many steps lead from a well-connected node to half of those that it reaches."""
    reached = np.cumsum(
        [len(level) for level in levels(arcs, int(np.argmax(np.diff(arcs.indptr))))]
    )
    return int(np.searchsorted(reached, reached[-1] / 2))


def is_narrow(arcs: sparse.csr_array) -> bool:
    """Whether the network is flat like a lattice, so that a sparse LU stays sparse."""
    limit, degree = 8 * np.sqrt(arcs.shape[0]), np.diff(arcs.indptr)
    if 0 < np.count_nonzero(degree > limit) < min(32, len(degree)):  # a few hubs just go last
        rest = np.flatnonzero(degree <= limit)
        arcs = arcs[rest][:, rest]
    start = int(np.argmax(np.diff(arcs.indptr)))
    # Following the arcs alone is enough to dismiss a well-mixed network, and far cheaper.
    if len(levels(arcs, start, limit)[-1]) > limit:
        return False
    found = levels(undirected(arcs), start, limit)
    widest = max(map(len, found))
    # LU costs about the cube of the widest level; iteration, a pass over the arcs for each level.
    quicker = widest**3 <= 20 * len(found) * arcs.nnz
    return quicker and widest <= limit and 2 * sum(map(len, found)) > arcs.shape[0]


def dissect(arcs: sparse.csr_array, max_entries: float) -> list[Piece] | None:
    """The pieces, children first; or None if their factors would pass `max_entries` numbers."""
    graph = undirected(arcs)
    pieces: list[Piece] = []
    done = np.zeros(graph.shape[0], dtype=bool)
    entries = 0

    def visit(nodes: Indices, inner: sparse.csr_array, depth: int) -> Indices:
        nonlocal entries
        cut, parts = _split(inner) if len(nodes) > LEAF and depth < 200 else (slice(None), [])
        own = nodes[cut]
        if len(own) ** 2 > max_entries:
            raise MemoryError
        borders = [visit(nodes[part], inner[part][:, part], depth + 1) for part in parts]
        done[own] = True
        border = np.unique(np.concatenate([graph[own].indices, *borders]))
        border = border[~done[border]]
        entries += len(own) * (len(own) + 2 * len(border))
        if entries + 2 * (len(own) + len(border)) ** 2 > max_entries:
            raise MemoryError
        pieces.append(Piece(own, border, len(parts)))
        return border

    try:
        visit(np.arange(graph.shape[0]), graph, 0)
    except MemoryError:
        return None
    return pieces


def _split(graph: sparse.csr_array) -> tuple[Indices, list[Indices]]:
    """A set of nodes, and up to two parts that have no arc between them without it."""
    size = graph.shape[0]
    reached = csgraph.breadth_first_order(graph, 0, return_predecessors=False)
    if len(reached) < size:
        count, component = csgraph.connected_components(graph, connection="strong")
        half = np.searchsorted(np.cumsum(np.bincount(component)), size / 2)
        first = component < np.clip(half, 1, count - 1)
        return reached[:0], [np.flatnonzero(first), np.flatnonzero(~first)]
    hubs = np.diff(graph.indptr) > max(32, 4 * np.sqrt(size))
    if 0 < np.count_nonzero(hubs) < np.sqrt(size):  # through a hub, every level is huge
        return np.flatnonzero(hubs), [np.flatnonzero(~hubs)]
    found = levels(graph, int(reached[-1]))
    sizes = np.array([len(level) for level in found])
    before = np.cumsum(sizes) - sizes
    # The level that cuts off the most nodes for its size.
    best = int(np.argmax((np.minimum(before, size - before - sizes) + 1e-3 * before) / sizes))
    sides = found[:best], found[best + 1 :]
    return found[best], [np.concatenate(side) for side in sides if side]
