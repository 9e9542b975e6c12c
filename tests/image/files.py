"""Image files of the kinds that Pillow does not write."""

import io
import struct
from pathlib import Path

import numpy as np
import tifffile
from PIL import Image

# tests.extension.documents.picture(), stored on its side as a phone does. pi-heif cannot encode.
HEIC = Path(__file__).with_name("turned.heic")
XMP = (
    b'http://ns.adobe.com/xap/1.0/\0<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf='
    b'"http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:tiff='
    b'"http://ns.adobe.com/tiff/1.0/" tiff:Orientation="6"/></rdf:RDF></x:xmpmeta>'
)


def saved(image, form, **settings):
    file = io.BytesIO()
    image.save(file, form, **settings)
    return file.getvalue()


def turned_in_xmp(image):
    data = saved(image, "JPEG", quality=95)
    return data[:2] + b"\xff\xe1" + struct.pack(">H", len(XMP) + 2) + XMP + data[2:]


def tiff(samples, **settings):
    file = io.BytesIO()
    tifffile.imwrite(file, samples, **settings)
    return file.getvalue()


def retagged(data, **tags):
    file = io.BytesIO(data)
    page = tifffile.TiffFile(file).pages[0]
    for name, value in tags.items():
        page.tags[name].overwrite(value)
    return file.getvalue()


def lzw_tiff(samples, predictor):
    """One strip of RGB, with the differences that a photo editor takes before it compresses."""
    height, width, depth = samples.shape
    if predictor == 3:
        rows = samples.astype(">f4").view(np.uint8).reshape(height, -1, 4).transpose(0, 2, 1)
        rows = rows.reshape(height, -1, depth)
    else:
        rows = samples
    rows = np.diff(rows, axis=1, prepend=rows[:, :1] * 0).view(np.uint8).reshape(height, -1)
    grey = saved(Image.fromarray(rows), "TIFF", compression="tiff_lzw", strip_size=2**30)
    page = tifffile.TiffFile(io.BytesIO(grey)).pages[0]
    strip = grey[page.dataoffsets[0] :][: page.databytecounts[0]]
    frame = tiff(
        samples.view(f"i{samples.itemsize}"),
        photometric="rgb",
        compression="zlib",
        predictor=2,
        rowsperstrip=height,
    )
    return retagged(
        frame + strip,
        Compression=5,
        Predictor=predictor,
        SampleFormat=(3 if predictor == 3 else 1,) * depth,
        StripOffsets=len(frame),
        StripByteCounts=len(strip),
    )


def pdf(content, size, image=None, page="", logo=None):
    """One page. Its `content` may draw the grey images /I and /L, or /F, a form of the first."""

    def stream(entries, data):
        return f"<<{entries}/Length {len(data)}>>stream\n".encode() + data + b"\nendstream"

    def grey(image):
        image = image or Image.new("L", (1, 1))
        size = f"/Width {image.width}/Height {image.height}/BitsPerComponent 8"
        return stream(f"/Subtype/Image/ColorSpace/DeviceGray{size}", image.tobytes())

    font = "/Font<</T<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"
    resources = f"/Resources<</XObject<</I 5 0 R/F 6 0 R/L 7 0 R>>{font}>>"
    box = f"/MediaBox[0 0 {size[0]} {size[1]}]"
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count 1/Kids[3 0 R]>>",
        f"<</Type/Page/Parent 2 0 R/Contents 4 0 R{box}{resources}{page}>>".encode(),
        stream("", content.encode()),
        grey(image),
        stream(f"/Subtype/Form/BBox[0 0 2 2]{resources}", b"2 0 0 2 0 0 cm /I Do"),
        grey(logo),
        b"2.5",
    ]
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % each for each in enumerate(objects, start=1))
    return b"%PDF-1.4\n" + body + b"trailer<</Root 1 0 R>>\n%%EOF"
