"""Banded systems give what their dense forms do."""

import numpy as np
import pytest

from polyvec_engine.geometry.bands import solve_bands, solve_points


@pytest.mark.parametrize("rows", [2, 3, 6])
@pytest.mark.parametrize("size", [1, 2, 7, 40])
def test_the_solution_is_that_of_the_dense_system(rows, size):
    rng = np.random.default_rng(size)
    bands = rng.uniform(-1, 1, (rows, size))
    bands[0] += 2 * rows
    lower = sum(np.eye(size, k=-k) * bands[k] for k in range(rows))
    dense = lower + np.tril(lower, -1).T
    pull = rng.normal(size=size) + 1j * rng.normal(size=size)
    assert dense @ solve_bands(bands, pull.real) == pytest.approx(pull.real)
    assert dense @ solve_points(bands, pull) == pytest.approx(pull)


@pytest.mark.parametrize("rows", [2, 3])
def test_a_system_without_a_minimum_is_refused(rows):
    with pytest.raises(np.linalg.LinAlgError):
        solve_bands(-np.ones((rows, 4)), np.ones(4))
