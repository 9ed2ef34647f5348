"""/api/openapi.json has what a generator needs, and the old spellings that it marks still work."""

import re

import pytest
from openapi_spec_validator import validate

from tests.api.checked_api import operations_in
from tests.harness.plates import UPPER, share_of

# Other specifications give these their names.
FOREIGN = {
    "@id",
    "@type",
    "container-title",
    "date-parts",
    "DOI",
    "URL",
    "iiif-content",
    "If-Match",
}
CAMEL_CASE = re.compile("[a-z][a-zA-Z0-9]*")


def camel_case(name):
    return re.sub("_(.)", lambda match: match[1].upper(), name)


def bodies_of(operation):
    return [each["schema"] for each in operation.get("requestBody", {}).get("content", {}).values()]


def old_spellings_in(value):
    """Each as (object, name)."""
    if isinstance(value, dict):
        yield from ((value, name) for name in value if "_" in name)
        value = list(value.values())
    if isinstance(value, list):
        for each in value:
            yield from old_spellings_in(each)


def test_it_is_valid_and_names_every_operation(document):
    validate(document)
    ids = [operation["operationId"] for _, _, operation in operations_in(document)]
    assert len(set(ids)) == len(ids) >= 97
    assert [name for name in ids if not CAMEL_CASE.fullmatch(name)] == []


def test_every_success_and_every_input_has_a_type(document):
    for _, pattern, operation in operations_in(document):
        successes = {s: reply for s, reply in operation["responses"].items() if s < "4"}
        assert successes, pattern
        for status, reply in successes.items():
            assert status in ("204", "303", "304") or reply["content"], pattern
            for media_type, content in reply.get("content", {}).items():
                if media_type.endswith("json"):
                    schemas = content["schema"].get("anyOf", [content["schema"]])
                    assert all("$ref" in schema for schema in schemas), pattern
        for body in bodies_of(operation):
            assert body["title"], pattern
            assert all(field.keys() & {"type", "$ref"} for field in body["properties"].values())
        for parameter in operation["parameters"]:
            assert parameter["schema"]["type"], pattern


def test_a_name_is_in_camel_case_or_is_deprecated_beside_one(document):
    groups = [each.get("properties", {}) for each in document["components"]["schemas"].values()]
    for _, _, operation in operations_in(document):
        groups.append({each["name"]: each for each in operation["parameters"]})
        groups += [body["properties"] for body in bodies_of(operation)]
    for fields in groups:
        for name, field in fields.items():
            assert field["description"], name
            if not CAMEL_CASE.fullmatch(name) and name not in FOREIGN:
                assert field.get("deprecated"), name
                assert not fields[camel_case(name)].get("deprecated"), name


@pytest.mark.parametrize("spell", [str, camel_case], ids=["old", "camelCase"])
def test_either_spelling_edits_and_both_are_in_the_reply(api, site, spell):
    heron = site.books()["heron"]
    book, pages = {"bookId": heron["id"]}, [page["id"] for page in heron["pages"]]
    is_old = spell is str  # So that each run changes what the other has left.
    picture = api("addIllustration", {"bbox": share_of(UPPER)}, pageId=pages[0])["id"]
    article = api("listArticles", **book)["articles"][0]["id"]
    page_facts = {
        "is_spread": True,
        "is_spread_with": pages[-2] if is_old else None,
        "split_at": 0.4 if is_old else None,
        "needs_transcription": is_old,
        "is_manually_verified": is_old,
    }
    quality = {"gallery_quality": 0.25, "gallery_rationale": "Worn"}
    for name, fields, place in [
        ("editPage", page_facts, {"pageId": pages[-1]}),
        ("editIllustration", quality, {"illustrationId": picture}),
        ("editArticle", {"is_manually_verified": is_old}, book | {"articleId": article}),
    ]:
        reply = api(name, {spell(field): value for field, value in fields.items()}, **place)
        assert {field: reply[field] for field in fields} == fields
        for record, old in old_spellings_in(reply):
            assert record[camel_case(old)] == record[old]

    for is_signed in (True, False):
        review = api("signOff", {spell("signed_off"): is_signed}, **book)
        assert (review["signedOffAt"] is not None) == is_signed
    asked = {"type": "text", spell("book_id"): heron["id"], spell("page_ids"): pages[:2]}
    job = api("addJob", asked)
    assert (job["bookId"], job["total"]) == (heron["id"], 2)


def test_two_spellings_of_a_field_must_agree(api, site):
    page = {"pageId": site.books()["rivers"]["pages"][1]["id"]}
    before = api("getPage", **page)
    refusal = api("editPage", {"splitAt": 0.3, "split_at": 0.6}, expect=400, **page)
    assert "send only splitAt" in refusal["error"]
    assert api("getPage", **page) == before
    assert api("editPage", {"splitAt": 0.3, "split_at": 0.3}, **page)["splitAt"] == 0.3


def test_a_job_takes_the_new_spelling_beside_an_unset_old_one(site):
    book = site.books()["rivers"]["id"]
    asked = {"type": "tiles", "bookId": book, "book_id": None}
    assert site.post("/api/jobs", asked).json(202)["bookId"] == book


@pytest.mark.parametrize("field", ["splitAt", "split_at"])
def test_a_bad_field_is_named_as_it_was_spelt(site, field):
    page = site.books()["rivers"]["pages"][1]["id"]
    error = site.send("PATCH", f"/api/pages/{page}", {field: 2}).json(400)["error"]
    assert error == f"The field {field} must be a number from 0.05 to 0.95, or null."


def test_only_staff_see_who_has_decided(api, site):
    rivers = site.books()["rivers"]
    api("editPage", {"label": "frontispiece"}, pageId=rivers["pages"][0]["id"])
    for headers, author in [(None, "operator"), ({}, None)]:
        log = api("listDecisions", bookId=rivers["id"], headers=headers)
        assert log["decisions"][0]["author"] == author
