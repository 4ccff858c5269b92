"""One style for every figure, and the one place that shows, saves or compares them."""

import base64
import io
import os
from collections.abc import Collection
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from IPython.display import display
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from . import plotted

SAVE_TO = "RECIPNET_SAVE_FIGURES"
COMPARE_WITH = "RECIPNET_COMPARE_FIGURES"

# The palette of Okabe and Ito, which readers with colour blindness can tell apart.
BLUE, GREEN, ORANGE, RED = "#0072b2", "#009e73", "#e69f00", "#d55e00"
SKY, PURPLE, INK, GREY = "#56b4e9", "#cc79a7", "#222222", "#999999"
_THETA_COLOURS = {0.1: SKY, 0.5: BLUE, 1: GREEN, 2: ORANGE, 3: RED, 10: PURPLE}

_STYLE: dict[Any, Any] = {
    "font.size": 8.5,
    "axes.titlesize": 8.5,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.prop_cycle": cycler(color=[INK, BLUE, RED, GREEN, PURPLE]),
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "pdf.fonttype": 42,
}


def subplots(
    columns: int = 1, rows: int = 1, height: float = 2.8, width: float | None = None, **layout: Any
) -> tuple[Figure, Any]:
    """A figure and its axes. One panel is about a journal's column wide, and more fill a page."""
    matplotlib.rcdefaults()
    matplotlib.rcParams.update(_STYLE)
    figure = Figure((width or (7 if columns > 1 else 4.4), height), layout="constrained")
    return figure, figure.subplots(rows, columns, **layout)


def colour(theta: float) -> str:
    """The colour of θ, the same in every figure."""
    anchors, rgb = np.log(list(_THETA_COLOURS)), np.array([*map(to_rgb, _THETA_COLOURS.values())])
    red, green, blue = (float(np.interp(np.log(theta), anchors, channel)) for channel in rgb.T)
    return to_hex((red, green, blue))


def by_theta(theta: float, unlisted: str = "") -> dict[str, str]:
    """The colour and label of a series. An `unlisted` one is named in the CSV, not the legend."""
    label = f"θ = {theta:g}"
    return {"color": colour(theta), "label": f"_{unlisted}, {label}" if unlisted else label}


def png(figure: Figure, dpi: int = 160) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=dpi, metadata={"Software": None})
    return image.getvalue()


def show(figure: Figure, name: str, rough: Collection[str] = ()) -> None:
    """Display the figure. Its `name` starts with the number of the notebook that makes it.

    By hand that is all, so playing with a notebook changes no file. Under `recipnet reproduce` the
    figure is also saved as PNG, PDF and CSV, and under `make test` compared with its CSV.
    """
    image = png(figure)
    if folder := os.environ.get(SAVE_TO):
        Path(folder, f"{name}.png").write_bytes(image)
        origin = {"CreationDate": None, "Creator": f"recipnet, notebook {name[:2]}", "Title": name}
        figure.savefig(Path(folder, f"{name}.pdf"), metadata=origin)
        Path(folder, f"{name}.csv").write_text(plotted.as_csv(figure), "utf-8", newline="\n")
    if folder := os.environ.get(COMPARE_WITH):
        plotted.compare(figure, Path(folder, f"{name}.csv"), rough)
    bundle = {"image/png": base64.b64encode(image).decode(), "text/plain": f"<Figure {name}>"}
    size = {"image/png": {"width": round(110 * figure.get_figwidth())}}
    display(bundle, metadata=size, raw=True)
