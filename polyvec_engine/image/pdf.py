"""PDF. A page is rendered as a viewer shows it, since a scanner may split it into many images."""

from __future__ import annotations

import io
import math
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

from PIL import Image, ImageChops

from ..errors import TraceError
from ..lengths import INCH
from .stored import Density, Stored, check_size, fits, library, unsupported

POINTS = 72  # to an inch
VECTOR_DPI = 300  # the least for drawn lines and text
SCAN_SHARE, SCAN_DPI = 0.5, 100  # images so large and fine are the page, whatever is stamped on it
LOGO_SHARE = 0.01  # of the page, and at most a square inch; a smaller image is a logo
LEAST_PIXELS = 1024  # a smaller image is a tint or a rule
DEEPEST_FORM = 15
SNAP = 0.002  # a page's size is often rounded to whole points, which stretches its scan this much
INSET = 0.01  # px; PDFium rounds an image's edges outwards
FINE = 2**24  # steps across the page, in which PDFium tells a position


class _Scan(NamedTuple):
    area: float  # in square inches
    dpi: float
    size: tuple[int, int]
    matrix: Any


class PdfReader:
    def __init__(self, file: IO[bytes], form: str) -> None:
        self.pdfium = library("pypdfium2", "pypdfium2", form)
        try:
            self.document = self.pdfium.PdfDocument(file.read())
        except self.pdfium.PdfiumError as error:
            if "password" in str(error).lower():
                raise TraceError("the PDF needs a password; save a copy without one") from error
            if "security" in str(error).lower():
                raise unsupported("this PDF's encryption") from error
            raise
        self.count = len(self.document)

    def read(self, index: int) -> Stored:
        page, inch = self.document[index], POINTS / self._user_unit(index)
        try:
            dpi, scan, notes = self._resolution(page, inch)
            image = self._render(page, dpi / inch, scan)
        finally:
            page.close()
        red, green, blue = image.split()
        grey = not any(ImageChops.difference(green, other).getbbox() for other in (red, blue))
        return Stored(green if grey else image, Density.stated((dpi, dpi), INCH), notes=notes)

    def _user_unit(self, index: int) -> float:
        """The page's unit, in points. PDFium ignores it, but spells it out in a copy."""
        copy, file = self.pdfium.PdfDocument.new(), io.BytesIO()
        try:
            copy.import_pages(self.document, [index])
            copy.save(file)
        except self.pdfium.PdfiumError:  # a page that cannot be copied may still be shown
            return 1
        finally:
            copy.close()
        found = re.search(rb"/UserUnit\s+(\d*\.?\d+)( 0 R)?", file.getvalue())
        if found and found[2]:
            found = re.search(rb"\s%s 0 obj\s+(\d*\.?\d+)" % found[1], file.getvalue())
        return (found and float(found[1])) or 1

    def _render(self, page: Any, zoom: float, scan: _Scan | None) -> Image.Image:
        """The scan's pixels fall exactly on the picture's, or else PDFium would blur them."""
        raw, size = self.pdfium.raw, page.get_size()
        spans = self._spans(page, scan.matrix) if scan else [(0, side) for side in size]
        scales, shifts, sides = [], [], []
        for (start, stop), side in zip(spans, size, strict=True):
            wanted = (stop - start) * zoom
            own = (count for count in (scan.size if scan else ()) if abs(count / wanted - 1) < SNAP)
            count = min(own, key=lambda each: abs(each - wanted), default=max(1, round(wanted)))
            scales.append((count - 2 * INSET) / (stop - start))
            shifts.append(round(start * scales[-1]) + INSET - start * scales[-1])
            sides.append(max(1, round(side * count / (stop - start))))
        check_size(*sides)
        bitmap = self.pdfium.PdfBitmap.new_native(*sides, raw.FPDFBitmap_BGRx)
        raw.FPDFBitmap_FillRect(bitmap, 0, 0, *sides, 0xFFFFFFFF)
        matrix, clip = (
            raw.FS_MATRIX(scales[0], 0, 0, scales[1], *shifts),
            raw.FS_RECTF(0, 0, *sides),
        )
        raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, clip, raw.FPDF_ANNOT)
        return bitmap.to_pil().convert("RGB")

    def _spans(self, page: Any, matrix: Any) -> list[tuple[float, float]]:
        """Where an image starts and stops on the page as it is shown, across and down."""
        view = self.pdfium.PdfPosConv(page, (0, 0, FINE, FINE, 0))
        corners = [view.to_bitmap(*matrix.on_point(x, y)) for x in (0, 1) for y in (0, 1)]
        axes = zip(zip(*corners, strict=True), page.get_size(), strict=True)
        return [(min(at) * side / FINE, max(at) * side / FINE) for at, side in axes]

    def _resolution(self, page: Any, inch: float) -> tuple[float, _Scan | None, tuple[str, ...]]:
        """The dpi at which the finest scan loses nothing, that scan, and sentences for the user."""
        images, drawn = self._contents(page, inch)
        area = math.prod(page.get_size()) / inch**2
        covered: dict[int, float] = defaultdict(float)  # a scanner may cut a scan into strips
        for image in images:
            covered[round(image.dpi)] += image.area
        scans = [each for each in images if covered[round(each.dpi)] >= min(1, LOGO_SHARE * area)]
        scans = scans or ([] if drawn else images)
        shown = [each for each in scans if fits(area * each.dpi**2)]
        scan = max(shown, key=lambda each: (round(each.dpi), each.area), default=None)
        dpi = scan.dpi if scan else VECTOR_DPI
        if drawn and sum(x.area for x in shown if x.dpi >= SCAN_DPI) < SCAN_SHARE * area:
            finer = dpi * math.ceil(
                VECTOR_DPI / dpi - SNAP
            )  # which splits the scan's pixels evenly
            dpi = finer if fits(area * finer**2) else max(dpi, VECTOR_DPI)
        if len(shown) == len(scans):
            return dpi, scan, ()
        finest = max(each.dpi for each in scans)
        loss = f"the page is too large to read at the {finest:.0f} dpi of its finest image"
        return dpi, scan, (f"{loss}, so it is read at {dpi:.0f}; crop the page to lose nothing",)

    def _contents(self, page: Any, inch: float) -> tuple[list[_Scan], bool]:
        """The page's images, and whether lines or text show on it too."""
        raw, images, drawn = self.pdfium.raw, [], False
        for part, matrix in self._parts(page, None, self.pdfium.PdfMatrix(), 0):
            if part.type == raw.FPDF_PAGEOBJ_TEXT:  # text recognition leaves invisible text
                mode = raw.FPDFTextObj_GetTextRenderMode(part)
                drawn |= mode != raw.FPDF_TEXTRENDERMODE_INVISIBLE
            elif part.type != raw.FPDF_PAGEOBJ_IMAGE:
                drawn = True
            else:
                columns, rows = part.get_px_size()
                across, down = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
                if columns * rows >= LEAST_PIXELS and across * down > 0:
                    check_size(columns, rows)
                    dpi = inch * max(columns / across, rows / down)
                    images.append(_Scan(across * down / inch**2, dpi, (columns, rows), matrix))
        return images, drawn

    def _parts(self, page: Any, form: Any, outer: Any, depth: int) -> Iterator[tuple[Any, Any]]:
        """Each object, with the matrix that leads from it to the page."""
        for part in page.get_objects(max_depth=1, form=form):
            if part.type == self.pdfium.raw.FPDF_PAGEOBJ_IMAGE:
                yield part, part.get_matrix().multiply(outer)
            elif part.type != self.pdfium.raw.FPDF_PAGEOBJ_FORM:
                yield part, None
            elif depth < DEEPEST_FORM:
                yield from self._parts(page, part, part.get_matrix().multiply(outer), depth + 1)
