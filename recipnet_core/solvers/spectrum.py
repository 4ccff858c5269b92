"""All the eigenvalues of a chain's matrix, the tiny ones included.

LAPACK's errors are relative to the largest eigenvalue. So in a stiff chain the small ones are taken
from the inverse, which is found without subtraction. A reversible chain is similar to G Gᵀ, and the
singular values of G and of its inverse span only half as many orders of magnitude.
"""

import warnings

import numpy as np
from scipy import linalg

from .chain import AbsorbingChain, Floats
from .multifrontal import Multifrontal, gth_factor, triangular
from .noda import irreducible_blocks, smallest_eigenvalue
from .solver import OVERFLOW
from .stationary import detailed_balance

STIFF = 1e-5  # the smallest eigenvalue over the largest


def eigenvalues(chain: AbsorbingChain) -> np.ndarray:
    """Sorted by real part. They are real if each strongly connected part is reversible."""
    chain, part = irreducible_blocks(chain)
    alone = np.bincount(part)[part] == 1
    found = [chain.absorption[alone]]
    for label in np.unique(part[~alone]):
        nodes = np.flatnonzero(part == label)
        with np.errstate(all="ignore"):
            found.append(
                _of_one_part(AbsorbingChain(chain.arcs[nodes][:, nodes], chain.absorption[nodes]))
            )
    values = np.sort(np.concatenate(found))
    if values[0] != 0 and not detailed_balance(chain.arcs):
        with np.errstate(all="ignore"):
            true = smallest_eigenvalue(chain, np.ones(len(chain)))
        if not abs(values[0] / true - 1) < 1e-6:
            warnings.warn(
                "these eigenvalues are not to be trusted, as a strong drift that is not reversible "
                f"makes them sensitive to round-off: the smallest is {true:.6g}, but came out as "
                f"{values[0]:.6g}. The walk's largest_eigenvalue is not affected",
                stacklevel=3,
            )
    return values


def _of_one_part(chain: AbsorbingChain) -> np.ndarray:
    matrix, reversible = chain.matrix().toarray(), detailed_balance(chain.arcs) is not None
    if reversible:
        values = linalg.eigvalsh(_symmetrised(matrix))
    else:
        values = _by_size(np.linalg.eigvals(matrix))
    if not chain.absorption.any():  # a closed class
        return np.append(0, values[1:])
    if abs(values[0]) > STIFF * abs(values[-1]):
        return values
    if reversible:
        gth_factor(matrix, chain.absorption.copy())
        root = np.tril(_symmetrised(matrix), -1) + np.diag(np.sqrt(matrix.diagonal()))
        inverse = _finite(triangular(root, np.eye(len(root)), lower=True))
        values, small = linalg.svdvals(root)[::-1] ** 2, linalg.svdvals(inverse) ** -2.0
    else:
        inverse = _finite(Multifrontal(chain).solve(np.eye(len(chain))).x)
        small = _by_size(1 / np.linalg.eigvals(inverse))
    count = np.count_nonzero(abs(small) < np.sqrt(abs(small[0] * values[-1])))
    return np.append(small[:count], values[count:])


def _finite(matrix: Floats) -> Floats:
    if not np.isfinite(matrix).all():
        raise OverflowError(OVERFLOW)
    return matrix


def _by_size(values: np.ndarray) -> np.ndarray:
    return values[np.argsort(abs(values), kind="stable")]


def _symmetrised(matrix: Floats) -> Floats:
    roots = np.sqrt(abs(matrix))
    return np.sign(matrix) * roots * roots.T
