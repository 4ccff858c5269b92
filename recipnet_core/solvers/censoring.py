"""For well-mixed regions that the walker hardly ever leaves.

Their equations are too close to singular for Krylov iteration. But the walker soon comes to the
busiest node of such a region. Stopping it at these anchors leaves an easy system, and the walk from
anchor to anchor is a small chain that is solved without subtraction.
"""

import numpy as np
from scipy import sparse

from . import fixed_point
from .bicgstab import Krylov
from .chain import EPS, ROUNDINGS, Chain, Floats, Mask, Solution, restrict, times, without_loops
from .multifrontal import Blocks
from .multigrid import Multigrid

MAX_ANCHORS = 24
HORIZON = 1e9  # moves; the search for anchors stops every walker after about this many
PATIENCE = 600  # Krylov steps


class AnchorSearch:
    """Looks for nodes that every walker soon reaches unless it exits, one node at each `step`."""

    def __init__(self, chain: Chain) -> None:
        self._chain, self.anchors = chain, np.zeros(len(chain), dtype=bool)
        self._over, self._spent = False, 0

    def step(self, limit: float) -> "Anchored | None":
        """The route, if the anchors so far are enough. All calls share `limit` Krylov steps."""
        if self._over or self._spent > limit:
            return None
        rest, self._over = _without(self._chain, self.anchors), True
        mortal = Chain(rest.arcs, rest.exits + rest.pivots / HORIZON)
        grid = Multigrid(mortal, passes=2)
        krylov = Krylov(mortal, 0.0, 100, grid)
        moves = krylov.guess(mortal.pivots, False, mortal.pivots / 10)
        self._spent += krylov.spent
        if moves is None or not np.isfinite(moves).all():
            return None
        if moves.max() < HORIZON / 30:
            return Anchored(self._chain, self.anchors) if self.anchors.any() else None
        busiest = np.argmax(np.where(moves >= moves.max() / 2, grid.visits, -np.inf))
        self.anchors[np.flatnonzero(~self.anchors)[busiest]] = True
        self._over = bool(self.anchors.all())
        return None


def _without(chain: Chain, anchors: Mask) -> Chain:
    rest = restrict(chain.arcs, ~anchors)
    return Chain(rest.arcs, rest.exits + chain.exits[~anchors])


class Anchored:
    """Removes all nodes but the `anchors` as one block, by certified Krylov solves."""

    def __init__(self, chain: Chain, anchors: Mask) -> None:
        self._anchors, self._rest = np.flatnonzero(anchors), np.flatnonzero(~anchors)
        rest = _without(chain, anchors)
        self._inner = Krylov(rest, 1e-12, PATIENCE, Multigrid(rest, passes=3))
        leaving = chain.arcs[self._anchors]
        self._into = leaving[:, self._rest]
        ends = *chain.arcs[:, self._anchors][self._rest].toarray().T, chain.exits[self._rest]
        solved = [self._inner.solve(end) for end in ends]
        self._error = max(solution.error for solution in solved) + ROUNDINGS * EPS  # for sums
        self._onward = np.column_stack([solution.x for solution in solved[:-1]])
        self._leak = solved[-1].x
        *around, lost = (times(self._into, solution.x) for solution in solved)
        arcs = sparse.csr_array(leaving[:, self._anchors].toarray() + np.column_stack(around))
        exits = chain.exits[self._anchors] + lost
        self._outer = Blocks(Chain(without_loops(arcs), exits))

    def solve(self, b: Floats, transposed: bool = False) -> Solution:
        x = np.empty_like(b)
        if transposed:
            passed = [np.sum(b[self._rest] * column) for column in self._onward.T]
            outer = self._outer.solve(b[self._anchors] + passed, True)
            inner = self._inner.solve(b[self._rest] + self._into.T @ outer.x, True)
            x[self._rest] = inner.x
        else:
            inner = self._inner.solve(b[self._rest])
            outer = self._outer.solve(b[self._anchors] + times(self._into, inner.x))
            x[self._rest] = inner.x + self._onward @ outer.x
        x[self._anchors] = outer.x
        # By the matrix-tree theorem the small chain's solution is a ratio of sums of products, each
        # with one weight per anchor.
        carried = np.expm1((2 * len(self._anchors) + 2) * self._error)
        return Solution(x, float(carried + 2 * inner.error))

    def solve_wide(self, b: Floats) -> fixed_point.Wide:
        x = np.empty(len(b), dtype=object)
        stay = self._inner.solve(b[self._rest]).x
        x[self._anchors] = outer = self._outer.solve_wide(
            b[self._anchors] + times(self._into, stay)
        )
        x[self._rest] = fixed_point.substitute(
            stay, sparse.csr_array(self._onward), self._leak, outer
        )
        return x
