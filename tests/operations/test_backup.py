"""platen backup and platen restore."""

import itertools
import shutil
import threading

import pytest

from tests.harness.citations import SETTINGS, answers_to, cite_everything
from tests.harness.journal import Journal, Style
from tests.harness.library import Library
from tests.harness.review import Desk, put_journal, versions_of


def test_every_cited_url_comes_back_on_an_empty_machine(library, tmp_path):
    put_journal(library, Journal(1, Style(), issues=1, works=3))
    library.index(**SETTINGS)
    library.run("pack", "create", "heron", "--lang", "de", "--activate")
    with library.serve(indexes=True, **SETTINGS) as server:
        urls = cite_everything(Desk(server))
        before = answers_to(server, urls)
        assert "Copied" in library.run("backup", tmp_path / "backup")

    # The scans come from a backup of their own, so they have other inodes and times.
    elsewhere = Library(tmp_path / "new/scans", tmp_path / "new/state")
    shutil.copytree(library.folder, elsewhere.folder, copy_function=shutil.copy, dirs_exist_ok=True)
    versions = [each["status"] for each in versions_of(library, "heron")]
    shutil.rmtree(library.state)
    shutil.rmtree(library.folder)
    elsewhere.run("restore", tmp_path / "backup")
    assert not list((tmp_path / "backup").glob("**/tiles"))
    for _ in range(2):
        with elsewhere.serve(**SETTINGS) as server:
            assert answers_to(server, urls) == before
        elsewhere.index(**SETTINGS)
    assert [each["status"] for each in versions_of(elsewhere, "heron")] == versions
    assert elsewhere.tile_files()
    elsewhere.verify()
    elsewhere.run("pack", "rollback", "heron")


def test_a_backup_is_whole_while_things_change(library, tmp_path):
    library.put_book("b", range(6))
    is_over = threading.Event()

    def change():
        for round_number in itertools.takewhile(lambda _: not is_over.is_set(), itertools.count()):
            library.put(f"b/{1 + round_number % 6}.txt", f"heron {round_number}")
            library.index(text_sources="supplied")
            library.run("pack", "prune", "b")

    library.index(text_sources="supplied")
    changing = threading.Thread(target=change)
    changing.start()
    try:
        for number in range(8):
            library.run("backup", "--out", tmp_path / f"backup{number}")
            restored = Library(library.folder, tmp_path / f"state{number}")
            restored.run("restore", "--from", tmp_path / f"backup{number}")
            restored.verify()
    finally:
        is_over.set()
        changing.join()


@pytest.mark.parametrize("name", ["catalog/data.mdb", "packs/*/manifest.json", "SHA256SUMS"])
def test_a_damaged_backup_is_refused_by_name_and_nothing_is_overwritten(library, tmp_path, name):
    library.put_book("b", range(1))
    library.index()
    backup = tmp_path / "backup"
    library.run("backup", backup)
    assert "not an empty folder" in library.run("backup", backup, code=1)
    assert "has a catalogue already" in library.run("restore", backup, code=1)
    assert "cannot lie inside" in library.run("backup", library / "copy", code=1)
    (library.state / "catalog").rename(library.state / "broken")
    assert "packs is not empty" in library.run("restore", backup, code=1)
    (library.state / "broken").rename(library.state / "catalog")
    (file,) = backup.glob(name)
    whole = file.read_bytes()
    file.write_bytes(whole[: len(whole) // 2])
    empty = Library(library.folder, tmp_path / "empty")
    assert str(backup) in empty.run("restore", backup, code=1)
    file.write_bytes(whole)
    empty.run("restore", backup)
    assert empty.ids() == library.ids()
