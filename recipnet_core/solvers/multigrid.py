"""Aggregation multigrid: an approximate inverse from a hierarchy of ever smaller chains.

A state is aggregated with the neighbour with which it exchanges most walkers, so a metastable
cluster soon becomes one state. The weights of a coarse chain are the flows between the aggregates.
The flows need the visits to each state, which the coarse chains in turn improve, as in iterative
aggregation and disaggregation. Nothing is subtracted in building them.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .chain import AbsorbingChain, Floats, heaviest, per_arc, with_data, without_loops
from .multifrontal import Multifrontal

SMALLEST = 100  # nodes
DAMPING = 0.7
SWEEPS = 12  # steps of the walk that even out the visits inside a group


class _Level(NamedTuple):
    steps: sparse.csr_array
    restriction: sparse.csr_array  # a residual to the smaller chain
    prolongation: sparse.csr_array  # and its solution back


class Multigrid:
    """Approximates the inverse of I - `chain.steps`. Each of the `passes` improves the `visits`.

    `visits` estimates how often each node is left, if one walker starts from every node. `degree`
    is the mean number of arcs per state in the coarsest chain but one.
    """

    def __init__(self, chain: AbsorbingChain, passes: int, visits: Floats | None = None) -> None:
        self.visits = np.full(len(chain), 1e6) if visits is None else visits
        for _ in range(passes):
            self._levels: list[_Level] = []
            self.visits = self._coarsen(chain, self.visits, np.ones(len(chain)))
        last = self._levels[-1].steps if self._levels else chain.arcs
        self.degree = last.nnz / last.shape[0]

    def _coarsen(self, chain: AbsorbingChain, visits: Floats, starts: Floats) -> Floats:
        if len(chain) <= SMALLEST:
            self._inverse = Multifrontal(chain).solve(np.diag(chain.pivots)).x
            return starts @ self._inverse
        steps, arriving = chain.steps, chain.steps.T
        for _ in range(SWEEPS):
            visits = (1 - DAMPING) * visits + DAMPING * (arriving @ visits + starts)
        visits = np.fmin(visits, 1e200)
        flows = with_data(steps, steps.data * per_arc(steps, visits))
        lost = visits * (chain.absorption / chain.pivots)
        prolongation = _aggregates(flows, lost)
        gather, outside = prolongation.T.tocsr(), 1.0 - np.diff(prolongation.indptr)
        smaller = AbsorbingChain(
            without_loops(gather @ flows @ prolongation), gather @ (lost + flows @ outside)
        )
        shares = visits[gather.indices] / per_arc(gather, smaller.pivots)
        self._levels.append(_Level(steps, with_data(gather, shares), prolongation))
        better = self._coarsen(smaller, smaller.pivots, gather @ (starts + outside @ flows))
        factors = better / smaller.pivots
        return visits * (
            prolongation @ factors + outside * (np.median(factors) if len(factors) else 1)
        )

    def cycle(self, b: Floats, transposed: bool, depth: int = 0) -> Floats:
        """One step of the walk, the correction from the smaller chain, and one more step."""
        if depth == len(self._levels):
            return b @ self._inverse if transposed else self._inverse @ b
        steps, restriction, prolongation = self._levels[depth]
        if transposed:
            steps, restriction, prolongation = steps.T, prolongation.T, restriction.T
        x = DAMPING * b
        x += prolongation @ self.cycle(restriction @ (b - x + steps @ x), transposed, depth + 1)
        x += DAMPING * (b - x + steps @ x)
        return x


def _aggregates(flows: sparse.csr_array, lost: Floats) -> sparse.csr_array:
    """A 1 for each node in the column of its group. Those that side with the outside have none."""
    size = len(lost)
    traffic = flows + flows.T
    # Near ties go by a fixed pseudo-random order, or a whole lattice would be one group.
    traffic.data *= np.random.default_rng(0).uniform(1, 1.02, size)[traffic.indices]
    traffic.data[np.isnan(traffic.data)] = 0
    rows, tops = heaviest(traffic)
    partner = np.full(size + 1, size, dtype=traffic.indices.dtype)
    partner[rows] = np.where(traffic.data[tops] > lost[rows], traffic.indices[tops], size)
    links = np.ones(size + 1), partner, np.arange(size + 2, dtype=partner.dtype)
    count, group = csgraph.connected_components(sparse.csr_array(links, (size + 1,) * 2))
    member = group[:size] != group[size]
    columns = (group - (group > group[size]))[:size][member]
    parts = np.ones(len(columns)), columns, np.append(0, np.cumsum(member)).astype(columns.dtype)
    return sparse.csr_array(parts, shape=(size, count - 1))
