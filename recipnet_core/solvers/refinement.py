"""Refinement of a rough solver, whose result counts only with a proof of its error.

(D - A)⁻¹ has no negative entry. So if the residual, with all the rounding in computing it, is at
most `slack`, then any z with (D - A) z ≥ slack bounds the error in every entry. A multiple of the
solution itself is often such a z. Otherwise z costs one more solve.
"""

from typing import NamedTuple

import numpy as np

from . import fixed_point
from .chain import EPS, ROUNDINGS, Chain, Floats, Mask, Solution, per_arc, row_sums, times
from .reachability import reaching


class Refined(NamedTuple):
    """A solution in two floats, x + low, and a bound on the size of its residual."""

    x: Floats
    low: Floats
    slack: Floats


class Certified:
    """Refinement and proof around `guess`, aiming at the relative error `goal`."""

    def __init__(self, chain: Chain, goal: float) -> None:
        self.chain, self.goal = chain, goal
        self.proven = False

    def guess(self, b: Floats, transposed: bool, allowed: Floats) -> Floats | None:
        """A solution that nobody vouches for, meant to leave the residual `allowed`; or None."""
        raise NotImplementedError

    def solve(self, b: Floats, transposed: bool = False) -> Solution:
        x, _, slack = self.refine(b, transposed, self.goal)
        error = _largest_ratio(slack, b)
        if error > self.goal and x.any():
            slack = slack + self.goal / 8 * b  # spares z the digits that would not matter
            z, _, missed = self.refine(slack, transposed, 0.5)
            if (missed <= slack / 2).all():
                share = _largest_ratio(2 * z, np.abs(x))
                error = min(error, share / (1 - share) if share < 1 else np.inf)
        self.proven |= error <= self.goal
        return Solution(x, error)

    def solve_wide(self, b: Floats) -> fixed_point.Wide:
        x, low, _ = self.refine(b, False, 0.0)
        return fixed_point.widen(x) + fixed_point.widen(low)

    def refine(self, b: Floats, transposed: bool, share: float) -> Refined:
        """Improve x + low until each residual is within `share` of b, or lost in rounding."""
        x, low = np.zeros_like(b), np.zeros_like(b)
        residual, noise, last, stalls = b, np.zeros_like(b), np.inf, 0.0
        nonzero = self._nonzero(b, transposed)
        for _ in range(60):
            allowed = np.maximum(share * b - noise, noise)
            left = np.abs(residual)
            worst = left[~(left <= allowed)].max(initial=0)
            stalls = max(0, stalls + (-0.5 if worst < last / 4 else 1))
            if worst == 0 or stalls >= 2 or not np.isfinite(worst):
                break
            last = worst
            # Leave out what is settled, or rounding in large entries would drown the small ones.
            unsettled = np.where((left > allowed / 4) & (left <= worst), residual, 0)
            step = self.guess(unsettled / worst, transposed, allowed / (4 * worst))
            if step is None or not np.isfinite(step).all():
                break
            low = low + worst * step * nonzero
            total = x + low
            x, low = total, (x - (total - (total - x))) + (low - (total - x))  # Knuth's two-sum
            residual, noise = self.residual(b, x, low, transposed)
        return Refined(x, low, np.abs(residual) + noise)

    def _nonzero(self, b: Floats, transposed: bool) -> Mask | bool:
        """Where the solution is not 0. Elsewhere any other value would have no correct digit."""
        arcs = self.chain.arcs
        return bool(b.all()) or reaching(arcs.T if transposed else arcs, b != 0)

    def residual(
        self, b: Floats, x: Floats, low: Floats, transposed: bool
    ) -> tuple[Floats, Floats]:
        """The residual of x + low, and a bound on the rounding in it and in the `exits`."""
        arcs, exits, pivots = self.chain.arcs, self.chain.exits, self.chain.pivots
        if transposed:
            arcs = arcs.T.tocsr()
        terms = np.minimum(np.diff(arcs.indptr), ROUNDINGS) + 6.0  # two to spare, for dropping low
        if transposed:
            residual = b - pivots * x + times(arcs, x)
            size = terms * (b + arcs @ np.abs(x)) + (ROUNDINGS + 6) * pivots * np.abs(x)
            return residual, EPS / 2 * size
        # Differences between neighbours are far smaller than x, and so is their rounding.
        flow = x.take(arcs.indices)
        flow -= per_arc(arcs, x)
        flow *= arcs.data
        residual = b - exits * x + row_sums(arcs, flow)
        size = terms * (b + row_sums(arcs, np.abs(flow, out=flow)))
        size += (ROUNDINGS + 6) * exits * np.abs(x)
        if low.any():
            residual += times(arcs, low) - pivots * low
            size += (ROUNDINGS + 6) * (arcs @ np.abs(low) + pivots * np.abs(low))
        # The last term is no part of the proof. It ends refinement near the end of two floats.
        return residual, EPS / 2 * size + 1e-26 * pivots * np.abs(x)


def _largest_ratio(top: Floats, bottom: Floats) -> float:
    ratio = float(np.max(top[top != 0] / bottom[top != 0], initial=0))
    return np.inf if np.isnan(ratio) else ratio
