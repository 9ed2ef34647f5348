"""A bucket that throttles, fails or is away, and keys that are wrong."""

import itertools
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tests.harness.bucket import KEY_ID, REGION, SECRET, Answer, refusal
from tests.harness.library import eventually, scan, zipped
from tests.harness.pictures import noise, save_jp2
from tests.harness.printing import alto, printed, typeset
from tests.harness.review import TEXT

WHOLE = "full/max/0/default.png"
OUTAGES = {
    "dropped": (Answer(0), "out of reach"),
    "failing": (refusal(500, "InternalError"), "InternalError"),
    "denied": (refusal(403, "AccessDenied"), "AccessDenied"),
    "no bucket": (refusal(404, "NoSuchBucket"), "NoSuchBucket"),
    "a proxy's 404": (Answer(404, b"<html>Not found</html>"), "status 404"),
}


@pytest.mark.parametrize("kind", OUTAGES)
def test_an_outage_gives_503_and_withdraws_nothing(remote, kind):
    answer, cause = OUTAGES[kind]
    lines = typeset("The heron")
    printed(lines).save(remote.put("book/1.png", ""))
    remote.put("book/1.xml", alto(lines))
    remote.upload()
    settings = TEXT | {"packs_tiles": "true", "index_empty_library_hours": 0}
    remote.index(**settings)
    with remote.serve(indexes=True, **settings) as server:
        book = server.books()["book"]
        page = book["pages"][0]["id"]
        remote.bucket.meddle = lambda _: answer
        urls = [f"/iiif/3/{name}/{WHOLE}" for name in (page, "book%2F1.png", "book%2F1", "other")]
        for url in [*urls, f"/iiif/3/{page}/info.json", f"/api/pages/{page}/lines", "/readyz"]:
            reply = server.get(url)
            assert (reply.status, cause in reply.text) == (503, True), f"{url}: {reply.text}"
        job = server.post("/api/jobs", {"type": "scan"}).json(202)["url"]
        eventually(lambda: server.get(job).json()["status"] == "failed")
        assert cause in server.get(job).text
        assert server.get(f"/presentation/3/{book['id']}/manifest").status == 200
        remote.bucket.meddle = lambda _: None
        for url in [*urls[:3], f"/api/pages/{page}/lines", "/readyz"]:
            eventually(lambda url=url: server.get(url).status == 200)
        assert server.books()["book"] == book
        assert "damaged" not in server.log


def test_cached_tiles_outlast_an_outage(remote):
    remote.put_book("book", range(1))
    remote.index()
    with remote.serve(s3_fresh_seconds=0) as server:
        page = server.books()["book"]["pages"][0]["id"]
        urls = [f"/iiif/3/{name}/full/max/0/default.jpg" for name in (page, "book%2F1.jpg")]
        tile = server.get(urls[0]).body
        remote.bucket.meddle = lambda _: Answer(0)
        time.sleep(1.1)
        assert [server.get(url).body for url in urls] == [tile, tile]


@pytest.mark.parametrize("name", ["a.jp2", "a.jpg", "a.png", "a.webp", "a.tif", "a.pdf", "a.zip"])
def test_no_failed_read_passes_for_damage(remote, name):
    """Each request to the bucket fails in its turn."""
    image, file, service = noise(300, 240), remote / name, f"/iiif/3/{name}"
    if name == "a.jp2":
        save_jp2(image, file, "-t 128,128")
    elif name == "a.zip":
        image.save(remote / "b.png")
        file.write_bytes(zipped({"b.png": (remote / "b.png").read_bytes()}, 8))
        service += "%2Fb.png"
    else:
        image.save(file, **({"compression": "tiff_lzw"} if name == "a.tif" else {"quality": 99}))
    remote.upload()
    bodies = set()
    for failing in range(30):
        with remote.serve() as server:
            count = itertools.count()
            remote.bucket.meddle = lambda _, count=count, failing=failing: (
                refusal(403, "AccessDenied") if next(count) >= failing else None
            )
            reply = server.get(f"{service}/{WHOLE}")
            remote.bucket.meddle = lambda _: None
            again = server.get(f"{service}/{WHOLE}")
        assert again.status == 200, again.text
        bodies.add(again.body)
        if reply.status == 200:
            break
        assert (reply.status, "AccessDenied" in reply.text) == (503, True), reply.text
    assert failing > 1
    assert bodies == {reply.body}


def test_throttled_and_failed_requests_are_tried_again(remote):
    remote.put_book("book", range(2))
    slow, broken = refusal(503, "SlowDown"), refusal(500, "InternalError")
    answers = itertools.chain(
        [slow] * 5, itertools.cycle([None, None, broken, Answer(0), None, slow])
    )
    remote.bucket.meddle = lambda _: next(answers)
    assert "stored tiles for 2" in remote.index(index_workers=1)


def test_throttling_without_end_gives_503(remote):
    remote.put_book("book", range(1))
    with remote.serve(s3_timeout_seconds=1) as server:
        remote.bucket.take_calls()
        remote.bucket.meddle = lambda _: refusal(503, "SlowDown")
        reply = server.get("/iiif/3/book%2F1.jpg/info.json")
    assert (reply.status, "SlowDown" in reply.text) == (503, True)
    assert 4 < len(remote.bucket.calls) < 10


def test_a_bucket_that_hangs_is_not_waited_for_by_everybody(remote):
    remote.put_book("book", range(1))
    is_over = threading.Event()
    with remote.serve(s3_timeout_seconds=1) as server:
        remote.bucket.take_calls()
        remote.bucket.meddle = lambda _: None if is_over.wait(30) else Answer(0)
        assert {server.get(f"/iiif/3/{n}.jpg/info.json").status for n in range(20)} == {503}
        assert len(remote.bucket.calls) < 10
        is_over.set()
        eventually(lambda: server.get("/iiif/3/book%2F1.jpg/info.json").status == 200)


@pytest.mark.parametrize(
    "answer",
    [
        refusal(500, "InternalError"),
        Answer(200, b"<ListBucketResult><IsTruncated>true</IsTruncated></ListBucketResult>"),
        Answer(200, b"<html>Please log in</html>"),
    ],
)
def test_a_listing_that_breaks_off_withdraws_nothing(remote, answer):
    for number in range(4):
        remote.put_book(f"book{number}", range(number, number + 1))
    remote.index()
    remote.bucket.keys_a_page = 2
    remote.bucket.meddle = lambda call: answer if "continuation-token" in call.query else None
    assert "the bucket" in remote.index(code=1)
    assert len(remote.books()) == 4


def test_objects_that_cannot_be_read_are_named_and_not_taken_for_damaged(remote):
    remote.put_book("book", range(1))
    remote.bucket.meddle = lambda call: refusal(403, "AccessDenied") if call.key else None
    assert "book: the bucket" in remote.index(code=1)
    remote.bucket.meddle = lambda call: (
        refusal(403, "AccessDenied") if call.method == "PUT" else None
    )
    assert "AccessDenied" in remote.index(code=1)
    remote.bucket.meddle = lambda _: None
    assert "stored tiles for 1" in remote.index()


def test_mistakes_stop_the_first_start(remote):
    assert "NoSuchBucket" in remote.run("index", "s3://nowhere/scans", code=1)
    assert "s3://bucket/prefix" in remote.run("index", "s3:///scans", code=2)
    assert "packs.bucket" in remote.index(code=2, packs_bucket="/a/folder")
    assert "must not hold the library" in remote.index(code=2, packs_bucket=remote.bucket.url(""))
    assert "AWS_SECRET_ACCESS_KEY" in remote.index(code=2, aws_secret_access_key=None)
    assert "AWS_ENDPOINT_URL" in remote.index(code=2, aws_endpoint_url="localhost:9000")
    assert "AWS_PROFILE" in remote.index(code=2, aws_profile="absent")
    output = remote.index(code=1, aws_secret_access_key="not this one")
    assert "SignatureDoesNotMatch" in output
    assert "not this one" not in output
    remote.bucket.forged.clear()


NO_KEYS = {"aws_access_key_id": None, "aws_secret_access_key": None}


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_keys_come_from_a_profile(remote, tmp_path, ending):
    remote.put("1.jpg", scan(1))
    lines = ["\ufeff[default]", "aws_access_key_id=other", "", "[scans]", "# Rotated in May"]
    lines += [
        f"aws_access_key_id = {KEY_ID}",
        f"AWS_SECRET_ACCESS_KEY={SECRET}",
        "aws_session_token=a/b==",
    ]
    (tmp_path / "keys").write_text(ending.join(lines))
    remote.index(aws_profile="scans", aws_shared_credentials_file=tmp_path / "keys", **NO_KEYS)
    assert {call.headers["x-amz-security-token"] for call in remote.bucket.calls} == {"a/b=="}


def test_the_region_is_learnt_from_the_bucket(remote):
    remote.put("1.jpg", scan(1))
    moved = Answer(301, headers={"x-amz-bucket-region": "eu-west-2"})
    remote.bucket.meddle = lambda call: (
        None if "/eu-west-2/" in call.headers["authorization"] else moved
    )
    assert "1 page" in remote.index()


def with_region(code, region):
    return Answer(400, f"<Error><Code>{code}</Code><Region>{region}</Region></Error>".encode())


def test_the_region_is_learnt_from_the_body_of_an_error(remote):
    remote.put("1.jpg", scan(1))
    remote.bucket.meddle = lambda call: (
        None
        if "/eu-west-2/" in call.headers["authorization"]
        else with_region("AuthorizationHeaderMalformed", "eu-west-2")
    )
    assert "1 page" in remote.index()


def test_an_error_that_names_the_region_in_use_is_final(remote):
    remote.bucket.meddle = lambda _: with_region("InvalidArgument", REGION)
    assert "InvalidArgument" in remote.index(code=1)
    assert len(remote.bucket.calls) == 1


def test_a_bucket_with_object_lock_takes_whole_files_and_parts(remote):
    def refuse_without_checksum(call):
        is_upload = call.method == "PUT" and "x-amz-copy-source" not in call.headers
        lacks_checksum = is_upload and "content-md5" not in call.headers
        return refusal(400, "InvalidRequest") if lacks_checksum else None

    remote.put_book("book", range(1))
    remote.index(packs_bucket=None)
    (next(remote.state.glob("packs/b*")) / "notes.bin").write_bytes(bytes(33 << 20))
    remote.bucket.meddle = refuse_without_checksum
    remote.run("pack", "upload")
    uploads = [call for call in remote.bucket.calls if call.method == "PUT"]
    assert {"partNumber" in call.query for call in uploads} == {True, False}


def test_a_metadata_service_is_asked_only_if_the_setting_names_it(remote):
    asked = []

    class StandIn(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append((self.command, self.headers["X-aws-ec2-metadata-token"]))
            keys = {"AccessKeyId": KEY_ID, "SecretAccessKey": SECRET, "Token": "of the role"}
            answers = {"token": "asked for", "": "reader", "reader": json.dumps(keys)}
            self.send_response(200)
            self.end_headers()
            self.wfile.write(answers[self.path.rpartition("/")[2]].encode())

        do_PUT = do_GET

    remote.put("1.jpg", scan(1))
    with HTTPServer(("127.0.0.1", 0), StandIn) as service:
        threading.Thread(target=service.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{service.server_port}"
        output = remote.index(code=1, aws_ec2_metadata_service_endpoint=url, **NO_KEYS)
        assert "neither AWS_ACCESS_KEY_ID nor the profile gives a key" in output
        assert not asked
        assert all("authorization" not in call.headers for call in remote.bucket.forged)
        remote.bucket.forged.clear()
        remote.index(s3_instance_metadata_url=url, **NO_KEYS)
        service.shutdown()
    assert set(asked) == {("PUT", None), ("GET", "asked for")}


@pytest.mark.parametrize(
    ("code", "said"), [("AccessDenied", "AccessDenied"), ("InvalidObjectState", "restored")]
)
def test_one_refused_object_holds_up_no_other_book(remote, code, said):
    remote.put_book("leaving", range(1))
    remote.index()
    remote.bucket.remove("library/leaving/1.jpg")
    remote.put_book("refused", range(1, 2))
    remote.put_book("sound", range(2, 3))
    remote.bucket.meddle = lambda call: refusal(403, code) if "refused" in call.key else None
    assert said in remote.index(code=1)
    assert list(remote.books()) == ["sound"]
    remote.bucket.meddle = lambda _: None
    remote.index()
    assert list(remote.books()) == ["refused", "sound"]
