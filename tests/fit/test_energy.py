"""The energy is what the edits and the descent really lower."""

import numpy as np
import pytest
from scipy import ndimage

from polyvec_engine import Options
from polyvec_engine.fit.bending import Bending
from polyvec_engine.fit.canvas import Canvas
from polyvec_engine.fit.energy import Energy
from polyvec_engine.fit.footprint import Footprint
from polyvec_engine.fit.jacobian import Jacobian
from polyvec_engine.fit.loop import best_edits, moves_for
from polyvec_engine.fit.moves.redrawing import propose_redrawings
from polyvec_engine.fit.moves.width_steps import propose_width_steps
from polyvec_engine.fit.rendering import paint
from polyvec_engine.fit.state import State
from polyvec_engine.fit.trials import try_edits
from polyvec_engine.geometry.lines import Lines
from polyvec_engine.geometry.splicing import cut
from polyvec_engine.geometry.system import System
from polyvec_engine.graph.stroke_graph import StrokeGraph
from tests.drawings import arc, coverage, line
from tests.traces import SIZE, ink_of

TRUTH = [
    line(20 + 40j, 180 + 55j),
    arc(100 + 190j, 80, 215, 325),
    line(60 + 20j, 75 + 100j),
    line(140 + 51j, 150 + 95j),
    line(30 + 170j, 170 + 180j),
]
SOFTNESS = 0.7
MOVES = sum(moves_for(Options()), [])


def spoilt(seed):
    """The true strokes with gaps, with one left out, and with a stray one on bare paper."""
    rng = np.random.default_rng(seed)
    kept = [x for n, x in enumerate(TRUTH) if n != seed % len(TRUTH)]
    lines = Lines.of([*kept, line(90 + 140j, 110 + 150j)], 4.0)
    gaps = ndimage.binary_dilation(rng.random(len(lines.points)) < 0.01, iterations=3)
    energy = Energy(Canvas.of(ink_of(TRUTH)))
    graph = energy.pairing.connect(StrokeGraph.of(cut(lines, without=gaps)[0]))
    return State.descended(graph, energy, SOFTNESS, 0)


def total(graph, state):
    lines, canvas = graph.strokes, state.canvas
    footprint = Footprint.of(lines, canvas, SOFTNESS + 0.6)
    return state.energy.total(graph, paint(lines, footprint, canvas, SOFTNESS))


@pytest.mark.parametrize("seed", range(6))
def test_no_kept_edit_raises_the_energy_and_each_lowers_it_as_foretold(seed):
    state = spoilt(seed)
    kept, before = best_edits(state, MOVES)[0], total(state.graph, state)
    assert len(kept) >= 3
    for number in range(len(kept)):
        graph = kept.select(np.arange(len(kept)) == number).applied(state.graph)
        graph.check()
        graph = state.energy.pairing.pair(graph)
        assert total(graph.moved(graph.strokes.evened()), state) < before


@pytest.mark.parametrize("seed", range(3))
def test_a_window_tells_the_change_of_the_whole_energy(seed):
    state = spoilt(seed)
    trials = try_edits(best_edits(state, MOVES)[0], state)
    for number, delta in enumerate(trials.deltas):
        graph = trials.edits.select(np.arange(len(trials.deltas)) == number).applied(state.graph)
        change = total(state.energy.pairing.pair(graph), state) - total(state.graph, state)
        assert change == pytest.approx(delta, rel=0.1, abs=0.3 * state.energy.price)


def nudged(seed):
    rng = np.random.default_rng(seed)
    lines = Lines.of([TRUTH[1]], 4.0).resampled(2.0)
    normals = 1j * lines.tangents
    return lines.moved(
        lines.points + normals * rng.normal(0, 0.06, len(normals)), lines.widths + 0.1
    )


def slopes(energy, lines, ways, at, step):
    """Central differences of `energy`, for moving each of the points `at` in its way."""
    moves = (step * ways * (np.arange(len(ways)) == n) for n in at)
    return [
        (
            energy(lines.moved(lines.points + x, lines.widths))
            - energy(lines.moved(lines.points - x, lines.widths))
        )
        / (2 * step)
        for x in moves
    ]


@pytest.mark.parametrize("seed", range(3))
def test_the_gradient_of_the_pixels_matches_finite_differences(seed):
    lines, canvas = nudged(seed), Canvas.of(ink_of([TRUTH[1]]))
    footprint, levels = Footprint.of(lines, canvas, 1.5), np.ones(len(lines.points))

    def error(moved):
        return paint(moved, footprint, canvas, SOFTNESS, levels).errors.sum(dtype=float)

    jacobian = Jacobian.of(paint(lines, footprint, canvas, SOFTNESS, levels))
    normals, at = 1j * lines.tangents, np.arange(0, len(levels), 5)
    pull = jacobian.system(lines, *jacobian.moving(normals), 0 * levels).pull
    assert -2 * pull[at] == pytest.approx(slopes(error, lines, normals, at, 0.01), abs=0.02)

    wider, thinner = (error(lines.moved(lines.points, lines.widths + x)) for x in (0.02, -0.02))
    swelling = -2 * jacobian.total(jacobian.swell * jacobian.residual).sum()
    assert swelling == pytest.approx((wider - thinner) / 0.02, rel=0.03)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("bending", [Bending(0.01), Bending(0.1), Bending(0.01, grain=1)])
def test_the_gradient_of_bending_matches_finite_differences(seed, bending):
    lines = nudged(seed)
    normals, at = 1j * lines.tangents, np.arange(len(lines.points))
    system = System.of(lines, 0.0 * at, 0.0 * at)
    bending.add_to(system, normals, 1.0)
    measured = slopes(lambda x: bending.energy(x, 1.0).sum(), lines, normals, at, 1e-5)
    # A step holds the lengths of the segments fixed, which makes the last two in a hundred.
    assert -2 * system.pull == pytest.approx(measured, abs=0.02 * np.abs(measured).max())


def test_the_descent_lowers_the_energy_and_keeps_strokes_together_at_their_nodes():
    energy = Energy(Canvas.of(ink_of(TRUTH)))
    graph = energy.pairing.connect(StrokeGraph.of(Lines.of([x + 0.5 + 0.6j for x in TRUTH], 3.4)))
    states = [State.descended(graph, energy, SOFTNESS, steps) for steps in range(3)]
    totals = [energy.total(state.graph, state.painting) for state in states]
    assert totals[0] > totals[1] > totals[2]
    states[-1].graph.check()
    assert sorted(set(states[-1].graph.degrees)) == [1, 3, 4]


def stepped(one, other, length):
    """One stroke on a line that is `one` wide for this length, and `other` from there on."""
    start, step, stop = 10 + 100j, 10 + length + 100j, 190 + 100j
    darkness = coverage([line(start, step), line(step, stop)], SIZE, [one, other])
    energy = Energy(Canvas.of(ink_of([], darkness=darkness)))
    graph = StrokeGraph.of(Lines.of([line(start, stop)], 5.0))
    return State.descended(graph, energy, SOFTNESS, 3)


@pytest.mark.parametrize(("one", "other", "length"), [(4, 6, 40), (4, 6, 60), (4, 7, 50)])
def test_an_edit_gains_nothing_by_a_width_that_its_stroke_will_not_keep(one, other, length):
    state = stepped(one, other, length)
    kept, foretold = best_edits(state, [propose_width_steps, propose_redrawings])
    assert len(kept) == 1
    after = state.after(kept.applied(state.graph), 1)
    before, now = (state.energy.total(x.graph, x.painting) for x in (state, after))
    assert before - now >= 0.8 * foretold - 0.1 * state.energy.price


@pytest.mark.parametrize("broad", [6, 7])
def test_the_width_of_a_stroke_that_no_one_width_fits_comes_to_rest(broad):
    state, widths = stepped(4, broad, 60), []
    for _ in range(8):
        state = state.after(state.graph, 1)
        widths.append(state.lines.widths[0])
    assert np.ptp(widths[-3:]) < 0.1
