"""A client that is generated from /api/openapi.json reads, edits and understands errors."""

import datetime
import importlib
import re
import subprocess
import sys

import pytest

from tests.harness.server import ROOT


def block_in_manual(language):
    (block,) = re.findall(f"```{language}\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.S)
    return block


@pytest.fixture(scope="module")
def folder(site, tmp_path_factory):
    """It holds the package `platen_client`, made with the settings that the manual gives."""
    made = tmp_path_factory.mktemp("client")
    # The hooks would only format the code.
    (made / "client.yaml").write_text(block_in_manual("yaml") + "post_hooks: []\n")
    (made / "openapi.json").write_bytes(site.get("/api/openapi.json").body)
    command = [sys.executable, "-m", "openapi_python_client", "generate", "--path", "openapi.json"]
    command += ["--config", "client.yaml", "--meta", "none", "--fail-on-warning"]
    done = subprocess.run(command, cwd=made, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(made)
        yield made


@pytest.fixture
def models(folder):
    return importlib.import_module("platen_client.models")


@pytest.fixture
def call(folder, site):
    """Calls a function of the client as the operator, and returns the detailed response."""
    client = importlib.import_module("platen_client").AuthenticatedClient(
        site.url, (site.state / "token").read_text().strip(), headers={"Accept": "application/json"}
    )
    with client:
        yield lambda name, *path, **others: importlib.import_module(
            f"platen_client.api.{name}"
        ).sync_detailed(*path, client=client, **others)


def test_it_has_a_function_for_every_operation(folder, api):
    assert len(list(folder.glob("platen_client/api/*/[a-z]*.py"))) == len(api.operations)


def test_it_reads(call, models):
    listed = call("books.list_books", limit=2).parsed
    assert [(book.title, book.year) for book in listed.books] == [
        ("The Heron", "c. 1900"),
        ("Rivers", 1851),
    ]
    rivers = call("books.get_book", listed.books[1].id).parsed
    assert isinstance(rivers.added_at, datetime.datetime)
    assert rivers.access is models.BookAccess.OPEN
    assert [page.text and page.text.words for page in rivers.pages] == [5, None]
    assert call("search.search_library", q="mill river").parsed.hits[0].page_id == rivers.cover.id

    heron = listed.books[0].id
    assert isinstance(call("presentation.get_manifest", 3, heron).parsed, models.Manifest3)
    assert isinstance(call("presentation.get_manifest", 2, heron).parsed, models.Manifest2)
    assert "The mill" in call("text.get_page_text", rivers.cover.id).parsed
    image = call("image.get_image", 3, "rivers/2.jpg", "full", "max", "0", "default", "png")
    assert image.parsed.payload.read(4) == b"\x89PNG"


def test_it_edits_and_meets_errors(call, models, site):
    page = site.books()["heron"]["pages"][1]["id"]
    read = call("review.list_lines", page)
    patch = models.LinePatch(text="An egret", revision=read.parsed.revision)
    corrected = call("review.correct_line", page, read.parsed.lines[5].name, body=patch).parsed
    line = corrected.lines[5]
    assert (line.text, line.original) == ("An egret", read.parsed.lines[5].text)

    flag = models.PagePatch(needsTranscription=True)
    stale = call("review.edit_page", page, body=flag, if_match=read.headers["ETag"])
    assert stale.status_code == 412
    assert "meanwhile" in stale.parsed.error
    assert call("review.edit_page", page, body=flag).parsed.needsTranscription is True

    drawn = models.NewIllustration(bbox=models.Box(x=0.1, y=0.1, width=0.5, height=0.5))
    made = call("gallery.add_illustration", page, body=drawn)
    assert (made.status_code, made.parsed.bbox.width) == (201, 0.5)
    assert call("gallery.delete_illustration", made.parsed.id).status_code == 204
    assert call("gallery.get_illustration", made.parsed.id).parsed.page_id == page
    assert isinstance(call("books.get_book", "nothing").parsed, models.Error)


def test_the_manuals_example_runs(folder, site):
    program = block_in_manual("python").replace("http://127.0.0.1:8182", site.url)
    token = {"PLATEN_ADMIN_TOKEN": (site.state / "token").read_text().strip()}
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=folder, env=token)
    assert printed.split() == [b"The", b"Heron", b"i"]
