"""Infers the schema of an edge list: its header, and which column plays which part."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations, islice
from statistics import mode

from ..notes import Cure, Refusal, cure, quoted
from ..options import Options
from ..roles import is_index, is_time, role
from ..schema import Field, Schema
from .heading import commented_header, has_header, numeric_share
from .table import Row, Table, column, refuse_ragged

_UNIX_TIME = re.compile(r"(1\d|[7-9])\d{8}(\d{3}|\.\d+)?")
_FRACTION = re.compile(r"-?\d+[.,]\d*[1-9]0*")


def edge_schema(table: Table, top: list[Row], options: Options) -> Schema:
    """`top` holds the first rows below any title."""
    header = has_header(top, options)
    sample = top[1:] if header else top
    if not sample:
        raise ValueError("the table holds a header and no arcs")
    names = top[0].cells if header else commented_header(table, top[0])
    fields = _fields(table, names, sample, options)
    schema = Schema(
        "edges",
        layer=options.layer,
        start=sample[0].line,
        header=True if names else header,
        fields=fields,
        direction=next(filter(_is_direction, fields[2:]), None),
    )
    schema = _as_declared(_as_given(schema, options), table.opening(schema.start), options)
    schema = _with_ends(schema)
    if schema.weight or options.unweighted:
        return schema
    weight = _weight(schema, table)
    return replace(schema, weight=weight, weight_guessed=weight is not None)


def _fields(
    table: Table, names: list[str] | None, sample: list[Row], options: Options
) -> tuple[Field, ...]:
    if names and all(
        len(row.cells) == len(names) + 1 and row.cells[0] == str(k)
        for k, row in enumerate(sample, 1)
    ):
        names = ["", *names]  # R's write.table gives its row numbers no heading
    first = None if names else sample[0]
    names = names or [""] * mode(len(row.cells) for row in sample)
    for row in sample:
        refuse_ragged(table, row, len(names), options.drop_incomplete, row is first)
    keys = [x if x and names.count(x) == 1 else k for k, x in enumerate(names)]
    return tuple(Field(keys[k], name, column(sample, k), k) for k, name in enumerate(names))


def _is_direction(field: Field) -> bool:
    """Gephi's column that marks each edge as directed or not."""
    values = {cell.casefold() for cell in field.sample}
    return bool(values) and values <= {"directed", "undirected"}


def _as_given(schema: Schema, options: Options) -> Schema:
    picks = options.source, options.target, options.weight
    source, target, weight = (None if x is None else _find(schema.fields, x) for x in picks)
    given = list(filter(None, (source, target, weight)))
    if len(set(given)) < len(given):
        raise ValueError("source, target and weight must be three different columns")
    return replace(schema, source=source, target=target, weight=weight)


def _find(fields: tuple[Field, ...], pick: str | int) -> Field:
    counts = str(pick).isdecimal() and int(pick) < len(fields)
    if isinstance(pick, str) or not counts:
        for spelling in str.strip, lambda text: text.strip().casefold():
            found = [field for field in fields if spelling(field.name) == spelling(str(pick))]
            if len(found) == 1:
                return found[0]
    if counts:
        return fields[int(pick)]
    raise ValueError(
        f"there is no single column {quoted(pick)}; counting from 0, there are {_all(fields[:20])}"
    )


def _as_declared(schema: Schema, opening: list[str], options: Options) -> Schema:
    """Adds what the opening comments of a KONECT or SNAP file say."""
    text = "\n".join(opening[:10])
    konect = re.match(r"(?m)% *(sym|asym|bip) +\w+$", text)
    if konect and konect[1] == "bip":
        raise ValueError(
            "the file is marked as bipartite, so one number stands for two different nodes: "
            "give the two sides different labels and remove the mark"
        )
    if konect and len(schema.fields) > 2 and options.weight is None and not options.unweighted:
        schema = _as_given(schema, replace(options, weight=2))
    count = re.search(r"(?i)# *Nodes: *\d+\s+Edges: *(\d+)|\A% *a?sym .*\n% *(\d+) ", text)
    return replace(
        schema,
        undirected=bool(re.match(r"(?m)% *sym +\w+$|# *Undirected graph", text)),
        declared=int(count[1] or count[2]) if count else 0,
    )


def _role(field: Field, schema: Schema) -> str | None:
    return role(field.name) if field.name or not schema.header else "other"


def _free(schema: Schema) -> list[Field]:
    return [x for x in schema.fields if x not in (schema.source, schema.target, schema.weight)]


def _with_ends(schema: Schema) -> Schema:
    sources = [schema.source] if schema.source else _named(schema, "source")
    targets = [schema.target] if schema.target else _named(schema, "target")
    for end, found in ("source", sources), ("target", targets):
        if len(found) > 1:
            pairs = _by_overlap((a, b) for a in sources for b in targets)
            cures = _end_cures(pairs) or [cure("choose", **{end: field.key}) for field in found]
            raise Refusal(f"{_all(found)} could each be the {end}", *cures)
    schema = replace(schema, source=next(iter(sources), None), target=next(iter(targets), None))
    if schema.source and schema.target:
        return schema
    source, target = _completed(schema, _unnamed_ends(schema))
    for field in {source, target}.difference(sources + targets):
        if fraction := _fraction(field):
            raise Refusal(
                f"{field} holds numbers such as {fraction}, which look like weights, not nodes",
                *_end_cures(dict.fromkeys([*_likely_pairs(schema), (source, target)])),
            )
    return replace(schema, source=source, target=target)


def _named(schema: Schema, end: str) -> list[Field]:
    found = [field for field in _free(schema) if _role(field, schema) == end]
    return [field for field in found if field.name.casefold() == end] or found


def _unnamed_ends(schema: Schema) -> list[Field]:
    """The columns for the one or two ends that no name gives away."""
    count = [schema.source, schema.target].count(None)
    free = [field for field in _free(schema) if field.sample]
    plain = [field for field in free if _role(field, schema) is None]
    untimed = [field for field in plain if not is_time(field.name)]
    weights = [field for field in free if _role(field, schema) == "weight"]
    no_weights = [field for field in free if field not in weights]  # as in "id1,id2"
    likely = next((x for x in (untimed, plain, no_weights) if len(x) >= count), [])
    if likely and _overlap(*_completed(schema, likely[:count])):
        return likely[:count]
    if not likely or any(_overlap(x, likely[0]) and not numeric_share(x.sample) for x in weights):
        best = _likely_pairs(schema)[:1]  # as in "w_zone,h_zone", which may run either way
        raise Refusal(
            "an edge list needs a column of sources and one of targets, not named like weights",
            *_end_cures(best + [(b, a) for a, b in best if count == 2]),
        )
    text = [field for field in likely if numeric_share(field.sample) < 0.5]
    if len(text) == count:
        return text
    if len(text) > count or schema.header and len(likely) > 2 and _overlap(*likely[1:3]):
        raise Refusal(
            f"it is unclear which of {_all(likely[:8])} hold the nodes. Labels with spaces need "
            "commas or quotes",
            *_end_cures(_likely_pairs(schema)),
        )
    return likely[:count]


def _completed(schema: Schema, found: Iterable[Field]) -> tuple[Field, Field]:
    rest = iter(found)
    return schema.source or next(rest), schema.target or next(rest)


def _likely_pairs(schema: Schema) -> list[tuple[Field, Field]]:
    count = [schema.source, schema.target].count(None)
    free = [field for field in _free(schema)[:20] if not _fraction(field)]
    return _by_overlap(_completed(schema, found) for found in combinations(free, count))


def _by_overlap(pairs: Iterable[tuple[Field, Field]]) -> list[tuple[Field, Field]]:
    """The few pairs of columns that have most labels in common, or else the first."""
    ranked = sorted(pairs, key=lambda pair: -_overlap(*pair))
    return [pair for pair in ranked[:3] if _overlap(*pair)] or ranked[:1]


def _end_cures(pairs: Iterable[tuple[Field, Field]]) -> list[Cure]:
    return [cure("name the ends", source=a.key, target=b.key) for a, b in pairs]


def _overlap(first: Field, second: Field) -> float:
    one, other = set(first.sample), set(second.sample)
    return len(one & other) / (len(one | other) or 1)


def _fraction(field: Field) -> str | None:
    found = next(filter(_FRACTION.fullmatch, field.sample), None)
    return found if found and numeric_share(field.sample) == 1 else None


def _weight(schema: Schema, table: Table) -> Field | None:
    free = _free(schema)
    shares = {field: numeric_share(field.sample) for field in free}
    numeric = [x for x in free if shares[x] >= 0.5] or [x for x in free if shares[x]]
    named = [x for x in free if _role(x, schema) == "weight"]
    exact = [x for x in named if x.name.casefold() == "weight"]
    plain = [x for x in numeric if _role(x, schema) != "other"]
    found = exact or [x for x in named if x in numeric] or named or plain
    if len(found) == 1 and (schema.header or not all(map(_UNIX_TIME.fullmatch, found[0].sample))):
        return found[0]
    if found := found or [x for x in numeric if not is_index(x.name)]:
        raise _unclear_weight(found[:6], islice(table.rows_from(schema.start), 20_000))
    return None


def _unclear_weight(fields: list[Field], rows: Iterable[Row]) -> Refusal:
    signed = {k for row in rows for k, cell in enumerate(row.cells) if re.match(r"-[\d.,]", cell)}
    cures = [
        cure(f"use {x} without its negative numbers", weight=x.key, drop_negative=True)
        if x.position in signed
        else cure("choose the weight", weight=x.key)
        for x in fields
    ]
    cause = (
        "several columns could be the weight" if fields[1:] else "this may be a time, not a weight"
    )
    shown = "; ".join(f"{x} begins {quoted(next(iter(x.sample), ''))}" for x in fields)
    return Refusal(f"{cause}: {shown}", *cures, cure("count the rows", unweighted=True))


def _all(fields: Iterable[Field]) -> str:
    return ", ".join(map(str, fields))
