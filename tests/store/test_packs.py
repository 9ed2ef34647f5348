"""The manifest, `platen pack`, damage, and the limits on stored tiles."""

import hashlib
import json
import os
import re
import shutil

import pytest

from tests.harness.library import eventually, scan
from tests.harness.pixels import decode
from tests.harness.viewer import tiles_of

SIZE = (700, 900)


@pytest.fixture
def library(library):
    library.put_book("a", range(3), SIZE)
    library.put("a/book.toml", 'title = "A <b>"\nauthor = "<i>x</i>"\nrights = "Ours"')
    library.index()
    return library


def manifest_of(library):
    return next(library.state.glob("packs/*/manifest.json"))


def test_the_manifest_documents_the_pack(library):
    manifest = json.loads(manifest_of(library).read_text())
    book = library.books()["a"]
    assert (manifest["format_version"], manifest["book"]["id"]) == (1, book["id"])
    assert manifest["book"]["source_identifier"] == "a"
    assert manifest["parameters"] == {
        "tile_size": 512,
        "jpeg_quality": 85,
        "ocr": {"sources": [], "language": None, "reads_images": False},
        "images": None,
    }
    assert manifest["made_by"]["version"]
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", manifest["created_at"])
    for index, page in enumerate(manifest["pages"]):
        assert (page["id"], page["index"]) == (book["pages"][index]["id"], index)
        assert page["source_sha256"] == hashlib.sha256(scan(index, SIZE)).hexdigest()
        (file,) = page["files"]
        digest = hashlib.sha256(
            (manifest_of(library).parent / file["path"]).read_bytes()
        ).hexdigest()
        assert (file["sha256"], file["path"]) == (
            digest,
            f"tiles/page_{index:04}.{digest[:16]}.zip",
        )
    size = sum(path.stat().st_size for path in library.tile_files())
    assert manifest["totals"] == {"pages": 3, "files": 3, "bytes": size}
    assert re.search(rf"{book['id']} +3 +3 .* done +1 +a\n", library.run("pack", "list"))

    written = manifest_of(library).stat().st_ino
    os.utime(library / "a/1.jpg")
    library.index()
    assert manifest_of(library).stat().st_ino == written


def overwrite(path, offset):
    with path.open("r+b") as file:
        file.seek(offset, os.SEEK_SET if offset >= 0 else os.SEEK_END)
        file.write(b"damage")


DAMAGE = {
    "missing": lambda files: files[0].unlink(),
    "truncated": lambda files: os.truncate(files[0], 5000),
    "a tile": lambda files: overwrite(files[0], 2000),
    "the index": lambda files: overwrite(files[0], -10),
    "another page's": lambda files: shutil.copy(files[1], files[0]),
    "the whole pack": lambda files: shutil.rmtree(files[0].parents[1]),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_falls_back_to_the_master_and_is_made_again(library, damage):
    files = library.tile_files()
    whole = files[0].read_bytes()
    paths = [f"/iiif/3/a%2F1.jpg/{tile.path(3)}" for tile in reversed(tiles_of(*SIZE))]
    with library.serve(indexes=True) as server:
        expected = [server.get(path).body for path in paths]
        DAMAGE[damage](files)

        def is_mended():
            assert [server.get(path).body for path in paths] == expected
            assert server.get("/iiif/3/a%2F1.jpg/5,5,600,600/599,/0/default.jpg").status == 200
            return files[0].exists() and files[0].read_bytes() == whole

        eventually(is_mended)
    library.index()

    DAMAGE[damage](files)
    assert files[0].name in library.verify(code=1)
    library.index()
    library.verify()

    DAMAGE[damage](files)
    library.index()  # Finds it without being told.
    assert files[0].read_bytes() == whole
    library.verify()


@pytest.mark.parametrize("content", [None, "", "{", '{"format_version": 1, "pages": []}'])
def test_a_damaged_manifest_is_named_and_written_again(library, content):
    manifest = manifest_of(library)
    pages = json.loads(manifest.read_text())["pages"]
    manifest.unlink()
    if content is not None:
        manifest.write_text(content)
    for _ in range(2):
        assert "manifest.json" in library.verify(code=1)
    assert "Worked on 0 pages" in library.index()
    assert json.loads(manifest.read_text())["pages"] == pages


def test_a_newer_pack_is_refused_and_left_alone(library, tmp_path):
    newer = manifest_of(library).read_text().replace('"format_version": 1', '"format_version": 2')
    manifest_of(library).write_text(newer)
    for output in [
        library.verify(code=1),
        library.index(code=1),
        library.run("pack", "export", "a", tmp_path / "site", code=1),
    ]:
        assert "format 2, which is newer" in output
    assert manifest_of(library).read_text() == newer


def test_other_settings_make_other_tiles(library):
    before = library.tile_files()
    with library.serve(image_tile_size=256) as server:
        assert decode(server.get("/iiif/3/a%2F1/0,0,256,256/256,/0/default.jpg").body).width == 256
    assert "Worked on 3 pages" in library.index(image_tile_size=256)
    assert len(library.tile_files()) == 3
    assert not set(before) & set(library.tile_files())
    assert json.loads(manifest_of(library).read_text())["parameters"]["tile_size"] == 256


def test_tiles_can_be_turned_off(library):
    library.put_book("b", range(5, 7))
    library.index(packs_tiles=False)
    assert len(library.tile_files()) == 3
    with library.serve() as server:
        page = server.books()["b"]["pages"][0]
        assert (page["files"], page["sha256"]) == ([], hashlib.sha256(scan(5)).hexdigest())
        assert server.get(f"/iiif/3/{page['id']}/full/max/0/default.jpg").status == 200
    assert "no stored tiles" in library.run("pack", "export", "b", library.state / "site", code=1)
    assert "Worked on 2 pages" in library.index()


def test_tiles_keep_to_their_cap(library):
    def megabytes():
        return sum(path.stat().st_size for path in library.tile_files()) / (1 << 20)

    library.put_book("b", range(10, 40), SIZE)
    for cap in (2, 1, 2):
        assert "reached packs.max_tiles_mb" in library.index(packs_max_tiles_mb=cap)
        assert cap - 0.3 < megabytes() <= cap
        assert library.packs()[0]["tiled"] == 3
        assert "Worked on 0 pages" in library.index(packs_max_tiles_mb=cap)
        library.verify()
    assert "tiles for 33 " in library.index()


def test_export_writes_a_level_0_site(library, tmp_path):
    site, base = tmp_path / "site", "https://example.org/a"
    library.run("pack", "export", "a", "--out", site, "--base-url", base + "/")

    def file_at(url):
        return site / url.removeprefix(base + "/")

    manifest = json.loads((site / "manifest.json").read_text())
    assert (manifest["id"], manifest["label"]) == (f"{base}/manifest.json", {"none": ["A <b>"]})
    assert "<i>" not in json.dumps(manifest["metadata"])
    assert len(manifest["items"]) == 3
    for canvas in manifest["items"]:
        image = canvas["items"][0]["items"][0]["body"]
        for shown in (image, canvas["thumbnail"][0]):
            assert decode(file_at(shown["id"]).read_bytes()).size == (
                shown["width"],
                shown["height"],
            )
        service = file_at(image["service"][0]["id"])
        info = json.loads((service / "info.json").read_text())
        assert (info["profile"], file_at(info["id"])) == ("level0", service)
        for tile in tiles_of(*SIZE):
            assert decode((service / tile.path(3)).read_bytes()).size == tile.size
        assert decode((service / "full/max/0/default.jpg").read_bytes()).size == SIZE

    assert "not an empty folder" in library.run("pack", "export", "a", site, code=1)
    assert 'id or path "z"' in library.run("pack", "export", "z", tmp_path / "z", code=1)
    overwrite(library.tile_files()[2], 2000)
    assert "pack verify" in library.run("pack", "export", "a", tmp_path / "z", code=1)
    assert not list((tmp_path / "z").iterdir())
