"""Symbolic factorization: a fill-reducing order, its column counts and its supernodes.

Only the pattern matters here, with every arc taken both ways, and columns are numbered in the order
of elimination. The elimination tree is that of Liu, SIAM J. Matrix Anal. Appl. 11, 134 (1990), and
the counts those of Gilbert, Ng and Peyton, ibid. 15, 1075 (1994). Both take time nearly in
proportion to the arcs, however large the fill.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from .chain import Indices, Mask, sources, with_data


class Supernode(NamedTuple):
    """Nodes that share a front, after `children` earlier ones. They then touch the `boundary`."""

    nodes: Indices
    boundary: Indices
    children: int


class SymbolicFactorization:
    """Node k is column `inverse_perm[k]`. `column_counts` are the entries below L's diagonal."""

    def __init__(self, arcs: sparse.csr_array) -> None:
        self._arcs = arcs
        inverse_perm = _colamd(arcs)
        regrouped, self._parent, first = _elimination_tree(_lower_pattern(arcs, inverse_perm))
        self.inverse_perm = regrouped[inverse_perm]
        self.column_counts = _column_counts(
            _lower_pattern(arcs, self.inverse_perm), self._parent, first
        )
        self._first = first

    def cheap_subtrees(self) -> Mask:
        """The columns of parts such as thick tails, whose removal is cheap and adds no arcs."""
        first, after = self._first, np.arange(1, len(self.inverse_perm) + 1)
        degrees = np.bincount(self.inverse_perm, np.diff(self._arcs.indptr))
        arcs, fill = (
            (sums := np.append(0, np.cumsum(x)))[after] - sums[first]
            for x in (degrees, self.column_counts)
        )
        tops = (np.square(self.column_counts, dtype=float) <= arcs) & (
            fill <= 200 * (after - first)
        )
        opened, closed = (np.bincount(x[tops], minlength=len(x) + 1) for x in (first, after))
        return np.cumsum(opened - closed)[:-1] > 0

    def supernodes(self, columns: Mask | None = None, zeros: int = 1500) -> list[Supernode]:
        """All columns, or those of some whole subtrees, as relaxed supernodes, children first.

        One may hold `zeros` needless entries and a fifth more, as few large ones are quicker.
        """
        size, parent, column_counts = (
            len(self.inverse_perm),
            self._parent.tolist(),
            self.column_counts.tolist(),
        )
        counts, waste, top = [1] * size, [0] * size, list(range(size))
        wanted = [True] * size if columns is None else columns.tolist()
        for child, above in enumerate(parent):
            if above < size and wanted[above]:
                count, front = counts[above] + counts[child], counts[above] + column_counts[above]
                wasted = (
                    waste[above] + waste[child] + counts[child] * (front - column_counts[child])
                )
                if wasted <= zeros + count * front // 5:
                    top[child], counts[above], waste[above] = above, count, wasted
        for child in reversed(range(size)):
            top[child] = top[top[child]]
        tops = np.array(top)
        node, later = (
            np.argsort(self.inverse_perm),
            _lower_pattern(self._arcs, self.inverse_perm).T.tocsr(),
        )
        grouped = np.argsort(tops, kind="stable")
        later = later[grouped]
        below: dict[int, list[Indices]] = defaultdict(list)
        supernodes, end = [], 0
        for last in np.unique(tops).tolist():
            begin, end = end, end + counts[last]
            if not wanted[last]:
                continue
            touched = later.indices[later.indptr[begin] : later.indptr[end]]
            boundary = np.unique(np.concatenate([touched, *below[last]]))
            boundary = boundary[boundary > last]
            if len(boundary):
                below[top[parent[last]]].append(boundary)
            supernodes.append(
                Supernode(node[grouped[begin:end]], node[boundary], len(below.pop(last)))
            )
        return supernodes


def cuthill_mckee(arcs: sparse.csr_array) -> tuple[Indices, Indices]:
    """An order that is quicker to find and suits a long thin network, and the band's widths."""
    inverse_perm = np.empty(arcs.shape[0], dtype=np.int32)
    inverse_perm[csgraph.reverse_cuthill_mckee(arcs)] = np.arange(len(inverse_perm))
    i, j = inverse_perm[sources(arcs)], inverse_perm[arcs.indices]
    column_counts = np.zeros_like(inverse_perm)
    np.maximum.at(column_counts, np.maximum(i, j), np.abs(i - j))
    return inverse_perm, column_counts


def _lower_pattern(arcs: sparse.csr_array, inverse_perm: Indices) -> sparse.csr_array:
    """The lower triangle of the permuted, symmetrised pattern, with sorted rows."""
    i, j = inverse_perm[sources(arcs)], inverse_perm[arcs.indices]
    ends = np.maximum(i, j), np.minimum(i, j)
    return sparse.csr_array((np.ones(len(i), dtype=bool), ends), shape=arcs.shape)


def _colamd(arcs: sparse.csr_array) -> Indices:
    """The order by COLAMD, which SciPy gives only with factors: here ones that drop everything.

    COLAMD joins the columns of each row to one another. So each edge is put in the row of its less
    connected end, and a hub does not make a clique. SuperLU's own symmetric ordering is no better,
    and takes minutes on a scale-free network.
    """
    size = arcs.shape[0]
    degree = np.diff(arcs.indptr) + np.bincount(arcs.indices, minlength=size)
    rank = np.empty(size, dtype=np.int32)
    rank[np.argsort(-degree, kind="stable")] = np.arange(size)
    matrix = (1e-20 * _lower_pattern(arcs, rank) + sparse.eye_array(size, format="csr")).tocsc()
    options = {"SymmetricMode": True, "PanelSize": 1, "Relax": 1, "Equil": False}
    return linalg.spilu(matrix, 1, 1, diag_pivot_thresh=0, options=options).perm_c[rank]


def _elimination_tree(lower: sparse.csr_array) -> tuple[Indices, Indices, Indices]:
    """The elimination tree, in which a column's parent is the first later one that it touches.

    Returns a postorder, which has the same fill and makes every subtree a run; and in that order
    each column's parent (past the end, for a root) and its first descendant.
    """
    size = lower.shape[0]
    # Only the edges that first join two parts shape the tree.
    joins = csgraph.minimum_spanning_tree(with_data(lower, sources(lower) + 1.0)).tocoo()
    parent, counts = np.full(size + 1, size, dtype=np.int32), np.ones(size, dtype=np.int32)
    above, top, count = parent.data, np.arange(size, dtype=np.int32).data, counts.data
    for late, node in zip(joins.row.data, joins.col.data, strict=True):
        while (next_ := top[node]) != node:
            top[node], node = late, next_
        above[node] = top[node] = late
        count[late] += count[node]
    # A subtree starts where its parent's does, after those of its elder siblings.
    siblings = np.argsort(parent[:size], kind="stable")
    before = np.cumsum(counts[siblings]) - counts[siblings]
    eldest = np.diff(parent[siblings], prepend=-1) > 0
    first, ancestor = np.zeros(size + 1, dtype=np.int32), parent.astype(np.intp)
    first[siblings] = before - np.maximum.accumulate(before * eldest)
    while ancestor.min() < size:
        first, ancestor = first + first[ancestor], ancestor[ancestor]
    inverse_perm, old = (
        np.append(first[:size] + counts - 1, np.int32(size)),
        np.empty(size, dtype=np.intp),
    )
    old[inverse_perm[:size]] = np.arange(size)
    return inverse_perm[:size], inverse_perm[parent[old]], first[old]


def _column_counts(lower: sparse.csr_array, parent: Indices, first: Indices) -> Indices:
    """A row fills in along the tree, on the paths that lead up to it from its entries.

    Mark +1 where such a path starts, and -1 where two meet and at the row itself. The sum of the
    marks in a subtree then counts the rows that reach its top.
    """
    size, rows = len(parent), sources(lower)
    pairs = np.flatnonzero(rows[1:] == rows[:-1])
    left, right = lower.indices[pairs], lower.indices[pairs + 1]
    # Two columns meet at the latest parent of those from the one up to, not including, the other.
    powers, latest = np.frexp(right - left)[1] - 1, parent
    marks = np.bincount(lower.indices, minlength=size) - (np.diff(lower.indptr) > 0)
    for power in range(powers.max(initial=0) + 1):
        these, span = np.flatnonzero(powers == power), 1 << power
        meet = np.maximum(latest[left[these]], latest[right[these] - span])
        marks -= np.bincount(meet, minlength=size)
        latest = np.maximum(latest[:-span], latest[span:])
    sums = np.append(0, np.cumsum(marks))
    return sums[1:] - sums[first]
