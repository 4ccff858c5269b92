"""Decimation without subtraction, in rounds of nodes that are cheap to remove.

Removing node k reroutes each arc i → k to k's successors, in proportion to its weights. Nodes with
no arc between them can go together, by one sparse product. The self-loops that appear are dropped:
the pivot is the sum of what leaves a node, so they are in neither side of its equation.
This is the idea of Grassmann, Taksar and Heyman, Operations Research 33, 1107 (1985).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from . import fixed_point
from .chain import (
    EPS,
    ROUNDINGS,
    Chain,
    Floats,
    Indices,
    Mask,
    per_arc,
    product,
    row_sums,
    sources,
    times,
    without_loops,
)

SMALL = 64  # a chain of this size is quicker as one dense block


@dataclass(frozen=True)
class Round:
    """What is needed to carry a right side past one round, and a solution back."""

    kept: Indices
    gone: Indices
    pivots: Floats  # of the nodes that are gone
    into: sparse.csr_array  # weights from kept nodes to those
    onward: sparse.csr_array  # probabilities from those to kept nodes
    leak: Floats  # and to the outside

    def down(self, b: Floats, transposed: bool) -> tuple[Floats, Floats]:
        """The right side of the smaller chain, and the part that stays with this round."""
        own = b[self.gone]
        stay = own / self.pivots
        passed = times(self.onward.T.tocsr(), own) if transposed else times(self.into, stay)
        return b[self.kept] + passed, stay

    def up(self, x: Floats, stay: Floats, transposed: bool) -> Floats:
        rest = times(self.into.T.tocsr(), x) / self.pivots if transposed else times(self.onward, x)
        return self._merged(x, stay + rest)

    def up_wide(self, x: fixed_point.Wide, stay: Floats) -> fixed_point.Wide:
        return self._merged(x, fixed_point.substitute(stay, self.onward, self.leak, x))

    def _merged(self, kept: np.ndarray, gone: np.ndarray) -> np.ndarray:
        x = np.empty(len(kept) + len(gone), dtype=gone.dtype)
        x[self.kept], x[self.gone] = kept, gone
        return x


def rounding(rounds: Sequence[Round]) -> float:
    """A cautious estimate of the relative error that these rounds cause.

    Rounding in a right side or a solution is passed on as it is. Rounding in the weights acts as a
    drift, and so adds up along a path. A round at most doubles the length of the path that an arc
    stands for, which limits how many of its rows can lie on one path.
    """
    total = ROUNDINGS / 2 * (len(rounds) + 1)
    for later, step in enumerate(reversed(rounds)):
        into, onward = np.diff(step.into.indptr), np.diff(step.onward.indptr)
        in_all_rows = np.count_nonzero(into) + (step.into.nnz + step.onward.nnz) / 2
        in_one_row = 1 + sum(min(ROUNDINGS, terms.max(initial=0)) for terms in (into, onward)) / 2
        total += min(in_all_rows, in_one_row * (len(rounds[-1].kept) + 1) * 2.0**later)
    return float(EPS * total)


def decimate(
    chain: Chain, share: float, small: int = SMALL, cheap_only: bool = True
) -> tuple[list[Round], Chain]:
    """Remove nodes in rounds, and return the rounds with the chain that is left.

    A node is cheap if its removal adds no arcs. Stops at `small` nodes, or when there are no more
    than `share` cheap nodes per arc, since a round costs a pass over all arcs.
    """
    rounds: list[Round] = []
    while len(chain) > small and len(rounds) < (100 if cheap_only else np.inf):
        out_degree = np.diff(chain.arcs.indptr)
        in_degree = np.bincount(chain.arcs.indices, minlength=len(chain))
        cost = in_degree * out_degree
        cheap = cost <= (in_degree + out_degree if cheap_only else np.median(cost))
        if np.count_nonzero(cheap) <= share * chain.arcs.nnz:
            break
        step, chain = _remove(chain, _independent(chain.arcs, cheap, cost, len(rounds)))
        rounds.append(step)
    return rounds, chain


def _independent(arcs: sparse.csr_array, cheap: Mask, cost: Indices, seed: int) -> Mask:
    """Cheap nodes with no arc between them, the cheapest first."""
    i, j = sources(arcs), arcs.indices
    clash = np.flatnonzero(cheap.take(i) & cheap.take(j))
    i, j = i[clash].astype(np.intp), j[clash].astype(np.intp)
    # Ties go by a fixed pseudo-random order. By index, a path would shed one node a round.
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


def _remove(chain: Chain, chosen: Mask) -> tuple[Round, Chain]:
    kept, gone = np.flatnonzero(~chosen), np.flatnonzero(chosen)
    size = len(kept)
    renumber = np.empty(len(chain), dtype=chain.arcs.indices.dtype)
    order = np.arange(len(chain), dtype=renumber.dtype)
    renumber[kept], renumber[gone] = order[:size], order[size:]

    def rows(nodes: Indices, width: int) -> sparse.csr_array:
        part = chain.arcs[nodes]
        return sparse.csr_array(
            (part.data, renumber.take(part.indices), part.indptr), shape=(len(nodes), width)
        )

    onward, leak = rows(gone, size), chain.exits[gone]
    pivots = row_sums(onward) + leak
    onward.data /= per_arc(onward, pivots)
    leak /= pivots
    staying = rows(kept, len(chain))
    if staying.indices.min(initial=size) >= size:  # every arc is rerouted: nothing to split or add
        parts = staying.data, staying.indices - size, staying.indptr
        into = sparse.csr_array(parts, shape=(size, len(gone)))
        arcs = product(into, onward)
    else:
        into = staying[:, size:]
        arcs = staying[:, :size] + product(into, onward)
    smaller = Chain(without_loops(arcs), chain.exits[kept] + times(into, leak))
    return Round(kept, gone, pivots, into, onward, leak), smaller
