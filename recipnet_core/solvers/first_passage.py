"""First-passage quantities: mean times, variances, hit probabilities and sensitivities.

With W the weights, s their row sums and S = diag(s), each solves (S - W) x = b on the transient
states, or its transpose: the mean times have b = s (Eq. 2 of Zhang, Li and Sheng).
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from . import fixed_point
from .chain import (
    Floats,
    Mask,
    heaviest,
    matvec,
    per_arc,
    probabilities,
    rescaled,
    restrict,
    row_sums,
    with_data,
    without_loops,
)
from .noda import smallest_eigenvalue
from .reachability import fates
from .solver import OVERFLOW, Solver, solve_extended

FIXED_POINT_ABOVE = 1e5  # steps; beyond this, differences of float times are short of ten decimals
MAX_EXTENDED = 2000  # nodes


class FirstPassage:
    """The mean times to the traps, and what follows from the same factors.

    Methods raise `OverflowError` for a result that a float cannot hold.
    """

    def __init__(self, weights: sparse.csr_array, traps: Mask) -> None:
        self._weights, self.traps = weights, traps
        self.certain = self.possible = np.ones_like(traps)
        self._prepare()
        if not self._solver.surely_ends():
            self.certain, self.possible = fates(weights, traps)
            self._prepare()
        solution = self._solver.solve(self._strengths)
        self.times = self._spread(np.maximum(solution.x, 1))
        self.error = solution.error

    def _prepare(self) -> None:
        self._inside = self.certain & ~self.traps
        scaled, strengths = rescaled(self._weights)
        self._strengths = strengths[self._inside]
        chain = restrict(scaled, self._inside)
        del scaled, strengths  # before the reductions, which set the peak of memory
        self._solver = Solver(chain)

    def _spread(self, values: Floats) -> Floats:
        result = np.where(self.certain, 0.0, np.inf)
        result[self._inside] = values
        return result

    @cached_property
    def _martingale_increments(self) -> Floats:
        """For each arc i → j, T_j less the mean of T over the successors of i."""
        weights = self._weights
        clock = np.where(self.certain, self.times, 0)
        if clock.max() > FIXED_POINT_ABOVE:
            clock = np.zeros(len(clock), dtype=object)
            clock[self._inside] = self._solver.solve_fixed_point(self._strengths)
        # Measured from the likeliest successor, so that a forced step is exactly no surprise.
        rows, tops = heaviest(weights)
        base = np.zeros_like(clock)
        base[rows] = clock[weights.indices[tops]]
        gaps = clock[weights.indices] - per_arc(weights, base)
        gaps = fixed_point.to_floats(gaps) if gaps.dtype == object else gaps
        gaps -= per_arc(weights, row_sums(weights, probabilities(weights).data * gaps))
        return np.where(per_arc(weights, self._inside), gaps, 0)

    def variance(self) -> Floats:
        """By the law of total variance: each step adds its mean squared surprise."""
        scaled, _ = rescaled(self._weights)
        with np.errstate(over="ignore"):
            added = row_sums(
                scaled, scaled.data * self._martingale_increments * self._martingale_increments
            )
        return self._spread(self._solver.solve(added[self._inside]).x)

    def sensitivity(self) -> sparse.csr_array:
        """The derivative of the mean time by each weight: visits × surprise / out-strength."""
        weights, count = self._weights, len(self._strengths)
        visits = self._solver.solve(np.full(count, 1 / count), transposed=True).x
        # The solver saw each row times a power of 2. Exponents are added apart, against overflow.
        rows, tops = heaviest(weights)
        mantissas, powers = np.frexp(self._spread(visits))
        powers[rows] += np.frexp(rescaled(weights)[0].data[tops])[1]
        powers[rows] -= np.frexp(weights.data[tops])[1]
        with np.errstate(over="ignore"):
            data = np.ldexp(
                per_arc(weights, mantissas) * self._martingale_increments, per_arc(weights, powers)
            )
        if not np.isfinite(data).all():
            raise OverflowError(OVERFLOW)
        return with_data(weights, data).copy()

    def hit_probability(self) -> Floats:
        """Only the nodes where absorption is possible but not certain need a solve."""
        result, open_ = self.certain.astype(float), self.possible & ~self.certain
        if not open_.any():
            return result
        moves = without_loops(self._weights.copy())
        scaled, strengths = rescaled(moves)
        try:
            solver = Solver(restrict(scaled, open_))
            # Underflow is harmless only if walkers leave these nodes in a time a float can hold.
            solver.solve(strengths[open_] * 1e8)
            chance = solver.solve(matvec(scaled, result)[open_]).x
        except OverflowError:
            if np.count_nonzero(open_) > MAX_EXTENDED or np.finfo(np.longdouble).maxexp <= 1024:
                raise
            scaled, _ = rescaled(moves.astype(np.longdouble))
            chance = solve_extended(restrict(scaled, open_), (scaled @ result)[open_])
            if not np.isfinite(chance).all():
                raise
        result[open_] = np.minimum(chance, 1)
        return result

    def largest_eigenvalue(self) -> float:
        if not self.certain.all():
            return np.inf
        chain = restrict(rescaled(self._weights)[0], self._inside)
        return 1 / smallest_eigenvalue(chain, self._strengths)

    def distribution(self, steps: int, start: Floats) -> Floats:
        """The probability of absorption at each step, from the distribution `start`."""
        free = np.flatnonzero(~self.traps)
        moves = probabilities(self._weights)[free]
        absorbed, forward = moves @ self.traps.astype(float), moves[:, free].T.tocsr()
        walkers, result = start[free], np.empty(steps)
        for step in range(steps):
            result[step] = walkers @ absorbed
            walkers = forward @ walkers
        total = result.sum()
        return result / (total * (1 + 1e-15)) if total > 1 else result
