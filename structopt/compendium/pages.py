"""A Sphinx extension that fills the book's pages from the result files.

A line ``<!-- generated: NAME ARGUMENT -->`` in a page is replaced by the Markdown that the
function of that name returns.
"""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from structopt.compendium import handouts
from structopt.compendium.exercises import Exercise
from structopt.compendium.lite import teaching_pages
from structopt.compendium.markdown import table, text
from structopt.compendium.notebooks import Notebook, outline, run_time
from structopt.compendium.reference import commands, drawing, methods, problem, problems, sources
from structopt.compendium.results import read_results
from structopt.core import check_option
from structopt.report import published
from structopt.report.causes import UNKNOWN
from structopt.report.cells import VERDICTS, like
from structopt.report.papers import PAPERS

Row = dict[str, str]


def _verdict(word: str) -> str:
    style = word.replace(" ", "-")
    return f'<span class="so-verdict so-{style}">{word}</span>'


def _section(row: Row) -> str:
    title = row["item"].replace("_", "\N{NO-BREAK SPACE}").capitalize()
    return f"{{ref}}`{title} <{row['paper']}-{row['item'].replace('_', '-')}>`"


def _chapter(paper: str) -> str:
    return f"{{doc}}`{PAPERS[paper].citation} </book/{paper}>`"


def _by_paper(root: Path, name: str) -> dict[str, list[Row]]:
    """Group a result file by paper, keeping the papers whose chapter is in the book."""
    pages, rows = {name for _, name in outline(root)}, read_results(root, name)
    return {p: [r for r in rows if r["paper"] == p] for p in PAPERS if f"book/{p}" in pages}


def _notebooks(root: Path) -> list[Notebook]:
    """List the notebooks in the book's order."""
    return [Notebook(root / f"{n}.py") for _, n in outline(root) if n.startswith("notebooks/")]


def _grouped(rows: Iterable[Row], column: str) -> dict[str, list[Row]]:
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row[column], []).append(row)
    return groups


def _cause(row: Row) -> str:
    """Name a cell's cause, which is the same whether or not the errata list the cell."""
    return row["cause"].removeprefix("inconsistent-")


def _count(rows: list[Row]) -> str:
    """Count the cells of one verdict, and their distinct causes or faults."""
    if not rows or rows[0]["verdict"] not in ("differs", "misprint"):
        return str(len(rows) or "")
    known = set(map(_cause, rows)) - {UNKNOWN}
    unknown = sum(row["cause"] == UNKNOWN for row in rows)
    noun = ("cause" if rows[0]["verdict"] == "differs" else "fault") + "s" * (len(known) != 1)
    parts = [f"{n}&nbsp;{word}" for n, word in ((len(known), noun), (unknown, "unknown")) if n]
    return f"{len(rows)}<br><small>{'<br>'.join(parts)}</small>"


def _tally(corner: str, groups: dict[str, list[Row]], across: bool = False) -> str:
    """Count each verdict that occurs, with a row for each group, or a column if `across`."""
    verdicts = [v for v in VERDICTS if any(r["verdict"] == v for g in groups.values() for r in g)]
    grid: Any = [[corner, *map(_verdict, verdicts)]] + [
        [name, *(_count([row for row in rows if row["verdict"] == v]) for v in verdicts)]
        for name, rows in groups.items()
    ]
    header, *lines = zip(*grid, strict=True) if across else grid
    return f":::{{div}} so-tally\n{table(header, lines)}:::\n"


def totals(root: Path) -> str:
    """Count the verdicts on each paper's printed values."""
    papers = {_chapter(paper): rows for paper, rows in _by_paper(root, "scoreboard").items()}
    return _tally("Verdict", papers, across=True)


def scoreboard(root: Path, paper: str = "") -> str:
    """Count the verdicts table by table: for one paper, or for each with its causes and trends."""
    papers = _by_paper(root, "scoreboard")
    if paper:
        items = _grouped(papers[paper], "item").values()
        return _tally("Table", {_section(rows[0]): rows for rows in items})
    parts = []
    for key, rows in papers.items():
        parts += [f"## {PAPERS[key].citation}\n", scoreboard(root, key), trends(root, key)]
        parts.append(_causes(rows))
    return "\n".join(parts)


def _causes(rows: list[Row]) -> str:
    """List why cells differ, by the commonest note of each cause. The unknown ones come last."""
    differing = (row | {"cause": _cause(row)} for row in rows if row["verdict"] == "differs")
    causes = _grouped(differing, "cause")
    listing = []
    for key in sorted(causes, key=lambda key: (key == UNKNOWN, -len(causes[key]))):
        ((note, _),) = Counter(cell["note"] for cell in causes[key]).most_common(1)
        places = ", ".join(dict.fromkeys(map(_section, causes[key])))
        listing.append([text(note), len(causes[key]), places])
    return table(["Why cells differ", "Cells", "Where"], listing)


def trends(root: Path, paper: str) -> str:
    """List the tests of a paper's trends, if it has any."""
    rows = []
    for row in _by_paper(root, "trends")[paper]:
        printed, ours, low, high = (
            f"{float(row[c]):.3g}" for c in ("printed", "ours", "low", "high")
        )
        cells = [printed, f"{ours} ({low} to {high})", _verdict(row["verdict"])]
        rows.append([_section(row), text(row["trend"]), *cells])
    return table(["Table", "Trend", "Printed", "Ours", "Verdict"], rows)


def claims(root: Path, paper: str = "") -> str:
    """List the claims of one paper, or of each, with their evidence. Central ones come first."""
    papers = _by_paper(root, "claims")
    if not paper:
        return "\n".join(f"**{_chapter(key)}**\n\n{claims(root, key)}" for key in papers)
    central = {row["claim"] for row in read_results(root, "readings")}
    rows = [
        [f"Claimed: *{text(r['claim'])}*", f"{_verdict(r['verdict'])}. {text(r['evidence'])}"]
        for r in sorted(papers[paper], key=lambda row: row["claim"] not in central)
    ]
    return table(["The paper claims", "We find"], rows)


def errata(root: Path) -> str:
    """List each paper's faults with their cells, and then its rows that are only inconsistent."""
    parts = []
    for paper, rows in _by_paper(root, "scoreboard").items():
        misprints = [row for row in rows if row["verdict"] == "misprint"]
        faults = _grouped(misprints, "cause")
        tally = f"Faults in its tables: {len(faults)}. Cells affected: {len(misprints)}.\n"
        none = "We found no misprint among the values in its tables.\n"
        parts += [f"## {PAPERS[paper].citation}\n", tally if faults else none]
        parts += [_fault(f"Fault {i}", cells) for i, cells in enumerate(faults.values(), start=1)]
        doubts = _grouped((r for r in rows if r["cause"].startswith("inconsistent-")), "cause")
        parts += [_fault("Inconsistent", cells) for cells in doubts.values()]
        parts.append(f"Slips in its text and equations: {{ref}}`{paper}-unsaid`.\n")
    return "\n".join(parts)


def _fault(title: str, cells: list[Row]) -> str:
    """Describe one fault, with the cells that it reaches."""
    header = ["Table", "Cell", "Printed"]
    listing = [[_section(c), text(f"{c['row']}, {c['column']}"), text(c["printed"])] for c in cells]
    if all(cell["verdict"] == "misprint" for cell in cells):
        header.append("Recomputed")
        for line, cell in zip(listing, cells, strict=True):
            line.append(text(like(cell["printed"], published.number(cell["ours"]) or cell["ours"])))
    notes = " ".join(text(note) for note in _grouped(cells, "note"))
    return f"**{title}.** {notes}\n\n{table(header, listing)}"


def runs(root: Path, chapter: str) -> str:
    """Give the run time and parameters of a chapter's notebooks, and what they ran on."""
    made = {row["notebook"]: row for row in read_results(root, "runs")}
    rows = [made[n.name] for n in _notebooks(root) if n.chapter == chapter and n.name in made]
    listing = [
        [
            f"{{doc}}`/notebooks/{r['notebook']}`",
            _run_time([r]),
            text(", ".join(f"{k} = {v}" for k, v in json.loads(r["parameters"]).items())),
        ]
        for r in rows
    ]
    setups = (
        f"{r['processor']}, with " + ", ".join(map(" ".join, json.loads(r["versions"]).items()))
        for r in rows
    )
    machines = "; ".join(dict.fromkeys(setups))
    footer = f"Seeds count from 0, unless a page says otherwise. Run on: {text(machines)}.\n"
    return table(["Notebook", "Run time", "Parameters"], listing) + "\n" + footer


def _run_time(rows: list[Row]) -> str:
    return run_time(rows) + " (reusing runs)" * any(row["reused"] != "0" for row in rows)


def labs(root: Path) -> str:
    """List the notebooks that have exercises, in the book's order, with points and run times."""
    times = {row["notebook"]: row for row in read_results(root, "runs")}
    rows = []
    for lab in (notebook for notebook in _notebooks(root) if notebook.has_exercises):
        exercises = [p for p in handouts.parts(lab) if isinstance(p, Exercise) and p.task]
        points = " + ".join(str(sum(e.total(k) for e in exercises)) for k in ("points", "prose"))
        link, whole = f"{{doc}}`/notebooks/{lab.name}`", ""
        if lab.chapter in PAPERS:
            link = f"{{doc}}`{PAPERS[lab.chapter].citation} </notebooks/{lab.name}>`"
            whole = _run_time([r for n, r in times.items() if n.startswith(f"{lab.chapter}/")])
        rows.append([link, len(exercises), points, _run_time([times[lab.name]]), whole])
    machines = "; ".join(dict.fromkeys(row["processor"] for row in times.values()))
    header = ["Lab", "Exercises", "Points", "With all solutions", "The paper's whole chapter"]
    return f"{table(header, rows)}\nMeasured on: {text(machines)}.\n"


def in_browser(root: Path) -> str:
    """List the teaching pages in the book's order, and say which of them a browser can run."""
    runnable = teaching_pages(root)
    rows: dict[str, tuple[list[str], list[str]]] = {}
    part = ""
    for level, name in outline(root):
        if level == 0:
            part = name
        elif (page := Notebook(root / f"{name}.py")) in runnable:
            title = _chapter(page.chapter) if page.chapter in PAPERS else part
            running, lacking = rows.setdefault(title, ([], []))
            (running if runnable[page] else lacking).append(f"{{doc}}`/{name}`")
    listing = [[title, *map("; ".join, links)] for title, links in rows.items()]
    return table(["Part", "Runs in a browser", "Needs PyTorch"], listing)


GENERATORS: dict[str, Callable[..., str]] = {
    f.__name__: f
    for f in (totals, scoreboard, trends, claims, errata, runs, labs, in_browser)
    + (drawing, problems, problem, methods, sources, commands)
}


def fill(page: str, root: Path) -> str:
    """Replace each marker in a page."""

    def generate(marker: re.Match[str]) -> str:
        name, *arguments = marker[1].split()
        check_option("generated part", name, GENERATORS)
        return GENERATORS[name](root, *arguments)

    return re.sub(r"^<!-- generated: (.+?) -->$", generate, page, flags=re.MULTILINE)


def setup(app: Any) -> dict[str, bool]:
    """Register with Sphinx."""

    def on_read(app: Any, name: str, source: list[str]) -> None:
        source[0] = fill(source[0], Path(app.srcdir))

    def on_config(app: Any, config: Any) -> None:
        theme = config.html_theme_options
        if not theme.get("repository_url"):  # the buttons would lead nowhere
            theme["launch_buttons"] = {}

    app.connect("source-read", on_read)
    app.connect("config-inited", on_config)
    return {"parallel_read_safe": True}
