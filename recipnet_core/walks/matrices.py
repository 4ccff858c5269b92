"""The matrices of the walk: R, P, K, and the spectrum and the blocks of P."""

from typing import Any

import numpy as np
from scipy import sparse

from ..networks.fractal import FractalNetwork
from ..networks.network import Network
from ..reading.reader import as_network
from ..solvers.chain import AbsorbingChain, Floats, Mask, probabilities, rescaled, restrict
from ..solvers.multifrontal import Multifrontal
from ..solvers.reachability import reaching
from ..solvers.solver import OVERFLOW
from ..solvers.spectrum import eigenvalues
from .advice import part_where_walks_end
from .arguments import within_float_range
from .heartbeat import heartbeat
from .nodes import trap_mask

MAX_DENSE = 5000


def transition_matrix(net: Any) -> sparse.csr_array:
    """R: the weights with each row divided by its sum. A dead end's row is zero.

    >>> transition_matrix([[1, 3], [2, 0]]).toarray().tolist()
    [[0.25, 0.75], [1.0, 0.0]]
    """
    return probabilities(as_network(net).weights).copy()


def trapping_matrix(net: Any, trap: Any) -> sparse.csr_array:
    """P = I - R on the nodes that are not traps, in their order. It is the inverse of K.

    >>> trapping_matrix([[0, 1, 0], [1, 0, 1], [0, 1, 0]], 0).toarray().tolist()
    [[1.0, -0.5], [-1.0, 1.0]]
    """
    net = as_network(net)
    return _steps(net, ~trap_mask(net, trap)).matrix()


def _steps(net: Network, free: Mask) -> AbsorbingChain:
    chain = restrict(probabilities(net.weights), free)
    dead_end = np.diff(net.weights.indptr)[free] == 0
    return AbsorbingChain(chain.arcs, chain.absorption + dead_end)


def spectrum(net: Any, trap: Any) -> np.ndarray:
    """The eigenvalues of P, sorted by real part. They are real if the walk is reversible.

    Tiny ones keep their digits. Raises `ValueError` past 5,000 nodes that are not traps.

    >>> spectrum([[0, 1, 0], [1, 0, 1], [0, 1, 0]], 0).round(6).tolist()
    [0.292893, 1.707107]
    """
    net = as_network(net)
    free = ~trap_mask(net, trap)
    if (size := np.count_nonzero(free)) > MAX_DENSE:
        raise ValueError(
            f"the spectrum needs dense matrices, and {size:,} rows is past the limit of "
            f"{MAX_DENSE:,}: trapping(net, trap).largest_eigenvalue works at any size"
        )
    with within_float_range(), heartbeat(net):
        return eigenvalues(_steps(net, free))


def fundamental_matrix(net: Any, trap: Any) -> Floats:
    """K (Eq. 4), dense: the mean number of visits to j from i, among nodes that are not traps.

    Every entry keeps its relative accuracy. Raises `ValueError` past 5,000 such nodes, if one of
    them cannot reach a trap, or if an entry is too large for a float.

    >>> fundamental_matrix([[0, 1, 0], [1, 0, 1], [0, 1, 0]], 0).tolist()
    [[2.0, 1.0], [2.0, 2.0]]
    """
    net = as_network(net)
    traps = trap_mask(net, trap)
    if (size := np.count_nonzero(~traps)) > MAX_DENSE:
        raise ValueError(
            f"K is dense, and {size:,} rows is past the limit of {MAX_DENSE:,}: "
            "trapping(net, trap).times gives its row sums at any size"
        )
    if lost := np.count_nonzero(~reaching(net.weights, traps)):
        raise ValueError(
            f"K does not exist, as {lost:,} of the nodes cannot reach a trap: "
            + part_where_walks_end(net, traps)
        )
    scaled, strengths = rescaled(net.weights)
    with np.errstate(all="ignore"):
        visits = Multifrontal(restrict(scaled, ~traps)).solve(np.diag(strengths[~traps])).x
    if not np.isfinite(visits).all():
        raise ValueError(OVERFLOW)
    return visits


def generation_blocks(net: FractalNetwork) -> tuple[sparse.csr_array, ...]:
    """The blocks P_αα, P_αβ, P_βα and P_ββ of Eq. 18, with the trap at the hub.

    β is the newest generation and α the older nodes. Raises `ValueError` unless `net` comes from
    `fractal_network` with g ≥ 2.

    >>> [block.shape for block in generation_blocks(FractalNetwork(2, 1))]
    [(4, 4), (4, 12), (12, 4), (12, 12)]
    """
    if not isinstance(net, FractalNetwork) or net.g < 2:
        raise ValueError("the blocks need a network from fractal_network with g of 2 or more")
    matrix, old = trapping_matrix(net, 1), 4 ** (net.g - 1)
    halves = slice(old), slice(old, None)
    return tuple(matrix[rows, columns] for rows in halves for columns in halves)
