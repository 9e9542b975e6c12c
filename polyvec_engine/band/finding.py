"""From a picture to its ink (paper §3.1)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import ndimage

from ..errors import TraceError
from ..geometry.arrays import Floats, Mask
from ..geometry.morphology import Window, bounds, clear_rim, dilate, soften
from ..image.decode import Picture
from ..options import Options
from ..page.measure import Pen, typical_width
from ..page.model import ImageModel
from ..page.reading import read_page
from ..page.touch_ups import Edits
from .blobs import find_solids
from .choice import choose_pens
from .detail import MAX_BAND, TOO_DETAILED, check_pen, check_sample
from .ink import Ink
from .notes import picture_notes
from .specks import drop_dust, fill_holes, remove_smudges
from .threshold import EDGE_SHARE, faint_floor, find_band
from .working import Grid, choose_grid

NO_LINES = (
    "no lines found; if they are faint, set the ink threshold to 0.1, or else crop the image to "
    "the drawing"
)
LEAST_KEPT = 0.3  # scale down to which digital art keeps its own pixels too, for their sharp edges
LARGE = 16_000_000  # px; from here memory matters more than speed
DUSTY_PEN = 8  # image px; dust is no larger beside a broader pen
CLEAN_DUSTY_PEN = 2.5  # the same in digital art, whose only dust is a stray pixel or two
ALIKE = 1.3  # the ratio by which the frames of one shot may differ in darkness and in line width
# The ratios of the pen to the band's lines, from which they correct it, and from which they take
# its place. Faint lines alone make up to 1.4.
WALLED = (1.6, 2.0)
EDGE_REACH = 3  # working px beyond the band that still hold a line's soft edge


def find_ink(
    picture: Picture, options: Options, edits: Picture | None = None, usual: Pen | None = None
) -> Ink:
    """The darkness and the narrow band of the drawing in `picture`, at the working scale.

    The `usual` reading of a shot stands in for this picture's own, if the two are much alike.
    """
    touches = Edits.read(edits.image, picture.image.size) if edits else None
    if not (touches or options.remove_ruling or options.threshold):  # each can leave lines out
        check_sample(picture.image)
    model = read_page(picture.image, options, touches, lambda pen: _steadied(pen, usual))
    if model is None:
        raise TraceError(NO_LINES)
    if not options.threshold:
        check_pen(model.pen)
    notes = picture_notes(picture.image, model, options)
    del touches  # as large as the image
    ink = replace(_with_solids(model, options), size=complex(*picture.image.size), notes=notes)
    del model
    return choose_pens(ink, picture, options) if options.drop_color or options.only_color else ink


def _with_solids(model: ImageModel, options: Options) -> Ink:
    """The pen of a plan may have been measured on its walls. Then the lines that are left tell.

    The band is then found again, since the pen decides its scale and which faint lines it holds.
    """
    ink, pen = find_solids(_working_ink(model, options), options), model.pen
    width = typical_width(ink.darkness, ink.band) / ink.scale
    if not 0 < WALLED[0] * width < pen.width:
        return ink
    width *= float(np.interp(pen.width / width, WALLED, (WALLED[0], 1)))
    finer = replace(model, pen=replace(pen, width=width, thin=min(pen.thin, width)))
    return replace(find_solids(_working_ink(finer, options), options), reading=pen)


def _steadied(pen: Pen, usual: Pen | None) -> Pen:
    if usual is None or usual.exact != pen.exact or bool(usual.noise) != bool(pen.noise):
        return pen
    ratios = np.array([usual.level / pen.level, usual.width / pen.width])
    return usual if np.abs(np.log(ratios)).max() < np.log(ALIKE) else pen


def _working_ink(model: ImageModel, options: Options) -> Ink:
    pen = model.pen
    grid = choose_grid(pen, _inked_box(model.darkness, pen, options.threshold))
    darkness = _resampled(model.darkness, grid, model.blur)
    if pen.noise and not options.threshold:
        remove_smudges(darkness, pen.width * grid.scale)
    band = _clean_band(darkness, pen, grid.scale, options)
    darkness *= dilate(band, EDGE_REACH)
    clear_rim(darkness)
    ink = Ink(
        darkness,
        band,
        solid=np.zeros_like(band),
        width=pen.width * grid.scale,
        scale=grid.scale,
        origin=grid.origin + model.corner,
        light=model.light,
        blur=model.blur * grid.scale,
        noise=model.noise,
        hard=model.hard,
        reading=pen,
        threshold=options.threshold or EDGE_SHARE * model.palest,
    )
    if grid.scale == 1 or (grid.scale < 1 and not (pen.exact and grid.scale > LEAST_KEPT)):
        return ink
    return replace(ink, original=_original(ink, model.darkness, model.corner))


def _original(ink: Ink, values: Floats, corner: complex) -> Ink:
    """`values` beside the band, with two pixels of paper around them. It has no masks."""
    values, corner = np.pad(values, 2), corner - (2 + 2j)
    rows, columns = (
        ((np.arange(count) + 0.5 + shift) * ink.scale).astype(np.intp).clip(0, limit - 1)
        for count, shift, limit in zip(
            values.shape,
            ((corner - ink.origin).imag, (corner - ink.origin).real),
            ink.band.shape,
            strict=True,
        )
    )
    darkness = values.clip(0, np.inf) * dilate(ink.band, EDGE_REACH)[rows].take(columns, axis=1)
    nothing = np.zeros(darkness.shape, bool)
    width = ink.width / ink.scale
    return Ink(darkness, nothing, nothing, width, 1.0, corner, noise=ink.noise, hard=ink.hard)


def _inked_box(values: Floats, pen: Pen, threshold: float) -> Window:
    floor = max(threshold / pen.level or faint_floor(pen), pen.grain.floor / pen.level)
    box = bounds(values > min(floor, 0.5), margin=2 + round(pen.width / 2))
    if box is None:
        raise TraceError(NO_LINES)
    return box


def _clean_band(darkness: Floats, pen: Pen, scale: float, options: Options) -> Mask:
    if options.threshold > 0:
        band = darkness > options.threshold / pen.level
    else:
        band = find_band(darkness, pen, scale)
    clear_rim(band)
    thin = min(pen.thin, CLEAN_DUSTY_PEN if pen.exact else DUSTY_PEN)
    band = drop_dust(band, darkness, thin * scale, pen.noise)
    _check_amount(band)
    return fill_holes(band, options.hole_size)


def _resampled(values: Floats, grid: Grid, blur: float) -> Floats:
    darkness = grid.resample(values)
    done = 0.1 * (1 - grid.scale**2) if grid.scale < 1 else 0.0  # the resampling's own variance
    variance = (blur * grid.scale) ** 2 - done
    if 0.3 < variance < 0.7 and darkness.size < LARGE:
        darkness = soften(darkness)  # near enough and much quicker, but not in place
    elif variance > 0.1:
        ndimage.gaussian_filter(darkness, variance**0.5, truncate=3, output=darkness)
    return darkness.clip(0, np.inf, out=darkness)


def _check_amount(band: Mask) -> None:
    count = np.count_nonzero(band)
    if not count:
        raise TraceError(NO_LINES)
    if count > MAX_BAND:
        raise TraceError(TOO_DETAILED)
