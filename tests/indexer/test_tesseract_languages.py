"""Tesseract's codes for languages, and the Debian packages that messages name."""

import re
import subprocess

import pytest

from tests.harness.library import scan

SCRIPTS = (
    "Arabic Armenian Bengali Canadian_Aboriginal Cherokee Cyrillic Devanagari Ethiopic Fraktur "
    "Georgian Greek Gujarati Gurmukhi HanS HanS_vert HanT HanT_vert Hangul Hangul_vert Hebrew "
    "Japanese Japanese_vert Kannada Khmer Lao Latin Malayalam Myanmar Oriya Sinhala Syriac Tamil "
    "Telugu Thaana Thai Tibetan Vietnamese"
)


@pytest.fixture
def complaints(library, tmp_path, monkeypatch):
    """For each value of a key of book.toml: the code and the advice, with no model installed."""
    (tmp_path / "tessdata").mkdir()
    monkeypatch.setenv("TESSDATA_PREFIX", str(tmp_path / "tessdata"))

    def index(key, values):
        for number, value in enumerate(values):
            library.put(f"{number}/1.jpg", scan(number))
            library.put(f"{number}/book.toml", f'{key} = "{value}"')
        library.run("index", library.folder, "--steps", "text", code=1, text_sources="tesseract")
        books = library.books()
        return [
            re.search(
                r'lacks the language "(.*?)": (.*)', books[str(n)]["problems"][0]["cause"]
            ).groups()
            for n in range(len(values))
        ]

    return index


@pytest.fixture(scope="module")
def packages():
    names = subprocess.check_output(["apt-cache", "pkgnames", "tesseract-ocr-"], text=True).split()
    if "tesseract-ocr-cym" not in names:
        pytest.skip("it needs Debian's list of packages: run apt-get update")
    return sorted(set(names) - {"tesseract-ocr-all"})


def test_a_tag_gives_tesseracts_code(complaints):
    codes = {
        "sr": "srp",
        "sr-Latn": "srp_latn",
        "sr-latn-RS": "srp_latn",
        "uz": "uzb",
        "uz-Cyrl": "uzb_cyrl",
        "az": "aze",
        "az-Cyrl": "aze_cyrl",
        "ku": "kmr",
        "kmr": "kmr",
        "ku-Arab": "kur",
        "tl": "fil",
        "nb": "nor",
        "de-Latf": "frk",
        "zh": "chi_sim",
        "zh-TW": "chi_tra",
        "wel": "cym",
    }
    assert [code for code, _ in complaints("language", codes)] == list(codes.values())


def test_every_package_is_named_for_its_model(complaints, packages):
    languages = [name for name in packages if "-script-" not in name]
    codes = [name.removeprefix("tesseract-ocr-").replace("-", "_") for name in languages]
    advice = [text for _, text in complaints("ocr_language", codes + SCRIPTS.split())]
    named = [text.removeprefix("install the package ") for text in advice]
    assert named[: len(languages)] == languages
    assert sorted(named) == packages


def test_a_models_own_code_is_a_tag_for_it(complaints, packages):
    codes = [name[-3:] for name in packages if re.fullmatch("tesseract-ocr-...", name)]
    assert [code for code, _ in complaints("language", codes)] == codes


def test_no_package_is_named_for_a_language_that_has_none(complaints):
    for _, advice in complaints("language", ["zu", "ckb", "ku-Arab", "ang"]):
        assert advice.startswith("Debian has no package for it")
