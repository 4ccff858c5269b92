"""Where the notebooks are, and how a file is replaced without ever being half written."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def notebooks() -> Path:
    """The folder inside the package when installed from a wheel, or beside it in a checkout."""
    inside = _PACKAGE / "notebooks"
    return inside if inside.is_dir() else _PACKAGE.parent / "notebooks"


def write_whole(path: Path, content: bytes) -> None:
    """Replace the file in one step. One that already has this content is left untouched."""
    if path.is_file() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
