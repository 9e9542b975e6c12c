"""A stroke as seen from one of its points: where it comes from, and where it heads."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, angle, cross, unit
from ..geometry.lines import Lines

BASE = 3.5  # widths of line from which a heading is taken
# A turn counts these as well, for each radian.
SKEW = 1.2  # an S-bend
JERK = 0.2  # the parting of the two arms' own curves

# Rows that give the coefficients of a parabola through points at _BACK. Its bend is damped, or a
# ragged edge would swing the heading.
_BACK = np.linspace(0, 1, 12)
_POWERS = np.vander(_BACK, 3, increasing=True)
_PARABOLA = np.linalg.solve(_POWERS.T @ _POWERS + np.diag([0, 0, 0.02]), _POWERS.T)
_ALONG = np.linspace(0, 1, 25)[:, None]

AnyArms = TypeVar("AnyArms", bound="Arms")


@dataclass(frozen=True, eq=False)
class Arms:
    points: Points
    headings: Points  # away from the line behind the point
    curvatures: Floats
    bases: Floats  # the length of line from which those two were taken
    widths: Floats
    lengths: Floats  # of the stretch that has this width
    crossings: Indices  # how often other strokes cross it, if it is straight up to the next corner

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self: AnyArms, which: Indices | Mask) -> AnyArms:
        which = np.flatnonzero(which) if which.dtype == bool else which
        return type(self)(*(values[which] for values in vars(self).values()))

    def __add__(self: AnyArms, other: AnyArms) -> AnyArms:
        both = zip(vars(self).values(), vars(other).values(), strict=True)
        return type(self)(*map(np.concatenate, both))


def arms_at(
    lines: Lines,
    at: Indices,
    inwards: Indices,
    setback: float = 0,
    crossings: Indices | None = None,
) -> Arms:
    """Each arm lies behind its point `at`, in the direction `inwards`, up to the next corner.

    The first `setback` widths are left out, since in a junction the image does not show them.
    `crossings` are for each segment.
    """
    widths, room = lines.widths[at + inwards], lines.room(at, inwards)
    skipped = np.minimum(setback * widths, room / 3)
    bases = np.minimum(BASE * widths, room - skipped)
    places = lines.along[at] + inwards * (skipped + np.outer(_BACK, bases))
    behind = np.interp(places.T, lines.along, lines.points).T if len(at) else places + 0j
    _, slope, bend = _PARABOLA @ (behind - behind[0])
    headings = -unit(slope)
    curvatures = 2 * cross(headings, bend) / (bases**2 + 1e-9)
    points = behind[0] if setback else lines.points[at]
    return Arms(
        points,
        headings,
        curvatures,
        bases,
        widths,
        lines.even_lengths[at + inwards],
        0 * at if crossings is None else crossings[at - (inwards < 0)],
    )


def turning(one: Arms, other: Arms, skew: float = SKEW) -> Floats:
    """The radians by which a pen must turn from one arm to the other, beyond their own curves."""
    widths, gaps = (one.widths + other.widths) / 2, other.points - one.points
    chords = gaps + (one.headings - other.headings) * widths / 2  # from behind, so never nil
    leave, arrive = angle(one.headings, chords), angle(chords, -other.headings)
    turn = leave + arrive
    bends = one.curvatures * abs(gaps), -other.curvatures * abs(gaps)
    turn = np.minimum(abs(turn), abs(turn - (bends[0] + bends[1]) / 2))
    return turn + skew * np.abs(leave - arrive) + JERK * abs(bends[0] - bends[1])


def arcs_between(one: Arms, other: Arms) -> Points:
    """As columns, the cubics that leave both arms along their headings."""
    p, q, u, v = one.points, other.points, one.headings, other.headings
    handle = np.abs(q - p) / (3 * np.cos(angle(u, -v) / 4) ** 2)  # that of a circular arc
    t, s = _ALONG, 1 - _ALONG
    weights = np.hstack([s**3, 3 * s * s * t, 3 * s * t * t, t**3])
    arcs = weights @ np.array([p, p + handle * u, q + handle * v, q])
    arcs[0], arcs[-1] = p, q  # to the last bit, which is how they are attached
    return arcs


def legs(one: Arms, other: Arms) -> Floats:
    """Two rows: how far each arm must run straight on to cross the other, or 0 if parallel."""
    span, sine = other.points - one.points, cross(one.headings, other.headings)
    return (
        np.array([cross(span, other.headings), cross(span, one.headings)]) * sine / (sine**2 + 1e-9)
    )
