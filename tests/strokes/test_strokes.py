"""Whole traces of small drawings: junctions, corners, ends, widths."""

import numpy as np
import pytest

from polyvec_engine import Options, trace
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
    render,
    rounded_rectangle,
    to_image,
)
from tests.traces import (
    MIDDLE,
    SIZE,
    assert_same_strokes,
    distances,
    points_of,
    ray,
    regions,
    through,
    traced,
)


def corners_of(stroke):
    curve = stroke.curve
    ways = [np.diff(curve[n : n + 4]) for n in range(0, len(curve) - 1, 3)]
    ways = [way[way != 0] for way in ways]
    turns = [np.angle(ways[n][0] / ways[n - 1][-1]) for n in range(not stroke.closed, len(ways))]
    return curve[3 * (not stroke.closed) : -1 : 3][np.abs(turns) > 0.1]


@pytest.mark.parametrize("degrees", [12, 15, 20, 30, 45, 60, 90])
@pytest.mark.parametrize("turned", [0, 33])
def test_strokes_run_through_a_crossing(degrees, turned):
    truth = [through(turned), through(turned + degrees)]
    assert_same_strokes(traced(truth), truth)


@pytest.mark.parametrize("degrees", [7, 9, 21])
@pytest.mark.parametrize("count", [3, 4, 5, 6])
def test_strokes_run_through_a_shared_point(count, degrees):
    truth = [through(degrees + 180 * n / count) for n in range(count)]
    assert_same_strokes(traced(truth), truth)


@pytest.mark.parametrize("degrees", [30, 60, 90])
def test_a_stem_ends_exactly_on_its_bar(degrees):
    truth = [through(12), ray(12 + degrees)]
    strokes = traced(truth)
    assert_same_strokes(strokes, truth, within=0.8)
    stem, bar = sorted(map(points_of, strokes), key=len)
    assert min(distances([[end, end]], [bar]).min() for end in stem[[0, -1]]) < 0.01


@pytest.mark.parametrize("overhang", [4, 6, 20])
def test_a_stem_near_the_end_of_its_bar_does_not_double_back(overhang):
    truth = [line(30 + 60j, 100 + overhang + 60j), line(100 + 60j, 100 + 150j)]
    assert_same_strokes(traced(truth), truth, within=0.7)


def test_a_short_rung_reaches_both_bars():
    truth = [line(20 + 90j, 180 + 90j), line(20 + 104j, 180 + 104j), line(100 + 90j, 100 + 104j)]
    assert_same_strokes(traced(truth), truth)


def test_a_fork_leaves_its_stroke_smoothly():
    truth = [through(0), arc(MIDDLE + 70j, 70, 270, 340)]
    strokes = traced(truth)
    assert len(strokes) == 2
    assert distances(truth, map(points_of, strokes)).max() < 0.9
    assert not any(len(corners_of(stroke)) for stroke in strokes)


@pytest.mark.parametrize("degrees", [15, 25, 45, 90, 135])
def test_a_corner_is_sharp_and_in_place(degrees):
    truth = join(ray(20)[::-1], ray(20 + degrees))
    (stroke,) = traced([truth])
    (corner,) = corners_of(stroke)
    assert abs(corner - MIDDLE) < 0.7


def test_a_zigzag_is_one_stroke():
    truth = polyline(*(20 + 6 * n + (60 + 35 * (n % 2)) * 1j for n in range(12)))
    assert_same_strokes(traced([truth]), [truth], within=1)


@pytest.mark.parametrize("radius", [5, 8, 15])
def test_a_rounded_corner_stays_round(radius):
    truth = rounded_rectangle(40 + 50j, 160 + 150j, radius)
    (stroke,) = traced([truth])
    assert stroke.closed and not len(corners_of(stroke))


@pytest.mark.parametrize("turned", range(0, 90, 10))
def test_a_tight_hook_is_one_stroke(turned):
    hook = join(line(-60 - 7j, -7j), arc(0, 7, -90, 30), line(7 * heading(30), 25 * heading(105)))
    truth = MIDDLE + hook * heading(turned)
    assert_same_strokes(traced([truth], 5), [truth], within=0.8)


def test_a_polygon_is_closed_with_one_node_for_each_corner():
    corners = MIDDLE + 70 * heading(10 + 72 * np.arange(5))
    (stroke,) = traced([polygon(*corners)])
    assert stroke.closed and len(stroke.curve) == 3 * 5 + 1
    assert np.abs(corners_of(stroke)[:, None] - corners).min(axis=0).max() < 0.3


@pytest.mark.parametrize("radius", [4.5, 8, 30, 80])
def test_a_ring_is_one_closed_path(radius):
    strokes = traced([circle(MIDDLE, radius), through(0, centre=100 + 8j)])
    (stroke,) = (each for each in strokes if each.closed)
    assert np.abs(np.abs(points_of(stroke) - MIDDLE) - radius).max() < 0.35
    assert len(stroke.curve) <= 3 * 4 + 1


def test_a_stroke_that_crosses_itself_stays_whole():
    truth = bezier(20 + 150j, 300 + 0j, -100 + 0j, 180 + 150j)
    assert_same_strokes(traced([truth]), [truth])


@pytest.mark.parametrize("apart", [5, 6, 8])
def test_close_parallels_stay_two_lines(apart):
    truth = [through(4), through(4) + 1j * apart]
    assert_same_strokes(traced(truth), truth, within=0.6)


@pytest.mark.parametrize("width", [1.2, 2, 3, 5, 12])
def test_ends_lie_in_the_centre_of_the_cap_and_the_width_is_measured(width):
    (stroke,) = traced([through(17)], width)
    assert len(stroke.curve) == 4
    assert np.abs(np.sort(stroke.curve[[0, -1]]) - through(17)[[0, -1]]).max() < max(
        0.45, width / 10
    )
    assert stroke.width == pytest.approx(width, rel=0.08)


def test_thin_and_broad_strokes_are_each_traced_once():
    truth = [polyline(30 + 30j, 40 + 160j, 160 + 165j), line(90 + 20j, 100 + 162.5j)]
    truth += [line(120 + 20j, 180 + 110j), line(120 + 110j, 180 + 20j)]
    strokes = traced(truth, [24, 3, 3, 3])
    assert_same_strokes(strokes, truth, within=1.5)
    assert sorted(round(stroke.width) for stroke in strokes) == [3, 3, 3, 24]


def test_each_line_of_cross_hatching_is_one_path():
    offsets = np.arange(-45, 46, 9)
    truth = [through(a, 62) + 1j * heading(a) * offset for a in (10, 85) for offset in offsets]
    assert_same_strokes(traced(truth, 3), truth)


@pytest.mark.parametrize("gap", [0, 1.5, 3])
def test_a_corner_that_touches_a_line_seals_its_regions(gap):
    tip = 100 + (150 - gap) * 1j
    truth = [
        polygon(20 + 20j, 180 + 20j, 180 + 150j, 20 + 150j),
        polyline(50 + 20j, tip, 150 + 20j),
    ]
    assert regions(traced(truth)) == 4


def test_the_stages_lie_on_the_drawing():
    truth = [through(10), through(70)]
    stages = trace(render(truth, SIZE, 8), Options(stages=True)).stages
    assert [stage.name for stage in stages] == ["band", "field", "streamlines", "graph"]
    for stage in stages:
        assert np.quantile(distances(stage.lines, truth), 0.95) < 5.5  # within the ink


def test_two_pens_that_meet_in_a_corner_are_two_strokes():
    red = np.asarray(render([ray(0)], SIZE, ink=(200, 20, 20)))
    blue = np.asarray(render([ray(90)], SIZE, ink=(20, 20, 200)))
    strokes = trace(np.minimum(red, blue)).strokes
    assert_same_strokes(strokes, [ray(0), ray(90)], within=0.8)
    assert len({stroke.color for stroke in strokes}) == 2


def test_hatch_lines_that_meet_at_the_edge_stay_apart():
    steps = range(20, 181, 10)
    truth = [line(n + 20j, n + 180j) for n in steps] + [
        line(20 + n * 1j, 180 + n * 1j) for n in steps
    ]
    assert_same_strokes(traced(truth, 3), truth, within=0.8)


def test_a_narrow_gap_between_broad_strokes_stays_open():
    truth = [line(40 + 30j, 40 + 170j), line(63 + 30j, 63 + 170j)]
    truth += [line(n + 20j, n + 180j) for n in range(100, 190, 12)]
    assert_same_strokes(traced(truth, [20, 20] + [4] * 8), truth, within=1.5)


def test_a_stroke_is_not_broken_where_it_fades():
    whole = through(20)
    darkness = coverage([whole], SIZE) * np.where(np.abs(np.arange(200) - 100) < 2, 0.25, 1)
    assert_same_strokes(trace(to_image(255 - 230 * darkness)).strokes, [whole], within=0.6)


def test_a_dashed_line_stays_dashed():
    truth = [line(x + 100j, x + 14 + 100j) for x in range(20, 170, 22)]
    assert_same_strokes(traced(truth), truth)


def test_a_dense_knot_of_lines_is_no_solid_area():
    rng = np.random.default_rng(3)
    spots = MIDDLE + rng.uniform(-14, 14, 9) + 1j * rng.uniform(-4, 4, 9)
    truth = [through(20 * n, 70, spot) for n, spot in enumerate(spots)]
    assert not trace(render(truth, SIZE)).fills


def test_a_few_thin_lines_among_broad_ones_leave_those_whole():
    truth = [polyline(30 + 25j, 35 + 170j, 170 + 172j), line(80 + 25j, 85 + 130j)]
    truth += [line(120 + 25j, 125 + 130j), line(170 + 25j, 175 + 130j)]
    strokes = traced(truth, [22, 22, 22, 2])
    assert_same_strokes(strokes, truth, within=1.5)


def test_a_thin_line_runs_through_a_broad_one():
    truth = [through(0), through(35, 90)]
    assert_same_strokes(traced(truth, [28, 3]), truth, within=1.2)


def test_the_stem_of_an_i_stops_short_of_its_dot():
    stem, dot = line(100 + 80j, 100 + 170j), np.array([100 + 38j])
    short, long = sorted(map(points_of, traced([stem, dot], 30)), key=len)
    assert np.abs(short - dot).max() < 1.5
    assert distances([long], [stem]).max() < 2


def test_a_dot_half_as_wide_as_a_fat_marker_is_no_dust():
    assert len(traced([through(0), np.array([100 + 40j])], [36, 20])) == 2
