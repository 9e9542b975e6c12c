"""Generated ink for the stages of the method, and measures of a whole trace."""

import xml.etree.ElementTree as ET

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from polyvec_engine import Options, trace
from polyvec_engine.band.ink import Ink
from polyvec_engine.field.frames import solve_frames
from polyvec_engine.topology.analysis import extract_topology
from tests.benchmarks.lines import Lines, resample
from tests.drawings import circle, coverage, heading, line, render

SIZE = (200, 200)
MIDDLE = 100.3 + 99.6j


def through(degrees, reach=80, centre=MIDDLE):
    return line(centre - reach * heading(degrees), centre + reach * heading(degrees))


def ray(degrees, reach=80, centre=MIDDLE):
    return line(centre, centre + reach * heading(degrees))


def fat_eights(blur):
    """Their rings, the ink's coverage and its picture. Only a second start fits them well."""
    rings = [circle(1j * up, 4) + 50 + 13.8 * k for k in range(5) for up in (-4, 4)]
    rings = [ring - 0.3 * ring.imag + 100.3j for ring in rings]
    rules = [line(10 + 1j * y, 190 + 1j * y) for y in (20, 40, 160, 180)]
    covered = coverage(rings + rules, SIZE, [5] * len(rings) + [3.3] * len(rules))
    levels = np.rint(255 - 255 * ndimage.gaussian_filter(covered, blur)).astype(np.uint8)
    return rings, covered, Image.fromarray(levels)


def ink_of(strokes, width=4.0, darkness=None):
    darkness = coverage(strokes, SIZE, width) if darkness is None else darkness
    band = darkness > 0.5
    return Ink(darkness, band, np.zeros_like(band), float(np.min(width)), 1.0, 0j)


def topology_of(ink):
    return extract_topology(ink, solve_frames(ink, 50, 0.1))


def traced(strokes, width=4.0, size=SIZE, **settings):
    return trace(render(strokes, size, width), Options(**settings)).strokes


def points_of(stroke):
    curve, t = stroke.curve[:, None], np.linspace(0, 1, 48)
    weights = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3
    parts = curve[:-1:3], curve[1::3], curve[2::3], curve[3::3]
    return resample(sum(w * part for w, part in zip(weights, parts, strict=True)).ravel())


def distances(one, other):
    """From every point of each set of polylines to the other set."""
    one, other = (Lines([resample(each) for each in lines]) for lines in (one, other))
    return np.concatenate([one.distance(other.points), other.distance(one.points)])


def assert_same_strokes(strokes, truth, within=0.5):
    """One traced stroke for each true one, nowhere farther from it than `within`."""
    assert len(strokes) == len(truth)
    lines = [points_of(stroke) for stroke in strokes]
    for true in truth:
        assert min(distances([true], [each]).max() for each in lines) < within


def regions(strokes, size=SIZE):
    """How many regions a bucket fill finds between hairline strokes."""
    canvas = Image.new("1", (4 * size[0], 4 * size[1]))
    for points in map(points_of, strokes):
        ImageDraw.Draw(canvas).line([(4 * p.real, 4 * p.imag) for p in points], fill=1, width=3)
    labels, _ = ndimage.label(~np.asarray(canvas))
    return int((np.bincount(labels.ravel())[1:] > 400).sum())


def shown(drawing):
    """The drawing's SVG painted on white, as RGB levels."""
    from tests.benchmarks.likeness import on_white, paint  # resvg does not load under Wine

    return np.asarray(on_white(paint(ET.fromstring(drawing.to_svg()))).convert("RGB"), float)


def likeness(drawing, covered):
    """Of a black drawing and the ink's coverage: their intersection over their union."""
    dark = 1 - shown(drawing).mean(axis=2) / 255
    return np.minimum(dark, covered).sum() / np.maximum(dark, covered).sum()
