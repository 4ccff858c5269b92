"""Runs the your-network notebook on a file and turns it into one self-contained HTML page."""

import html
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ..reading.options import Options
from ..reading.reader import read
from ..reporting.files import write_whole
from ..walks.nodes import trap_mask
from . import paths
from .errors import NotebookError

NOTEBOOK = "12_your_network"

_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; color: #222; max-width: 50rem; margin: 2rem auto;
 padding: 0 1rem; overflow-wrap: break-word; }}
div {{ overflow-x: auto; }}
h2 {{ margin-top: 2.2rem; border-bottom: 1px solid #ddd; }}
img {{ max-width: 100%; display: block; margin: 1rem 0; }}
table {{ border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums; }}
th, td {{ padding: .25rem .8rem; text-align: right; border-bottom: 1px solid #e4e4e4; }}
td.long {{ overflow-wrap: anywhere; }}
th:first-child, td:first-child {{ text-align: left; }}
.caption {{ color: #555; margin-top: -.5rem; }}
@media (max-width: 30rem) {{ table {{ width: 100%; font-size: 85%; }}
 th, td {{ padding: .25rem; }} }}
pre {{ white-space: pre-wrap; background: #fff4e0; padding: .6rem; }}
</style></head>
<body><h1>{title}</h1>
{body}
</body></html>
"""


def report(
    file: Path, trap: Any, options: Mapping[str, Any], output: Path, nodes: Path | None
) -> None:
    """Write the page to `output`, and the per-node CSV to `nodes`, only if the run succeeds."""
    outputs = [path for path in (output, nodes) if path]
    if len({path.resolve() for path in [file, *outputs]}) <= len(outputs):
        raise ValueError("the network, the report and the CSV must be three different files")
    for path in outputs:
        if path.is_dir():
            raise ValueError(f"{path} is a folder: give the name of a file to write")
    told = _read_first(file, trap, options)
    from .execution import Run, load  # slow to import, and a bad file is refused without it

    with tempfile.TemporaryDirectory() as staging:
        draft = Path(staging, "nodes.csv")
        absolute = str(file.expanduser().absolute())
        parameters = {"path": absolute, "trap": trap, "options": dict(options)}
        parameters["save_as"] = str(draft) if nodes else None
        run = Run(NOTEBOOK, load(paths.notebooks() / f"{NOTEBOOK}.ipynb"), parameters)
        try:
            # In a folder where no script of the user's shadows a module.
            notebook = run.execute(Path(staging), {})
        except NotebookError as error:
            if error.kind != "ValueError":
                raise
            raise ValueError(error.reason.replace(absolute, str(file))) from None
        if nodes:
            write_whole(nodes, draft.read_bytes())
    for cell in notebook.cells:
        for shown in cell.get("outputs", []):
            text = shown.get("data", {}).get("text/plain", "")
            if text.startswith("Warning: ") and text not in told:
                told.append(text)
                print(text, file=sys.stderr)
    title = html.escape(f"Random walks on {file.name}")
    page = _PAGE.format(title=title, body="\n".join(_parts(notebook)))
    write_whole(output, page.encode(errors="replace"))


def _read_first(file: Path, trap: Any, options: Mapping[str, Any]) -> list[str]:
    """Read the file before any kernel starts, and say what it holds. Returns the warnings."""
    net, notes = read(file, Options.of(options))
    layout = [note.sentence for note in notes if note.kind == "layout"]
    summary = " ".join([f"Read {len(net):,} nodes and {net.weights.nnz:,} arcs.", *layout])
    encoding = sys.stdout.encoding or "utf-8"
    print(summary.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    told = [f"Warning: {note.sentence}" for note in notes if note.kind == "doubt"]
    for text in told:
        print(text, file=sys.stderr, flush=True)
    if trap is not None:
        trap_mask(net, trap)
    return told


def _parts(notebook: Any) -> Iterator[str]:
    """The prose and the outputs, without the code or the cells tagged notebook-only."""
    import mistune

    from .execution import tagged

    for cell in notebook.cells:
        if tagged(cell, "notebook-only"):
            continue
        if cell.cell_type == "markdown":
            yield str(mistune.html(cell.source))
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if "image/png" in data:
                width, name = output.metadata["image/png"]["width"], data["text/plain"].strip("<>")
                source = f"data:image/png;base64,{data['image/png']}"
                yield f'<img alt="{name}" width="{width}" src="{source}">'
            elif "text/html" in data:
                yield data["text/html"]
            elif not output.get("text", "").startswith("\r"):  # a long solve's sign of life
                yield f"<pre>{html.escape(output.get('text') or data.get('text/plain', ''))}</pre>"
