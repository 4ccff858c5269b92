"""A stored notebook as a chapter: folded as in JupyterLab, with an anchor at each check."""

import copy
import itertools
import re
import unicodedata
from typing import Any

from recipnet_core.commands.execution import tagged
from recipnet_core.compendium.claims import MIME

from .manual import FRONT, START, relinked


def page(name: str) -> str:
    """Where a notebook stands in the book."""
    return FRONT if name == START else f"notebooks/{name}"


def parts(start: Any) -> dict[str, list[str]]:
    """The notebooks of each part in reading order, from the map in the start notebook."""
    text = "\n".join(cell.source for cell in start.cells if cell.cell_type == "markdown")
    sections = text.split("\n## The map\n")[1].split("\n### ")[1:]
    return {
        section.splitlines()[0]: re.findall(r"(?m)^\| \[.*?\]\((\w+)\.ipynb\)", section)
        for section in sections
    }


def link_to_check(name: str, number: int) -> str:
    """From the claims table to a notebook's check."""
    return f'<a href="../{page(name)}.html#check-{number}">{name[:2]}</a>'


def chapter(name: str, notebook: Any) -> Any:
    """A copy of the notebook for myst-nb, without the cells that need a kernel."""
    notebook = copy.deepcopy(notebook)
    notebook.cells = [cell for cell in notebook.cells if not tagged(cell, "skip-execution")]
    numbers = itertools.count(1)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = relinked(cell.source, f"notebooks/{name}", page(name))
            continue
        _fold(cell)
        _describe_pictures(cell)
        for output in cell.outputs:
            if MIME in output.get("data", {}):
                _anchor(output, next(numbers))
    title, rest = notebook.cells[0].source.split("\n", 1)
    notebook.cells[0].source = f"{title}\n\n{_offer(name)}\n{rest}{_keywords(notebook)}"
    return notebook


def _keywords(notebook: Any) -> str:
    """Accented words without their accents, as they are typed into the search."""
    text = " ".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    words = set(re.findall(r"\w*[a-z][À-ž][a-z]\w*", text))
    plain = (unicodedata.normalize("NFKD", word).encode("ascii", "ignore") for word in words)
    listed = b", ".join(sorted(plain)).decode()
    return f"\n\n```{{eval-rst}}\n.. meta::\n   :keywords: {listed}\n```" if listed else ""


def _offer(name: str) -> str:
    file = f"{'../' * page(name).count('/')}downloads/{name}.ipynb"
    download = f'<a href="{file}" download>Download this notebook</a>'
    return f"{{.offer}}\n{download} · [How to run it](/README.md#running-it)"


def _fold(cell: Any) -> None:
    if cell.metadata.pop("jupyter", {}).get("source_hidden"):
        prompt = cell.source.splitlines()[0].removeprefix("# ").replace("`", "")
        prompt = prompt.replace("{", "{{").replace("}", "}}")  # it is taken as a format string
        cell.metadata["tags"] = [*cell.metadata.get("tags", []), "hide-input"]
        cell.metadata["mystnb"] = {"code_prompt_show": prompt, "code_prompt_hide": prompt}


def _describe_pictures(cell: Any) -> None:
    names = [x.data["text/plain"] for x in cell.outputs if "image/png" in x.get("data", {})]
    if names:
        words = re.sub(r"<Figure (?:\d+_)?(.*)>", r"Figure: \1", names[0]).replace("_", " ")
        cell.metadata.setdefault("mystnb", {})["image"] = {"alt": words}


def _anchor(output: Any, number: int) -> None:
    line = output.data["text/markdown"]
    output.data = {"text/markdown": f'<div class="check" id="check-{number}">\n\n{line}\n\n</div>'}
