"""Dots and solid areas, which have no centerline, told apart from thick strokes and tangles."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ..geometry.arrays import Floats, Mask
from ..geometry.morphology import Window, dilate, erode, marked
from ..geometry.pieces import EIGHT_WAYS, Pieces
from ..geometry.sampling import centers_of, darkness_at, value_at
from .ink import Ink

DOT_ASPECT = 1.6  # length to breadth, beyond which a mark is a dash
DOT_FULLNESS = 0.86  # of the ellipse with its moments; a comma, a cross or a ring has less
DOT_SIZE = 3.5  # widths across; a larger one is an area, with a shape of its own
PARTED = 0.6  # of a mark's darkness, below which a slit runs through it
SOLID_RADIUS = 1.4  # widths; two crossing lines hold a disc of 0.7
BODY_RADIUS = 0.95  # widths; the disc that fits in an area and in none of its lines
SURE_RADIUS = 4.0  # widths; no tangle of lines holds such a disc
EVEN_INK = 0.7  # a smaller one's palest parts have this share of the darkness of its dark ones
OPEN_RIM = 0.6  # of an area's outline that borders on paper; a tangle's borders on lines
TANGLE_ARMS = 7  # lines that leave a shapeless body; a nose or a shoe has fewer
STROKE_LENGTH = 2.8  # times its greatest thickness, from which a thick shape is a stroke
SMALL_BOX = 20_000  # px, up to which distances are exact; in a larger one, to a few per cent
COARSE = 0.7  # px by which whole pixels can misjudge a radius
RIM_SPOTS = 16
SHAPE_SIDE = 200  # px across that tell whether a shape is round
HIGHLIGHT = 0.2  # of an area that holes may take, as in an eye; the letter O has more
LETTERS = 2  # thick strokes that show a thick pen at work
TIP_REACH = 3.5  # widths; what sticks out of an area by less is its corner, not a line


def find_solids(ink: Ink, mode: str) -> Ink:
    """Move dots and solid areas from the band to `solid`."""
    pieces = Pieces.of(ink.band)
    dots = pieces.select(dot_pieces(pieces, ink.width, mode))
    solid = dots.mask(~_is_parted(dots, ink))
    if mode != "centerline":
        solid |= _areas(ink.band & ~solid, ink.darkness, ink.width)
    return replace(ink, band=ink.band & ~solid, solid=solid)


def dot_pieces(pieces: Pieces, width: float, mode: str) -> Mask:
    """The pieces that one touch of a round pen would draw."""
    largest = np.inf if mode == "centerline" else DOT_SIZE * width
    dots = pieces.areas <= largest**2
    is_round, size = _roundness(pieces.select(dots))
    dots[dots] = is_round & (size <= largest)
    return dots


def _is_parted(dots: Pieces, ink: Ink) -> Mask:
    """Two dashes that blur has all but fused, as in a small =, are pale in their middle."""
    middles = value_at(ink.darkness, dots.centres())
    return middles < PARTED * dots.greatest(dots.values(ink.darkness))


def _roundness(pieces: Pieces) -> tuple[Mask, Floats]:
    """Which pieces are about round and full, and how long each is."""
    length, breadth = pieces.axes()
    full = pieces.areas > DOT_FULLNESS * np.pi / 4 * length * breadth
    return full & (length < DOT_ASPECT * breadth), length


@dataclass(frozen=True, eq=False)
class Body:
    """A part of the band that is much thicker than the typical line."""

    box: Window
    mask: Mask
    thickest: float
    usual: float  # thickness
    is_stroke: bool
    is_round: bool


def _areas(band: Mask, darkness: Floats, width: float) -> Mask:
    bodies = list(_bodies(band, darkness, width))
    strokes = [body for body in bodies if body.is_stroke]
    solid = np.zeros_like(band)
    for body in bodies:
        if body.is_stroke:
            if body.usual > 1.5 * width and body.thickest > 2 * SOLID_RADIUS * body.usual:
                solid[body.box] |= _areas(body.mask, darkness[body.box], body.usual)
        elif (body.is_round or not _same_pen(body, strokes)) and _is_filled(body, darkness, width):
            solid[body.box] |= body.mask
    reach = round(TIP_REACH * width) + 2
    for box in _places(solid, reach):
        solid[box] = _with_tips(solid[box], band[box], width)
    return solid


def _is_filled(body: Body, darkness: Floats, width: float) -> bool:
    """An area is evenly inked, and a knot of lines is not. The fit may yet fill a doubtful one."""
    inner = darkness[body.box][erode(body.mask, 2)]
    if body.thickest > 2 * SURE_RADIUS * width or not len(inner):
        return True
    pale, dark = np.quantile(inner, (0.02, 0.9))
    return bool(pale > EVEN_INK * dark)


def _same_pen(body: Body, strokes: list[Body]) -> bool:
    """A short letter or a dash among thick lettering."""
    alike = [other for other in strokes if 0.55 < other.usual / body.thickest < 1.3]
    return len(alike) >= LETTERS


def _places(mask: Mask, reach: int) -> list[Window]:
    """Boxes around what is set. Distances are costly, so they are taken only in these."""
    return [box for box, _ in Pieces.of(dilate(mask, reach)).windows(0)] if mask.any() else []


def _disc_centres(band: Mask, radius: float) -> Mask:
    """Roughly where a disc fits, erring on the generous side: a square, then spots on its rim."""
    radius -= 0.7
    centres = erode(band, max(1, int(radius / np.sqrt(2))))
    pixels = np.flatnonzero(centres)
    for spot in np.rint(radius * np.exp(2j * np.pi * np.arange(RIM_SPOTS) / RIM_SPOTS)):
        step = int(spot.imag) * band.shape[1] + int(spot.real)
        pixels = pixels[band.ravel().take(pixels + step, mode="clip")]
    return marked(band.shape, pixels)


def _bodies(band: Mask, darkness: Floats, width: float) -> Iterator[Body]:
    seeds = _disc_centres(band, SOLID_RADIUS * width)
    if not seeds.any():
        return
    radius = BODY_RADIUS * width
    thick = Pieces.of(dilate(_disc_centres(band, radius) | seeds, round(radius) + 4))
    for box, near in thick.select(thick.total(thick.values(seeds)) > 0).windows(0):
        depth = _distance(np.pad(band[box], 1), np.pad(near, 1))[1:-1, 1:-1] - 0.5 * near
        if depth.max() >= SOLID_RADIUS * width - COARSE:
            opened = band[box] & dilate(depth >= radius, int(radius + 1), octagon=True)
            yield from _bodies_within(box, opened, band[box], darkness[box], depth, width)


def _distance(mask: Mask, wanted: Mask) -> Floats:
    """To the outside of `mask`, where `wanted`. A frame of walls has a vast box and little ink."""
    if mask.size < SMALL_BOX:
        return ndimage.distance_transform_edt(mask) * wanted
    distance, core = np.zeros(mask.shape, np.uint16), mask
    while (core & wanted).any():
        distance += core
        core = erode(core, 1, octagon=distance.max() % 5 not in (2, 4))
    return (distance * wanted).astype(np.float32)


def _bodies_within(
    place: Window, opened: Mask, band: Mask, darkness: Floats, depth: Floats, width: float
) -> Iterator[Body]:
    pieces = Pieces.of(opened)
    deep = pieces.total(pieces.values(depth) >= SOLID_RADIUS * width - COARSE) > 0
    for box, mask in pieces.select(deep).windows(3):
        own = depth[box] * mask
        is_sure = own.max() >= SURE_RADIUS * width
        if not is_sure and _is_tangle(mask, band[box]):
            continue
        if not _holds_disc(darkness[box], own, SOLID_RADIUS * width):
            continue
        rows, columns = box
        top, left = place[0].start, place[1].start
        whole = (
            slice(top + rows.start, top + rows.stop),
            slice(left + columns.start, left + columns.stop),
        )
        body = _describe(whole, mask, own)
        if is_sure or body.is_round or body.is_stroke or _arms(mask, band[box]) < TANGLE_ARMS:
            yield body


def _holds_disc(darkness: Floats, depth: Floats, radius: float) -> bool:
    """Judged between the pixels where it is close, so that two scans of a drawing agree."""
    if depth.max() >= radius + COARSE:
        return True
    deepest = np.flatnonzero(depth >= radius - COARSE)
    deepest = deepest[np.argsort(-depth.take(deepest), kind="stable")[:RIM_SPOTS]]
    steps = np.linspace(-0.4, 0.4, 5)
    centres = centers_of(deepest, depth.shape[1])[:, None] + (steps + 1j * steps[:, None]).ravel()
    rim = radius * np.exp(1j * np.pi * np.arange(2 * RIM_SPOTS) / RIM_SPOTS)
    palest = darkness_at(darkness, centres.reshape(-1, 1) + rim).min(axis=1)
    return bool(palest.max() > min(np.median(darkness.take(deepest)), 1) / 2)


def _is_tangle(body: Mask, band: Mask) -> bool:
    rim = dilate(body, 1) & ~body
    return bool(np.count_nonzero(rim & ~band) < OPEN_RIM * np.count_nonzero(rim))


def _arms(body: Mask, band: Mask) -> int:
    return int(ndimage.label(band & dilate(body, 3) & ~dilate(body, 2), EIGHT_WAYS)[1])


def _describe(box: Window, mask: Mask, depth: Floats) -> Body:
    area = np.count_nonzero(mask)
    around = ndimage.label(np.pad(~mask, 1, constant_values=True))[0]
    outline = around != around[0, 0]
    holes = np.count_nonzero(outline) - area
    step = int((area + holes) ** 0.5 / SHAPE_SIDE) + 1
    is_round = bool(_roundness(Pieces.of(outline[::step, ::step]))[0].all())
    thickest = 2 * float(depth.max())
    usual = 2 * float(np.median(depth[(depth > 0) & (depth >= dilate(depth, 1))]))
    is_stroke = area >= STROKE_LENGTH * thickest**2 and not (is_round and holes < HIGHLIGHT * area)
    return Body(box, mask, thickest, usual, bool(is_stroke), is_round and not holes)


def _with_tips(solid: Mask, band: Mask, width: float) -> Mask:
    """Give back the corners that the disc could not reach, but no line between two areas."""
    rest = Pieces.of(band & ~solid)
    distance = rest.values(ndimage.distance_transform_edt(~solid))
    near = rest.greatest(distance) < TIP_REACH * width  # the box reaches farther than that
    areas = Pieces.of(solid).numbers()
    one, other = (
        rest.values(dilate(areas, 1)),
        -rest.values(erode(np.where(solid, areas, 1 << 30), 1)),
    )
    near &= (rest.greatest(one) == -rest.greatest(other)) | (rest.greatest(distance) < width)
    return solid | rest.mask(near & (rest.greatest(-distance) > -1.5))
