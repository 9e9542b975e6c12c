"""Whether a pen's ends are flat and its corners square, by painting both kinds against the ink."""

from __future__ import annotations

import cmath
from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..curves.cubic import basis
from ..geometry.arrays import Floats, Mask, Points, unit
from ..geometry.sampling import darkness_at
from ..geometry.shapes import Stroke, reverse

SHARP = np.radians(45), np.radians(135)  # the turns at which a corner shows its join
PLAIN = 0.08  # of a spot's ink, as squared error; a spot that neither shape explains has no vote
BETTER = 0.85  # of the round shape's error, below which a spot votes for the square one
MAJORITY = 0.6
ROUND = 0.9  # widths that two round caps add to a dash, as the ink shows it
DOTTED = 1.3  # widths; a shorter mark is a dot
DOT = 0.01  # px; some programs drop a dash of no length
SPOTS = (np.linspace(-1, 1, 15)[:, None] + 1j * np.linspace(-1, 1, 15)).ravel()  # in widths


def with_caps(strokes: list[Stroke], ink: Ink) -> list[Stroke]:
    """For the strokes of one pen. Dashes come as the ink shows them, and leave as SVG needs."""
    free, edges, flat = _read_ends(strokes, ink)
    square, result = _has_square_corners(strokes, ink), []
    for stroke, ends, edge in zip(strokes, free, edges, strict=True):
        if square and _can_miter(stroke):
            stroke = replace(stroke, join="miter")
        if flat and not _is_dotted(stroke):
            stroke = _lengthened(replace(stroke, cap="butt"), ends * edge * (not stroke.dashes))
        elif stroke.dashes:
            trims = (ends & _ends_in_dashes(stroke)) * -ROUND / 2  # a dot at an end must stay on
            stroke = _lengthened(_with_round_dashes(stroke), trims)
        result.append(stroke)
    return result


def _is_dotted(stroke: Stroke) -> bool:
    return bool(stroke.dashes) and max(stroke.dashes[::2]) < DOTTED * stroke.width


def _ends_in_dashes(stroke: Stroke) -> Mask:
    """For both ends, whether a mark longer than a dot lies there."""
    controls = np.stack([stroke.curve[n : len(stroke.curve) - 3 + n : 3] for n in range(4)], 1)
    length = np.abs(np.diff(controls @ basis(np.linspace(0, 1, 17)))).sum()
    depths = stroke.width * np.array([0.5, DOTTED])
    places = stroke.dash_offset + np.array([depths, length - depths])
    at = np.searchsorted(np.cumsum(stroke.dashes), places % sum(stroke.dashes)) % len(stroke.dashes)
    return (at[:, 0] % 2 == 0) & (at[:, 0] == at[:, 1])


def _with_round_dashes(stroke: Stroke) -> Stroke:
    marks, gaps = np.reshape(stroke.dashes, (-1, 2)).T
    cuts = np.minimum(ROUND * stroke.width, marks - DOT) / 2
    cuts = marks / 2 - DOT / 2 if _is_dotted(stroke) else cuts
    dashes = np.column_stack([marks - 2 * cuts, gaps + cuts + np.roll(cuts, -1)]).ravel()
    offset = float((stroke.dash_offset - cuts[0]) % dashes.sum())
    return replace(stroke, dashes=tuple(dashes.tolist()), dash_offset=offset)


def _lengthened(stroke: Stroke, widths: Floats) -> Stroke:
    """By so many widths at its start and at its end. Its dashes stay in place."""
    before, after = widths * stroke.width
    plain = replace(stroke, dashes=())
    plain = _carried_on(reverse(_carried_on(reverse(plain), before)), after)
    offset = float((stroke.dash_offset - before) % sum(stroke.dashes)) if stroke.dashes else 0.0
    return replace(plain, dashes=stroke.dashes, dash_offset=offset)


def _carried_on(stroke: Stroke, length: float) -> Stroke:
    if not length:
        return stroke
    curve, arcs = stroke.curve.copy(), stroke.arcs
    if arcs and arcs[-1].stop == len(curve) // 3:
        arc = arcs[-1]
        turn = length / arc.radius * np.sign(arc.sweep)
        curve[-2:] = arc.center + (curve[-2:] - arc.center) * cmath.rect(1, turn)
        arcs = (*arcs[:-1], replace(arc, sweep=float(arc.sweep + turn)))
    else:
        curve[-2:] += length * _headings(curve)[1][-1]
    return replace(stroke, curve=curve, arcs=arcs)


def _headings(curve: Points) -> tuple[Points, Points]:
    """The direction in which each segment starts, and in which it ends."""
    a, b, c, d = curve[:-1:3], curve[1::3], curve[2::3], curve[3::3]
    return unit(np.where(a == b, d - a, b - a)), unit(np.where(c == d, d - a, d - c))


def _corners(stroke: Stroke) -> tuple[Points, Points, Points]:
    """The inner nodes, and the directions of arriving and of leaving."""
    leaving, arriving = _headings(stroke.curve)
    inner = slice(0 if stroke.closed else 1, None)
    return stroke.curve[:-1:3][inner], np.roll(arriving, 1)[inner], leaving[inner]


def _can_miter(stroke: Stroke) -> bool:
    """A sharper corner would grow a spike."""
    _, arriving, leaving = _corners(stroke)
    return bool((np.abs(np.angle(leaving * arriving.conj())) < SHARP[1]).all())


def _cover(inside: Floats, width: float, ink: Ink) -> Floats:
    """The darkness of spots that lie so many widths inside an edge."""
    softness = np.sqrt(1.5 * max(1, ink.scale) ** 2 + 8 * ink.blur**2)
    return (0.5 + inside * width * ink.scale / softness).clip(0, 1)


def _patches(centers: Points, headings: Points, width: float, ink: Ink) -> Floats:
    spots = centers[:, None] + headings[:, None] * SPOTS * width
    patches = darkness_at(ink.darkness, (spots - ink.origin) * ink.scale)
    return patches / np.maximum(patches.max(axis=1, keepdims=True), 1e-3)


def _mostly_square(errors: Floats, mass: Floats) -> bool:
    """`errors` has the round shape's in its first row, and the square one's in its second."""
    plain = errors.min(axis=0) < PLAIN * mass
    return bool(plain.any() and (errors[1] < BETTER * errors[0])[plain].mean() > MAJORITY)


def _read_ends(strokes: list[Stroke], ink: Ink) -> tuple[Mask, Floats, bool]:
    """Which ends of each stroke are free, how far their ink goes on, and whether most are flat."""
    width, spots, headings, votes = strokes[0].width, [], [], []
    for stroke in strokes:
        leaving, arriving = _headings(stroke.curve)
        outwards = np.array([-leaving[0], arriving[-1]])
        spots.append(stroke.curve[[0, -1]] - outwards * width / 2 * bool(stroke.dashes))
        headings.append(outwards)
        votes += [
            abs(stroke.curve[0] - stroke.curve[-1]) > 3 * width and not _is_dotted(stroke)
        ] * 2
    patches = _patches(np.ravel(spots), np.ravel(headings), width, ink)
    rim = (np.abs(SPOTS.imag) > 0.99) & (SPOTS.real > -0.3) | (SPOTS.real > 0.99)
    free = (patches[:, rim].max(axis=1) < 0.6) & np.repeat([not s.closed for s in strokes], 2)
    axis = patches[:, np.abs(SPOTS.imag) < 1e-6]
    edges = (axis[:, 1:] + axis[:, :-1]).mean(axis=1) - 1
    patches = patches[free & votes]
    x, y = SPOTS.real - edges[free & votes, None], np.abs(SPOTS.imag)
    rounded = _cover(0.5 - np.hypot((x + 0.5).clip(0), y), width, ink)
    flat = _cover(-x, width, ink) * _cover(0.5 - y, width, ink)
    errors = [((patches - model) ** 2 * (x > -0.5)).sum(axis=1) for model in (rounded, flat)]
    return (
        free.reshape(-1, 2),
        edges.reshape(-1, 2),
        _mostly_square(np.array(errors), patches.sum(axis=1)),
    )


def _has_square_corners(strokes: list[Stroke], ink: Ink) -> bool:
    width = strokes[0].width
    nodes, arriving, leaving = map(np.concatenate, zip(*map(_corners, strokes), strict=True))
    turns = np.angle(leaving * arriving.conj())
    sharp = (np.abs(turns) > SHARP[0]) & (np.abs(turns) < SHARP[1])
    if not sharp.any():
        return False
    patches = _patches(nodes[sharp], unit(arriving - leaving)[sharp], width, ink)
    normal = np.exp(0.5j * np.abs(turns[sharp]))[:, None]
    one, other = (SPOTS * normal).real, (SPOTS * normal.conj()).real
    wedge = np.abs(np.angle(SPOTS)) <= np.angle(normal)  # where the two joins differ
    rounded = _cover(0.5 - np.abs(SPOTS), width, ink)
    square = _cover(0.5 - one, width, ink) * _cover(0.5 - other, width, ink)
    errors = [((patches - model) ** 2 * wedge).sum(axis=1) for model in (rounded, square)]
    return _mostly_square(np.array(errors), (patches * wedge).sum(axis=1))
