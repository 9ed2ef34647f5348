"""Generates masters with XMP, IPTC and Exif."""

import io
import struct
import uuid

import numpy as np
import tifffile
from PIL import ExifTags, Image, PngImagePlugin

from tests.harness.pictures import box

XMP_UUID = uuid.UUID("be7acfcb-97a9-42e8-9c71-999491e3afac").bytes
IPTC_UUID = uuid.UUID("33c7a4d2-b81d-4723-a0ba-f1a3e097ad38").bytes
KINDS = ["jpg", "tif", "btf", "png", "webp", "jp2"]


def xmp(properties: str) -> bytes:
    return f"""<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" xmlns:exif="http://ns.adobe.com/exif/1.0/"
 xmlns:xmpRights="http://ns.adobe.com/xap/1.0/rights/">{properties}</rdf:Description>
</rdf:RDF></x:xmpmeta><?xpacket end="w"?>""".encode()


def iptc(data_sets: dict[int, bytes]) -> bytes:
    return b"".join(
        struct.pack(">BBBH", 0x1C, 2, number, len(value)) + value
        for number, value in data_sets.items()
    )


def exif(tags: dict[int, str]) -> Image.Exif:
    """With a camera's position."""
    made = Image.Exif()
    made.update(tags)
    made[ExifTags.IFD.GPSInfo] = {1: "N", 2: (52.0, 23.0, 54.0), 3: "W", 4: (1.0, 30.0, 0.0)}
    return made


def with_metadata(
    image: Image.Image, kind: str, packet: bytes, data_sets: bytes, tags: dict[int, str]
) -> bytes:
    """A file of one of KINDS. WebP has no place for IPTC."""
    out = io.BytesIO()
    if kind == "btf":
        values = {700: packet, 33723: data_sets} | {
            tag: f"{text}\0".encode() for tag, text in tags.items()
        }
        extra = [(tag, 7, len(value), value, True) for tag, value in values.items()]
        tifffile.imwrite(out, np.asarray(image), bigtiff=True, byteorder=">", extratags=extra)
    elif kind == "tif":
        all_tags = Image.Exif()
        all_tags.load(exif(tags).tobytes())
        all_tags.update({700: packet, 34377: photoshop_resources(data_sets)})
        image.save(out, "TIFF", exif=all_tags)
    elif kind == "png":
        texts = PngImagePlugin.PngInfo()
        texts.add_itxt("XML:com.adobe.xmp", packet, zip=True)
        profile = f"\niptc\n{len(data_sets):8}\n{data_sets.hex()}\n"
        texts.add_text("Raw profile type iptc", profile, zip=True)
        image.save(out, "PNG", pnginfo=texts, exif=exif(tags))
    elif kind == "jp2":
        image.save(out, "JPEG2000")
        for body in (XMP_UUID + packet, IPTC_UUID + data_sets):
            out.write(box(b"uuid", body))
        out.write(box(b"uuid", b"JpgTiffExif->JP2" + exif(tags).tobytes()[6:]))
    elif kind == "webp":
        image.save(out, "WEBP", xmp=packet, exif=exif(tags))
    else:
        body = b"Photoshop 3.0\0" + photoshop_resources(data_sets)
        segment = b"\xff\xed" + struct.pack(">H", len(body) + 2) + body
        image.save(out, "JPEG", xmp=packet, exif=exif(tags), extra=segment)
    return out.getvalue()


def photoshop_resources(data_sets: bytes) -> bytes:
    other = b"8BIM\x04\x25\x02ab\0\0\0\0\x03abc\0"
    return other + b"8BIM\x04\x04\0\0" + struct.pack(">I", len(data_sets)) + data_sets
