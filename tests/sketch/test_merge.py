"""One fair line for each bundle, and nothing done to a line that was drawn once."""

import numpy as np
import pytest

from polyvec_engine import Options, trace
from tests.drawings import arc, bezier, circle, line, polygon, polyline, render
from tests.sketch.common import apart, gap, overdrawn, points_of

SIZE = (320, 220)


def inked(strokes, width=3, **settings):
    return trace(render(strokes, SIZE, width), Options.from_preset("sketch", **settings)).strokes


def sketched(truths, seed=0, **hand):
    random = np.random.default_rng(seed)
    return [dab for truth in truths for dab in overdrawn(truth, random, **hand)]


@pytest.mark.parametrize("seed", range(6))
def test_a_bundle_of_any_breadth_becomes_one_line_down_its_middle(seed):
    random = np.random.default_rng(seed)
    truth = bezier(*(np.linspace(25, 295, 4) + 1j * random.uniform(50, 170, 4)))
    breadth = 3 + seed
    (stroke,) = inked(sketched([truth], seed, breadth=breadth))
    assert apart([stroke], [truth]) < 1.5 + 0.7 * breadth
    assert len(stroke.curve) // 3 <= 8


def test_a_bundle_keeps_the_colour_of_its_pencil():
    rails = [line(30 + 100j, 290 + 100j + 1j * rise) for rise in (-9, 9)]
    image = render([*rails, line(30 + 30j, 290 + 30j)], SIZE, 3, ink=(20, 40, 160), paper=[255] * 3)
    strokes = trace(image, Options(merge=1)).strokes
    assert [stroke.color for stroke in strokes] == ["#1428a0"] * 2


def test_two_bundles_side_by_side_stay_two_lines():
    truths = [line(30 + 90j, 290 + 90j), line(30 + 112j, 290 + 112j)]
    strokes = inked(sketched(truths))
    assert len(strokes) == 2
    for stroke, truth in zip(sorted(strokes, key=lambda x: x.curve[0].imag), truths, strict=True):
        assert gap(points_of(stroke), truth) < 4
        assert np.ptp(stroke.curve.real) > 0.95 * np.ptp(truth.real)


@pytest.mark.parametrize("seed", [0, 8, 21])
def test_an_eyelid_stays_apart_from_its_eye_beside_a_broad_bundle(seed):
    eye = [arc(160 + 80j, 22, 210, 330), arc(160 + 80j, 31, 220, 320)]
    strokes = inked(eye + sketched([line(20 + 170j, 300 + 170j)], seed, breadth=9))
    assert len(strokes) == 3
    assert apart([stroke for stroke in strokes if stroke.curve[0].imag < 120], eye) < 1


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 21, 33])
def test_an_overdrawn_corner_is_sharp_and_its_overshoots_are_trimmed(seed):
    sides = [line(30 + 170j, 248 + 170j), line(240 + 20j, 240 + 178j)]
    (stroke,) = inked(sketched(sides, seed, breadth=6), width=2)
    points = points_of(stroke)
    assert gap(240 + 170j, points) < 3
    assert points.real.max() < 244 and points.imag.max() < 174


def test_a_near_miss_meets_the_line_ahead():
    strokes = inked(sketched([line(30 + 180j, 290 + 180j), line(160 + 20j, 160 + 168j)]))
    bar, stem = sorted(strokes, key=lambda stroke: np.ptp(stroke.curve.imag))
    assert gap(max(stem.curve[[0, -1]], key=np.imag), points_of(bar)) < 0.2


def test_a_ring_drawn_round_and_round_is_one_closed_line():
    turns = np.linspace(0, 5.3 * np.pi, 1200)
    laps = 160 + 110j + (75 + 4 * np.sin(1.4 * turns)) * np.exp(1j * turns)
    (stroke,) = inked([laps])
    assert stroke.closed
    assert apart([stroke], [circle(160 + 110j, 75)]) < 4


def test_a_small_ring_beside_a_rough_line_stays_round():
    strokes = inked([circle(160 + 60j, 11), *sketched([line(20 + 170j, 300 + 170j)], breadth=8)])
    assert apart([s for s in strokes if s.closed], [circle(160 + 60j, 11)]) < 0.5


def test_a_tidy_drawing_is_left_alone():
    flag = polygon(40 + 30j, 200 + 50j, 40 + 70j)
    rings = [circle(250 + 140j, 40), circle(250 + 140j, 30)]
    truths = [flag, *rings, line(20 + 120j, 180 + 190j), line(20 + 160j, 180 + 150j)]
    strokes = inked(truths)
    assert len(strokes) == 5
    assert apart(strokes, truths) < 1.5


def test_merging_goes_from_faithful_to_simple():
    rows = [line(30 + 1j * y, 290 + 1j * y) for y in (94, 100, 106, 140)]
    assert [len(inked(rows, merge=merge)) for merge in (0, 0.05, 0.6)] == [4, 4, 2]
    assert apart(inked(rows, merge=0.6), rows[1::2]) < 1


def test_crossing_lines_stay_in_place_at_the_most_merging():
    cross = [line(30 + 40j, 230 + 160j), line(30 + 160j, 230 + 40j)]
    strokes = inked(cross, merge=1)
    assert len(strokes) == 2
    assert apart(strokes, cross) < 1


@pytest.mark.parametrize("seed", range(6))
def test_any_scribble_gives_finite_curves_on_the_page(seed):
    random = np.random.default_rng(seed)
    spots = random.uniform(20, 110, (7, 4)) + 1j * random.uniform(20, 110, (7, 4))
    marks = [bezier(*controls) for controls in spots] + list(spots[:, :1] + 100)
    strokes = inked(marks, merge=random.uniform(0.05, 1), close_gaps=random.uniform(0, 20))
    points = np.concatenate([points_of(stroke) for stroke in strokes])
    assert (np.abs(points - (115 + 65j)) < 130).all()
    assert all(stroke.curve[0] == stroke.curve[-1] for stroke in strokes if stroke.closed)


def test_strokes_that_ran_together_are_a_line_and_no_solid_area():
    blot = [line(130 + 1j * y, 190 + 1j * y) for y in range(106, 115, 2)]
    truth = line(20 + 110j, 300 + 110j)
    image = render(sketched([truth], breadth=6) + blot, SIZE, 3)
    drawing = trace(image, Options.from_preset("sketch"))
    assert (len(drawing.strokes), drawing.fills) == (1, ())
    assert apart(drawing.strokes, [truth]) < 5


def test_pressure_is_evened_out_and_a_broad_pen_is_kept():
    strokes = inked([line(30 + 40j * n, 290 + 40j * n) for n in range(1, 5)], [3, 3.5, 4, 9])
    widths = sorted(stroke.width for stroke in strokes)
    assert widths[0] == widths[2] < 4.2
    assert widths[3] == pytest.approx(9, abs=0.4)


def test_a_contour_drawn_many_times_is_heavier_than_a_detail_drawn_once():
    marks = [*sketched([line(20 + 170j, 300 + 170j)], 1, breadth=7), line(120 + 60j, 200 + 70j)]
    detail, contour = sorted(inked(marks), key=lambda stroke: stroke.curve[0].imag)
    assert contour.width > 1.3 * detail.width


def test_teeth_on_an_overdrawn_jaw_are_kept():
    teeth = [polyline(x + 120j, x + 7 + 104j, x + 14 + 120j) for x in (90, 140, 190)]
    strokes = inked([*sketched([line(20 + 120j, 300 + 120j)], 1), *teeth])
    points = np.concatenate([points_of(stroke) for stroke in strokes])
    assert gap(np.array([97, 147, 197]) + 104j, points) < 2


def test_a_pupil_keeps_its_breadth_and_is_not_drawn_on_to_the_lid():
    lids = sketched([line(30 + 60j, 290 + 60j), line(30 + 170j, 290 + 170j)], breadth=6)
    pupil = line(160 + 80j, 160 + 92j)
    strokes = inked([*lids, pupil], [3] * len(lids) + [7], close_gaps=12)
    mark = min(strokes, key=lambda stroke: abs(stroke.curve - (160 + 86j)).max())
    assert mark.width == pytest.approx(7, abs=0.5)
    assert apart([mark], [pupil]) < 1


def test_a_detail_in_a_fine_pen_stays_finer_than_the_contours():
    contours = sketched([line(20 + 170j, 300 + 170j), line(20 + 40j, 300 + 40j)], breadth=6)
    strokes = inked([*contours, line(120 + 100j, 200 + 110j)], [3] * len(contours) + [1.5])
    detail = min(strokes, key=lambda stroke: abs(stroke.curve - (160 + 105j)).max())
    assert detail.width == pytest.approx(1.5, abs=0.3)


def test_a_mouth_that_floats_near_the_cheek_is_not_drawn_on_to_it():
    cheeks = sketched([line(x + 20j, x + 200j) for x in (136, 280)], breadth=6)
    mouth = line(153 + 110j, 183 + 110j)
    strokes = inked([*cheeks, mouth], close_gaps=12)
    mark = min(strokes, key=lambda stroke: abs(stroke.curve - (168 + 110j)).max())
    assert apart([mark], [mouth]) < 1


def test_a_fine_upper_lip_is_no_scrap_of_the_small_mouth_under_it():
    jaws = sketched([line(20 + 30j, 300 + 30j), line(20 + 190j, 300 + 190j)], breadth=6)
    lips = [arc(160 + 92j, 22, 45, 135), line(146 + 107j, 174 + 107j)]
    strokes = inked([*jaws, *lips], [3] * len(jaws) + [4, 1.2])
    points = np.concatenate([points_of(stroke) for stroke in strokes])
    assert gap(np.array([160 + 107j, 160 + 114j]), points) < 1
