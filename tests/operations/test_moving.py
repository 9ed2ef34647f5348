"""The settings in docs/moving.md keep the URLs that it lists beside them."""

import io
import re

import pytest

from tests.harness.library import scan
from tests.harness.pictures import picture
from tests.harness.server import ROOT, Server

SECTIONS = re.findall(
    r"^## (.*)\n(?:(?!^## ).*\n)*?```toml\n((?:.*\n)*?)```\n((?:(?!^## ).*\n)*)",
    (ROOT / "docs/moving.md").read_text(),
    re.MULTILINE,
)
WHOLE = "full/max/0/default.png"


@pytest.fixture
def scans(library):
    library.put("herbal/012.jp2", scan(1, kind="JPEG2000"))
    library.put("maps/ely 1.tif", scan(2, kind="TIFF"))
    pages = io.BytesIO()
    picture(90, 120, 3).save(pages, "TIFF", save_all=True, append_images=[picture(90, 120, 4)])
    library.put("letters.tif", pages.getvalue())
    return library


def test_the_page_has_its_examples():
    assert len(SECTIONS) == 3


@pytest.mark.parametrize(("heading", "settings", "text"), SECTIONS, ids=[s[0] for s in SECTIONS])
def test_each_old_url_shows_its_image(scans, tmp_path, heading, settings, text):
    if table := re.search(r"```csv\n(.*?)```", text, re.DOTALL):
        (tmp_path / "ids.csv").write_text(table[1])
    (file := tmp_path / "platen.toml").write_text(settings.replace("/etc/platen", str(tmp_path)))
    rows = re.findall(r"^\| `(/.*?)` \| `(.*?)` \|$", text, re.MULTILINE)
    assert rows, heading
    with Server(scans.folder, ["--config", str(file)]) as server:
        for old, path in rows:
            own = "/iiif/3/" + path.replace("/", "%2F").replace(" ", "%20")
            info = server.get(f"{old}/info.json").json()
            assert info.get("id", info.get("@id")) == server.url + old[1:]
            assert server.get(old).headers["Location"] == f"{server.url}{old[1:]}/info.json"
            image = server.get(f"{old}/{WHOLE}")
            assert (image.status, image.body) == (200, server.get(f"{own}/{WHOLE}").body)


def test_platens_own_ids_and_restrictions_hold_under_an_old_prefix(scans):
    scans.put("maps/book.toml", 'access = "login"')
    scans.index()
    with scans.serve(old_urls_image2="/iiif/2", old_urls_add_prefix="maps/") as server:
        page = server.books()["herbal"]["pages"][0]["id"]
        names = [page, "herbal%2F012", "ely%201", "..%2F..%2Fstate%2Ftoken", "none"]
        statuses = [server.get(f"/iiif/2/{name}/{WHOLE}").status for name in names]
        assert statuses == [200, 200, 401, 404, 404]


@pytest.mark.parametrize("own", ["", "/iiif"])
def test_an_old_prefix_hides_none_of_platens_own_paths(scans, own):
    scans.put("2.png", scan(5, kind="PNG"))
    with scans.serve(
        old_urls_image2="/iiif", server_public_url="http://example.org", server_prefix=own
    ) as server:
        for service, version in [("/iiif", 2), (f"{own}/iiif/2", 2), (f"{own}/iiif/3", 3)]:
            for name in ("herbal%2F012", "2"):
                info = server.get(f"{service}/{name}/info.json").json()
                assert (
                    info["@id" if version == 2 else "id"] == f"http://example.org{service}/{name}"
                )
                assert server.get(f"{service}/{name}/{WHOLE}").status == 200
        assert server.get(f"{own}/api/books").status == 200
        assert server.get(f"{own}/").status == 200


@pytest.mark.parametrize(
    ("table", "cause"),
    [("id,path\n1,a", "lacks the column old_id"), ("old_id,path\n1,a\n1,b", "row 3")],
)
def test_a_table_that_is_wrong_stops_the_start(library, tmp_path, table, cause):
    (file := tmp_path / "ids.csv").write_text(table)
    assert cause in library.run("serve", library.folder, code=2, old_urls_table=file)
