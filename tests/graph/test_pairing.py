"""Which arms of a star are paired."""

import numpy as np
import pytest

from polyvec_engine.geometry.lines import Lines
from polyvec_engine.graph.nearby import PARTNERS, nearby_pairs
from polyvec_engine.graph.pairing import Pairing
from polyvec_engine.graph.stroke_graph import StrokeGraph
from tests.drawings import heading, line


def pairs_of(degrees, widths=4.0, pens=0, **costs):
    arms = Lines.of([line(0, 60 * heading(each)) for each in degrees], np.array(widths))
    graph = Pairing(4.0, **costs).pair(StrokeGraph.of(arms, np.array(pens)))
    graph.check()
    return sorted(map(tuple, (graph.pairs // 2).tolist()))


@pytest.mark.parametrize("lines", [2, 3, 4, 6])
def test_lines_through_one_spot_run_straight_on(lines):
    degrees = np.arange(2 * lines) * 180 / lines + 7
    assert pairs_of(degrees) == [(n, n + lines) for n in range(lines)]


def test_a_bar_runs_through_and_its_stem_ends():
    assert pairs_of([0, 70, 175]) == [(0, 2)]


def test_two_arms_alone_make_a_corner_however_sharp():
    arms = StrokeGraph.of(Lines.of([line(0, 60), line(0, 60 * heading(15))], 4.0))
    graph = Pairing(4.0).pair(arms)
    assert len(graph.strokes) == 1 and graph.sharp.sum() == 2


def test_a_thin_line_does_not_carry_on_a_broad_one():
    assert pairs_of([0, 180, 150], [9.0, 3.0, 9.0], width_price=0.5) == [(0, 2)]


def test_a_line_keeps_its_pen():
    assert pairs_of([0, 180, 140], pens=[0, 1, 0]) == [(0, 2)]


@pytest.mark.parametrize(("root", "pair"), [(15, (0, 1)), (-15, (0, 2))])
def test_the_field_breaks_the_tie_in_an_even_fork(root, pair):
    def field(spots):
        return np.array([[heading(root)], [heading(root + 90)]]) + 0 * spots

    assert pairs_of([180, 30, -30], field=field) == [pair]


def test_in_grain_a_stroke_ends_in_a_junction_sooner_than_turn():
    assert len(pairs_of([0, 22, 48])) == 1
    assert not pairs_of([0, 22, 48], roughness=1)


def test_each_end_is_tried_with_a_few_others_however_many_are_near():
    points = np.random.default_rng(0).random((2000, 2)) @ [1, 1j]
    assert len(nearby_pairs(points)[0]) <= PARTNERS * len(points)


def test_a_short_link_does_not_make_one_stroke_of_a_wall_and_a_hairline():
    lines = Lines.of([line(0, 100), line(100, 104), line(104, 200)], np.array([8, 1.5, 1.5]))
    strokes = Pairing(8.0, width_price=0.03).connect(StrokeGraph.of(lines)).strokes
    assert sorted(strokes.lengths) == pytest.approx([100, 100], abs=0.01)
