import io
import struct

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms, ImageOps

from tests.harness.pictures import colour_box, in_jp2_boxes, picture, save_jp2, save_with_vips
from tests.harness.pixels import difference, on_white, psnr

SOURCE = picture(600, 520)
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def changed_profile(gamma, model=b"RGB "):
    """sRGB's profile with red and blue swapped and a plain gamma, which no eye could miss."""
    profile = bytearray(
        SRGB.replace(b"rXYZ", b"#XYZ").replace(b"bXYZ", b"rXYZ").replace(b"#XYZ", b"bXYZ")
    )
    curve = profile.index(b"para")
    profile[curve + 8 : curve + 16] = struct.pack(">HHI", 0, 0, round(gamma * 65536))
    profile[16:20] = model
    return bytes(profile.replace(b"rTRC", b"kTRC") if model == b"GRAY" else profile)


def save_with_profile(image, path, profile):
    if path.suffix == ".jp2":
        codestream = save_jp2(image, path.with_suffix(".j2k")).read_bytes()
        path.write_bytes(in_jp2_boxes(codestream, colour_box(profile)))
    elif path.stem == "tiled":
        tifffile.imwrite(path, np.asarray(image), tile=(256, 256), iccprofile=profile)
    elif path.suffix == ".jpg":
        image.save(path, icc_profile=profile, quality=98, subsampling=0)
    else:
        image.save(path, icc_profile=profile, lossless=True)


MASTERS = ["page.jp2", "tiled.tif", "page.tif", "page.png", "page.jpg", "page.webp"]


@pytest.mark.parametrize("name", MASTERS)
def test_an_embedded_profile_is_converted_to_srgb(shelf, name):
    profile = changed_profile(1.8)
    save_with_profile(SOURCE, shelf / name, profile)
    expected = ImageCms.profileToProfile(SOURCE, io.BytesIO(profile), io.BytesIO(SRGB))
    assert psnr(expected, SOURCE) < 15
    got = shelf.image(name)
    assert psnr(got, expected) > 40
    assert "icc_profile" not in got.info


@pytest.mark.parametrize("name", MASTERS)
@pytest.mark.parametrize(
    "profile",
    [SRGB[:200], bytes(range(256)), changed_profile(1, b"GRAY")],
    ids=["cut", "junk", "misfit"],
)
def test_a_broken_profile_is_ignored(shelf, name, profile):
    save_with_profile(SOURCE, shelf / name, profile)
    assert psnr(shelf.image(name), SOURCE) > 40


def to_srgb(linear):
    return 255 * np.where(linear <= 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)


@pytest.mark.parametrize("model", [b"RGB ", b"GRAY"])
def test_sixteen_linear_bits_keep_their_shadows(shelf, model):
    ramp = np.tile(np.arange(0, 4096, 4, np.uint16), (16, 1))
    data = ramp if model == b"GRAY" else np.dstack([ramp] * 3)
    tifffile.imwrite(shelf / "ramp.tif", data, iccprofile=changed_profile(1, model))
    got = np.asarray(shelf.image("ramp.tif").convert("L"))
    assert np.abs(got - to_srgb(ramp / 65535)).max() <= 1.5


def test_jpeg_tiles_with_a_profile_are_not_sent_as_stored(shelf):
    (shelf / "profile.icc").write_bytes(changed_profile(1.8))
    options = (
        f"tile,tile-width=512,tile-height=512,compression=jpeg,Q=85,profile={shelf / 'profile.icc'}"
    )
    save_with_vips(SOURCE, shelf / "page.tif", options)
    tile = "0,0,512,512/max/0/default"
    assert psnr(shelf.image("page.tif", f"{tile}.jpg"), shelf.image("page.tif", f"{tile}.png")) > 35


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("name", ["page.jpg", "page.tif", "tiled.tif", "page.webp"])
def test_orientation(shelf, name, orientation):
    stored = picture(1301, 1003)
    stored.getexif()[274] = orientation
    upright = ImageOps.exif_transpose(stored)
    if name.endswith(".tif"):
        tile = (256, 256) if name == "tiled.tif" else None
        tifffile.imwrite(
            shelf / name, np.asarray(stored), tile=tile, extratags=[(274, "H", 1, orientation)]
        )
    else:
        stored.save(shelf / name, exif=stored.getexif(), quality=95, method=0)

    info = shelf.get(name, "info.json").json()
    assert (info["width"], info["height"]) == upright.size
    assert psnr(shelf.image(name, "full/max/0/default.jpg"), upright) > 35
    part = upright.resize((150, 100), Image.Resampling.LANCZOS, (101, 203, 701, 603))
    turned = ImageOps.mirror(part).rotate(-90, expand=True)
    assert psnr(shelf.image(name, "101,203,600,400/150,/!90/default.png"), turned) > 30


@pytest.mark.parametrize("name", ["page.png", "page.webp", "page.jp2"])
def test_alpha_is_kept_or_flattened_on_white(shelf, name):
    image = SOURCE.convert("RGBA")
    image.paste((255, 0, 0, 0), (0, 0, 301, 520))  # Red that must never show.
    image.save(shelf / name, lossless=True, exact=True)
    assert difference(shelf.image(name), image).max() == 0
    assert shelf.image(name).mode == "RGBA"
    assert psnr(shelf.image(name, "full/max/0/default.jpg"), on_white(image)) > 35
    smaller = on_white(image).resize((450, 390), Image.Resampling.LANCZOS)
    assert difference(shelf.image(name, "full/450,/0/default.png"), smaller).max() <= 20


@pytest.mark.parametrize(
    ("name", "mode", "options"),
    [
        ("a.png", "P", {}),
        ("a.png", "1", {}),
        ("a.png", "LA", {}),
        ("a.jpg", "L", {"quality": 95}),
        ("a.jpg", "CMYK", {"quality": 95}),
        ("a.jpg", "RGB", {"quality": 95, "progressive": True}),
        ("a.tif", "1", {"compression": "group4"}),
        ("a.tif", "LAB", {}),
    ],
)
def test_kinds_of_flat_files(shelf, name, mode, options):
    image = SOURCE.convert(mode)
    image.save(shelf / name, **options)
    expected = on_white(image)
    assert psnr(shelf.image(name), expected) > (27 if mode == "LAB" else 38)
    small = expected.resize((60, 52), Image.Resampling.LANCZOS)
    assert psnr(shelf.image(name, "full/60,/0/default.png"), small) > 27
