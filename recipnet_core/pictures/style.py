"""The colours and the style that every figure shares."""

import io
from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

# The palette of Okabe and Ito, which readers with colour blindness can tell apart.
BLUE, GREEN, ORANGE, RED = "#0072b2", "#009e73", "#e69f00", "#d55e00"
SKY, PURPLE, INK, GREY = "#56b4e9", "#cc79a7", "#222222", "#999999"

STYLE: dict[Any, Any] = {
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


def styled() -> AbstractContextManager[None]:
    """Draw in our style, whatever the user's settings are, and leave those as they were."""
    return matplotlib.style.context(["default", STYLE])


def png(figure: Figure, dpi: int = 160) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=dpi, metadata={"Software": None})
    return image.getvalue()
