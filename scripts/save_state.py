"""Saves a small library with its state folder, which every later release must open.

Usage: python -m scripts.save_state [--deliveries] tests/store/released/NAME.tar.xz

With --deliveries, the library is one that 0.1.0 reads as other books than later releases do, and
PROGRAM_UNDER_TEST must name a build of 0.1.0.
"""

import argparse
import json
import tarfile
import tempfile
from pathlib import Path
from typing import Any

from tests.harness import old_citations, old_deliveries
from tests.harness.citations import SETTINGS, answers_to, cite_everything
from tests.harness.journal import Journal, Style
from tests.harness.library import Library
from tests.harness.review import Desk, put_journal


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def work_on_journal(library: Library) -> dict[str, Any]:
    put_journal(library, Journal(1, Style(), issues=1, works=2))
    library.index(**SETTINGS)
    library.run("pack", "create", "heron", "--lang", "de", "--by", "operator", "--activate")
    with library.serve(**SETTINGS) as server:
        urls = cite_everything(Desk(server))
        library.put_book("closed", range(1))
        library.put("closed/book.toml", 'access = "login"')
        library.index(**SETTINGS)
        urls.append(f"/iiif/3/{server.books()['closed']['pages'][0]['id']}/info.json")
        return answers_to(server, urls)


def work_on_deliveries(library: Library) -> dict[str, Any]:
    # Tiles for all books would double the archive's size.
    settings: dict[str, Any] = old_citations.SETTINGS | {"packs_tiles": "false"}
    old_deliveries.put_books_with_tiles(library)
    library.index(**old_citations.SETTINGS)
    old_deliveries.put_open_books(library)
    old_deliveries.put_closed_books(library)
    library.index(**settings)
    old_deliveries.leave_the_vault(library)
    library.index(code=1, **settings)  # The books that stay closed are reported as problems.
    with library.serve(**old_citations.SETTINGS) as server:
        old_citations.decide_about_all(server)
        return old_citations.all_answers(server)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--deliveries", action="store_true")
    parser.add_argument("archive")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        library = Library(folder / "library", folder / "state")
        answers = (work_on_deliveries if arguments.deliveries else work_on_journal)(library)
        (folder / "answers.json").write_text(json.dumps(answers))
        for name in ("token", "secret", "library"):
            (library.state / name).unlink()
        with tarfile.open(arguments.archive, "x:xz") as archive:
            for part in sorted(folder.iterdir()):
                archive.add(part, part.name, filter=without_owner)


if __name__ == "__main__":
    main()
