"""Krylov iteration and sparse LU, whose results count only with a proof of their error.

(D - A)⁻¹ has no negative entry. So if the residual, with all the rounding in computing it, is at
most `slack`, then any z with (D - A) z ≥ slack bounds the error in every entry. A multiple of the
solution itself is often such a z. Otherwise z costs one more solve.
"""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import linalg

from . import wide
from .chain import EPS, Chain, Floats, Solution, heaviest, per_arc, row_sums, with_data
from .dissection import depth


class Certified:
    """Refinement and proof around a rough solver, aiming at the relative error `goal`."""

    def __init__(self, chain: Chain, goal: float) -> None:
        self.chain, self.goal = chain, goal

    def guess(self, b: Floats, transposed: bool, tolerance: float) -> Floats:
        """An approximate solution that nobody vouches for."""
        raise NotImplementedError

    def solve(self, b: Floats, transposed: bool = False) -> Solution:
        x, _, slack = self._refine(b, transposed, self.goal)
        error = _largest_ratio(slack, b) if x.any() or not b.any() else np.inf
        if error > self.goal and x.any() and (x >= 0).all():
            z, _, missed = self._refine(slack, transposed, 0.5)
            if (missed <= slack / 2).all() and (z >= 0).all():
                share = _largest_ratio(2 * z, x)
                error = min(error, share / (1 - share) if share < 1 else np.inf)
        return Solution(x, error + 2 * EPS if (x >= 0).all() else np.inf)

    def solve_wide(self, b: Floats) -> wide.Wide:
        x, low, _ = self._refine(b, False, 0.0)
        return wide.widen(x) + wide.widen(low)

    def _refine(self, b: Floats, transposed: bool, share: float) -> tuple[Floats, Floats, Floats]:
        """Improve x + low until each residual is within `share` of b, or lost in rounding."""
        x, low = np.zeros_like(b), np.zeros_like(b)
        residual, noise, last, stalls = b, np.zeros_like(b), np.inf, 0
        for _ in range(60):
            allowed = np.maximum(share * b - noise, noise)
            worst = np.abs(residual[~(np.abs(residual) <= allowed)]).max(initial=0)
            stalls += not worst < last / 4
            if worst == 0 or stalls == 2 or not np.isfinite(worst):
                break
            last = worst
            # Leave out what is settled, or rounding in large entries would drown the small ones.
            unsettled = np.where(np.abs(residual) > allowed / 4, residual, 0)
            scale = np.abs(unsettled).max()
            step = scale * self.guess(unsettled / scale, transposed, max(1e-13, share / 1e4))
            if not np.isfinite(step).all():
                break
            low = low + step
            total = x + low
            x, low = total, (x - (total - (total - x))) + (low - (total - x))  # Knuth's two-sum
            residual, noise = self._residual(b, x, low, transposed)
        return x, low, np.abs(residual) + noise

    def _residual(
        self, b: Floats, x: Floats, low: Floats, transposed: bool
    ) -> tuple[Floats, Floats]:
        """The residual of x + low, and a bound on the rounding in it."""
        arcs, exits, pivots = self.chain.arcs, self.chain.exits, self.chain.pivots
        terms = np.diff(arcs.indptr) + 70.0  # 70 covers the rounding in `exits`, summed pairwise
        if transposed:
            terms += np.bincount(arcs.indices, minlength=len(b))
            size = b + pivots * np.abs(x) + arcs.T @ np.abs(x)
            return b - pivots * x + arcs.T @ x, EPS / 2 * terms * size
        # Differences between neighbours are far smaller than x, and so is their rounding.
        flow = x.take(arcs.indices)
        flow -= per_arc(arcs, x)
        flow *= arcs.data
        residual = b - exits * x + row_sums(arcs, flow)
        size = b + exits * np.abs(x) + row_sums(arcs, np.abs(flow, out=flow))
        if low.any():
            residual += arcs @ low - pivots * low
            size += arcs @ np.abs(low) + pivots * np.abs(low)
        return residual, EPS / 2 * terms * size + 1e-26 * pivots * np.abs(x)

    def __getstate__(self) -> dict[str, Any]:
        """Leave out SuperLU's factors, which cannot be pickled. They are rebuilt on use."""
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}


class SparseLU(Certified):
    """SuperLU, for networks that are flat like a lattice."""

    @cached_property
    def _lu(self) -> Any:
        return _factor(self.chain.matrix(), "MMD_AT_PLUS_A")

    def guess(self, b: Floats, transposed: bool, tolerance: float) -> Floats:
        if self._lu is None:
            return np.full_like(b, np.nan)
        return self._lu.solve(b, "N" if transposed else "T")


class Krylov(Certified):
    """BiCGSTAB, for well-mixed networks.

    When `patient`, it iterates for longer and first solves exactly along each node's heaviest arc,
    which deals with long cycles and with pairs that pass the walker back and forth.
    """

    def __init__(self, chain: Chain, goal: float, patient: bool = False) -> None:
        super().__init__(chain, goal)
        self.patient = patient
        self.limit = 2000 if patient else min(2000, 100 + 10 * depth(chain.arcs))

    @cached_property
    def _steps(self) -> sparse.csr_array:
        arcs = self.chain.arcs
        return with_data(arcs, arcs.data / per_arc(arcs, self.chain.pivots))

    @cached_property
    def _skeleton(self) -> Any:
        steps = self._steps
        rows, tops = heaviest(steps)
        heavy = sparse.csr_array((steps.data[tops], (rows, steps.indices[tops])), shape=steps.shape)
        return _factor((1 + 1e-12) * sparse.eye_array(len(self.chain)) - heavy, "COLAMD")

    def guess(self, b: Floats, transposed: bool, tolerance: float) -> Floats:
        steps, pivots = self._steps.T if transposed else self._steps, self.chain.pivots
        operator = linalg.LinearOperator(steps.shape, lambda x: x - steps @ x, dtype=float)
        helper = None
        if self.patient:
            way = "N" if transposed else "T"
            helper = linalg.LinearOperator(
                steps.shape, lambda x: self._skeleton.solve(x, way), dtype=float
            )
        b = b if transposed else b / pivots
        scale = np.abs(b).max()
        b = b / scale
        # BiCGSTAB breaks down if its first residual is sparse, or uniform on a balanced network.
        # A rough start, which is zero wherever the solution must be, avoids both.
        start = b * np.random.default_rng(0).uniform(0.5, 1.5, len(b))
        for _ in range(0 if b.all() else 8):
            start = b + steps @ start
        x, unfinished = linalg.bicgstab(
            operator, b, start, rtol=tolerance, maxiter=self.limit, M=helper
        )
        if unfinished and not self.patient and not np.abs(b - operator @ x).max() < 1e-4:
            return np.full_like(b, np.nan)  # another route will be quicker than more of this
        return scale * (x / pivots if transposed else x)


def _factor(matrix: sparse.csr_array, ordering: str) -> Any:
    """The LU factors of the transpose, which needs no copy; None if it looks singular."""
    try:
        options = {"SymmetricMode": True}
        return linalg.splu(matrix.tocsr().T, ordering, diag_pivot_thresh=0, options=options)
    except (RuntimeError, MemoryError):
        return None


def _largest_ratio(top: Floats, bottom: Floats) -> float:
    ratio = float(np.max(np.where(top == 0, 0, top / bottom), initial=0))
    return np.inf if np.isnan(ratio) else ratio
