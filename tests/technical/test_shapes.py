"""True lines and arcs, and what is neither."""

import numpy as np
import pytest

from tests.drawings import (
    arc,
    bezier,
    circle,
    coverage,
    heading,
    join,
    line,
    polygon,
    polyline,
    rounded_rectangle,
)
from tests.sketch.common import apart, points_of
from tests.technical.common import SIZE, exact, kinks, straights

MIDDLE = 160 + 120j
PLATE = rounded_rectangle(50 + 50j, 270 + 190j, 25)


@pytest.mark.parametrize("seed", range(6))
def test_a_skewed_plate_is_four_square_lines_and_four_tangent_fillets(seed):
    random = np.random.default_rng(seed)
    radius, skew = random.uniform(14, 40), heading(random.uniform(-12, 12))
    truth = MIDDLE + (rounded_rectangle(50 + 50j, 270 + 190j, radius) - MIDDLE) * skew
    (stroke,) = exact([truth], copied=seed if seed % 2 else None)
    sides = np.diff(straights(stroke)).ravel()
    assert stroke.closed and len(sides) == 4
    assert [each.radius for each in stroke.arcs] == pytest.approx([radius] * 4, abs=0.8)
    assert np.abs(np.angle((sides / sides[0]) ** 4)).max() < 1e-6
    assert kinks(stroke).max() < 1e-5
    assert apart([stroke], [truth]) < 0.5


def test_the_cubics_of_an_arc_lie_on_it():
    (stroke,) = exact([arc(MIDDLE, 100, 20, 250)])
    (only,) = stroke.arcs
    assert (only.start, 3 * only.stop + 1) == (0, len(stroke.curve))
    assert abs(only.sweep) == pytest.approx(np.radians(230), abs=0.02)
    assert np.abs(np.abs(points_of(stroke) - only.center) - only.radius).max() < 0.03
    turned = only.center + (stroke.curve[0] - only.center) * np.exp(1j * only.sweep)
    assert turned == pytest.approx(stroke.curve[-1])


def test_crossed_circles_are_whole_and_share_their_centre():
    rules = [line(30 + 120j, 290 + 120j), line(160 + 10j, 160 + 230j)]
    strokes = exact([circle(MIDDLE, 40), circle(MIDDLE, 90), *rules], copied=1)
    small, large = sorted((a for s in strokes for a in s.arcs), key=lambda each: each.radius)
    assert len(strokes) == 4
    assert small.center == large.center == pytest.approx(MIDDLE, abs=0.15)
    assert [small.radius, large.radius] == pytest.approx([40, 90], abs=0.15)
    assert abs(small.sweep) == abs(large.sweep) == 2 * np.pi


def test_a_circle_that_touches_its_square_leaves_both_whole():
    square = polygon(*(MIDDLE + 100 * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])))
    ring, box = sorted(exact([square, circle(MIDDLE, 100)]), key=lambda s: not s.arcs)
    assert ring.closed and len(ring.arcs) == 1
    assert box.closed and len(straights(box)) == len(box.curve) // 3 == 4


def test_a_line_is_made_level_only_within_the_noise():
    strokes = exact([line(30 + 60j, 290 + 60.2j), line(30 + 160j, 290 + 163j)])
    rises = sorted(abs((stroke.curve[-1] - stroke.curve[0]).imag) for stroke in strokes)
    assert rises == [0, pytest.approx(3, abs=0.1)]


def test_thin_hatching_is_straight_and_ends_on_its_frame():
    frame = polygon(20 + 60j, 300 + 60j, 300 + 170j, 20 + 170j)
    hatch = [line(x + 170j, x + 110 + 60j) for x in range(50, 170, 20)]
    box, *rest = sorted(exact([frame, *hatch], [4] + [2] * 6), key=lambda s: not s.closed)
    assert [len(stroke.curve) for stroke in rest] == [4] * 6
    levels = np.unique(box.curve.imag.round(6))
    assert np.unique([stroke.curve.imag.round(6) for stroke in rest]).tolist() == levels.tolist()


@pytest.mark.parametrize(
    "truth",
    [
        MIDDLE + 130 * circle(0, 99).real / 99 + 70j * circle(0, 99).imag / 99,
        np.arange(20, 300) + 120j + 40j * np.sin(np.arange(280) / 25),
        bezier(20 + 200j, 60 + 10j, 200 + 20j, 300 + 120j),
    ],
    ids=["ellipse", "wave", "spline"],
)
def test_what_is_neither_straight_nor_round_stays_a_bezier(truth):
    (stroke,) = exact([truth])
    assert not stroke.arcs
    assert len(stroke.curve) // 3 <= 8
    assert apart([stroke], [truth]) < 0.7


def test_a_line_that_runs_into_a_spline_stays_one_path():
    truth = join(line(20 + 200j, 150 + 200j), bezier(150 + 200j, 330 + 200j, 260 + 20j, 120 + 60j))
    (stroke,) = exact([truth])
    assert max(abs(b - a) for a, b in straights(stroke)) > 120
    assert apart([stroke], [truth]) < 0.7


def test_lettering_keeps_its_ordinary_curves():
    four = polyline(116 + 132j, 116 + 108j, 102 + 125j, 121 + 125j)
    oval = 140 + 120j + 8 * circle(0, 20).real / 20 + 12j * circle(0, 20).imag / 20
    drawn = [PLATE, four, oval, bezier(172 + 109j, 140 + 112j, 190 + 128j, 158 + 131j)]
    plain, true = (
        {np.sort(s.curve).tobytes() for s in strokes if np.ptp(s.curve.real) < 50}
        for strokes in (exact(drawn, exact_shapes=False), exact(drawn))
    )
    assert len(true) >= 3 and true == plain


def test_widths_fall_into_the_pens():
    widths = [2.9, 3.0, 3.1, 5.8, 6.0, 6.2]
    strokes = exact([line(30 + 30j * n, 290 + 30j * n + 9j) for n in range(1, 7)], widths)
    assert sorted({stroke.width for stroke in strokes}) == pytest.approx([3, 6], abs=0.15)


def test_flat_ends_and_square_corners_stay_so():
    covered = np.zeros(SIZE[::-1], np.float32)
    covered[40:140, 40:200], covered[45:135, 45:195], covered[180:185, 40:280] = 1, 0, 1
    box, bar = sorted(exact(covered), key=lambda stroke: not stroke.closed)
    assert (box.join, bar.cap) == ("miter", "butt")
    assert sorted(bar.curve[[0, -1]].real) == pytest.approx([40, 280], abs=0.5)


def test_round_ends_and_corners_stay_so():
    drawn = [polygon(40 + 40j, 200 + 40j, 200 + 140j, 40 + 140j), line(40 + 180j, 280 + 180j)]
    assert {(stroke.cap, stroke.join) for stroke in exact(drawn, 5)} == {("round", "round")}


def test_polylines_have_no_arcs_and_keep_the_tolerance():
    fine, coarse = (exact([PLATE], polylines=True, tolerance=t)[0] for t in (0.2, 1))
    assert not fine.arcs and len(straights(fine)) == len(fine.curve) // 3 > len(coarse.curve) // 3
    assert apart([fine], [PLATE]) < 0.45 and apart([coarse], [PLATE]) < 1.3


def test_a_greater_tolerance_straightens_a_bowed_line():
    bowed = [bezier(30 + 120j, 100 + 122j, 220 + 122j, 290 + 120j)]
    assert [len(straights(exact(bowed, tolerance=t)[0])) for t in (0, 2)] == [0, 1]


def test_a_set_width_holds_for_every_stroke():
    assert {s.width for s in exact([PLATE, [MIDDLE]], stroke_width=1.5)} == {1.5}


def test_a_solid_area_alone_is_outlined():
    covered = coverage([line(20 + 20j, 300 + 20j)], SIZE, 3)
    covered[80:200, 80:240] = 1
    assert sorted(stroke.closed for stroke in exact(covered, solids="outline")) == [False, True]


@pytest.mark.parametrize("seed", range(8))
def test_nothing_in_a_random_plan_leaves_its_ink(seed):
    random = np.random.default_rng(seed)
    spots = random.uniform(50, 270, 9) + 1j * random.uniform(50, 190, 9)
    truths = [
        polyline(*spots[:3]),
        circle(spots[3], random.uniform(8, 45)),
        arc(spots[4], random.uniform(8, 45), 0, random.uniform(40, 320)),
        bezier(*spots[5:]),
    ]
    strokes = exact(truths)
    assert apart(strokes, truths) < max(apart(exact(truths, exact_shapes=False), truths) + 0.7, 1.5)
    for stroke in strokes:
        assert (stroke.curve[0] == stroke.curve[-1]) == stroke.closed
        for each in stroke.arcs:
            nodes = stroke.curve[3 * each.start : 3 * each.stop + 1 : 3]
            assert np.abs(nodes - each.center) == pytest.approx(each.radius, abs=1e-3)


@pytest.mark.parametrize("degrees", [3, 4, 6])
def test_two_lines_that_close_in_very_flatly_reach_their_tip(degrees):
    tip = 40 + 150j
    truth = [polyline(tip + 230 * heading(-20), tip, tip + 210 * heading(-20 + degrees))]
    assert apart(exact(truth), truth) < 1.5
