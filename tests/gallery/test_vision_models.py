"""Vision models, played by a local server that speaks each service's published format."""

import base64
import contextlib
import json
import os
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.harness.gallery import DETECT, gallery_of, record_of
from tests.harness.library import eventually
from tests.harness.pixels import decode
from tests.harness.plates import UPPER, plate

KEY = "not-a-real-key-123"
KEYS = ["GEMINI_API_KEY", "MISTRAL_API_KEY", "REPLICATE_API_TOKEN"]
MILL = {
    "description": "A mill",
    "type": "Woodcut",
    "confidence": 0.9,
    "gallery_quality": 0.8,
    "gallery_rationale": "Fine lines",
}
Y_FIRST = MILL | {"box_2d": [140, 200, 440, 800]}
BOX = {"x": 0.2, "y": 0.14, "width": 0.6, "height": 0.3}


class Service(ThreadingHTTPServer):
    """Gives its replies in turn, and the last for ever, unless `refuse` has one for the body."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.replies, self.requests, self.delay = [], [], 0
        self.refuse = lambda _: None

    def handle_error(self, *_):
        """Clients time out."""


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        replies, requests = self.server.replies, self.server.requests
        status, headers, reply = replies[min(len(requests), len(replies) - 1)]
        status, headers, reply = self.server.refuse(body) or (status, headers, reply)
        requests.append((self.path, self.headers, body and json.loads(body), time.monotonic()))
        time.sleep(self.server.delay)
        encoded = json.dumps(reply).encode()
        self.send_response(status)
        for name, value in (headers | {"Content-Length": len(encoded)}).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(encoded)

    def do_GET(self):
        self.do_POST()

    def log_message(self, *_):
        pass


def gemini(text):
    parts = [{"text": "[thinking]", "thought": True}, {"text": text}]
    return 200, {}, {"candidates": [{"content": {"parts": parts}}]}


def chat(text):
    return 200, {}, {"choices": [{"message": {"content": text}}]}


@pytest.fixture
def service():
    with Service() as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def serve(library, service, monkeypatch):
    for name in KEYS:
        monkeypatch.setenv(name, KEY)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    library.put("a/1.jpg", plate({UPPER: 1}))
    library.put("a/2.jpg", plate({}))
    url = f"http://127.0.0.1:{service.server_port}/v1/"
    urls = {f"illustrations_{name}_url": url for name in ("gemini", "mistral", "grounding_dino")}

    @contextlib.contextmanager
    def serving(**settings):
        if not library.state.exists():
            library.index()
        with library.serve(indexes=True, log_level="debug", **urls, **settings) as server:
            yield server
            assert KEY not in server.log + server.get("/api/jobs").text
        for file in (library.state / "catalog/data.mdb", *library.state.glob("quotas/*")):
            assert KEY.encode() not in file.read_bytes()

    return serving


@pytest.fixture
def served(serve):
    with serve() as server:
        yield server


def ended(server, url):
    return eventually(lambda: (job := server.get(url).json())["finishedAt"] and job)


def ask(server, model, limit=1):
    """Of the first pages that the model has not seen."""
    asked = {"bookId": server.books()["a"]["id"], "model": model, "limit": limit}
    return ended(server, server.post("/api/extract-images", asked).json(202)["url"])


def test_gemini(served, service):
    retry = {"@type": "type.googleapis.com/google.rpc.RetryInfo", "retryDelay": "1.5s"}
    limit = {"error": {"code": 429, "status": "RESOURCE_EXHAUSTED", "details": [retry]}}
    service.replies = [(429, {}, limit), gemini(json.dumps([Y_FIRST])), gemini("[]")]
    job = ask(served, "gemini")
    assert (job["status"], job["type"], job["model"]) == ("done", "batch_extract_images", "gemini")
    (item,) = gallery_of(served)
    assert (
        record_of(served, item["id"]).items()
        >= (MILL | {"bbox": BOX, "type": "woodcut", "model": "gemini"}).items()
    )

    (path, headers, body, first), (*_, second) = service.requests
    assert second - first >= 1.5
    assert (path, headers["x-goog-api-key"]) == (
        "/v1/models/gemini-flash-latest:generateContent",
        KEY,
    )
    image, prompt = body["contents"][0]["parts"]
    assert decode(base64.b64decode(image["inlineData"]["data"])).size == (1000, 1400)
    assert "[ymin, xmin, ymax, xmax]" in prompt["text"]
    assert ask(served, "gemini")["status"] == "done"
    assert gallery_of(served) == [item]


def test_mistral(served, service):
    answer = json.dumps({"illustrations": [MILL | {"box_2d": [0, 333, 666, 999]}]})
    service.replies = [
        (429, {"Retry-After": 2}, {}),
        (200, {}, {"choices": [{"message": {"content": answer}}]}),
    ]
    ask(served, "mistral")
    assert gallery_of(served)[0]["bbox"] == pytest.approx(
        {"x": 0, "y": 1 / 3, "width": 2 / 3, "height": 2 / 3}, abs=1e-4
    )
    (path, headers, body, first), (*_, second) = service.requests
    assert second - first >= 2
    assert (path, headers["Authorization"]) == ("/v1/chat/completions", f"Bearer {KEY}")
    assert body["messages"][0]["content"][1]["image_url"]["url"].startswith(
        "data:image/jpeg;base64,/9j/"
    )


def test_grounding_dino(served, service):
    detections = [
        {"bbox": [205, 200, 800, 610], "label": "illustration", "confidence": 0.3},
        {"bbox": [200, 196, 800, 616], "label": "woodcut", "confidence": 0.6},
    ]
    service.replies = [
        (201, {}, {"id": "p1", "status": "starting", "output": None}),
        (200, {}, {"id": "p1", "status": "succeeded", "output": {"detections": detections}}),
    ]
    ask(served, "grounding-dino")
    (item,) = gallery_of(served)
    assert (item["bbox"], item["type"], item["confidence"]) == (BOX, "woodcut", 0.6)
    (path, headers, body, _), (polled, *_) = service.requests
    assert (path, polled, headers["Prefer"]) == ("/v1/predictions", "/v1/predictions/p1", "wait")
    assert {"image", "query", "box_threshold"} <= body["input"].keys()


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (f"Here [it] is:\n```json\n{json.dumps([Y_FIRST])}\n```\nDone.", {"bbox": BOX}),
        (
            json.dumps({"illustrations": [Y_FIRST | {"description": 'a "}]'}, Y_FIRST]})[:-30],
            {"description": 'a "}]'},
        ),
        (
            json.dumps(
                [
                    {"box_2d": [1200, 500, 500, -40], "confidence": 85, "gallery_quality": 1.4},
                    {"box_2d": [1100, 0, 1300, 9]},
                    7,
                ]
            ),
            {
                "bbox": {"x": 0, "y": 0.5, "width": 0.5, "height": 0.5},
                "confidence": 0.85,
                "gallery_quality": 1,
            },
        ),
    ],
    ids=["fenced", "truncated", "out of range"],
)
def test_untidy_answers(served, service, answer, expected):
    service.replies = [gemini(answer)]
    assert ask(served, "gemini")["status"] == "done"
    (item,) = gallery_of(served)
    assert item.items() >= expected.items()


@pytest.mark.parametrize(
    ("reply", "cause", "requests"),
    [
        (
            (400, {}, {"error": {"message": f"API key {KEY} not valid"}}),
            "400: API key ... not valid",
            1,
        ),
        ((429, {"Retry-After": 7200}, {"message": "quota"}), "429: quota", 1),
        ((302, {"Location": "/elsewhere"}, {}), "302", 1),
        ((200, {}, {"promptFeedback": {"blockReason": "SAFETY"}}), "SAFETY", 1),
        ((500, {}, "oops"), "500", 5),
        (gemini('{"illustrations": [{"box_2d": [1, 2'), "cut short", 3),
        (gemini('[{"box_2d": [2000, 2000, 3000, 3000]}]'), "no box that lies on the page", 3),
    ],
)
def test_a_failure_names_its_cause_and_loses_nothing(
    library, served, service, reply, cause, requests
):
    assert ask(served, "builtin")["status"] == "done"
    before = gallery_of(served)
    service.replies = [reply]
    job = ask(served, "gemini")
    assert (job["status"], len(service.requests)) == ("failed", requests)
    assert cause in job["errors"][0]["cause"]
    assert gallery_of(served) == before != []


@pytest.mark.parametrize("status", [500, 502, 504])
def test_a_servers_error_is_waited_out(serve, service, status):
    service.replies = [(status, {}, {}), (status, {}, {}), gemini(json.dumps([Y_FIRST]))]
    with serve(index_attempts=1) as server:
        assert ask(server, "gemini")["status"] == "done"
    first, second, third = (request[-1] for request in service.requests)
    assert (second - first >= 1, third - second >= 2) == (True, True)


def test_a_failed_poll_does_not_start_another_prediction(served, service):
    service.replies = [
        (201, {}, {"id": "p1", "status": "starting"}),
        (504, {}, {}),
        (200, {}, {"id": "p1", "status": "succeeded", "output": {"detections": []}}),
    ]
    assert ask(served, "grounding-dino")["status"] == "done"
    paths = [path for path, *_ in service.requests]
    assert paths == ["/v1/predictions", "/v1/predictions/p1", "/v1/predictions/p1"]


def gemini_limit(quota):
    details = [
        {
            "@type": "type.googleapis.com/google.rpc.QuotaFailure",
            "violations": [{"quotaId": quota}],
        },
        {"@type": "type.googleapis.com/google.rpc.RetryInfo", "retryDelay": "0.3s"},
    ]
    return 429, {}, {"error": {"message": f"Quota of {KEY} exceeded", "details": details}}


@pytest.mark.parametrize(
    ("reply", "cause", "tries"),
    [
        (gemini_limit("GenerateRequestsPerDayPerProjectPerModel"), "quota for the day is used", 1),
        ((402, {}, {"detail": "Pay"}), "the credit is used up: gemini answered 402: Pay", 1),
        ((429, {}, {"error": {"code": "insufficient_quota"}}), "the credit is used up", 1),
        ((429, {"Retry-After": 7200}, {}), "too long to wait for", 1),
        (gemini_limit("GenerateRequestsPerMinutePerProjectPerModel"), "too long to wait for", 7),
    ],
    ids=["day", "402", "insufficient", "long wait", "endless"],
)
def test_a_quota_that_is_used_up_stops_every_worker(library, serve, service, reply, cause, tries):
    library.put_book("a", range(30))
    answer = gemini(json.dumps([Y_FIRST]))
    with serve(index_workers=3) as server:
        service.replies = [answer]
        ask(server, "gemini", 4)
        before = gallery_of(server)
        service.replies, service.requests = [reply], []
        job = ask(server, "gemini", 30)
        assert tries <= len(service.requests) <= 3 * tries
        assert (job["status"], job["failed"], len(before)) == ("failed", 30, 4)
        assert all(cause in error["cause"] for error in job["errors"])
        assert sum("was not sent" in error["cause"] for error in job["errors"]) >= 27
        assert gallery_of(server) == before

        service.replies = [chat("[]")]
        assert ask(server, "mistral")["status"] == "done"
        (note,) = library.state.glob("quotas/*.used-up")
        os.utime(note, (time.time() - 61,) * 2)
        service.replies = [answer]
        url = f"/api/jobs/{job['id']}"
        assert server.post(f"{url}/retry").status < 300
        assert ended(server, url)["status"] == "done"
        assert len(gallery_of(server)) == 30


def test_a_page_that_loses_its_turn_to_others_does_not_stop_them(library, serve, service):
    library.put_book("a", range(30))
    service.replies, service.delay, unlucky = [gemini("[]")], 0.2, {}
    service.refuse = lambda body: (
        unlucky.setdefault("body", body) == body and gemini_limit("RequestsPerMinute")
    )
    with serve(index_workers=2) as server:
        job = ask(server, "gemini", 30)
    assert (job["done"], job["failed"]) == (29, 1)


REFUSED_FIELD = [{"loc": ["body", "messages", 0], "msg": "Not permitted", "input": "/9j/" * 99}]


@pytest.mark.parametrize(
    "body",
    [{"message": {"detail": REFUSED_FIELD}}, {"detail": REFUSED_FIELD}, {"message": REFUSED_FIELD}],
)
def test_the_field_that_mistral_refuses_is_named(served, service, body):
    service.replies = [(422, {}, body)]
    (error,) = ask(served, "mistral")["errors"]
    assert error["cause"].endswith("422: body.messages.0: Not permitted")
    assert len(service.requests) == 1


def test_a_slow_model_gets_the_time_that_is_set(serve, service):
    service.replies, service.delay = [chat("[]")], 4
    with serve(illustrations_timeout_seconds=1, index_attempts=1) as server:
        (error,) = ask(server, "mistral")["errors"]
        assert "1 seconds (illustrations.timeout_seconds)" in error["cause"]
    with serve(illustrations_timeout_seconds=30, index_task_timeout_seconds=2) as server:
        assert ask(server, "mistral")["status"] == "done"


@pytest.mark.parametrize(
    "refusal",
    [
        (400, {}, {"error": "'response_format.type' must be 'json_schema' or 'text'"}),
        (422, {}, {"detail": [{"loc": ["body", "response_format"], "msg": "Not permitted"}]}),
    ],
)
def test_a_server_without_json_mode_is_asked_without_it(served, service, refusal):
    answer = json.dumps([MILL | {"box_2d": [200, 140, 799, 440]}])
    service.replies = [chat(f"<think>Is [1, 2] a box?</think>\n{answer}")]
    service.refuse = lambda body: b"response_format" in body and refusal
    assert ask(served, "mistral")["status"] == "done"
    assert gallery_of(served)[0]["bbox"] == pytest.approx(BOX, abs=0.002)
    assert ["response_format" in body for _, _, body, _ in service.requests] == [True, False]


@pytest.mark.parametrize(
    ("model", "size", "corners", "top"),
    [
        ("qwen3-vl:8b", (1000, 1400), [200, 140, 800, 440], 0.14),
        ("Qwen/Qwen2-VL-7B-Instruct", (1000, 1400), [200, 140, 800, 440], 0.14),
        ("qwen2.5vl:7b", (840, 1176), [168, 165, 672, 517], 0.14),
        ("Qwen/Qwen2.5-VL-7B-Instruct", (840, 1176), [168, 165, 672, 517], 0.14),
        ("unknown, in pixels", (1000, 1400), [200, 840, 800, 1260], 0.6),
    ],
)
def test_qwens_boxes_land_in_their_place(serve, service, model, size, corners, top):
    service.replies = [chat(json.dumps([{"bbox_2d": corners, "label": "woodcut"}]))]
    with serve(illustrations_mistral_model=model) as server:
        assert ask(server, "mistral")["status"] == "done"
        assert gallery_of(server)[0]["bbox"] == pytest.approx(BOX | {"y": top}, abs=0.002)
    url = service.requests[0][2]["messages"][0]["content"][1]["image_url"]["url"]
    assert decode(base64.b64decode(url.partition(",")[2])).size == size


def test_a_model_refines_what_the_built_in_detector_found(served, service):
    page = served.books()["a"]["pages"][0]["id"]
    asked = {
        "type": "batch_extract_images",
        "book_id": served.books()["a"]["id"],
        "page_ids": [page],
    }
    assert served.post("/api/jobs", asked).json(202)["total"] == 1
    (found,) = eventually(lambda: gallery_of(served))
    service.replies = [gemini(json.dumps([Y_FIRST]))]
    ask(served, "gemini")
    (item,) = gallery_of(served)
    assert (item["id"], item["model"], item["description"]) == (found["id"], "gemini", "A mill")


def test_models_are_off_until_configured(library, monkeypatch):
    monkeypatch.delenv("GEMINI_API_KEY", raising=False)
    library.put("a/1.jpg", plate({}))
    library.index(**DETECT)
    with library.serve() as server:
        reply = server.post(
            "/api/extract-images", {"bookId": server.books()["a"]["id"], "model": "gemini"}
        )
    assert (reply.status, "GEMINI_API_KEY" in reply.text) == (400, True)
