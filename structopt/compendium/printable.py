"""The pages of the built book, joined into one HTML document that makes sense on paper."""

import html
import json
import posixpath
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import yaml
from bs4 import BeautifulSoup

from structopt.compendium.notebooks import outline

SCREEN_ONLY = (
    "details.hide .cell_input, details.hide > summary, "  # folded code; folded outputs stay
    ".headerlink, .viewcode-link, .so-switch, .so-launch, script"
)
STILLS = 4  # steps of a player that are printed
INVITATION = re.compile(r"Move\s+the\s+slider[^.<]*\.\s*")  # paper has no slider to move
TITLE_PAGE = ("title", "author", "copyright")  # keys of _config.yml


@dataclass
class Entry:
    """A line of the contents. A part has level 0, a chapter level 1, and its pages level 2."""

    level: int
    title: str
    anchor: str
    headings: dict[str, str] = field(default_factory=dict)  # a page's sections, by their anchors


def join_pages(root: Path, site: Path) -> tuple[str, list[Entry]]:
    """Return the pages in `site` as one HTML body, in the order of `root`, and their contents."""
    listed = outline(root)
    articles = {name: _article(site, name) for level, name in listed if level}
    starts = {name: f"p{number}" for number, name in enumerate(articles)}
    anchors = {(name, ""): start for name, start in starts.items()}
    for name, article in articles.items():  # an id need be unique only in its own page
        for number, element in enumerate(article.select("[id]")):
            anchors[name, element["id"]] = element["id"] = f"{starts[name]}-{number}"
    body, entries, chapter = [], [], ""
    for place, (level, name) in enumerate(listed):
        if level == 0:
            entries.append(Entry(0, name, starts[listed[place + 1][1]]))
            continue
        article, start = articles[name], starts[name]
        _relink(article, name, anchors)
        title = article.h1.get_text()
        headings = {}
        for heading in article.select("section[id] > h2"):  # its section may begin a sheet earlier
            heading["id"] = f"{heading.parent['id']}-heading"
            headings[heading["id"]] = heading.get_text()
        entries.append(Entry(level, title, start, headings))
        chapter = title if level == 1 else chapter
        head = json.dumps(title if level == 1 else f"{chapter} · {title}", ensure_ascii=False)
        article["id"], article["style"] = start, f"page: {start}"
        body += [f"<style>@page {start} {{ @top-center {{ content: {head} }} }}</style>", article]
    return "".join(map(str, [_front(root, entries), *body])), entries


def _article(site: Path, name: str) -> Any:
    """Read a page's text, with its tables unfolded and without what works only on a screen."""
    page = (site / f"{name}.html").read_text(encoding="utf-8")
    text = INVITATION.sub("", page[page.index("<article") : page.rindex("</article>")])
    article: Any = BeautifulSoup(text, "html.parser").article
    for element in article.select(SCREEN_ONLY):
        element.extract()
    for folded in article.select("details.hide"):
        folded.unwrap()
    for folded in article.select("details"):
        folded["open"] = ""
    for player in article.select(".so-player"):
        player.replace_with(BeautifulSoup(_stills(player), "html.parser"))
    for image in article.select("img:not([src*=':'])"):
        image["src"] = _beside(name, image["src"])
    return article


def _stills(player: Any) -> str:
    """Show a player's first and last step, and some evenly between them."""
    pictures, texts = player.select("img[data-step]"), player.select("p[data-step]")
    last = len(pictures) - 1
    figures = [
        f'<figure><img src="{pictures[i]["src"]}"><figcaption><b>Step {i + 1} of {last + 1}.</b> '
        f"{texts[i].decode_contents()}</figcaption></figure>"
        for i in sorted({round(last * k / (STILLS - 1)) for k in range(STILLS)})
    ]
    note = f"<p>On the web page, a slider moves through all {last + 1} steps of this run.</p>"
    return f'{note}<div class="so-stills mathjax_ignore">{"".join(figures)}</div>'


def _relink(article: Any, name: str, anchors: dict[tuple[str, str], str]) -> None:
    """Point each link into the document, or drop it if it leads to a file that is not printed."""
    for link in article.select("a[href]"):
        address = urlsplit(link["href"])
        if address.scheme in ("http", "https", "mailto"):
            continue
        page = name
        if address.path:
            page = _beside(name, unquote(address.path)).removesuffix(".html")
        if anchor := anchors.get((page, unquote(address.fragment)), anchors.get((page, ""))):
            link["href"] = f"#{anchor}"
        else:
            del link["href"]


def _beside(name: str, path: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(name), path))


def _front(root: Path, entries: list[Entry]) -> str:
    """Return the title page, and the contents with unseen zeros for their page numbers."""
    config = yaml.safe_load((root / "_config.yml").read_text(encoding="utf-8"))
    title, author, year = (html.escape(str(config.get(k, ""))) for k in TITLE_PAGE)
    lines = "".join(
        f'<a class="level-{entry.level}" href="#{entry.anchor}">{html.escape(entry.title)}'
        f'<span class="so-page" data-anchor="{entry.anchor}">0</span></a>'
        for entry in entries
    )
    # Chromium says where an anchor has landed only if something links to it.
    unseen = "".join(f'<a href="#{a}"></a>' for entry in entries for a in entry.headings)
    return (
        f"<title>{title}</title><header><h1>{title}</h1><p>{author}</p><p>{year}</p></header>"
        f'<nav class="so-contents"><h1>Contents</h1>{lines}<div hidden>{unseen}</div></nav>'
    )
