"""The one path through the notebooks, and the book's links."""

import re

import pytest

from docs.book import chapters, manual

from .test_checks import NOTEBOOKS

ORDER = [manual.START, *sum(chapters.parts(NOTEBOOKS[manual.START]).values(), [])]


def test_the_map_has_every_notebook_once():
    assert sorted(ORDER) == sorted(NOTEBOOKS)


@pytest.mark.parametrize(("name", "following"), list(zip(ORDER, ORDER[1:], strict=False)))
def test_a_notebook_ends_with_a_link_to_the_next_one_on_the_map(name, following):
    last = [cell.source for cell in NOTEBOOKS[name].cells if cell.cell_type == "markdown"][-1]
    assert re.findall(r"\]\((\w+)\.ipynb\)", last)[-1] == following


def test_links_follow_a_page_that_moves_and_nothing_else_changes():
    text = "[a](03_mfpt.ipynb) [b](../docs/method.md#limits) [c](https://doi.org/1) $f[g](x)$"
    assert manual.relinked(text, "notebooks/00_start_here", "index") == (
        "[a](notebooks/03_mfpt.ipynb) [b](docs/method.md#limits) [c](https://doi.org/1) $f[g](x)$"
    )
    text = "[a](../notebooks/00_start_here.ipynb#1.-One,-two) [b](../LICENSE)"
    assert manual.relinked(text, "docs/a.md", "docs/a.md") == (
        "[a](../index.ipynb#1-one-two) [b](../LICENSE.md)"
    )
    assert manual.listed_files(text, "docs/a.md") == {"LICENSE"}
