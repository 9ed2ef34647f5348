"""What the first release has stored is upgraded, whole or not at all."""

import itertools
import os
import resource
import shutil
import signal
import subprocess
import tempfile

import pytest

from tests.harness.citations import SETTINGS, assert_as_released, unpack_release
from tests.harness.library import Library
from tests.harness.server import PROGRAM, ROOT, environment_with


@pytest.fixture
def released(tmp_path):
    return unpack_release("0.1.0", tmp_path)


def catalogue_of(library):
    return library.state / "catalog/data.mdb"


def kept_by(library):
    return library.state / "catalog-format-1/data.mdb"


def list_packs(library, **options):
    command = [PROGRAM, "pack", "list", "--state", library.state]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def test_the_old_catalogue_is_kept_as_it_was(released):
    before = catalogue_of(released).read_bytes()
    said = released.run("pack", "list")
    assert "from format 1 to 2" in said
    assert str(kept_by(released).parent) in said
    assert "format" not in released.index(**SETTINGS)
    assert kept_by(released).read_bytes() == before
    assert catalogue_of(released).read_bytes() != before

    # Whoever goes back to the old release, and then forward again, is upgraded again.
    shutil.copy(kept_by(released), catalogue_of(released))
    assert "from format 1 to 2" in released.run("pack", "list")


def test_a_kill_at_any_step_loses_nothing(tmp_path):
    killer = tmp_path / "kill_at_step.so"
    source = ROOT / "tests/store/kill_at_step.c"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", killer, source], check=True)
    states = set()
    for step in itertools.count(1):
        folder = tmp_path / str(step)
        folder.mkdir()
        library = unpack_release("0.1.0", folder)
        before = catalogue_of(library).read_bytes()
        variables = environment_with({}) | {
            "LD_PRELOAD": str(killer),
            "KILL_AT_STEP": str(step),
            "ASAN_OPTIONS": "verify_asan_link_order=0",
        }
        status = list_packs(library, env=variables).returncode
        if status == 0:
            break
        assert status == -signal.SIGKILL
        is_old = catalogue_of(library).read_bytes() == before
        is_first_of_its_kind = (is_old, kept_by(library).exists()) not in states
        states.add((is_old, kept_by(library).exists()))
        library.verify()
        assert kept_by(library).read_bytes() == before
        assert not list(library.state.glob("**/.part*"))
        if is_first_of_its_kind:
            with library.serve(**SETTINGS) as server:
                assert_as_released(server, folder)
    assert states == {(True, False), (True, True), (False, True)}


def test_a_released_backup_is_restored(released, tmp_path):
    archive = ROOT / "tests/store/released/0.1.0-backup.tar.xz"
    subprocess.run(["tar", "-xf", archive, "-C", tmp_path], check=True)
    before = (tmp_path / "backup/catalog/data.mdb").read_bytes()
    restored = Library(released.folder, tmp_path / "restored")
    restored.run("restore", tmp_path / "backup")
    with restored.serve(**SETTINGS) as server:
        assert_as_released(server, tmp_path)
    assert (tmp_path / "backup/catalog/data.mdb").read_bytes() == before


def test_a_copy_from_before_the_upgrade_can_be_rebuilt_from(released, tmp_path):
    copy = released.state / "catalog-copies/2026-01-01T000000.000Z"
    copy.parent.mkdir()
    (released.state / "catalog").rename(copy)
    assert str(copy) in released.run("rebuild", "--library", released.folder, **SETTINGS)
    with released.serve(**SETTINGS) as server:
        assert_as_released(server, tmp_path)


def test_no_upgrade_begins_while_the_state_is_in_use(released, tmp_path):
    before = catalogue_of(released).read_bytes()
    # This server holds the state's locks just as one of the first release would.
    other = Library(released.folder, tmp_path / "other")
    other.state.mkdir()
    (other.state / "locks").hardlink_to(released.state / "locks")
    with other.serve():
        assert "an older Platen is using it" in released.run("pack", "list", code=1)
    assert catalogue_of(released).read_bytes() == before


def test_the_old_catalogue_is_put_back_under_a_running_server(released):
    with released.serve(**SETTINGS):
        kept_by(released).rename(catalogue_of(released))
        assert "stop that Platen first" in released.run("pack", "list", code=1)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give files to another user")
def test_an_upgrade_by_root_leaves_the_files_to_their_owner(released):
    folder = catalogue_of(released).parent
    for path, mode in ((folder, 0o700), (catalogue_of(released), 0o640)):
        os.chown(path, 4321, 4322)
        path.chmod(mode)
    released.run("pack", "list")
    expected = {catalogue_of(released): 0o640, kept_by(released): 0o640}
    for path, mode in (expected | {kept_by(released).parent: 0o700}).items():
        facts = path.stat()
        assert (facts.st_uid, facts.st_gid, facts.st_mode & 0o777) == (4321, 4322, mode)


@pytest.mark.parametrize("linked", ["catalog", "catalog/data.mdb"])
def test_a_catalogue_on_another_disk_stays_there(released, linked):
    before = catalogue_of(released).read_bytes()
    with tempfile.TemporaryDirectory(dir="/dev/shm") as disk:
        (released.state / linked).symlink_to(shutil.move(released.state / linked, disk))
        released.verify()
        assert catalogue_of(released).resolve().is_relative_to(disk)
        assert catalogue_of(released).read_bytes() != before
    assert kept_by(released).read_bytes() == before


def test_without_room_the_old_catalogue_stays(released):
    before = catalogue_of(released).read_bytes()
    limit = (len(before) // 2,) * 2
    ended = list_packs(
        released,
        env=environment_with({}),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit),
    )
    assert "cannot be upgraded, and is unchanged" in ended.stderr
    assert catalogue_of(released).read_bytes() == before
    assert not list(released.state.glob(".part*"))
    released.verify()


def test_a_damaged_record_gets_no_checksum(released):
    damaged = catalogue_of(released).read_bytes().replace(b"\xabfingerprint", b"\xc1fingerprint")
    catalogue_of(released).write_bytes(damaged)
    said = released.run("pack", "list", code=1)
    assert f"{catalogue_of(released)} is damaged" in said
    assert "platen rebuild" in said
    assert catalogue_of(released).read_bytes() == damaged


def test_a_changed_letter_is_never_served(released, tmp_path):
    released.verify()
    with released.serve(**SETTINGS) as server:
        book = server.books()["heron"]["id"]
    sound = catalogue_of(released).read_bytes()
    catalogue_of(released).write_bytes(sound.replace(b"Renamed", b"Remaned"))
    with released.serve(**SETTINGS) as server:
        assert server.get(f"/api/books/{book}/articles").status == 500
        assert "does not match its checksum" in server.log
    assert "does not match its checksum" in released.run("backup", tmp_path / "backup", code=1)
    assert not os.path.lexists(tmp_path / "backup/FORMAT")
