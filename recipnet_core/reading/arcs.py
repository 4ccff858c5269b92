"""The last step for every format: from a list of arcs to a `Network`, with notes."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from ..networks.network import Network
from .options import Options, hint


@dataclass
class Arcs:
    """Arcs as the file lists them. `where(k)` names the place of the k-th, for messages."""

    labels: Sequence[str]
    sources: Any
    targets: Any
    weights: Any
    where: Callable[[int], str]
    both_ways: Any = False  # for all arcs, or for each
    distinct: bool = False  # the labels cannot repeat, which spares hashing them all


def distinct_labels(labels: Sequence[str], ids: Sequence[Any], notes: list[str]) -> list[str]:
    """Nodes with different ids stay different nodes, even if they share a label."""
    counts = Counter(labels)
    if shared := sum(count for count in counts.values() if count > 1):
        notes.append(f"Nodes that share a label have their id added to it: {shared:,}.")
    return [x if counts[x] == 1 else f"{x} ({id_})" for x, id_ in zip(labels, ids, strict=True)]


def to_network(arcs: Arcs, options: Options, notes: list[str]) -> Network:
    i, j = (np.ascontiguousarray(end, dtype=np.int32) for end in (arcs.sources, arcs.targets))
    weights = np.asarray(arcs.weights, dtype=float)
    if not len(weights):
        raise ValueError("the file holds no arcs")
    if (broken := ~np.isfinite(weights)).any():
        raise ValueError(f"{arcs.where(int(broken.argmax()))}: the weight is not a finite number")
    if negative := np.count_nonzero(weights < 0):
        first = int(np.argmax(weights < 0))
        if not options.drop_negative:
            raise ValueError(
                f"{arcs.where(first)}: the weight {weights[first]:g} is negative ({negative:,} in "
                f"all), and a walk cannot use it. Leave them out with {hint('drop_negative', True)}"
            )
        notes.append(f"Arcs of negative weight left out: {negative:,}.")
    if zero := np.count_nonzero(weights == 0):
        notes.append(f"Weights of zero, taken as no arc: {zero:,}.")
    both = arcs.both_ways if options.undirected is None else options.undirected
    both = np.full(len(weights), both, dtype=bool)
    if negative or zero:
        i, j, both, weights = (values[weights > 0] for values in (i, j, both, weights))
    if both.any():
        notes.append(f"Undirected edges, taken as an arc each way: {np.count_nonzero(both):,}.")
        back = both & (i != j)
        i, j, weights = (
            np.append(i, j[back]),
            np.append(j, i[back]),
            np.append(weights, weights[back]),
        )
    if options.unweighted:
        weights = np.ones(len(weights))
    matrix = sparse.coo_array((weights, (i, j)), shape=(len(arcs.labels),) * 2)
    net = Network(matrix, None if arcs.distinct else arcs.labels)
    net.labels = tuple(arcs.labels)
    net.notes = (
        *notes,
        f"Repeated arcs merged by adding their weights: {len(weights) - net.weights.nnz:,}.",
        f"Self-loops, kept as steps that stay put: {np.count_nonzero(net.weights.diagonal()):,}.",
    )
    return net
