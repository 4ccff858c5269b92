"""The way to full reciprocity in two steps: balance the two-way pairs, then open the others."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from ..networks.network import Network
from ..solvers.chain import without_loops
from ..walks.reciprocity import weights_back, with_balanced_pairs, with_reciprocity

Result = TypeVar("Result")


class Steps(NamedTuple):
    """Three networks. A step that has nothing to do gives back the very same object."""

    as_it_is: Network
    balanced: Network
    symmetric: Network
    unequal_pairs: int
    one_way_arcs: int
    moved_by_balancing: float  # shares of the weight between different nodes
    one_way_share: float

    @classmethod
    def of(cls, net: Network) -> "Steps":
        arcs = without_loops(net.weights.copy())
        forth, back = arcs.data, weights_back(arcs)
        one_way = back == 0
        heavier = ~one_way & (forth - back > 1e-12 * forth)
        balanced = with_balanced_pairs(net) if heavier.any() else net
        symmetric = with_reciprocity(net, 1) if one_way.any() else balanced
        surplus, total = (forth - back) / forth.max(), np.sum(forth / forth.max())
        return cls(
            net,
            balanced,
            symmetric,
            int(heavier.sum()),
            int(one_way.sum()),
            float(surplus[heavier].sum() / total / 2),
            float(surplus[one_way].sum() / total),
        )

    @property
    def moved_by_opening(self) -> float:
        return self.one_way_share / 2

    def each(self, compute: Callable[[Network], Result]) -> tuple[Result, Result, Result]:
        """The result for each of the three, computed once for those that are the same."""
        first = compute(self.as_it_is)
        second = compute(self.balanced) if self.unequal_pairs else first
        return first, second, compute(self.symmetric) if self.one_way_arcs else second

    def part_way(self, step: int, fraction: float) -> Network:
        """The network when step 1 or 2 has moved this fraction of its weight."""
        start, end = (self.as_it_is, self.balanced, self.symmetric)[step - 1 : step + 1]
        return Network((1 - fraction) * start.weights + fraction * end.weights, start.labels)
