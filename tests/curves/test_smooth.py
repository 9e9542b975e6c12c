import numpy as np
import pytest
from hypothesis import given

from polyvec_engine.curves.simplify import douglas_peucker
from polyvec_engine.curves.smooth import smooth
from polyvec_engine.geometry.lines import Lines

from ..drawings import circle, line, polygon, polyline, rounded_rectangle
from .lines import SEEDED, SEEDS, centerline, degenerate, distances, index_of, noisy, wandering


def smoothed(points, strength=1.0, junctions=(), **fields):
    pinned = np.isin(np.arange(len(points)), junctions)
    return smooth(centerline(points, **fields), pinned, strength).points


def simplified(points, tolerance):
    ends = np.isin(np.arange(len(points)), [0, len(points) - 1])
    return points[douglas_peucker(points, ends, tolerance)]


def test_douglas_peucker_keeps_just_the_vertices_of_a_polyline():
    vertices = [0, 30 + 5j, 40 + 40j, 10 + 50j]
    assert simplified(polyline(*vertices), 0.1).tolist() == vertices


def test_douglas_peucker_keeps_the_tip_of_a_line_that_doubles_back():
    assert simplified(polyline(0, 30, 10), 0.1).tolist() == [0, 30, 10]


def test_douglas_peucker_holds_its_tolerance_on_a_long_wave():
    x = np.arange(2000.0)
    wave = x + 5j * np.sin(x / 9)
    assert 0.1 < distances(wave, simplified(wave, 0.2)).max() <= 0.2


def test_no_strength_changes_nothing():
    rough = noisy(line(0, 100), 0.2)
    assert np.array_equal(smoothed(rough, 0), rough)


def test_no_lines():
    assert not len(smooth(Lines.of([], 0), np.zeros(0, bool), 1))


def test_more_strength_removes_more_noise():
    rough = noisy(line(0, 600), 0.2)
    errors = [smoothed(rough, strength).imag.std() for strength in (0.2, 1, 10)]
    assert 0.2 > errors[0] > errors[1] > errors[2]
    assert errors[1] < 0.14


@pytest.mark.parametrize("radius", [3, 6, 12, 40])
def test_a_circle_does_not_shrink(radius):
    assert np.abs(smoothed(circle(0, radius))) == pytest.approx(radius, abs=0.05)


def test_the_greatest_strength_does_not_collapse_a_small_ring():
    assert np.abs(smoothed(circle(0, 4), 10)).min() > 3.3


def test_a_tight_turn_survives_among_noise():
    true = rounded_rectangle(0, 150 + 100j, 3)
    assert distances(true, smoothed(noisy(true, 0.05))).max() < 0.25


def test_the_sides_of_a_polygon_stay_straight_up_to_its_corners():
    triangle = polygon(0, 50, 20 + 40j)
    corners = (0, index_of(triangle, 50), index_of(triangle, 20 + 40j))
    assert distances(smoothed(triangle, 3, corners=corners), triangle).max() < 1e-6


def test_a_junction_off_the_line_does_not_kink_its_bar():
    bar = noisy(line(0, 200), 0.15)
    bar[100] = 100 + 0.4j
    result = smoothed(bar, junctions=(100,))
    assert result[100] == bar[100]
    steps = np.diff(result)
    assert np.degrees(np.abs(np.angle(steps[1:] / steps[:-1]))).max() < 4


@SEEDED
@given(SEEDS)
def test_pins_stay_and_rings_stay_closed(seed):
    rng = np.random.default_rng(seed)
    lines = [make(rng) for make in rng.choice([wandering, degenerate], rng.integers(1, 5))]
    old = Lines.joined(lines)
    pins = old.corner | (rng.random(len(old.points)) < 0.02) & ~old.breaks
    new = smooth(old, pins, rng.choice([0.1, 1, 10]))
    assert np.array_equal(new.points[pins], old.points[pins])
    for before, after, closed in zip(
        old.split(old.points), new.split(new.points), old.closed, strict=True
    ):
        assert distances(after, np.repeat(before, 2)).max() < 2
        assert not closed or after[0] == after[-1]
