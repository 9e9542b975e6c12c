"""Figures on what the hand meant: few parts, gestures, regions, and the same strokes each time."""

from __future__ import annotations

import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage
from scipy.spatial import cKDTree

from .lines import STEP, Line, Lines, length, resample, xy
from .traced import Traced, filled, read_svg

LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"
SMALLEST_REGION = 60  # px


def true_lines(truth: dict) -> list[Line]:
    return [np.array(stroke) @ [1, 1j] for stroke in truth["strokes"]]


def clutter(root: ET.Element, traced: Traced) -> Counter:
    """What gets in the way of editing: scraps, handles, and widths that differ by a hair."""
    handles = sum(node.get("offset_points", "").count(",") for node in root.iter())
    stubs = sum(length(line) < 6 for line in traced.lines)
    return Counter(handles=handles, stubs=stubs, widths=len(set(traced.widths)))


def follows(a: Line, b: Line, leash: float) -> bool:
    """Can both lines be walked from start to end, never back, within `leash` of each other?"""
    if max(abs(a[0] - b[0]), abs(a[-1] - b[-1])) > leash:
        return False
    a, b = (np.r_[line[:: max(1, int(leash / 4 / STEP))], line[-1]] for line in (a, b))
    index = np.arange(len(b))
    reached = index == 0
    for point in a:
        free = np.abs(b - point) <= leash
        entered = free & (reached | np.r_[False, reached[:-1]])
        last_entry = np.maximum.accumulate(np.where(entered, index, -1))
        reached = last_entry > np.maximum.accumulate(np.where(free, -1, index))
    return bool(reached[-1])


def against_gestures(truth: dict, traced: Traced) -> Counter:
    """Strokes that one path follows from pen-down to pen-up, and their order."""
    width, sums, ranks = truth["stroke_width"], Counter(), []
    for line in map(resample, true_lines(truth)):
        if length(line) < 3 * width:
            continue
        forward, backward = (
            [i for i, path in enumerate(traced.lines) if follows(line, path[::way], 2 * width)]
            for way in (1, -1)
        )
        sums.update(gestures=1, same=int(bool(forward or backward)), written=int(bool(forward)))
        ranks += (forward or backward)[:1]
    sums.update(steps=max(len(ranks) - 1, 0), in_order=int((np.diff(ranks) > 0).sum()))
    return sums


def take_regions(root: ET.Element, scratch: Path) -> list[list[Line]]:
    """Removes the layer labelled Regions from the document, and returns its shapes."""
    layers = [layer for layer in root if layer.get(LABEL) == "Regions"]
    alone = ET.Element(root.tag, root.attrib)
    for layer in layers:
        root.remove(layer)
        alone.append(layer)
    ET.ElementTree(alone).write(scratch)
    return read_svg(scratch).fills


def against_regions(
    ink: np.ndarray, shapes: list[list[Line]], painted: Image.Image, traced: Traced
) -> Counter:
    """`ink` has no gaps. Without shapes, the trace's own enclosed areas stand in for them."""
    true, found = ndimage.label(ink < 0.5)[0], np.zeros(ink.shape, int)
    clear = ndimage.minimum_filter(ink < 0.5, 3)
    sizes = np.bincount(true[clear])
    wanted = [k for k in np.flatnonzero(sizes >= SMALLEST_REGION) if k != true[0, 0]]
    sums = Counter(true_regions=len(wanted))
    for number, rings in enumerate(shapes, 1):
        inside = filled(Traced([], [], 0, [[ring - 0.5 - 0.5j for ring in rings]]), painted.size, 1)
        found[inside] = number
        sums.update(shapes=int((inside & clear).sum() >= SMALLEST_REGION))
    if shapes and traced.lines:
        gaps = Lines(traced.lines).distance(np.concatenate([np.concatenate(s) for s in shapes]))
        sums.update(border=len(gaps), on_stroke=int((gaps < 0.05).sum()))
    else:
        found = ndimage.label(np.asarray(painted)[..., 3] < 128)[0]
    for k in wanted:
        mine = clear & (true == k)
        best = np.bincount(found[mine]).argmax()
        theirs = clear & (found == best)
        sums.update(regions=int(best > 0 and (mine & theirs).sum() > 0.9 * (mine | theirs).sum()))
    return sums


def against_motion(before: dict, after: dict, earlier: Traced, later: Traced) -> Counter:
    """Each stroke of a scan, moved as the drawing moved, should be a stroke of the next."""
    was, now = (np.array(truth["marks"]) @ [1, 1j] for truth in (before, after))
    tree, leash, sums = cKDTree(xy(was)), 2 * after["stroke_width"], Counter()
    lengths, middles = (np.array([of(x) for x in later.lines]) for of in (length, np.mean))
    named = dict(zip(later.names, later.lines, strict=True))
    for name, line in zip(earlier.names, earlier.lines, strict=True):
        moved, weight = line + (now - was)[tree.query(xy(line))[1]], length(line)
        likely = np.abs(lengths - length(moved)) < 0.1 * weight + leash
        likely &= np.abs(middles - moved.mean()) < 2 * leash
        others = (Lines([later.lines[number]]) for number in np.flatnonzero(likely))
        alike = any(other.distance(moved[::5]).max() < leash for other in others)
        carried = bool(name[0]) and name in named and follows(moved, named[name], leash)
        sums.update(moving=weight, steady=weight * alike, carried=weight * carried)
    return sums
