"""Saves a small library with its state folder, which every later release must open.

Usage: python -m scripts.save_state tests/store/released/NAME.tar.xz
"""

import json
import sys
import tarfile
import tempfile
from pathlib import Path

from tests.harness.citations import SETTINGS, answers_to, cite_everything
from tests.harness.journal import Journal, Style
from tests.harness.library import Library
from tests.harness.review import Desk, put_journal


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        library = Library(folder / "library", folder / "state")
        put_journal(library, Journal(1, Style(), issues=1, works=2))
        library.index(**SETTINGS)
        library.run("pack", "create", "heron", "--lang", "de", "--by", "operator", "--activate")
        with library.serve(**SETTINGS) as server:
            urls = cite_everything(Desk(server))
            library.put_book("closed", range(1))
            library.put("closed/book.toml", 'access = "login"')
            library.index(**SETTINGS)
            urls.append(f"/iiif/3/{server.books()['closed']['pages'][0]['id']}/info.json")
            (folder / "answers.json").write_text(json.dumps(answers_to(server, urls), indent=1))
        for name in ("token", "secret", "library"):
            (library.state / name).unlink()
        with tarfile.open(sys.argv[1], "x:xz") as archive:
            for part in sorted(folder.iterdir()):
                archive.add(part, part.name, filter=without_owner)


if __name__ == "__main__":
    main()
