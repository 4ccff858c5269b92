"""GTH state reduction by independent sets: Gaussian elimination without subtraction.

Eliminating state k reroutes each arc i → k to k's successors, in proportion to its weights, which
gives the censored chain on the rest. States with no arc between them go together, by one sparse
product. The self-loops that appear are dropped: a pivot is the sum of what leaves its state, so
they are on neither side of its equation. The notebooks call this decimation.

Grassmann, Taksar and Heyman, Operations Research 33, 1107 (1985).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from . import fixed_point
from .chain import (
    EPS,
    ROUNDINGS,
    AbsorbingChain,
    Floats,
    Indices,
    Mask,
    matmul,
    matvec,
    per_arc,
    row_sums,
    sources,
    without_loops,
)
from .symbolic import SymbolicFactorization

SMALL = 64  # a chain of this size is quicker as one dense block
WORTH_A_PASS = 0.1  # cheap states per arc; a reduction costs a pass over all arcs


@dataclass(frozen=True)
class Reduction:
    """What is needed to carry a right side past one reduction, and a solution back."""

    kept: Indices
    eliminated: Indices
    pivots: Floats  # of the nodes that are eliminated
    into: sparse.csr_array  # weights from kept nodes to those
    onward: sparse.csr_array  # probabilities from those to kept nodes
    absorbed: Floats  # and to the outside

    def forward(self, b: Floats, transposed: bool) -> tuple[Floats, Floats]:
        """The right side of the smaller chain, and the part that stays with this reduction."""
        own = b[self.eliminated]
        stay = own / self.pivots
        passed = matvec(self.onward.T.tocsr(), own) if transposed else matvec(self.into, stay)
        return b[self.kept] + passed, stay

    def backward(self, x: Floats, stay: Floats, transposed: bool) -> Floats:
        rest = (
            matvec(self.into.T.tocsr(), x) / self.pivots if transposed else matvec(self.onward, x)
        )
        return self._merged(x, stay + rest)

    def backward_fixed_point(
        self, x: fixed_point.FixedPoint, stay: Floats
    ) -> fixed_point.FixedPoint:
        return self._merged(x, fixed_point.substitute(stay, self.onward, self.absorbed, x))

    def _merged(self, kept: np.ndarray, eliminated: np.ndarray) -> np.ndarray:
        x = np.empty(len(kept) + len(eliminated), dtype=eliminated.dtype)
        x[self.kept], x[self.eliminated] = kept, eliminated
        return x


def rounding(reductions: Sequence[Reduction]) -> float:
    """A cautious estimate of the relative error that these reductions cause.

    Rounding in a right side or a solution is passed on as it is. Rounding in the weights acts as a
    drift, and so adds up along a path. A reduction at most doubles the length of the path that an
    arc stands for, which limits how many of its rows can lie on one path.
    """
    total = ROUNDINGS / 2 * (len(reductions) + 1)
    for later, step in enumerate(reversed(reductions)):
        into, onward = np.diff(step.into.indptr), np.diff(step.onward.indptr)
        in_all_rows = np.count_nonzero(into) + (step.into.nnz + step.onward.nnz) / 2
        in_one_row = 1 + sum(min(ROUNDINGS, terms.max(initial=0)) for terms in (into, onward)) / 2
        total += min(in_all_rows, in_one_row * (len(reductions[-1].kept) + 1) * 2.0**later)
    return float(EPS * total)


def reduce_states(chain: AbsorbingChain) -> tuple[list[Reduction], AbsorbingChain]:
    """Eliminates the states whose removal adds no arcs. Returns the steps, and what is left."""
    reductions: list[Reduction] = []
    while len(chain) > SMALL and len(reductions) < 100:
        out_degree = np.diff(chain.arcs.indptr)
        in_degree = np.bincount(chain.arcs.indices, minlength=len(chain))
        cost = in_degree * out_degree
        cheap = cost <= in_degree + out_degree
        if np.count_nonzero(cheap) <= WORTH_A_PASS * chain.arcs.nnz:
            break
        step, chain = _reduce(chain, _independent_set(chain.arcs, cheap, cost, len(reductions)))
        reductions.append(step)
    return reductions, chain


def _independent_set(arcs: sparse.csr_array, cheap: Mask, cost: Indices, seed: int) -> Mask:
    """Cheap nodes with no arc between them, the cheapest first."""
    i, j = sources(arcs), arcs.indices
    clash = np.flatnonzero(cheap.take(i) & cheap.take(j))
    i, j = i[clash].astype(np.intp), j[clash].astype(np.intp)
    # Ties go by a fixed pseudo-random order. By index, a path would shed one node at a time.
    rank = np.random.default_rng(seed).random(len(cheap), dtype=np.float32)
    rank += cost
    loser = np.where(rank[i] > rank[j], i, j)
    winner = i + j - loser
    chosen, undecided = np.zeros_like(cheap), cheap.copy()
    for _ in range(3):
        wins = undecided.copy()
        wins[loser] = False
        chosen |= wins
        undecided &= ~wins
        undecided[loser[wins[winner]]] = False
        live = undecided[loser] & undecided[winner]
        loser, winner = loser[live], winner[live]
    return chosen


def _reduce(chain: AbsorbingChain, chosen: Mask) -> tuple[Reduction, AbsorbingChain]:
    kept, eliminated = np.flatnonzero(~chosen), np.flatnonzero(chosen)
    size = len(kept)
    renumber = np.empty(len(chain), dtype=chain.arcs.indices.dtype)
    order = np.arange(len(chain), dtype=renumber.dtype)
    renumber[kept], renumber[eliminated] = order[:size], order[size:]

    def rows(nodes: Indices, width: int) -> sparse.csr_array:
        part = chain.arcs[nodes]
        return sparse.csr_array(
            (part.data, renumber.take(part.indices), part.indptr), shape=(len(nodes), width)
        )

    onward, absorbed = rows(eliminated, size), chain.absorption[eliminated]
    pivots = row_sums(onward) + absorbed
    onward.data /= per_arc(onward, pivots)
    absorbed /= pivots
    staying = rows(kept, len(chain))
    if staying.indices.min(initial=size) >= size:  # every arc is rerouted: nothing to split or add
        parts = staying.data, staying.indices - size, staying.indptr
        into = sparse.csr_array(parts, shape=(size, len(eliminated)))
        arcs = matmul(into, onward)
    else:
        into = staying[:, size:]
        arcs = staying[:, :size] + matmul(into, onward)
    smaller = AbsorbingChain(without_loops(arcs), chain.absorption[kept] + matvec(into, absorbed))
    return Reduction(kept, eliminated, pivots, into, onward, absorbed), smaller


def absorption_probabilities(arcs: sparse.csr_array, ends: Floats) -> Floats:
    """The chance of each end, from each state. `ends` has a column of weights for each.

    Every number keeps its power of 2 apart, for chances that only underflow on the way.
    """
    order, size = np.argsort(SymbolicFactorization(arcs).inverse_perm), len(ends)
    mantissas, powers = np.frexp(np.hstack([arcs[order][:, order].toarray(), ends[order]]))
    powers[mantissas == 0] = -(2**29)
    for k in range(size):
        i, j = (k + 1 + np.flatnonzero(x[k + 1 :]) for x in (mantissas[:, k], mantissas[k]))
        powers[k, j] -= powers[k, j].max()
        mantissas[k, j] /= np.ldexp(mantissas[k, j], powers[k, j]).sum()
        block, scale = np.ix_(i, j), powers[i, k, None] + powers[k, j]
        top = np.maximum(scale, powers[block])
        added = np.ldexp(np.outer(mantissas[i, k], mantissas[k, j]), scale - top)
        mantissas[block], carry = np.frexp(added + np.ldexp(mantissas[block], powers[block] - top))
        powers[block] = top + carry
    chances = np.vstack([np.empty_like(ends), np.eye(ends.shape[1])])
    for k in reversed(range(size)):
        chances[k] = np.ldexp(mantissas[k, k + 1 :], powers[k, k + 1 :]) @ chances[k + 1 :]
    return chances[np.argsort(order)]
