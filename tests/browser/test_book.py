"""Every built page, as a reader with no network sees it on a phone and on a laptop."""

import socket
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest

from structopt.compendium.notebooks import find
from structopt.core.files import SHIPPED

PHONE, DESK = {"width": 390, "height": 800}, {"width": 1280, "height": 900}
INSPECT = r"""async () => {
    if (window.MathJax?.startup?.promise) await MathJax.startup.promise;
    const all = (selector) => [...document.querySelectorAll(selector)];
    all("article details").forEach((folded) => (folded.open = true));
    const width = document.documentElement.clientWidth;
    const scrolls = (e) => e && e.tagName != "ARTICLE" && (
        (/auto|scroll/.test(getComputedStyle(e).overflowX)
            && e.getBoundingClientRect().right <= width + 1) || scrolls(e.parentElement));
    const prose = document.querySelector("article")?.cloneNode(true);
    prose?.querySelectorAll("pre, code, mjx-container, script, .py").forEach((e) => e.remove());
    return {
        ids: all("[id]").map((e) => e.id),
        links: all("a[href]").map((a) => a.href),
        faults: {
            formula: [
                ...all("mjx-merror, mjx-mtext[style*='red']"),
                ...all(".math").filter((e) => !e.querySelector("mjx-container")),
            ].map((e) => e.textContent || "an unknown macro"),
            markup: prose?.textContent.match(
                /\{(doc|ref|eq|cite:?\w?)\}\S*|\$[^$\s]*[\\_^][^$]*\$|\$[A-Za-z]\$|\*\*\w.{0,30}/g
            ) ?? [],
            image: all("img")
                .filter((e) => !e.naturalWidth || (e.closest("article") && !e.alt))
                .map((e) => e.src.slice(0, 200)),
            width: [
                ...all("article table, article mjx-math")
                    .filter((e) => !e.closest("mjx-assistive-mml"))
                    .filter((e) => e.getBoundingClientRect().right > width + 1 && !scrolls(e))
                    .map((e) => "cannot scroll: " + e.parentElement.textContent.slice(0, 60)),
                ...(document.documentElement.scrollWidth > width + 1 ? ["the page is wide"] : []),
            ],
        },
    };
}"""
CUT_OFF = r"""() => {
    const article = document.querySelector("article");
    const edge = article?.getBoundingClientRect().right + 1;
    const clips = (e) => getComputedStyle(e).overflowX != "visible"
        && e.scrollWidth > e.clientWidth + 1 && !e.matches("span.math");  // by its hidden MathML
    const juts = (e) => e.matches("table, pre, mjx-math") && e.getBoundingClientRect().right > edge;
    return [...(article?.querySelectorAll("div, table, pre, mjx-container, mjx-math") ?? [])]
        .filter((e) => !e.closest("mjx-assistive-mml") && (clips(e) || juts(e)))
        .map((e) => (e.textContent || e.parentElement.textContent).trim().slice(0, 60));
}"""
KINDS = ["formula", "markup", "image", "width", "cut off", "link", "request"]


@dataclass
class Tab:
    page: object
    failed: list  # requests to the outside, which are aborted, and for missing files


@contextmanager
def open_tab(chromium, size, unread=(), **options):
    with chromium.new_context(viewport=size, offline=True, **options) as context:
        tab = Tab(context.new_page(), [])
        network = context.new_cdp_session(tab.page)  # a route would slow down every file
        network.send("Network.enable")
        network.send("Network.setBlockedURLs", {"urls": ["http://*", "https://*", *unread]})
        tab.page.on("requestfailed", lambda request: tab.failed.append(request.url))
        yield tab


def local(url):
    return Path(url2pathname(urlsplit(url).path))


def survey(chromium, paths):
    """Visit each page once, and return its faults by kind, and its links."""
    pages = {}
    unread = ["*/fontawesome.js*", "*/searchindex.js*"]  # 2 MB for each page; other tests load them
    quiet = partial(open_tab, chromium, PHONE, unread, reduced_motion="reduce")
    with quiet() as first, quiet() as second:
        for start in range(0, len(paths), 2):  # two pages load side by side
            visits = list(zip((first, second), paths[start:], strict=False))
            for tab, path in visits:
                tab.page.goto(path.as_uri(), wait_until="commit")
                tab.page.set_viewport_size(PHONE)  # only now, or the last page is laid out again
            for tab, path in visits:
                tab.page.wait_for_load_state()
                pages[path] = tab.page.evaluate(INSPECT)
                tab.page.set_viewport_size(DESK)  # where nothing may need scrolling, even unfolded
                pages[path]["faults"]["cut off"] = tab.page.evaluate(CUT_OFF)
                lost = {u for u in tab.failed if not (u[:5] == "file:" and local(u).exists())}
                pages[path]["faults"]["request"], tab.failed = lost, []

    def dead(link):
        target, anchor = local(link), unquote(urlsplit(link).fragment)
        if anchor and target in pages:
            return anchor not in pages[target]["ids"]
        return not target.is_file()

    for found in pages.values():
        found["faults"]["link"] = [u for u in set(found["links"]) if u[:5] == "file:" and dead(u)]
    return pages


@pytest.fixture(scope="module")
def pages(chromium, site):
    folders = {p: p.relative_to(site).parts[0] for p in site.rglob("*.html")}
    found = (p for p, folder in folders.items() if not folder.startswith(("_", "lite")))
    return survey(chromium, sorted(p for p in found if p != site / "index.html"))  # a redirect


@pytest.mark.xdist_group("survey")  # or each worker would visit every page
@pytest.mark.parametrize("kind", KINDS)
def test_no_page_has_a_fault(site, pages, kind):
    faults = [
        f"{p.relative_to(site)}: {fault}" for p in pages for fault in pages[p]["faults"][kind]
    ]
    assert not faults, "\n".join(faults)


def test_each_kind_of_fault_would_be_found(chromium, site, tmp_path):
    mathjax = next(site.glob("_static/mathjax/tex-*chtml*.js")).as_uri()
    outside = socket.create_server(("127.0.0.1", 0))  # ours, and it must hear nothing
    (page := tmp_path / "broken.html").write_text(
        rf"""<meta name="viewport" content="width=device-width"><script src="{mathjax}"></script>
        <script src="http://127.0.0.1:{outside.getsockname()[1]}/outside.js"></script>
        <article><p class="math">\(x^1^2\)</p><p class="math">\(\nosuchmacro\)</p> {{ref}}`raw`
        <img alt="lost" src="lost.png"> <a href="lost.html">page</a> <a href="#lost">anchor</a>
        <table style="width: 900px"><tr><td>wide</td></tr></table>
        <details><pre style="overflow-x: auto">{"long " * 99}</pre></details>
        <div style="overflow-x: auto"><table width="2000"><tr><td>wider</table></div>
        <div style="overflow-x: auto">\[{"x + " * 99} y\]</div></article>"""
    )
    faults = survey(chromium, [page])[page]["faults"]
    counts = {kind: len(faults[kind]) for kind in KINDS}
    assert {text[:3] for text in faults["cut off"]} == {"lon", "wid", "x+x"} and counts.pop(
        "cut off"
    )
    expected = {"formula": 2, "markup": 1, "image": 1, "width": 2, "link": 2, "request": 2}
    assert counts == expected, faults
    outside.setblocking(False)
    with outside, pytest.raises(BlockingIOError):
        outside.accept()


@pytest.mark.xdist_group("survey")
def test_every_notebook_has_a_page_and_can_be_downloaded(site, pages):
    for notebook in find(SHIPPED):
        links = pages[site / f"notebooks/{notebook.name}.html"]["links"]
        copy = site / f"_sources/notebooks/{notebook.name}.ipynb"
        assert copy.as_uri() in links
        assert '"kernelspec"' in copy.read_text(encoding="utf-8")


def test_search_finds_a_chapter(chromium, site):
    with open_tab(chromium, DESK) as tab:
        tab.page.goto((site / "index.html").as_uri())
        tab.page.wait_for_url("**/book/index.html")
        tab.page.locator(".search-button-field:visible").first.click()
        tab.page.locator("input[type=search]:visible").fill("bootstrap")
        tab.page.keyboard.press("Enter")
        tab.page.locator("ul.search a", has_text="Comparing random methods fairly").first.click()
        tab.page.wait_for_url("**/course/fair_comparison.html*")
        assert not [url for url in tab.failed if not url.startswith("file:")]


def test_the_menu_opens_on_a_phone(chromium, site):
    with open_tab(chromium, PHONE) as tab:
        tab.page.goto((site / "book/index.html").as_uri())
        entry = tab.page.locator("nav.bd-links a", has_text="Scoreboard")
        assert not entry.is_visible() or entry.bounding_box()["x"] < 0
        tab.page.locator(".primary-toggle:visible").first.click()
        entry.click(timeout=5000)
        tab.page.wait_for_url("**/scoreboard.html")


def test_a_wide_table_scrolls_on_a_phone(chromium, site):
    with open_tab(chromium, PHONE) as tab:
        tab.page.goto((site / "notebooks/dong2021/ten_bar_truss.html").as_uri())
        tab.page.locator(".so-fold summary").first.click()
        table = tab.page.locator(".so-fold .so-scroll").first
        table.hover()
        tab.page.mouse.wheel(150, 0)
        tab.page.wait_for_function("e => e.scrollLeft > 0", arg=table.element_handle())
        assert tab.page.evaluate("window.scrollX") == 0


def test_a_folded_table_opens_and_its_switch_shows_our_intervals(chromium, site):
    with open_tab(chromium, DESK) as tab:
        tab.page.goto((site / "notebooks/dong2021/spring.html").as_uri())
        fold = tab.page.locator(".so-fold:has(.so-switch)").first
        ours, interval = fold.locator(".so-ours").first, fold.locator(".so-range").first
        assert not ours.is_visible()
        fold.locator("summary").click()
        assert ours.is_visible() and not interval.is_visible()
        fold.get_by_role("checkbox").check()
        assert interval.is_visible()
