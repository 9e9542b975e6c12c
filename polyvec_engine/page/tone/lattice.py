"""Finding dot screens, each of which shows as two sharp peaks in the spectrum of a patch."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image
from scipy import ndimage, spatial

from ...geometry.arrays import Floats, Mask, Plane, Points, as_xy, dot
from ...geometry.morphology import Window, dilate, erode
from ...geometry.pieces import Pieces
from ...geometry.sampling import pixels_at
from ..levels import RIPPLE
from .along import shifted

PATCH = 64  # px across the smaller patches; twice that in a large picture
MAX_PATCHES = 32  # of that size, and half as many of twice the size
COVERED = 0.12  # of a patch lies under a screen; lines and rows of rivets seldom fill so much
COARSEST = 120  # periods across a large picture; fewer dots are a pattern that was drawn
SHARP = 12  # times the power around it that a screen's peak has; drawn stipple has under 5
RULED = 0.25  # the second harmonic of a grid of lines, against its first; round holes have less
SKEW = 0.1  # by which the two waves may differ from a square pair
PERIODIC = 0.4  # of the texture around a pixel comes again a period on, if it lies in a screen
LEAST_DOTS = 6  # with four such neighbours, which no hand places so evenly


@dataclass(frozen=True)
class Screen:
    """Two waves, in cycles for each pixel, whose crests cross at the dots."""

    one: complex
    other: complex
    patches: tuple[Window, ...] = ()  # whose spectra show it
    spots: tuple[complex, ...] = ()  # dots that are known to belong to it

    @property
    def pitch(self) -> float:
        return 1 / min(abs(self.one), abs(self.other))

    def repeats(self, count: int) -> Points:
        """The shortest steps, in whole pixels, after which the pattern is the same again."""
        reach = round(4 * self.pitch) + 10
        span = np.arange(-reach, reach + 1)
        steps = span + 1j * span[:, None]
        match = np.minimum(*(np.cos(2 * np.pi * dot(steps, np.asarray(x))) for x in self.waves))
        steps = steps[(match >= dilate(match, 1)) & (match > 0.7) & (steps != 0)]
        return steps[np.argsort(np.abs(steps), kind="stable")[:count]]

    def spotted(self, shape: tuple[int, ...]) -> Mask:
        mask = np.zeros(shape, bool)
        mask.ravel()[pixels_at(mask, np.array(self.spots, complex))] = True
        return mask

    def shows(self, plane: Plane) -> Mask:
        """Where the texture repeats in every direction. A line repeats only along itself."""
        if len(steps := self.repeats(8)) < 8:
            return np.zeros(plane.shape, bool)
        side = round(max(self.pitch, abs(steps[3]))) | 1
        texture = plane - ndimage.uniform_filter(plane, side, np.float32)
        power = ndimage.uniform_filter(texture**2, 2 * side + 1)
        found: Mask = power > (RIPPLE / 4) ** 2
        forward = [step for step in steps.tolist() if (step.imag, step.real) > (0, 0)]
        for ahead in shifted(texture, forward, round(abs(steps[-1])) + 1):
            if found.any():
                found &= ndimage.uniform_filter(texture * ahead, 2 * side + 1) > PERIODIC * power
        return found

    def is_in(self, plane: Plane) -> bool:
        """Whether it shows anywhere that it was found."""
        return bool(self.spots) or any(self.shows(plane[x]).mean() > COVERED for x in self.patches)

    @property
    def waves(self) -> tuple[complex, complex]:
        return self.one, self.other

    def is_like(self, other: Screen) -> bool:
        return all(
            min(abs(wave - sign * x) for x in other.waves for sign in (1, -1)) < 0.15 * abs(wave)
            for wave in self.waves
        )


def find_screens(grey: Plane, valid: Mask, middle: float) -> list[Screen]:
    """The commonest first. The level `middle` lies halfway between the pen and the paper."""
    found: list[list[Screen]] = []
    coarsest = max(PATCH / 4.5, max(grey.shape) / COARSEST)
    step = max(grey.shape) // (32 * PATCH) + 1
    for patch in _busy_patches(grey, valid, step):
        if (screen := _screen_of(grey[patch])) and screen.pitch < coarsest:
            screen = replace(screen, patches=(patch,))
            if kind := next((kind for kind in found if kind[0].is_like(screen)), None):
                kind.append(screen)
            elif screen.is_in(grey):
                found.append([screen])
    if found or step > 2:  # in a larger picture, even a scrap is enough for a spectrum
        return [_typical(kind) for kind in sorted(found, key=len)[::-1]]
    return _scraps(grey, valid, middle)


def _typical(kind: list[Screen]) -> Screen:
    fourths = np.array([screen.one**4 for screen in kind])  # the same for all four ways round
    usual = kind[int(np.abs(fourths - fourths[:, None]).sum(axis=0).argmin())]
    return replace(usual, patches=tuple(screen.patches[0] for screen in kind))


def _scraps(grey: Plane, valid: Mask, middle: float) -> list[Screen]:
    """A scrap of screen too small for a spectrum, known by dots that lie exactly in squares."""
    marks = Pieces.of((grey < middle) & valid)
    dots = marks.select(marks.areas < PATCH / 2)
    dots = dots.select(dots.greatest(middle - dots.values(grey)) > 2 * RIPPLE)  # not JPEG's blocks
    if dots.count < 2 * LEAST_DOTS:
        return []
    weights = 255.0 - dots.values(grey)
    x, y = (dots.total(x * weights) / dots.total(weights) for x in as_xy(dots.points).T)
    centres, tree = x + 1j * y, spatial.cKDTree(np.c_[x, y])
    steps = centres[tree.query(tree.data, 5)[1][:, 1:]] - centres[:, None]
    fourths = (steps**4).mean(axis=1)
    square = np.abs(steps**4 - fourths[:, None]).max(axis=1) < 6 * SKEW * np.abs(fourths)
    square &= (np.abs(fourths) < (PATCH / 5) ** 4) & (np.abs(fourths) > 3**4)
    if np.count_nonzero(square) < LEAST_DOTS:
        return []
    usual = complex(np.median(fourths[square].real), np.median(fourths[square].imag))
    square &= np.abs(fourths - usual) < 2 * SKEW * abs(usual)
    if np.count_nonzero(square) < LEAST_DOTS:
        return []
    wave = 1 / (complex(fourths[square].mean()) ** 0.25).conjugate()
    return [Screen(wave, 1j * wave, spots=tuple(centres[square]))]


def _busy_patches(grey: Plane, valid: Mask, step: int) -> Iterator[Window]:
    """Patches with edges all over a good part of them: small ones, and some for coarse screens."""
    small = np.ascontiguousarray(grey[::step, ::step])
    edges = (dilate(small, 1) - erode(small, 1) > RIPPLE) & valid[::step, ::step]
    for size in (1, 2):
        side, gap = size * min(step, 2) * PATCH, 2 * size - 1
        if min(grey.shape) < side:
            return
        busy = Image.fromarray(erode(dilate(edges, gap), gap + 3 * size) * np.uint8(255))
        cell = side // (2 * step)
        shares = sliding_window_view(np.asarray(busy.reduce(cell)) / 255, (2, 2)).mean(axis=(2, 3))
        corners = np.argwhere(shares > COVERED) * cell * step
        corners = corners[(corners + side <= grey.shape).all(axis=1)]
        for top, left in corners[:: size * len(corners) // MAX_PATCHES + 1].tolist():
            yield np.s_[top : top + side, left : left + side]


@cache
def _window(side: int) -> Floats:
    """Hann's, with a sum of 1."""
    window = np.hanning(side).astype(np.float32)
    return np.outer(window, window) / window.sum() ** 2


def _screen_of(patch: Plane) -> Screen | None:
    side, window = len(patch), _window(len(patch))
    darkness = (np.sum(patch * window) - patch) * window
    waves = _sharp_peaks(np.abs(np.fft.rfft2(darkness)) ** 2) / side
    for one, other in combinations(waves[:4].tolist(), 2):
        other *= 1 if (other / one).imag > 0 else -1
        if abs(other / one - 1j) < SKEW:
            return None if _is_ruled(darkness, one, other) else Screen(one, other)
    return None


def _sharp_peaks(power: Floats) -> Points:
    """Their places between the bins of half a spectrum, the strongest first.

    A line's spectrum is a ridge, which is sharp only one way.
    """
    side, span = len(power), np.arange(-4, 5)
    steps = (span + 1j * span[:, None]).ravel()
    crests = (power >= dilate(power, 2)) & (power > (RIPPLE / 16) ** 2)
    rows, columns = np.divmod(np.flatnonzero(crests), power.shape[1])
    peaks = columns + 1j * np.where(rows > side // 2, rows - side, rows)
    heights = power[rows, columns] * (np.abs(peaks) > 4.5) * ((columns > 0) | (peaks.imag > 0))
    strongest = np.argsort(-heights, kind="stable")[:8]
    peaks = peaks[strongest[heights[strongest] > heights.max(initial=0) / 10]]
    x, y = as_xy((peaks[:, None] + steps).ravel()).astype(int).T
    way = np.where(x % side > side // 2, -1, 1)  # the other half is the same, turned about
    around = power[way * y % side, way * x % side].reshape(-1, len(steps))
    sharp = around[:, len(steps) // 2] > SHARP * around[:, np.abs(steps) > 3].mean(axis=1)
    top = around * (np.abs(steps) < 2)
    return (peaks + top @ steps / top.sum(axis=1))[sharp]


def _is_ruled(darkness: Floats, one: complex, other: complex) -> bool:
    """Cross-hatching is periodic too, but its harmonics lie along each wave and not between."""
    span = np.arange(len(darkness))

    def part(wave: complex) -> complex:
        down, across = (np.exp(-2j * np.pi * x * span) for x in (wave.imag, wave.real))
        return complex(down @ np.einsum("ij,j->i", darkness, across))

    def harmonic(a: complex, b: complex) -> float:
        first = part(a) * part(b)
        return (part(a + b) * first.conjugate()).real / abs(first) ** 1.5

    along = max(harmonic(one, one), harmonic(other, other))
    return along > max(RULED, harmonic(one, other))
