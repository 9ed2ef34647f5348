"""platen import and platen ocr take what a canvas shows, and not merely its first file."""

import io

import pytest
from PIL import Image, ImageOps

from tests.harness.library import Library
from tests.harness.pixels import decode, psnr
from tests.harness.web import manifest_of, page_of, platen

DOWN = Image.linear_gradient("L")
PAGE = Image.merge("RGB", [DOWN, DOWN.rotate(90), Image.radial_gradient("L")]).resize((400, 300))
REGION = "40,20,200,100"
CROP = PAGE.crop((40, 20, 240, 120))
TURNED = CROP.rotate(-90, expand=True)
RED = Image.new("RGB", (100, 100), "red")


def encoded(image, kind="PNG"):
    out = io.BytesIO()
    image.save(out, kind, quality=95)
    return out.getvalue()


def plain(site, image, name="page", kind="PNG"):
    return {"id": site.put(f"/{name}", encoded(image, kind)), "type": "Image"}


def served(url, **fields):
    service = {"id": url, "type": "ImageService3"}
    return {"id": f"{url}/full/max/0/default.jpg", "type": "Image", "service": [service]} | fields


def selected(source, kind="ImageApiSelector", **fields):
    return {"type": "SpecificResource", "source": source, "selector": {"type": kind, **fields}}


def on(body, target="c", **fields):
    return {"motivation": "painting", "body": body, "target": target, **fields}


def manifest(size, *annotations):
    canvas = {"id": "c", "width": size[0], "height": size[1], "items": [{"items": annotations}]}
    return {"type": "Manifest", "items": [canvas]}


def manifest_2(size, *annotations):
    canvas = {"@id": "c", "width": size[0], "height": size[1], "images": annotations}
    return {"@type": "sc:Manifest", "sequences": [{"canvases": [canvas]}]}


def sheet(size, *layers):
    page = Image.new("RGB", size, "white")
    for image, corner in layers:
        page.paste(image, corner, image.convert("RGBA"))
    return page


@pytest.fixture
def imported(site, library):
    """Fails unless the one page looks as expected. Gives its file and what was printed."""

    def run(document, expected, *flags, least=35):
        output = platen("import", site.put("/m", document), library.folder, *flags)
        (file,) = library.folder.glob("*/0001.*")
        assert psnr(decode(file.read_bytes()), expected) > least
        return file, output

    return run


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """A real image service for PAGE."""
    other = Library(tmp_path_factory.mktemp("other"), tmp_path_factory.mktemp("state"))
    other.put("page.png", encoded(PAGE))
    with other.serve() as server:
        yield f"{server.url}iiif/3/page"


SELECTIONS = [
    ({"region": REGION}, CROP),
    ({"region": REGION, "rotation": "90"}, TURNED),
    (
        {"region": "pct:0,50,50,50", "rotation": "!0"},
        ImageOps.mirror(PAGE.crop((0, 150, 200, 300))),
    ),
    ({"rotation": 180}, PAGE.rotate(180)),
    ({"region": REGION, "size": "100,"}, CROP.resize((100, 50))),
]


@pytest.mark.parametrize(("selector", "expected"), SELECTIONS)
def test_a_service_is_asked_for_the_selection(imported, service, selector, expected):
    imported(manifest(expected.size, on(selected(served(service), **selector))), expected)


@pytest.mark.parametrize(("selector", "expected"), SELECTIONS)
def test_without_a_service_the_selection_is_cut_out(imported, site, selector, expected):
    imported(manifest(expected.size, on(selected(plain(site, PAGE), **selector))), expected)


def test_a_selector_of_version_2(imported, service):
    selector = {"@type": "iiif:ImageApiSelector", "region": REGION, "rotation": "90"}
    resource = {"@type": "oa:SpecificResource", "full": served(service), "selector": selector}
    imported(manifest_2((1000, 2000), {"resource": resource, "on": "c#xywh=0,0,1000,2000"}), TURNED)


def test_an_id_may_hold_the_selection(imported, service):
    image = served(service, id=f"{service}/{REGION}/50,/90/default.jpg")
    imported(manifest(TURNED.size, on(image)), TURNED)


@pytest.mark.parametrize("fragment", [REGION, f"pixel:{REGION}", "percent:10,6.667,50,33.333"])
@pytest.mark.parametrize("in_id", [True, False])
def test_a_fragment_of_an_image(imported, site, fragment, in_id):
    image = plain(site, PAGE)
    body = selected(image, "FragmentSelector", value=f"xywh={fragment}")
    body = image | {"id": f"{image['id']}#xywh={fragment}"} if in_id else body
    imported(manifest(CROP.size, on(body)), CROP, least=90)


def test_a_static_service_that_gives_only_a_smaller_whole(imported, site, library):
    site.put("/s/full/max/0/default.jpg", encoded(PAGE, "JPEG"))
    body = selected(served(f"{site.url}/s"), region="80,40,400,200", rotation="90")
    document = manifest((200, 400), on(body))
    output = platen("import", site.put("/m", document), library.folder, code=1)
    assert "full size is unknown" in output
    site.put("/s/info.json", {"width": 800, "height": 600})
    assert imported(document, TURNED)[0].suffix == ".jpg"


def test_any_angle(imported, site):
    turned = PAGE.convert("RGBA").rotate(-30, Image.Resampling.BICUBIC, expand=True)
    body = selected(plain(site, PAGE), rotation="30")
    imported(manifest((497, 460), on(body)), turned.resize((497, 460)), least=25)


@pytest.mark.parametrize(
    "target",
    [
        "c#xywh=100,50,200,150",
        "c#t=0&xywh=percent:25,25,50,75",
        {"id": "c#xywh=100,50,200,150"},
        selected("c", "FragmentSelector", value="xywh=100,50,200,150"),
    ],
)
def test_an_image_on_a_part_of_its_canvas(imported, site, target):
    document = manifest((400, 200), on(plain(site, PAGE), target))
    imported(document, sheet((800, 400), (PAGE, (200, 100))), least=90)


def test_later_images_lie_on_earlier_ones(imported, site):
    veil = Image.new("RGBA", (400, 300), (0, 0, 255, 100))
    grey = Image.new("L", (100, 100), 70)
    document = manifest(
        (400, 300),
        on(plain(site, PAGE)),
        on(plain(site, RED, "red"), "c#xywh=10,20,100,100"),
        on(plain(site, grey, "grey"), "c#xywh=60,-30,100,100"),
        on(plain(site, veil, "veil")),
    )
    expected = sheet((400, 300), (PAGE, (0, 0)), (RED, (10, 20)), (grey, (60, -30)), (veil, (0, 0)))
    assert "cut off at the edge" in imported(document, expected, least=45)[1]


@pytest.mark.parametrize(("flags", "size"), [([], (800, 600)), (["--size", "200x200"], (200, 150))])
def test_the_sharpest_image_sets_the_size(imported, site, flags, size):
    document = manifest_2(
        (400, 300),
        {"resource": plain(site, PAGE), "on": "c"},
        {"resource": plain(site, RED, "red"), "on": "c#xywh=100,100,50,50"},
    )
    expected = sheet((800, 600), (PAGE.resize((800, 600)), (0, 0)), (RED, (200, 200)))
    imported(document, expected.resize(size), *flags)


def test_version_2_lists_other_views_of_the_whole_canvas(imported, site):
    views = [{"resource": plain(site, PAGE)}, {"resource": plain(site, RED, "red")}]
    assert "the first was taken" in imported(manifest_2((400, 300), *views), PAGE, least=90)[1]


def test_an_image_gets_its_canvass_proportions(imported, site):
    _, output = imported(manifest((1000, 1000), on(plain(site, PAGE))), PAGE.resize((400, 400)))
    assert "400 x 300 was stretched to 400 x 400" in output


@pytest.mark.parametrize("size", [(400, 300), (4000, 3030), (0, 0)])
def test_an_image_that_fills_its_canvas_is_kept_as_it_was_sent(imported, site, size):
    painting = on(plain(site, PAGE, kind="JPEG"), f"c#xywh=0,0,{size[0]},{size[1]}")
    file, _ = imported(manifest(size, painting), PAGE)
    assert file.read_bytes() == encoded(PAGE, "JPEG")


def test_what_cannot_be_followed_is_an_error(site, library):
    image = plain(site, PAGE)
    styled = {"type": "SpecificResource", "source": image, "styleClass": "a"}
    cases = [
        (on(selected(image, "SvgSelector", value="<svg/>")), '"SvgSelector"'),
        (on(image, selected("c", "SvgSelector", value="<svg/>")), '"SvgSelector"'),
        (on(styled, stylesheet={"value": ".a { transform: rotate(90deg) }"}), "stylesheet"),
        (on(selected(image, region="left")), 'region "left" is not valid'),
        (on(selected(image, region="500,0,9,9")), "lies outside the image"),
        (on(image, "c#xywh=500,0,9,9"), '"500,0,9,9" on a canvas of 400 x 300'),
        (on(image, "c#xywh=0,0,nan,9"), '"0,0,nan,9"'),
    ]
    for annotation, cause in cases:
        url = site.put("/m", manifest((400, 300), annotation))
        assert cause in platen("import", url, library.folder, code=1)
    url = site.put("/m", manifest((400, 300), on(image), on({"id": f"{site.url}/missing"})))
    assert "404" in platen("import", url, library.folder, code=1)
    assert list(library.folder.glob("*/0001.*")) == []


def test_ocr_reads_only_what_the_canvas_shows(site, corpus):
    both = sheet(
        (600, 300), (decode(page_of("heron")), (0, 0)), (decode(page_of("otter")), (0, 150))
    )
    image = plain(site, both.rotate(90, expand=True))
    body = selected(image, region="150,0,150,600", rotation="90")
    corpus.put(site.put("/m", manifest_of([body])))
    corpus.run()
    assert [each["text"].strip() for each in corpus.records()] == ["the otter is here"]
