"""The steps that the notebooks share in studying a walk."""

import csv
import io
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..networks.fractal import fractal_network
from ..networks.network import Network
from ..solvers.reachability import reaching
from ..walks.nodes import trap_mask
from ..walks.trapping import Trapping, trapping
from .files import write_whole
from .page import spreadsheet_text


class Scope(NamedTuple):
    """The part of a network on which every walk ends, its trap, and how they were chosen."""

    net: Network
    trap: Any
    notes: list[str]
    in_component: bool


class Lever(NamedTuple):
    """An arc and its elasticity: the per cent change in the MFPT for 1% more weight."""

    source: Any
    target: Any
    weight: float
    elasticity: float


def hub(net: Network) -> Any:
    """The node of largest in-strength."""
    return net.labels[int(np.argmax(net.in_strength))]


def scope(whole: Network, trap: Any = None) -> Scope:
    """The largest strongly connected component; or, for a trap outside it, all that reaches one.

    `trap` is a label or a list of labels.
    """
    component = whole.largest_component()
    cyclic, outside = len(component) > 1, len(whole) - len(component)
    notes = [
        "No two nodes can reach each other, so there is no strongly connected component."
        if not cyclic
        else f"The largest strongly connected component has {len(component):,} of the "
        f"{len(whole):,} nodes. In it, every node can reach every other."
        if outside
        else "Every node can reach every other."
    ]
    if trap is None:
        entering = whole.in_strength - whole.weights.diagonal()
        trap = hub(component) if cyclic else whole.labels[int(np.argmax(entering))]
        where = "that component" if cyclic and outside else "the network"
        notes.append(
            f"No trap was given, so it is “{trap}”, the node of largest in-strength in {where}."
        )
    traps = trap_mask(whole, trap)
    labels = {whole.labels[i] for i in np.flatnonzero(traps).tolist()}
    if cyclic and labels < set(component.labels):
        if outside:
            notes.append("The walk is studied on that component, without the arcs that leave it.")
        return Scope(component, trap, notes, True)
    able = reaching(whole.weights, traps)
    if able.sum() == len(labels):
        raise ValueError(
            f"no arc leads to the trap {trap!r} from another node, so no walker ever arrives: "
            "choose another trap, or check the direction of the arcs"
        )
    notes.append(
        "The walk is studied on the whole network, as every node can reach a trap."
        if able.all()
        else f"The walk is studied on {able.sum():,} nodes: the traps and all that reach one."
    )
    return Scope(whole.subnetwork(able), trap, notes, False)


def walkable(g: int, theta: float, walkers: int) -> Trapping:
    """The paper's walk in the latest generation up to `g` that these walkers finish in seconds."""
    walk = trapping(fractal_network(g, theta), 1)
    quick = g == 1 or walk.mfpt * max(walkers, 10_000) <= 5e7
    return walk if quick else walkable(g - 1, theta, walkers)


def ranked(values: np.ndarray) -> np.ndarray:
    """Positions from the largest value down. Those equal but for round-off keep their order."""
    return np.argsort(-(values / (abs(values).max() or 1)).astype(np.float32), kind="stable")


def levers(walk: Trapping, count: int) -> list[Lever]:
    """The arcs whose weights steer the MFPT most."""
    net, arcs = walk.network, walk.network.weights.tocoo()
    elasticity = walk.sensitivity().data * arcs.data / walk.mfpt
    return [
        Lever(net.labels[arcs.row[k]], net.labels[arcs.col[k]], arcs.data[k], elasticity[k])
        for k in ranked(abs(elasticity))[:count]
        if abs(elasticity[k]) > 1e-9
    ]


def mfpt_after(net: Network, trap: Any, arc: Lever, factor: float) -> float:
    """The MFPT, solved afresh with the weight of one arc multiplied by `factor`."""
    weights = net.weights.copy()
    weights[net.index(arc.source), net.index(arc.target)] *= factor
    return trapping(Network(weights, net.labels), trap).mfpt


def save_nodes(path: str | Path, whole: Network, walk: Trapping, chance: np.ndarray) -> None:
    """One CSV row for each node of `whole`. Times are empty for nodes that were left out."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(
        [
            "node",
            "mean_steps",
            "standard_deviation",
            "hit_probability",
            "in_strength",
            "out_strength",
        ]
    )
    steps = np.column_stack([walk.times, np.sqrt(walk.variance)]).tolist()
    studied = dict(zip(walk.network.labels, steps, strict=True))
    others = np.column_stack([chance, whole.in_strength, whole.out_strength]).tolist()
    for label, rest in zip(whole.labels, others, strict=True):
        writer.writerow([spreadsheet_text(label), *studied.get(label, ["", ""]), *rest])
    write_whole(Path(path), text.getvalue().encode("utf-8-sig"))  # the mark tells Excel it is UTF-8
