"""The manual's links lead somewhere, its index is whole, and the messages that it quotes exist."""

import re
from collections import Counter
from urllib.parse import unquote

import pytest

from tests.harness.server import ROOT

DOCS = ROOT / "docs"
PAGES = sorted([*ROOT.glob("*.md"), *DOCS.glob("*.md")])
SOURCE_FOLDERS = ["support", "iiif", "imaging", "store", "indexer", "services", "server", "cli"]


def prose_of(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def anchors_of(page):
    """As GitHub makes them from the headings."""
    seen, anchors = Counter(), set()
    for heading in re.findall(r"^#+ +(.*)", prose_of(page), re.MULTILINE):
        words = re.sub(r"\]\(.*?\)", "", heading).strip().lower()
        anchor = re.sub(r"[^\w\- ]", "", words).replace(" ", "-")
        anchors.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
        seen[anchor] += 1
    return anchors


def links_of(page):
    """The file and the anchor of each relative link and picture."""
    prose = re.sub(r"`[^`]*`", "", prose_of(page))
    targets = re.findall(r"""(?:\]\(|\b(?:src|href)="|^\[[^\]]+\]: +)([^\s)"]+)""", prose, re.M)
    parts = [unquote(each).partition("#") for each in targets if not re.match(r"\w+:", each)]
    return [((page.parent / path).resolve() if path else page, anchor) for path, _, anchor in parts]


def dead_links_of(page):
    return [
        (file.name, anchor)
        for file, anchor in links_of(page)
        if not file.exists() or (anchor and file.suffix == ".md" and anchor not in anchors_of(file))
    ]


def test_dead_links_are_told_from_live_ones(tmp_path):
    (tmp_path / "other.md").write_text("# A page's `text`\n```sh\n# comment\n```\n")
    (page := tmp_path / "page.md").write_text(
        "# Top\n[a](other.md#a-pages-text) [b](#top) [c](https://example.org/) `[d](code.md)`\n"
        '[e](gone.md) [`f`](other.md#comment) [g\nh](#foot) <img src="gone.png">\n'
    )
    dead = [("gone.md", ""), ("other.md", "comment"), ("page.md", "foot"), ("gone.png", "")]
    assert dead_links_of(page) == dead


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_leads_somewhere(page):
    assert dead_links_of(page) == []


def test_the_index_lists_every_page():
    index = DOCS / "README.md"
    listed = {file for file, _ in links_of(index)}
    assert {*DOCS.glob("*.md"), ROOT / "CONTRIBUTING.md"} - listed == {index}


def test_every_picture_is_shown():
    shown = {file for page in PAGES for file, _ in links_of(page)}
    assert set(DOCS.glob("*.png")) - shown == set()


def test_troubleshooting_quotes_the_programs_own_messages():
    files = [file for folder in SOURCE_FOLDERS for file in (ROOT / folder).rglob("*.[ch]pp")]
    # A long message is written as several string literals.
    source = re.sub(r'"\s+"', "", "\n".join(file.read_text() for file in files))
    cells = re.findall(r"^\| (`.*?`) \|", prose_of(DOCS / "troubleshooting.md"), re.MULTILINE)
    messages = {message for cell in cells for message in re.findall(r"`(.*?)`", cell)}
    assert "the file is truncated" in messages
    missing = [
        message
        for message in messages
        if not all(part.strip() in source for part in message.split("…"))
    ]
    assert missing == []
