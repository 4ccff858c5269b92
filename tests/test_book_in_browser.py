"""The book that `make book` left, opened from its folder. Run by `make test-browser`."""

import re
from pathlib import Path
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

import pytest
from playwright.sync_api import expect

import recipnet_core as rn

from .lab import ROOT, browser_page
from .test_checks import NOTEBOOKS

pytestmark = pytest.mark.browser
BOOK = ROOT / "docs/_build/html"
PHONE, DESK = {"width": 360, "height": 740}, {"width": 1280, "height": 720}

SURVEY = r"""async () => {
    await window.MathJax?.startup?.promise;
    const all = selector => [...document.querySelectorAll(selector)];
    const prose = (document.querySelector("article") ?? document.body).cloneNode(true);
    prose.querySelectorAll("pre, code, mjx-container, script").forEach(x => x.remove());
    return {
        ids: all("[id]").map(x => x.id),
        links: all("a[href]").map(x => x.href),
        pictures: all("article img").filter(x => !x.naturalWidth || !x.alt).map(x => x.src),
        formulas: [
            ...all("mjx-merror, mjx-mtext[style*=red]"),
            ...all("article .math").filter(x => !x.querySelector("mjx-container")),
        ].map(x => x.textContent),
        unparsed: prose.textContent.match(/(\$|\\[a-z]{2}|\*\*(?!options)\w|\]\().*/g) ?? [],
        width: document.documentElement.scrollWidth,
    };
}"""


@pytest.fixture(scope="module")
def page():
    with browser_page(viewport=DESK) as page:
        yield page


def visit(page, name, size=DESK):
    page.set_viewport_size(size)
    page.goto((BOOK / f"{name}.html").as_uri())


@pytest.fixture(scope="module")
def survey(page):
    """What each page holds at a phone's width, and what went wrong while it loaded."""
    found, trouble = {}, []
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on("requestfailed", lambda request: trouble.append(request.url))
    page.on("request", lambda x: x.url.startswith(BOOK.as_uri()) or trouble.append(x.url))
    page.set_viewport_size(PHONE)
    for file in sorted(BOOK.rglob("*.html")):
        if "_static" not in file.parts:
            page.goto(file.as_uri())
            found[file] = page.evaluate(SURVEY) | {"trouble": trouble.copy()}
            trouble.clear()
    assert len(found) > len(NOTEBOOKS) + len(rn.__all__)
    return found


@pytest.mark.parametrize("fault", ["trouble", "pictures", "formulas", "unparsed"])
def test_every_page_loads_whole_from_the_folder_alone(survey, fault):
    assert {file.name: found[fault] for file, found in survey.items() if found[fault]} == {}


def test_no_page_is_wider_than_a_phone(survey):
    assert [file.name for file, found in survey.items() if found["width"] > PHONE["width"]] == []


def test_every_link_inside_the_book_leads_to_its_place(survey):
    def leads(link):
        file, anchor = Path(url2pathname(link.path)), unquote(link.fragment)
        inside = file.is_file() and file.is_relative_to(BOOK)
        return inside and (not anchor or anchor in survey[file]["ids"])

    links = {urlparse(link) for found in survey.values() for link in found["links"]}
    assert [x.geturl() for x in links if x.scheme != "https" and not leads(x)] == []


def test_each_claim_leads_to_its_own_check(page):
    visit(page, "docs/claims")
    rows = page.eval_on_selector_all(
        "article td a[href*='#check-']",
        "links => links.map(a => [a.href, a.closest('td').previousElementSibling.textContent])",
    )
    assert len(rows) >= str(NOTEBOOKS).count("✓ **")
    for address, claim in sorted(rows):
        page.goto(address)
        assert claim in page.locator(".check:target").text_content()
    expect(page.locator(".check:target")).to_be_in_viewport(timeout=5000)


def test_no_docstring_of_a_property_is_taken_for_a_type():
    pages = {file.name: file.read_text("utf-8") for file in BOOK.glob("docs/api/*-class.html")}
    assert pages
    assert [name for name, text in pages.items() if ">Type<" in text] == []  # it has a colon


def test_no_summary_of_a_docstring_breaks_off(page):
    visit(page, "docs/api")
    summaries = page.locator("table.autosummary td:last-child").all_inner_texts()
    assert len(summaries) > len(rn.__all__)
    assert [text for text in summaries if re.search(r"(Eqs?| )\.$", text.strip())] == []


def test_a_folded_cell_says_what_it_holds_and_opens_at_a_click(page):
    visit(page, "notebooks/03_mfpt")
    cell = page.locator("details.hide", has_text="Check: Eq. 7")
    expect(cell.locator("pre")).to_be_hidden(timeout=2000)
    cell.locator("summary").click()
    expect(cell.locator("pre")).to_contain_text("check.symbolic", use_inner_text=True, timeout=2000)


def test_each_chapter_offers_its_notebook_as_it_is_stored(page):
    for name in NOTEBOOKS:
        visit(page, "index" if name.startswith("00") else f"notebooks/{name}")
        with page.expect_download() as download:
            page.get_by_role("link", name="Download this notebook").click()
        assert download.value.suggested_filename == f"{name}.ipynb"
        assert download.value.path().read_bytes() == (ROOT / f"notebooks/{name}.ipynb").read_bytes()


@pytest.mark.parametrize(
    ("word", "titles"),
    [("Kemeny", ["13 Every trap", "kemeny_constant"]), ("Sierpinski", ["15 Cells"])],
)
def test_the_search_finds_chapters_and_functions(page, word, titles):
    visit(page, "index")
    page.get_by_role("button", name="Search").first.click()
    page.keyboard.type(word)
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile("search.html"), timeout=10_000)
    results = page.locator("#search-results")
    for title in titles:
        expect(results).to_contain_text(title, timeout=10_000)


def test_on_a_phone_the_menu_leads_to_a_chapter(page):
    visit(page, "index", PHONE)
    page.locator("button.primary-toggle:visible").first.click()
    page.get_by_role("dialog").get_by_role("link", name="03 The MFPT").click(timeout=5000)
    expect(page.get_by_role("heading", name="03 The MFPT")).to_be_in_viewport(timeout=5000)
