"""Another library's server on loopback, and the commands that read it."""

import io
import json
import subprocess
import threading
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Self

from tests.harness.printing import printed, typeset
from tests.harness.server import PROGRAM, environment_with


@dataclass
class Answer:
    body: bytes | str | dict[str, Any] = b""
    status: int = 200
    headers: Mapping[str, object] = field(default_factory=dict)
    delay: float = 0


@dataclass
class Asked:
    path: str
    agent: str
    time: float


class Site(ThreadingHTTPServer):
    """Each path gives its answers in turn, and the last for ever."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.answers: dict[str, list[Answer]] = {}
        self.asked: list[Asked] = []
        self.at_once = self.most_at_once = 0
        self.lock = threading.Lock()

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()

    def handle_error(self, *_: object) -> None:
        """Clients are killed, and time out."""

    def put(self, path: str, *answers: Answer | bytes | str | dict[str, Any]) -> str:
        self.answers[path] = [
            each if isinstance(each, Answer) else Answer(each) for each in answers
        ]
        return self.url + path

    def put_book(self, name: str, words: list[str], delay: float = 0) -> str:
        """A page for each word."""
        for word in words:
            self.put(f"/{word}/full/full/0/default.jpg", Answer(page_of(word), delay=delay))
        return self.put(f"/{name}", manifest_of([f"{self.url}/{word}" for word in words]))

    def paths(self) -> list[str]:
        return [each.path for each in self.asked]


class Handler(BaseHTTPRequestHandler):
    server: Site

    def do_GET(self) -> None:
        site = self.server
        with site.lock:
            site.asked.append(Asked(self.path, self.headers["User-Agent"], time.monotonic()))
            answers = site.answers.get(self.path, [Answer(status=404)])
            answer = answers.pop(0) if len(answers) > 1 else answers[0]
            site.at_once += 1
            site.most_at_once = max(site.most_at_once, site.at_once)
        time.sleep(answer.delay)
        with site.lock:
            site.at_once -= 1
        body = json.dumps(answer.body) if isinstance(answer.body, dict) else answer.body
        body = body.encode() if isinstance(body, str) else body
        self.send_response(answer.status)
        for name, value in {"Content-Length": len(body), **answer.headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_: object) -> None:
        pass


def page_of(word: str) -> bytes:
    out = io.BytesIO()
    printed(typeset(f"the {word} is here")).crop((0, 0, 600, 150)).save(out, "JPEG")
    return out.getvalue()


def manifest_of(images: list[Any], **fields: object) -> dict[str, Any]:
    """In 2.1. An image is the id of a service, or a whole resource."""
    canvases = []
    for number, image in enumerate(images):
        service = {"@id": image, "profile": "http://iiif.io/api/image/2/level1.json"}
        resource = {"service": service} if isinstance(image, str) else image
        canvas = {"@id": f"urn:canvas:{number}", "label": f"f. {number + 1}"}
        canvases.append(canvas | {"images": [{"resource": resource}]})
    return {
        "@type": "sc:Manifest",
        "label": "A book",
        "sequences": [{"canvases": canvases}],
        **fields,
    }


def start(*words: object, **settings: object) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [PROGRAM, *map(str, words)],
        env=environment_with(settings) | {"no_proxy": "127.0.0.1"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def platen(*words: object, code: int = 0, **settings: object) -> str:
    """What the command prints. Fails unless it exits with `code`."""
    with start(*words, **settings) as process:
        try:
            output = process.communicate(timeout=1800)[0]
        finally:
            process.kill()
    assert process.returncode == code, output
    return output


class Corpus:
    def __init__(self, folder: Path) -> None:
        self.table, self.out = folder / "corpus.csv", folder / "pages.jsonl"

    def put(self, *manifests: object) -> None:
        rows = "".join(f"00{n},ark:/1/{n},{url}\n" for n, url in enumerate(manifests))
        self.table.write_text(f"source_metadata_id,ark,manifest_url\n{rows}")

    def run(self, *flags: object, code: int = 0, **settings: object) -> str:
        return platen("ocr", self.table, "--out", self.out, *flags, code=code, **settings)

    def records(self) -> list[Any]:
        """By row and page, and then in the order in which they were written."""
        records = map(json.loads, self.out.read_text().splitlines())
        return sorted(records, key=lambda each: (each["ark"], each["page_index"]))

    def words(self) -> list[str]:
        """Of the pages that are done: the second word of each."""
        return [each["text"].split()[1] for each in self.records() if "errors" not in each]
