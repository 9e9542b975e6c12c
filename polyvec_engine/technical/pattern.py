"""The rhythm of a dashed line, read from the darkness along it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, Mask

STEP = 0.5  # px between samples
LEAST_PERIODS = 2.5
LEAST_DOTS = 4.5  # periods; fewer dots are an ellipsis, or chance
ECHO = 0.8  # of the best autocorrelation, from which a shorter lag is the period
DOUBT = 1.0  # samples by which that lag may be out
TRIES = 13  # periods in a first scan, and places for a ring's seam
WRONG = 0.025  # the share of the line that a pattern may get plainly wrong
FLAW = 3.0  # and the widths that it may get wrong in one stretch
EDGE = 2  # samples on either side of a mark's end, which may go either way
UNEVEN = 1.8  # the ratio to the usual one, up to which a hand-drawn mark or gap belongs
LEAST_UNEVEN = 6  # marks


@dataclass(frozen=True)
class Pattern:
    dashes: tuple[float, ...]  # mark, gap, mark, gap
    start: float  # how far along the samples a first mark starts; on a ring, at its seam


def read_pattern(cover: Floats, seen: Mask, width: float, ring: bool) -> Pattern | None:
    """`cover` is 1 on a mark and 0 on paper; where it is not `seen`, other ink is in the way."""
    found = _even(cover, seen, width / STEP, ring) or _uneven(cover, seen, ring)
    if found is None:
        return None
    return Pattern(tuple((found[0] * STEP).tolist()), float(found[1] - 0.5) * STEP)


def _even(cover: Floats, seen: Mask, width: float, ring: bool) -> tuple[Floats, float] | None:
    """One period's marks and gaps, and its start, in samples."""
    count, period = len(cover), _echo(cover, seen)
    if not period:
        return None
    seams = np.arange(TRIES) * count // TRIES if ring else [0]
    _, period, seam = max((*_scan(np.roll(cover, -x), np.roll(seen, -x), period), x) for x in seams)
    cover, seen, places = np.roll(cover, -seam), np.roll(seen, -seam), np.arange(count) + 0.5
    sums, counts = _fold(cover, seen, period)
    edges = _edges(np.where(counts > 0, sums / np.maximum(counts, 1), 1)) * period / len(sums)
    if not len(edges):
        return None
    dashes = np.diff(edges, append=edges[0] + period)
    first = 2 * int(dashes[::2].argmax())
    dashes, start = np.roll(dashes, -first), edges[first]
    if count < period * (LEAST_DOTS if dashes[0] < 2 * width else LEAST_PERIODS):
        return None
    wrong = _wrong(cover, seen, dashes, places - start)
    if ring:  # its pattern need not divide it: it starts anew at one of the marks near the seam
        reach = int(count / TRIES / period) + 2
        starts = start + period * np.arange(-reach, reach + 1)
        errors = [_wrong(cover, seen, dashes, (places - each) % count) for each in starts]
        best = np.mean(errors, axis=1).argmin()
        wrong, start = errors[best], starts[best]
    starts, stops = _runs(wrong >= 1)
    if (wrong >= 1).mean() > WRONG or (stops - starts > FLAW * width).any():
        return None
    return dashes, start + seam


def _echo(cover: Floats, seen: Mask) -> float:
    """The shortest lag at which the line repeats itself, or 0."""
    count = len(cover)
    signals = np.stack([(cover - cover[seen].mean()) * seen, seen])
    products, pairs = np.fft.irfft(np.abs(np.fft.rfft(signals, 2 * count)) ** 2)
    likeness = (products / np.maximum(pairs, 1))[: int(count / LEAST_PERIODS) + 2]
    inner = likeness[1:-1]
    peaks = 1 + np.flatnonzero((inner > likeness[:-2]) & (inner >= likeness[2:]) & (inner > 0))
    peaks = peaks[peaks > np.argmax(likeness < 0)]
    return (
        float(peaks[np.argmax(likeness[peaks] > ECHO * likeness[peaks].max())]) if len(peaks) else 0
    )


def _fold(cover: Floats, seen: Mask, period: float, bins: int = 0) -> tuple[Floats, Floats]:
    """The sum and the count of the samples at each place in the period."""
    bins, at = bins or max(round(period), 2), np.flatnonzero(seen)
    slots = ((at + 0.5) * (bins / period)).astype(int) % bins
    return np.bincount(slots, cover[at], bins), np.bincount(slots, minlength=bins)


def _scan(cover: Floats, seen: Mask, period: float) -> tuple[float, float]:
    """How much of the ink the best period nearby explains, and that period."""
    bins = max(round(period), 2)

    def explained(period: float) -> float:
        sums, counts = _fold(cover, seen, period, bins)
        return float(sums**2 @ (1 / np.maximum(counts, 1)))

    tries = max(TRIES, int(8 * DOUBT * len(cover) / period**2))  # a quarter period of drift each
    best, span = (0.0, period), DOUBT
    for count in (tries, 7, 7):
        best = max((explained(x), x) for x in best[1] + np.linspace(-span, span, count))
        span *= 2 / (count - 1)
    return best


def _edges(mean: Floats) -> Floats:
    """Where the marks of one period start and stop, from the start of one."""
    level, after = 0.45 * (mean.max() + mean.min()), np.roll(mean, -1)
    at = np.flatnonzero((mean > level) != (after > level))
    edges = at + 0.5 + (level - mean[at]) / (after - mean)[at]
    return np.append(edges[-1:] - len(mean), edges[:-1]) if mean[0] > level else edges


def in_marks(dashes: Floats, places: Floats) -> Mask:
    """Whether each place along a line lies in a mark of these `dashes`, and not in a gap."""
    return np.searchsorted(np.cumsum(dashes), places % dashes.sum(), "right") % 2 == 0


def _wrong(cover: Floats, seen: Mask, dashes: Floats, places: Floats) -> Floats:
    """At least 1 where the ink plainly differs, and a little where it does so at an edge."""
    differs = in_marks(dashes, places + np.array([[-EDGE], [0], [EDGE]])) != (cover > 0.5)
    return (differs.all(axis=0) + 0.01 * differs[1]) * seen


def _uneven(cover: Floats, seen: Mask, ring: bool) -> tuple[Floats, float] | None:
    """Drawn by hand: every mark is listed, so that each stays on its ink."""
    shift = int(cover.argmin()) if ring else 0
    starts, stops = _runs(np.roll(cover, -shift) > 0.5)
    if len(starts) < LEAST_UNEVEN or seen.mean() < 0.8:
        return None
    marks, gaps = stops - starts, np.diff(starts, append=starts[0] + len(cover)) - (stops - starts)
    gaps[-1] = gaps[-1] if ring else np.median(gaps)
    if marks.max() > UNEVEN * np.quantile(marks, 0.8) or gaps.max() > UNEVEN * np.median(gaps):
        return None
    return np.column_stack([marks, gaps]).ravel(), starts[0] + shift


def _runs(inked: Mask) -> tuple[Floats, Floats]:
    changes = np.flatnonzero(np.diff(inked, prepend=False, append=False))
    return changes[::2], changes[1::2]
