"""The formats that the command writes, and what to do for the others."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from ..drawing import Drawing
from ..lengths import CSS_PIXEL

GZIP = 16 + zlib.MAX_WBITS
FORMATS = ("svg", "dxf")
SUFFIXES = {".svg": "svg", ".svgz": "svg", ".dxf": "dxf"}
PICTURES = "png jpg jpeg tif tiff bmp gif webp heic heif avif tga pnm ppm pgm pbm"
OTHER_FORMATS = {
    "pdf eps ps emf wmf png": "write SVG, then run: inkscape out.svg -o out.{}",
    PICTURES: "write SVG, and export a picture of it from Inkscape",
    "hpgl hpg plt hp2": "run: vpype polyvec IMAGE write --device MODEL -p a4 out.hpgl",
    "gcode gco gc g nc ngc cnc tap": (
        "install vpype-gcode and run: vpype polyvec IMAGE gwrite --profile gcode out.{}"
    ),
    "dst pes jef exp vp3 xxx pec": (
        "install vpype-embroidery and run: vpype polyvec IMAGE ewrite out.{}"
    ),
    "dwg dwf step stp iges igs stl": "write DXF, and open that in a CAD program",
    "ai cdr odg xcf psd fig": "write SVG, and open that in your drawing program",
}


def format_for(output: Path | None, chosen: str | None) -> str:
    return chosen or SUFFIXES.get(output.suffix.lower() if output else "", FORMATS[0])


def suffix_objection(output: Path, form: str) -> str | None:
    """Why a file of the format `form` must not have this name."""
    if SUFFIXES.get(output.suffix.lower(), form) != form:
        return f"--format asks for {form.upper()}, so choose a name ending in .{form}"
    return None


def suffix_note(output: Path, form: str) -> str | None:
    """What to say of a file whose name promises another format."""
    suffix = output.suffix.lower()
    if not suffix or suffix in SUFFIXES:
        return None
    note, advice = f"{output} is {form.upper()}, whatever its name says", advice_for(output)
    return f"{note}; to get {suffix}, {advice}" if advice else note


def advice_for(output: Path) -> str | None:
    """How to get the format that the name promises, if it is a known one and not ours."""
    suffix = output.suffix.lower()[1:]
    known = (advice for names, advice in OTHER_FORMATS.items() if suffix in names.split())
    return next((advice.format(suffix) for advice in known), None)


def encoded(drawing: Drawing, form: str) -> str:
    if form == "svg":
        return drawing.to_svg()
    return replace(drawing, pixel_size=drawing.pixel_size or CSS_PIXEL).to_dxf()


def as_bytes(texts: Iterable[str], target: Path) -> Iterator[bytes]:
    pieces = (text.encode("utf-8") for text in texts)
    if target.suffix.lower() != ".svgz":
        yield from pieces
        return
    packer = zlib.compressobj(zlib.Z_BEST_COMPRESSION, wbits=GZIP)
    yield from map(packer.compress, pieces)
    yield packer.flush()
