"""Rows in a list. Tuples are arcs, dicts are records, and lists are any table."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from ..arcs import Arcs
from ..cells import text_of
from ..notes import Notes
from ..options import Options
from ..roles import names_both_ends
from .frame import Frame
from .reader import read_table


def read_rows(rows: list[Any], options: Options, notes: Notes) -> Arcs:
    rows = list(map(_with_attributes, rows))
    headed = any(isinstance(row, Mapping) for row in rows)
    if headed:
        rows = [x if isinstance(x, Mapping) else as_record(x) for x in rows]
        options = replace(options, header=True, format=options.format or "edges")
    elif rows and all(isinstance(row, tuple) for row in rows):
        options = _for_tuples(rows, options)
    frame = pd.DataFrame(rows, dtype=object)
    sides = (*frame.iloc[: frame.shape[1], :1].to_numpy().flat, *frame.iloc[:1].to_numpy().flat)
    arcs = read_table(Frame(frame, headed, {text_of(x): x for x in sides}), options, notes)
    if all(isinstance(x, float) and x.is_integer() for x in arcs.labels):  # from an array
        arcs.labels = list(map(int, arcs.labels))
    return arcs


def _with_attributes(row: Any) -> Any:
    """A named tuple, or NetworkX's (source, target, attributes), as a record."""
    if hasattr(row, "_asdict"):
        return row._asdict()
    if not isinstance(row, Mapping) and len(row) == 3 and isinstance(row[2], Mapping):
        return as_record(row[:2]) | dict(row[2])
    return row


def as_record(row: Any) -> dict[str, Any]:
    return dict(zip(("source", "target", "weight"), row, strict=False))


def _for_tuples(rows: list[tuple[Any, ...]], options: Options) -> Options:
    """The places in (source, target, weight) are known, unless the first row names them."""
    if options.header or options.format == "matrix" or names_both_ends(map(text_of, rows[0])):
        return options
    options = replace(options, format="edges", header=False)
    if (options.source, options.target) == (None, None):
        options = replace(options, source=0, target=1)
    triples = max(map(len, rows)) == 3 and {options.source, options.target} == {0, 1}
    if triples and options.weight is None and not options.unweighted:
        return replace(options, weight=2)
    return options
