"""A directed weighted network: a sparse matrix, and a label for each of its rows."""

import difflib
import warnings
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from .checks import checked_labels, checked_weights


class Network:
    """Non-negative weights between labelled nodes. The row is the source of an arc.

    `weights` is a dense or sparse square matrix and is copied; `labels` default to 0..n-1.
    A masked cell is no arc. A DataFrame's columns are matched to its rows, and both to `labels`
    if these are its own in any order; `read_network` keeps its labels without being told.
    `notes` are sentences on where the network came from, such as what a file reader assumed.
    Results refer back to their network, so build a new one instead of editing `weights` in place.

    Raises `ValueError` for a matrix that is not square, for a negative, NaN or infinite weight,
    and for labels that repeat or do not match the matrix.

    >>> net = Network([[0, 9], [1, 0]], labels=["a", "b"])
    >>> net, float(net.weights[net.index("a"), net.index("b")])
    (<Network: 2 nodes, 2 arcs>, 9.0)
    """

    _dropped: tuple[Hashable, ...] = ()  # by `largest_component`

    def __init__(
        self, weights: Any, labels: Iterable[Hashable] | None = None, *, notes: Iterable[str] = ()
    ) -> None:
        if hasattr(weights, "columns") and hasattr(weights, "reindex"):
            from ..reading.conversions import frame_weights

            labels = None if labels is None else checked_labels(labels, len(weights))
            weights = frame_weights(weights, labels)
        self.weights: sparse.csr_array = checked_weights(weights)
        self.labels: Sequence[Hashable] = checked_labels(labels, self.weights.shape[0])
        self.notes = tuple(notes)

    def __len__(self) -> int:
        return len(self.labels)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self):,} nodes, {self.weights.nnz:,} arcs>"

    @property
    def out_strength(self) -> NDArray[np.float64]:
        """The total weight that leaves each node."""
        return self.weights.sum(axis=1)

    @property
    def in_strength(self) -> NDArray[np.float64]:
        """The total weight that enters each node."""
        return self.weights.sum(axis=0)

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {label: position for position, label in enumerate(self.labels)}

    def index(self, label: Any) -> int:
        """The row of a label. Raises `ValueError`, with near matches, if there is none."""
        try:
            if not isinstance(self.labels, range):
                return self._positions[label]
            if label == int(label):
                return self.labels.index(int(label))
        except (KeyError, TypeError, ValueError, OverflowError):
            pass
        if isinstance(label, Hashable) and label in self._dropped:
            raise ValueError(
                f"dropped node {label!r}: largest_component() left it out, as no round trip "
                "joins it to the component. Use the whole network, or another node"
            )
        if isinstance(label, list | set | np.ndarray):
            raise ValueError(f"unknown node {label!r}: give one label, not several")
        raise ValueError(f"unknown node {label!r}: {self._suggestion(str(label))}")

    def _suggestion(self, text: str) -> str:
        if isinstance(self.labels, range):
            return f"the labels are the integers {self.labels[0]} to {self.labels[-1]}"
        folded = {str(label).casefold(): label for label in self.labels[:200_000]}
        text = text.strip().casefold()
        near = difflib.get_close_matches(text, folded, n=3)
        near += [name for name in folded if text in name and name not in near][: 3 - len(near)]
        if near:
            return f"did you mean {' or '.join(repr(folded[name]) for name in near)}?"
        return f"the labels begin {', '.join(map(repr, self.labels[:5]))}"

    def subnetwork(self, keep: Any) -> "Network":
        """The nodes where the mask `keep` is true, in their order, and the arcs among them.

        A Series that has the labels as its index is matched by label.
        """
        if self._counts_otherwise(keep):
            advice = "by label, give its .loc[list(net.labels)].to_numpy()"
            warnings.warn(
                f"the Series was matched to the nodes by position: {advice}", stacklevel=2
            )
        elif hasattr(keep, "reindex") and all(label in keep.index for label in self.labels):
            keep = [keep.at[label] for label in self.labels]
        keep = np.asarray(keep)
        if keep.dtype != bool or keep.shape != (len(self),):
            raise ValueError(f"keep must hold one True or False for each of the {len(self)} nodes")
        rows = np.flatnonzero(keep)
        labels = [self.labels[row] for row in rows.tolist()]
        return self._derived(self.weights[rows][:, rows], labels)

    def _counts_otherwise(self, values: Any) -> bool:
        """Whether a Series is numbered from 0, while these are our labels in another order."""
        numbers = list(range(len(self))) if hasattr(values, "reindex") else None
        if numbers is None or values.index.name is not None or list(values.index) != numbers:
            return False
        return list(self.labels) != numbers and set(self.labels) == set(numbers)

    def _derived(self, weights: Any, labels: Iterable[Hashable]) -> "Network":
        """A network that keeps this one's past."""
        net = Network(weights, labels, notes=self.notes)
        net._dropped = self._dropped
        return net

    def largest_component(self) -> "Network":
        """The largest strongly connected component; of equals, the one with the earliest node.

        >>> Network([[0, 1, 0], [1, 0, 1], [0, 0, 0]]).largest_component().labels
        (0, 1)
        """
        _, component = csgraph.connected_components(self.weights, connection="strong")
        first = np.argmax(np.bincount(component)[component])
        keep = component == component[first]
        net = self.subnetwork(keep)
        net._dropped += tuple(self.labels[row] for row in np.flatnonzero(~keep).tolist())
        return net

    def to_frame(self) -> Any:
        """A DataFrame with the source, target and weight of each arc; `read_network` takes it back.

        So that none is lost, a node without any arc gets a row to itself of weight 0.

        >>> Network([[0, 9], [1, 0]], "ab").to_frame().to_numpy().tolist()
        [['a', 'b', 9.0], ['b', 'a', 1.0]]
        """
        import pandas as pd

        arcs, labels = self.weights.tocoo(), pd.Index(self.labels, tupleize_cols=False)
        lone = np.flatnonzero(np.bincount(np.append(*arcs.coords), minlength=len(self)) == 0)
        source, target = (labels[np.append(end, lone)] for end in arcs.coords)
        weight = np.append(arcs.data, 0 * lone)
        return pd.DataFrame({"source": source, "target": target, "weight": weight})

    def labelled(self, values: Any) -> Any:
        """`values` with the labels on them, for pandas.

        One value for each node gives a Series, a dense n by n array a DataFrame, and a sparse one
        a DataFrame with the source, target and value of each stored entry.

        >>> net = Network([[0, 9], [1, 0]], "ab")
        >>> net.labelled(net.out_strength).to_dict()
        {'a': 9.0, 'b': 1.0}
        """
        import pandas as pd

        if isinstance(values, pd.Series | pd.DataFrame):
            raise ValueError("these values have labels already: to replace them, give .to_numpy()")
        size, nodes = len(self), pd.Index(self.labels, tupleize_cols=False)
        if not sparse.issparse(values):
            values = np.asanyarray(values)
        if values.shape not in ((size,), (size, size)):
            raise ValueError(
                f"expected a value for each of the {size:,} nodes or each pair, not shape "
                f"{values.shape}. For a result without the traps, use a subnetwork without them"
            )
        if values.ndim == 1:
            dense = values.toarray() if sparse.issparse(values) else values
            return pd.Series(dense, nodes.rename("node"))
        if not sparse.issparse(values):
            return pd.DataFrame(values, nodes.rename("source"), nodes.rename("target"))
        entries = sparse.csr_array(values).tocoo()
        source, target = (nodes[end] for end in entries.coords)
        return pd.DataFrame({"source": source, "target": target, "value": entries.data})

    @staticmethod
    def from_networkx(graph: Any, weight: str | None = "weight") -> "Network":
        """A network from any NetworkX graph, with its nodes as labels.

        Parallel edges add up, an undirected edge is an arc each way (a self-loop, one arc), and,
        as in NetworkX, an edge without the attribute `weight` weighs 1. Raises `ValueError` if a
        weight is not a number, or if a name other than "weight" is on no edge. Warns if no edge
        has a "weight" but some have other numbers.
        """
        from ..reading.conversions import from_networkx

        return from_networkx(graph, weight)

    def to_networkx(self) -> Any:
        """A `networkx.DiGraph` with the labels as nodes and the attribute "weight" on each arc."""
        import networkx

        graph, arcs = networkx.DiGraph(), self.weights.tocoo()
        graph.add_nodes_from(self.labels)
        graph.add_weighted_edges_from(
            (self.labels[i], self.labels[j], value)
            for i, j, value in zip(
                arcs.row.tolist(), arcs.col.tolist(), arcs.data.tolist(), strict=True
            )
        )
        return graph
