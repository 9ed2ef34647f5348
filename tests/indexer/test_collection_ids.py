"""A collection keeps its id and its IIIF address wherever its folder goes."""

from typing import Any

from tests.harness.library import Library


def collections_of(library: Library) -> dict[str, Any]:
    """By their paths."""
    with library.serve(server_public_url="https://example.org") as server:
        listed = server.get("/api/collections?limit=100").json()["collections"]
    return {collection["path"]: collection for collection in listed}


def assert_moved(library: Library, before: dict[str, Any], moves: dict[str, str]) -> None:
    library.index()
    after = collections_of(library)
    assert len({collection["iiif"] for collection in after.values()}) == len(after)
    with library.serve(server_public_url="https://example.org") as server:
        for old, new in moves.items():
            assert (after[new]["id"], after[new]["iiif"]) == (
                before[old]["id"],
                before[old]["iiif"],
            )
            shown = server.get(before[old]["iiif"]).json()
            assert (shown["id"], shown["label"]) == (
                before[old]["iiif"],
                {"none": [new.rpartition("/")[2]]},
            )


def shelve(library: Library, *paths: str) -> dict[str, Any]:
    for seed, path in enumerate(paths):
        library.put_book(path, range(seed, seed + 1))
    library.index()
    return collections_of(library)


def test_nested_collections_follow_a_renamed_folder(library):
    before = shelve(library, "Papers/Heron/a", "Papers/Heron/b", "Papers/Crane/a")
    (library / "Papers").rename(library / "Press")
    moves = {f"Papers{part}": f"Press{part}" for part in ("", "/Heron", "/Crane")}
    assert_moved(library, before, moves)


def test_two_collections_swap_their_names(library):
    before = shelve(library, "Maps/a", "Maps/b", "Plans/a", "Plans/c")
    for old, new in (("Maps", "aside"), ("Plans", "Maps"), ("aside", "Plans")):
        (library / old).rename(library / new)
    assert_moved(library, before, {"Maps": "Plans", "Plans": "Maps"})


def test_a_collection_moves_into_another_and_out_again(library):
    before = shelve(library, "Maps/a", "Maps/b", "Prints/c")
    (library / "Maps").rename(library / "Prints/Maps")
    assert_moved(library, before, {"Maps": "Prints/Maps", "Prints": "Prints"})
    (library / "Prints/Maps").rename(library / "Maps")
    assert_moved(library, before, {"Maps": "Maps", "Prints": "Prints"})


def test_a_new_folder_of_the_old_name_is_another_collection(library):
    before = shelve(library, "Maps/a")
    (library / "Maps").rename(library / "Old maps")
    library.index()
    library.put_book("Maps/b", range(5, 6))
    assert_moved(library, before, {"Maps": "Old maps"})
    assert collections_of(library)["Maps"]["id"] != before["Maps"]["id"]


def test_a_collection_that_is_emptied_into_another_leads_there(library):
    before = shelve(library, "Maps/a", "Prints/b")
    (library / "Maps/a").rename(library / "Prints/a")
    assert_moved(library, before, {"Prints": "Prints"})
    with library.serve(server_public_url="https://example.org") as server:
        assert server.get(before["Maps"]["iiif"]).json()["id"] == before["Prints"]["iiif"]
