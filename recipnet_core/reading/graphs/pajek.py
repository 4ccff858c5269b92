"""Pajek networks and projects.

Read by hand: NetworkX stops at the second section of arcs, and igraph drops the weights after a
partition and the directions after an empty *Edges section.
"""

import re
from dataclasses import dataclass, field

import numpy as np

from ..arcs import Arcs, distinct_labels
from ..cells import clean, parse_weights
from ..notes import Notes, quoted
from ..opening import within_nodes
from ..options import Options, choose
from ..schema import Field, Schema

_TOKEN = re.compile(r'"([^"]*)"|(\S+)')
_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_OTHER_OBJECTS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(text: str, options: Options, notes: Notes) -> Arcs:
    """A `layer` is a network if the project has several, and otherwise a relation."""
    networks = _networks(text)
    names = [name for name, _ in networks]
    mine = len(names) > 1 or options.layer in names
    lines = networks[choose(names, options.layer if mine else None, "network")][1]
    parser = _Parser()
    for number, line in lines:
        parser.read(number, line)
    parser.end_section()
    return parser.arcs(None if mine else options.layer, options.decimal, notes)


def _networks(text: str) -> list[tuple[str, list[tuple[int, str]]]]:
    """The name and the numbered lines of each network, without partitions and the like."""
    networks: list[tuple[str, list[tuple[int, str]]]] = [("", [])]
    inside, has_vertices = True, False
    for number, line in enumerate(text.split("\n"), 1):
        section, *name = line.split(None, 1) or ["%"]
        if section.lower() == "*network":
            networks.append((clean("".join(name)).strip('"'), []))
            inside, has_vertices = True, False
        elif section.lower() in _OTHER_OBJECTS:
            inside = False
        elif inside and not section.startswith(("%", "#")):
            if section.lower() == "*vertices":
                if has_vertices:
                    networks.append((f"second network or later, line {number}", []))
                has_vertices = True
            networks[-1][1].append((number, line))
    return [network for network in networks if network[1]] or networks[:1]


@dataclass
class _Parser:
    """Reads one network, line by line."""

    labels: list[str] = field(default_factory=list)
    found: list[tuple[int, int, str, int, bool, str]] = field(default_factory=list)
    relations: dict[str, str] = field(default_factory=dict)  # their names, by number
    section: str = ""
    relation: str = ""
    row: int = 0  # of a matrix
    line: int = 0

    def read(self, number: int, line: str) -> None:
        self.line, relation = number, self.relation
        tokens = [inside or bare for inside, bare in _TOKEN.findall(line)]
        if re.fullmatch(r"\d+:", tokens[0]) and tokens[1:]:  # a row may name its own relation
            relation = tokens.pop(0)[:-1]
        if tokens[0].startswith("*"):
            self._begin_section(tokens, line)
        elif self.section == "vertices":
            self.labels[self._node(tokens[0])] = clean(tokens[:2][-1]) or tokens[0]
        else:
            both = self.section.startswith("edges")
            self.found += [(*arc, number, both, relation) for arc in self._links(tokens)]

    def _begin_section(self, tokens: list[str], line: str) -> None:
        self.end_section()
        self.section, self.row, self.relation = tokens[0][1:].lower(), 0, ""
        if named := re.search(r':\s*(\d+)\s*"?([^"]*)', line):
            self.relation = named[1]
            self.relations[named[1]] = clean(named[2]) or self.relations.get(named[1], named[1])
        elif self.section == "matrix":  # several in a row are several relations
            self.relation = f"matrix {len(self.relations) + 1}"
            self.relations[self.relation] = self.relation
        if self.section == "vertices":
            if not (tokens[1:] and tokens[1].isdecimal()):
                raise self._fault("*Vertices needs the number of vertices")
            within_nodes(int(tokens[1]))
            self.labels = list(map(str, range(1, int(tokens[1]) + 1)))
        elif self.section not in _LINKS:
            raise self._fault(f"the section {quoted(tokens[0])} is unknown")

    def end_section(self) -> None:
        if self.section == "matrix" and self.row < len(self.labels):
            raise self._fault(f"the matrix ends after {self.row} of its {len(self.labels)} rows")

    def _links(self, tokens: list[str]) -> list[tuple[int, int, str]]:
        if self.section == "matrix":
            if len(tokens) != len(self.labels):
                raise self._fault(f"a row of the matrix needs {len(self.labels)} numbers")
            self.row += 1
            start = self._node(str(self.row))
            return [(start, j, x) for j, x in enumerate(tokens) if x.strip("0.")]
        if self.section.endswith("list"):
            start = self._node(tokens[0])
            return [(start, self._node(token), "1") for token in tokens[1:]]
        if self.section not in _LINKS or len(tokens) < 2:
            raise self._fault(f"{quoted(' '.join(tokens))} is not valid Pajek")
        # What follows the ends is the weight, unless it is a drawing option such as "c Blue".
        drawing = len(tokens) > 3 and tokens[2][:1].isalpha()
        weight = tokens[2] if len(tokens) > 2 and not drawing else "1"
        return [(self._node(tokens[0]), self._node(tokens[1]), weight)]

    def _node(self, token: str) -> int:
        if not (token.isdecimal() and 1 <= int(token) <= len(self.labels)):
            raise self._fault(f"{quoted(token)} is no vertex from 1 to {len(self.labels)}")
        return int(token) - 1

    def _fault(self, text: str) -> ValueError:
        return ValueError(f"line {self.line}: {text}")

    def arcs(self, layer: str | int | None, decimal: str | None, notes: Notes) -> Arcs:
        i, j, cells, lines, both_ways, kinds = ([arc[k] for arc in self.found] for k in range(6))
        size = len(self.labels)

        def where(k: int) -> str:
            return f"line {lines[k]}"

        def relations(_: Field) -> np.ndarray:
            return np.array([self.relations.get(arc[5], arc[5]) for arc in self.found], object)

        notes.layout(f"A Pajek network of {size:,} vertices. An arc without a weight counts 1.")
        schema = Schema("graph", layer=layer, fields=(Field("", "relation", []),) * any(kinds))
        labels = distinct_labels(self.labels, range(1, size + 1), notes)
        weights = parse_weights(cells, where, decimal, " ", notes)
        return Arcs(schema, labels, i, j, weights, where, cells.__getitem__, relations, both_ways)
