"""Which pens drew a picture, and how much of each one a pixel holds.

A pixel is its ground mixed with at most two pens: seen = ground + Σ coverage · (pen − ground).
Coverage and pressure move a colour along the ray from the ground through its pen.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask
from ..geometry.morphology import dilate, marked
from ..geometry.pieces import Pieces

OFF_RAY = 14  # levels by which rounding and JPEG move a pixel off its pen's ray,
OFF_ANGLE = 0.07  # and the share of its distance from the ground that adds to this
LEAST_STROKE = 5  # widths of unbroken line that show a pen; a crossing of two others is shorter
LEAST_TOTAL = 12  # widths of such line that a pen needs in all
MAX_PENS = 16
CANDIDATES = 32  # colours that are tried for each new pen
VOTERS, SAMPLES = 400, 3000  # pixels that vote on them, and that then tell the pen's colour
FIRMEST = 0.85  # the quantile of coverage from which pixels show their pen's own colour
SAME_DYE = 0.2  # radians between the densities of one real ink, laid on thinly and thickly
MINGLED = 0.5  # of the line around a slight tint has the plain colour, if the tint is an accident
RARE = 0.005  # of all line; so little of a slight tint is an accident too
FLARE = 20  # levels added before a ratio is taken, so that the noise of black is no colour


@dataclass(frozen=True, eq=False)
class Marks:
    """Some pixels of a picture, in ascending order. Colours are pixels by red, green and blue."""

    shape: tuple[int, ...]
    pixels: Indices
    seen: Floats
    ground: Floats

    def __getitem__(self, chosen: Mask | Indices | slice) -> Marks:
        return Marks(self.shape, self.pixels[chosen], self.seen[chosen], self.ground[chosen])

    @property
    def strength(self) -> Floats:
        return np.linalg.norm(self.seen - self.ground, axis=1)

    @property
    def tolerance(self) -> Floats:
        return OFF_RAY + OFF_ANGLE * self.strength

    def along(self, pen: Floats) -> tuple[Floats, Floats]:
        """The coverage of `pen` that explains each pixel best, and the levels that it leaves."""
        mark, full = self.seen - self.ground, pen - self.ground
        share = (_dot(mark, full) / (_dot(full, full) + 1)).clip(0)
        return share, np.linalg.norm(mark - share[:, None] * full, axis=1)

    def between(self, one: Floats, other: Floats) -> tuple[Floats, Floats, Floats]:
        """The same for two pens at once."""
        mark, u, v = self.seen - self.ground, one - self.ground, other - self.ground
        uu, uv, vv, mu, mv = _dot(u, u), _dot(u, v), _dot(v, v), _dot(mark, u), _dot(mark, v)
        determinant = np.maximum(uu * vv - uv**2, 1)
        a, b = ((x / determinant).clip(0) for x in (mu * vv - mv * uv, mv * uu - mu * uv))
        return a, b, np.linalg.norm(mark - a[:, None] * u - b[:, None] * v, axis=1)

    def near(self, pixels: Indices, reach: int) -> Mask:
        return dilate(marked(self.shape, pixels), reach).ravel()[self.pixels]

    def in_strokes(self, chosen: Mask, length: float) -> Mask:
        """Those of the `chosen` that form lines so long, with gaps of two pixels at most."""
        pieces = Pieces.of(dilate(marked(self.shape, self.pixels[chosen]), 1))
        return chosen & pieces.mask(pieces.axes()[0] > length + 2).ravel()[self.pixels]


def _dot(one: Floats, other: Floats) -> Floats:
    return np.einsum("ij,ij->i", one, other)


def find_pens(crests: Marks, width: float, dyes: bool) -> list[Floats]:
    """The colours of the pens, from the middles of their lines. The commonest comes first.

    Real inks are `dyes`, which turn darker and change their hue where they are laid on twice.
    """
    pens: list[Floats] = []
    nearby: list[Mask] = []
    left, tolerance = np.ones(len(crests.pixels), bool), crests.tolerance
    for _ in range(MAX_PENS):
        if np.count_nonzero(left) < (LEAST_TOTAL * width if pens else 1):
            break
        pen = _commonest(crests[left])
        own = crests.along(pen)[1] < tolerance
        fresh, left = own & left, left & ~own
        if pens and not _is_new(pen, pens, crests, fresh, width, dyes):
            continue
        if np.count_nonzero(left) < LEAST_TOTAL * width:
            return [*pens, pen]
        near = crests.near(crests.pixels[own], round(2 * width) + 1)
        for other, beside in zip(pens, nearby, strict=True):
            both = np.flatnonzero(left & near & beside)
            left[both] = crests[both].between(pen, other)[2] > tolerance[both]
        pens.append(pen)
        nearby.append(near)
        left = crests.in_strokes(left, LEAST_STROKE * width)
    return pens


def _is_new(
    pen: Floats, pens: list[Floats], crests: Marks, own: Mask, width: float, dyes: bool
) -> bool:
    """Whether the crests that only `pen` explains form enough line, and of another ink."""
    lines = crests.in_strokes(own, LEAST_STROKE * width)
    if np.count_nonzero(lines) < LEAST_TOTAL * width:
        return False
    around = crests[crests.near(crests.pixels[lines], round(LEAST_STROKE * width))]
    is_rare = bool(lines.mean() < RARE)
    return not (dyes and any(_same_dye(pen, x, crests[lines], around, is_rare) for x in pens))


def _commonest(marks: Marks) -> Floats:
    """The colour whose ray passes by most of the marks, as firm as the firmer of them."""
    marks = marks[:: len(marks.pixels) // SAMPLES + 1]
    tolerance = marks.tolerance
    candidates = marks.seen[:: len(marks.pixels) // CANDIDATES + 1]
    voters = marks[:: len(marks.pixels) // VOTERS + 1]
    allowed = voters.tolerance
    votes = [(1 - voters.along(color)[1] / allowed).clip(0).sum() for color in candidates]
    pen = candidates[np.argmax(votes)]
    share, misfit = marks.along(pen)
    own = misfit < tolerance
    return np.median(marks.seen[own & (share >= np.quantile(share[own], FIRMEST))], axis=0)


def _same_dye(pen: Floats, other: Floats, lines: Marks, around: Marks, is_rare: bool) -> bool:
    """Whether the `lines` of `pen` are `other` laid on thickly, or a tint that comes and goes."""
    paper = np.median(lines.ground, axis=0)
    u, v = (np.log((paper + FLARE) / (color + FLARE)) for color in (pen, other))
    if u @ v > np.cos(SAME_DYE) * np.linalg.norm(u) * np.linalg.norm(v):
        return True
    mingled = np.mean(around.along(other)[1] < around.along(pen)[1]) > MINGLED
    return bool((mingled or is_rare) and np.median(lines.along(other)[1] / lines.tolerance) < 2)


def share_out(marks: Marks, crests: Marks, pens: list[Floats], width: float) -> Floats:
    """The coverage of each pen at each of the marks, as pens by marks.

    A pen has a say only near its own lines, since JPEG and grain tint single pixels at random.
    """
    if len(pens) == 1:
        return marks.along(pens[0])[0][None]
    misfits = np.array([crests.along(pen)[1] for pen in pens])
    best, lead = misfits.argmin(axis=0), np.diff(np.sort(misfits, axis=0)[:2], axis=0)[0]
    plain = (misfits.min(axis=0) < crests.tolerance) & (lead > OFF_RAY / 2)
    lines = [crests.in_strokes(plain & (best == k), 2 * width) for k in range(len(pens))]
    reach = round(1.5 * width) + 1
    near = np.array([marks.near(crests.pixels[own], reach) for own in lines])
    shares, misfits = np.array([marks.along(pen) for pen in pens]).transpose(1, 0, 2)
    costs = misfits + 2 * marks.tolerance * ~near
    coverage = shares * (costs.argmin(axis=0) == np.arange(len(pens))[:, None])
    least = costs.min(axis=0)
    for one, other in combinations(range(len(pens)), 2):
        both = np.flatnonzero(near[one] & near[other])
        a, b, misfit = marks[both].between(pens[one], pens[other])
        better = misfit + OFF_RAY / 4 < least[both]
        both = both[better]
        coverage[:, both], least[both] = 0, misfit[better] + OFF_RAY / 4
        coverage[one, both], coverage[other, both] = a[better], b[better]
    return coverage
