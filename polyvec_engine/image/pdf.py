"""PDF. A page is rendered as a viewer shows it, since a scanner may split it into many images."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

from PIL import Image, ImageChops

from ..errors import TraceError
from ..lengths import INCH
from .stored import Density, Stored, check_size, library, unsupported

POINTS = 72  # to an inch
VECTOR_DPI = 300  # for a page that is no scan
SCAN_SHARE = 0.5  # of the page, under images, for it to be a scan whatever else is drawn on it
MAIN_SHARE = 0.25  # of the largest image's area; a logo or a stamp does not set the resolution
LEAST_PIXELS = 1024  # a smaller image is a tint or a rule
DEEPEST_FORM = 15
SNAP = 0.002  # a page's size is often rounded to whole points, which stretches its scan this much
INSET = 0.01  # px; PDFium rounds an image's edges outwards
FINE = 2**24  # steps across the page, in which PDFium tells a position


class _Scan(NamedTuple):
    area: float  # in square points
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
        page = self.document[index]
        try:
            scan = self._scan(page)
            dpi = scan.dpi if scan else VECTOR_DPI
            image = self._render(page, dpi / POINTS, scan)
        finally:
            page.close()
        red, green, blue = image.split()
        grey = not any(ImageChops.difference(green, other).getbbox() for other in (red, blue))
        return Stored(green if grey else image, Density.stated((dpi, dpi), INCH))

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

    def _scan(self, page: Any) -> _Scan | None:
        """The finest of the page's large images."""
        raw, images, drawn = self.pdfium.raw, [], False
        for part, matrix in self._parts(page, None, self.pdfium.PdfMatrix(), 0):
            drawn |= part.type == raw.FPDF_PAGEOBJ_PATH
            if part.type != raw.FPDF_PAGEOBJ_IMAGE:
                continue
            columns, rows = part.get_px_size()
            across, down = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
            if columns * rows >= LEAST_PIXELS and across * down > 0:
                check_size(columns, rows)
                dpi = POINTS * max(columns / across, rows / down)
                images.append(_Scan(across * down, dpi, (columns, rows), matrix))
        covered = sum(image.area for image in images) / math.prod(page.get_size())
        if not images or (drawn and covered < SCAN_SHARE):
            return None
        least = MAIN_SHARE * max(image.area for image in images)
        return max((image for image in images if image.area >= least), key=lambda each: each.dpi)

    def _parts(self, page: Any, form: Any, outer: Any, depth: int) -> Iterator[tuple[Any, Any]]:
        """Each object, with the matrix that leads from it to the page."""
        for part in page.get_objects(max_depth=1, form=form):
            if part.type == self.pdfium.raw.FPDF_PAGEOBJ_IMAGE:
                yield part, part.get_matrix().multiply(outer)
            elif part.type != self.pdfium.raw.FPDF_PAGEOBJ_FORM:
                yield part, None
            elif depth < DEEPEST_FORM:
                yield from self._parts(page, part, part.get_matrix().multiply(outer), depth + 1)
