"""Leaving out the printed lines of ruled and squared paper.

A rule is a thin line that crosses most of the sheet and has companions like it. Hough's transform
proposes lines, each is followed as a gentle curve, since photographed pages bend, and its own
cross-section is subtracted, so that pens remain where they cross it or run along it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PIL import Image
from scipy import ndimage

from ..geometry.arrays import Floats, Mask
from ..geometry.morphology import dilate
from .grain import LEAST_CONTRAST, SAMPLES, measure_grain
from .paper.lighting import survey_step
from .sheet.hough import LEAST_LENGTH

RULE_RADIUS = 3  # px of the survey: half the width of the widest rule
STRETCHES = 16  # along a rule, each of which places it once
FAMILY_SPAN, FAMILY = 0.6, 4  # this many lines across this share of the sheet are a ruling
MARGIN_SPAN = 0.9  # and beside a ruling, a darker line across this share is its margin
PERSPECTIVE = np.radians(9)  # by which the rules of a photographed page may fan out
UNEVEN = 1.5  # times its usual darkness that a ruling may reach, from rule to rule or along one


@dataclass(frozen=True, eq=False)
class Rule:
    curve: np.polynomial.Polynomial  # y for each x, in the survey
    span: float  # the share of its way across the sheet on which it shows
    darkness: float
    tilt: float  # radians


def erase_ruling(contrast: Floats, valid: Mask) -> None:
    """In place."""
    step = survey_step(contrast.shape)
    grain = measure_grain(contrast, valid)
    small = np.asarray(Image.fromarray(contrast).reduce(step))
    sheet = valid[::step, ::step]
    floor = measure_grain(small, sheet).floor / 2
    families = [_find_rules(small, sheet, floor), _find_rules(small.T, sheet.T, floor)]
    main = max(families, key=len)
    if len(main) < FAMILY:
        return
    tilt = float(np.median([rule.tilt for rule in main]))
    for plane, rules in zip((contrast, contrast.T), families, strict=True):
        for rule in _printed(rules, tilt if rules is main else -tilt):
            _subtract(plane, rule, step, grain.zero)


def _printed(rules: list[Rule], tilt: float) -> list[Rule]:
    """Those that lie square on the page, and are alike or else reach from edge to edge."""
    square = [rule for rule in rules if abs(rule.tilt - tilt) < PERSPECTIVE]
    usual = np.median([rule.darkness for rule in square]) if len(square) >= FAMILY else 0
    return [rule for rule in square if rule.span > MARGIN_SPAN or rule.darkness < UNEVEN * usual]


def _find_rules(contrast: Floats, sheet: Mask, floor: float) -> list[Rule]:
    """The long thin lines that lie closer to horizontal than to vertical."""
    from skimage.transform import hough_line, hough_line_peaks

    sides = np.maximum(np.roll(contrast, RULE_RADIUS, 0), np.roll(contrast, -RULE_RADIUS, 0))
    ridge = (contrast - sides) * sheet
    along = ndimage.uniform_filter1d(ridge, 5, axis=1)
    crest = (along > floor) & (along >= ndimage.maximum_filter1d(along, 3, axis=0))
    skip = np.count_nonzero(crest) // SAMPLES + 1
    crest[:, np.arange(crest.shape[1]) % skip > 0] = False
    angles = np.radians(np.arange(45, 135, 0.1))
    votes, angles, offsets = hough_line(crest, angles)
    votes = ndimage.correlate1d(votes.astype(np.int32), [1, 1, 1], axis=0)
    least = LEAST_LENGTH * max(sheet.sum(axis=1).max(), 32) / skip
    rules: list[Rule] = []
    ends = np.linspace(0, contrast.shape[1], 5)
    peaks = hough_line_peaks(votes, angles, offsets, RULE_RADIUS + 1, 12, least, num_peaks=600)
    for _, angle, offset in zip(*peaks, strict=True):
        line = np.polynomial.Polynomial([offset / np.sin(angle), -1 / np.tan(angle)])
        rule = _follow(line, ridge, sheet, floor)
        if rule and all(np.abs(rule.curve(ends) - old.curve(ends)).mean() > 2 for old in rules):
            rules.append(rule)
    return rules


def _follow(
    curve: np.polynomial.Polynomial, ridge: Floats, sheet: Mask, floor: float
) -> Rule | None:
    """Fit the line to the ridge in each stretch, twice; None unless it shows in most of them."""
    x = np.arange(ridge.shape[1])
    y = np.rint(curve(x)).astype(int)
    x = x[(y >= 0) & (y < len(sheet)) & sheet[np.clip(y, 0, len(sheet) - 1), x]]
    if len(x) < 2 * STRETCHES:
        return None
    x = x[np.linspace(0, len(x) - 1, len(x) // STRETCHES * STRETCHES).astype(int)]
    middles = x.reshape(STRETCHES, -1).mean(axis=1)
    for reach in (RULE_RADIUS + 1, RULE_RADIUS, 1):
        shifts = np.arange(-reach, reach + 0.1, 0.5)
        rows = curve(x) + shifts[:, None]
        strip = ndimage.map_coordinates(ridge, [rows, np.broadcast_to(x, rows.shape)], order=1)
        profiles = np.median(strip.reshape(len(shifts), STRETCHES, -1), axis=2)
        peaks = profiles.max(axis=0)
        shows = peaks > floor
        if shows.mean() < FAMILY_SPAN:
            return None
        top = np.maximum(profiles - peaks / 2, 0)[:, shows]
        heights = curve(middles[shows]) + shifts @ top / top.sum(axis=0)
        curve = np.polynomial.Polynomial.fit(middles[shows], heights, 3)
    tilt = np.arctan2(heights[-1] - heights[0], np.ptp(middles[shows]))
    return Rule(curve, float(shows.mean()), float(np.median(peaks[shows])), float(tilt))


def _subtract(contrast: Floats, rule: Rule, step: int, zero: float) -> None:
    x = np.arange(contrast.shape[1])
    middle = (rule.curve((x + 0.5) / step - 0.5) + 0.5) * step - 0.5
    reach = (RULE_RADIUS + 1) * step
    rows = np.rint(middle).astype(int) + np.arange(-reach, reach + 1)[:, None]
    inside = (rows[reach] >= 0) & (rows[reach] < len(contrast))
    rows, x = np.clip(rows[:, inside], 0, len(contrast) - 1), x[inside]
    strip = contrast[rows, x] - zero
    profile = np.maximum(np.median(strip, axis=1), 0)[:, None]
    profile -= profile.min()
    covered = np.flatnonzero(dilate(profile, (step + 1) // 2) > LEAST_CONTRAST)
    if not len(covered):
        return
    # Pixels cut a slanted rule differently along its way, so its limit is that of its crest.
    limit = UNEVEN * np.median(strip[covered].max(axis=0))
    sides = max(covered[0] - 1, 0), min(covered[-1] + 1, 2 * reach)
    crossing = np.minimum(*(dilate(strip[[side]], step) for side in sides))
    pen = (strip - profile) / np.maximum(1 - profile, 0.1)  # two inks multiply
    rest = np.where(strip > limit, pen, np.minimum(strip, np.maximum(crossing, 0)))
    contrast[rows[covered], x] = rest[covered] + zero
