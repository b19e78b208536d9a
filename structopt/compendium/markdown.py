"""Writing Markdown in which text stays text."""

import re
from collections.abc import Iterable


def text(words: str) -> str:
    """Escape words so that Markdown shows them as they are."""
    return escape(" ".join(words.split()))


def escape(words: str) -> str:
    """Put a backslash before each character that is markup."""
    return re.sub(r"([\\`*_\[\]<>|$&{}#])", r"\\\1", words)


def table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """Lay out Markdown cells as a table; without rows there is none."""
    names, body = list(header), list(rows)
    lines = [names, ["---"] * len(names), *body] if body else []
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)
