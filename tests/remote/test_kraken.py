"""How Kraken is driven, against a stand-in. test_real_kraken.py has the real one."""

import hashlib
import json
import os
import sys
import uuid
from pathlib import Path

import pytest

from tests.harness.library import scan
from tests.harness.web import manifest_of

DOI = "10.5281/zenodo.1"


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """Gives the command lines that Kraken has had."""
    command = tmp_path / "bin/kraken"
    command.parent.mkdir()
    script = Path(__file__).with_name("kraken_stand_in.py").read_text()
    command.write_text(f"#!{sys.executable}\n{script}")
    command.chmod(0o755)
    monkeypatch.setenv("PATH", f"{command.parent}:{os.environ['PATH']}")
    monkeypatch.setenv("STAND_IN_LOG", str(tmp_path / "calls"))
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(name, str(tmp_path))
    return lambda: (tmp_path / "calls").read_text().splitlines()


def install(path, weights="weights"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(weights)
    return path


def book_of(site, name, widths, **fields):
    images = [{"@id": site.put(f"/{width}.jpg", scan(1, (width, 20)))} for width in widths]
    return site.put(f"/{name}", manifest_of(images, **fields))


def test_one_start_reads_many_pages(site, corpus, calls, tmp_path):
    model = install(tmp_path / "htrmopo/x/print.mlmodel")
    corpus.put(book_of(site, "m", range(20, 60)))
    corpus.run("--engine", "kraken", "--model", "print")
    assert [each["text"] for each in corpus.records()] == [f"ſ print {n}" for n in range(20, 60)]
    assert [call.count("-i ") for call in calls()] == [0, 32, 8]
    # Only the model's content counts.
    assert "40 done before" in corpus.run(
        "--engine", "kraken", "--model", install(tmp_path / "copy.mlmodel")
    )
    model.write_text("other weights")
    assert "0 done before" in corpus.run("--engine", "kraken", "--model", model, "--max-pages", 1)


def test_a_page_that_fails_or_crashes_it_takes_no_other_along(site, corpus, calls, tmp_path):
    corpus.put(book_of(site, "m", [20, 13, 21, 14, 22, 15, 23]))
    corpus.run("--engine", "kraken", "--model", install(tmp_path / "m.mlmodel"), code=1)
    errors = [each.get("errors", [""])[0] for each in corpus.records()]
    assert [bool(each) for each in errors] == [False, True, False, True, False, True, False]
    assert "no lines" in errors[1]
    assert "Aborted" in errors[3]


def test_two_crashes_in_a_row_take_no_other_page_along(site, corpus, calls, tmp_path):
    corpus.put(book_of(site, "m", [14, 15, 20]))
    corpus.run("--engine", "kraken", "--model", install(tmp_path / "m.mlmodel"), code=1)
    assert ["errors" in each for each in corpus.records()] == [True, True, False]


def test_a_doi_is_fetched_once(site, corpus, calls, tmp_path):
    corpus.put(book_of(site, "m", [20]))
    flags = [
        "--engine",
        "kraken",
        "--model",
        f"https://doi.org/{DOI}",
        "--model-cache",
        tmp_path / "cache",
    ]
    assert f"kraken get {DOI}" in corpus.run(*flags, "--no-download", code=2)
    corpus.run(*flags)
    corpus.run(*flags)
    assert calls().count(f"get {DOI}") == 1
    name, doi = corpus.records()[0]["model_ids"]
    assert (name.split()[0], doi) == ("fetched.safetensors", DOI)
    assert (tmp_path / "cache/htrmopo").is_dir()

    install(tmp_path / f"htrmopo/{uuid.uuid5(uuid.NAMESPACE_DNS, DOI)}/own.mlmodel", "own")
    corpus.run("--engine", "kraken", "--model", DOI, "--no-download")
    assert corpus.words() == ["fetched", "own"]


def test_the_language_chooses_the_model(site, corpus, calls, tmp_path):
    languages = ["de", "el", "he", "ja"]
    corpus.put(
        *(
            book_of(site, code, [20], metadata=[{"label": "Language", "value": code}])
            for code in languages
        )
    )
    flags = ["--engine", "kraken"]
    for script in ("Latn", "Grek", "Hebr"):
        flags += ["--model-for", f"{script}={install(tmp_path / f'{script}.mlmodel', script)}"]
    assert "no model for the script Jpan" in corpus.run(*flags, code=1)
    assert corpus.words() == ["Latn", "Grek", "Hebr"]
    assert ["Hebr" in call for call in calls() if "horizontal-rl" in call] == [True]
    corpus.run(*flags, "--lang", "grc")
    assert corpus.words()[-1] == "Grek"
    assert "never both" in corpus.run(*flags, "--model", "x", code=2)


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


@pytest.mark.parametrize(
    ("language", "direction", "is_read_again"),
    [("he", "rl", True), ("", "lr", True), ("lat+heb", "lr", True), ("de", "lr", False)],
)
def test_right_to_left_lines_come_in_reading_order(
    site, corpus, calls, tmp_path, language, direction, is_read_again
):
    corpus.put(book_of(site, "m", [16]))
    flags = ["--engine", "kraken", "--model", install(tmp_path / "m.mlmodel")]
    flags += ["--lang", language] if language else []
    corpus.run(*flags)
    (record,) = corpus.records()
    assert record["text"] == "שלום"
    assert " ocr --base-dir auto " in calls()[-1]

    # The first release, which had such lines reversed, wrote this configuration.
    engine = sha256(f"kraken 7.1.1, baselines, horizontal-{direction}, false, {sha256('weights')}")
    corpus.out.write_text(json.dumps(record | {"engine_config": sha256(f"{engine}  false")}) + "\n")
    assert f"{0 if is_read_again else 1} done before" in corpus.run(*flags)


def test_a_model_must_be_exactly_one_file(site, corpus, calls, tmp_path, monkeypatch):
    corpus.put(book_of(site, "m", [20]))
    flags = ["--engine", "kraken", "--model", "best.mlmodel"]
    assert "neither a file nor installed" in corpus.run(*flags, code=2)
    for folder in ("htrmopo/a", "kraken"):
        install(tmp_path / folder / "best.mlmodel")
    assert "may be any of these" in corpus.run(*flags, code=2)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "pip install kraken" in corpus.run(*flags, code=1)
    assert site.asked == []
