"""A few pages as a PDF: two of the book's, and one that is made to be hard to print."""

import re
import shutil

import pytest
from pypdf import PdfReader

from structopt.compendium.pdf import write_pdf
from structopt.core.files import SHIPPED

CONTENTS = """
root: book/hard
parts:
  - caption: A part
    chapters:
      - file: notebooks/dong2021/method
        sections:
          - file: notebooks/dong2021/spring
"""
COLUMNS = [f"column{number:02}" for number in range(24)]
HARD = rf"""<article><h1>A hard page</h1>
<div><table><tr><td>{"</td><td>".join(COLUMNS)}</td></tr>
<tr class="so-range" style="display:none"><td>an interval</td></tr></table></div>
<div class="math">\[ {" + ".join(map(str, range(1000, 1030)))} \]</div>
<p style="width: 180mm">This juts out, so that every sheet is shrunk.</p>
<details><summary>Open me</summary>a folded table</details>
<details class="hide"><summary>Show folded code</summary><div class="cell_input">folded code</div>
<div class="cell_output">its output</div></details>
<p><a href="../notebooks/dong2021/spring.html#dong2021-table-2">a table</a>
<a href="../notebooks/dong2021/spring.html#gone">a lost section</a>
<a href="../_sources/hard.md">a download</a> <a href="https://example.org/">the web</a></p>
</article>"""


@pytest.fixture(scope="module")
def pdf(chromium, site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("thèse de Zoë")
    for name in ("_static", "_images", "notebooks/dong2021"):
        shutil.copytree(site / name, folder / name)
    shutil.copy(SHIPPED / "_config.yml", folder)
    (folder / "_toc.yml").write_text(CONTENTS)
    (folder / "book").mkdir()
    (folder / "book/hard.html").write_text(HARD)
    count = write_pdf(chromium, folder, folder, folder / "book.pdf")
    reader = PdfReader(folder / "book.pdf")
    assert count == len(reader.pages)
    return reader


@pytest.fixture(scope="module")
def texts(pdf):
    return [" ".join(page.extract_text().split()) for page in pdf.pages]


def bookmarks(outline, depth=0):
    for item in outline:
        yield from bookmarks(item, depth + 1) if isinstance(item, list) else [(depth, item)]


def links(page):
    return [annotation.get_object() for annotation in page.get("/Annots", [])]


pytestmark = pytest.mark.xdist_group("pdf")


def test_the_contents_and_the_bookmarks_lead_to_their_numbered_pages(pdf, texts):
    assert pdf.metadata.title in texts[0] and "few analyses" in pdf.metadata.title
    marks = list(bookmarks(pdf.outline))
    assert [depth for depth, _ in marks[:4]] == [0, 0, 1, 2] and len(marks) > 10
    for _, mark in marks:
        if mark.title != "A part":
            assert mark.title in texts[pdf.get_destination_page_number(mark)]
    starts = [pdf.named_destinations[link["/Dest"]] for link in links(pdf.pages[1])]
    numbers = sorted({pdf.get_destination_page_number(start) + 1 for start in starts})
    assert len(numbers) == 3 and texts[1].endswith(" ".join(map(str, numbers)))
    for number, page in enumerate(pdf.pages[2:], start=3):
        lines = page.extract_text(extraction_mode="layout").splitlines()
        assert [line.strip() for line in lines if re.search(r"\w", line)][-1] == str(number)


def test_a_number_in_the_contents_stands_on_the_line_of_its_title(pdf):
    heights = {True: set(), False: set()}  # of numbers, and of words

    def note(text, page, line, *font):
        if text.strip():
            heights[text.strip().isdigit()].add(round(line[5] * page[3] + page[5], 1))

    pdf.pages[1].extract_text(visitor_text=note)
    misses = [min(abs(number - word) for word in heights[False]) for number in heights[True]]
    assert len(misses) == 3 and max(misses) < 0.5  # pt; widths are measured in whole pixels


def test_nothing_is_folded_or_cut_off_and_formulas_are_set(pdf, texts):
    hard = texts[2]
    assert all(
        words in hard for words in (*COLUMNS, "an interval", "a folded table", "its output", "1029")
    )
    assert "folded code" not in hard and not re.search(r"\\\[|\\\(|\\frac", " ".join(texts))
    assert len(re.findall(r"Step \d+ of \d+\.", " ".join(texts))) >= 4
    assert "Move the slider" not in " ".join(texts) and "On the web page, a slider" in " ".join(
        texts
    )
    assert sum(len(page.images) for page in pdf.pages) >= 6


def test_a_link_leads_within_the_pdf_or_to_the_web(pdf, texts):
    table, lost, web = links(pdf.pages[2])
    pages = [
        pdf.get_destination_page_number(pdf.named_destinations[a["/Dest"]]) for a in (table, lost)
    ]
    assert "Table 2" in texts[pages[0]] and "The spring" in texts[pages[1]]
    assert web["/A"]["/URI"] == "https://example.org/"
    for link in (link for page in pdf.pages for link in links(page)):
        assert link.get("/Dest") in pdf.named_destinations or link["/A"]["/URI"][:4] == "http"
