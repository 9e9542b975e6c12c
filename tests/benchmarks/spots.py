"""The junctions, corners and ends of true strokes, and whether a trace has them right."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from .lines import STEP, Line, Lines, to_segment

JUNCTIONS = ("X", "T", "Y")
KINDS = (*JUNCTIONS, "corner", "end")


@dataclass
class Feature:
    """A spot where the true strokes form a clean star of one to four arms."""

    kind: str
    centre: complex
    radius: float
    arms: list[complex]  # where the strokes leave the disc; arms 0-1 and 2-3 run through


def disc_radii(width: float) -> list[float]:
    """Small discs fit crowded spots; only large ones see the arms of an acute junction part."""
    return [times * width + 2 for times in (2.2, 3.5, 5, 7.5)]


def exits(pieces: list[Line], centre: complex, radius: float) -> list[complex]:
    ends = [end for piece in pieces for end in (piece[0], piece[-1])]
    return [end for end in ends if abs(end - centre) > radius - 1.5 * STEP]


def candidates(truth: Lines, width: float) -> list[complex]:
    """Crossings first, then stroke ends (moved onto a stroke they abut), then sharp bends."""
    pairs = truth.tree.query_pairs(0.75 * STEP, output_type="ndarray")
    apart = (np.diff(pairs)[:, 0] > 4 * width / STEP) | (np.diff(truth.owner[pairs])[:, 0] != 0)
    found = list(truth.points[pairs[apart, 0]])
    for index, line in enumerate(truth.lines):
        others = truth.points[truth.owner != index]
        for end in (line[0], line[-1]):
            gaps = np.abs(others - end)
            found.append(others[gaps.argmin()] if gaps.size and gaps.min() < width / 3 else end)
        if len(line) > 8:
            turn = np.abs(np.angle((line[6:] - line[3:-3]) * np.conj(line[3:-3] - line[:-6])))
            peaks = (turn > np.radians(45)) & (turn == ndimage.maximum_filter1d(turn, 9))
            found += list(line[3:-3][peaks])
    return found


def classify(centre: complex, radius: float, arms: list[complex]) -> Feature | None:
    def angle(a: complex, b: complex) -> float:
        return abs(np.degrees(np.angle((a - centre) / (b - centre))))

    if len(arms) == 1:
        return Feature("end", centre, radius, arms)
    bar = list(max(itertools.combinations(arms, 2), key=lambda pair: angle(*pair)))
    rest = [arm for arm in arms if arm not in bar]
    if len(arms) == 2:
        return Feature("corner", centre, radius, arms) if angle(*bar) < 125 else None
    if len(arms) == 3:
        square = angle(*bar) > 160 and min(angle(rest[0], arm) for arm in bar) > 50
        return Feature("T" if square else "Y", centre, radius, bar + rest)
    if len(arms) == 4 and angle(*rest) > 155:
        return Feature("X", centre, radius, bar + rest)
    return None


def star(truth: Lines, centre: complex, radius: float, width: float) -> Feature | None:
    """Only a spot that the image leaves in no doubt: arms apart, nothing else near."""
    pieces = truth.cut(centre, radius)
    arms = exits(pieces, centre, radius)
    wider = exits(truth.cut(centre, radius + width), centre, radius + width)
    if not 1 <= len(arms) <= 4 or len(wider) != len(arms):
        return None
    if any(abs(a - b) < 1.5 * width + 1 for a, b in itertools.combinations(arms, 2)):
        return None
    inside = np.concatenate(pieces)
    off_star = np.min([to_segment(inside, centre, arm) for arm in arms], axis=0).max()
    spokes = np.concatenate([np.linspace(centre, arm, 20) for arm in arms])
    if max(off_star, truth.distance(spokes).max()) > min(0.12 * radius, width / 2):
        return None
    return classify(centre, radius, arms)


def features(truth: Lines, width: float) -> list[Feature]:
    """The spots to score: stars that the artist drew the way an onlooker would read them."""
    found: list[Feature] = []
    tried = set()
    for centre in candidates(truth, width):
        cell = (round(centre.real), round(centre.imag))
        if cell in tried or any(abs(centre - f.centre) < f.radius for f in found):
            continue
        tried.add(cell)
        stars = (star(truth, centre, radius, width) for radius in disc_radii(width))
        if feature := next(filter(None, stars), None):
            found.append(feature)
    return [feature for feature in found if is_right(feature, truth, width)]


def is_right(feature: Feature, traced: Lines, width: float) -> bool:
    radius = feature.radius
    near, touch = width / 2 + 0.5, max(0.75, width / 4)
    centre, arms = feature.centre, np.array(feature.arms)

    def arm_of(point: complex) -> int | None:
        gaps = np.abs(arms - point)
        leaves = abs(point - centre) > radius - 1.5 * STEP and gaps.min() < near + 0.5
        return int(gaps.argmin()) if leaves else None

    through: dict[frozenset[int], Line] = {}
    tips: list[complex] = []
    used: list[int] = []
    for piece in traced.cut(centre, radius):
        first, last = arm_of(piece[0]), arm_of(piece[-1])
        used += [arm for arm in (first, last) if arm is not None]
        if first is None and last is None:
            return False  # a spur or a stray fragment
        if first is None or last is None:
            tips.append(piece[0] if first is None else piece[-1])
        else:
            through[frozenset((first, last))] = piece
    if set(used) != set(range(len(arms))):
        return False
    if feature.kind != "Y" and len(used) != len(arms):
        return False

    def passes(piece: Line, point: complex, within: float) -> bool:
        return bool(np.abs(piece - point).min() <= within)

    tips_meet = all(abs(a - b) <= touch for a, b in itertools.combinations(tips, 2))
    tips_placed = all(abs(tip - centre) <= near for tip in tips)
    centred = all(passes(piece, centre, near) for piece in through.values())
    if feature.kind == "end":
        return tips_placed
    if feature.kind == "corner":
        return centred and tips_meet and tips_placed
    if feature.kind == "X":
        return centred and set(through) == {frozenset((0, 1)), frozenset((2, 3))}
    if feature.kind == "T":
        bar = through.get(frozenset((0, 1)))
        return bar is not None and centred and tips_placed and passes(bar, tips[0], touch)
    # A fork may join any two arms, or run two strokes along its trunk, if all three connect.
    if len(through) == 2:
        return not tips
    if len(through) == 1:
        return len(tips) == 1 and passes(next(iter(through.values())), tips[0], touch)
    return not through and len(tips) == 3 and tips_meet


def worst_gap(feature: Feature, truth: Lines, traced: Lines) -> float:
    """The farthest that either drawing gets from the other inside the spot's disc."""
    gaps = [
        other.distance(piece).max()
        for one, other in ((truth, traced), (traced, truth))
        for piece in one.cut(feature.centre, feature.radius)
    ]
    return float(min(max(gaps), feature.radius))
