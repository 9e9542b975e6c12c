"""The rhythm of a dashed line, read from the darkness along it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, Mask

STEP = 0.5  # px between samples
LONG = 0.7  # of the usual longest mark; the long marks set the beat
LEAST_BEATS = 3
LEAST_DOTS = 5  # fewer are an ellipsis, or chance
BEAT = 0.2  # of the period, by which a step from mark to mark may be out
STEADY = 0.7  # the share of steps that must keep the beat
WRONG = 0.05  # the share of the line that a pattern may get plainly wrong
FLAW = 3.0  # and the widths that it may get wrong in one stretch
EDGE = 2  # samples on either side of a mark's end, which may go either way


@dataclass(frozen=True)
class Pattern:
    dashes: tuple[float, ...]  # mark, gap, mark, gap
    start: float  # how far along the samples a first mark starts; on a ring, at its seam


def read_pattern(cover: Floats, seen: Mask, width: float, ring: bool) -> Pattern | None:
    """`cover` is 1 on a mark and 0 on paper; where it is not `seen`, other ink is in the way."""
    shift = int(np.argmin(np.where(seen, cover, 1))) if ring else 0
    cover, seen = np.roll(cover, -shift), np.roll(seen, -shift)
    starts, stops = _runs(cover > 0.5)
    hidden = np.concatenate([[0], np.cumsum(~seen)])
    clear = hidden[np.minimum(stops + 1, len(seen))] == hidden[np.maximum(starts - 1, 0)]
    lengths = stops - starts
    if clear.sum() < LEAST_BEATS - 1:
        return None
    longest = np.quantile(lengths[clear], 0.8)
    long = (lengths > LONG * longest) & (lengths < longest / LONG)
    beats = (starts + stops)[long] / 2
    if len(beats) < (LEAST_DOTS if longest * STEP < 2 * width else LEAST_BEATS):
        return None
    steps = np.diff(beats, append=beats[0] + len(cover))[: None if ring else -1]
    period = float(np.quantile(steps, 0.4))
    misses = np.abs(steps / period - np.rint(steps / period))
    if (misses < BEAT).mean() < STEADY or period < 2:
        return None
    exact = np.where(clear & (np.abs(lengths - longest) < 0.15 * longest + 2), 1, 0.03)[long]
    seams = np.argsort(-misses)[:3] + 1 if ring else [0]
    fits = [_fold(cover, seen, beats, exact, period, seam % len(beats), ring) for seam in seams]
    wrong, dashes, start = min(fits, key=lambda fit: fit[0].mean())
    if (wrong >= 1).mean() > WRONG or _longest(
        wrong >= 1
    ) * STEP > FLAW * width:  # drawn by hand: every mark is listed, so that each stays on its ink
        if (misses > BEAT).mean() > 0.1 or (lengths > longest / LONG).any() or seen.mean() < 0.8:
            return None
        dashes = np.diff(np.column_stack([starts, stops]).ravel(), append=len(cover) + starts[0])
        dashes[-1], start = dashes[-1] if ring else period, starts[0]
    return Pattern(tuple((dashes * STEP).tolist()), float(start + shift - 0.5) * STEP)


def _runs(inked: Mask) -> tuple[Floats, Floats]:
    changes = np.flatnonzero(np.diff(inked, prepend=False, append=False))
    return changes[::2], changes[1::2]


def _longest(marked: Mask) -> int:
    starts, stops = _runs(marked)
    return int((stops - starts).max(initial=0))


def _fold(
    cover: Floats, seen: Mask, beats: Floats, weights: Floats, period: float, seam: int, ring: bool
) -> tuple[Floats, Floats, float]:
    """Where the mean period is wrong, its marks and gaps, and its start, all in samples.

    A ring's pattern need not divide it: it starts anew at the beat numbered `seam`.
    """
    count = len(cover)
    beats, weights = np.append(beats[seam:], beats[:seam] + count), np.roll(weights, -seam)
    numbers = np.concatenate([[0], np.cumsum(np.maximum(np.rint(np.diff(beats) / period), 1))])
    for _ in range(3):  # marks that were cut short lose their say
        period, first = np.polyfit(numbers, beats, 1, w=np.sqrt(weights))
        weights = weights / (1 + ((beats - first - period * numbers) / (2 * EDGE)) ** 2)
    origin = first - period / 2 if ring else 0.0
    places = (np.arange(count) + 0.5 - origin) % count + origin
    bins = max(round(period), 2)
    slots = ((places - first) / period % 1 * bins).astype(int) % bins
    mean = np.bincount(slots, cover * seen, bins) / np.maximum(np.bincount(slots, seen, bins), 1)
    mean[np.bincount(slots, seen, bins) == 0] = 1
    edges = _edges(mean) * period / bins
    if not len(edges):
        return np.ones(count), edges, 0.0
    dashes, start = np.diff(edges, append=edges[0] + period), first + edges[0]
    if not ring:
        return _wrong(cover, seen, dashes, places - start), dashes, start
    offers = [start - n * period for n in range(round((beats[0] + count - beats[-1]) / period) + 1)]
    errors = [_wrong(cover, seen, dashes, (places - offer) % count) for offer in offers]
    best = int(np.argmin(np.mean(errors, axis=1)))
    return errors[best], dashes, offers[best]


def _edges(mean: Floats) -> Floats:
    """Where the marks of one period start and stop, from the mark that covers its first slot."""
    level, after = (mean.max() + mean.min()) / 2 * 0.9, np.roll(mean, -1)
    at = np.flatnonzero((mean > level) != (after > level))
    if mean[0] <= level or not len(at):
        return np.empty(0)
    edges = at + 0.5 + (level - mean[at]) / (after - mean)[at]
    return np.append(edges[-1] - len(mean), edges[:-1])


def painted(dashes: Floats, places: Floats) -> Mask:
    return np.searchsorted(np.cumsum(dashes), places % dashes.sum(), "right") % 2 == 0


def _wrong(cover: Floats, seen: Mask, dashes: Floats, places: Floats) -> Floats:
    """At least 1 where the ink plainly differs, and a little where it does so at an edge."""
    differs = [painted(dashes, places + shift) != (cover > 0.5) for shift in (-EDGE, 0, EDGE)]
    return (np.all(differs, axis=0) + 0.01 * differs[1]) * seen
