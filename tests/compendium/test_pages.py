"""What is written into pages and spreadsheets stays text, and the reference is complete."""

import csv
import doctest
import html
import io
import json
import re

import pytest
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.myst_role import myst_role_plugin
from openpyxl import load_workbook

import structopt as so
from structopt import mechanics
from structopt.compendium import pages
from structopt.compendium.results import COLUMNS, read_results, write_results
from structopt.core.files import SHIPPED
from structopt.report.layout import html_table

REFERENCE = SHIPPED / "book/reference"
MARKUP = r"<b>x</b> | $a$ *b* _c_ [d](e) ![f](g) {doc}`h` &amp; \(i\) <!-- generated: totals -->"
FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", " =1", "-1+2", "'=1"]
HARMLESS = ["-0.12", "+5", "-1.4e-5", "-.5", "-3%", "-", "", "W8X28", "a=b", "'quoted'"]


def with_claims(root, claims):
    path = root / "notebooks/paper/tiny.ipynb"
    run = json.loads(path.read_text())
    rows = [["dong2021", claim, claim, "holds"] for claim in claims]
    run["cells"][1]["outputs"][1]["metadata"]["structopt"]["claims"] = rows
    path.write_text(json.dumps(run))
    (root / "_toc.yml").write_text("root: book/dong2021")
    write_results(root)


def test_a_result_file_holds_no_formula_and_reads_back_unchanged(tiny):
    with_claims(tiny, FORMULAS + HARMLESS)
    text = (tiny / "data/results/claims.csv").read_text()
    written = [row["claim"] for row in csv.DictReader(io.StringIO(text))]
    assert written == [f"'{cell}" for cell in FORMULAS] + HARMLESS
    assert [row["claim"] for row in read_results(tiny, "claims")] == FORMULAS + HARMLESS
    cells = load_workbook(tiny / "data/results/results.xlsx")["claims"]["B"][1 : 1 + len(FORMULAS)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in FORMULAS]


def test_markup_in_a_result_is_shown_as_it_is(tiny):
    with_claims(tiny, [f"{MARKUP}\n\n# more"])
    markdown = MarkdownIt().enable("table").use(dollarmath_plugin).use(myst_role_plugin)
    page = markdown.render(pages.fill("<!-- generated: claims dong2021 -->", tiny))
    claim, found = re.findall(r"<td>(.*?)</td>", page)
    shown = html.escape(f"{MARKUP} # more")
    assert claim == f"Claimed: <em>{shown}</em>" and found.endswith(f"</span>. {shown}")


def test_causes_are_counted_beside_cells_and_the_errata_is_grouped_by_fault(tiny):
    cells = [("differs", "flat"), ("differs", "inconsistent-flat"), ("differs", "unknown")]
    cells += [("misprint", "copy"), ("misprint", "digit"), ("misprint", "copy")]
    cells += [("quoted", "inconsistent-sum")]
    path = tiny / "notebooks/paper/tiny.ipynb"
    run = json.loads(path.read_text())
    run["cells"][1]["outputs"][0]["metadata"]["structopt"]["scoreboard"] = [
        ["dong2021", "table_1", f"r{i}", "c", "1", "2", "", verdict, f"Why {cause}.", cause]
        for i, (verdict, cause) in enumerate(cells)
    ]
    path.write_text(json.dumps(run))
    (tiny / "_toc.yml").write_text("root: book/dong2021")
    write_results(tiny)
    lines = re.sub(r"<.*?>|&nbsp;|\|", " ", pages.totals(tiny)).splitlines()[3:6]
    counted = [" ".join(line.split()) for line in lines]
    assert counted == ["differs 3 1 cause 1 unknown", "misprint 3 2 faults", "quoted 1"]
    causes = pages.scoreboard(tiny).split("Why cells differ")[1].splitlines()[2:]
    assert [row.split(" | ")[:2] for row in causes] == [
        ["| Why flat.", "2"],
        ["| Why unknown.", "1"],
    ]
    faults = pages.errata(tiny).split("\n**")[1:]
    assert [re.findall(r"\| (r\d)", fault) for fault in faults] == [
        ["r3", "r5"],
        ["r4"],
        ["r1"],
        ["r6"],
    ]
    assert [fault.split(".")[0] for fault in faults] == ["Fault 1", "Fault 2"] + 2 * [
        "Inconsistent"
    ]


def test_the_released_front_page_gets_the_claims_of_every_paper():
    listing = pages.fill("<!-- generated: claims -->", SHIPPED)
    assert listing.count("Claimed: ") == len(read_results(SHIPPED, "claims"))


def test_a_mistyped_marker_is_named():
    with pytest.raises(ValueError, match="Did you mean 'claims'"):
        pages.fill("<!-- generated: claim dong2021 -->", SHIPPED)


def test_markup_in_a_name_is_shown_as_it_is():
    problem = so.Problem(lambda x: 0.0, [so.Choice([MARKUP])], name=MARKUP)
    result = so.minimize(problem, "pso", max_analyses=1)
    for shown in (result._repr_html_(), html_table(MARKUP, [MARKUP], {MARKUP: ["1"]})):
        assert html.escape(MARKUP) in shown and "<b>" not in shown


@pytest.mark.parametrize(
    "page",
    [
        p
        for p in [SHIPPED / "README.md", *sorted(SHIPPED.glob("book/**/*.md"))]
        if ">>>" in p.read_text(encoding="utf-8")
    ],
    ids=lambda page: page.stem,
)
def test_the_examples_of_a_page_run(page, monkeypatch):
    monkeypatch.chdir(SHIPPED)
    outcome = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


def test_all_that_is_exported_is_in_the_reference():
    text = "".join(page.read_text(encoding="utf-8") for page in REFERENCE.glob("*.md"))
    for module in (so, so.problems, mechanics):
        for name in module.__all__:
            assert re.search(rf":: {module.__name__}\.{name}\b", text), name


@pytest.mark.parametrize("name", so.problems.names())
def test_a_problem_has_a_page_in_the_book(name):
    page = (REFERENCE / f"problems/{name}.md").read_text(encoding="utf-8")
    # A page cannot repeat a figure that the stored notebooks of a release lack, so it links to it.
    figure = "" if "is drawn in {doc}" in page else r" \S+"
    assert re.search(rf"<!-- generated: problem {name}{figure} -->", page)
    assert f"book/reference/problems/{name}\n" in (SHIPPED / "_toc.yml").read_text(encoding="utf-8")


def test_every_column_of_the_result_files_is_explained():
    page = (REFERENCE / "result_files.md").read_text(encoding="utf-8")
    for name, columns in COLUMNS.items():
        section = page.split(f"## {name}.csv")[1].split("##")[0]
        assert all(f"`{column}`" in section for column in columns)
