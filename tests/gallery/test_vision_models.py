"""Vision models, played by a local server that speaks each service's published format."""

import base64
import json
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
    """Gives its replies in turn, and the last for ever."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.replies, self.requests = [], []


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        replies, requests = self.server.replies, self.server.requests
        status, headers, reply = replies[min(len(requests), len(replies) - 1)]
        requests.append((self.path, self.headers, body and json.loads(body), time.monotonic()))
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


@pytest.fixture
def service():
    with Service() as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def served(library, service, monkeypatch):
    for name in KEYS:
        monkeypatch.setenv(name, KEY)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    library.put("a/1.jpg", plate({UPPER: 1}))
    library.put("a/2.jpg", plate({}))
    library.index()
    url = f"http://127.0.0.1:{service.server_port}/v1/"
    urls = {f"illustrations_{name}_url": url for name in ("gemini", "mistral", "grounding_dino")}
    with library.serve(indexes=True, log_level="debug", **urls) as server:
        yield server
        assert KEY not in server.log + server.get("/api/jobs").text
    assert KEY.encode() not in (library.state / "catalog/data.mdb").read_bytes()


def ask(server, model):
    """Of the first page that the model has not seen."""
    asked = {"bookId": server.books()["a"]["id"], "model": model, "limit": 1}
    url = server.post("/api/extract-images", asked).json(202)["url"]
    return eventually(lambda: (job := server.get(url).json())["finishedAt"] and job)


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
        ((500, {}, "oops"), "500", 3),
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
