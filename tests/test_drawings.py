"""The generator of test drawings, on which every other measurement rests."""

import numpy as np
import pytest

from .benchmarks.lines import Lines, resample
from .benchmarks.spots import features
from .drawings import circle, coverage, line, render
from .scenes import SCENES, SIZE
from .styles import STYLES


@pytest.mark.parametrize("width", [1.2, 3, 8])
def test_ink_has_the_area_and_the_centre_of_a_round_capped_stroke(width):
    ink = coverage([line(10.3 + 12j, 50.3 + 42j)], (64, 56), width)
    assert ink.sum() == pytest.approx(50 * width + np.pi * width**2 / 4, rel=0.005)
    centres = np.arange(64) + 0.5 + 1j * (np.arange(56)[:, None] + 0.5)
    assert (ink * centres).sum() / ink.sum() == pytest.approx(30.3 + 27j, abs=0.02)


def test_a_line_on_the_pixel_grid_has_crisp_edges():
    column = np.asarray(render([line(0 + 4j, 20 + 4j)], (20, 8), 2))[:, 10]
    assert column.tolist() == [255, 255, 255, 0, 0, 255, 255, 255]


@pytest.mark.parametrize(("scene", "expected"), [("tangle", "X T Y end"), ("figure", "X T corner")])
def test_scenes_are_seeded_lie_on_the_page_and_have_spots_to_score(scene, expected):
    strokes = SCENES[scene](3)
    points = np.concatenate(strokes)
    assert np.array_equal(points, np.concatenate(SCENES[scene](3)))
    assert min(points.real.min(), points.imag.min()) > 8
    assert points.real.max() < SIZE[0] - 8 and points.imag.max() < SIZE[1] - 8
    spots = features(Lines([resample(stroke) for stroke in strokes]), 3.5)
    assert {spot.kind for spot in spots} >= set(expected.split())


@pytest.mark.parametrize("style", STYLES)
def test_every_style_is_dark_along_its_true_strokes(style):
    image, (ring,), width = STYLES[style]([circle(40 + 40j, 25)], (80, 80), 4.0, 1)
    grey = np.asarray(image.convert("L"), float)
    beside = ring + (ring - ring.mean()) / np.abs(ring - ring.mean()) * (width + 2)
    on, off = (grey[p.imag.astype(int), p.real.astype(int)] for p in (ring, beside))
    assert (on < 0.75 * off).all()
