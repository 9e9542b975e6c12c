"""The narrow band: which pixels belong to lines (paper §3.1)."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Plane, distinct
from ..geometry.morphology import as_bytes, dilate, erode, marked, soften
from ..geometry.pieces import Pieces
from ..page.measure import Pen
from .blobs import dot_pieces

EDGE_SHARE = 0.5  # of a line's own peak, at which the band ends
PEAK_RADIUS = 3  # px from a line's edge to its peak
FIRM = 0.42  # of the pen's darkness, that a firm line's peak exceeds
FAINTEST = 0.1  # of the pen's darkness; below it lie show-through and erased lines
FAINT_NOISE = 2.0  # standard deviations of grain; only its length makes such a line believable
FAINT_LENGTH = 5.0  # widths, for a faint line to stand on its own
FAINT_CLEARNESS = 1.4  # times the floor that such a line has on average
TIP_CLEARNESS = 2.2  # the same where much else lies just below the floor
GUIDE_WIDTH = 0.85  # widths; a narrower faint line in a scan may be a guide line,
GUIDE_DARKNESS = 0.3  # and is one under this darkness if the pen is black; less for a pale pen
CRISP = 0.55  # of the darkness at a line's edge that is left two pixels farther out
BRIDGE_SPAN = 0.6  # of a faint piece's length that lies between the firm lines it joins
SHORT = 2.0  # widths; a shorter faint piece is a gap in the ink rather than a line
SUNKEN = 0.6  # of the floor, down to which a fading stroke is followed
LONG_CREST = 10  # px; such a crest may skip a pixel or two of the grain,
FADED = 0.6  # but the lines at its ends must pale to this darkness: a ruling runs into firm ink
PLAIN_MARK = 0.25  # darkness from which a mark of digital art needs no length: a tiny dot or dash
VALLEY = 0.05  # of the pen's darkness, by which a valley is paler than both its sides at least
SHARPENING = 1.5  # times a pixel's depth below those around it, to undo the blur of a scanner
BYTES = 200  # for a darkness of 1, leaving room above


def find_band(darkness: Floats, pen: Pen, scale: float) -> Mask:
    """Firm lines out to half their own peak, and the faint ones that are plainly lines too."""
    levels = as_bytes(darkness, BYTES)
    firm = _firm_lines(levels, max(pen.grain.floor / pen.level, FAINTEST))
    floor = faint_floor(pen)
    soft = soften(levels) if pen.noise else levels
    faint, width = _faint_lines(soft, firm, floor), pen.width * scale
    touching, length = faint.values(dilate(firm, 1)), faint.axes()[0]
    kept = _believable(faint, touching, length, firm, soft, floor, pen, width)
    band = firm | faint.mask(kept | _joins(faint, touching, firm, width))
    band = _without_valleys(band, soft)
    if pen.noise:  # on real paper a pen fades
        band |= _fades(soft, band, floor)
    plain = firm | faint.mask(kept & (length > SHORT * width))
    return band & (plain | ~_around_dots(plain, width))


def faint_floor(pen: Pen) -> float:
    """The darkness below which nothing is ink."""
    return max(FAINT_NOISE * pen.noise, pen.grain.ripple, FAINTEST)


def _firm_lines(levels: Plane, floor: float) -> Mask:
    pixels = np.flatnonzero(levels > int(floor * BYTES))
    values = levels.ravel()[pixels] / BYTES
    peaks = np.minimum(dilate(levels, PEAK_RADIUS).ravel()[pixels] / BYTES, 1)
    core = values > EDGE_SHARE * peaks
    rim = np.flatnonzero(~core & (values > FIRM))
    core[rim] = _sides(levels, pixels[rim], 3) < 0.7 * values[rim]  # a paler line beside a dark one
    return marked(levels.shape, pixels[core & (peaks > FIRM)])


def _without_valleys(band: Mask, levels: Plane) -> Mask:
    """Blur greys a counter, and the gap between close lines. Sharpened, they are paper again.

    A valley has darker ink on two opposite sides. So has a fading line, but that is a crest.
    """
    pixels, row = np.flatnonzero(band), levels.shape[1]
    steps = 2 * np.array([1, row, row + 1, row - 1])
    around = np.array([levels.take(pixels + step, mode="clip") for step in (*steps, *-steps)])
    values, peaks = levels.take(pixels), np.minimum(around.max(axis=0), BYTES)
    sharp = values + SHARPENING * (values - around.mean(axis=0, dtype=np.float32))
    sunk = np.minimum(around[:4], around[4:]).max(axis=0) > values + VALLEY * BYTES
    crest = np.maximum(around[:4], around[4:]).min(axis=0) < EDGE_SHARE * values
    return band & ~marked(band.shape, pixels[sunk & ~crest & (sharp < EDGE_SHARE * peaks)])


def _around_dots(band: Mask, width: float) -> Mask:
    """A dot as broad as the pen is no piece of a stroke. What seems to lead on is its blur."""
    pieces = Pieces.of(band)
    dots = dot_pieces(pieces, width, "fill") & (pieces.areas > np.pi / 4 * width**2)
    return dilate(pieces.mask(dots), PEAK_RADIUS)


def _faint_lines(levels: Plane, firm: Mask, floor: float) -> Pieces:
    """Above half of the peak nearby, or on a ridge, as a faint line is beside a dark one."""
    pixels = np.flatnonzero((levels > int(floor * BYTES)) & (levels < int(0.6 * BYTES)) & ~firm)
    values = levels.ravel()[pixels] / BYTES
    peaks = dilate(levels, PEAK_RADIUS).ravel()[pixels] / BYTES
    core = (values > EDGE_SHARE * peaks) & (peaks < 1.2 * FIRM)
    ridge = _sides(levels, pixels, 4) < EDGE_SHARE * values
    return Pieces.of(marked(levels.shape, pixels[core | ridge]))


def _sides(levels: Plane, pixels: Indices, reach: int) -> Floats:
    """The darker of two opposite sides, in the direction where that is lightest."""
    flat, row = levels.ravel(), levels.shape[1]
    slant = round(reach / np.sqrt(2))
    sides = [
        np.maximum(flat.take(pixels + step, mode="clip"), flat.take(pixels - step, mode="clip"))
        for step in (reach, reach * row, slant * (row + 1), slant * (row - 1))
    ]
    return np.minimum.reduce(sides) / BYTES


def _believable(
    faint: Pieces,
    touching: Mask,
    length: Floats,
    firm: Mask,
    levels: Plane,
    floor: float,
    pen: Pen,
    width: float,
) -> Mask:
    """Faint pieces that join two firm lines, and those that are long and clear of the grain."""
    loose = faint.mean(touching) < 0.7  # not a fringe along a firm line
    darkness = faint.mean(faint.values(levels)) / BYTES
    long = (length > FAINT_LENGTH * width) & (
        darkness > _clearness(levels, firm, floor, width) * floor
    )
    bridge = _contact_span(faint, touching) > BRIDGE_SPAN * length
    inner = faint.values(erode(faint.mask(faint.areas > 0), 1))
    crisp = faint.values(erode(levels, 2)) < CRISP * faint.values(levels)
    loose &= faint.total(crisp & ~inner) > faint.total(~inner) / 2  # not a smudge or a shadow
    if not pen.noise:
        plain = faint.greatest(faint.values(levels)) > BYTES * max(PLAIN_MARK, 2 * floor)
        return loose & (long | bridge) | plain & (faint.total(touching) == 0) & pen.exact
    breadth = 2.5 * faint.areas / faint.total(~inner)  # both edges, a little over a pixel each
    guide = (breadth < GUIDE_WIDTH * width) & (darkness < GUIDE_DARKNESS * pen.level)
    return loose & ((long | bridge) & ~guide | bridge & (length < SHORT * width))


def _clearness(levels: Plane, firm: Mask, floor: float, width: float) -> float:
    """Show-through and a faint grid lie mostly below the floor, and only their tips rise above."""
    firm = firm[::2, ::2]
    far = levels[::2, ::2][~dilate(firm, round(2 * width))]
    sunken, risen = (np.count_nonzero(far > x * floor * BYTES) for x in (SUNKEN, FAINT_CLEARNESS))
    return TIP_CLEARNESS if sunken > max(4 * risen, np.count_nonzero(firm) / 2) else FAINT_CLEARNESS


def _joins(faint: Pieces, touching: Mask, firm: Mask, width: float) -> Mask:
    """Faint pieces between two firm ones that are short but for their fringe, as in crayon."""
    lines = Pieces.of(firm)
    steps = np.add.outer(np.array([-1, 0, 1]) * firm.shape[1], [-1, 0, 1]).reshape(-1, 1)
    near, owners = faint.pixels[touching] + steps, np.tile(faint.owner[touching], (len(steps), 1))
    met = firm.take(near, mode="clip")
    pairs = distinct(owners[met] * lines.count + lines.owner_at(near[met]))
    short = faint.total(~touching) < width**2
    return (np.bincount(pairs // max(lines.count, 1), minlength=faint.count) > 1) & short


def _fades(levels: Plane, band: Mask, floor: float) -> Mask:
    """Crests that lead from one line to another, as where a stroke fades and comes back."""
    pixels = np.flatnonzero((levels > int(SUNKEN * floor * BYTES)) & ~band)
    on_crest = _sides(levels, pixels, 2) < levels.ravel()[pixels] / BYTES - SUNKEN * floor / 4
    crests = Pieces.of(marked(band.shape, pixels[on_crest]))
    skips = dilate(crests.mask(crests.axes()[0] > LONG_CREST), 1) & ~band
    crests = Pieces.of(crests.mask(crests.areas > 0) | skips & (levels > int(floor * BYTES / 2)))
    touching, length = crests.values(dilate(band, 1)), crests.axes()[0]
    bridge = _contact_span(crests, touching) > BRIDGE_SPAN * length
    bridge &= crests.mean(touching) < 0.5
    bridge &= crests.mean(crests.values(levels)) > 0.8 * floor * BYTES
    firm = dilate(levels > int(FADED * BYTES), 3)
    abrupt = crests.total(touching & crests.values(firm)) > 0
    return crests.mask(bridge & ~(abrupt & (length > LONG_CREST)))


def _contact_span(faint: Pieces, touching: Mask) -> Floats:
    """How far apart the places are where each piece touches firm ink."""
    points = faint.points
    contacts = np.maximum(faint.total(touching), 1)
    middle = faint.total(points.real * touching) + 1j * faint.total(points.imag * touching)
    offsets = np.abs(points - (middle / contacts)[faint.owner])
    return 2 * faint.total(offsets * touching) / contacts
