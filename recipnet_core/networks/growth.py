"""The network that a growth rule makes of one edge."""

import math
from collections.abc import Hashable, Mapping
from numbers import Rational, Real
from typing import Any

import numpy as np
from scipy import sparse

from .network import Network

MAX_NODES = 17_000_000
MAX_EDGES = 50_000_000


def grow(rule: Mapping[tuple[Hashable, Hashable], float], g: int) -> Network:
    """Start from one edge of weight 1 both ways, and replace every edge by a rule, `g` times.

    If the rule gives the arc a → b the number c, then::

        w_ab = c w_uv if a is u,   c w_vu if a is v,   and otherwise c.

    Parameters
    ----------
    rule : dict
        {(source, target): number}. "u" and "v" are the ends of the old edge, and other names are
        new nodes. The old edge survives if it is listed. A weight of 0 is no arc, and there are no
        self-loops. A pair with an arc in either direction is an edge, and stays one even where a
        one-way old edge gives its arcs the weight 0.
    g : int
        The number of generations.

    Returns
    -------
    Network
        The initial nodes are 1 and 2, labels last from one g to the next, and u is always the end
        with the lower label.

    Raises
    ------
    ValueError
        For a faulty rule, past 17 million nodes or 50 million edges, or for weights that a float
        cannot hold.

    Examples
    --------
    >>> grow({("u", "w"): 2, ("w", "u"): 1, ("v", "w"): 2, ("w", "v"): 1}, 3)
    <Network: 9 nodes, 16 arcs>
    """
    arcs = _numbered(rule)
    pairs = sorted({(min(arc), max(arc)) for arc in arcs})
    born = max(map(max, pairs)) - 1
    u, v = np.zeros(1, dtype=np.int32), np.ones(1, dtype=np.int32)
    forth, back, size = np.ones(1), np.ones(1), 2
    for _ in range(_within_limits(g, arcs, born, len(pairs))):
        first = np.arange(size, size + born * len(u), born, dtype=np.int32)
        nodes = [u, v, *(first + k for k in range(born))]
        old = [forth, back, *np.ones((born, 1))]
        size, shape = size + born * len(u), (len(pairs), len(u))
        u, v = (np.concatenate([nodes[pair[end]] for pair in pairs]) for end in (0, 1))
        forth, back = np.empty(len(u)), np.empty(len(u))
        for k, (a, b) in enumerate(pairs):
            forth.reshape(shape)[k] = arcs.get((a, b), 0) * old[a]
            back.reshape(shape)[k] = arcs.get((b, a), 0) * old[b]
    ends = np.concatenate([u, v]), np.concatenate([v, u])
    weights = sparse.coo_array((np.concatenate([forth, back]), ends), shape=(size, size))
    return Network(weights, range(1, size + 1))


def _numbered(rule: Any) -> dict[tuple[int, int], float]:
    """The arcs between 0 for u, 1 for v, and the new nodes from 2 on. Zero weights are no arcs."""
    if not isinstance(rule, Mapping):
        raise ValueError('a rule is a dict of arcs, such as {("u", "w"): 1, ("w", "v"): 1, ...}')
    number: dict[Hashable, int] = {"u": 0, "v": 1}
    arcs = {}
    for arc, weight in rule.items():
        if not isinstance(arc, tuple) or len(arc) != 2 or arc[0] == arc[1]:
            raise ValueError(f"an arc of a rule is a pair of two different names, not {arc!r}")
        if getattr(weight, "free_symbols", None):
            raise ValueError(f"the arc {arc} weighs {weight}: to build a network, give numbers")
        real = isinstance(weight, Real) or getattr(weight, "is_real", False)
        if not real or weight != weight or weight < 0 or weight == math.inf:
            raise ValueError(f"the arc {arc} weighs {weight!r}: give a finite number, not negative")
        if weight > 0:
            size: Any = weight if isinstance(weight, Rational) else float(weight)
            if not 2.0**-1022 <= size <= 2.0**1023:
                raise ValueError(f"the weight of the arc {arc} is too large or small for a float")
            source, target = (number.setdefault(name, len(number)) for name in arc)
            arcs[source, target] = float(weight)
    if len(number) == 2 or not {0, 1} <= {node for arc in arcs for node in arc}:
        raise ValueError('a rule needs arcs at both old nodes, "u" and "v", and a new node')
    return arcs


def _within_limits(g: Any, arcs: dict[tuple[int, int], float], born: int, edges: int) -> int:
    number: Any = g
    if isinstance(g, bool) or not isinstance(g, Real) or not 0 <= number < math.inf or number % 1:
        raise ValueError(f"g must be a whole number, 0 or more, not {g!r}")
    old, new = (
        [math.log2(w) for (a, _), w in arcs.items() if (a < 2) == at_old] or [0]
        for at_old in (True, False)
    )
    size, low, high = 2, 0.0, 0.0
    for done in range(int(number)):
        size += born * edges**done
        low, high = min(low + min(old), *new), max(high + max(old), *new)
        if size > MAX_NODES or edges ** (done + 1) > MAX_EDGES:
            raise ValueError(
                f"g = {g} is past the limit of {MAX_NODES:,} nodes or {MAX_EDGES:,} edges: this "
                f"rule can be built up to g = {done}, and theory.solve_rule goes further"
            )
        if low < -1022 or high > 1023:
            raise ValueError(
                f"from g = {done + 1} on, weights are too large or too small for a float: "
                "lower g, or take numbers nearer to 1"
            )
    return int(number)
