"""The order in which routes are tried on what state reduction leaves. Read `Cascade.__iter__`.

Nothing is timed, so every run takes the same route. The constants were read off the benchmark's
networks, on which the routes were timed one by one.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from .bicgstab import BiCGSTAB
from .censoring import HORIZON, MAX_WATCHED, CensoredChain, metastable_states
from .chain import AbsorbingChain, Indices, Route
from .multifrontal import Multifrontal, SchurComplement
from .multigrid import Multigrid
from .reachability import depth
from .refinement import SparseLU
from .symbolic import SymbolicFactorization, cuthill_mckee

TOLERANCE = 1e-8
GOAL = TOLERANCE / 4  # leaves room for the rounding of the state reductions
MEMORY_LIMIT = 6e9  # bytes, for the factors

DENSE = 600  # states; up to here one dense front is as quick as anything
STEPS = 200  # of a short run. BiCGSTAB took up to 160 where it beat the multigrid
SHALLOW = STEPS // 3  # arcs from absorption. BiCGSTAB needs at least three steps for each
DEEP = 200  # the same. Networks so deep were all flat or thin
FLAT = 9  # neighbours of a coarse state: 2 on trees, 5 or 6 in the plane, 11 and up beyond
MODEST = 5000  # multiplications per arc, at which sparse LU takes as long as a short multigrid run
NARROW = 300  # the same, up to which LU in a band is done before a better order would be found


class Cascade:
    """Routes for a chain, likeliest first. `depth` is the greatest distance from absorption."""

    def __init__(self, chain: AbsorbingChain, depth: float, may_peel: bool = True) -> None:
        self._chain, self._depth, self._may_peel = chain, depth, may_peel
        self._regions, self._lu_tried = 0, False
        self._core: Cascade | None = None  # after peeling

    def __iter__(self) -> Iterator[Route]:
        chain = self._chain
        if len(chain) <= DENSE:
            yield Multifrontal(chain)
        if self._depth < SHALLOW:
            yield BiCGSTAB(chain, GOAL, STEPS)
        if self._depth >= DEEP:
            yield from self._band()
        if self._depth >= DEEP or self._grid.degree <= FLAT:  # else even counting the fill is slow
            yield from self._eliminations(MODEST)
        yield self._multigrid(effort=1)
        yield from self._eliminations(16 * MODEST)  # four times the effort, at four times the speed
        if peeled := self._may_peel and self._peel():  # perhaps stiff tails on a large core
            yield from (SchurComplement(*peeled, route) for route in self._core or ())
        else:
            yield self._multigrid(effort=4)
            yield from self._eliminations(64 * MODEST)
            yield from self._censored()  # perhaps a few metastable regions
            yield self._multigrid(effort=16)
        yield from self._eliminations(np.inf)

    @cached_property
    def _grid(self) -> Multigrid:
        return Multigrid(self._chain, passes=1)

    @cached_property
    def _symbolic(self) -> SymbolicFactorization:
        return SymbolicFactorization(self._chain.arcs)

    def _multigrid(self, effort: int) -> Route:
        if effort > 1:
            self._grid = Multigrid(self._chain, effort, self._grid.visits)
        return BiCGSTAB(self._chain, GOAL, effort * STEPS, self._grid)

    def _band(self) -> Iterator[Route]:
        arcs = self._chain.arcs
        if max(np.diff(arcs.indptr).max(), np.bincount(arcs.indices).max()) < NARROW:  # no hub
            yield from self._lu(*cuthill_mckee(arcs), NARROW)

    def _lu(self, inverse_perm: Indices, counts: Indices, most: float) -> Iterator[Route]:
        fits = 32.0 * counts.sum() <= MEMORY_LIMIT  # L and U, with their indices
        if fits and self._work(counts) <= most and not self._lu_tried:
            self._lu_tried = True  # it fails where the chain is stiff, whatever the order
            yield SparseLU(self._chain, GOAL, inverse_perm)

    def _eliminations(self, most: float) -> Iterator[Route]:
        """Those that fit into memory, and take at most so many multiplications per arc."""
        symbolic = self._symbolic
        yield from self._lu(symbolic.inverse_perm, symbolic.column_counts, MODEST)
        if self._memory() <= MEMORY_LIMIT and self._work(symbolic.column_counts) <= most:
            yield Multifrontal(self._chain, symbolic.supernodes())

    def _work(self, counts: Indices) -> float:
        return np.square(counts, dtype=float).sum() / max(1, self._chain.arcs.nnz)

    def _memory(self) -> float:
        """L and U, with three tenths more in relaxed supernodes, and the largest front twice."""
        counts = self._symbolic.column_counts
        return 8 * (1.3 * (2.0 * counts.sum() + len(counts)) + 2.0 * float(counts.max()) ** 2)

    def _peel(self) -> tuple[Multifrontal, Indices] | None:
        """Eliminates the cheap subtrees, and begins again on their Schur complement."""
        symbolic = self._symbolic
        cheap = symbolic.cheap_subtrees()
        if (
            cheap.all()
            or not cheap.any()
            or 16 * symbolic.column_counts[cheap].sum() > MEMORY_LIMIT
        ):
            return None
        factors = Multifrontal(self._chain, symbolic.supernodes(cheap))
        kept = np.flatnonzero(~cheap[symbolic.inverse_perm])
        core = factors.complement(self._chain, kept)
        self._core = Cascade(core, depth(core, DEEP), may_peel=False)
        return factors, kept

    def _censored(self) -> Iterator[Route]:
        watched, enough = metastable_states(self._chain)
        self._regions = int(watched.sum())
        if enough and watched.any():
            yield CensoredChain(self._chain, watched)

    def obstacle(self) -> str:
        """Why no route has done better, once all have been tried."""
        core = self._core or self
        if "_symbolic" not in vars(core) or core._memory() <= MEMORY_LIMIT:
            return "rounding adds up along paths of millions of nodes"
        cause, cure = (
            "it is too stiff for iteration, as",
            "Narrow the range of the weights, or study",
        )
        if core._regions > MAX_WATCHED:
            cause += (
                f" more than {MAX_WATCHED} separate regions each hold the walker for "
                f"{HORIZON / 30:.0e} steps or more"
            )
        elif not core._grid.visits.mean() < 1e13:
            cause += " a walk takes more than about 1e13 steps"
        else:
            cause, cure = "iteration did not converge within its limit of work", "Study"
        return (
            f"eliminating the {len(core._chain):,} nodes of the network's core would take "
            f"{core._memory() / 1e9:.3g} GB, past the memory limit of {MEMORY_LIMIT / 1e9:g} GB, "
            f"and {cause}. {cure} a smaller part"
        )
