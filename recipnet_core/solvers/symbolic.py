"""An order of elimination that limits fill-in, and an exact count of that fill before any is made.

Only the pattern matters here, with every arc taken both ways. The tree is that of Liu, SIAM J.
Matrix Anal. Appl. 11, 134 (1990), and the count that of Gilbert, Ng and Peyton, ibid. 15, 1075
(1994). Both take time nearly in proportion to the arcs, however large the fill.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from .chain import Indices, Mask, sources, with_data


class Piece(NamedTuple):
    """Nodes that go together, after `children` earlier pieces; `border` is what they then touch."""

    nodes: Indices
    border: Indices
    children: int


class Ordering:
    """The turn of each node, and how many neighbours are left to the node of each turn."""

    def __init__(self, arcs: sparse.csr_array) -> None:
        self._arcs = arcs
        turn = _minimum_degree(arcs)
        regrouped, self._parent, first = _tree(_earlier(arcs, turn))
        self.turn = regrouped[turn]
        self.widths = _widths(_earlier(arcs, self.turn), self._parent, first)
        self._first = first

    def outskirts(self) -> Mask:
        """The turns of the parts, such as thick tails, whose removal is cheap and adds no arcs."""
        first, after = self._first, np.arange(1, len(self.turn) + 1)
        degrees = np.bincount(self.turn, np.diff(self._arcs.indptr))
        arcs, fill = (
            (sums := np.append(0, np.cumsum(x)))[after] - sums[first]
            for x in (degrees, self.widths)
        )
        tops = (np.square(self.widths, dtype=float) <= arcs) & (fill <= 200 * (after - first))
        opened, closed = (np.bincount(x[tops], minlength=len(x) + 1) for x in (first, after))
        return np.cumsum(opened - closed)[:-1] > 0

    def pieces(self, turns: Mask | None = None, zeros: int = 1500) -> list[Piece]:
        """The same elimination, or that of some whole subtrees, in dense blocks, children first.

        A block may hold `zeros` needless entries and a fifth more, as few large ones are quicker.
        """
        size, parent, widths = len(self.turn), self._parent.tolist(), self.widths.tolist()
        counts, waste, top = [1] * size, [0] * size, list(range(size))
        wanted = [True] * size if turns is None else turns.tolist()
        for child, above in enumerate(parent):
            if above < size and wanted[above]:
                count, front = counts[above] + counts[child], counts[above] + widths[above]
                wasted = waste[above] + waste[child] + counts[child] * (front - widths[child])
                if wasted <= zeros + count * front // 5:
                    top[child], counts[above], waste[above] = above, count, wasted
        for child in reversed(range(size)):
            top[child] = top[top[child]]
        tops = np.array(top)
        node, later = np.argsort(self.turn), _earlier(self._arcs, self.turn).T.tocsr()
        grouped = np.argsort(tops, kind="stable")
        later = later[grouped]
        below: dict[int, list[Indices]] = defaultdict(list)
        pieces, end = [], 0
        for last in np.unique(tops).tolist():
            begin, end = end, end + counts[last]
            if not wanted[last]:
                continue
            touched = later.indices[later.indptr[begin] : later.indptr[end]]
            border = np.unique(np.concatenate([touched, *below[last]]))
            border = border[border > last]
            if len(border):
                below[top[parent[last]]].append(border)
            pieces.append(Piece(node[grouped[begin:end]], node[border], len(below.pop(last))))
        return pieces


def banded(arcs: sparse.csr_array) -> tuple[Indices, Indices]:
    """Turns that are quicker to find, and good for a long thin network; and the band's widths."""
    turn = np.empty(arcs.shape[0], dtype=np.int32)
    turn[csgraph.reverse_cuthill_mckee(arcs)] = np.arange(len(turn))
    i, j = turn[sources(arcs)], turn[arcs.indices]
    widths = np.zeros_like(turn)
    np.maximum.at(widths, np.maximum(i, j), np.abs(i - j))
    return turn, widths


def _earlier(arcs: sparse.csr_array, turn: Indices) -> sparse.csr_array:
    """For each turn, a sorted row of the earlier turns that are its neighbours."""
    i, j = turn[sources(arcs)], turn[arcs.indices]
    ends = np.maximum(i, j), np.minimum(i, j)
    return sparse.csr_array((np.ones(len(i), dtype=bool), ends), shape=arcs.shape)


def _minimum_degree(arcs: sparse.csr_array) -> Indices:
    """The turns by COLAMD, which SciPy gives only with factors: here ones that drop everything.

    COLAMD joins the columns of each row to one another. So each edge is put in the row of its less
    connected end, and a hub does not make a clique. SuperLU's own symmetric ordering is no better,
    and takes minutes on a scale-free network.
    """
    size = arcs.shape[0]
    degree = np.diff(arcs.indptr) + np.bincount(arcs.indices, minlength=size)
    rank = np.empty(size, dtype=np.int32)
    rank[np.argsort(-degree, kind="stable")] = np.arange(size)
    matrix = (1e-20 * _earlier(arcs, rank) + sparse.eye_array(size, format="csr")).tocsc()
    options = {"SymmetricMode": True, "PanelSize": 1, "Relax": 1, "Equil": False}
    return linalg.spilu(matrix, 1, 1, diag_pivot_thresh=0, options=options).perm_c[rank]


def _tree(earlier: sparse.csr_array) -> tuple[Indices, Indices, Indices]:
    """The elimination tree, in which a turn's parent is the first later turn that it touches.

    Returns new turns, with the same fill, in which every subtree is a run; and in these the parent
    of each turn (past the end, for a root) and the first turn of its subtree.
    """
    size = earlier.shape[0]
    # Only the edges that first join two parts shape the tree.
    joins = csgraph.minimum_spanning_tree(with_data(earlier, sources(earlier) + 1.0)).tocoo()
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
    turn, old = np.append(first[:size] + counts - 1, np.int32(size)), np.empty(size, dtype=np.intp)
    old[turn[:size]] = np.arange(size)
    return turn[:size], turn[parent[old]], first[old]


def _widths(earlier: sparse.csr_array, parent: Indices, first: Indices) -> Indices:
    """A row fills in along the tree, on the paths that lead up to it from its entries.

    Mark +1 where such a path starts, and -1 where two meet and at the row itself. The sum of the
    marks in a subtree then counts the rows that reach its top.
    """
    size, rows = len(parent), sources(earlier)
    pairs = np.flatnonzero(rows[1:] == rows[:-1])
    left, right = earlier.indices[pairs], earlier.indices[pairs + 1]
    # Two turns meet at the latest parent of those from the one up to, not including, the other.
    powers, latest = np.frexp(right - left)[1] - 1, parent
    marks = np.bincount(earlier.indices, minlength=size) - (np.diff(earlier.indptr) > 0)
    for power in range(powers.max(initial=0) + 1):
        these, span = np.flatnonzero(powers == power), 1 << power
        meet = np.maximum(latest[left[these]], latest[right[these] - span])
        marks -= np.bincount(meet, minlength=size)
        latest = np.maximum(latest[:-span], latest[span:])
    sums = np.append(0, np.cumsum(marks))
    return sums[1:] - sums[first]
