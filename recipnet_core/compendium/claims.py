"""The claims table, made from the records that the checks left in executed notebooks."""

import re
from collections.abc import Mapping
from typing import Any

MIME = "application/vnd.recipnet.claim+json"

_NUMBERS = [*range(1, 35), *"A1 A2 A3 B1 B2 C1 C2 C3 C4".split()]  # noqa: SIM905
EQUATIONS = [f"Eq. {number}" for number in _NUMBERS]
FIGURES = ["Fig. 1", "Fig. 2", "Fig. 3"]
_SECTIONS = {
    "The paper's equations": EQUATIONS,
    "The paper's figures": FIGURES,
    "The paper's prose": ["Text"],
    "Our own results": ["Ours"],
}
SUBJECTS = [subject for subjects in _SECTIONS.values() for subject in subjects]

_OPENING = """# Claims

`make reproduce` writes this page from the checks that the notebooks ran; a failed check stops it.
The paper is Zhang, Li and Sheng, Scientific Reports 4, 7460 (2014). Corrections are against the
manuscript (arXiv 1703.09117), which has not been compared with the journal's text. None of them
changes its main result, Eq. 15.

| Checked | Means |
|---|---|
| symbolic | an identity in θ, and in g unless the claim names generations |
| exact | equal integers or fractions |
| numerical | floats, to the relative or (with ±) absolute tolerance shown |
| simulated | the mean of seeded random walkers |

For a claim marked **corrected**, the corrected form passed and the printed form failed.
"""


def typeset(claim: str) -> str:
    """Raise and lower the indices in a claim, for Markdown.

    >>> typeset("4^(g−1) and λ_min")
    '4<sup>g−1</sup> and λ<sub>min</sub>'
    """
    claim = re.sub(r"\^(?:\(([^()]*)\)|(\w))", r"<sup>\1\2</sup>", claim)
    return re.sub(r"_(min|max)\b", r"<sub>\1</sub>", claim)


def render(notebooks: Mapping[str, Any]) -> str:
    """The page, from notebooks by name. Raises `ValueError` if it would leave anything out."""
    rows: dict[str, list[str]] = {subject: [] for subject in SUBJECTS}
    for name, notebook in sorted(notebooks.items()):
        outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
        for record in filter(None, (output.get("data", {}).get(MIME) for output in outputs)):
            verdict = record["verdict"].replace("corrected", "**corrected**")
            cells = (
                typeset(record["claim"]),
                f"[{name[:2]}](../notebooks/{name}.ipynb)",
                record["how"],
                verdict,
            )
            for subject in record["about"]:
                rows[subject].append(" | ".join(cell.replace("|", "\\|") for cell in cells))
    if missing := [subject for subject, found in rows.items() if not found]:
        raise ValueError(f"no notebook checks {', '.join(missing)}")
    page = [_OPENING]
    for title, subjects in _SECTIONS.items():
        numbered = len(subjects) > 1
        page += [f"## {title}\n", "| No. " * numbered + "| Claim | Notebook | Checked | Verdict |"]
        page.append("|---" * (4 + numbered) + "|")
        for subject in subjects:
            page += [f"| {subject} " * numbered + f"| {row} |" for row in rows[subject]]
        page.append("")
    return "\n".join(page)
