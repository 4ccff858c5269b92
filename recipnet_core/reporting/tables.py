"""The results for each node and each pair, as tables."""

import csv
import io
import unicodedata
from pathlib import Path
from typing import Any

import numpy as np

from ..networks.network import Network
from ..walks.trapping import Trapping
from .files import write_whole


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


def spreadsheet_text(label: Any) -> str:
    """A label for a CSV file. An apostrophe goes before what a spreadsheet would run."""
    text = str(label)
    first = unicodedata.normalize("NFKC", text).lstrip()[:1]
    return "'" + text if first and first in "=+-@" else text
