"""What would mislead if it were not said before the answer, each with what to try."""

from typing import Any

import numpy as np

from ..networks.network import Network
from ..reading.notes import Cure, Note, cure, doubt
from ..solvers.chain import without_loops
from ..solvers.reachability import closed_classes, reaching
from ..walks.nodes import trap_mask
from ..walks.reciprocity import reciprocity
from .findings import Findings
from .phrases import number, percent, steps
from .scope import shares_of, studied_rows

SMALL = 2 / 3  # of the nodes or of the weight
MUCH = 0.2  # of the weight or of the steps, in self-loops
TRIED = 8  # nodes of each kind, as a better trap
SPELT_OUT = 6  # traps in one piece of advice


def cautions(found: Findings) -> list[Note]:
    return [*_small_part(found), *_loops(found)]


def _loops(found: Findings) -> list[Note]:
    idle = 1 - found.mfpt_without_loops / found.walk.mfpt
    if max(found.loop_share, idle) < MUCH:
        return []
    where = " that is studied" if found.is_partial else ""
    sentence = (
        f"Self-loops hold {percent(found.loop_share)} of the weight{where}, and the walker spends "
        f"{percent(max(idle, 0))} of its steps on them, staying put. Without them the walk takes "
        f"{steps(found.mfpt_without_loops)} instead of {number(found.walk.mfpt)}."
    )
    return [doubt(sentence, cure("count only moves between nodes", drop_loops=True))]


def _small_part(found: Findings) -> list[Note]:
    if min(found.node_share, found.weight_share) >= SMALL:
        return []
    why = (
        "They are the largest group in which every node can reach every other."
        if found.scope.in_component
        else "No other node can reach a trap."
    )
    sentence = (
        f"The answer is about only a part of the network: {len(found.net):,} of the "
        f"{len(found.whole):,} nodes, with {percent(found.weight_share)} of the weight. {why}"
    )
    cures = _better_traps(found)
    if reciprocity(found.whole) == 0:
        cures.append(cure("take each arc as a link in both directions", undirected=True))
    if not cures:
        sentence += f" {_without_an_option(found)}"
    return [doubt(sentence, *cures)]


def _better_traps(found: Findings) -> list[Cure]:
    """The one trap, and the few traps together, with which most of the network is studied."""
    whole, cures = found.whole, []
    component = whole._in_largest_component()
    best = found.node_share + found.weight_share
    for choices in _candidates(whole):
        parts = [
            studied_rows(whole, np.isin(np.arange(len(whole)), rows), component) for rows in choices
        ]
        sizes = [
            sum(shares_of(whole, part)) if part.sum() > len(rows) else 0
            for part, rows in zip(parts, choices, strict=True)
        ]
        if max(sizes, default=0) > 1.1 * best:
            k = int(np.argmax(sizes))
            best, labels = sizes[k], [whole.labels[row] for row in choices[k]]
            weight = percent(shares_of(whole, parts[k])[1])
            purpose = f"study {parts[k].sum():,} nodes, with {weight} of the weight"
            cures.append(cure(purpose, trap=labels if len(labels) > 1 else labels[0]))
    return cures


def _candidates(whole: Network) -> list[list[Any]]:
    """Rows to try as traps: single ones, then a few together."""
    entering = without_loops(whole.weights.copy()).sum(axis=0)
    order = np.argsort(-entering, kind="stable")[: np.count_nonzero(entering)]
    part, closed = closed_classes(whole.weights)
    hubs = order[np.sort(np.unique(part[order], return_index=True)[1])]  # one for each component
    ends = hubs[np.isin(part[hubs], closed)]
    single = [[row] for row in dict.fromkeys([*hubs[:TRIED].tolist(), *ends[:TRIED].tolist()])]
    component = np.flatnonzero(whole._in_largest_component())
    together = [ends[:SPELT_OUT].tolist(), component.tolist()]
    return [single, [rows for rows in together if 1 < len(rows) <= SPELT_OUT]]


def _without_an_option(found: Findings) -> str:
    able = reaching(found.whole.weights, trap_mask(found.whole, found.traps))
    if able.sum() > len(found.net):
        return (
            f"For the times from all {able.sum():,} nodes that can reach a trap, call "
            "rn.trapping(net.subnetwork(rn.Trapping(net, trap).hit_probability > 0), trap)."
        )
    return (
        "No other trap that was tried gives a larger part. Check whether arcs are missing from the "
        "data, or ask for one report on each part, with a trap in it. The nodes that were left out "
        "are named at the end."
    )
