"""The order in which routes are tried: by price, so that none wastes much more than the next costs.

An elimination is priced from a count of its fill. An iteration is offered again and again at three
times the price, and stops when it has spent that. So nothing is ruled out but by the memory limit.
Prices are seconds on a nominal machine, never read from a clock, so every run takes the same route.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.sparse import csgraph

from .bicgstab import BiCGSTAB
from .censoring import HORIZON, MAX_WATCHED, MetastableSearch
from .chain import AbsorbingChain, Indices, Route
from .multifrontal import Multifrontal, SchurComplement
from .multigrid import Multigrid
from .reachability import depth
from .refinement import SparseLU
from .symbolic import SymbolicFactorization, cuthill_mckee

TOLERANCE = 1e-8
GOAL = TOLERANCE / 4
MEMORY_LIMIT = 6e9  # bytes, for the factors of what the rounds leave
WORK_LIMIT = 20.0  # the highest price of an iteration, for every 100,000 nodes
DENSE = 600  # nodes; up to here one dense block is as quick as anything

# Prices in steps of plain Krylov iteration
COUNT = 80  # ordering and counting a flat network; a tangled one takes up to eight times as long
MULTIGRID = 150  # iterating with a multigrid, if all goes well
HARD = 1500  # from here on, peeling and the search for anchors are worth a try
SURE = 2  # an elimination is preferred up to this factor, since it will not stall
DEEP = 200  # steps from the exits; no iteration is quick so far out, and plain iteration far sooner


class Routes:
    """Routes for a chain, cheapest first."""

    def __init__(self, chain: AbsorbingChain, depth: float) -> None:
        self._chain, self._depth = chain, depth
        self._offers: list[tuple[float, Callable[[], Route | None]]] = []
        self._grid: Multigrid | None = None
        self._symbolic: SymbolicFactorization | None = None
        self._search = MetastableSearch(chain)
        self._memory = 0.0

    def __iter__(self) -> Iterator[Route]:
        hard, peel = False, None
        self._open()
        while self._offers:
            self._offers.sort(key=lambda offer: offer[0])
            if self._offers[0][0] > HARD * self._step and not hard:
                hard, peel = True, self._peel()
            elif route := self._offers.pop(0)[1]():
                yield SchurComplement(*peel, route) if peel else route

    def _peel(self) -> tuple[Multifrontal, Indices] | None:
        """Tails may be the trouble, around a core that iteration would solve. Remove them."""
        symbolic = self._symbolic or SymbolicFactorization(self._chain.arcs)
        columns = symbolic.cheap_subtrees()
        if (
            columns.all()
            or not columns.any()
            or 16 * symbolic.column_counts[columns].sum() > MEMORY_LIMIT
        ):
            return None
        multifrontal = Multifrontal(self._chain, symbolic.supernodes(columns))
        kept = np.flatnonzero(~columns[symbolic.inverse_perm])
        self._chain = multifrontal.rest(self._chain, kept)
        self._depth = depth(self._chain, DEEP)
        self._grid, self._search = None, MetastableSearch(self._chain)
        self._open()
        return multifrontal, kept

    def _open(self) -> None:
        """Make the offers that need no evidence."""
        chain, size = self._chain, len(self._chain)
        self._step = step = 3e-9 * chain.arcs.nnz + 1e-8 * size + 4e-5
        self._offers = []
        if 24 * size**2 <= MEMORY_LIMIT:
            price = 0 if size <= DENSE else self._blocks_price(size**2, size**3 / 3)
            self._offers.append((price, partial(Multifrontal, chain)))
        if self._depth < DEEP / 3:
            self._offers.append((step, partial(BiCGSTAB, chain, GOAL, 4 / 3 * MULTIGRID)))
        self._offers.append((COUNT * step, self._look if self._depth < DEEP else self._band))
        highest = max(WORK_LIMIT * max(1, size / 1e5), HARD * step)
        for effort in 1, 4, 16, 64:
            if (price := effort * MULTIGRID * step) <= highest:
                self._offers.append((price, partial(self._multigrid, effort)))
        search = partial(self._search.step, highest / step / 8)
        for watched in range(MAX_WATCHED + 1):
            self._offers.append(((HARD + 3 * MULTIGRID * watched) * step, search))

    def _look(self) -> None:
        """Price the count. If merged nodes have ever more neighbours, eliminated ones will too."""
        _, part = csgraph.connected_components(self._chain.arcs, directed=False)
        if np.bincount(part).max() < DENSE:  # the traps have cut it into crumbs
            return self._band()
        self._grid = Multigrid(self._chain, passes=1)
        self._offers.append((COUNT * self._step * min(8, self._grid.degree / 6), self._count))

    def _band(self) -> None:
        """Price LU in a band, which spares a long thin network the count."""
        arcs = self._chain.arcs
        if max(np.diff(arcs.indptr).max(), np.bincount(arcs.indices).max()) < 1000:  # else slow
            self._offer_lu(*cuthill_mckee(arcs))
        self._offers.append((COUNT * self._step, self._count))

    def _offer_lu(self, inverse_perm: Indices, column_counts: Indices) -> tuple[float, float]:
        entries, products = (
            2.0 * column_counts.sum() + len(inverse_perm),
            np.square(column_counts, dtype=float).sum(),
        )
        if 16 * entries <= MEMORY_LIMIT:
            price = 2e-8 * entries + 3e-10 * products
            self._offers.append((price / SURE, partial(SparseLU, self._chain, GOAL, inverse_perm)))
        return entries, products

    def _count(self) -> None:
        """Price the eliminations that fit into memory."""
        chain, symbolic = self._chain, SymbolicFactorization(self._chain.arcs)
        self._symbolic = symbolic
        entries, products = self._offer_lu(symbolic.inverse_perm, symbolic.column_counts)
        self._memory = 8 * (
            1.3 * entries + 2 * symbolic.column_counts.max() ** 2
        )  # with working copies
        if self._memory <= MEMORY_LIMIT:
            price = self._blocks_price(entries, products)
            self._offers.append((price / SURE, lambda: Multifrontal(chain, symbolic.supernodes())))

    def _blocks_price(self, entries: float, products: float) -> float:
        return 2e-5 * len(self._chain) + 3e-8 * entries + 6e-11 * products

    def _multigrid(self, effort: int) -> Route:
        if effort > 1 or not self._grid:
            visits = self._grid.visits if self._grid else None
            self._grid = Multigrid(self._chain, min(effort, 16), visits)
        cycle = 1 + 2 * self._grid.arcs / (1 + self._chain.arcs.nnz)
        return BiCGSTAB(self._chain, GOAL, max(120, 3 * MULTIGRID * effort / cycle), self._grid)

    def obstacle(self) -> str:
        """Why no route has done better, once all have been tried."""
        if self._memory <= MEMORY_LIMIT:
            return "rounding adds up along paths of millions of nodes"
        moves, regions = self._grid.visits.mean() if self._grid else 0, self._search.watched.sum()
        cause, cure = "iteration did not converge within its limit of work", "Study"
        if regions > MAX_WATCHED:
            cause = (
                f"it is too stiff for iteration, as more than {MAX_WATCHED} separate regions each "
                f"hold the walker for {HORIZON / 30:.0e} steps or more"
            )
        elif not moves < 1e13:
            cause = "it is too stiff for iteration, as a walk takes more than about 1e13 steps"
        if "stiff" in cause:
            cure = "Narrow the range of the weights, or study"
        return (
            f"eliminating the {len(self._chain):,} nodes of the network's core would take "
            f"{self._memory / 1e9:.3g} GB, past the memory limit of {MEMORY_LIMIT / 1e9:g} GB, "
            f"and {cause}. {cure} a smaller part"
        )
