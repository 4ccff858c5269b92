"""All the eigenvalues of D - A, by balancing and shift-and-invert, the tiny ones included.

LAPACK's errors are relative to the largest eigenvalue. So the small ones are taken from the inverse
of D - A + σ, for a ladder of shifts σ. A shift only adds absorption, so GTH finds each inverse
without subtraction.

A drift makes the matrix far from normal, and its eigenvalues sensitive. A diagonal similarity takes
all of that away if the chain is reversible. Otherwise the one of least Frobenius norm (Osborne, J.
ACM 7, 338 (1960)) takes away what it can, and a second run with other roundings shows what is left.
"""

import warnings
from collections.abc import Callable

import numpy as np
from scipy import linalg

from .chain import EPS, AbsorbingChain, Floats, Indices, sources
from .multifrontal import gth_factor, triangular
from .noda import irreducible_blocks
from .stationary import detailed_balance

WINDOW = 1e4  # an eigenvalue within this factor of a shift loses no more than four digits
AGREEMENT = 2e-7  # between two runs, so that an error of 1e-6 does not pass


def eigenvalues(chain: AbsorbingChain) -> np.ndarray:
    """Sorted by real part. They are real if each irreducible block is reversible."""
    chain, block = irreducible_blocks(chain)
    alone = np.bincount(block)[block] == 1
    found, spread = [chain.absorption[alone]], 0.0
    for label in np.unique(block[~alone]):
        nodes = np.flatnonzero(block == label)
        with np.errstate(all="ignore"):
            values, gap = _of_block(
                AbsorbingChain(chain.arcs[nodes][:, nodes], chain.absorption[nodes])
            )
        found.append(values)
        spread = max(spread, gap)
    if spread > AGREEMENT:
        warnings.warn(
            "some of these eigenvalues are not to be trusted: round-off moves them by "
            f"{spread:.0e} of their size, as under a strong drift that is not reversible, or where "
            "several coincide. The walk's largest_eigenvalue is not affected",
            stacklevel=3,
        )
    return np.sort(np.concatenate(found))


def _of_block(chain: AbsorbingChain) -> tuple[np.ndarray, float]:
    """The eigenvalues, and the largest relative change in one of them in a second run."""
    if factors := detailed_balance(chain.arcs):
        return _by_shifts(chain, factors[1] // 2, _symmetric_eigenvalues), 0.0
    powers, rng = _balancing(chain), np.random.default_rng(0)
    scale, order = rng.uniform(1, 2, len(chain)), rng.permutation(len(chain))

    def disguised(matrix: Floats) -> np.ndarray:
        # Without noise, both runs could round a tiny entry away alike.
        noise = EPS * abs(matrix).max() / len(matrix) ** 0.5 * rng.uniform(-1, 1, matrix.shape)
        return np.linalg.eigvals((matrix * scale / scale[:, None])[np.ix_(order, order)].T + noise)

    first, second = (_by_shifts(chain, powers, solve) for solve in (np.linalg.eigvals, disguised))
    both = (first, second), (second, first)
    return first, max(abs(other / x - 1).min() for one, other in both for x in one if x)


def _symmetric_eigenvalues(matrix: Floats) -> np.ndarray:
    roots = np.sqrt(abs(matrix))
    return linalg.eigvalsh(np.sign(matrix) * roots * roots.T)


def _by_shifts(
    chain: AbsorbingChain, powers: Indices, solve: Callable[[Floats], np.ndarray]
) -> np.ndarray:
    """Large eigenvalues from the matrix, the smallest from its inverse, the rest from shifts."""
    exponents = np.clip(powers[:, None] - powers, -3000, 3000).astype(np.int32)

    def near(shift: float) -> np.ndarray:
        lu = chain.matrix().toarray()
        gth_factor(lu, chain.absorption + shift)
        lu = np.ldexp(lu, exponents)
        inverse = triangular(lu, triangular(lu, np.eye(len(lu)), lower=True), lower=False)
        if not np.isfinite(inverse).all():
            raise OverflowError("the smallest eigenvalue is too small for a float (below 1e-308)")
        return _by_size(1 / solve(inverse) - shift)

    values = _by_size(solve(np.ldexp(chain.matrix().toarray(), exponents)))
    limit = abs(values[-1]) / WINDOW
    unsure = np.count_nonzero(abs(values) < limit)
    if not unsure:
        return values
    lowest = near(0) if chain.absorption.any() else np.zeros(1)  # a closed class has one 0
    sure = np.count_nonzero(abs(lowest) <= WINDOW * abs(lowest[0]))
    while unsure > sure and limit > 1e-300:
        values = np.append(near(limit / WINDOW)[:unsure], values[unsure:])
        limit /= WINDOW**2
        unsure = np.count_nonzero(abs(values[:unsure]) < limit)
    return np.append(lowest[: min(sure, unsure)], values[min(sure, unsure) :])


def _by_size(values: np.ndarray) -> np.ndarray:
    return values[np.argsort(abs(values), kind="stable")]


def _balancing(chain: AbsorbingChain) -> Indices:
    """The powers of 2, d, that make Σ (a_ij d_i / d_j)² least, by Newton's method on log d.

    LAPACK balances too, but row by row, and so stops long before it has undone a drift.
    """
    i, j, logs, size = sources(chain.arcs), chain.arcs.indices, np.log(chain.arcs.data), len(chain)

    def squares(x: Floats) -> Floats:
        return np.exp(2 * (logs + x[i] - x[j]))

    x = np.zeros(size)
    for _ in range(100):
        terms, hessian = squares(x), np.zeros((size, size))
        hessian[i, j] = -terms
        hessian += hessian.T
        np.fill_diagonal(hessian, -(1 + 1e-9) * hessian.sum(axis=1) + 1e-300)  # a Laplacian
        surplus = np.bincount(j, terms, size) - np.bincount(i, terms, size)
        step = linalg.cho_solve(linalg.cho_factor(hessian, overwrite_a=True), surplus / 2)
        x = min((x + step * 2.0**k for k in range(-6, 4)), key=lambda y: squares(y).sum())
        if abs(step[i] - step[j]).max() < 1e-3 or squares(x).sum() > terms.sum() * (1 - 1e-12):
            break
    return np.round(x / np.log(2)).astype(np.int64)
