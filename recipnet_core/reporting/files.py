"""Replacing files without ever leaving one half written."""

import os
from collections.abc import Mapping
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    """Replace the file in one step. One that already has this content is left untouched."""
    write_together({path: content})


def write_together(files: Mapping[Path, bytes]) -> None:
    """The same for several. None is replaced until all have been written beside their places."""
    drafts = {
        path: path.with_name(f".{path.name[:40]}.{os.getpid()}.{k}.part")
        for k, (path, content) in enumerate(files.items())
        if not (path.is_file() and path.read_bytes() == content)
    }
    written = []
    try:
        for path, draft in drafts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            written.append(draft)
            draft.write_bytes(files[path])
        for path, draft in drafts.items():
            draft.replace(path)
    finally:
        for draft in written:
            draft.unlink(missing_ok=True)
