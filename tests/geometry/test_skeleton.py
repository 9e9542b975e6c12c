import numpy as np
import pytest

from polyvec_engine.geometry.skeleton import skeleton
from tests.drawings import circle, coverage
from tests.traces import MIDDLE, SIZE, distances, ray, through


@pytest.mark.parametrize("seed", range(5))
def test_a_fork_gives_three_lines_as_wide_as_its_arms(seed):
    turn = np.random.default_rng(seed).uniform(0, 120)
    arms = [ray(turn + degrees) for degrees in (0, 120, 240)]
    lines = skeleton(coverage(arms, SIZE, 5) > 0.5)
    long = lines.select(lines.lengths > 5)
    assert len(long) == 3
    assert distances(long.split(long.points), arms).max() < 2.5
    assert long.widths == pytest.approx(5, rel=0.15)


def test_a_ring_is_closed_and_a_line_is_not():
    lines = skeleton(coverage([circle(MIDDLE, 40), through(30, 20)], SIZE, 4) > 0.5)
    assert lines.closed[np.argsort(lines.lengths)].tolist() == [False, True]


def test_one_pixel_makes_no_line():
    assert len(skeleton(np.pad([[True]], 2))) == 0
