"""The stationary distribution, by detailed balance or from the visits between two returns."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .chain import (
    AbsorbingChain,
    Floats,
    Indices,
    probabilities,
    rescaled,
    restrict,
    row_maxima,
    sources,
)
from .solver import Solver

TOO_WIDE = (
    "the walk is not reversible, and joins two regions only through nodes whose share of time is "
    "too small for a float, so their shares cannot be compared: study each region on its own"
)


def stationary(weights: sparse.csr_array) -> Floats:
    """For a strongly connected network. Entries that a float cannot hold become 0."""
    size, steps = weights.shape[0], probabilities(weights)
    if size == 1:
        return np.ones(1)
    if factors := detailed_balance(weights):  # times the strengths, which may be beyond a float too
        heaviest, scale = np.frexp(row_maxima(weights))
        powers = np.maximum(factors[1] + scale - (factors[1] + scale).max(), -2000).astype(np.int32)
        return _normalised(np.ldexp(factors[0] * heaviest / row_maxima(steps), powers))
    # A busy node makes the system well behaved, and keeps the visits within a float.
    crowd = np.ones(size)
    for _ in range(20):
        crowd += crowd @ steps
    try:
        try:
            return _from_home(weights, int(np.argmax(crowd)))
        except OverflowError:
            moves = restrict(steps, np.ones(size, dtype=bool))
            mortal = Solver(AbsorbingChain(moves.arcs, np.full(size, 1e-280)))
            crowd = mortal.solve(np.ones(size), transposed=True).x
            return _from_home(weights, int(np.argmax(crowd)))
    except OverflowError:
        raise OverflowError(TOO_WIDE) from None


def _from_home(weights: sparse.csr_array, home: int) -> Floats:
    """The shares of the visits between two to `home`."""
    scaled, strengths = rescaled(weights)
    away, visits = np.arange(len(strengths)) != home, np.ones(len(strengths))
    leaving = scaled[[home]].toarray()[0, away]
    visits[away] = Solver(restrict(scaled, away)).solve(leaving, transposed=True).x
    visits = visits / visits.max() * strengths
    # What underflows stays negligible only if the walker soon leaves the nodes behind it.
    faint = visits < 1e-280
    if faint.any() and Solver(restrict(scaled, faint)).solve(strengths[faint]).x.max() > 1e30:
        raise OverflowError(TOO_WIDE)
    return _normalised(visits)


def _normalised(shares: Floats) -> Floats:
    shares = shares / shares.sum()
    return np.where(shares < np.finfo(float).tiny, 0, shares)


def detailed_balance(arcs: sparse.csr_array) -> tuple[Floats, Indices] | None:
    """The c with c_i w_ij = c_j w_ji, as mantissas and powers of 2; None unless reversible."""
    forth, back = arcs.sorted_indices(), arcs.T.tocsr()
    if not (
        np.array_equal(forth.indptr, back.indptr) and np.array_equal(forth.indices, back.indices)
    ):
        return None
    (top, high), (bottom, low) = np.frexp(forth.data), np.frexp(back.data)
    i, j, ratio, rise = sources(forth), forth.indices, top / bottom, high - low
    _, part = csgraph.connected_components(forth, connection="strong")
    roots = np.unique(part, return_index=True)[1]
    _, above, _ = csgraph.dijkstra(
        forth.sign(), indices=roots, return_predecessors=True, min_only=True
    )
    above[roots] = roots
    tree = np.flatnonzero(above[j] == i)
    mantissas, powers = np.ones(len(above)), np.zeros(len(above), dtype=np.int64)
    mantissas[j[tree]], powers[j[tree]] = ratio[tree], rise[tree]
    while (above != above[above]).any():  # each pass doubles the length of the products
        mantissas, carry = np.frexp(mantissas * mantissas[above])
        powers, above = powers + powers[above] + carry, above[above]
    gap = np.clip(powers[i] + rise - powers[j], -9, 9).astype(np.int32)
    missed = np.ldexp(mantissas[i] * ratio / mantissas[j], gap) - 1
    return (mantissas, powers) if (abs(missed) <= 1e-12).all() else None
