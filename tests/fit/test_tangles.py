"""Where the ink of several strokes is fused, each still runs through as the pen did."""

import numpy as np
import pytest

from polyvec_engine import trace
from polyvec_engine.fit.moves.retracing import propose_retracings
from polyvec_engine.fit.moves.untangling import propose_untanglings
from polyvec_engine.geometry.lines import Lines
from polyvec_engine.strokes.trimming import trim
from tests.benchmarks.intent import follows
from tests.drawings import arc, bezier, coverage, heading, join, line, polyline, resample, to_image
from tests.fit.mending import mended
from tests.traces import MIDDLE, distances, points_of, ray, through


@pytest.mark.parametrize("degrees", [0, 30, 100])
def test_a_spike_that_is_hidden_in_a_fork_is_drawn_straight(degrees):
    one, other, way = through(degrees), through(degrees + 14), heading(degrees)
    spike = MIDDLE + 16 * heading(degrees + 14)
    bent = polyline(one[0], MIDDLE + 13 * way, spike, MIDDLE + 18 * way, one[-1])
    lines = mended([bent, other], [one, other], propose_untanglings)
    assert len(lines) == 2
    assert lines.turns.max() < np.radians(20)


def test_three_strokes_that_each_turn_off_in_a_knot_are_all_led_through():
    truth = [through(degrees) for degrees in (0, 60, 120)]
    turning = [
        polyline(ray(x)[-1], MIDDLE + 2.5 * heading(x + 30), ray(x + 60)[-1]) for x in (0, 120, 240)
    ]
    lines = mended(turning, truth, propose_untanglings)
    assert np.abs(np.diff(lines.points[lines.ends])[::2]) == pytest.approx([160] * 3, abs=0.5)


def test_a_long_thin_loop_that_was_taken_for_a_spur_is_gone_round():
    fork, tip = 30 + 30j, 185 + 185j
    way = heading(45)
    sides = [bezier(fork, fork + (50 + x) * way, tip - (50 - x) * way, tip) for x in (2j, -2j)]
    legs = [line(fork + 35 * heading(degrees), fork) for degrees in (210, 240)]
    lines = mended([*legs, line(fork, tip)], [*legs, *sides], propose_retracings)
    assert len(lines) == 1
    assert distances([lines.points], [*legs, *sides]).max() < 1


def doodle(seed):
    """One stroke that drifts to the right in loops and hairpins, as a signature does."""
    random, times = np.random.default_rng(seed), np.linspace(0, 1, 4000)[:, None]
    rates = random.uniform(1, 7.5, 8)
    waves = np.sin(2 * np.pi * rates * times + random.uniform(0, 7, 8)) / rates**0.3
    stroke = waves @ (random.uniform(0.4, 1, 8) * np.repeat([1, 1j], 4)) + 4.5 * times[:, 0]
    stroke *= 500 / max(np.ptp(stroke.real), np.ptp(stroke.imag))
    return resample(stroke - stroke.real.min() - 1j * stroke.imag.min() + 20 + 20j)


def is_one_gesture(stroke, width):
    size = int(stroke.real.max()) + 20, int(stroke.imag.max()) + 20
    paths = map(points_of, trace(to_image(255 - 255 * coverage([stroke], size, width))).strokes)
    return any(follows(stroke, path[::way], 2 * width) for path in paths for way in (1, -1))


def test_most_doodles_are_one_gesture():
    assert sum(is_one_gesture(doodle(seed), 3 + seed % 2) for seed in range(30)) >= 22


def test_the_tip_that_the_field_cut_off_a_hairpin_is_no_line_of_its_own():
    hairpin = join(
        line(20 + 96j, MIDDLE - 4j), arc(MIDDLE, 4, -90, 90), line(MIDDLE + 4j, 20 + 104j)
    )
    lines = Lines.of([hairpin, line(MIDDLE + 10 - 1j, MIDDLE + 10 + 1j)], 4.0).resampled()
    assert len(trim(lines, np.ones(len(lines.points), bool))) == 1
