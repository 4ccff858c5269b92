"""Tells the format of a file, by content or else by name, and hands over to its reader."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from .arcs import Arcs
from .graphs.arrays import read_mat, read_npy, read_npz
from .graphs.gml import read_gml
from .graphs.markup import read_gexf, read_graphml
from .graphs.matrix_market import read_matrix_market
from .graphs.node_link import read_json
from .graphs.pajek import read_pajek
from .notes import Notes, quoted
from .opening import SUPPORTED, open_zip, read_content, read_member, to_text
from .options import Options
from .tables.dialect import text_table
from .tables.reader import read_table
from .tables.workbook import workbook_table

_READERS = {
    "mtx": read_matrix_market,
    "pajek": read_pajek,
    "gml": read_gml,
    "graphml": read_graphml,
    "gexf": read_gexf,
    "json": read_json,
}
_SUFFIXES = {".paj": "pajek"} | {f".{kind}": kind for kind in _READERS if kind != "pajek"}
_FOREIGN = re.compile(r"\.(jsonl|dot|gv|g6|s6|ya?ml|html?|pdf|tgf|gdf|vna|lgl|adjlist)")
_OPENINGS = {
    "mtx": r"\s*%%MatrixMarket",
    "pajek": r"(\s*[%#].*\n)*+\s*\*(vertices|network|partition|vector)\s",
    "gml": r"(\s*(#|Creator\s|Version\s).*\n)*+\s*graph\s*\[",
    "gexf": r"\s*(<[?!][^>]*>\s*)*<gexf",
    "graphml": r"\s*(<\?xml|<!--|<!DOCTYPE|<(?=graphml))[\s\S]*?graphml",
    "dl": r"\s*dl[\s,]+n\w?\s*=?\s*\d",
    "json": r'\s*(\{\s*"|\[\s*[\[{])',
    "foreign": r"\s*(<\?xml|<html|<!DOCTYPE|%PDF-|(strict )?(di)?graph\b.*\{)",
}
_WAYS_ROUND: dict[bytes | tuple[bytes, ...], str] = {
    b"PAR1": "a parquet file: pass pandas.read_parquet(file) to read_network, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password: save it as .xlsx or CSV",
    b"MATLAB 7.3": "a MATLAB 7.3 file: save it again with save(file, '-v7')",
    b"\x89HDF": "an HDF5 or MATLAB 7.3 file: save it with save(file, '-v7'), or as .npy",
    (b"\x80\x04", b"\x80\x05"): "a pickle, which is never loaded: save the network as CSV",
}
_DL = "a UCINET DL file: export it from UCINET or Gephi as Pajek, GraphML or CSV"


def read_file(file: Any, options: Options, notes: Notes) -> Arcs:
    """`file` is a `Path` or an open file."""
    return _read(str(getattr(file, "name", "")), read_content(file), options, notes, True)


def _read(name: str, data: bytes | str, options: Options, notes: Notes, outer: bool) -> Arcs:
    if isinstance(data, bytes):
        _refuse_known_binary(data)
        if data.startswith(b"\x93NUMPY"):
            return read_npy(data, options, notes)
        if data.startswith(b"MATLAB 5.0 MAT") or name.lower().endswith(".mat") and b"\0" in data:
            return read_mat(data, options, notes)
        if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return _read_zip(data, options, notes, outer)
    return _read_text(name, to_text(data, options.encoding, notes), options, notes)


def _refuse_known_binary(data: bytes) -> None:
    for mark, way in _WAYS_ROUND.items():
        if data.startswith(mark) and (mark != b"PAR1" or data.endswith(mark)):
            raise ValueError(f"this is {way}. {SUPPORTED}")


def _read_text(name: str, text: str, options: Options, notes: Notes) -> Arcs:
    kind = options.format or _detect(name, text)
    if kind not in _READERS:
        table = text_table(text, options, notes)
        return read_table(table, table.options, notes)
    idle = ["source", "target", "weight"] if kind in ("mtx", "pajek") else ["source", "target"]
    if kind != "json":
        options.refuse(idle, f"a {kind} file, which has no columns,")
    return _READERS[kind](text, options, notes)


def _read_zip(data: bytes, options: Options, notes: Notes, outer: bool) -> Arcs:
    archive = open_zip(data)
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        return read_table(workbook_table(data, archive, options, notes), options, notes)
    if names and all(name.endswith(".npy") for name in names):
        return read_npz(data, archive, options, notes)
    if {"content.xml", "xl/workbook.bin"} & set(names):
        raise ValueError(f"this is an ods or xlsb workbook: save it as .xlsx or CSV. {SUPPORTED}")
    if not outer:
        raise ValueError("this is a zip archive inside another: unzip the outer one")
    name, content, layer = read_member(archive, options.layer, notes)
    return _read(name, content, replace(options, layer=layer), notes, False)


def _detect(name: str, text: str) -> str | None:
    """The format, or None for a table."""
    suffix = Path(name.lower().removesuffix(".gz")).suffix
    found = next((kind for kind, p in _OPENINGS.items() if re.match(p, text[:65536], re.I)), None)
    if found == "dl" or (found is None and suffix == ".dl"):
        raise ValueError(f"this is {_DL}. {SUPPORTED}")
    if found == "foreign" or (found is None and _FOREIGN.fullmatch(suffix)):
        raise ValueError(f"this format, which begins {quoted(text)}, is not supported. {SUPPORTED}")
    return found or _SUFFIXES.get(suffix)
