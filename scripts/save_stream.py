"""Saves a cluster's stream of changes, with the catalogue that this release has made of them.

Every later release must make the same catalogue, or its nodes could not follow this release's.
Usage: python -m scripts.save_stream tests/store/released/NAME-stream.tar.xz
"""

import shutil
import sys
import tarfile
import tempfile
from pathlib import Path

from PIL import Image

from scripts.save_state import without_owner
from tests.harness.bucket import Bucket, moto
from tests.harness.citations import SETTINGS, cite_everything
from tests.harness.cluster import Cluster, is_idle
from tests.harness.journal import Journal, Style
from tests.harness.library import Library, eventually
from tests.harness.nats_client import NatsClient
from tests.harness.plates import LOWER, UPPER, plate
from tests.harness.review import Desk, put_journal
from tests.harness.server import Server


def settle(server: Server) -> None:
    """Waits until a scan that begins now has ended, with all the work that it leads to."""
    job = server.post("/api/jobs", {"type": "scan"}).json(202)["id"]
    eventually(lambda: server.send("GET", f"/api/jobs/{job}").json()["finishedAt"])
    eventually(lambda: is_idle(server), 300)


def alter_everything(library: Library, server: Server) -> None:
    """Decides things about a book, and then converts, copies, removes and damages files."""
    settle(server)
    desk = Desk(server, "heron")
    cite_everything(desk)
    desk.set(2, label="two").json()
    desk.undo().json()
    Image.open(library / "heron/1.jpg").save(library / "heron/1.png")
    (library / "heron/1.jpg").unlink()
    settle(server)
    shutil.copytree(library / "heron", library / "copy")
    settle(server)
    shutil.rmtree(library / "heron")
    library.put("plates/1.jpg", plate({UPPER: 1, LOWER: 3}))
    library.put("plates/2.jpg", plate({LOWER: 2})[:20_000])
    library.put("plates/book.toml", 'title = "Views of Ely"\naccess = "login"')
    settle(server)


def main() -> None:
    with tempfile.TemporaryDirectory() as temporary, moto() as port, Bucket(port) as bucket:
        folder = Path(temporary)
        library = Library(folder / "library", folder / "node")
        put_journal(library, Journal(1, Style(), issues=1, works=2))
        library.put("plates/1.jpg", plate({UPPER: 1}))
        library.put("plates/2.jpg", plate({LOWER: 2}))
        settings = SETTINGS | {"illustrations_detect": "true", "text_sources": "supplied"}
        saved = folder / "saved"
        (saved / "changes").mkdir(parents=True)
        with Cluster(folder, bucket, library.folder, **settings) as cluster:
            server = cluster.serve("node")
            cluster.add_worker()
            alter_everything(library, server)
            cluster.stop("node")
            with NatsClient(cluster.nats.port) as nats:
                for number, change in enumerate(nats.changes(), 1):
                    (saved / f"changes/{number}").write_bytes(change)
        (saved / "catalog").mkdir()
        shutil.copy(library.state / "catalog/data.mdb", saved / "catalog")
        with tarfile.open(sys.argv[1], "x:xz") as archive:
            for part in sorted(saved.iterdir()):
                archive.add(part, part.name, filter=without_owner)


if __name__ == "__main__":
    main()
