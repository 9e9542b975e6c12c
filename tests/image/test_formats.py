"""What phones, scanners and photo editors save."""

import struct
import sys

import numpy as np
import pytest
from PIL import Image, PngImagePlugin

from polyvec_engine import TraceError
from polyvec_engine.image import stored
from polyvec_engine.image.decode import ImageFile, decode
from tests.extension.documents import picture
from tests.programs import run

from .files import HEIC, lzw_tiff, pdf, retagged, saved, tiff, turned_in_xmp

IMAGE = picture()
GREY = np.asarray(IMAGE)
DEEP, RGB = GREY * np.uint16(257), np.dstack([GREY] * 3)
DEEP_RGB, FLOAT_RGB = RGB * np.uint16(257), RGB / np.float32(255)
PLANES = DEEP_RGB.transpose(2, 0, 1)
SCAN = "28.8 0 0 19.2 0 0 cm /I Do"  # at 300 dpi


def with_notes():
    notes = PngImagePlugin.PngInfo()
    notes.add_text("Comment", "x" * 2_000_000, zip=True)
    return saved(IMAGE, "PNG", pnginfo=notes, icc_profile=bytes(2_000_000))


def exif(**tags):
    numbers = {"make": 0x010F, "x": 0x011A, "y": 0x011B, "unit": 0x0128, "orientation": 0x0112}
    made = Image.Exif()
    made.update({numbers[name]: value for name, value in tags.items()})
    return made


FILES = {
    "HEIC": HEIC.read_bytes,
    "AVIF": lambda: saved(IMAGE, "AVIF", quality=90, speed=10),
    "TGA": lambda: saved(IMAGE.convert("RGB"), "TGA"),
    "TGA, packed, with a palette": lambda: saved(IMAGE.convert("P"), "TGA", rle=True),
    "TGA with padding": lambda: saved(Image.fromarray(np.dstack([RGB, 0 * GREY])), "TGA"),
    "PGM": lambda: saved(IMAGE, "PPM"),
    "PPM of 16 bits": lambda: b"P6\n# scan\n120 80\n65535\n" + DEEP_RGB.astype(">u2").tobytes(),
    "PNG with long notes": with_notes,
    "JPEG turned only in XMP": lambda: turned_in_xmp(IMAGE),
    "JPEG with a preview": lambda: saved(
        IMAGE, "MPO", save_all=True, append_images=[IMAGE], quality=95
    ),
    "TIFF, white is zero": lambda: tiff(~DEEP, photometric="miniswhite"),
    "TIFF in planes": lambda: tiff(PLANES, photometric="rgb", planarconfig="separate"),
    "TIFF in tiles": lambda: tiff(DEEP_RGB, tile=(32, 48), compression="zlib", byteorder=">"),
    "TIFF of floats": lambda: tiff(FLOAT_RGB, photometric="rgb", compression="zlib"),
    "TIFF of deep CMYK": lambda: tiff(np.dstack([0 * DEEP_RGB, ~DEEP]), photometric="separated"),
    "TIFF, deep and LZW": lambda: lzw_tiff(DEEP_RGB, 2),
    "TIFF, floats and LZW": lambda: lzw_tiff(FLOAT_RGB, 3),
    "TIFF, deep and turned": lambda: tiff(np.rot90(DEEP), extratags=[(274, "H", 1, 6)]),
    "PDF": lambda: pdf(SCAN, (28.8, 19.2), IMAGE),
    "PDF with a form": lambda: pdf("14.4 0 0 9.6 0 0 cm /F Do", (28.8, 19.2), IMAGE),
    "PDF, turned": lambda: pdf(
        "19.2 0 0 28.8 0 0 cm /I Do", (19.2, 28.8), IMAGE.rotate(90, expand=True), "/Rotate 90"
    ),
}


@pytest.mark.parametrize("kind", FILES)
def test_every_kind_gives_the_same_picture(kind, capfd):
    found = decode(FILES[kind]())
    assert found.image.mode in ("L", "RGB")
    lossy = kind.startswith(("HEIC", "AVIF", "JPEG"))
    assert abs(np.asarray(found.image.convert("L"), int) - GREY).mean() <= lossy
    assert (found.notes, capfd.readouterr().err) == ((), "")
    if kind.startswith("PDF"):
        assert found.pixel_size == pytest.approx(25.4 / 300)


def test_deep_grey_keeps_its_alpha():
    data = tiff(np.dstack([0 * DEEP, ~DEEP]), photometric="minisblack", extrasamples=["unassalpha"])
    assert np.array_equal(decode(data).image.getchannel("A"), ~GREY)


def test_a_scan_inside_margins_keeps_its_very_pixels():
    found = decode(pdf("28.81 0 0 19.2 2.45 4.87 cm /I Do", (40, 30), IMAGE))
    assert np.array_equal(np.asarray(found.image)[25:105, 10:130], GREY)


TEXT = "BT /T 9 Tf 5 60 Td (Plan) Tj ET "


@pytest.mark.parametrize(
    "beside",
    [
        TEXT,
        "0 70 m 99 70 l S ",
        "q 60 0 0 60 36 0 cm /L Do Q ",
        "q 1 0 0 1 70 0 cm /L Do Q " + TEXT,
    ],
    ids=["text", "a line", "a large coarse logo", "a small fine logo"],
)
def test_a_scan_beside_other_things_keeps_its_very_pixels(beside):
    content = beside + "14.4 0 0 9.6 0 0 cm /I Do"  # at 600 dpi
    found = decode(pdf(content, (96, 72), IMAGE, logo=Image.new("L", (40, 40), 99)))
    assert (found.image.size, found.notes) == ((800, 600), ())
    assert np.array_equal(np.asarray(found.image)[-80:, :120], GREY)


@pytest.mark.parametrize(
    ("content", "dpi"),
    [
        (TEXT + "2 0 0 2 0 0 cm /L Do", 300),
        (TEXT + "60 0 0 60 0 0 cm /L Do", 336),
        ("q 240 0 0 240 0 0 cm /L Do Q " + TEXT, 300),
        ("q 86.4 0 0 57.6 0 0 cm /I Do Q " + TEXT, 100),
        ("q 108 0 0 72 0 0 cm /I Do Q 3 Tr " + TEXT, 80),
    ],
    ids=["a fine logo", "a coarse logo", "a backdrop", "a stamped scan", "recognized text"],
)
def test_only_a_scan_brings_text_under_300_dpi(content, dpi):
    found = decode(pdf(content, (96, 72), IMAGE, logo=Image.new("L", (40, 40), 99)))
    assert found.pixel_size == pytest.approx(25.4 / dpi)


def test_a_page_too_large_for_its_finest_scan_says_so(monkeypatch):
    monkeypatch.setattr(stored, "MAX_MEGAPIXELS", 0.2)
    found = decode(pdf("14.4 0 0 9.6 0 0 cm /I Do", (96, 72), IMAGE))
    assert found.image.size == (400, 300)
    assert "600 dpi of its finest image, so it is read at 300" in found.notes[0]


@pytest.mark.parametrize("unit", ["2.5", "8 0 R"])
def test_the_unit_of_a_pdf_page_counts(unit):
    scan = decode(pdf(SCAN, (28.8, 19.2), IMAGE, f"/UserUnit {unit}"))
    drawn = decode(pdf("0 12 m 48 12 l S", (48, 24), page=f"/UserUnit {unit}"))
    assert np.array_equal(scan.image, GREY) and scan.pixel_size == pytest.approx(25.4 / 120)
    assert drawn.image.size == (500, 250) and drawn.pixel_size == pytest.approx(25.4 / 300)


def test_a_drawn_pdf_page_is_rendered_at_300_dpi():
    found = decode(pdf("2.4 w 0 12 m 48 12 l S", (48, 24)))
    assert found.image.size == (200, 100)
    assert (np.asarray(found.image)[:, 100] < 128).sum() == 10


@pytest.mark.parametrize(
    ("form", "settings", "dpi"),
    [
        *((form, {"dpi": (300, 300)}, 300) for form in ("PNG", "JPEG", "TIFF", "BMP")),
        *((form, {}, None) for form in ("PNG", "JPEG", "TIFF", "GIF")),
        ("JPEG", {"exif": exif(x=100, y=100, unit=3)}, 254),
        ("JPEG", {"exif": exif(orientation=1)}, None),
        ("JPEG", {"exif": exif(make="a phone", x=72, y=72, unit=2)}, None),
        ("TIFF", {"dpi": (1, 1)}, None),
    ],
)
def test_the_resolution_is_what_the_file_states(form, settings, dpi):
    assert decode(saved(IMAGE, form, **settings)).pixel_size == (dpi and pytest.approx(25.4 / dpi))


@pytest.mark.parametrize("form", ["TIFF", "PNG", "JPEG"])
@pytest.mark.parametrize(("orientation", "size"), [(1, (120, 160)), (6, (160, 120))])
def test_oblong_pixels_are_made_square(form, orientation, size):
    found = decode(saved(IMAGE, form, dpi=(200, 100), exif=exif(orientation=orientation)))
    assert (found.image.size, found.pixel_size) == (size, pytest.approx(25.4 / 200))


@pytest.mark.parametrize("form", ["TIFF", "PDF", "GIF", "PNG", "WEBP"])
def test_pages_are_counted_and_read_in_any_order(form):
    pages = [IMAGE.point(lambda level, n=n: max(level, 60 * n)) for n in range(3)]
    data = saved(pages[0], form, save_all=True, append_images=pages[1:], lossless=True, quality=100)
    file = ImageFile(data)
    read = [file.picture(index).image for index in (2, 0, 1)]
    darkest = [each.convert("L").getextrema()[0] for each in read]
    assert darkest == pytest.approx([120, 0, 60], abs=3)
    (note,) = decode(data).notes
    assert " 3 " in note and "--pages" in note


@pytest.mark.parametrize("kind", ["HEIC", "AVIF", "TGA", "PGM", "PDF", "TIFF in planes"])
def test_the_size_limit_holds_before_any_pixel_is_made(kind, monkeypatch):
    data = FILES[kind]()
    monkeypatch.setattr(stored, "MAX_MEGAPIXELS", 0.005)
    for maker in ("new", "frombytes", "frombuffer"):
        monkeypatch.setattr(Image, maker, None)
    with pytest.raises(TraceError, match=r"over the limit .* \(120 by 80 pixels\)"):
        decode(data)


def test_a_huge_pdf_page_is_refused():
    with pytest.raises(TraceError, match="over the limit"):
        decode(pdf("0 0 m 9 9 l S", (14400, 14400)))


JPEG, BMP = saved(IMAGE, "JPEG"), saved(IMAGE, "BMP")


@pytest.mark.parametrize(
    ("data", "name"),
    [
        (JPEG.replace(b"\xff\xc0\0\x0b\x08", b"\xff\xc1\0\x0b\x0c"), "12-bit JPEG"),
        (JPEG.replace(b"\xff\xc0\0", b"\xff\xc5\0"), "hierarchical JPEG"),
        (BMP[:30] + struct.pack("<I", 5) + BMP[34:], "kind of BMP"),
        (retagged(tiff(GREY), Compression=34712), "compression JPEG2000"),
        (tiff(GREY, extratags=[(50706, "B", 4, (1, 4, 0, 0))]), "raw format"),
        (b"P7\nWIDTH 1\n", "PAM format"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_rare_kind_is_refused_by_name(data, name):
    with pytest.raises(TraceError, match=f"{name}.* is not supported"):
        decode(data)


@pytest.mark.parametrize("kind", ["HEIC", "AVIF", "TGA", "PPM of 16 bits", "TIFF in tiles", "PDF"])
def test_a_file_cut_short_says_so(kind, capfd):
    data = FILES[kind]()
    with pytest.raises(TraceError, match="cut short"):
        decode(data[: len(data) // 2])
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize(
    ("kind", "package"),
    [("HEIC", "pi-heif or pillow-heif"), ("PDF", "pypdfium2"), ("TIFF in tiles", "tifffile")],
)
def test_a_missing_library_is_named(monkeypatch, kind, package):
    data = FILES[kind]()
    for module in ("pi_heif", "pillow_heif", "pypdfium2", "tifffile"):
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(TraceError, match=f"needs the library {package}; install it"):
        decode(data)


def test_pillow_heif_stands_in_for_pi_heif(monkeypatch):
    expected = decode(HEIC).image
    twin = sys.modules.get("pi_heif") or sys.modules["pillow_heif"]  # they have one interface
    monkeypatch.setitem(sys.modules, "pillow_heif", twin)
    monkeypatch.setitem(sys.modules, "pi_heif", None)
    assert decode(HEIC).image == expected


def test_no_library_of_a_format_is_loaded_for_another(tmp_path):
    IMAGE.save(tmp_path / "a.png")
    code = "import sys, polyvec_engine; polyvec_engine.trace('a.png').to_svg(); print(*sys.modules)"
    loaded = set(run([sys.executable, "-c", code], tmp_path).stdout.split())
    assert "PIL" in loaded
    assert loaded.isdisjoint({"pi_heif", "pypdfium2", "tifffile", "ezdxf", "vpype"})
