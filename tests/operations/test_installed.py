"""What is installed works without the checkout. scripts/check-install runs these on real ones."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.harness import server as harness
from tests.harness.library import Library, eventually
from tests.harness.pixels import decode
from tests.harness.printing import printed, typeset


@pytest.fixture
def prefix(tmp_path, monkeypatch):
    if given := os.environ.get("INSTALLED_UNDER"):
        return Path(given)
    command = ["cmake", "--install", harness.PROGRAM.parent, "--prefix", tmp_path / "prefix"]
    subprocess.run(command, check=True, capture_output=True)
    monkeypatch.setattr(harness, "PROGRAM", tmp_path / "prefix/bin/platen")
    return tmp_path / "prefix"


def serves_with_viewers_and_ocr():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o777)  # The server may run as another user.
        library = Library(Path(folder, "scans"), Path(folder, "state"))
        page = printed(typeset("The heron stands in the marsh"))
        page.save(library.put("birds/1.jp2", ""))
        page.save(library.put("birds.pdf", ""), resolution=200)
        with library.serve(indexes=True, text_sources="tesseract") as server:
            eventually(lambda: server.get("/api/search?q=heron").json()["total"] == 2, 120)
            for hit in server.get("/api/search?q=heron").json()["hits"]:
                assert decode(server.get(hit["imageUrl"]).body).getextrema()[0] < 100
            for name in ("", "mirador", "universal-viewer"):
                files = re.findall(r'(?:src|href)="(assets/.*?)"', server.get(f"/{name}").text)
                assert {server.get(f"/{file}").status for file in files} == {200}
            assert len(server.get("/assets/mirador/mirador.min.js").body) > 1_000_000


def has_a_manual_and_completion(prefix):
    manual = subprocess.run(
        ["man", "--warnings", "-l", prefix / "share/man/man1/platen.1"],
        env=os.environ | {"LC_ALL": "C", "MANWIDTH": "200"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert manual.stderr == ""
    for words in ("platen pack compare", "--listen", "platen restore"):
        assert words in manual.stdout

    def completed(*words):
        script = f"""source {prefix}/share/bash-completion/completions/platen
            COMP_WORDS=(platen "$@"); COMP_CWORD=$#; _platen {prefix}/bin/platen "${{!#}}"
            echo "${{COMPREPLY[*]}}" """
        return subprocess.check_output(["bash", "-c", script, "-", *words], text=True).split()

    assert completed("pack", "ver") == ["verify", "versions"]
    assert completed("serve", "scans", "--l") == ["--listen"]
    assert completed("serve", "") == []


def test_an_installation_is_whole(prefix):
    serves_with_viewers_and_ocr()
    has_a_manual_and_completion(prefix)
    assert "ProtectSystem=strict" in (prefix / "lib/systemd/system/platen.service").read_text()
