"""Real replies of every operation have just the fields that /api/openapi.json declares."""

import pytest
from jsonschema import ValidationError

from tests.harness.plates import LOWER, UPPER, share_of
from tests.harness.readers import PASSWORD, cookie_of

ANYBODY = {}


def last_part(url):
    return url.rpartition("/")[2]


def visit_books(api, books):
    api("getLibrary")
    assert api("listBooks", limit=1)["next"]
    assert api("listImages")["folders"]
    assert api("listImages", folder="rivers", folders=False, limit=1)["next"]
    for book in books.values():
        for headers in (None, ANYBODY):
            api("getBook", bookId=book["id"], headers=headers)
            api("listThumbnails", bookId=book["id"], size="50x50", square=True, headers=headers)
    assert books["rivers"]["problems"]
    assert books["rivers"]["metadata"]
    vault = books["vault/closed"]["collection"]["id"]
    for headers in (None, ANYBODY):
        assert api("listCollections", headers=headers)["collections"]
        assert api("getCollectionDetails", collectionId=vault, headers=headers)["books"]
    assert api("listCollections", parent="library", limit=1)["collections"][0]["id"] == vault
    assert api("getCollectionDetails", collectionId="library", limit=1)["next"]


def visit_jobs(api, books):
    rivers = books["rivers"]
    pages = [rivers["pages"][0]["id"]]
    job = api("addJob", {"type": "text", "bookId": rivers["id"], "pageIds": pages})
    api("cancelJob", jobId=job["id"])
    api("retryJob", jobId=job["id"])
    api("getJob", jobId=job["id"])
    api("addJob", {"type": "scan"})
    api("detectIllustrations", {"bookId": rivers["id"], "model": "builtin", "limit": 1})
    assert api("listJobs", limit=2)["next"]
    assert api("listJobs", status="failed")["jobs"][0]["errors"]


def visit_gallery(api, books):
    page = books["rivers"]["pages"][0]["id"]
    drawn = {"bbox": share_of(UPPER), "description": "A mill", "galleryQuality": 0.8}
    one = {"illustrationId": api("addIllustration", drawn, pageId=page)["id"]}
    other = api("addIllustration", {"bbox": share_of(LOWER)}, pageId=page)["id"]
    edit = {"description": "Hills", "type": "woodcut", "featured": None, "galleryRationale": "Fine"}
    assert api("editIllustration", edit, **one)["history"]
    api("addNote", {"text": "Cut by a pupil"}, **one)
    api("addLink", {"label": "Hills", "uri": "https://example.org/hills"}, **one)
    api("getIllustration", **one)
    api("getIllustrationPage", **one)
    api("getPreviewCard", **one)
    assert api("listSimilarIllustrations", **one)["items"]
    assert api("listIllustrations", limit=1, verified=True, minQuality=0.1, q="rivers")["next"]
    assert api("listIllustrationTypes")["types"]
    assert api("listPageIllustrations", pageId=page)["items"]
    api("cropPage", pageId=page, **share_of(UPPER))
    for version in (2, 3):
        api("getIllustrationAnnotations", version=version, pageId=page)
        for annotation in (other, one["illustrationId"] + ".1", one["illustrationId"] + ".2"):
            api("getIllustrationAnnotation", version=version, pageId=page, annotation=annotation)
    api("removeNote", number=1, **one)
    api("removeLink", number=2, **one)

    made = api("addSet", {"name": "Mills", "items": [other]})["id"]
    api("addToSet", {"id": one["illustrationId"]}, setId=made)
    api("editSet", {"description": "By rivers"}, setId=made)
    assert api("getSet", setId=made)["items"]
    assert api("listSets")["sets"]
    api("getManifest", version=3, bookId=made)
    api("removeFromSet", setId=made, **one)
    api("deleteSet", setId=made)
    api("deleteIllustration", **one)
    assert api("getIllustration", expect=410, **one)["pageId"] == page


def visit_review(api, books):
    book = {"bookId": books["heron"]["id"]}
    pages = [page["id"] for page in books["heron"]["pages"]]
    assert api("listAwaitingReview")["books"]
    api("getReviewPage", **book)
    api("listVersions", **book)
    api("editPage", {"isSpreadWith": pages[2], "needsTranscription": True}, pageId=pages[1])
    api("editPage", {"type": "plate"}, pageId=pages[2])
    api("editPage", {"label": None, "splitAt": 0.5}, pageId=pages[0])
    api("getPage", pageId=pages[0])
    assert api("getReview", **book)["pages"][0]["reasons"]
    api("listLines", pageId=books["rivers"]["pages"][0]["id"])
    lines = api("listLines", pageId=pages[1])["lines"]
    api("correctLine", {"text": "A grey heron"}, pageId=pages[1], line=lines[8]["name"])

    place = {"pageId": pages[1], "line": lines[12]["name"]}
    started = {"articleId": api("startArticle", place | {"title": "Herons"}, **book)["id"]}
    api("editArticle", {"title": "Egrets", "isManuallyVerified": True}, **book, **started)
    api("hideArticle", expect=409, **book, **started)
    api("mergeArticle", **book, **started)
    log = api("listDecisions", limit=1, **book)
    api("undoDecision", decision=log["decisions"][0]["id"], **book)

    api("addIllustration", {"bbox": lines[20]["bbox"]}, pageId=pages[1])
    contents = api("listArticles", **book)
    assert [part for part, found in contents.items() if not found] == []
    images = []
    for article in contents["articles"]:
        images += api("getArticle", articleId=article["id"], **book)["images"]
        api("getArticleText", articleId=article["id"], **book)
    assert {image["kind"] for image in images} == {"illustration", "plate"}
    assert api("signOff", {"signedOff": True}, **book)["signedOffAt"]
    api("signOff", {"signedOff": False}, **book)

    rivers = {"bookId": books["rivers"]["id"]}
    (given,) = api("listArticles", **rivers)["articles"]
    assert api("getArticle", articleId=given["id"], **rivers)["areas"]
    api("hideArticle", articleId=given["id"], **rivers)


def visit_search(api, books):
    assert api("searchLibrary", q="the", limit=1)["next"]
    assert None in [hit["box"] for hit in api("searchLibrary", q="mill river")["hits"]]
    for edition in (1, 2):
        for words in ("the", ""):
            api("searchBook", edition=edition, bookId=books["heron"]["id"], q=words)
        api("autocomplete", edition=edition, bookId=books["heron"]["id"], q="th", min=2)


def visit_iiif(api, books):
    book, page = books["heron"]["id"], books["heron"]["pages"][1]["id"]
    line = api("listLines", pageId=page)["lines"][0]["name"]
    word = last_part(api("getWordAnnotations", version=3, pageId=page)["items"][0]["id"])
    article = last_part(api("listArticles", bookId=book)["articles"][0]["range"])
    for version in (2, 3):
        api("getImageService", version=version, imageId=page)
        api("getImageInformation", version=version, imageId="rivers/2.jpg")
        api("getLibraryCollection", version=version)
        api("getCollection", version=version, folder="vault")
        for each in books.values():
            api("getManifest", version=version, bookId=each["id"])
        api("getRange", version=version, bookId=book, range=article)
        profile = f"http://iiif.io/api/presentation/{version}/context.json"
        api(
            "getCanvas", pageId=page, headers={"Accept": f'application/ld+json;profile="{profile}"'}
        )
        on_page = {"version": version, "pageId": page}
        api("getPaintingAnnotations", **on_page)
        api("getPaintingAnnotation", **on_page)
        api("getLineAnnotations", **on_page)
        api("getLineAnnotation", line=line, **on_page)
        api("getWordAnnotations", **on_page)
        api("getWordAnnotation", word=word, **on_page)
    api("getSequence", bookId=book)
    image = {"version": 3, "imageId": "rivers/2.jpg", "region": "full", "size": "max"}
    for ending in ("jpg", "png", "webp", "tif", "gif", "jp2", "pdf"):
        sent = api("getImage", rotation="0", quality="default", format=ending, **image)
    known = {"If-None-Match": sent.headers["ETag"]}
    api(
        "getImage",
        rotation="0",
        quality="default",
        format="pdf",
        expect=304,
        headers=known,
        **image,
    )
    for name in ("getPageAlto", "getPageHocr", "getPageText"):
        api(name, pageId=page)
    for name in ("getBookPdf", "getBookText"):
        api(name, bookId=books["vault/closed"]["id"])


def visit_logins(api, books):
    page = books["vault/closed"]["pages"][0]["id"]
    api("getImageInformation", version=2, imageId=page, headers=ANYBODY, expect=401)
    api("getLoginToken", edition=1, headers=ANYBODY, expect=401)
    api("getLoginPage", edition=2, headers=ANYBODY)
    api("getTermsPage", edition=2, headers=ANYBODY)
    reader = cookie_of(api("logIn", {"name": "reader", "password": PASSWORD}, edition=2))
    terms = cookie_of(api("acceptTerms", edition=2, next="gallery", expect=303))
    api("getLoginToken", edition=1, headers=reader)
    api("getTermsToken", edition=2, messageId="1", origin="https://example.org", headers=terms)
    for headers in (reader, ANYBODY):
        api("probeImage", imageId=page, headers=headers)
    api("logOut", edition=2, headers=reader)

    token = api.operator["Authorization"].split()[1]
    api("followOperatorLink", token=token)
    operator = cookie_of(api("logInOperator", {"token": token}))
    assert api("getSession", headers=operator)["csrfToken"]
    api("getSession", headers=ANYBODY)


def visit_the_rest(api, books):
    for name in ("getHomePage", "getGalleryPage", "leadToGallery", "getCuratingPage"):
        api(name)
    for name in ("getMirador", "getUniversalViewer"):
        api(name, book=books["heron"]["id"], version=2)
    for file in ("icon.svg", "api.js", "library.css"):
        api("getAsset", file=file)
    for name in ("getHealth", "getReadiness", "getMetrics", "getOpenApi"):
        api(name)
    api("purge", {"bookId": books["rivers"]["id"]})
    api("purge", {"imageId": "rivers/2.jpg"})


VISITS = [
    visit_books,
    visit_jobs,
    visit_gallery,
    visit_review,
    visit_search,
    visit_iiif,
    visit_logins,
    visit_the_rest,
]


def test_every_operation_answers_as_it_declares(api, site):
    books = site.books()
    for visit in VISITS:
        visit(api, books)
    assert set(api.operations) - api.succeeded == set(), "call each of these above"


@pytest.mark.parametrize(
    "spoil",
    [
        lambda book: book["pages"][0].update(colour="red"),
        lambda book: book["pages"][0].update(width="90"),
        lambda book: book["cover"].pop("id"),
        lambda book: book.update(title=None),
        lambda book: book.update(addedAt="yesterday"),
    ],
    ids=["undeclared", "type", "missing", "null", "format"],
)
def test_the_check_notices_a_wrong_reply(api, site, spoil):
    book, schema = site.books()["rivers"], {"$ref": "#/components/schemas/Book"}
    api.validate(book, schema)
    spoil(book)
    with pytest.raises(ValidationError):
        api.validate(book, schema)
