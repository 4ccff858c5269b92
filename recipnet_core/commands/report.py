"""`recipnet report`: says what was read, and writes the page of `rn.report`."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..reading.options import Options
from ..reading.reader import read
from ..reporting.report import Report, check_outputs


def report(
    file: Path,
    trap: Any,
    options: Mapping[str, Any],
    output: Path,
    nodes: Path | None,
    all_starts: bool = False,
) -> None:
    """Write the page to `output`, and the per-node CSV to `nodes`, only if the run succeeds."""
    check_outputs(file, output, nodes)
    net, notes = read(file, Options.of(options))
    layout = [note.sentence for note in notes if note.kind == "layout"]
    summary = " ".join([f"Read {len(net):,} nodes and {net.weights.nnz:,} arcs.", *layout])
    encoding = sys.stdout.encoding or "utf-8"
    print(summary.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    doubts = [note.sentence for note in notes if note.kind == "doubt"]
    _warn(doubts)  # before the solves, which may be long or fail

    found = Report(net, notes, file, trap, all_starts)
    _warn([sentence for sentence in found.cautions if sentence not in doubts])
    found._write(output, nodes)


def _warn(sentences: list[str]) -> None:
    for sentence in sentences:
        print(f"Warning: {sentence}", file=sys.stderr, flush=True)
