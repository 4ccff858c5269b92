"""The one door: `read_network`, and the steps that it runs."""

import os
import warnings
from pathlib import Path
from typing import Any

from ..networks.network import Network
from .notes import Caller, Notes, Refusal
from .options import Options
from .stochastic import columns_as_sources


def read_network(
    path: Any,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    **options: Any,
) -> Network:
    """Read a network from a path, an open file or a DataFrame.

    >>> import io
    >>> read_network(io.StringIO("from,to,passengers\\nOslo,Lima,5\\nLima,Oslo,2")).labels
    ('Oslo', 'Lima')
    """
    settings = Options.of({"source": source, "target": target, "weight": weight, **options})
    net, notes = read(path, settings)
    for note in notes:
        if note.kind == "doubt":
            warnings.warn(note.sentence, stacklevel=2)
    return net


def read(thing: Any, options: Options) -> tuple[Network, Notes]:
    named = isinstance(thing, str | os.PathLike)
    caller, notes = Caller(options.given, True, named or hasattr(thing, "read")), Notes()
    try:
        net = _pipeline(Path(thing).expanduser() if named else thing, options, notes)
    except ValueError as error:
        cures = getattr(error, "cures", ())
        message = caller.worded(str(error), cures)
        raise Refusal(f"{thing}: {message}" if named else message, *cures) from None
    notes[:] = [x._replace(sentence=caller.worded(x.sentence, x.cures)) for x in notes]
    net.notes = tuple(note.sentence for note in notes)
    return net, notes


def _pipeline(thing: Any, options: Options, notes: Notes) -> Network:
    from .assembly import to_network
    from .formats import read_arcs
    from .validation import validated

    arcs = validated(read_arcs(thing, options, notes), options, notes)
    net = to_network(arcs, options, notes)
    if arcs.schema.layout == "matrix":
        notes += columns_as_sources(net.weights, options)
    return net
