"""Noda's iteration for the smallest λ with (D - A) x = λ·mass·x: the slowest rate of absorption.

For any positive x, the ratios of the two sides bracket λ within an irreducible block
(Collatz-Wielandt). Inverse iteration narrows the bracket. When that is slow, the chain is rescaled
by x and shifted by the lower end, which leaves a chain again and so needs no cancellation.

Noda, Numer. Math. 17, 382 (1971), in the form of Alfa, Xue and Ye, Math. Comp. 71, 217 (2002).
"""

import warnings

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .chain import AbsorbingChain, Floats, Indices, per_arc, row_sums, with_data
from .refinement import superlu
from .solver import Solver
from .stationary import detailed_balance
from .symbolic import cuthill_mckee

GOAL = 1e-10
SHIFTS = 60
PATIENCE = 8  # shifts, before bisection is considered


def irreducible_blocks(chain: AbsorbingChain) -> tuple[AbsorbingChain, Indices]:
    """The chain with the arcs between its strongly connected parts absorbing; and each node's part.

    The eigenvalues stay the same, but no longer hide in the Jordan blocks of a one-way path.
    """
    arcs = chain.arcs
    _, part = csgraph.connected_components(arcs, connection="strong")
    inside = per_arc(arcs, part) == part[arcs.indices]
    within = with_data(arcs, arcs.data * inside).copy()
    within.eliminate_zeros()
    return AbsorbingChain(within, chain.absorption + row_sums(arcs, arcs.data * ~inside)), part


def smallest_eigenvalue(chain: AbsorbingChain, mass: Floats) -> float:
    """λ, for a chain on which every walk ends."""
    chain, part = irreducible_blocks(chain)
    original, shift = chain, 0.0

    def largest(values: Floats) -> Floats:
        tops = np.zeros(part.max() + 1)
        np.maximum.at(tops, part, values)
        return tops

    for shifts in range(SHIFTS):
        solver, x, gaps = Solver(chain), np.ones(len(chain)), [np.inf] * 2
        while len(gaps) < 40 and x.min() > 1e-150:
            y = solver.solve(mass * x).x
            rates, x = x / y, y / largest(y)[part]
            low, high = rates.min(), largest(rates).min()
            if high - low <= GOAL * (shift + low):
                return float(shift + (low + high) / 2)
            if high - low > gaps[-2] / 4:
                break
            gaps.append(high - low)
        step, arcs = max(0, low - 1e-3 * (high - low)), chain.arcs
        rescaled = with_data(arcs, arcs.data * (x[arcs.indices] / per_arc(arcs, x)))
        chain, shift = AbsorbingChain(rescaled, mass * (rates - step)), shift + step
        low, high = low - step, high - step
        if shifts == 1 and shift > 1e-5 and detailed_balance(original.arcs):
            chain, shift = _level(original, mass)
        if shifts == PATIENCE and (found := _bisect(chain, mass, shift, low, high)):
            return found
    warnings.warn(
        f"the largest eigenvalue is only known to lie between {1 / (shift + high):.9g} and "
        f"{1 / (shift + low):.9g}, as its eigenvector spans too many orders of magnitude",
        stacklevel=2,
    )
    return float(shift + (low + high) / 2)


def _level(chain: AbsorbingChain, mass: Floats) -> tuple[AbsorbingChain, float]:
    """A reversible chain without its drift, and the shift that keeps its absorption positive.

    It has the same eigenvalues, but for a rounding that is small only beside a λ of some size.
    """
    roots = with_data(chain.arcs, np.sqrt(chain.arcs.data / per_arc(chain.arcs, mass)))
    arcs = sparse.csr_array(roots * roots.T)
    absorption = chain.pivots / mass - row_sums(arcs)
    shift = absorption.min() - 1e-6
    return AbsorbingChain(
        with_data(arcs, arcs.data * per_arc(arcs, mass)), mass * (absorption - shift)
    ), shift


def _bisect(
    chain: AbsorbingChain, mass: Floats, shift: float, low: float, high: float
) -> float | None:
    """For a long drift, along which x falls by thousands of orders and shifts gain little.

    The pivots of LU are all positive just if the shift is below λ. None unless the band is narrow,
    and λ large enough for the subtractions.
    """
    inverse_perm, column_counts = cuthill_mckee(chain.arcs)
    if np.square(column_counts, dtype=float).sum() > 2e9 or shift + low < 1e-7:
        return None
    matrix = chain.matrix()
    while high - low > GOAL * (shift + low):
        middle = (low + high) / 2
        lu = superlu(matrix - sparse.diags_array(middle * mass), inverse_perm)
        below = lu is not None and (lu.perm_r == lu.perm_c).all() and (lu.U.diagonal() > 0).all()
        low, high = (middle, high) if below else (low, middle)
    return float(shift + (low + high) / 2)
