import io
import struct
import warnings
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from polyvec_engine import TraceError
from polyvec_engine.image.decode import decode
from tests.page.common import assert_shows, figure, ink_of, pixels

GREY = pixels(255 - 255 * figure())
FORMATS = ["PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP"]


def encoded(image, form, **settings):
    file = io.BytesIO()
    image.save(file, form, **settings)
    return file.getvalue()


def png(width, height, depth, kind, rows=b"", extra=()):
    def chunk(name, body):
        check = struct.pack(">I", zlib.crc32(name + body))
        return struct.pack(">I", len(body)) + name + body + check

    header = struct.pack(">IIBBBBB", width, height, depth, kind, 0, 0, 0)
    chunks = [(b"IHDR", header), *extra, (b"IDAT", zlib.compress(rows)), (b"IEND", b"")]
    return b"\x89PNG\r\n\x1a\n" + b"".join(chunk(*each) for each in chunks)


def grey(source):
    return np.asarray(decode(source).image.convert("L"), int)


@pytest.mark.parametrize("form", FORMATS)
def test_a_format_is_told_by_content(form, tmp_path):
    path = tmp_path / "é & b.txt"
    path.write_bytes(encoded(Image.fromarray(GREY), form, quality=95))
    assert np.abs(grey(path) - GREY).mean() < 1
    assert_shows(ink_of(str(path)))


@pytest.mark.parametrize("mode", ["P", "RGB", "RGBA", "LA", "CMYK", "F", "I"])
def test_every_mode_gives_the_same_picture(mode):
    data = encoded(Image.fromarray(GREY).convert(mode), "TIFF")
    assert np.array_equal(grey(data), GREY)


@pytest.mark.parametrize("form", ["PNG", "TIFF"])
def test_sixteen_bits_are_scaled_not_clipped(form):
    assert np.array_equal(grey(encoded(Image.fromarray(GREY * np.uint16(257)), form)), GREY)


def test_one_bit():
    assert_shows(ink_of(encoded(Image.fromarray(GREY > 127), "PNG")))


@pytest.mark.parametrize(
    "array", [GREY, GREY / 255, GREY.astype(int), GREY * np.uint16(257), np.dstack([GREY] * 3)]
)
def test_arrays(array):
    assert np.array_equal(grey(array), GREY)


@pytest.mark.parametrize(
    ("depth", "kind", "row", "key"),
    [
        (1, 0, b"\x80", b"\0\1"),
        (4, 0, b"\x5a", b"\0\5"),
        (16, 0, b"\x12\x34\x12\x35", b"\x12\x34"),
        (16, 2, b"\x12\x34" * 3 + b"\x34\x12" * 3, b"\x12\x34" * 3),
    ],
)
def test_a_transparent_colour_at_any_depth(depth, kind, row, key):
    picture = decode(png(2, 1, depth, kind, b"\0" + row, [(b"tRNS", key)]))
    assert np.asarray(picture.image.getchannel("A")).tolist() == [[0, 255]]


@pytest.mark.parametrize("form", ["JPEG", "PNG", "WEBP", "TIFF"])
@pytest.mark.parametrize(
    ("orientation", "stored"),
    [(2, np.fliplr(GREY)), (3, np.rot90(GREY, 2)), (5, GREY.T), (6, np.rot90(GREY))],
)
def test_exif_rotation(form, orientation, stored, tmp_path):
    exif = Image.Exif()
    exif[0x0112] = orientation
    path = tmp_path / "turned"
    path.write_bytes(encoded(Image.fromarray(stored), form, exif=exif.tobytes(), quality=95))
    assert np.abs(grey(path) - GREY).mean() < 1


@pytest.mark.parametrize("form", ["GIF", "TIFF", "PNG", "WEBP"])
def test_the_first_frame_is_taken(form):
    frames = {"save_all": True, "append_images": [Image.fromarray(~GREY)], "lossless": True}
    assert np.array_equal(grey(encoded(Image.fromarray(GREY), form, **frames)), GREY)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (b"", "empty"),
        (b"BMW parts list, page one of three", "not an image"),
        (b"\0\0\0\x0cJXL \r\n\x87\n", "JPEG XL format is not supported"),
        (b"%PDF-1.7", "PDF file is cut short"),
        (b'<?xml version="1.0"?>\n<svg/>', "SVG format"),
        (png(13_000, 13_000, 8, 0), "150 megapixels"),
        (png(60_000, 60_000, 8, 0), "150 megapixels"),
        (np.zeros((0, 5)), "no pixels"),
        (np.zeros(5), "rows by columns"),
        (None, "must be a path"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_its_cause(source, cause):
    with warnings.catch_warnings(), pytest.raises(TraceError, match=cause):
        warnings.simplefilter("error")
        decode(source)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(TraceError, match="does not exist"):
        decode(tmp_path / "absent.png")
    with pytest.raises(TraceError, match="folder"):
        decode(tmp_path)


@pytest.mark.parametrize("form", FORMATS)
def test_a_file_cut_short(form):
    data = encoded(Image.fromarray(GREY), form)
    with pytest.raises(TraceError, match="cut short"):
        decode(data[: len(data) // 2])


def test_a_damaged_tiff_prints_nothing(capfd):
    data = bytearray(encoded(Image.fromarray(GREY), "TIFF", compression="tiff_lzw"))
    data[20:400] = b"\xff" * 380
    with pytest.raises(TraceError, match="damaged"):
        decode(bytes(data))
    assert capfd.readouterr().err == ""


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(st.sampled_from(FORMATS), st.floats(0, 0.999), st.integers(0, 255))
def test_one_wrong_byte_gives_a_picture_or_a_sentence(form, place, byte):
    data = bytearray(encoded(Image.fromarray(GREY[60:100, 20:60]), form))
    data[int(place * len(data))] = byte
    try:
        assert decode(bytes(data)).image.mode in ("L", "LA", "RGB", "RGBA")
    except TraceError as error:
        assert "\n" not in str(error)
