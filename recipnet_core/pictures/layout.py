"""Where to draw each node, as a complex number."""

from functools import cache

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..networks.fractal import FractalNetwork, fractal_network
from ..networks.network import Network

RELAXED = 400  # nodes; up to here springs improve the first placing
PIVOTS = 30


def layout(net: Network) -> np.ndarray:
    """Places whose distances follow the numbers of edges between nodes, the long way across."""
    if isinstance(net, FractalNetwork):
        return fractal_layout(net.g)
    if len(net) <= 2:
        return np.linspace(-1, 1, len(net)) + 0j
    edges = (net.weights.sign() + net.weights.T.sign()).sign()
    _, part = csgraph.connected_components(edges)
    firsts = np.unique(part, return_index=True)[1]
    tree = firsts[1:], firsts[np.arange(len(firsts) - 1) // 4]  # unseen edges join the parts
    edges += sparse.csr_array((np.full(len(firsts) - 1, 2.0), tree), shape=edges.shape)
    place = _scaled(edges)
    if len(net) <= RELAXED:
        import networkx as nx  # slow, and the report does without

        graph = nx.from_scipy_sparse_array(edges)
        place = np.array([*nx.kamada_kawai_layout(graph, pos=dict(enumerate(place))).values()])
    points = (place - place.mean(axis=0)) @ [1, 1j]
    return points * np.exp(-0.5j * np.angle(np.sum(points**2)))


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
