"""The trapping problem: how long a random walker takes to reach a trap."""

import warnings
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ..reading.reader import as_network
from ..solvers.chain import Floats
from ..solvers.first_passage import FirstPassage
from .advice import part_where_walks_end
from .arguments import whole_number, within_float_range
from .heartbeat import heartbeat
from .nodes import start_shares, trap_mask

MAX_STEPS = 10_000_000
MAX_STEPS_TIMES_ARCS = 1e11


class Trapping:
    """The result of `trapping`. Arrays are in the order of `network.labels`.

    `times` are the mean numbers of steps to a trap: 0 at traps, `inf` unless absorption is certain.
    `mfpt` is their plain mean over the nodes that are not traps (Eq. 1). `relative_error` holds for
    every finite time; it is a proven bound, or after decimation a cautious estimate.
    """

    def __init__(self, network: Any, trap: Any) -> None:
        self.network = network = as_network(network)
        traps = trap_mask(network, trap)
        with within_float_range(), heartbeat(network):
            self._passage = FirstPassage(network.weights, traps)
        self.times: Floats = self._passage.times.copy()
        self.relative_error = float(self._passage.error)
        starts = len(traps) - np.count_nonzero(traps)
        with np.errstate(over="ignore"):
            total = self.times.sum()
        self.mfpt = float(total / starts if total < np.inf else (self.times / starts).sum())

    def __repr__(self) -> str:
        return f"<Trapping on {len(self.network):,} nodes: mfpt {self.mfpt:.7g}>"

    def time_from(self, start: Any) -> float:
        """The mean number of steps from a start, or their mean over several.

        `start` is a label, a list of labels, weights by label in a dict or a Series, or a mask or
        a float for each node.

        >>> walk = trapping([[0, 1, 0], [1, 0, 1], [0, 1, 0]], trap=0)
        >>> walk.time_from(2), walk.time_from({1: 3, 2: 1})
        (4.0, 3.25)
        """
        rows, shares = start_shares(self.network, start)
        times = self.times[rows]
        return float(shares @ times) if np.isfinite(times).all() else np.inf

    def to_frame(self) -> Any:
        """A DataFrame by label: `mean_steps`, `standard_deviation` and `hit_probability`."""
        import pandas as pd

        columns = {
            "mean_steps": self.times,
            "standard_deviation": np.sqrt(self.variance),
            "hit_probability": self.hit_probability,
        }
        nodes = pd.Index(self.network.labels, name="node", tupleize_cols=False)
        return pd.DataFrame(columns, nodes)

    @cached_property
    def variance(self) -> Floats:
        """The variance of the passage time from each node; `inf` where its mean is."""
        with within_float_range(), heartbeat(self.network):
            return self._passage.variance()

    @cached_property
    def hit_probability(self) -> Floats:
        """The probability that a walk from each node ever reaches a trap."""
        with within_float_range(), heartbeat(self.network):
            return self._passage.hit_probability()

    @cached_property
    def largest_eigenvalue(self) -> float:
        """σ_max of K: the mean time that the last walkers still need. It is `inf` if the MFPT is.

        >>> round(trapping([[0, 1, 0], [1, 0, 1], [0, 1, 0]], trap=0).largest_eigenvalue, 6)
        3.414214
        """
        with within_float_range(), heartbeat(self.network):
            return self._passage.largest_eigenvalue()

    def distribution(self, steps: int, start: Any = None) -> Floats:
        """The probability of absorption at step 1, 2, ..., `steps`.

        `start` is as in `time_from`, and by default uniform on the nodes that are not traps. From a
        trap the walk is over at step 0, which is not in the result. Raises `ValueError` past 10
        million steps, or past 1e11 for steps times arcs.

        >>> trapping([[0, 0], [1, 1]], trap=0).distribution(3).tolist()
        [0.5, 0.25, 0.125]
        """
        work = len(self.network) + self.network.weights.nnz
        steps = whole_number("steps", steps, 0, min(MAX_STEPS, MAX_STEPS_TIMES_ARCS / work))
        begin: np.ndarray = ~self._passage.traps
        if start is not None:
            begin = np.bincount(*start_shares(self.network, start), minlength=len(begin))
        with heartbeat(self.network):
            return self._passage.distribution(steps, begin / begin.sum())

    def sensitivity(self) -> sparse.csr_array:
        """d mfpt / d w_ij for every arc, with the same stored entries as `network.weights`.

        Raises `ValueError` if the MFPT is infinite.

        >>> walk = trapping([[0, 0], [1, 3]], trap=0)  # mfpt = 1 + w_11 / w_10
        >>> walk.sensitivity().toarray()[1].tolist()
        [-3.0, 1.0]
        """
        if self.mfpt == np.inf:
            cure = part_where_walks_end(self.network, self._passage.traps)
            raise ValueError(f"the MFPT is infinite, so it has no derivative: {cure}")
        with within_float_range(), heartbeat(self.network):
            return self._passage.sensitivity()


def trapping(net: Any, trap: Any) -> Trapping:
    """Solve Eq. 2 for a walker that follows each arc in proportion to its weight.

    `net` is anything that `read_network` takes, and `trap` a label, a list or set of labels, or a
    mask. A self-loop is a step that stays put, and a node with no way out holds the walker for
    ever. The route is chosen from the weights alone.

    Warns if some times are infinite, or if a relative error of 1e-8 was not reached. Raises
    `ValueError` for an unknown trap, no trap, only traps, a time too large for a float, or when
    no digit can be proven within the limits of memory and work. After ten seconds it shows that
    it is still running.

    >>> walk = trapping([[0, 1, 0], [1, 0, 1], [0, 1, 0]], trap=0)
    >>> walk.times.tolist(), walk.mfpt, walk.variance.tolist()
    ([0.0, 3.0, 4.0], 3.5, [0.0, 8.0, 8.0])
    """
    walk = Trapping(net, trap)
    if walk.mfpt == np.inf:
        warnings.warn(
            f"from {np.isinf(walk.times).sum():,} of the {len(walk.times):,} nodes the walker may "
            "never reach a trap, so their times and the MFPT are inf. See hit_probability, or "
            + part_where_walks_end(walk.network, walk._passage.traps),
            stacklevel=2,
        )
    return walk
