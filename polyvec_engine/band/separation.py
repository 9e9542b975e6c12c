"""The ink of each pen on its own, as a printer separates a picture into plates."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from PIL import Image
from scipy import ndimage

from ..geometry.arrays import Floats, Mask, Plane
from ..geometry.morphology import clear_rim, dilate, soften
from ..geometry.nearest import nearest
from ..geometry.pieces import Pieces
from ..geometry.sampling import centers_of, value_at
from ..image.decode import Picture
from ..options import Options
from ..page.alpha import flatten
from ..page.measure import typical_width
from .blobs import find_solids
from .crossings import bridges
from .ink import Ink
from .rays import LEAST_TOTAL, OFF_RAY, Marks, find_pens, share_out
from .shades import OTHER_SHADE
from .specks import drop_dust, fill_holes
from .working import Grid

TRACE = 0.03  # darkness from which a pixel is no longer bare ground
CREST = 0.85  # of the strongest mark beside it, for a pixel to be the middle of a line
GROUND_REACH = 8  # px; deeper inside a mark, the ground is taken to be the paper


def split_by_pen(ink: Ink, picture: Picture, options: Options | None = None) -> list[Ink]:
    """One `Ink` for each pen, the commonest first. Call it on the result of `find_ink`.

    All lie on the working pixels of `ink`, and each can go through `split_ink` and be traced alone.
    Each has its own `color`, `width`, `band`, `solid` and `original`, and a darkness of 1 under
    its firm strokes. Band and darkness run on where another pen crosses a line. Any pen may lie on
    top, so `hidden` is the coverage of all the others.

    A drawing in one pen gives `ink` itself, with its `color`. Grey and black are then shades of
    one pen, which `shades.pen_colors` tells apart stroke by stroke.
    """
    if ink.pens:
        return list(ink.pens)
    own, options = ink.original or ink, options or Options()
    if len(picture.image.getbands()) < 3 and not (options.drop_color or options.only_color):
        return [ink]  # a grey picture has one hue
    inked = _in_original(ink.band | ink.solid, ink)
    zone, width = dilate(inked, 1) | (own.darkness > TRACE), ink.width * own.scale / ink.scale
    middles = inked & (own.darkness > CREST * dilate(own.darkness, 1))
    crests = _read_marks(picture, ink, zone, middles)
    crests = crests[crests.strength > 0]
    pens = find_pens(crests, max(width, 2), dyes=ink.noise > 0)
    if len(pens) > 1 or (pens and (options.drop_color or options.only_color)):
        marks = _read_marks(picture, ink, zone, zone)
        coverage = share_out(marks, crests, pens, max(width, 2))
        pens, coverage = _with_shades(pens, coverage, marks, ink)
    if len(pens) < 2:
        return [replace(ink, color=_name(pens[0]) if pens else ink.color)]
    total = _plane(marks, coverage.sum(axis=0))
    totals = total, _working(total, ink)
    inks = [
        _of_pen(ink, _plane(marks, share), totals, pen, options)
        for pen, share in zip(pens, coverage, strict=True)
    ]
    return [each for each in inks if each.band.any() or each.solid.any()] or [ink]


def _with_shades(
    pens: list[Floats], coverage: Floats, marks: Marks, ink: Ink
) -> tuple[list[Floats], Floats]:
    """Digital art shows a grey pen beside a black one by areas of its exact colour."""
    light, own = ink.light, ink.original or ink
    if light is None or light.pens is None or light.pen_at is None:
        return pens, coverage
    points = own.to_image(centers_of(marks.pixels, marks.shape[1]))
    places, paper = value_at(light.pen_at, points - light.origin), light.paper_at(points[:1])
    hues, rows = list(pens), list(coverage)
    for place, color in enumerate(light.pens * np.ones(3)):
        sample = Marks(marks.shape, marks.pixels[:1], color[None], paper)
        shares, misfits = np.array([sample.along(pen) for pen in hues])[..., 0].T
        hue, here = int(misfits.argmin()), places == place
        is_shade = misfits[hue] < OFF_RAY and abs(np.log(shares[hue] + 1e-3)) > np.log(OTHER_SHADE)
        if is_shade and np.count_nonzero(here & (rows[hue] > TRACE)) > LEAST_TOTAL * own.width**2:
            pens, rows = [*pens, color], [*rows, rows[hue] * here / shares[hue]]
            rows[hue] = rows[hue] * ~here
    return pens, np.array(rows)


def _read_marks(picture: Picture, ink: Ink, zone: Mask, wanted: Mask) -> Marks:
    """The colours in a `wanted` part of the inked `zone`, and their ground, in even light."""
    own = ink.original or ink
    image, step = flatten(picture.image)[0], max(int(1 / own.scale), 1)
    size, corner = 1 / own.scale / step, own.origin / step
    colors = np.asarray(
        (image.reduce(step) if step > 1 else image).transform(
            zone.shape[::-1],
            Image.Transform.AFFINE,
            (size, 0, corner.real, 0, size, corner.imag),
            Image.Resampling.NEAREST if own.scale == 1 else Image.Resampling.BILINEAR,
        )
    ).reshape(zone.size, -1)
    y, x = (
        (np.arange(count) + 0.5) / own.scale + start
        for count, start in zip(zone.shape, (own.origin.imag, own.origin.real), strict=True)
    )
    inside = np.outer((y > 0) & (y < image.height), (x > 0) & (x < image.width))
    clear_rim(inside)
    pixels = np.flatnonzero(wanted & inside)
    paper, gains = np.full((len(pixels), 3), 255.0), np.ones(3)
    if ink.light is not None and len(pixels):
        paper = ink.light.paper_at(own.to_image(centers_of(pixels, zone.shape[1])))
        gains = ink.light.gains(paper)
    ground = paper
    if ink.light is None or ink.light.painted or not ink.light.photographed:
        around = np.flatnonzero(zone & inside)  # paint may lie beside a line
        source = nearest(inside & ~zone, around, GROUND_REACH)[0][wanted.take(around)]
        ground = np.where(source[:, None] < 0, paper, colors[source])
    seen, ground = ((x * gains).astype(np.float32) for x in (colors[pixels], ground))
    return Marks(zone.shape, pixels, seen, ground)


def _of_pen(
    ink: Ink, coverage: Floats, totals: tuple[Floats, Floats], color: Floats, options: Options
) -> Ink:
    """`totals` is the coverage of all pens, in the image's own pixels and in the working ones."""
    own = ink.original or ink
    darkness = _working(coverage, ink)
    hidden, others = (totals[0] - coverage).clip(0, 1), (totals[1] - darkness).clip(0, 1)
    inked = ink.band | ink.solid
    band = (inked & (darkness > others)) | (darkness > 0.5)
    width = typical_width(coverage, dilate(_in_original(band, ink), 1))
    width = width * ink.scale / own.scale or ink.width
    band = drop_dust(band, darkness, min(width, ink.width))
    bridge = bridges(band, inked | (darkness + others > 0.5), width)
    band = fill_holes(band | bridge, options.hole_size)
    clear_rim(band)
    near = dilate(band, 3)
    under = soften(band * np.uint8(255)) * dilate(bridge, 1) / np.float32(255)
    darkness = (darkness + others * under) * near
    clear_rim(darkness)
    light = ink.light
    if light is not None and light.pens is not None:
        light = replace(light, pens=None, pen_at=None)
    result = replace(ink, darkness=darkness, band=band, solid=np.zeros_like(band), width=width)
    result = replace(result, color=_name(color), hidden=others, light=light)
    if ink.original is not None:
        coverage = (coverage + hidden * _in_original(under, ink)) * _in_original(near, ink)
        clear_rim(coverage)
        original = replace(own, darkness=coverage, width=width / ink.scale, hidden=hidden)
        result = replace(result, original=replace(original, color=result.color))
    result = find_solids(result, options)
    pieces = Pieces.of(result.solid)  # what another pen cuts off a line is no dot
    scraps = pieces.mask(pieces.total(pieces.values(ink.solid)) == 0)
    return replace(result, band=result.band | scraps, solid=result.solid & ~scraps)


def _plane(marks: Marks, values: Floats) -> Floats:
    plane = np.zeros(marks.shape, np.float32)
    plane.ravel()[marks.pixels] = values
    return plane


def _working(plane: Floats, ink: Ink) -> Floats:
    """A plane of the original pixels, resampled and blurred as the ink's darkness was."""
    if ink.original is not None:
        grid = Grid(ink.band.shape, ink.scale, ink.origin - ink.original.origin)
        plane = grid.resample(plane).clip(0)
    return ndimage.gaussian_filter(plane, ink.blur, truncate=3) if ink.blur else plane


def _in_original(plane: Plane, ink: Ink) -> Plane:
    """A plane of the working pixels, at the centre of each original one."""
    if ink.original is None:
        return plane
    corner, (height, width) = ink.original.origin - ink.origin, ink.original.darkness.shape
    rows = ((np.arange(height) + 0.5 + corner.imag) * ink.scale).astype(np.intp)
    columns = ((np.arange(width) + 0.5 + corner.real) * ink.scale).astype(np.intp)
    return plane.take(rows, axis=0, mode="clip").take(columns, axis=1, mode="clip")


def _name(color: Floats) -> str:
    return "#" + bytes(np.rint(color).clip(0, 255).astype(np.uint8)).hex()
