"""Old addresses of books and collections lead to what has taken their place."""

import shutil

from tests.harness.library import scan


def test_a_renamed_collection_keeps_its_id_and_url(library):
    library.put_book("old/a", range(2))
    library.index()
    with library.serve() as server:
        before = server.get(server.books()["old/a"]["collection"]["url"]).json()
        (library / "old").rename(library / "new")
        library.index()
        after = server.get(before["url"]).json()
        assert (after["id"], after["iiif"], after["path"]) == (before["id"], before["iiif"], "new")
        for name in ("old", "new", before["id"]):
            assert server.get(f"/presentation/3/collection/{name}").json()["id"] == before["iiif"]

        library.put_book("other", range(2, 3))
        shutil.rmtree(library / "new")
        library.index()
        assert server.get(before["url"]).status == server.get(before["iiif"]).status == 410


def test_a_divided_book_leads_to_its_collection(library):
    for number in range(3):
        library.put(f"photos/{number}.jpg", scan(number))
    library.put("photos/book.toml", '[[contents]]\ntitle = "Mills"\npage = "1.jpg"')
    library.index()
    with library.serve() as server:
        book = server.books()["photos"]
        manifest = server.get(book["manifest"]).json()
        library.put("photos/book.toml", 'objects = "files"')
        library.index()
        photograph = server.books()["photos/1.jpg"]
        collection = server.get(photograph["collection"]["url"]).json()

        def leads_to(url):
            reply = server.get(url)
            assert reply.status == 303, url
            return reply.headers["Location"]

        assert leads_to(book["url"]) == collection["url"]
        assert leads_to(book["manifest"]) == collection["iiif"]
        assert "/2/collection/" in leads_to(book["manifest"].replace("/3/", "/2/"))
        assert leads_to(manifest["structures"][0]["id"]) == manifest["items"][1]["id"]
        for path in (f"/text/{book['id']}/book.pdf", f"/presentation/3/{book['id']}/range/9"):
            reply = server.get(path)
            assert (reply.status, collection["id"] in reply.text) == (410, True)
        assert server.get(photograph["manifest"]).json()["behavior"] == ["individuals"]
