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
from ..page.alpha import flatten
from ..page.contrast import Contrast, fewest_channels, find_contrast
from ..page.grain import ABOVE_NOISE, Grain
from ..page.measure import RESOLVED, Pen, measure_pen
from ..page.tone.colouring import remove_colouring
from ..page.tone.pencil import lift_shading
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
STAIR_BLUR = 0.6  # image px; evens out the steps of an image with no grey
SOFT_SHARE = 0.02  # of the edges of hard lines seem soft, where one pen runs beside another
TEXTURE = 0.15  # of the pen's darkness, that is left of a tone's texture beside the lines
FINEST_ON_TONE = 0.8  # widths
LEAST_KEPT = 0.3  # scale down to which digital art keeps its own pixels too, for their sharp edges
LARGE = 16_000_000  # px; from here memory matters more than speed
DUSTY_PEN = 8  # image px; dust is no larger beside a broader pen
CLEAN_DUSTY_PEN = 2.5  # the same in digital art, whose only dust is a stray pixel or two
ALIKE = 1.3  # the ratio by which the frames of one shot may differ in darkness and in line width
EDGE_REACH = 3  # working px beyond the band that still hold a line's soft edge


def find_ink(
    picture: Picture, options: Options, edits: Picture | None = None, usual: Pen | None = None
) -> Ink:
    """The darkness and the narrow band of the drawing in `picture`, at the working scale.

    The `usual` reading of a shot stands in for this picture's own, if the two are much alike.
    """
    touches = Edits.read(edits.image, picture.image.size) if edits else None
    opaque, colored = flatten(picture.image)
    opaque = fewest_channels(opaque)
    if not (touches or options.remove_ruling or options.threshold):  # each can leave lines out
        check_sample(opaque)
    contrast = find_contrast(opaque, touches, keep_tone=options.threshold > 0)
    if contrast is None:
        raise TraceError(NO_LINES)
    if not colored:
        contrast = replace(contrast, light=replace(contrast.light, pens=None, pen_at=None))
    if options.remove_ruling:
        from ..page.ruling import erase_ruling

        erase_ruling(contrast.values, contrast.valid)
    touches = touches[contrast.window] if touches else None
    pen = _find_pen(contrast, touches, options.threshold)
    may_be_colored = contrast.light.photographed and opaque.mode == "RGB" and pen.length
    may_be_shaded = pen.grain.sigma and pen.length and not options.threshold
    if may_be_colored and remove_colouring(opaque, contrast, pen):
        pen = _find_pen(contrast, touches, options.threshold)
        contrast = replace(contrast, light=replace(contrast.light, painted=True))
    elif may_be_shaded and (lifted := lift_shading(contrast.values, contrast.valid, pen)):
        pen, light = lifted, replace(contrast.light, painted=True, tone=0)
        contrast = replace(contrast, light=light)
    if not options.threshold:
        check_pen(pen)
    pen = usual if usual and _is_alike(usual, pen) else pen
    ink = _working_ink(contrast, pen, touches, options)
    ink = replace(
        ink, size=complex(*picture.image.size), notes=picture_notes(opaque, ink, pen, options)
    )
    del opaque, contrast, touches  # as large as the image
    ink = find_solids(ink, options)
    return choose_pens(ink, picture, options) if options.drop_color or options.only_color else ink


def _is_alike(one: Pen, other: Pen) -> bool:
    ratios = np.array([one.level / other.level, one.width / other.width])
    same_kind = one.exact == other.exact and bool(one.grain.sigma) == bool(other.grain.sigma)
    return same_kind and np.abs(np.log(ratios)).max() < np.log(ALIKE)


def _working_ink(contrast: Contrast, pen: Pen, edits: Edits | None, options: Options) -> Ink:
    hard = _is_hard(contrast.values)
    blur = max(pen.blur, STAIR_BLUR * hard)
    values = _edited_darkness(contrast, pen, edits)
    grid = choose_grid(pen, _inked_box(values, pen, options.threshold))
    darkness = _resampled(values, grid, blur)
    if pen.grain.sigma and not options.threshold:
        remove_smudges(darkness, pen.width * grid.scale)
    band = _clean_band(darkness, pen, grid.scale, options)
    darkness *= dilate(band, EDGE_REACH)
    clear_rim(darkness)
    origin = grid.origin + complex(contrast.window[1].start, contrast.window[0].start)
    photographed = contrast.light.photographed and pen.grain.sigma > 0
    light = replace(contrast.light, photographed=photographed)
    if photographed:  # the paper was taken from the top of its grain
        usual = (np.arange(256) * (1 - pen.grain.zero)).round().clip(0, 255).astype(np.uint8)
        light = replace(light, paper=usual[light.paper])
    light = light if pen.exact else replace(light, pens=None, pen_at=None)
    width = pen.width * grid.scale
    noise = pen.grain.sigma / pen.level or (light.tone is not None) * TEXTURE / ABOVE_NOISE
    solid = np.zeros_like(band)
    ink = Ink(darkness, band, solid, width, grid.scale, origin, light, blur * grid.scale, noise)
    threshold = options.threshold or _found_threshold(contrast, pen)
    ink = replace(ink, hard=hard, reading=pen, threshold=threshold)
    if grid.scale == 1 or (grid.scale < 1 and not (pen.exact and grid.scale > LEAST_KEPT)):
        return ink
    corner = complex(contrast.window[1].start, contrast.window[0].start)
    return replace(ink, original=_original(ink, values, corner))


def _found_threshold(contrast: Contrast, pen: Pen) -> float:
    """In digital art the contrast is coverage, so the palest pen decides."""
    return EDGE_SHARE * pen.level * (float(_strengths(contrast).min()) if contrast.flat else 1)


def _strengths(contrast: Contrast) -> Floats:
    """Of each pen of digital art, as a share of the paper's light."""
    assert contrast.flat is not None
    paper = contrast.light.paper[0, 0]
    return np.abs(contrast.flat.pens - paper).max(axis=1) / max(paper.max(), 255 - paper.min())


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
    band = drop_dust(band, darkness, thin * scale, grainy=pen.grain.sigma > 0)
    _check_amount(band)
    return fill_holes(band, options.hole_size)


def _find_pen(contrast: Contrast, edits: Edits | None, threshold: float) -> Pen:
    flat = contrast.flat
    if contrast.light.tone is not None:
        pen = measure_pen(contrast.values, contrast.valid, Grain(0, 0, TEXTURE))
        if pen:  # what is left of the texture would pass for a finer pen
            return replace(pen, thin=max(pen.thin, FINEST_ON_TONE * pen.width))
    if flat and threshold > 0:  # which is a share of the paper's light, whatever the pen
        contrast.values[:] *= _strengths(contrast)[flat.pen_at]
    pen = measure_pen(contrast.values, contrast.valid, Grain(0, 0, flat.floor) if flat else None)
    is_full = pen and flat and (flat.proven or len(flat.pens) > 1 or pen.width < RESOLVED)
    if pen and flat and not (pen.blur or threshold) and is_full:
        return replace(pen, level=1.0, exact=True)
    if pen is None and threshold > 0:  # the user sees lines that the statistics do not
        above = np.where(contrast.values > threshold, contrast.values, 0)
        pen = measure_pen(above, contrast.valid)
    if pen is None and edits is not None:  # the touch-ups are all there is
        contrast.values[:] = 0
        pen = measure_pen(edits.added / np.float32(255), contrast.valid)
    if pen is None:
        raise TraceError(NO_LINES)
    return pen


def _is_hard(values: Floats) -> bool:
    """Whether edges step from the ground to a pen's full strength, with no pixel in between."""
    edges = soft = 0
    for plane in (values, values.T):
        rows = plane[:: max(1, len(plane) // 200)]
        before, here, after = rows[:, :-2], rows[:, 1:-1], rows[:, 2:]
        low, high = np.minimum(before, after), np.maximum(before, after)
        edge = (here > 0.1 * rows.max()) & (low < 0.5 * here)
        edges += int(edge.sum())
        soft += int(np.sum(edge & (here < 0.9 * high)))
    return bool(soft < SOFT_SHARE * edges)


def _edited_darkness(contrast: Contrast, pen: Pen, edits: Edits | None) -> Floats:
    """Turns the contrast's values into darkness in place, since they can be very large."""
    values = contrast.values
    values -= pen.grain.zero
    values *= np.float32(1 / pen.level)
    values *= contrast.valid
    if edits is not None:
        touched = (edits.erased > 0) | (edits.added > 0)
        touched &= contrast.valid | (edits.added > 0)
        kept = values[touched] * (1 - edits.erased[touched] / np.float32(255))
        values[touched] = np.maximum(kept, edits.added[touched] / np.float32(255))
    return values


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
