"""The public ways to get a network from a file."""

import os
from pathlib import Path
from typing import Any

from ..networks.network import Network
from .options import Options

_DATA = Path(__file__).parent / "data"
_CREDITS = {
    "flights": "Flights on each US route in 2008. Data: U.S. Bureau of Transportation Statistics "
    "(a US government work), through vega-datasets 3.2.1.",
    "friendships": "Friends named by high-school boys in 1957 and 1958, weighted by the number of "
    "years. Data: Coleman, Introduction to Mathematical Sociology (1964), through ggraph "
    "2.1.0 (MIT).",
    "neurons": "Chemical synapses of C. elegans. Data: Varshney, Chen, Paniagua, Hall and "
    "Chklovskii, PLoS Comput Biol 7(2): e1001066 (2011), through cect 0.3.5 (MIT).",
}


def read_network(
    path: str | os.PathLike[str],
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    **options: Any,
) -> Network:
    """Read an edge list, an adjacency matrix, xlsx, Matrix Market, Pajek, GML or GraphML.

    The file may be gzipped. Labels are strings, repeated arcs add up and a zero weight is no arc.
    The result's `notes` list what was assumed. `source`, `target` and `weight` pick columns by name
    or by position from 0. The other options, all detected unless given, are `format`, `header`,
    `delimiter`, `decimal`, `encoding`, `sheet`, `skip_rows`, `comments`, `undirected`,
    `unweighted` and `drop_negative`; docs/formats.md describes them.

    Raises `ValueError` for a file that is missing, faulty, ambiguous or past the size limit. The
    message names the place, and the option that settles it.
    """
    from .arcs import to_network
    from .formats import read_arcs

    if unknown := options.keys() - Options.__dataclass_fields__:
        known = ", ".join(Options.__dataclass_fields__)
        raise ValueError(f"unknown option {min(unknown)!r}: the options are {known}")
    settings, file = Options(source, target, weight, **options), Path(path).expanduser()
    notes: list[str] = []
    try:
        return to_network(read_arcs(file, settings, notes), settings, notes)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def example_network(name: str) -> Network:
    """A real network: "flights", "friendships" or "neurons". Its first note is its credit.

    >>> example_network("friendships")
    <Network: 70 nodes, 366 arcs>
    """
    if not isinstance(name, str) or name not in _CREDITS:
        raise ValueError(f"unknown example {name!r}: choose from {', '.join(map(repr, _CREDITS))}")
    net = read_network(_DATA / f"{name}.csv")
    net.notes = (_CREDITS[name], *net.notes)
    return net
