import numpy as np
import pytest
from hypothesis import example, given

from polyvec_engine.curves import bezier as fitting
from polyvec_engine.curves.bezier import DEFAULT_TOLERANCE
from polyvec_engine.curves.junctions import on_hosts
from polyvec_engine.curves.smooth import smooth
from polyvec_engine.geometry.lines import Lines

from ..drawings import arc, bezier, circle, heading, join, line, polygon, polyline, resample
from ..drawings import rounded_rectangle as rounded
from .lines import (
    SEEDED,
    SEEDS,
    centerline,
    degenerate,
    distances,
    flatten,
    index_of,
    junctions,
    kinds,
    kinks,
    noisy,
    segments,
    wandering,
)

ON_CURVE = 1e-4  # px; what `flatten` with 2000 samples can tell


def fit_curves(lines, tolerance, polylines=False, smoothing=0):
    lines = Lines.joined([Lines.of([], 0), *lines])
    met = junctions(lines)
    return fitting.fit_curves(smooth(lines, met, smoothing), met, tolerance, polylines)


def fitted(points, **fields):
    return fit_curves([centerline(points, **fields)], DEFAULT_TOLERANCE, smoothing=1)[0]


def gap(point, curve):
    return distances(point, flatten(curve, 2000))[0]


def test_no_lines():
    assert fit_curves([], 1) == []


@pytest.mark.parametrize("noise", [0, 0.04, 0.15])
def test_a_straight_stroke_is_one_line(noise):
    curve = fitted(noisy(line(3 + 4j, 150 + 90j), noise))
    assert kinds(curve) == "L"
    assert curve[[0, -1]] == pytest.approx([3 + 4j, 150 + 90j], abs=1e-6 + noise)


def test_a_gentle_arc_is_not_flattened():
    curve = fitted(arc(0, 600, 0, 8))
    assert kinds(curve) == "C"
    assert np.abs(flatten(curve)) == pytest.approx(600, abs=0.03)


def test_a_cubic_is_found_again():
    true = bezier(0, 50 - 30j, 90 + 55j, 150 + 20j)
    curve = fitted(resample(true))
    assert kinds(curve) == "C"
    assert distances(true, flatten(curve)).max() < 0.1


@pytest.mark.parametrize("radius", [3, 8, 30, 200])
def test_a_circle_has_four_even_nodes_and_no_seam(radius):
    curve = fitted(noisy(circle(0, radius), 0.04))
    assert kinds(curve) == "CCCC"
    assert curve[0] == curve[-1] and not len(kinks(curve, closed=True))
    assert np.abs(flatten(curve)) == pytest.approx(radius, abs=0.1)
    assert np.degrees(np.angle(curve[3::3] / curve[:-1:3])) == pytest.approx(90, abs=25)


@pytest.mark.parametrize("start", [0, 10, 60, 150])
@pytest.mark.parametrize("radius", [6, 20])
def test_a_rounded_rectangle_is_lines_and_arcs_wherever_it_starts(start, radius):
    true = np.roll(rounded(0, 160 + 110j, radius)[:-1], -start) * heading(20)
    true = np.append(true, true[0])
    curve = fitted(noisy(true, 0.04))
    assert kinds(curve) in ("LC" * 4, "CL" * 4)
    assert not len(kinks(curve, closed=True))
    assert distances(true, flatten(curve)).max() < 0.2


@pytest.mark.parametrize("start", [0, 25])
def test_a_polygon_has_a_node_at_each_corner_and_no_other(start):
    vertices = [0, 80 + 5j, 100 + 70j, 30 + 40j]
    ring = np.roll(polygon(*vertices)[:-1], -start)
    corners = tuple(sorted(index_of(ring, vertex) for vertex in vertices))
    curve = fitted(np.append(ring, ring[0]), corners=corners)
    assert kinds(curve) == "LLLL"
    assert np.sort(curve[3::3]) == pytest.approx(np.sort(vertices), abs=1e-3)


def test_slight_unmarked_bends_are_rounded_without_a_detour():
    """Short lines at such bends would act as hinges, and fling the long curves beside them."""
    true = resample(polyline(*np.cumsum(45 * heading(np.array([0, 0, 25, 2, 28, 50, 30])))))
    curve = fitted(noisy(true, 0.04))
    assert len(kinds(curve)) <= 11 and not len(kinks(curve))
    assert distances(flatten(curve), true).max() < 0.6


def test_a_wider_tolerance_gives_fewer_nodes():
    x = np.arange(400.0)
    wave = centerline(resample(x + 6j * np.sin(x / 11) + 1j * np.sin(x / 4)))
    counts = [len(kinds(fit_curves([wave], tolerance)[0])) for tolerance in (0.05, 0.4, 2, 20)]
    assert counts[0] > counts[1] > counts[2] > counts[3]


def test_batches_do_not_change_the_result(monkeypatch):
    rng = np.random.default_rng(1)
    lines = [wandering(rng) for _ in range(12)]
    whole = fit_curves(lines, DEFAULT_TOLERANCE)
    monkeypatch.setattr(fitting, "BATCH_POINTS", 100)
    for one, other in zip(whole, fit_curves(lines, DEFAULT_TOLERANCE), strict=True):
        assert one == pytest.approx(other, abs=1e-3)


@pytest.mark.parametrize("polylines", [False, True])
class TestJunctions:
    def fit(self, lines, polylines):
        return fit_curves(lines, DEFAULT_TOLERANCE, polylines, smoothing=1)

    def test_a_chain_of_stems_each_on_the_last(self, polylines):
        lines = [centerline(noisy(arc(0, 90, 0, 80), 0.15))]
        for index in range(5):
            bar = lines[-1].points
            stem = bar[30] + 1j * (bar[33] - bar[27]) / 6 * noisy(
                arc(-90j, 90, 90, 45), 0.15, index
            )
            stem[0] = bar[30]
            lines.append(centerline(stem))
        curves = self.fit(lines, polylines)
        for bar, stem, source in zip(curves, curves[1:], lines[1:], strict=False):
            assert gap(stem[0], bar) < ON_CURVE
            assert abs(stem[0] - source.points[0]) < 2 * DEFAULT_TOLERANCE

    def test_a_six_ends_on_itself(self, polylines):
        six = noisy(join(line(-60j, 20j), arc(20 + 20j, 20, 180, -90), line(20, 0)), 0.1)
        six[-1] = six[60]
        (curve,) = self.fit([centerline(six)], polylines)
        assert gap(curve[-1], curve[:-3]) < ON_CURVE
        assert abs(curve[-1]) < 0.5

    def test_a_corner_on_a_bar_stays_on_it(self, polylines):
        bar = noisy(arc(300j, 300, 250, 290), 0.15)
        roof = polyline(bar[90] - 30 - 40j, bar[90], bar[90] + 30 - 40j)
        roof[50] = bar[90]
        host, guest = self.fit([centerline(bar), centerline(roof, corners=(50,))], polylines)
        assert kinds(guest) == "LL" and gap(guest[3], host) < ON_CURVE

    def test_overlapping_ends_do_not_chase_each_other_away(self, polylines):
        one, other = arc(300j, 300, 230, 270), arc(-4 + 300.2j, 300, 270, 310)
        one[-1], other[0] = other[4], one[-5]
        curves = self.fit([centerline(one), centerline(other)], polylines)
        assert abs(curves[0][-1] - one[-1]) < 1.5 and abs(curves[1][0] - other[0]) < 1.5

    def test_an_end_at_its_hosts_corner_stays_at_that_node(self, polylines):
        roof = noisy(polyline(0, 40 + 30j, 80), 0.15)
        mast = noisy(line(40 + 90j, 40 + 30j), 0.15, seed=1)
        mast[-1] = roof[50]
        lines = [centerline(roof, corners=(50,)), centerline(mast)]
        host, guest = self.fit(lines, polylines)
        assert guest[-1] in host[::3]

    def test_two_ends_on_one_spot_stay_together(self, polylines):
        lines = [centerline(noisy(line(0, stop), 0.15)) for stop in (50, -30 + 40j)]
        lines[1].points[0] = lines[0].points[0]
        first, second = self.fit(lines, polylines)
        assert first[0] == second[0]


def test_moving_the_end_of_a_line_onto_its_host_leaves_no_kink():
    hook = join(line(0.3j, 60 + 0.3j), arc(60 + 15.3j, 15, -90, 30))
    bar = line(-40 - 20j, 40 + 20j)
    bar[index_of(bar, 0)] = hook[0]
    lines = [centerline(bar), centerline(hook)]
    bar, curve = fit_curves(lines, DEFAULT_TOLERANCE)
    assert kinds(curve).startswith("LC") and not len(kinks(curve))
    assert gap(curve[0], bar) < ON_CURVE


def test_moving_a_short_line_onto_its_host_does_not_swing_the_long_curve_after_it():
    bar = (np.array([-20, -20, 20, 20]) + 0.3j) * heading(60)
    tail = np.array([0, 0, 5j, 5j, 105j, 30 + 200j, 60 + 300j])
    _, moved = on_hosts([bar, tail], np.array([0j]), np.array([0]), DEFAULT_TOLERANCE)
    assert gap(moved[0], bar) < ON_CURVE and not len(kinks(moved))
    assert np.abs(moved - tail).max() == pytest.approx(0.3, abs=0.01)


@SEEDED
@given(SEEDS)
@example(161)  # a wide tolerance: undamped, a tangent turned right round
@example(279)
def test_any_line_is_fitted_within_the_tolerance_smoothly_and_tamely(seed):
    rng = np.random.default_rng(seed)
    lines = [wandering(rng) for _ in range(3)]
    tolerance = rng.choice([0.1, DEFAULT_TOLERANCE, 1.5])
    for source, curve in zip(lines, fit_curves(lines, tolerance), strict=True):
        flat = flatten(curve)
        assert distances(source.points, flat).max() <= tolerance + 0.01
        assert distances(flat[::5], source.points).max() <= tolerance + 0.6  # between the points
        assert not source.closed[0] or curve[0] == curve[-1]
        corners = source.points[source.corner] if len(source.points) > 3 else source.points
        for node in kinks(curve, source.closed[0]):
            assert np.abs(corners - node).min() <= tolerance
        handles = np.abs(np.diff(segments(curve))[:, ::2]).max(axis=1)
        assert (handles <= np.abs(np.diff(flat.reshape(-1, 100))).sum(axis=1) + tolerance).all()


@SEEDED
@given(SEEDS)
def test_polylines_are_straight_and_keep_their_corners(seed):
    source = wandering(np.random.default_rng(seed))
    (curve,) = fit_curves([source], 0.3, polylines=True)
    assert set(kinds(curve)) == {"L"}
    assert distances(source.points, curve).max() <= 0.3
    assert np.isin(source.points[source.corner], curve).all()


@SEEDED
@given(SEEDS)
@pytest.mark.filterwarnings("error")
def test_degenerate_lines_give_valid_curves(seed):
    rng = np.random.default_rng(seed)
    lines = [degenerate(rng) for _ in range(rng.integers(1, 5))]
    curves = fit_curves(lines, rng.choice([0, DEFAULT_TOLERANCE, 50]), rng.random() < 0.2)
    for source, curve in zip(lines, curves, strict=True):
        assert len(curve) >= 4 and len(curve) % 3 == 1
        assert np.abs(flatten(curve) - 7).max() < 5
        assert not source.closed[0] or curve[0] == curve[-1]
