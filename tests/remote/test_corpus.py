"""platen ocr, with the real Tesseract."""

import json

import pytest

from tests.harness.library import eventually
from tests.harness.web import Answer, manifest_of, page_of, platen, start

WORDS = ["heron", "otter", "badger", "salmon", "falcon", "weasel"]
WHOLE = "/full/full/0/default.jpg"


def test_a_record_for_each_page(site, corpus):
    url = site.put_book("m", WORDS, delay=0.1)
    corpus.put(url, url)
    assert "Read 6 pages" in corpus.run("--data", fetch_contact="me@example.org")
    assert corpus.words() == WORDS
    record = corpus.records()[1]
    assert (
        record.items()
        >= {
            "manifest_url": url,
            "ark": "ark:/1/0",
            "source_metadata_id": "000",
            "canvas_id": "urn:canvas:1",
            "page_index": 1,
            "page_label": "f. 2",
            "image_url": f"{site.url}/otter{WHOLE}",
            "engine": "tesseract",
        }.items()
    )
    assert record["data"]["blocks"][0]["lines"][0]["words"][1]["text"] == "otter"
    assert site.most_at_once == 2
    assert {each.agent.partition(" ")[2] for each in site.asked} == {"(me@example.org)"}
    assert sorted(path.name for path in corpus.out.parent.iterdir()) == [
        "corpus.csv",
        "pages.jsonl",
    ]


def test_a_rerun_does_only_what_is_missing_or_failed(site, corpus):
    corpus.put(site.put_book("m", WORDS[:3]))
    site.put(f"/otter{WHOLE}", "<html>Sorry</html>", page_of("otter"))
    assert "page 2" in corpus.run("--max-pages", 2, code=1)
    assert corpus.words() == ["heron"]
    corpus.run("--jobs", 1, "--size", "max", "--lang", "en")
    assert corpus.words() == WORDS[:3]
    site.asked.clear()
    assert "3 done before" in corpus.run()
    assert site.paths() == ["/m"]
    corpus.run("--lang", "deu")
    assert len(corpus.words()) == 6
    assert len({each["engine_config"] for each in corpus.records()}) == 2


def test_a_killed_run_goes_on_and_a_second_is_refused(site, corpus):
    corpus.put(site.put_book("m", WORDS))
    site.put(f"/weasel{WHOLE}", Answer(delay=120), page_of("weasel"))
    with start("ocr", corpus.table, "--out", corpus.out) as first:
        eventually(lambda: corpus.out.exists() and corpus.out.read_text().count("\n") == 5)
        assert "another run" in corpus.run(code=1)
        first.kill()
    corpus.out.write_bytes(corpus.out.read_bytes()[:-40])
    assert "Read 2 pages" in corpus.run()
    assert corpus.words() == WORDS
    corpus.out.write_bytes(corpus.out.read_bytes()[:-1])
    assert "Read 0 pages" in corpus.run()
    assert corpus.out.read_text().count("\n") == 6


def test_another_file_is_not_written_to(site, corpus):
    corpus.put(site.put_book("m", WORDS[:1]))
    before = corpus.table.read_bytes()
    assert "left alone" in platen("ocr", corpus.table, "--out", corpus.table, code=1)
    assert corpus.table.read_bytes() == before


def test_one_bad_manifest_or_page_stops_nothing(site, corpus, tmp_path):
    secret = tmp_path / "secret.jpg"
    secret.write_bytes(page_of("secret"))
    images = [
        {"@id": f"file://{secret}"},
        {"@id": str(secret)},
        {"@id": "/moved"},
        {"@id": "/cut"},
        {"@id": "/slow"},
        None,
        {"@id": "/é b.jpg"},
    ]
    site.put("/moved", Answer(status=302, headers={"Location": f"file://{secret}"}))
    site.put("/cut", page_of("half")[:1500])
    site.put("/slow", Answer(page_of("slow"), delay=30))
    site.put("/%C3%A9%20b.jpg", page_of("heron"))
    corpus.put(f"{site.url}/absent", "", site.put("/bad", "{"), site.put("/m", manifest_of(images)))
    output = corpus.run(code=1, fetch_timeout_seconds=3, fetch_tries=1)
    for cause in [
        "row 2, http",
        "404",
        "row 3: it has no manifest_url",
        "row 4",
        "not valid JSON",
        "8 problems",
    ]:
        assert cause in output
    *failed, empty, good = corpus.records()
    assert [bool(each["errors"]) for each in failed] == [True] * 5
    assert "not an http or https URL" in failed[0]["errors"][0]
    assert (empty["text"], empty["image_url"], empty["warnings"]) == (
        "",
        None,
        ["the canvas has no image"],
    )
    assert good["text"].split()[1] == "heron"


def test_it_waits_and_tries_again(site, corpus):
    corpus.put(site.put("/old", Answer(status=301, headers={"Location": "/m"})))
    site.put_book("m", WORDS[:1])
    cut_off = Answer(b"half", headers={"Content-Length": 999})
    site.put(
        f"/heron{WHOLE}",
        Answer(status=429, headers={"Retry-After": 2}),
        Answer(status=503),
        cut_off,
        page_of("heron"),
    )
    corpus.run()
    first, second, third, fourth = (each.time for each in site.asked[2:])
    assert (second - first >= 2, third - second >= 1, fourth - third >= 2) == (True, True, True)
    assert corpus.words() == ["heron"]


@pytest.mark.parametrize(
    ("info", "allowed"),
    [
        ({}, "max"),
        ({"width": 4000, "height": 1000, "profile": [{"maxWidth": 600}]}, "600,"),
        (
            {
                "profile": "level0",
                "sizes": [{"width": 60, "height": 15}, {"width": 600, "height": 150}],
            },
            "600,150",
        ),
    ],
)
def test_it_falls_back_to_a_size_that_is_allowed(site, corpus, info, allowed):
    corpus.put(site.put("/m", manifest_of([f"{site.url}/s"])))
    site.put(f"/s{WHOLE}", Answer(status=403))
    site.put("/s/info.json", info)
    url = site.put(f"/s/full/{allowed}/0/default.jpg", page_of("heron"))
    corpus.run()
    (record,) = corpus.records()
    assert (record["image_url"], "403" in record["warnings"][0]) == (url, True)


def test_collections_and_local_files(library, corpus, tmp_path):
    library.put("shelf/a/1.jpg", page_of("heron"))
    library.put("shelf/b/1.jpg", page_of("otter"))
    library.index()
    (tmp_path / "own").mkdir()
    (tmp_path / "own/1.jpg").write_bytes(page_of("badger"))
    (tmp_path / "own/m.json").write_text(json.dumps(manifest_of([{"@id": "1.jpg"}])))
    loop = {"type": "Collection", "items": [{"id": "c.json"}, {"id": "m.json"}, {"id": "m.json"}]}
    (tmp_path / "own/c.json").write_text(json.dumps(loop))
    with library.serve() as server:
        corpus.put(f"{server.url}presentation/3/collection", "own/c.json")
        corpus.run("--size", "500x500", "--jobs", 1)
    assert sorted(corpus.words()) == ["badger", "heron", "otter"]
    assert corpus.records()[0]["manifest_url"].endswith("/manifest")
    assert corpus.records()[0]["image_url"].endswith("/full/!500,500/0/default.jpg")


@pytest.mark.parametrize(
    ("table", "encoding"),
    [
        ("source_metadata_id,ark,manifest_url\n007,é;1,{}", "utf-8-sig"),
        (
            "Source Metadata ID\tARK \tManifest URL\tnotes\r\n\r\n007\té;1\t {} \ta\r\n\t\t\t\r\n",
            "utf-16",
        ),
        (
            'Our books, 1850;;\r;;\rmanifest_url;x;ark;source_metadata_id\r{};"a\rb";"é;1";007\r',
            "cp1252",
        ),
        ('sep=,\n"source_metadata_id","ark","manifest_url"\n"007","é;1","{}\xa0"\n', "utf-8"),
    ],
)
def test_tables_as_people_save_them(site, corpus, table, encoding):
    corpus.table.write_bytes(table.format(site.put("/m", manifest_of([None]))).encode(encoding))
    corpus.run()
    assert [(each["source_metadata_id"], each["ark"]) for each in corpus.records()] == [
        ("007", "é;1")
    ]


def test_wrong_usage_is_named(corpus):
    corpus.table.write_text("id;ark;manifest_url\n")
    assert "lacks the column source_metadata_id" in corpus.run(code=2)
    assert not corpus.out.exists()
    corpus.put()
    assert "--size" in corpus.run("--size", "big", code=2)
    assert "--engine kraken" in corpus.run("--model", "x", code=2)
    assert '"xyz": Debian has no package' in corpus.run("--lang", "xyz", code=1)
    assert "install the package tesseract-ocr-uzb-cyrl" in corpus.run("--lang", "uz-Cyrl", code=1)


def test_a_stray_quotation_mark_loses_no_rows_silently(site, corpus):
    url = site.put("/m", manifest_of([None]))
    corpus.table.write_text(
        f'source_metadata_id,ark,manifest_url,title\n1,a,{url},"Faust\n2,b,{url},x\n'
    )
    assert "row 2 has a quotation mark" in corpus.run(code=2)


def test_a_long_pause_fails_the_pages_for_this_run(site, corpus):
    corpus.put(site.put_book("m", WORDS))
    for word in WORDS:
        site.put(f"/{word}{WHOLE}", Answer(status=429, headers={"Retry-After": 3600}, delay=0.3))
    assert corpus.run(code=1).count("long pause") == 6
    assert len(site.asked) <= 3


@pytest.mark.parametrize("status", [403, 500])
def test_a_thumbnail_never_stands_in_for_the_page(site, corpus, status):
    small = site.put("/s/full/60,/0/default.jpg", page_of("heron"))
    corpus.put(site.put("/m", manifest_of([{"@id": small, "service": {"@id": f"{site.url}/s"}}])))
    site.put(f"/s{WHOLE}", Answer(status=status))
    assert str(status) in corpus.run(code=1, fetch_tries=1)
