"""Lines that are cut apart and strung together again are the lines that they were."""

import numpy as np
import pytest
from hypothesis import given

from polyvec_engine.geometry.lines import Lines
from polyvec_engine.geometry.splicing import cut, splice
from tests.curves.lines import SEEDED, SEEDS


def random_lines(rng):
    paths = [rng.normal(size=(rng.integers(4, 12), 2)) @ [50, 50j] for _ in range(4)]
    closed = rng.random(len(paths)) < 0.5
    paths = [np.append(x, x[0]) if ring else x for x, ring in zip(paths, closed, strict=True)]
    points = np.concatenate(paths)
    return Lines(points, np.array([len(x) for x in paths]), closed, np.ones(len(points)))


def segments(lines):
    paths = lines.split(lines.points)
    return {frozenset(pair) for path in paths for pair in zip(path, path[1:], strict=False)}


@SEEDED
@given(SEEDS)
def test_cutting_and_splicing_undo_each_other(seed):
    rng = np.random.default_rng(seed)
    lines = random_lines(rng)
    pieces, source = cut(lines, rng.random(len(lines.points)) < 0.3)
    assert (pieces.points == lines.points[source]).all()
    ends = np.flatnonzero(pieces.open_ends)
    spots = pieces.points[pieces.ends[ends]]
    pairs = ends[np.argwhere(np.triu(spots == spots[:, None], 1))]
    again, place = splice(pieces, pairs, np.zeros(len(pairs), bool))
    assert (again.points[place] == pieces.points).all()
    assert segments(pieces) == segments(again) == segments(lines)
    assert sorted(again.lengths) == pytest.approx(sorted(lines.lengths))
    assert again.closed.sum() == lines.closed.sum()


@SEEDED
@given(SEEDS)
def test_leaving_points_out_takes_just_their_segments(seed):
    rng = np.random.default_rng(seed)
    lines = random_lines(rng)
    without = rng.random(len(lines.points)) < 0.3
    gone = set(lines.points[without])
    assert segments(cut(lines, without=without)[0]) == {x for x in segments(lines) if not x & gone}
