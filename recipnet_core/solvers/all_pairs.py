"""Mean first-passage times between all pairs, by recursive GTH state reduction, in O(n³).

The chain censored on one half of the states has the same times among them. From those, back
substitution gives the times from the other half. Then the halves change roles.
"""

import numpy as np
from scipy import sparse
from scipy.linalg import blas

from .chain import Floats, rescaled
from .multifrontal import gth_factor, triangular


def all_pairs(weights: sparse.csr_array) -> Floats:
    """[start, trap], for a strongly connected network."""
    scaled, strengths = rescaled(weights)
    times = np.zeros(weights.shape, order="F")
    with np.errstate(all="ignore"):
        _fill(times, scaled.toarray(order="F"), strengths)
    if not np.isfinite(times).all():
        raise OverflowError(
            "the time between some two nodes is too large for a float (above 1.8e308)"
        )
    return times


def _fill(times: Floats, arcs: Floats, clock: Floats) -> None:
    """The diagonal of `arcs` is never read: a self-loop is in neither side of an equation."""
    if len(clock) <= 2:
        if len(clock) == 2:
            times[0, 1], times[1, 0] = clock[0] / arcs[0, 1], clock[1] / arcs[1, 0]
        return
    halves = slice(len(clock) // 2), slice(len(clock) // 2, None)
    for eliminated, kept in halves, halves[::-1]:
        lu, into = -arcs[eliminated, eliminated], np.asfortranarray(arcs[kept, eliminated])
        gth_factor(lu, arcs[eliminated, kept].sum(axis=1))
        onward, stay = (
            triangular(lu, triangular(lu, b, lower=True), lower=False)
            for b in (arcs[eliminated, kept], clock[eliminated])
        )
        smaller = blas.dgemm(1.0, into, onward, 1.0, arcs[kept, kept])
        _fill(times[kept, kept], smaller, blas.dgemv(1.0, into, stay, 1.0, clock[kept]))
        np.add(
            blas.dgemm(1.0, onward, times[kept, kept]), stay[:, None], out=times[eliminated, kept]
        )
