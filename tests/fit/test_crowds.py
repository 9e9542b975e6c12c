"""Where strokes crowd, the trace still shows what was drawn."""

import numpy as np
import pytest
from PIL import Image, ImageDraw
from scipy import ndimage

from polyvec_engine import trace
from tests.drawings import arc, circle, coverage, heading, join, line, render, resample
from tests.styles import scanned
from tests.traces import (
    MIDDLE,
    SIZE,
    assert_same_strokes,
    fat_eights,
    likeness,
    points_of,
    shown,
    through,
    traced,
)


def test_the_counter_of_a_small_e_stays_open():
    centres = [30 + 28 * k + 100.2j + 0.3 * k for k in range(6)]
    letters = [join(line(at - 7, at + 7), arc(at, 7, 0, -310)) for at in centres]
    drawing = trace(render(letters, SIZE, 3.6))
    levels = shown(drawing)[..., 0]
    for at in centres:
        assert levels[int(at.imag - 3.5), int(at.real)] > 200
        assert levels[int(at.imag), int(at.real)] < 55
    assert not drawing.fills


@pytest.mark.parametrize("blur", [0.6, 0.7, 0.8, 0.9])
def test_fat_slanted_eights_that_all_but_touch_keep_their_counters(blur):
    rings, covered, image = fat_eights(blur)
    drawing = trace(image)
    levels = shown(drawing)[..., 0]
    assert all(levels[int(at.imag), int(at.real)] > 128 for at in np.mean(rings, axis=1))
    assert likeness(drawing, covered) > 0.935


@pytest.mark.parametrize("radius", [12, 18, 25, 45])
@pytest.mark.parametrize("degrees", [0, 20, 90])
def test_a_ring_that_touches_a_line_stays_closed(radius, degrees):
    truth = [through(degrees), circle(MIDDLE - 1j * radius * heading(degrees), radius)]
    strokes = traced(truth, 3)
    assert sorted(stroke.closed for stroke in strokes) == [False, True]
    assert_same_strokes(strokes, truth, within=0.8)


def test_hard_edged_pixels_give_straight_lines():
    image = Image.new("1", SIZE, 1)
    for ends in [(10, 30, 190, 41), (10, 70, 150, 150), (10, 180, 190, 180), (10, 183, 190, 183)]:
        ImageDraw.Draw(image).line(ends, 0)
    assert [len(stroke.curve) for stroke in trace(image).strokes] == [4] * 4


@pytest.mark.parametrize("angles", [(0, 60, 120), (10, 55, 100, 145)])
def test_every_line_of_hatching_in_many_directions_is_one_path(angles):
    truth = [
        through(degrees, 115, 125 + 125j + 1j * heading(degrees) * (17 * k + degrees / 30))
        for degrees in angles
        for k in range(-2, 3)
    ]
    assert_same_strokes(traced(truth, 2.5, (250, 250)), truth, within=1)


def test_hatch_lines_that_meet_on_the_border_stay_apart():
    truth = [line(x + 0j, x + way * 200 + 200j) for x in range(-200, 401, 25) for way in (1, -1)]
    strokes = traced(truth, 2.5)
    assert len(strokes) == 30
    for points in map(points_of, strokes):
        assert abs(points[-1] - points[0]) > 0.98 * np.abs(np.diff(points)).sum()


def test_a_thin_line_that_ends_on_a_broad_one_does_not_drag_it():
    bar = line(20 + 100j, 180 + 100j)
    strokes = traced([bar, *(line(x + 30j, x + 96j) for x in (60, 100, 140))], [14, 2, 2, 2])
    assert_same_strokes([max(strokes, key=lambda each: each.width)], [bar])


def test_a_line_that_pales_gradually_is_not_redrawn_in_pieces():
    whole = through(10)
    pressure = 1 - 0.45 * np.clip((np.arange(200) - 130) / 25, 0, 1)
    darkness = ndimage.gaussian_filter(pressure * coverage([whole], SIZE, 3), 0.7)
    assert len(trace(np.rint(255 - 255 * darkness).astype(np.uint8)).strokes) == 1


def test_a_line_that_leaves_the_image_closes_a_region_there():
    (stroke,) = traced([line(60 - 20j, 130 + 220j)], 2)
    assert sorted(stroke.curve[[0, -1]].imag) == pytest.approx([0, 200], abs=0.3)


def test_the_pen_goes_into_a_cusp_and_back():
    cusp = join(arc(60 + 150j, 40, 0, -100)[::-1], arc(140 + 150j, 40, 180, 280))
    assert_same_strokes(traced([cusp]), [cusp], within=1.5)


def test_the_grain_of_a_scan_does_not_flatten_tight_waves():
    gaps = []
    for seed in range(4):
        humps = [arc(20 + 5 * k + 15j + 0.3 * seed, 2.5, 180, 360 * (k % 2)) for k in range(8)]
        wave = resample(join(*humps), 0.05)
        strokes = trace(scanned(coverage([wave], (80, 30), 2.2), seed)).strokes
        points = np.concatenate([points_of(stroke) for stroke in strokes])
        gaps.append(np.abs(points[:, None] - wave).min(axis=1).mean())
    assert np.mean(gaps) < 0.245


@pytest.mark.parametrize(("gap", "meets"), [(1.0, True), (1.5, True), (2.5, False)])
def test_a_scanned_line_meets_another_across_a_grey_gap_but_not_a_white_one(gap, meets):
    truth = [circle(50 + 50j, 35), 50 + 50j + heading(20) * line(-35 + 0j, 31 - gap + 0j)]
    image = scanned(ndimage.gaussian_filter(coverage(truth, (100, 100), 4), 0.6))
    stem, _ = sorted(trace(image).strokes, key=lambda stroke: stroke.closed)
    assert (np.abs(stem.curve[[0, -1]] - (50 + 50j)).min() > 34.5) == meets
