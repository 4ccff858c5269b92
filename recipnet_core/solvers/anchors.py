"""For well-mixed regions that the walker hardly ever leaves.

Their equations are too close to singular for Krylov iteration. But the walker soon comes to the
busiest node of such a region. Stopping it at these anchors leaves an easy system, and the walk from
anchor to anchor is a small chain that is solved without subtraction.
"""

import numpy as np
from scipy import sparse

from . import wide
from .blocks import Blocks
from .certified import Krylov
from .chain import Chain, Floats, Mask, Solution, restrict, without_loops

MAX_ANCHORS = 24
HORIZON = 1e9  # moves; the search for anchors stops every walker after about this many


def find_anchors(chain: Chain) -> Mask | None:
    """Nodes that every walker soon reaches unless it exits; None if none or too many are needed."""
    anchors = np.zeros(len(chain), dtype=bool)
    for _ in range(min(MAX_ANCHORS + 1, len(chain))):
        rest = _without(chain, anchors)
        mortal = Krylov(Chain(rest.arcs, rest.exits + rest.pivots / HORIZON), 0.0, patient=True)
        moves = mortal.guess(rest.pivots, False, 1e-5)
        if not np.abs(mortal.chain.matrix() @ moves / rest.pivots - 1).max() < 0.5:
            return None
        if moves.max() < HORIZON / 30:
            return anchors if anchors.any() else None
        slow = moves >= moves.max() / 2
        visits = rest.pivots * mortal.guess(slow.astype(float), True, 1e-5)
        anchors[np.flatnonzero(~anchors)[np.argmax(np.where(slow, visits, -np.inf))]] = True
    return None


def _without(chain: Chain, anchors: Mask) -> Chain:
    rest = restrict(chain.arcs, ~anchors)
    return Chain(rest.arcs, rest.exits + chain.exits[~anchors])


class Anchored:
    """Removes all nodes but the `anchors` as one block, by certified Krylov solves."""

    def __init__(self, chain: Chain, anchors: Mask) -> None:
        self._anchors, self._rest = np.flatnonzero(anchors), np.flatnonzero(~anchors)
        self._inner = Krylov(_without(chain, anchors), 1e-12, patient=True)
        leaving = chain.arcs[self._anchors]
        self._into = leaving[:, self._rest]
        ends = *chain.arcs[:, self._anchors][self._rest].toarray().T, chain.exits[self._rest]
        solved = [self._inner.solve(end) for end in ends]
        self._error = max(solution.error for solution in solved)
        self._onward = np.column_stack([solution.x for solution in solved[:-1]])
        self._leak = solved[-1].x
        arcs = sparse.csr_array(leaving[:, self._anchors].toarray() + self._into @ self._onward)
        exits = chain.exits[self._anchors] + self._into @ self._leak
        self._outer = Blocks(Chain(without_loops(arcs), exits))

    def solve(self, b: Floats, transposed: bool = False) -> Solution:
        x = np.empty_like(b)
        if transposed:
            outer = self._outer.solve(b[self._anchors] + b[self._rest] @ self._onward, True)
            inner = self._inner.solve(b[self._rest] + self._into.T @ outer.x, True)
            x[self._rest] = inner.x
        else:
            inner = self._inner.solve(b[self._rest])
            outer = self._outer.solve(b[self._anchors] + self._into @ inner.x)
            x[self._rest] = inner.x + self._onward @ outer.x
        x[self._anchors] = outer.x
        # By the matrix-tree theorem the small chain's solution is a ratio of sums of products, each
        # with one weight per anchor.
        carried = np.expm1((2 * len(self._anchors) + 2) * self._error)
        return Solution(x, float(carried + 2 * (inner.error + outer.error)))

    def solve_wide(self, b: Floats) -> wide.Wide:
        x = np.empty(len(b), dtype=object)
        stay = self._inner.solve(b[self._rest]).x
        x[self._anchors] = outer = self._outer.solve_wide(b[self._anchors] + self._into @ stay)
        x[self._rest] = wide.substitute(stay, sparse.csr_array(self._onward), self._leak, outer)
        return x
