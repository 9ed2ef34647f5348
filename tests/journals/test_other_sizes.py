"""Citations of an access copy lead to the same place on the master that replaces it."""

import io

from PIL import Image

from tests.harness.gallery import local, record_of
from tests.harness.printing import SIZE, alto, printed, typeset
from tests.harness.review import TEXT, Desk

SUPPLIED = TEXT | {"text_sources": "supplied"}
LINES = typeset("The old heron\nstands in the fen\nall day long\nand waits for eels")
METS = """<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink">
<fileSec>
<fileGrp USE="MASTER"><file ID="M"><FLocat xlink:href="vault/scan.tif"/></file></fileGrp>
<fileGrp USE="DEFAULT"><file ID="D"><FLocat xlink:href="heron/copy.jpg"/></file></fileGrp>
<fileGrp USE="FULLTEXT"><file ID="T"><FLocat xlink:href="heron/copy.xml"/></file></fileGrp>
</fileSec>
<structMap TYPE="PHYSICAL"><div TYPE="physSequence">
<div TYPE="page"><fptr FILEID="M"/><fptr FILEID="D"/><fptr FILEID="T"/></div>
</div></structMap></mets>"""


def encoded(scale, kind):
    out = io.BytesIO()
    size = (int(SIZE[0] * scale), int(SIZE[1] * scale))
    printed(LINES).resize(size, Image.Resampling.LANCZOS).save(out, kind)
    return out.getvalue()


def test_lines_words_and_pictures_keep_their_place(library):
    library.put("fen/heron/copy.jpg", encoded(0.5, "JPEG"))
    library.put("fen/heron/copy.xml", alto(LINES))
    library.put("fen/vault/scan.tif", encoded(2, "TIFF"))
    library.index(**SUPPLIED)
    with library.serve(**SUPPLIED) as server:
        desk = Desk(server, "fen/heron")
        (old_page,) = desk.page_ids
        desk.correct(0, 2, "all night long").json()
        line = desk.lines(0)[2]["annotation"]
        word = desk.get(line.rpartition("/lines/")[0] + "/words")["items"][-1]["id"]
        box = {"x": 0.5, "y": 0.5, "width": 0.25, "height": 0.25}
        picture = server.post(f"/api/pages/{old_page}/detections", {"bbox": box}).json(201)

        library.put("fen/mets.xml", METS)
        library.index(**SUPPLIED)
        (page,) = desk.pages()
        assert (page["width"], page["id"] == old_page) == (2 * SIZE[0], False)
        assert desk.get(line)["body"]["value"] == "all night long"
        assert desk.get(word)["body"]["value"] == "eels"
        assert record_of(server, picture["id"])["bbox"] == box
        target = server.get(local(picture["annotation"])).json()["target"]
        assert target.endswith(f"{page['id']}#xywh=1200,800,600,400")
