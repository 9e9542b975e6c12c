"""The quick array helpers give what the plain formulas do."""

import numpy as np
import pytest

from polyvec_engine.geometry.arrays import axis_of, distinct, first_row, leaders
from polyvec_engine.geometry.nearest import spread
from polyvec_engine.geometry.system import summing
from polyvec_engine.geometry.trees import SIDE, nearest_to_few, roughly_near

seeds = pytest.mark.parametrize("seed", range(5))


def scatter(random, count, size):
    return random.uniform(-size, size, (count, 2)) @ [1, 1j]


@seeds
def test_an_axis_squared_is_the_direction_of_its_square(seed):
    squares = np.append(scatter(np.random.default_rng(seed), 200, 3), [1, -1, 1j, -1j])
    assert axis_of(squares) ** 2 == pytest.approx(squares / np.abs(squares))


@pytest.mark.parametrize("count", [0, 1, 50])
def test_distinct_values_are_the_unique_ones(count):
    values = np.random.default_rng(count).integers(0, 20, count)
    assert np.array_equal(distinct(values), np.unique(values))


@pytest.mark.parametrize("shape", [(1, 9), (20, 2, 30), (255, 40), (4, 0)])
def test_the_first_row_is_the_argmax(shape):
    mask = np.random.default_rng(0).random(shape) < 1 / (shape[0] + 1)
    assert np.array_equal(first_row(mask), mask.argmax(axis=0))


@seeds
def test_sums_cover_each_stretch_and_may_be_empty(seed):
    random = np.random.default_rng(seed)
    counts = random.integers(0, 4, 30)
    values, owner = random.random(counts.sum(), np.float32), np.arange(30).repeat(counts)
    assert summing(counts) @ values == pytest.approx(np.bincount(owner, values, 30))


@seeds
@pytest.mark.parametrize("size", [40, 6 * SIDE], ids=["small", "wider than the grid"])
def test_a_search_for_few_points_misses_none_within_reach(seed, size):
    random = np.random.default_rng(seed)
    few = scatter(random, 20, size)
    points = np.append(scatter(random, 300, size), few.repeat(3) + scatter(random, 60, 4))
    gaps, near = nearest_to_few(points, few, 4, within=3.0)
    wanted = np.sort(np.abs(few[:, None] - points))[:, :4]
    assert gaps == pytest.approx(np.where(wanted < 3, wanted, np.inf))
    assert np.abs(few[:, None] - points[near])[wanted < 3] == pytest.approx(wanted[wanted < 3])


@seeds
def test_the_points_around_a_few_hold_all_that_are_near_and_none_that_is_far(seed):
    random = np.random.default_rng(seed)
    few, points = scatter(random, 5, 40), scatter(random, 2000, 40)
    gaps, kept = (
        np.abs(points[:, None] - few).min(axis=1),
        np.flatnonzero(roughly_near(few, 3.0)(points)),
    )
    assert set(np.flatnonzero(gaps < 3)) <= set(kept)
    assert gaps[kept].max() < 3 * 3


def test_numbers_spread_to_the_pixels_that_they_can_reach():
    plane = np.zeros((3, 11), int)
    plane[1, 1], plane[1, 6] = 5, 3
    spread(plane.ravel(), 11 + np.array([2, 3, 4, 5, 9]), row=11)
    assert plane[1].tolist() == [0, 5, 5, 5, 3, 3, 3, 0, 0, 0, 0]


@seeds
def test_the_leader_of_each_group_has_its_greatest_value(seed):
    random = np.random.default_rng(seed)
    group = random.permutation(np.arange(40).repeat(random.integers(1, 7, 40)))
    values = random.integers(0, 5, len(group))
    best = leaders(values, group)
    assert group[best].tolist() == list(range(40))
    assert values[best].tolist() == [values[group == n].max() for n in range(40)]
