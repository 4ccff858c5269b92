"""Decimation without subtraction in dense blocks, by matrix products.

A block holds minus the weights off its diagonal. Every update then adds numbers of one sign, even
inside BLAS, and each pivot is summed from what leaves its node. The factors are D - A = L U, where
L has the pivots on its diagonal and U, with a unit diagonal, holds minus the onward probabilities.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg import blas

from . import fixed_point
from .chain import EPS, Chain, Floats, Indices, Route, Solution, without_loops
from .symbolic import Piece


class _Front(NamedTuple):
    nodes: Indices
    border: Indices
    lu: Floats
    into: Floats  # the rows of L for the border
    onward: Floats  # the columns of U for the border
    leak: Floats


class Blocks:
    """The factors of a chain: one dense block, or one for each of the `pieces` of an ordering.

    If the pieces leave some nodes out, `Peeled` solves for those.
    """

    def __init__(self, chain: Chain, pieces: list[Piece] | None = None) -> None:
        self.size = len(chain)
        self._fronts: list[_Front] = []
        everything = np.arange(self.size)
        exits, backward = chain.exits.copy(), chain.arcs.T.tocsr()
        pending: list[tuple[Indices, Floats]] = []
        slot = np.full(self.size, -1)
        for nodes, border, children in pieces or [Piece(everything, everything[:0], 0)]:
            own, members = len(nodes), np.concatenate([nodes, border])
            slot[members] = np.arange(len(members))
            block = np.zeros((len(members),) * 2)
            for view, arcs in (block, chain.arcs), (block.T, backward):
                rows = arcs[nodes]
                i, j = np.repeat(np.arange(own), np.diff(rows.indptr)), slot[rows.indices]
                view[i[j >= 0], j[j >= 0]] = -rows.data[j >= 0]
            for _ in range(children):
                touched, update = pending.pop()
                block[np.ix_(slot[touched], slot[touched])] += update
            slot[members] = -1
            local = exits[members]
            leak = _eliminate(block, local, own)
            exits[border] = local[own:]
            pending.append((border, block[own:, own:].copy()))
            parts = block[:own, :own], block[own:, :own], block[:own, own:]
            lu, into, onward = (np.array(part, order="F") for part in parts)
            if own:
                self._fronts.append(_Front(nodes, border, lu, into, onward, leak))
        self._exits, self._updates = exits, pending

    def rest(self, chain: Chain, kept: Indices) -> Chain:
        """The chain on the nodes that the pieces have left."""
        pairs = [np.meshgrid(border, border, indexing="ij") for border, _ in self._updates]
        ends = tuple(np.concatenate([pair[k].ravel() for pair in pairs]) for k in (0, 1))
        added = -np.concatenate([update.ravel() for _, update in self._updates])
        arcs = chain.arcs + sparse.csr_array((added, ends), shape=chain.arcs.shape)
        return Chain(without_loops(arcs[kept][:, kept]), self._exits[kept])

    def solve(self, b: Floats, transposed: bool = False) -> Solution:
        """Solve for one right side, or for each column of `b`."""
        return Solution(self.up(self.down(b, transposed), transposed), 4 * EPS * self.size)

    def solve_wide(self, b: Floats) -> fixed_point.Wide:
        return self.up_wide(np.zeros(self.size, dtype=object), self.down(b, False))

    def up(self, x: Floats, transposed: bool) -> Floats:
        for front in reversed(self._fronts):
            link = front.into.T if transposed else front.onward
            rest = x[front.nodes] - link @ x[front.border]
            x[front.nodes] = triangular(front.lu, rest, lower=transposed, transposed=transposed)
        return x

    def up_wide(self, x: fixed_point.Wide, stay: Floats) -> fixed_point.Wide:
        for front in reversed(self._fronts):
            members = np.concatenate([front.nodes, front.border])
            for k in reversed(range(len(front.nodes))):
                onward = -np.concatenate([front.lu[k, k + 1 :], front.onward[k]])
                later = x[members[k + 1 :]]
                x[members[k]] = fixed_point.substitute_one(
                    stay[members[k]], onward, front.leak[k], later
                )
        return x

    def down(self, b: Floats, transposed: bool) -> Floats:
        x = np.array(b, dtype=np.float64)
        for front in self._fronts:
            own = triangular(front.lu, x[front.nodes], lower=not transposed, transposed=transposed)
            x[front.nodes] = own
            x[front.border] -= (front.onward.T if transposed else front.into) @ own
        return x


class Peeled(NamedTuple):
    """`blocks` for some of the nodes, and another `route` for those that are `kept`."""

    blocks: Blocks
    kept: Indices
    route: Route

    def solve(self, b: Floats, transposed: bool = False) -> Solution:
        x, error = self.blocks.down(b, transposed), 0.0
        if np.isfinite(x).all():
            x[self.kept], error = self.route.solve(x[self.kept], transposed)
        return Solution(self.blocks.up(x, transposed), error + 4 * EPS * self.blocks.size)

    def solve_wide(self, b: Floats) -> fixed_point.Wide:
        stay, x = self.blocks.down(b, False), np.zeros(len(b), dtype=object)
        x[self.kept] = self.route.solve_wide(stay[self.kept])
        return self.blocks.up_wide(x, stay)


def triangular(lu: Floats, b: Floats, lower: bool, transposed: bool = False) -> Floats:
    """Solve with L or with U, or with the transpose of either."""
    if not b.size:
        return b
    columns = b.reshape(len(b), -1)
    x = blas.dtrsm(1.0, lu, columns, lower=lower, trans_a=transposed, diag=not lower)
    return x.reshape(b.shape)


def _eliminate(block: Floats, exits: Floats, count: int) -> Floats:
    """Remove the first `count` nodes in place, and return their probabilities of exit."""
    head, tail = slice(count), slice(count, None)
    lu = block[head, head]
    factor(lu, exits[head] - block[head, tail].sum(axis=1))
    leak = triangular(lu, exits[head], lower=True)
    block[head, tail] = triangular(lu, block[head, tail], lower=True)
    block[tail, head] = triangular(lu, block[tail, head].T, lower=False, transposed=True).T
    if 0 < count < len(block):
        # SciPy's product, not NumPy's: each has its own threads, and they would fight for cores.
        into = np.asfortranarray(block[tail, head])
        block[tail, tail] -= blas.dgemm(1.0, block[head, tail].T, into, trans_b=True).T
        exits[tail] -= blas.dgemv(1.0, into, leak)
    return leak


def factor(block: Floats, exits: Floats) -> None:
    """Turn the block into its L and U, in place. Its diagonal is not read; `exits` is used up."""
    size = len(block)
    if size > 48:
        half = size // 2
        _eliminate(block, exits, half)
        factor(block[half:, half:], exits[half:])
        return
    work = np.column_stack([block, -exits])
    for k in range(size):
        row = work[k, k + 1 :]
        work[k, k] = pivot = -row.sum()
        row /= pivot
        work[k + 1 :, k + 1 :] -= work[k + 1 :, k, None] * row
    block[:] = work[:, :size]
