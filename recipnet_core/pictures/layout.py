"""Where to draw each node, as a complex number."""

from functools import cache

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial.distance import cdist

from ..networks.fractal import fractal_network

RELAXED = 400  # nodes; up to here the first placing is improved
PIVOTS = 30


def layout(weights: sparse.csr_array) -> np.ndarray:
    """Places whose distances follow the numbers of edges between nodes, the long way across."""
    size = weights.shape[0]
    if size <= 2:
        return np.linspace(-1, 1, size) + 0j
    edges = _joined(weights)
    place = _scaled(edges) @ [1, 1j]
    if size <= RELAXED:
        place = _relaxed(place, csgraph.dijkstra(edges))
    place -= place.mean()
    return place * np.exp(-0.5j * np.angle(np.sum(place**2)))


def is_tangled(weights: sparse.csr_array) -> bool:
    """Whether the edges are far longer in all than those of a lattice, and so must cross."""
    size, joined = weights.shape[0], _joined(weights)
    edges = sparse.triu(joined, 1, format="coo")
    if edges.nnz < size:
        return False
    place = _scaled(joined) @ [1, 1j]
    width = max(np.ptp(place.real), np.ptp(place.imag))
    return bool(abs(place[edges.row] - place[edges.col]).sum() > 5 * width * size**0.5)


def _joined(weights: sparse.csr_array) -> sparse.csr_array:
    """The length of each edge. Unseen ones join the parts."""
    edges = (weights.sign() + weights.T.sign()).sign()
    _, part = csgraph.connected_components(edges)
    firsts = np.unique(part, return_index=True)[1].astype(np.int32)
    tree = firsts[1:], firsts[np.arange(len(firsts) - 1) // 4]
    unseen = sparse.csr_array((np.full(len(firsts) - 1, 2.0), tree), shape=edges.shape)
    return edges + unseen + unseen.T


def _relaxed(place: np.ndarray, distances: np.ndarray) -> np.ndarray:
    """Stress majorization: Gansner, Koren and North, Graph Drawing 2004, LNCS 3383, 239 (2005).

    It lowers the energy of NetworkX's Kamada-Kawai layout, in a fraction of the time.
    """
    np.fill_diagonal(distances, np.inf)
    pull = 1 / distances
    inverse = np.linalg.inv(np.diag((pull**2).sum(axis=1)) - pull**2 + 1)
    points = np.column_stack([place.real, place.imag])
    for _ in range(150):
        push = pull / np.maximum(cdist(points, points), 1e-9)
        points = inverse @ (push.sum(axis=1)[:, None] * points - push @ points)
    return points @ [1, 1j]


def _scaled(edges: sparse.csr_array) -> np.ndarray:
    """Pivot MDS: Brandes and Pich, Graph Drawing 2006, LNCS 4372, 42 (2007)."""
    rows = [csgraph.dijkstra(edges, directed=False, indices=0)]
    for _ in range(min(PIVOTS, edges.shape[0]) - 1):
        rows.append(csgraph.dijkstra(edges, directed=False, indices=np.min(rows, axis=0).argmax()))
    squares = np.square(rows)
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, sizes, axes = np.linalg.svd(squares, full_matrices=False)
    place = axes[:2].T * np.sqrt(sizes[:2] / sizes[0])
    jitter = np.random.default_rng(0).normal(size=place.shape)  # parts nodes that are alike
    return place / abs(place).max() + 0.2 / np.max(rows) * jitter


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
