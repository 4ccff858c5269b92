"""The coordinates that a user gives for the nodes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..networks.network import Network


def given_places(net: Network, pos: Any) -> np.ndarray:
    """As complex numbers: from a dict, a Series or a frame by label, or a row for each node."""
    if hasattr(pos, "reindex"):
        pos = dict(zip(pos.index, pos.to_numpy().tolist(), strict=True))
    if isinstance(pos, Mapping):
        if missing := [label for label in net.labels if label not in pos]:
            keys = f"its keys begin {[*pos][:3]!r}" if pos else "it is empty"
            raise ValueError(
                f"pos has no place for {len(missing):,} of the {len(net):,} nodes, such as "
                f"{missing[:3]!r}: {keys}"
            )
        pos = [pos[label] for label in net.labels]
    try:
        points = np.array(pos, dtype=float)
    except (TypeError, ValueError):
        points = np.zeros(0)
    if points.shape != (len(net), 2):
        raise ValueError(f"pos must give two numbers, (x, y), for each of the {len(net):,} nodes")
    if not (finite := np.isfinite(points).all(axis=1)).all():
        raise ValueError(f"pos has no finite place for the node {net.labels[finite.argmin()]!r}")
    return points @ [1, 1j]
