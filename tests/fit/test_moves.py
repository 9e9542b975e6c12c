"""Single moves, each from a start that only it can mend."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage

from polyvec_engine import trace
from polyvec_engine.fit.canvas import Canvas
from polyvec_engine.fit.energy import Energy
from polyvec_engine.fit.footprint import Footprint
from polyvec_engine.fit.moves.linking import propose_bends
from polyvec_engine.fit.moves.retracing import propose_retracings
from polyvec_engine.fit.moves.untangling import propose_untanglings
from polyvec_engine.fit.state import State
from polyvec_engine.geometry.lines import Lines
from polyvec_engine.graph.pairing import Pairing
from polyvec_engine.graph.stroke_graph import StrokeGraph
from tests.drawings import (
    arc,
    bezier,
    circle,
    coverage,
    heading,
    join,
    line,
    polyline,
    swelling,
    to_image,
)
from tests.fit.mending import mended
from tests.traces import MIDDLE, SIZE, distances, ink_of, ray, through


def test_grain_leaves_no_excess_error_and_a_cut_corner_does():
    one, other = ray(0), ray(90)
    grain = np.random.default_rng(0).normal(0, 0.08, SIZE).astype(np.float32)
    ink = ink_of([one, other])
    energy = Energy(Canvas.of(replace(ink, darkness=ink.darkness + grain)))
    cut = polyline(one[-1], MIDDLE + 12, MIDDLE + 12j, other[-1])
    state = State.descended(StrokeGraph.of(Lines.of([cut], 4.0)), energy, 0.7, 0)
    away = np.abs(state.lines.points - MIDDLE)
    assert state.excess[away > 16].max() <= 0 < state.excess[away < 9].min()


@pytest.mark.parametrize("degrees", [16, 24])
def test_two_strokes_that_only_touch_in_a_flat_crossing_are_made_to_cross(degrees):
    one, other = through(0), through(degrees)
    aside = 0.6j * heading(degrees / 2)
    kissing = [
        polyline(other[0], MIDDLE - aside, one[-1]),
        polyline(one[0], MIDDLE + aside, other[-1]),
    ]
    lines = mended(kissing, [one, other], propose_untanglings)
    assert np.abs(np.diff(lines.points[lines.ends])[::2]) == pytest.approx([160, 160], abs=0.3)


def test_two_arcs_that_really_touch_are_left_so():
    arcs = [arc(MIDDLE - 41.5j, 40, 20, 160), arc(MIDDLE + 41.5j, 40, 200, 340)]
    lines = mended(arcs, arcs, propose_untanglings)
    assert np.ptp(lines.points[lines.ends].imag.reshape(2, 2), axis=1).max() < 1


@pytest.mark.parametrize("degrees", [60, 75, 90])
def test_a_corner_that_was_cut_is_made_sharp(degrees):
    one, other = ray(0), ray(degrees)
    near = MIDDLE + 6 * heading(np.array([0, degrees]))
    cut = join(line(one[-1], near[0]), bezier(near[0], MIDDLE, MIDDLE, near[1]))
    lines = mended([join(cut, line(near[1], other[-1]))], [one, other], propose_bends)
    (corner,) = lines.points[1:-1][lines.corner[1:-1]]
    assert abs(corner - MIDDLE) < 0.4


def test_a_thin_loop_that_was_taken_for_a_spur_is_gone_round():
    tip, fork = 100 + 40j, 100 + 100j
    sides = [bezier(fork, fork + way - 20j, tip + way + 15j, tip) for way in (3, -3)]
    legs = [line(fork + way + 80j, fork) for way in (-14, 14)]
    lines = mended([*legs, line(fork, tip)], [*legs, *sides], propose_retracings)
    assert len(lines) == 1
    assert distances([lines.points], [*legs, *sides]).max() < 1


@pytest.mark.parametrize(("width", "gap", "length"), [(3, 1.8, 40), (4, 3.6, 40)])
def test_a_hairpin_whose_sides_are_fused_is_one_stroke(width, gap, length):
    neck, tip = 120 + 100j + gap / 2 * 1j, 120 + length + 100j
    side = join(bezier(10 + 160j, 60 + 110j, neck - 30, neck), line(neck, neck + length))
    truth = join(side, arc(tip, gap / 2, 90, -90), side[::-1].conj() + 200j)
    (stroke,) = trace(to_image(255 - 255 * coverage([truth], SIZE, width))).strokes
    assert stroke.width == pytest.approx(width, abs=0.1)
    assert stroke.curve[::3].real.max() == pytest.approx(tip.real + gap / 2, abs=1)


@pytest.mark.parametrize("seed", range(8))
def test_a_pencil_line_that_swells_with_pressure_is_drawn_once(seed):
    stems = [line(x + 100j, x + 30j) for x in (50, 100, 150)]
    pressed = line(100 + 100j, 100 + 65j)
    covered = coverage([line(15 + 100j, 185 + 100j), *stems, pressed], SIZE, [4] * 4 + [6])
    grain = np.random.default_rng(seed).normal(0, 4, covered.shape)
    strokes = trace(to_image(240 - 200 * covered + grain)).strokes
    lines = Lines.of([stroke.curve[::3] for stroke in strokes], 0)
    assert lines.lengths.sum() == pytest.approx(170 + 3 * 70, rel=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_a_footprint_finds_all_samples_of_a_pixel(seed):
    rng = np.random.default_rng(seed)
    strokes = [through(degrees) for degrees in rng.uniform(0, 180, 4)]
    canvas = Canvas.of(ink_of(strokes))
    footprint = Footprint.of(Lines.of(strokes, 4.0).resampled(2.0), canvas, 1)
    pixels = np.append(0, rng.choice(footprint.pixel, 300))
    found = np.column_stack(footprint.samples_at(pixels))
    assert np.array_equal(found, np.argwhere(pixels[:, None] == footprint.pixel))
    shared, group = footprint.overlaps
    assert np.array_equal(shared, np.flatnonzero(np.bincount(footprint.pixel)[footprint.pixel] > 1))
    assert len(set(zip(group, footprint.pixel[shared], strict=True))) == group.max() + 1


def rules(width):
    """Four firm lines, which set the typical pen."""
    return coverage([line(10 + 1j * y, 190 + 1j * y) for y in (15, 30, 170, 185)], SIZE, width)


def on_grainy_paper(darkness):
    return to_image(240 * (1 - darkness) + np.random.default_rng(0).normal(0, 3, darkness.shape))


def test_a_pale_ring_closes_over_a_gap_that_a_firm_one_keeps():
    broken = coverage([arc(100 + 100j, 50, 0, 351)], SIZE, 3)
    smear = 0.06 * coverage([circle(100 + 100j, 50)], SIZE, 3)

    def rings(darkness):
        page = on_grainy_paper(np.maximum(darkness * broken + smear, rules(3)))
        return sum(stroke.closed for stroke in trace(page).strokes)

    assert (rings(0.2), rings(0.9)) == (1, 0)


def test_a_swelling_is_pressure_on_real_paper_and_another_pen_in_hard_pixels():
    def cost(graininess):
        pairing = Pairing(4.0, width_price=1.0, roughness=1.0, graininess=graininess)
        return pairing.width_step(*np.array([4.0, 7.0, 50.0, 50.0]))

    assert cost(1.0) == 0 < cost(0.0)


@pytest.mark.parametrize(("broadest", "degrees"), [(6.5, 20), (7, 0), (8, 20), (8, 8), (8.5, 32)])
def test_a_pencil_line_that_swells_gets_no_second_line_on_its_flank(broadest, degrees):
    swollen = swelling(through(degrees, 90), [4] * 5 + [broadest] + [4] * 5, SIZE)
    darkness = 0.6 * ndimage.gaussian_filter(np.maximum(swollen, rules(4)), 0.6)
    assert len(trace(on_grainy_paper(darkness)).strokes) == 5
