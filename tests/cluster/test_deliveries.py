"""Every node has the same books and collections of the deliveries in a bucket."""

from tests.harness.deliveries import marsh_birds, photographs, sources
from tests.harness.library import eventually
from tests.harness.mets import bag


def test_books_objects_and_collections_reach_every_node(cluster):
    for folder, files in (("bag", bag(marsh_birds())), ("views", photographs(2, 10))):
        for path, content in files.items():
            cluster.bucket.put(f"library/{folder}/{path}", content)
    servers = cluster.serve("a"), cluster.serve("b")
    cluster.add_worker()
    for server in servers:
        eventually(lambda s=server: len(s.books()) == 3)
        assert sources(server.books()["bag"], "bag/data/vault") == ["c.tif", "a.tif", "b.tif"]
    cluster.bucket.put("library/views/book.toml", 'title = "Old views"')
    cluster.bucket.put("library/views/metadata.csv", "file,access\np0.jpg,login\np1.jpg,\n")

    def collections(server):
        listed = server.get("/api/collections").json()["collections"]
        return {each["title"]: each["id"] for each in listed}

    for server in servers:
        eventually(lambda s=server: "Old views" in collections(s))
        eventually(lambda s=server: s.books()["views/p0.jpg"]["access"] == "login")
        assert server.get("/iiif/3/views%2Fp0.jpg/full/max/0/default.jpg").status == 401
    assert collections(servers[0]) == collections(servers[1])
